"""The code of a cyclic algebra and a lattice."""

from typing import Any, cast

from cyclolab.algebras.cyclic_algebra import CyclicAlgebra
from cyclolab.certifying.envelope import checked
from cyclolab.codes.core.code import SpaceTimeCode, adopt
from cyclolab.codes.core.model import Code
from cyclolab.codes.families import certificates
from cyclolab.codes.families.layered import Layers
from cyclolab.codes.families.origins import InAlgebra
from cyclolab.engine import core, guarded_class
from cyclolab.errors import InputError
from cyclolab.fields import NumberField, determinant_over, inner
from cyclolab.lattices.core.ideal_lattice import IdealLattice, ideal_lattice
from cyclolab.lattices.core.module import Hints, Module, check_field, coefficient_matrix


@guarded_class
class CyclicCode(SpaceTimeCode):
    """The n×n space-time code of a cyclic algebra of degree n and an ideal lattice.

    Let the algebra be (K/F, σ, γ), where σ generates the Galois group of K over F, and γ lies in F.
    Its elements have n layers x₀, …, xₙ₋₁ in K, one for each power of an element e with eⁿ = γ. In
    the code each layer is a point of the lattice, which has the basis ν₀, …, νₙ₋₁ and the inner
    product Tr(α·x·conj(y)).

    Counting from 0, symbol l·n + k is the coordinate of xₗ on νₖ. Row r of the codeword holds
    √σʳ(α)·σʳ(xₗ) in column r + l modulo n, times γ if r + l ≥ n. The symbols are QAM if F holds i,
    else HEX if it holds j, and else PAM. If the algebra is a division algebra, the code has full
    diversity.

    Args:
        algebra: A `CyclicAlgebra` whose field K is totally real or CM.
        lattice: An `IdealLattice` whose basis is a basis of K over F, such as ``cubic_lattice(K)``.
            It may lie in a subfield of K, as a real rotation does.

    Raises:
        InputError: If the arguments are not an algebra and an ideal lattice, in that order; if the
            lattice does not lie in K, or its basis is not one of K over F; or if K is neither
            totally real nor CM.

    References:
        Oggier, Rekaya, Belfiore and Viterbo, "Perfect Space-Time Block Codes".

    >>> K = cl.NumberField("Q(i)").extension("sqrt(5)")
    >>> cl.CyclicCode(cl.CyclicAlgebra(K, "i"), cl.cubic_lattice(K)).minimum_determinant()
    1/5 (exact)
    """

    def __init__(self, algebra: CyclicAlgebra, lattice: IdealLattice) -> None:
        if not isinstance(algebra, CyclicAlgebra) or not isinstance(lattice, IdealLattice):
            raise InputError("CyclicCode takes a CyclicAlgebra and an IdealLattice, in that order")
        adopt(self, model_of(algebra, lattice), f"a cyclic algebra with γ = {algebra.gamma}")

    @property
    def algebra(self) -> CyclicAlgebra:
        """The `CyclicAlgebra` whose elements the codewords represent.

        >>> cl.perfect_code(6).algebra.gamma
        -j
        """
        return cast(InAlgebra, core(self).origin).algebra

    @property
    def lattice(self) -> IdealLattice:
        """The `IdealLattice` from which each layer is taken, as a lattice in the algebra's field.

        >>> cl.perfect_code(3).lattice.is_cubic
        True
        """
        return cast(IdealLattice, cast(Layers, core(self).matrices).lattice)

    def certificate(self) -> dict[str, Any]:
        """Evidence for the algebra's index, the lattice's Gram matrix and the minimum determinant.

        If the symbols are not all the integers of the algebra's centre, as over Q(ζ₈), it is
        instead the certificate of the bare matrices, from `SpaceTimeCode.certificate`.

        Returns:
            A dict of plain JSON values, for `check_certificate`.

        Raises:
            InputError: If the evidence is past the checker's limits, or the certificate of the bare
                matrices is needed and there is none.

        >>> c = cl.perfect_code(3).certificate()
        >>> c["algebra"]["index"], c["lattice"]["gram"], c["minimum_determinant"]
        (3, 'identity', '1/49')
        """
        if not cast(Layers, core(self).matrices).fills_algebra:
            return super().certificate()
        return checked(certificates.of_layers(core(self), self.algebra, self.lattice))


def model_of(algebra: CyclicAlgebra, lattice: IdealLattice) -> Code:
    """The matrices and the origin of the code of an algebra and a lattice."""
    L = _within(algebra.field, lattice)
    image = algebra.sigma(algebra.field.generator)
    layers = Layers(image=image, gamma=algebra.gamma, basis=L.basis, alpha=L.alpha, lattice=L)
    return Code(layers, InAlgebra(layers, algebra))


def _within(field: NumberField, lattice: IdealLattice) -> IdealLattice:
    """The lattice with the same basis, in the field and over its base."""
    module = core(lattice).module
    if lattice.dimension != field.relative_degree:
        raise InputError(
            f"the lattice has dimension {lattice.dimension}, but the algebra has degree "
            f"{field.relative_degree}"
        )
    if not all(a in field for a in (module.alpha, *lattice.basis)):
        raise InputError(
            f"the lattice lies in {inner.name(module.field)}, which is not in the algebra's "
            f"field {inner.name(field)}"
        )
    check_field(field)
    if module.field is field and module is core(lattice):
        return lattice
    basis = [field(a) for a in lattice.basis]
    if not determinant_over(field.base, coefficient_matrix(basis)):
        raise InputError(f"the lattice's basis is linearly dependent over {inner.name(field.base)}")
    hints = Hints(tuple(field(a) for a in module.hints.witnesses if a in field))
    return ideal_lattice(Module.of(basis, field(module.alpha), hints), lattice.construction)
