"""One model of a linear space-time code, its families and its verification."""
