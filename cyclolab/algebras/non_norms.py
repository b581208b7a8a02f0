"""List the smallest γ that make a cyclic algebra a division algebra."""

import itertools
from collections.abc import Iterator

from cyclolab.engine import core, guarded
from cyclolab.errors import InputError, LimitExceeded
from cyclolab.fields import FieldElement, FieldLike, NumberField, inner
from cyclolab.inputs.limits import whole_number

_MOST_MISSES = 3000


@guarded
def non_norm_elements(
    field: FieldLike, count: int = 5, *, modulus_one: bool = False
) -> list[FieldElement]:
    """The smallest γ for which the cyclic algebra (K/F, σ, γ) is a division algebra.

    K is cyclic of degree n over its base F, and σ is any generator of the Galois group. These are
    the γ in F for which none of γ, γ², …, γⁿ⁻¹ is a norm from K. The size of an element a of F is
    the sum of |τ(a)|² over all embeddings τ of F in C.

    Args:
        field: K with its base F, or a definition that `NumberField` takes.
        count: How many to list.
        modulus_one: Whether to list the γ with |γ| = 1. The roots of unity come first, and then
            their products with the quotients a/ā, by rising size of the algebraic integer a. By
            default the γ are algebraic integers, by rising size.

    Returns:
        A list of elements of F. With ``modulus_one`` and a totally real F it may be shorter than
        ``count``, as only 1 and -1 can be tried.

    Raises:
        InputError: If K is not cyclic over F, if ``count`` is not a positive integer, or if
            ``modulus_one`` is set and F is neither totally real nor a CM field.
        LimitExceeded: If ``count`` is above 10 000, or 3000 candidates in a row fail.

    >>> K = cl.NumberField("Q(i)").extension("2cos(2pi/11)")
    >>> cl.non_norm_elements(K, 2), cl.non_norm_elements(K, 1, modulus_one=True)
    ([1 + i, 1 - i], [(3 + 4i)/5])
    """
    field, count = NumberField(field), whole_number(count, "count", 1, 10_000)
    inner.require_cyclic(core(field))
    candidates = unit_circle(field.base) if modulus_one else inner.small_integers(field.base)
    return list(itertools.islice(_of_full_order(field, candidates), count))


def _of_full_order(
    field: NumberField, candidates: Iterator[FieldElement]
) -> Iterator[FieldElement]:
    """The candidates of full order. The search must be able to end: every a/ā may be a norm."""
    misses = 0
    for gamma in candidates:
        misses += 1
        if field.norm_test(gamma).order == field.relative_degree:
            misses = 0
            yield gamma
        elif misses >= _MOST_MISSES:
            raise LimitExceeded(
                f"{_MOST_MISSES} elements in a row gave no division algebra, so the search stopped"
            )


def unit_circle(base: NumberField) -> Iterator[FieldElement]:
    """The elements of modulus 1, each once. By Hilbert's Theorem 90 they are the a/ā."""
    if base.is_totally_real:
        yield from (base(1), base(-1))
        return
    if not base.is_cm:
        raise InputError(
            f"modulus_one needs a totally real or CM base, and {inner.name(base)} is neither"
        )
    integers = inner.small_integers(base)
    roots = list(itertools.takewhile(lambda a: a * a.conjugate() == 1, integers))
    seen = set(roots)
    yield from roots
    for a in inner.small_integers(base):
        multiples = {root * a / a.conjugate() for root in roots} - seen
        seen |= multiples
        yield from sorted(multiples, key=inner.simplicity)
