"""Read matrices from files, in the forms in which people keep them."""
