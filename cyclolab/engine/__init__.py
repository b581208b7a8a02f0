"""The only door to PARI: start-up, limits, errors, threads and conversions."""
