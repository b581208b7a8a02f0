"""Constellations, fading, the decoder and Monte Carlo: arrays only, and no PARI."""
