"""Search each dimension in turn, and put what is better into the catalogue of rotations.

python benchmarks/search_catalogue.py SECONDS SEED [DIMENSION ...]
"""

import json
import math
import sys
from pathlib import Path

import cyclolab as cl
from cyclolab import storage
from cyclolab.lattices.constructions import catalogue, recipes

PATH = Path(catalogue.__file__).with_name("catalogue.json")


def store(n, recipe):
    rotations = json.loads(PATH.read_text())["rotations"] | {str(n): recipe}
    lines = [
        f'"{k}": {json.dumps(rotations[k], separators=(",", ":"))}'
        for k in sorted(rotations, key=int)
    ]
    body = ",\n".join(lines)
    storage.write_atomically(PATH, f'{{"format": 1, "rotations": {{\n{body}\n}}}}\n')
    catalogue._stored.cache_clear()
    catalogue.best_recipe.cache_clear()


def main(seconds, seed, *dimensions):
    for n in map(int, dimensions or range(2, 65)):
        found = cl.search_rotations(n, float(seconds), int(seed))
        best = found.recipes[0] if found.is_improvement else catalogue.best_recipe(n)
        store(n, best)
        root = math.exp(recipes.score(best) / n)
        news = "improved" if found.is_improvement else "kept"
        print(f"n = {n}: {root:.5f} ({best['method']}, {news}, {found.rounds} rounds)", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
