"""Constellations, channels, the detector and Monte Carlo: arrays only, and no PARI."""
