"""A check of simulated rates against exact ones."""

import numpy as np


def assert_within(intervals, values):
    """Many intervals are tested, so each is widened from 95% to about 99.9%."""
    low, high = intervals.T
    assert (np.abs(values - (low + high) / 2) <= 1.7 * (high - low) / 2).all()
    assert (high < 1.3 * low).all()
