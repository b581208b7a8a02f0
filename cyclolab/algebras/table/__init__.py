"""Examine an algebra that is known by its multiplication table, as matrices generate it."""
