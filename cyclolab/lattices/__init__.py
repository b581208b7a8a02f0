"""Ideal lattices: reduction, product distance, constructions and the search for rotations."""
