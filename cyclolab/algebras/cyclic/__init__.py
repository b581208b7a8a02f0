"""What a cyclic form gives: local symbols, norms, and formulas in place of general methods."""
