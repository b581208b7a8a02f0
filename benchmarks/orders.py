"""A maximal order of (K/Q(i), σ, γ) from text, beside alginit.

K is Q(i) with the subfield of degree n of Q(ζ_q). Each side runs in a process of its own, and the
peer is stopped at the cap. alginit is given σ for free. Our time includes the check of the order.
"""

import resource
import sys

from timing import bare_pari, best_of, capped, header, row

import cyclolab as cl

CASES = [
    (3, 7, "(1+i)*(2+i)^2"),
    (4, 13, "-(1+i)*(2+i)^3"),
    (5, 11, "(1+i)*(2+i)"),
    (6, 373, "i*(1+i)*(2+i)^5"),
    (7, 43, "(1+i)*(2+i)^2"),
    (9, 19, "(1+i)*(2+i)^5"),
    (11, 23, "(1+i)*(2+i)^9"),
]
CAP = float(sys.argv[1]) if len(sys.argv) > 1 else 120


def megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def ours(text, gamma):
    def job():
        algebra = cl.CyclicAlgebra(cl.NumberField("Q(i)").extension(text), gamma)
        return algebra.maximal_order().discriminant.norm()

    cl.NumberField("Q")
    return *best_of(job, 3), megabytes()


def peer(text, sigma, gamma, n):
    gp = bare_pari()
    data = gp(f"[{sigma}, Mod({gamma.replace('i', 'y')}, y^2 + 1)]")
    seconds, algebra = best_of(lambda: gp.alginit(gp.rnfinit(gp.nfinit("y^2 + 1"), text), data))
    # PARI's discriminant is over Z, for the trace of the regular representation.
    norm = abs(gp.algdisc(algebra)) / gp(4 * n * n) ** (n * n)
    return seconds, int(norm), megabytes()


def main():
    header("n", "q", "γ", "cyclolab", "MB", "`alginit`", "MB", "ratio")
    for n, q, gamma in CASES:
        (field,) = cl.cyclic_subfields(q, n)
        text = str(field.polynomial.as_expr()).replace("**", "^")
        sigma = str(field.sigma(field.generator)._text("ascii"))
        seconds, norm, memory = capped(None, ours, text, gamma)
        cells = f"over {CAP:.0f} s", "", f"over {CAP / seconds:.0f}"
        if (result := capped(CAP, peer, text, sigma, gamma, n)) is not None:
            assert result[1] == norm
            cells = f"{result[0]:.3g} s", result[2], f"{result[0] / seconds:.0f}"
        row(n, q, f"`{gamma}`", f"{1000 * seconds:.0f} ms", memory, *cells)


if __name__ == "__main__":
    main()
