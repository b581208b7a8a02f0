"""Number fields. The public classes stand on ``theory``, and that on ``core``.

Other packages reach beneath the public classes through ``inner``.
"""
