"""Number fields, their elements and ideals, class groups, Galois action and embeddings."""

# Fields, elements and ideals refer to one another. Loading always starts here, so that it does
# not matter which of them a program, or an unpickler, asks for first.
from cyclolab.fields import field as field
