"""The index of (K/Q(i), σ, 2 + i) from text, beside alginit and rnfisnorm.

K is Q(i) with the subfield of degree n of Q(ζ_p). Each peer runs in a process of its own, which
is stopped at the cap. alginit is given σ for free, and asked for no maximal order.
"""

import resource
import sys

import cypari2
from timing import bare_pari, best_of, capped, header, row

import cyclolab as cl

CASES = [(6, 13), (8, 17), (10, 41), (12, 73), (32, 193), (64, 257)]
CAP = float(sys.argv[1]) if len(sys.argv) > 1 else 20


def ours(text):
    return cl.CyclicAlgebra(cl.NumberField("Q(i)").extension(text), "2 + i").index


def peer(name, text, sigma, n):
    gp = bare_pari()

    def alginit():
        extension = gp.rnfinit(gp.nfinit("y^2 + 1"), text)
        return int(
            gp.algindex(gp.alginit(extension, gp(f"[{sigma}, Mod(2 + y, y^2 + 1)]"), None, 0))
        )

    def rnfisnorm():
        table = gp.rnfisnorminit("y^2 + 1", text, 1)
        return next(
            k
            for k in map(int, gp.divisors(n))
            if gp.rnfisnorm(table, gp("Mod(2 + y, y^2 + 1)") ** k)[1] == 1
        )

    try:
        return best_of({"alginit": alginit, "rnfisnorm": rnfisnorm}[name])
    except cypari2.PariError as error:
        # It would crash the parent on arrival.
        raise RuntimeError(str(error)) from None


def against(name, text, sigma, n, seconds, index):
    if (result := capped(CAP, peer, name, text, sigma, n)) is None:
        return f"over {CAP:.0f} s", f"over {CAP / seconds:.0f}"
    time, answer = result
    assert answer == index
    return f"{time:.3g} s", f"{time / seconds:.0f}"


def main():
    header("n, p", "index", "cyclolab", "`alginit`", "ratio", "`rnfisnorm`", "ratio")
    for n, p in CASES:
        (field,) = cl.cyclic_subfields(p, n)
        text, sigma = (
            str(field.polynomial.as_expr()).replace("**", "^"),
            field.sigma(field.generator)._text("ascii"),
        )
        seconds, index = best_of(lambda text=text: ours(text))
        peers = [
            cell
            for name in ("alginit", "rnfisnorm")
            for cell in against(name, text, sigma, n, seconds, index)
        ]
        row(f"{n}, {p}", index, f"{1000 * seconds:.3g} ms", *peers)
    print(
        "\nPeak memory of cyclolab: "
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB"
    )


if __name__ == "__main__":
    main()
