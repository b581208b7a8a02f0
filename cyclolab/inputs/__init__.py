"""Check what users give: sizes, arrays, doubles, and input that has several readings."""
