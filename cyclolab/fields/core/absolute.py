"""A field as Q[y]/(T), with its maximal order and class group made when they are needed."""

from __future__ import annotations

import math
from functools import cached_property

from cyclolab.engine import Exact, Gen, convert, pari
from cyclolab.errors import CyclolabError
from cyclolab.results import Proof

_MOST_DEGREE_TO_REDUCE = 64
_CHEAP_MINKOWSKI_BOUND = 200_000
_CHEAP_REGULATOR = 5000


class AbsoluteModel(Exact):
    """The monic integral polynomial T of base[x]/(``modulus``) over Q, with maps both ways.

    ``below`` is the model of a base larger than Q. ``twin`` is a `compositum` with the same T.
    """

    def __init__(
        self, modulus: Gen, below: AbsoluteModel | None, twin: AbsoluteModel | None
    ) -> None:
        self._modulus, self._below, self._twin = modulus, below, twin
        self._is_certified = False
        self._bnfs: dict[bool, Gen] = {}
        self.degree: int = int(modulus.poldegree()) * (below.degree if below else 1)
        if below is None:
            self.polynomial: Gen = pari.subst(modulus, pari.x, pari.y)
            return
        # The new generator is y = x + k·(the generator of the base).
        polynomial, old, k = pari.rnfequation(below.polynomial, pari.liftall(modulus), 1)
        self.polynomial = pari.subst(polynomial, pari.x, pari.y)
        self._base_generator = self.reduce(pari.subst(pari.liftall(old), pari.x, pari.y))
        self._x = pari.y - k * self._base_generator
        self._y = pari.Mod(pari.x + k * pari.Mod(pari.y, below.polynomial), modulus)

    @property
    def compositum(self) -> AbsoluteModel | None:
        """The model of the field as a base larger than Q and a rational polynomial, if known."""
        return self if self._below and is_rational(self._modulus) else self._twin

    @cached_property
    def signature(self) -> tuple[int, int]:
        real = int(pari.polsturm(self.polynomial))
        return real, (self.degree - real) // 2

    @property
    def is_totally_real(self) -> bool:
        return self.signature[1] == 0

    def reduce(self, value: Gen) -> Gen:
        """Take y to be the generator, in a polynomial in x and y."""
        if self.degree == 1:
            return pari.simplify(pari.subst(value, pari.y, pari.y - self.polynomial))
        return pari.subst(value, pari.y, pari.Mod(pari.y, self.polynomial))

    def from_relative(self, value: Gen) -> Gen:
        """An element of base[x]/(P), as a rational number or a residue modulo T."""
        plain = convert.plain(value)
        if self._below is None:
            return self.reduce(pari.subst(plain, pari.x, pari.y))
        return pari.subst(pari.subst(plain, pari.y, self._base_generator), pari.x, self._x)

    def to_relative(self, value: Gen) -> Gen:
        """The inverse of `from_relative`."""
        return pari.subst(pari.liftall(value), pari.y, self._y if self._below else pari.x)

    def characteristic_polynomial(self, value: Gen) -> Gen:
        """From the traces of the powers, in baby and giant steps.

        PARI's resultant is slow here, as it cannot know that the denominators will cancel.
        """
        n = self.degree
        step, sums = math.isqrt(n) + 1, list(pari.polsym(self.polynomial, 2 * n - 2))
        baby = pari.powers(value, step)
        giant = pari.powers(baby[step], step - 1)
        small = convert.coefficient_matrix(pari.liftall(baby[:step]), pari.y, n)
        large = convert.coefficient_matrix(pari.liftall(giant), pari.y, n)
        hankel = convert.from_rows([sums[k : k + n] for k in range(n)])
        scales = [convert.denominator(small), convert.denominator(large)]
        table = (small * scales[0]).mattranspose() * hankel * (large * scales[1])
        traces, found = pari.concat(pari.Vec(table)) / math.prod(scales), [pari(1)]
        for k in range(1, n + 1):
            found.append(-pari(found[::-1]) * pari.Col(traces[1 : k + 1]) / k)
        return pari.Pol(found, pari.x)

    @cached_property
    def nf(self) -> Gen:
        """PARI's structure for the maximal order."""
        basis = self.compositum._product_basis() if self.compositum else None
        data = self.polynomial if basis is None else pari([self.polynomial, basis])
        return pari.nfinit(data, 0 if self.degree <= _MOST_DEGREE_TO_REDUCE else 4)

    @cached_property
    def _coprime_discriminant(self) -> int | None:
        """The discriminant of Q[x]/(P), if P is rational and that is prime to the base's."""
        if self._below is None or not is_rational(self._modulus):
            return None
        discriminant = int(pari.nfdisc(convert.plain(self._modulus)))
        return discriminant if math.gcd(discriminant, self._below.discriminant) == 1 else None

    def _product_basis(self) -> list[Gen] | None:
        """With coprime discriminants the integral bases multiply, and T needs no factoring."""
        if self._below is None or self._coprime_discriminant is None:
            return None
        upper = [self.from_relative(w) for w in pari.nfbasis(convert.plain(self._modulus))]
        lower = [self.from_relative(w) for w in self._below.nf.nf_get_zk()]
        return [pari.liftall(a * b) for a in upper for b in lower]

    @cached_property
    def discriminant(self) -> int:
        if "nf" in vars(self):
            return int(self.nf[2])
        twin = self.compositum
        if not (twin and (below := twin._below) and (upper := twin._coprime_discriminant)):
            return int(pari.nfdisc(self.polynomial))
        return int(upper**below.degree * below.discriminant ** (self.degree // below.degree))

    def relative_discriminant(self) -> Gen:
        if self._below is None:
            return pari(self.discriminant)
        if self._coprime_discriminant is not None:
            return pari(self._coprime_discriminant)
        return pari.rnfdisc(self._below.nf, self._modulus)[0]

    def coordinates(self, value: Gen) -> Gen:
        """The coordinates of an element of base[x]/(P) in PARI's integral basis."""
        return pari.nfalgtobasis(self.nf, self.from_relative(value))

    @cached_property
    def basis_matrix(self) -> Gen:
        """The columns are PARI's integral basis, in powers of y."""
        return convert.coefficient_matrix(self.nf.nf_get_zk(), pari.y, self.degree)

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
        if self.degree == 1:
            return "proved"
        if not (certify or (if_cheap and self._is_cheap_to_certify())):
            return "GRH"
        if not self._is_certified and pari.bnfcertify(self.bnf()) != 1:
            raise CyclolabError("a class group failed its certification")
        self._is_certified = True
        return "proved"

    def _is_cheap_to_certify(self) -> bool:
        """Work grows with Minkowski's bound for the classes, and the regulator for the units.

        In a small prime degree a large regulator costs little.
        """
        if self.log_minkowski_bound() >= math.log(_CHEAP_MINKOWSKI_BOUND):
            return False
        return self.degree in (2, 3, 5, 7) or self.bnf().bnf_get_reg() < _CHEAP_REGULATOR

    def log_minkowski_bound(self) -> float:
        """The logarithm of the norm up to which every ideal class has an ideal."""
        n, pairs = self.degree, self.signature[1]
        volume = math.lgamma(n + 1) - n * math.log(n) + pairs * math.log(4 / math.pi)
        return volume + math.log(abs(self.discriminant)) / 2


def is_rational(polynomial: Gen) -> bool:
    """Whether a polynomial in x over a field has rational coefficients."""
    return bool(pari.poldegree(pari.liftall(polynomial), pari.y) <= 0)
