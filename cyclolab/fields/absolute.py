"""A field as Q[y]/(T), with its maximal order and class group made when they are needed."""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING

from cyclolab.engine import convert
from cyclolab.engine.exact import Exact
from cyclolab.engine.session import Gen, pari
from cyclolab.errors import CyclolabError
from cyclolab.results import Proof

if TYPE_CHECKING:
    from cyclolab.fields.field import NumberField

_MOST_DEGREE_TO_REDUCE = 64
_CHEAP_MINKOWSKI_BOUND = 200_000
_CHEAP_REGULATOR = 5000


class AbsoluteModel(Exact):
    """The monic integral polynomial T of a field over Q, with maps both ways."""

    def __init__(self, field: NumberField, parts: tuple[NumberField, ...] | None = None) -> None:
        self._field, self._over_rationals = field, field.base.degree == 1
        self._is_certified = False
        self._bnfs: dict[bool, Gen] = {}
        self._parts = parts
        if self._over_rationals:
            self._polynomial = pari.subst(field._modulus, pari.x, pari.y)
            return
        # The new generator is y = x + k·(the generator of the base).
        below = field.base._absolute.polynomial
        polynomial, old, k = pari.rnfequation(below, pari.liftall(field._modulus), 1)
        self._polynomial = pari.subst(polynomial, pari.x, pari.y)
        self._base_generator = self.reduce(pari.subst(pari.liftall(old), pari.x, pari.y))
        self._x = pari.y - k * self._base_generator
        self._y = pari.Mod(pari.x + k * pari.Mod(pari.y, below), field._modulus)

    @property
    def polynomial(self) -> Gen:
        return self._polynomial

    @property
    def parts(self) -> tuple[NumberField, ...]:
        """The extension whose model this is, if it has a rational polynomial and a true base."""
        if self._parts is not None:
            return self._parts
        return (
            (self._field,) if not self._over_rationals and is_rational(self._field._modulus) else ()
        )

    def reduce(self, value: Gen) -> Gen:
        """Take y to be the generator, in a polynomial in x and y."""
        if self._field.degree == 1:
            return pari.simplify(pari.subst(value, pari.y, pari.y - self._polynomial))
        return pari.subst(value, pari.y, pari.Mod(pari.y, self._polynomial))

    def from_relative(self, value: Gen) -> Gen:
        """An element of base[x]/(P), as a rational number or a residue modulo T."""
        plain = pari.simplify(pari.liftall(value))
        if self._over_rationals:
            return self.reduce(pari.subst(plain, pari.x, pari.y))
        return pari.subst(pari.subst(plain, pari.y, self._base_generator), pari.x, self._x)

    def to_relative(self, value: Gen) -> Gen:
        """The inverse of `from_relative`."""
        return pari.subst(pari.liftall(value), pari.y, pari.x if self._over_rationals else self._y)

    def characteristic_polynomial(self, value: Gen) -> Gen:
        """From the traces of the powers, in baby and giant steps.

        PARI's resultant is slow here, as it cannot know that the denominators will cancel.
        """
        n = self._field.degree
        step, sums = math.isqrt(n) + 1, list(pari.polsym(self._polynomial, 2 * n - 2))
        baby = pari.powers(value, step)
        small, large = (
            convert.from_columns([convert.coefficients(pari.liftall(a), pari.y, n) for a in powers])
            for powers in (baby[:step], pari.powers(baby[step], step - 1))
        )
        hankel, scales = (
            convert.from_rows([sums[k : k + n] for k in range(n)]),
            list(map(convert.denominator, (small, large))),
        )
        table = (small * scales[0]).mattranspose() * hankel * (large * scales[1])
        traces, found = pari.concat(pari.Vec(table)) / math.prod(scales), [pari(1)]
        for k in range(1, n + 1):
            found.append(-pari(found[::-1]) * pari.Col(traces[1 : k + 1]) / k)
        return pari.Pol(found, pari.x)

    @cached_property
    def nf(self) -> Gen:
        """PARI's structure for the maximal order."""
        basis = self._product_basis()
        data = self._polynomial if basis is None else pari([self._polynomial, basis])
        return pari.nfinit(data, 0 if self._field.degree <= _MOST_DEGREE_TO_REDUCE else 4)

    @cached_property
    def _coprime_discriminant(self) -> int | None:
        """The discriminant of Q[x]/(P), if P is rational and that is prime to the base's."""
        for field in self.parts:
            discriminant = int(pari.nfdisc(_rational_modulus(field)))
            if math.gcd(discriminant, field.base.discriminant) == 1:
                return discriminant
        return None

    def _product_basis(self) -> list[Gen] | None:
        """With coprime discriminants the integral bases multiply, and T needs no factoring."""
        if self._coprime_discriminant is None:
            return None
        (field,) = self.parts
        model = field._absolute
        upper = [model.from_relative(w) for w in pari.nfbasis(_rational_modulus(field))]
        lower = [model.from_relative(w) for w in field.base._absolute.nf.nf_get_zk()]
        return [pari.liftall(a * b) for a in upper for b in lower]

    def discriminant(self) -> int:
        if "nf" in self.__dict__:
            return int(self.nf[2])
        if self._coprime_discriminant is None:
            return int(pari.nfdisc(self._polynomial))
        (field,) = self.parts
        upper = self._coprime_discriminant**field.base.degree
        return int(upper * field.base.discriminant**field.relative_degree)

    def relative_discriminant(self) -> Gen:
        field = self._field
        if self._over_rationals:
            return pari(field.discriminant)
        if self._coprime_discriminant is not None:
            return pari(self._coprime_discriminant)
        return pari.rnfdisc(field.base._absolute.nf, field._modulus)[0]

    def different(self) -> Gen:
        return self.nf.nf_get_diff()

    def coordinates(self, value: Gen) -> Gen:
        """The coordinates of an element of base[x]/(P) in PARI's integral basis."""
        return pari.nfalgtobasis(self.nf, self.from_relative(value))

    @cached_property
    def basis_matrix(self) -> Gen:
        """The columns are PARI's integral basis, in powers of y."""
        n = self._field.degree
        return convert.from_columns(
            [convert.coefficients(w, pari.y, n) for w in self.nf.nf_get_zk()]
        )

    @cached_property
    def basis_text(self) -> str:
        return str(self.nf.nf_get_zk())

    @cached_property
    def size_form(self) -> Gen:
        """An integral Gram matrix that is, or is close to, a multiple of Σ|σ(x)|²."""
        embedding = self.nf[4][1]
        gram = embedding.mattranspose() * embedding
        nearest, error = gram.round(True)
        return nearest if error < -20 else (gram * 2**12).round(True)[0]

    def bnf(self, *, with_units: bool = True) -> Gen:
        """The class group under GRH. Exact units cost more, and generators need them."""
        if True in self._bnfs:
            return self._bnfs[True]
        if with_units not in self._bnfs:
            nf = self.nf
            pari.setrand(1)
            self._bnfs[with_units] = pari.bnfinit(nf, int(with_units))
        return self._bnfs[with_units]

    def proof(self, certify: bool, *, if_cheap: bool = False) -> Proof:
        """Remove GRH from the class group and the units, if asked to or if that costs little."""
        field = self._field
        if field.degree == 1:
            return "proved"
        if not (certify or (if_cheap and self._is_cheap_to_certify())):
            return "GRH"
        if not self._is_certified and pari.bnfcertify(self.bnf()) != 1:
            raise CyclolabError(f"the class group of {field._name()} failed its certification")
        self._is_certified = True
        return "proved"

    def _is_cheap_to_certify(self) -> bool:
        """Work grows with Minkowski's bound for the classes, and the regulator for the units.

        In a small prime degree a large regulator costs little.
        """
        if self.log_minkowski_bound() >= math.log(_CHEAP_MINKOWSKI_BOUND):
            return False
        return self._field.degree in (2, 3, 5, 7) or self.bnf().bnf_get_reg() < _CHEAP_REGULATOR

    def log_minkowski_bound(self) -> float:
        """The logarithm of the norm up to which every ideal class has an ideal."""
        n, pairs = self._field.degree, self._field.signature[1]
        volume = math.lgamma(n + 1) - n * math.log(n) + pairs * math.log(4 / math.pi)
        return volume + math.log(abs(self._field.discriminant)) / 2


def is_rational(polynomial: Gen) -> bool:
    """Whether a polynomial in x over a field has rational coefficients."""
    return bool(pari.poldegree(pari.liftall(polynomial), pari.y) <= 0)


def _rational_modulus(field: NumberField) -> Gen:
    return pari.simplify(pari.liftall(field._modulus))
