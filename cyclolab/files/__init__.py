"""Code files, and exports of matrices."""
