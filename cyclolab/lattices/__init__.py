"""Lattices: the general lattice, its constructions, and the search for rotations."""
