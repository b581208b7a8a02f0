"""Lattices derived from fields, and the catalogue of rotations."""
