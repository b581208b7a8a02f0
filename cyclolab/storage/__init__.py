"""Read and write files, and the cells of tables."""
