"""The classical lattices, for users."""

from cyclolab.engine import guarded
from cyclolab.lattices.core import names
from cyclolab.lattices.core.ideal_lattice import IdealLattice
from cyclolab.lattices.core.lattice import Lattice, lattice_of
from cyclolab.lattices.core.module import Origin


@guarded
def named_lattice(name: str) -> Lattice:
    """An, Dn, Dn+, E6, E7, E8, Zn, K12, Lambda16, Lambda24 or BW32, and with * its dual.

    D4, E6, E8, K12, Lambda16 and Lambda24 come as an `IdealLattice` of half diversity in a
    cyclotomic field. The other root lattices are on their simple roots.

    >>> cl.named_lattice("E6").kissing_number(), cl.named_lattice("A6").determinant == 7
    (72, True)
    """
    form, words = names.named(name)
    return lattice_of(form, words, IdealLattice if isinstance(form, Origin) else Lattice)
