"""The search for rotations of large product distance."""

import lazy_loader

# Pickles without a version name this class here.
__getattr__, _, _ = lazy_loader.attach(__name__, submod_attrs={"rotations": ["RotationSearch"]})
