"""The positive definite form that a lattice is."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any, NamedTuple

from cyclolab.discrete.alphabets import Kind
from cyclolab.engine import Exact, Gen, convert, core, forms, numerics, pari
from cyclolab.errors import InputError
from cyclolab.fields import FieldElement, NumberField, determinant_over, inner
from cyclolab.lattices.core.coordinates import Coordinates


class Form(Exact, ABC):
    """A Hermitian form over a base. Its ``coordinates`` are None if they are not discrete."""

    is_irrational = False
    """Whether the Gram matrix is known not to be rational."""

    @property
    @abstractmethod
    def rank(self) -> int: ...

    @property
    @abstractmethod
    def base(self) -> NumberField: ...

    @property
    @abstractmethod
    def gram(self) -> Gen: ...

    @abstractmethod
    def rebased(self, change: Gen, *, simplify: bool = False) -> Form:
        """The form on the columns of a matrix, which ``simplify`` may permute and turn by units."""

    @property
    def coordinates(self) -> Coordinates | None:
        return Coordinates.of_base(self.base)

    def gram_on(self, kind: Kind) -> Gen:
        """The form on a code's symbols: only its real part, if they are real."""
        gram = self.gram
        return (gram + inner.conjugated(gram, self.base)) / 2 if kind == "PAM" else gram

    def table(self) -> list[list[Any]]:
        """The Gram matrix for the user."""
        base, rows = self.base, convert.rows(self.gram)
        return [[inner.from_absolute(base, c).to_sympy() if c else 0 for c in row] for row in rows]

    def determinant(self) -> FieldElement:
        return determinant_over(self.base, self.gram)

    def dual(self) -> Form:
        return self.rebased(inner.conjugated(self.gram**-1, self.base))

    def matrix(self, bits: int) -> Gen:
        """A generator matrix: by default the triangular one, rounded once from exact values."""
        base, n = core(self.base), self.rank
        y_bar = inner.conjugated(pari.y, self.base)
        squares = forms.completed_squares(self.gram.mattranspose(), y_bar)
        rows = list(map(list, convert.rows(squares)))

        def value(entry: Gen) -> Gen:
            return inner.numerical_value(base.from_absolute(entry), bits + numerics.GUARD)

        lengths = [pari.sqrt(value(rows[k][k])) for k in range(n)]
        mu = [[0] * k + list(map(value, [pari(1), *rows[k][k + 1 :]])) for k in range(n)]
        return pari.matdiagonal(lengths) * convert.from_rows(mu)


class Nearby(NamedTuple):
    """A rational Gram matrix. The true squared lengths are its own, times 1 ± ``error`` at most."""

    gram: Gen
    error: Fraction


class Approximated(Form):
    """A form whose Gram matrix is irrational or rounded. Whatever asks for ``gram`` is refused."""

    @property
    @abstractmethod
    def refusal(self) -> str: ...

    @property
    @abstractmethod
    def nearby(self) -> Nearby:
        """A rational Gram matrix that is near to that of the real lattice."""

    @abstractmethod
    def compare(self, vector: Gen, other: Gen | Fraction) -> int:
        """The sign of a squared length less another's or a bound, or an error if it is unknown."""

    @property
    def gram(self) -> Gen:
        raise InputError(self.refusal)


@dataclass(frozen=True)
class GramMatrix(Form):
    """A form that is known by its entries alone, all in one field."""

    rows: tuple[tuple[FieldElement, ...], ...]

    @staticmethod
    def of(gram: Gen, base: NumberField | None = None) -> GramMatrix:
        """The form of a matrix over a base, by default Q."""
        # Most entries of a large matrix are repeated.
        element = cache(partial(inner.from_absolute, base or inner.rationals()))
        return GramMatrix(tuple(tuple(map(element, row)) for row in convert.rows(gram)))

    @property
    def rank(self) -> int:
        return len(self.rows)

    @property
    def base(self) -> NumberField:
        return self.rows[0][0].field

    @cached_property
    def gram(self) -> Gen:
        return convert.from_rows([[core(a).absolute for a in row] for row in self.rows])

    def rebased(self, change: Gen, *, simplify: bool = False) -> GramMatrix:
        gram = change.mattranspose() * self.gram * inner.conjugated(change, self.base)
        return GramMatrix.of(gram, self.base)
