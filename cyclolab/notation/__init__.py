"""Read mathematics as people type it, and write it as text and LaTeX."""
