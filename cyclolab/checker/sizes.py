"""The largest fields and orders that are checked. The writers refuse others before they begin."""

MAX_DEGREE = 128
"""The largest degree in one letter."""
MAX_DIMENSION = 256
"""The largest degree over Q."""
MAX_BASE_DEGREE = 64
MAX_ORDER_RANK = 512
FORMAT_WITH_ROOTS = 3
"""The format of a code given by matrices whose letters are particular complex numbers."""
