"""A field as Q[y]/(T), with its maximal order and class group made when they are needed."""

from __future__ import annotations

import math
from functools import cached_property

from cyclolab import progress
from cyclolab.engine import Exact, Gen, convert, pari
from cyclolab.errors import CyclolabError
from cyclolab.fields.core.integers import Extended, Integers
from cyclolab.values.results import Proof

_CHEAP_MINKOWSKI_BOUND = 200_000
_CHEAP_REGULATOR = 5000


class AbsoluteModel(Exact):
    """The monic integral polynomial T of base[x]/(``modulus``) over Q, with maps both ways.

    y is x plus ``shift`` times the base's y. ``below`` is the model of a base larger than Q.
    ``twin`` is another model with the same T.
    """

    def __init__(
        self, modulus: Gen, below: AbsoluteModel | None, twin: AbsoluteModel | None
    ) -> None:
        self._modulus, self._below, self._twin = modulus, below, twin
        self._is_certified = False
        self.degree: int = int(modulus.poldegree()) * (below.degree if below else 1)
        if below is None:
            self.polynomial: Gen = pari.subst(modulus, pari.x, pari.y)
            self.shift = pari(0)
            return
        with progress.step(f"building a field of degree {self.degree}", self.degree > 64):
            polynomial, old, self.shift = pari.rnfequation(
                below.polynomial, pari.liftall(modulus), 1
            )
        self.polynomial = pari.subst(polynomial, pari.x, pari.y)
        self._base_generator = self.reduce(
            pari.simplify(convert.renamed(pari.liftall(old), pari.y))
        )
        self._x = pari.y - self.shift * self._base_generator
        self._y = pari.Mod(pari.x + self.shift * pari.Mod(pari.y, below.polynomial), modulus)

    @cached_property
    def integers(self) -> Integers:
        """The ring of integers."""
        if self._below is None:
            return self._twin.integers if self._twin else Integers(self.polynomial)
        below = self._below.integers
        return Extended(self.polynomial, below, self._modulus, self._x, self._base_generator)

    @cached_property
    def signature(self) -> tuple[int, int]:
        """The numbers of real embeddings and of conjugate pairs of the others."""
        if self.integers.cyclotomic_order or (self._below and self._below.signature[0] == 0):
            return 0, self.degree // 2
        real = self._twin.signature[0] if self._twin else int(pari.polsturm(self.polynomial))
        return real, (self.degree - real) // 2

    @property
    def is_totally_real(self) -> bool:
        return self.signature[1] == 0

    def reduce(self, value: Gen) -> Gen:
        """Take y to be the generator, in a polynomial in x and y."""
        if self.degree == 1:
            return pari.simplify(pari.subst(value, pari.y, pari.y - self.polynomial))
        if value.type() == "t_POL" and value.variable() == pari.y and value.poldegree() > 0:
            return pari.Mod(pari.liftall(value), self.polynomial)
        return pari.subst(value, pari.y, pari.Mod(pari.y, self.polynomial))

    def from_relative(self, value: Gen) -> Gen:
        """An element of base[x]/(P), as a rational number or a residue modulo T."""
        plain = convert.plain(value)
        if self._below is None:
            return self.reduce(pari.simplify(convert.renamed(plain, pari.y)))
        if max(pari.poldegree(plain, pari.x), pari.poldegree(plain, pari.y)) <= 1:
            return pari.subst(pari.subst(plain, pari.y, self._base_generator), pari.x, self._x)
        # In degree 48, one product in integers is 2.4 times as fast as that substitution.
        monomials, scale = self._monomials
        reduced = pari.Mod(self._below.reduce(plain), self._modulus)
        in_y = self._below.degree
        column = convert.bivariate_matrix([reduced], self.degree // in_y, in_y)[0]
        return pari.Mod(monomials * column / scale, self.polynomial)

    @cached_property
    def _monomials(self) -> tuple[Gen, int]:
        """The products of powers of x and of the base's y, over their common denominator."""
        assert self._below is not None
        lower = pari.powers(self._base_generator, self._below.degree - 1)
        upper = pari.powers(self._x, self.degree // self._below.degree - 1)
        products = pari.liftall(pari.concat([lower * power for power in upper]))
        scale = convert.denominator(products)
        return products * scale, scale

    def to_relative(self, value: Gen) -> Gen:
        """A polynomial in y as an element of base[x]/(P). This undoes `from_relative`."""
        plain = convert.plain(value)
        if self._below is None:
            return convert.renamed(plain, pari.x) if plain.type() == "t_POL" else plain
        if pari.poldegree(plain, pari.y) <= 1:
            return pari.subst(plain, pari.y, self._y)
        # In degree 48, one product in integers is 5 times as fast as Horner's rule in fractions.
        plain %= self.polynomial
        scale = convert.denominator(plain)
        return self._powers_of_y * pari.Colrev(plain * scale, self.degree) / scale

    @cached_property
    def _powers_of_y(self) -> Gen:
        return pari.powers(self._y, self.degree - 1)

    def trace_form(self) -> Gen:
        """The traces of yʳ·yᶜ, which are power sums of the roots."""
        n = self.degree
        sums = list(pari.polsym(self.polynomial, 2 * n - 2))
        return convert.from_rows([sums[k : k + n] for k in range(n)])

    def characteristic_polynomial(self, value: Gen) -> Gen:
        """The characteristic polynomial over Q, by Newton's identities on the traces of powers.

        The powers are taken in baby and giant steps. PARI's resultant is 9 times slower in degree
        48, as it cannot know that the denominators will cancel.
        """
        n = self.degree
        step = math.isqrt(n) + 1
        baby = pari.powers(value, step)
        giant = pari.powers(baby[step], step - 1)
        small = convert.coefficient_matrix(pari.liftall(baby[:step]), pari.y, n)
        large = convert.coefficient_matrix(pari.liftall(giant), pari.y, n)
        scales = [convert.denominator(small), convert.denominator(large)]
        table = (small * scales[0]).mattranspose() * self.trace_form() * (large * scales[1])
        traces = pari.concat(pari.Vec(table)) / math.prod(scales)
        found = [pari(1)]
        for k in range(1, n + 1):
            found.append(-pari(found[::-1]) * pari.Col(traces[1 : k + 1]) / k)
        return pari.Pol(found, pari.x)

    @property
    def nf(self) -> Gen:
        """PARI's structure for the maximal order."""
        return self.integers.nf

    @property
    def discriminant(self) -> int:
        return self.integers.discriminant

    def relative_discriminant(self) -> Gen:
        """The discriminant over the base, in one of PARI's forms of an ideal."""
        if self._below and isinstance(self.integers, Extended):
            return self.integers.relative_discriminant()
        return pari(self.discriminant)

    def coordinates(self, value: Gen) -> Gen:
        """The coordinates of an element of base[x]/(P) in PARI's integral basis."""
        return pari.nfalgtobasis(self.nf, self.from_relative(value))

    @cached_property
    def basis_matrix(self) -> Gen:
        """The matrix whose columns are PARI's integral basis, in powers of y."""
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

    def _bnfinit(self, with_units: bool) -> Gen:
        nf = self.nf
        may_be_long = self.degree > 12 or self.log_minkowski_bound() > 14
        doing = "the class group and units" if with_units else "the class group"
        with progress.step(f"computing {doing} in degree {self.degree}", may_be_long):
            pari.setrand(1)
            return pari.bnfinit(nf, int(with_units))

    @cached_property
    def bnf(self) -> Gen:
        """The class group under GRH, with the exact units that generators of ideals need."""
        return self._bnfinit(with_units=True)

    @cached_property
    def class_bnf(self) -> Gen:
        """The class group under GRH without exact units, which costs less. Users see this one."""
        return self._bnfinit(with_units=False)

    @property
    def any_bnf(self) -> Gen:
        """The class group: `bnf` if that has been computed, else `class_bnf`."""
        return self.bnf if "bnf" in vars(self) else self.class_bnf

    def proof(self, certify: bool, *, if_cheap: bool = False) -> Proof:
        """Remove GRH from the class group and the units, if asked to or if that costs little."""
        if self.degree == 1:
            return "proved"
        if not (certify or (if_cheap and self._is_cheap_to_certify())):
            return "GRH"
        if not self._is_certified:
            certify_bnf(self.bnf, may_be_long=certify)
        # Answers may come from the other of the two computations, which was not certified.
        if "class_bnf" in vars(self) and self.class_bnf.bnf_get_cyc() != self.bnf.bnf_get_cyc():
            raise CyclolabError("a class group failed its certification")
        self._is_certified = True
        return "proved"

    def _is_cheap_to_certify(self) -> bool:
        """Whether the class group and the units are quickly proved without GRH.

        Work grows with Minkowski's bound for the classes, and with the regulator for the units. In
        a small prime degree a large regulator costs little.
        """
        if self.log_minkowski_bound() >= math.log(_CHEAP_MINKOWSKI_BOUND):
            return False
        return self.degree in (2, 3, 5, 7) or self.bnf.bnf_get_reg() < _CHEAP_REGULATOR

    def log_minkowski_bound(self) -> float:
        """The logarithm of the norm up to which every ideal class has an ideal."""
        n, pairs = self.degree, self.signature[1]
        volume = math.lgamma(n + 1) - n * math.log(n) + pairs * math.log(4 / math.pi)
        return volume + math.log(abs(self.discriminant)) / 2


def certify_bnf(bnf: Gen, may_be_long: bool) -> None:
    """Prove a class group and its units without GRH."""
    with progress.step("proving the class group and units without GRH", may_be_long):
        if pari.bnfcertify(bnf) != 1:
            raise CyclolabError("a class group failed its certification")
