"""Invariants of a rational, positive definite Gram matrix, as functions on that matrix alone."""
