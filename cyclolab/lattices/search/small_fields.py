"""Totally real fields of small discriminant, as towers of cyclic steps."""

import itertools
import math
from collections.abc import Callable, Iterator

from cyclolab.engine import Gen, convert, pari

_BEAM = 60
_MOST_CONDUCTOR_NORM = 3000


def small_fields(n: int, log_bound: float, seeds: Callable[[int], list[Gen]]) -> Iterator[Gen]:
    """Polynomials of fields of degree n with log|d| below the bound, smallest first.

    ``seeds`` gives further fields of each lower degree to build on. The list is not complete.
    """
    known: dict[int, list[tuple[float, Gen]]] = {1: [(0.0, pari.y)]}
    for degree in (d for d in range(2, n + 1) if n % d == 0):
        bound = log_bound * degree / n
        steps = [
            step
            for prime, _ in convert.factor_integer(degree)
            for size, below in known[degree // prime]
            for step in _cyclic_steps(below, size, prime, bound)
        ]
        polynomials = _distinct(sorted(steps, key=lambda step: step[0]))
        if degree == n:
            yield from (pari.subst(f, pari.y, pari.x) for _, f in polynomials)
        else:
            chosen = list(itertools.islice(polynomials, _BEAM))
            extra = [pari.subst(f, pari.x, pari.y) for f in seeds(degree)]
            known[degree] = chosen + [(math.log(abs(int(pari.nfdisc(f)))), f) for f in extra]


def _cyclic_steps(
    polynomial: Gen, size: float, prime: int, bound: float
) -> Iterator[tuple[float, Gen, Gen]]:
    """The totally real class fields of this degree: log|d|, a ray class group and a subgroup."""
    most = min(int(math.exp(min((bound - prime * size) / (prime - 1), 20))), _MOST_CONDUCTOR_NORM)
    if most < 1:
        return
    bnf = pari.bnfinit(polynomial, 1)
    for norm, conductors in enumerate(pari.ideallist(bnf, most), 1):
        fitting = (c for c in conductors if pari.bnrclassno(bnf, c) % prime == 0)
        for group in (pari.bnrinit(bnf, conductor) for conductor in fitting):
            for subgroup in pari.subgrouplist(group, [prime]):
                yield prime * size + (prime - 1) * math.log(norm), group, subgroup


def _distinct(steps: list[tuple[float, Gen, Gen]]) -> Iterator[tuple[float, Gen]]:
    """The class fields of some steps, each once: log|d|, and a polynomial in y."""
    seen = set()
    for size, group, subgroup in steps:
        polynomial = pari.subst(
            pari.polredabs(pari.bnrclassfield(group, subgroup, 2)), pari.x, pari.y
        )
        if str(polynomial) not in seen:
            seen.add(str(polynomial))
            yield size, polynomial
