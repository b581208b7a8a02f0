"""The classical lattices, for users."""

from cyclolab.engine import guarded
from cyclolab.lattices.core import names
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.lattice import Lattice, lattice_of
from cyclolab.lattices.core.module import FieldForm


@guarded
def named_lattice(name: str) -> Lattice:
    """A classical lattice by its name.

    Root lattices have the least squared length 2. D4, E6, E8, K12, Lambda16 and Lambda24 come as an
    `IdealLattice` in a cyclotomic field, whose diversity is half its dimension. The other root
    lattices are on their simple roots.

    Args:
        name: ``"Zn"``, or a root lattice ``"An"``, ``"Dn"``, ``"E6"``, ``"E7"`` or ``"E8"``, with a
            number for n. ``"Dn+"``, for an even n, is Dn with the vector (1/2, …, 1/2). ``"K12"``
            is the Coxeter–Todd lattice, ``"Lambda24"`` or ``"Leech"`` the Leech lattice, and
            ``"Lambda16"``, ``"BW32"``, ``"BW64"`` and ``"BW128"`` are Barnes–Wall lattices. A final
            ``*`` gives the dual. Orthogonal sums and powers are written ``"E8^2 + A1^3"``. Letter
            case does not matter.

    Raises:
        InputError: If no lattice has this name.
        LimitExceeded: If the dimension is above 512, or above 128 for Dn+ and Barnes–Wall lattices.

    References:
        Boutros and Viterbo, "Signal Space Diversity: a Power and Bandwidth Efficient Diversity
        Technique for the Rayleigh Fading Channel".

        Conway and Sloane, "Sphere Packings, Lattices and Groups".

    >>> cl.named_lattice("E6").kissing_number(), cl.named_lattice("A6").determinant == 7
    (72, True)
    >>> cl.named_lattice("E8^2 + A1^3").dimension
    19
    """
    form, words = names.named(name)
    return lattice_of(form, words, IdealLattice if isinstance(form, FieldForm) else Lattice)
