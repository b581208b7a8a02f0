"""The order that some elements generate."""

from collections.abc import Sequence

from cyclolab import progress
from cyclolab.algebras.core.lattice import ZLattice
from cyclolab.algebras.core.layered import LayeredModel
from cyclolab.engine import Gen, convert, pari
from cyclolab.errors import InputError


def least_order(model: LayeredModel, generators: Sequence[Gen]) -> ZLattice:
    """The least ring that holds these columns and the integers of the centre.

    Words in the generators are added until the lattice is stable. They span a lattice exactly if
    all their traces are integral.
    """
    basis = pari.matconcat([model.column([w]) for w in model.central_integers])
    used: list[Gen] = []
    for generator in generators:
        known = pari.matinverseimage(basis, generator)
        if len(known) and convert.denominator(known) == 1:
            continue
        used.append(model.left(generator))
        while True:
            progress.pulse()
            larger = convert.rational_hnf(pari.matconcat([basis, *(g * basis for g in used)]))
            if convert.denominator(model.reduced_traces(larger)) > 1:
                raise InputError(
                    "the generators lie in no order: the reduced trace of a product of them is not "
                    "an algebraic integer"
                )
            if larger == basis:
                break
            basis = larger
    if len(basis) < model.dimension:
        raise InputError(
            f"the generators give a ring of rank {len(basis)} over Z, but an order of this algebra "
            f"has rank {model.dimension}"
        )
    return ZLattice(model, basis)
