"""Galois theory, ideals, class groups and units, as functions on the core."""
