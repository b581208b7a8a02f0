"""Orders of cyclic algebras: natural, maximal, or given by generators."""
