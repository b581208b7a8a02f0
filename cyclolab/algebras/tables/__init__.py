"""Algebras over Q that are known by a multiplication table, as matrices generate them."""
