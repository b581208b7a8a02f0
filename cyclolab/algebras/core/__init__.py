"""What holds in every algebra: its products, its lattices and its maximal orders."""
