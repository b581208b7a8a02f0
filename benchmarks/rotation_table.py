"""Print the table of product distances in docs/rotations.md."""

import csv
import math
from pathlib import Path

from timing import header, row

import cyclolab as cl
from cyclolab.lattices.constructions import catalogue, recipes


def origin(recipe):
    if recipe["method"] == "kronecker":
        return " ⊗ ".join(f"{origin(f)} {recipes.dimension(f)}" for f in recipe["factors"])
    return recipe["method"]


def main():
    with Path(__file__).with_name("published-rotations.csv").open() as file:
        published = {int(line["n"]): line for line in csv.DictReader(file)}
    header("n", "ours", "status", "paper", "bound", "from")
    for n in range(2, 65):
        distance, others = cl.rotation(n).product_distance(), published.get(n, {})
        root = f"{math.floor(float(distance.lower) ** (1 / n) * 1e5) / 1e5:.5f}"
        paper = others.get("papers", "")
        ours = f"**{root}**" if paper and float(root) > float(paper) else root
        status = "exact" if distance.is_exact else "lower bound"
        row(n, ours, status, paper, others.get("bound", ""), origin(catalogue.best_recipe(n)))


if __name__ == "__main__":
    main()
