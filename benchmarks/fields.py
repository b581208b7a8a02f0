"""Class groups and factorisations, beside the bare cypari2 calls."""

import cypari2
from timing import best_of, header, row

import cyclolab as cl

CLASS_GROUPS = [
    "x^2 + 10^14 + 31",
    "x^3 - 10000019",
    "x^6 - 5*x + 101",
    "x^8 + 3*x + 11",
    "x^12 - x + 3",
]
FACTORISATIONS = [
    ("x^24 - x - 1", "10^60 + 7"),
    ("x^48 - 2", "1000003*65537*97"),
    ("x^64 + 1", "257"),
    ("x^5 - x + 1", "x^3 + 10^8*x + 7"),
]


def compare(name, ours, bare):
    """Alternate the two, so that both meet the same load."""
    times = [(best_of(ours, 0.01)[0], best_of(bare, 0.01)[0]) for _ in range(60)]
    mine, theirs = map(min, zip(*times, strict=True))
    row(name, f"{1000 * theirs:.0f}", f"{mine / theirs:.2f}")


def main():
    cl.NumberField("Q")
    gp = cypari2.Pari()

    def seeded_class_group(polynomial):
        gp.setrand(1)
        return gp.bnfinit(gp(polynomial)).bnf_get_cyc()

    def pairs(nf, value):
        return list(zip(*gp.idealfactor(nf, gp(value)), strict=True))

    header("job", "cypari2, ms", "cyclolab / cypari2")
    for f in CLASS_GROUPS:
        compare(
            f"class group of `{f}`",
            lambda f=f: cl.NumberField(f).class_group(),
            lambda f=f: seeded_class_group(f),
        )
    for f, value in FACTORISATIONS:
        field, nf = cl.NumberField(f), gp.nfinit(f)
        compare(
            f"factor `{value}` in `{f}`",
            lambda k=field, v=value: k.factor(v),
            lambda k=nf, v=value: pairs(k, v),
        )


if __name__ == "__main__":
    main()
