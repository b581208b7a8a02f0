"""The one grammar of matrices as text, in strings, files and codewords, and their printing."""
