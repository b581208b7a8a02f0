"""Work out a matrix that was read from text, in symbols or in numbers."""
