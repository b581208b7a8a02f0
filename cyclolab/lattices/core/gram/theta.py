"""The theta series, from summands, modular forms and as little enumeration as will do."""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from cyclolab.engine import Gen, Routines, convert, enumeration, forms, pari, reduction
from cyclolab.lattices.core.gram import sizes, splitting

_GP = Routines(__file__)
_MOST_DENSE_TERMS = 10**6
_CHEAP_STEPS, _MANY_POINTS = 10**6, 10**5
_MOST_LEVEL, _MOST_FORMS, _MOST_COEFFICIENTS = 2000, 150, 300_000
_DOING = "the theta series to that bound"


class _Summand:
    """A reduced form up to a bound, as ``step`` times x·Ex/2 with E even and primitive.

    The series is wanted up to the power ``last``, and counted up to the power ``enumerated``. The
    rest follows from the ``space`` of modular forms, if there is one. The ``cost`` of counting is
    in steps of enumeration in double precision.
    """

    def __init__(self, gram: Gen, bound: Fraction) -> None:
        self.step = forms.norm_step(gram)
        self.even = gram * convert.from_fraction(2 / self.step)
        self.last = bound // self.step
        self._is_odd = len(gram) % 2 == 1
        steps = sizes.of_ball(self.even, Fraction(2 * self.last), roughly=True).steps
        self.space, self.enumerated = (
            self._modular_forms() if steps > _CHEAP_STEPS else (None, self.last)
        )
        self.size = sizes.of_ball(self.even, Fraction(2 * self.enumerated))
        self._fits_doubles = enumeration.fits_doubles(self.even, Fraction(2 * self.enumerated))
        self.cost = self.size.steps * (1 if self._fits_doubles else 1000)

    def _modular_forms(self) -> tuple[Gen | None, int]:
        """The space that holds the series, and the last power of q that it takes to find it there.

        A form of rank 2k and level N gives weight k on Γ₀(N), with the character of (-1)ᵏ·det E.
        An odd rank is made even with one more square. Where the space is too large to help, there
        is none, and all powers must be counted.
        """
        even = pari.matconcat(pari.matdiagonal([self.even, 2])) if self._is_odd else self.even
        weight = len(even) // 2
        level = (2 / forms.norm_step(even**-1)).numerator
        if weight < 2 or level > _MOST_LEVEL:
            return None, self.last
        name = pari([level, weight, pari.quaddisc((-1) ** weight * pari.matdet(even))])
        count = int(pari.mfdim(name, 4))
        if count > min(_MOST_FORMS, self.last) or count * self.last > _MOST_COEFFICIENTS:
            return None, self.last
        space = pari.mfinit(name, 4)
        table = convert.plain(pari.mfcoefs(space, int(pari.mfsturm(space))))
        needed = next(
            k
            for k in range(count, len(table[0]) + 1)
            if pari.matrank(convert.submatrix(table, list(range(1, k + 1)), None)) == count
        )
        return (space, needed - 1) if needed <= self.last else (None, self.last)

    def _counted(self, most: float) -> dict[int, int]:
        if not self.enumerated:
            return {0: 1}
        if self._fits_doubles:
            with sizes.allowed(self.size, _DOING, most):
                return enumeration.count_by_norm(self.even, self.enumerated)
        vectors = sizes.listed(self.even, Fraction(2 * self.enumerated), _DOING, self.size)
        counts = Counter(int(norm) // 2 for norm in forms.norms_of(self.even, vectors))
        return {0: 1} | {m: 2 * counts[m] for m in sorted(counts)}

    def terms(self, most: float) -> dict[int, int]:
        """The number of vectors of squared length m·step, for each m that has any."""
        counted = self._counted(most)
        if self.space is None:
            return counted
        # An odd rank was made even with one more square, whose series is this factor.
        squares = {k * k: 2 for k in range(1, math.isqrt(self.last) + 1)} if self._is_odd else {}
        factor = _series({0: 1} | squares, self.last)
        known = pari.Colrev(
            pari.truncate(_series(counted, self.enumerated) * factor), self.enumerated + 1
        )
        table = convert.plain(pari.mfcoefs(self.space, self.last))
        head = convert.submatrix(table, list(range(1, self.enumerated + 2)), None)
        return _terms(pari.Ser(table * pari.matinverseimage(head, known), pari.x) / factor)


def _series(terms: dict[int, int], last: int) -> Gen:
    return _GP.sparse_series(list(terms), list(terms.values()), last)


def _terms(series: Gen) -> dict[int, int]:
    return {m: int(count) for m, count in enumerate(pari.Vec(series)) if count}


def _summands(gram: Gen, bound: Fraction) -> Iterator[tuple[_Summand, int]]:
    """The orthogonal summands, each with how often it occurs.

    A form whose series has very many terms is left whole, as they would be slow to multiply.
    """
    is_dense = bound / forms.norm_step(gram) <= _MOST_DENSE_TERMS
    bases = splitting.visible_summands(gram) if is_dense else [reduction.lll(gram)]
    return ((_Summand(part, bound), count) for part, count in splitting.counted(gram, bases))


def cost(gram: Gen, bound: Fraction) -> float:
    """About how many steps `series` takes."""
    return sum(summand.cost for summand, _ in _summands(gram, bound))


def series(gram: Gen, bound: Fraction, most: float = sizes.MOST_STEPS) -> dict[Fraction, int]:
    """The number of vectors of each squared length up to a bound, in rising order."""
    summands, step = list(_summands(gram, bound)), forms.norm_step(gram)
    if [count for _, count in summands] == [1]:
        return {m * step: count for m, count in summands[0][0].terms(most).items()}
    product = pari(1)
    for summand, count in summands:
        spread = {int(m * summand.step / step): c for m, c in summand.terms(most).items()}
        product *= _series(spread, bound // step) ** count
    return {m * step: count for m, count in _terms(product).items()}


def size(gram: Gen, bound: Fraction) -> sizes.Size:
    """The size of an enumeration, with many points counted exactly if that is quick.

    A sample can be far off on a sphere that has very many points, as the classical lattices do.
    """
    sampled = sizes.of_ball(reduction.reduced(gram), bound)
    if not _MANY_POINTS < sampled.points < _MANY_POINTS**2 or cost(gram, bound) > 10 * _CHEAP_STEPS:
        return sampled
    return sampled._replace(points=sum(series(gram, bound).values()))
