"""The time to check a certificate, beside the time to derive its subject and write it with PARI.

Names as arguments choose the subjects. The 16×16 densest code takes minutes, so it must be named.
"""

import json
import sys
import time

from timing import best_of, header, row

import cyclolab as cl


def algebra(n, p):
    return cl.CyclicAlgebra(cl.NumberField("Q(i)").extension(cl.cyclic_subfields(p, n)[0]), "2 + i")


SUBJECTS = {
    "algebra of degree 64 over Q(i)": lambda: algebra(64, 257),
    "algebra of degree 2 over Q(ζ₆₄)": lambda: cl.quaternion_algebra("Q(zeta64)", 3, "1 + zeta64"),
    "rotation(31)": lambda: cl.rotation(31),
    "rotation(32)": lambda: cl.rotation(32),
    "rotation(31) over Q(i)": lambda: cl.rotation(31, base="Q(i)"),
    "rotation(128)": lambda: cl.rotation(128),
    "silver": lambda: cl.named_code("silver"),
    "perfect_code(6)": lambda: cl.perfect_code(6),
    "perfect_code(15)": lambda: cl.perfect_code(15),
    "densest_code(6)": lambda: cl.densest_code(6),
    "densest_code(10)": lambda: cl.densest_code(10),
}
ON_REQUEST = {"densest_code(16)": lambda: cl.densest_code(16)}


def main():
    header("subject", "kB", "check, s", "derive and write, s", "ratio")
    for name in sys.argv[1:] or SUBJECTS:
        start = time.perf_counter()
        certificate = (SUBJECTS | ON_REQUEST)[name]().certificate()
        writing = time.perf_counter() - start
        checking, verdict = best_of(lambda c=certificate: cl.check_certificate(c))
        assert verdict.is_valid
        size = len(json.dumps(certificate, indent=1)) / 1000
        row(name, f"{size:.0f}", f"{checking:.2f}", f"{writing:.1f}", f"{checking / writing:.2f}")


if __name__ == "__main__":
    main()
