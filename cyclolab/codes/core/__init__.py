"""The one model of a code: its matrices, its origin, and what is computed from them."""
