"""The minimum determinants of the perfect codes whose γ is not an integer, and their cost.

Usage: python benchmarks/perfect_minima.py [n ...]
"""

import sys
import time

import numpy as np

import cyclolab as cl


def row(n: int) -> str:
    """The ratio of the bounds, the witness's largest symbol, its error in doubles, and seconds."""
    code = cl.perfect_code(n)
    start = time.perf_counter()
    least = code.minimum_determinant()
    seconds = time.perf_counter() - start
    symbols = np.array([complex(s) for s in least.witness])
    error = abs(abs(np.linalg.det(code.encode(symbols))) ** 2 / float(least.upper) - 1)
    ratio, largest = least.upper / least.lower, abs(symbols).max()
    return f"| {n} | {ratio} | {largest:.0f} | {error:.0e} | {seconds:.1f} |"


if __name__ == "__main__":
    print("| n | upper/lower | largest symbol | relative error in doubles | seconds |")
    print("| --- " * 5 + "|")
    for size in list(map(int, sys.argv[1:])) or [5, *range(7, 33)]:
        print(row(size), flush=True)
