"""A field's methods on Hilbert symbols and norm equations."""

from __future__ import annotations

import cyclolab as cl
from cyclolab.errors import InputError
from cyclolab.fields.core import display
from cyclolab.fields.element import ElementLike, FieldElement, nonzero, public_element
from cyclolab.fields.ideal import IdealLike, public_prime
from cyclolab.fields.listings import Listing
from cyclolab.fields.places import Place, RealPlace, read_place
from cyclolab.fields.theory import easy_norms, global_norms, local_norms
from cyclolab.notation import writing
from cyclolab.values.results import Proof, proof_remark


class NormSolutions(Listing[FieldElement]):
    """The list of solutions of a norm equation, as `NumberField.solve_norm` returns it.

    Attributes:
        proof: ``"GRH"`` if it rests on the generalised Riemann hypothesis that the list lacks
            nothing, else ``"proved"``. The solutions in it are always exact.
        obstruction: A place of the base at which the equation has no local solution, as a
            `PrimeIdeal` or a `RealPlace`. It is None if no such place was found, even if the list
            is empty for another reason.

    >>> cl.NumberField("Q(i)").solve_norm(3)
    [] (proved: no solution at (3))
    """

    proof: Proof = "proved"
    obstruction: Place | None = None
    _is_local_norm: bool = False

    def _remark(self, style: writing.Style) -> str:
        opening = f" ({proof_remark(self.proof)}"
        if self.obstruction is not None:
            place = writing.written(self.obstruction, style)
            before = writing.words(f"{opening}: no solution at ", style)
            return before + place + writing.words(")", style)
        though = ", though there is a solution at every place" if self._is_local_norm else ""
        return writing.words(f"{opening}{though})", style)


def hilbert_symbol(
    self: cl.NumberField,
    a: ElementLike,
    b: ElementLike,
    place: RealPlace | IdealLike | float | None = None,
) -> int:
    """The quadratic Hilbert symbol (a, b) at a place of this field.

    It is 1 if ax² + by² = z² has a non-zero solution in the completion at the place, and -1 if not.
    It rests on no hypothesis.

    Args:
        a: A non-zero element of the field, as text or an exact number.
        b: A non-zero element of the field, in the same forms.
        place: A prime ideal, as an `Ideal` or its generators; or one of `real_places`, which may be
            text such as ``"∞"`` or ``"inf2"``. In a field with no real place, ``"∞"`` is a complex
            place, where the symbol is 1. By default the equation is over the field itself, so the
            result is 1 exactly if it is 1 at every place.

    Raises:
        InputError: If ``a`` or ``b`` is zero or not in the field, or if ``place`` is neither a
            prime ideal nor one infinite place of this field.

    >>> Q = cl.NumberField("Q")
    >>> Q.hilbert_symbol(-1, -1), [Q.hilbert_symbol(-1, -1, place) for place in (2, 3, "∞")]
    (-1, [-1, 1, -1])
    """
    first, second = (nonzero(self(value), name)._core for value, name in ((a, "a"), (b, "b")))
    if place is None:
        return 1 if local_norms.is_split_everywhere(first, second) else -1
    if (found := read_place(self, place)) is None:
        return 1
    if isinstance(found, RealPlace):
        return max(local_norms.signs(number)[found.index] for number in (first, second))
    return local_norms.hilbert_symbol(first, second, found._core)


def read_gamma(field: cl.NumberField, gamma: ElementLike) -> FieldElement:
    """γ as an element of the base. It may be written with the letters of the extension."""
    try:
        return field.base(gamma)
    except InputError as error:
        refusal = error
    try:
        element = field(gamma)
    except InputError:
        raise refusal from None
    if element not in field.base:
        raise InputError(
            f"gamma must lie in the base {field.base._core.name()}, and {element} does not"
            + display.advice_on_base(field._core)
        )
    return field.base(element)


def solve_norm(
    self: cl.NumberField, gamma: ElementLike, integral: bool = False, *, certify: bool = False
) -> NormSolutions:
    """Solve N(x) = γ for x in this field K, where N is the norm from K down to its base F.

    K need not be Galois over F. Each solution is checked exactly.

    Args:
        gamma: γ, an element of F, as text or an exact number.
        integral: Whether to list all solutions that are algebraic integers, up to multiplication by
            units u with N(u) = 1. By default one solution in K is sought.
        certify: Whether to prove the class groups and units that are used, even if that is costly.
            By default they are proved only if that is cheap.

    Returns:
        A `NormSolutions` list, which is empty if there is no solution. Its ``proof`` is ``"GRH"``
        if it rests on the generalised Riemann hypothesis that the list lacks nothing.

    Raises:
        InputError: If ``gamma`` is not in F.
        LimitExceeded: If no solution is found, and ruling one out needs a Galois closure of degree
            above 48 over Q. With ``integral``, if more than 100 000 ideals have the norm (γ).

    References:
        Simon, "Solving norm equations in relative number fields using S-units".

    >>> K = cl.NumberField("Q(i)")
    >>> K.solve_norm("1/2")[0].norm(), K.solve_norm(5, integral=True)
    (Fraction(1, 2), [2 + i, 2 - i] (proved))
    """
    value = read_gamma(self, gamma)
    own, number = self._core, value._core
    result = NormSolutions()
    if integral and not value.is_integral:
        return result
    if not value or self.relative_degree == 1:
        return NormSolutions([self(value)])
    if not integral and (root := global_norms.root_in_base(own, number)) is not None:
        return NormSolutions([public_element(self, root)])
    if not integral and (evident := easy_norms.easy_norm_witness(own, number)) is not None:
        simplest = self.norm_test(value).preimage() if self.is_cyclic else None
        return NormSolutions([simplest or public_element(self, evident)])
    if (place := local_norms.obstruction(own, number)) is not None:
        result.obstruction = (
            self.base.real_places[place]
            if isinstance(place, int)
            else public_prime(self.base, place)
        )
    elif integral:
        found, is_all = global_norms.in_integers(own, number)
        result += [public_element(self, a) for a in found]
        result.proof = "proved" if is_all else global_norms.proof_for(certify, own, own.base)
    elif self.is_cyclic:
        # Hasse's principle holds, and Hilbert's Theorem 90 makes the solution small.
        result.append(self.norm_test(value).preimage())
    else:
        solution, result.proof = global_norms.in_field(own, number, certify)
        result += [] if solution is None else [public_element(self, solution)]
        result._is_local_norm = solution is None
    return result
