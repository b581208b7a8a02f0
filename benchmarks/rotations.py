"""The rotations for n = 2 to 32 with their figures, beside bnfinit on the same fields."""

import sys
import time

from timing import bare_pari, capped, header, row

import cyclolab as cl

CAP = float(sys.argv[1]) if len(sys.argv) > 1 else 5
DIMENSIONS = range(2, 33)


def class_group_time(polynomial):
    gp = bare_pari()
    start = time.perf_counter()
    gp.bnfinit(gp.Pol(polynomial))
    return time.perf_counter() - start


def main():
    start = time.perf_counter()
    for n in DIMENSIONS:
        lattice = cl.rotation(n)
        lattice.generator_matrix()
        lattice.product_distance()
    ours = time.perf_counter() - start
    polynomials = [list(map(int, cl.rotation(n).field.polynomial.all_coeffs())) for n in DIMENSIONS]
    peer = [capped(CAP, class_group_time, f) or CAP for f in polynomials]
    header("cyclolab, with its start-up", "`bnfinit`", f"calls stopped at {CAP:g} s", "ratio")
    row(f"{ours:.2f} s", f"{sum(peer):.0f} s", peer.count(CAP), f"{sum(peer) / ours:.0f}")


if __name__ == "__main__":
    main()
