"""Find the generator of a cyclic extension, and Frobenius elements as its powers.

Nothing here needs the extension's maximal order or its polynomial over Q, unless the two quick
methods fail: they do so for fields that are not cyclic.
"""

import itertools
import math

from cyclolab.engine import Exact, Gen, cached, convert, pari, reduction
from cyclolab.errors import InputError
from cyclolab.fields.core import display
from cyclolab.fields.core.model import Field
from cyclolab.fields.theory import maps, small_primes
from cyclolab.fields.theory.small_primes import Residues

_PRIMES_TO_TRY, _PRIMES_TO_TRUST = 300, 24


class CyclicGroup(Exact):
    """The Galois group ⟨σ⟩ of a cyclic extension, with σᵏ(x) as polynomials in x."""

    def __init__(
        self, field: Field, known: dict[int, Gen], source: tuple[Gen, Gen] | None = None
    ) -> None:
        """``source`` is PARI's group and σ in it, which give any power without composing."""
        self._field, self._source = field, source
        self._images = {0: pari.x, **known}

    def power(self, k: int) -> Gen:
        """σᵏ(x), as a polynomial in x."""
        k %= self._field.relative_degree
        if k in self._images:
            return self._images[k]
        if self._source is not None:
            group, sigma = self._source
            return self._images.setdefault(k, pari.galoispermtopol(group, sigma**k))
        inner = pari.Mod(self.power(k - k // 2), self._field.modulus)
        return self._images.setdefault(k, pari.subst(self.power(k // 2), pari.x, inner).lift())

    def automorphism(self, k: int) -> maps.FieldMap:
        return maps.FieldMap(self._field.element(self.power(k)))

    def is_good(self, residues: Residues) -> bool:
        """Whether the conjugates of x stay distinct, so that the prime is unramified."""
        return convert.denominator(self.power(1)) % residues.p != 0 and residues.is_separable()

    def logarithm(self, image: Gen, residues: Residues) -> int:
        """The k for which σᵏ(x) is ``image`` modulo a good prime."""
        n = self._field.relative_degree
        sigma = pari.Mod(residues(self.power(1)), residues.modulus)
        matrix = pari.matconcat([pari.Colrev(s.lift(), n) for s in pari.powers(sigma, n - 1)])
        target, current = pari.Colrev(image, n), pari.Colrev(pari.x % residues.modulus, n)
        for k in range(n):
            if current == target:
                return k
            current = matrix * current
        raise AssertionError("an automorphism is not a power of the generator")

    def exponent_of(self, image: Gen) -> int:
        """The k for which σᵏ(x) is ``image``, which must be a conjugate of x."""
        primes = small_primes.degree_one_primes(self._field)
        residues = next(r for r in primes if self.is_good(r) and convert.denominator(image) % r.p)
        return self.logarithm(residues(image), residues)


def _survey(field: Field) -> tuple[bool, Residues | None]:
    """Whether the first primes allow the field to be Galois, and the least inert one if they do."""
    inert = None
    primes = itertools.islice(small_primes.independent_primes(field), _PRIMES_TO_TRY)
    for count, residues in enumerate(primes):
        degrees = residues.degrees()
        if degrees[0] != degrees[-1]:
            return False, None
        if inert is None and len(degrees) == 1:
            inert = residues
        if inert is not None and count >= _PRIMES_TO_TRUST:
            break
    return True, inert


def inert_prime(field: Field) -> Residues:
    """The least good prime of degree one that is inert. A cyclic field has infinitely many."""
    group, n = require_cyclic(field), field.relative_degree
    return next(
        r for r in small_primes.degree_one_primes(field) if r.degrees() == [n] and group.is_good(r)
    )


def _of_roots_of_unity(field: Field, m: int) -> CyclicGroup | None:
    """The group of Q(ζₘ), if it is cyclic. The Frobenius of p raises ζₘ to the power p."""
    n = field.relative_degree
    if len(pari.znstar(m)[1]) > 1:
        return None
    inert = next(
        p for p in small_primes.primes_after(1) if m % p and pari.znorder(pari.Mod(p, m)) == n
    )
    powers = pari.powers(field.x.value, m - 1)
    return CyclicGroup(field, {k: powers[pow(inert, k, m)].lift() for k in range(1, n)})


def _from_rational_group(field: Field, group: Gen) -> CyclicGroup | None:
    """The group, from PARI's for a polynomial that defines a Galois field over Q already."""
    n = field.relative_degree
    permutation = next((s for s in group[5] if pari.permorder(s) == n), None)
    if permutation is None:
        return None
    # The Frobenius of an inert prime is one of the generators.
    inert = next(r for r in small_primes.rational_primes(field) if r.degrees() == [n])
    exponent = CyclicGroup(field, {}, (group, permutation)).logarithm(inert.frobenius(), inert)
    return CyclicGroup(field, {}, (group, permutation**exponent))


def _lift_frobenius(field: Field, inert: Residues, power: int) -> Gen | None:
    """σ(x), or a power of σ, from its residue x^p, by Newton's method.

    P'(x)·σ(x) = Σ σ(xₖ)·P(x)/(x - xₖ) has integral coefficients of size at most n·2ⁿ·‖P‖², so a
    high enough power of the prime determines them.
    """
    model, n, d = field.base.model, field.relative_degree, field.base.degree
    nf, p, modulus = model.nf, inert.p, field.modulus
    root_size = convert.size_in_bits(model.polynomial) + 1
    bits = 2 * (convert.size_in_bits(pari.liftall(modulus)) + d * root_size) + 2 * n + 2 * d + 32
    k = math.ceil(d * bits / math.log2(p))
    lifts = pari.polrootspadic(model.polynomial, p, k)
    y = next(root for root in lifts if pari.Mod(root.lift(), p) == inert.y)
    lifted = Residues(field, p, pari.Mod(y.lift(), p**k), p)
    start = inert.frobenius(power)
    x = pari.Mod(lifted(start.liftall()), lifted.modulus)
    slope = modulus.deriv()
    inverse = 1 / pari.subst(inert(slope), pari.x, pari.Mod(start, inert.modulus))
    inverse = pari.Mod(lifted(inverse.liftall()), lifted.modulus)
    for _ in range(k.bit_length()):
        x -= inverse * pari.subst(lifted.modulus, pari.x, x)
        inverse *= 2 - inverse * pari.subst(lifted(slope), pari.x, x)
    # Each coefficient is the short vector of its class modulo the k-th power of the prime.
    ideal = pari.idealhnf(nf, p**k, model.reduce(pari.y - y.lift()))
    basis = reduction.reduced_basis(model.size_form, ideal)
    residues = convert.coefficients((x * lifted(slope)).liftall(), pari.x, n)
    columns = convert.from_columns([pari.nfalgtobasis(nf, c) for c in residues])
    short = columns - basis * pari.round(pari.matsolve(basis, columns))
    if convert.size_in_bits(short) > bits - 16:
        return None
    numerator = [model.reduce(pari.nfbasistoalg(nf, c).liftall()) for c in short]
    image = pari.Mod(convert.polynomial(numerator, pari.x), modulus) / slope
    return None if pari.subst(modulus, pari.x, image) else image.lift()


@cached
def cyclic_group(field: Field) -> CyclicGroup | None:
    """The Galois group over the base, if it is cyclic."""
    n = field.relative_degree
    if n <= 2:
        return CyclicGroup(field, {1: -pari.x - field.modulus[1]} if n == 2 else {})
    if m := maps.cyclotomic_order(field):
        return _of_roots_of_unity(field, m)
    if maps.known_symmetry(field):
        return None
    if (group := maps.rational_group(field)) is not None:
        return _from_rational_group(field, group)
    # Over Q, PARI's method finds every cyclic group.
    if field.base.degree == 1 or small_primes.most_automorphisms(field) < n:
        return None
    may_be_galois, inert = _survey(field)
    if not may_be_galois:
        return None
    if inert is not None:
        # The powers of σ of prime order are quicker to find directly than by composition.
        exponents = {1, *(n // p for p, _ in convert.factor_integer(n))}
        known = {k: s for k in exponents if (s := _lift_frobenius(field, inert, k)) is not None}
        if len(known) == len(exponents):
            return CyclicGroup(field, known)
    if len(found := maps.images_over_base(field)) < n:
        return None
    orders = (
        pari.permorder(pari.Vecsmall([k + 1 for k in s])) for s in maps.permutations(field, found)
    )
    generators = [a.polynomial for a, order in zip(found, orders, strict=True) if order == n]
    return CyclicGroup(field, {1: min(generators, key=convert.to_text)}) if generators else None


def is_galois(field: Field) -> bool:
    """Whether the field is Galois over its base."""
    n = field.relative_degree
    is_evident = n <= 2 or maps.cyclotomic_order(field) or maps.known_symmetry(field)
    if is_evident or maps.rational_group(field) is not None or cyclic_group(field) is not None:
        return True
    may_be_galois = small_primes.most_automorphisms(field) == n and _survey(field)[0]
    return may_be_galois and len(maps.images_over_base(field)) == n


def require_cyclic(field: Field) -> CyclicGroup:
    """The Galois group over the base, or an error that says why it is not cyclic."""
    if (group := cyclic_group(field)) is None:
        reason = "its Galois group is not cyclic" if is_galois(field) else "it is not Galois"
        raise InputError(
            f"{field.name()} is not a cyclic extension of {field.base.name()}: {reason}"
            + display.advice_on_base(field)
        )
    return group
