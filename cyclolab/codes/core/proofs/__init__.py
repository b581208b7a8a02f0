"""Find the theorem behind a code that is known by its matrices alone."""
