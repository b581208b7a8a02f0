"""The search for rotations of large product distance."""

from cyclolab import pickles

__getattr__ = pickles.moved("RotationSearch")
