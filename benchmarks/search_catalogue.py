"""Search each dimension in turn, and put what is better into the catalogue of rotations.

python benchmarks/search_catalogue.py SECONDS SEED [BASE] [DIMENSION ...]
"""

import json
import math
import sys
from pathlib import Path

import cyclolab as cl
from cyclolab.lattices.constructions import catalogue, recipes
from cyclolab.storage import disk

PATH = Path(catalogue.__file__).with_name("catalogue.json")


def store(n, base, recipe):
    catalogues = json.loads(PATH.read_text())
    catalogues[base][str(n)] = recipe
    parts = [f'"format": {catalogues.pop("format")}']
    for name, rotations in catalogues.items():
        lines = [
            f'\n"{k}": {json.dumps(rotations[k], separators=(",", ":"))}'
            for k in sorted(rotations, key=int)
        ]
        parts.append(f'"{name}": {{{",".join(lines)}\n}}')
    disk.write_atomically(PATH, f"{{{', '.join(parts)}}}\n")
    catalogue._stored.cache_clear()
    catalogue.best_recipe.cache_clear()


def main(seconds, seed, *rest):
    base = rest[0] if rest and rest[0] in recipes.BASES else "Q"
    for n in [int(word) for word in rest if word != base] or range(2, 65 if base == "Q" else 33):
        found = cl.search_rotations(n, float(seconds), int(seed), base=base)
        best = found.recipes[0] if found.is_improvement else catalogue.best_recipe(n, base)
        # A complex rotation that the general constructions give is not stored.
        if found.is_improvement or base == "Q":
            store(n, base, best)
        root = math.exp(recipes.score(best) / n)
        news = "improved" if found.is_improvement else "kept"
        print(f"n = {n}: {root:.5f} ({best['method']}, {news}, {found.rounds} rounds)", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
