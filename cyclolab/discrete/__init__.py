"""Finite sets of symbols, and graphs. Nothing here needs PARI."""
