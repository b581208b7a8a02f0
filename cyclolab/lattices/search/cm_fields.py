"""CM fields of small discriminant over Q(i) or Q(j).

Such a field is the base times a totally real field. Its size is the modulus of its discriminant
over the base. That is the real field's discriminant, less a power of the prime p that ramifies in
the base: at most 4 or 3 for each two in the degree. A cubic lattice needs a size of nⁿ or more.
"""

import itertools
from collections.abc import Callable, Iterable, Iterator

from cyclolab.engine import Gen, convert, pari
from cyclolab.lattices.search import real_rooted

_MOST_DEGREE_TO_ENUMERATE, _MOST_DEGREE_OF_SEED = 11, 7
_SEEDS, _MOST_CONDUCTOR_NORM = 40, 1500

Sized = tuple[int, Gen]
"""The size, and the polynomial in x of the real field."""


class _Sizes:
    """Measures fields over the base of a polynomial, each once."""

    def __init__(self, base: Gen) -> None:
        self.base, self.discriminant = base, abs(int(pari.poldisc(base)))
        self.p = 3 if self.discriminant == 3 else 2
        self._seen: set[str] = set()

    def below(self, polynomials: Iterable[Gen], bound: float) -> list[Sized]:
        """The new fields among some polynomials whose size is below a bound, the smallest first."""
        found = []
        for f in polynomials:
            n, real = int(f.poldegree()), int(pari.nfdisc(f))
            if real >= bound * self.discriminant ** (n // 2):
                continue
            f = pari.polredabs(f)
            if str(f) in self._seen:
                continue
            self._seen.add(str(f))
            # Away from p the size is the real discriminant. At p it is read off the CM field's.
            whole = pari.nfdisc([pari.polcompositum(f, self.base, 2), [self.p]])
            power = int(pari.valuation(whole // self.discriminant**n, self.p)) // 2
            found.append((real // self.p ** int(pari.valuation(real, self.p)) * self.p**power, f))
        return sorted(
            (pair for pair in found if pair[0] < bound), key=lambda pair: (pair[0], str(pair[1]))
        )

    def of_squares(
        self, n: int, squares: int, bound: float, *, is_ramified: bool
    ) -> Iterator[Sized]:
        """The fields with a generator whose conjugates' squares have this sum."""
        # The least power of p in the discriminant of a field in which p ramifies.
        power = {2: 2, 3: 1}[self.p] if is_ramified else 0
        for batch in real_rooted.polynomials(n, squares, self.p, power, bound):
            yield from self.below(
                filter(pari.polisirreducible, map(pari.Pol, batch.tolist())), bound
            )


def _hunters_bound(n: int, discriminant: float) -> float:
    """A field with no proper subfield has a generator whose squares sum to at most this.

    Hermite's constant in dimension m is at most 1 + m/4, and is known up to m = 8.
    """
    powers = {2: 4 / 3, 3: 2, 4: 4, 5: 8, 6: 64 / 3, 7: 64, 8: 256}
    hermite = powers.get(n - 1, (1 + (n - 1) / 4) ** (n - 1))
    return float((n // 2) ** 2 / n + (hermite * discriminant / n) ** (1 / (n - 1)))


def _seeds(n: int, base: Gen, bound: float) -> list[Sized]:
    """The smallest few fields of a low degree, to build cyclic extensions on."""
    sizes = _Sizes(base)
    if n == 2:
        return sizes.below([pari.x**2 - d for d in range(2, 60) if pari.issquarefree(d)], bound)
    # In one degree the sizes of interest lie within a few times the least that a cubic lattice has.
    bound = min(bound, 40.0 * n**n)
    found = (
        s for t in range(n, 2 * n + 10) for s in sizes.of_squares(n, t, bound, is_ramified=False)
    )
    return sorted(found, key=lambda pair: pair[0])[:_SEEDS]


def _cyclic_steps(seed: Sized, prime: int, p: int, bound: float) -> Iterator[Gen]:
    """The real cyclic extensions of this degree whose conductor, but for p, allows the bound."""
    most = min(int((bound / seed[0] ** prime) ** (1 / (prime - 1))), _MOST_CONDUCTOR_NORM)
    if most < 1:
        return
    bnf = pari.bnfinit(convert.renamed(seed[1], pari.y), 1)
    above = pari.idealprimedec(bnf, p)
    wild = pari.idealmul(
        bnf, pari.idealfactorback(bnf, above, [1] * len(above)), p * p if p == prime else 1
    )
    by_norm = enumerate(pari.ideallist(bnf, most), 1)
    for norm, conductor in ((norm, c) for norm, ideals in by_norm if norm % p for c in ideals):
        group = pari.bnrinit(bnf, pari.idealmul(bnf, conductor, wild))
        for subgroup in pari.subgrouplist(group, [prime], 1):
            if pari.idealnorm(bnf, pari.bnrconductor(group, subgroup)[0]) % norm == 0:
                yield pari.polredbest(pari.bnrclassfield(group, subgroup, 2))


def small_fields(n: int, base: Gen, bound: Callable[[], float]) -> Iterator[Gen]:
    """Real fields of degree n that might hold a cubic lattice, and whose size is below the bound.

    Cyclic extensions of small fields lead. Then come the fields in which p ramifies, by Hunter's
    method, which in a prime degree lists them all if it is given the time.
    """
    sizes = _Sizes(base)

    def candidates() -> Iterator[Sized]:
        for prime, _ in convert.factor_integer(n):
            if 1 < (degree := n // prime) <= _MOST_DEGREE_OF_SEED:
                for seed in _seeds(degree, base, bound() ** (1 / prime)):
                    steps = list(_cyclic_steps(seed, prime, sizes.p, bound()))
                    yield from sizes.below(steps, bound())
        if 3 <= n <= _MOST_DEGREE_TO_ENUMERATE:
            for squares in itertools.count(n):
                if squares > _hunters_bound(n, bound() * sizes.discriminant ** (n // 2)):
                    return
                yield from sizes.of_squares(n, squares, bound(), is_ramified=True)

    if bound() > n**n:
        yield from (f for size, f in candidates() if n**n <= size < bound())
