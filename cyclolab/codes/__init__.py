"""Linear space-time codes: the general code, and its families."""
