"""Codes derived from algebras, lattices and roots of unity."""
