"""Simple algebras and orders. The public classes stand on ``cyclic``, and that on ``core``."""
