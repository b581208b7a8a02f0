"""Factor ideals into primes, and show how rational primes split."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable

import cyclolab as cl
from cyclolab.engine import convert, pari
from cyclolab.errors import InputError
from cyclolab.fields.core import coercion
from cyclolab.fields.element import ElementLike, FieldElement, nonzero
from cyclolab.fields.ideal import Ideal, PrimeIdeal, public_prime
from cyclolab.fields.listings import Factors
from cyclolab.fields.theory import normal_forms, primes
from cyclolab.notation import writing
from cyclolab.notation.symbolic import is_exact_number
from cyclolab.notation.writing import Style
from cyclolab.values.base import Value
from cyclolab.values.dataframes import Columns, TabularDict


def _labels(count: int, style: Style) -> list[str]:
    p = {"text": "𝔭", "ascii": "P", "latex": r"\mathfrak{p}"}[style]
    return [p] if count == 1 else [writing.subscript(p, k + 1, style) for k in range(count)]


def _product(exponents: list[int], style: Style) -> str:
    labels = _labels(len(exponents), style)
    powers = [writing.power(p, e, style) for p, e in zip(labels, exponents, strict=True)]
    return {"text": "", "ascii": "*", "latex": r"\,"}[style].join(powers) or "(1)"


class Factorization(Factors[PrimeIdeal]):
    """The factorisation of an ideal into primes, from `NumberField.factor` or `Ideal.factor`.

    It is a list of pairs (`PrimeIdeal`, exponent), and prints as an equation. The primes go by the
    rational prime p below them, then by the residue degree f, then by the ramification index e.
    Both e and f are over Q. ``in`` takes a prime or a pair, and ``==`` also takes the product.

    >>> cl.NumberField("Q(i)").factor(5)
    (5) = 𝔭₁𝔭₂
      𝔭₁ = (2 - i)  p = 5  e = 1  f = 1
      𝔭₂ = (2 + i)  p = 5  e = 1  f = 1
    """

    _noun = "ideals"
    _subject: Ideal | FieldElement | None = None

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Ideal | FieldElement) or is_exact_number(other):
            whole = 1 if self._subject is None else self._subject.field.ideal(1)
            return bool(math.prod((P**e for P, e in self), start=whole) == other)
        return super().__eq__(other)

    def _equation(self, style: Style = "text") -> str:
        product = _product([exponent for _, exponent in self], style)
        if self._subject is None:
            return product
        left = self._subject._text(style)
        return (f"({left})" if isinstance(self._subject, FieldElement) else left) + f" = {product}"

    def _rows(self, style: Style = "text") -> list[list[str]]:
        return [
            [f"{label} = {P._text(style)}", f"p = {P.p}", f"e = {P.e}", f"f = {P.f}"]
            for label, (P, _) in zip(_labels(len(self), style), self, strict=True)
        ]

    def __repr__(self) -> str:
        return f"{self._equation()}\n{writing.table(self._rows(), '  ')}".rstrip()

    def _repr_latex_(self) -> str:
        rows = [self._equation("latex"), *(" & ".join(row) for row in self._rows("latex"))]
        return writing.latex_array(rows, "llll")


def factor(field: cl.NumberField, value: Ideal | ElementLike) -> Factorization:
    """The factorisation, with the primes in an order that is the same on every PARI."""
    subject: Ideal | FieldElement
    if isinstance(value, Ideal) or coercion.lists_generators(field._core, value):
        subject = field.ideal(value)
        found = primes.of_ideal(subject._core)
    else:
        subject = nonzero(field(value), "the number to factor")
        found = primes.of_number(subject._core)
    pairs = [(public_prime(field, P), exponent) for P, exponent in found]
    result = Factorization()
    result._subject = subject
    for _, alike in itertools.groupby(sorted(pairs, key=_kind), _kind):
        result += _in_order(field, list(alike))
    return result


def _kind(pair: tuple[PrimeIdeal, int]) -> tuple[int, int, int]:
    return pair[0].p, pair[0].f, pair[0].e


def _in_order(
    field: cl.NumberField, alike: list[tuple[PrimeIdeal, int]]
) -> list[tuple[PrimeIdeal, int]]:
    """The pairs (prime, exponent) in order, for primes that share p, e and f."""
    if len(alike) == 1:
        return alike
    p, own, models = alike[0][0].p, field._core, [P._core for P, _ in alike]
    integers = own.model.integers
    may_divide_index = integers.is_known or not primes.by_dedekind(own, p)
    if may_divide_index and integers.order_at(p)[3] % p == 0:  # In GP this is nf.index.
        keys = normal_forms.keys_of_primes(models)
    else:
        # Away from the index, the second generator is a factor of the polynomial modulo p.
        generators = convert.coefficient_matrix((P.generator for P in models), pari.y, own.degree)
        keys = pari.Vec(pari.centerlift(generators * pari.Mod(1, p)))
    return [alike[int(k) - 1] for k in pari.vecsort(keys, None, 1)]


class SplittingTable(Value, TabularDict, dict[int, Factorization]):
    """How rational primes factor in a number field, as `NumberField.splitting` returns it.

    It is a dict from each prime number p to its `Factorization`. It prints as a table, with the
    ramification indices e and the residue degrees f over Q. ``pandas.DataFrame`` takes that table.

    >>> len(cl.NumberField("Q(i)").splitting([5])[5])
    2
    """

    def _rows(self, style: Style) -> list[list[str]]:
        rows = [["p", "(p)", "e", "f", writing.words("behaviour", style)]]
        for p, factors in self.items():
            e, f = [P.e for P, _ in factors], [P.f for P, _ in factors]
            lists = (", ".join(map(str, v if len(set(v)) > 1 else v[:1])) for v in (e, f))
            rows.append(
                [str(p), _product(e, style), *lists, writing.words(_behaviour(e, f), style)]
            )
        return rows

    def _table(self) -> Columns:
        return {heading: cells for heading, *cells in zip(*self._rows("text"), strict=True)}

    def __repr__(self) -> str:
        return writing.table(self._rows("text"))

    def _repr_latex_(self) -> str:
        return writing.latex_table(self._rows("latex"))


def _behaviour(e: list[int], f: list[int]) -> str:
    if max(e) > 1:
        return "totally ramified" if f == [1] else "ramified"
    if max(f) == 1:
        return "splits completely"
    return "inert" if len(f) == 1 else "splits"


def splitting(field: cl.NumberField, chosen: Iterable[int] | None) -> SplittingTable:
    """The table for the chosen primes, or for the small and the ramified ones."""
    if chosen is None:
        chosen = sorted({*map(int, pari.primes(10)), *field.ramified_primes})
    if not isinstance(chosen, Iterable):
        raise InputError(f"primes must be a list of prime numbers, not {chosen!r}")
    checked = (convert.prime_number(p, "p") for p in chosen)
    return SplittingTable({p: factor(field, p) for p in checked})
