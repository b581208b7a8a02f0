"""Local symbols, the norm test, cyclic algebras and their certificates."""
