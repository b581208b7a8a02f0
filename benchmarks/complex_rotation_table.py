"""Print the table of product distances in docs/complex-rotations.md."""

import math

from timing import header, row

import cyclolab as cl
from cyclolab.lattices.constructions import catalogue, recipes


def origin(recipe):
    if recipe["method"] == "kronecker":
        return " ⊗ ".join(f"{origin(f)} {recipes.dimension(f)}" for f in recipe["factors"])
    if recipe["method"] == "real" or "base" not in recipe:
        return "real"
    return {"roots-of-unity": "roots", "matrix": "search"}[recipe["method"]]


def rounded(root):
    return f"{math.floor(root * 1e5 + 1e-9) / 1e5:.5f}"


def figure(n, base):
    distance = cl.rotation(n, base=base).product_distance()
    assert distance.is_exact
    return rounded(float(distance.lower) ** (1 / n))


def main():
    header("n", "real", "over Q(i)", "from", "over Q(j)", "from", "1/√n")
    for n in range(2, 33):
        cells, real = [], figure(n, "Q")
        for base in ("Q(i)", "Q(j)"):
            ours = figure(n, base)
            cells += [
                f"**{ours}**" if ours > real else ours,
                origin(catalogue.best_recipe(n, base)),
            ]
        row(n, real, *cells, rounded(n**-0.5))


if __name__ == "__main__":
    main()
