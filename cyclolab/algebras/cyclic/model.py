"""The model of a cyclic algebra (K/F, σ, γ), whose k-th layer is the coefficient of eᵏ."""

from functools import cached_property

from cyclolab.algebras.core import linear
from cyclolab.algebras.core.lattice import ZLattice
from cyclolab.algebras.core.layered import LayeredModel
from cyclolab.engine import Gen, Routines, convert, pari
from cyclolab.fields import FieldMap, Number

_GP = Routines(__file__)


class CyclicModel(LayeredModel):
    """Products come from those of K and from e·x = σ(x)·e, so no table is made."""

    def __init__(self, sigma: FieldMap, gamma: Number) -> None:
        field = gamma.field
        super().__init__(field, field.base, field.relative_degree)
        self.gamma, self._image = gamma, pari.liftall(sigma(field.y).absolute)

    @cached_property
    def sigma(self) -> Gen:
        """The matrix of σ on a layer."""
        if self.degree == 1:
            return pari.matid(self.height)
        powers = pari.powers(self.field.model.reduce(self._image), self.height - 1)
        images = pari.matconcat([pari.nfalgtobasis(self.nf, power) for power in powers])
        return images * self.field.model.basis_matrix

    @cached_property
    def sigma_powers(self) -> Gen:
        return pari.powers(self.sigma, self.degree - 1, pari.matid(self.height))

    @cached_property
    def _field_table(self) -> Gen:
        """Column j holds the matrix of multiplication by the j-th basis element of K."""
        return linear.reshaped(self.nf[8], self.height**2)

    def multipliers(self, column: Gen) -> Gen:
        """For each layer of a column, the matrix of multiplication by it in K."""
        return convert.folded(self._field_table * linear.reshaped(column, self.height), self.height)

    @cached_property
    def _by_gamma(self) -> Gen:
        return self.multipliers(self.layer(self.gamma))[0]

    def left(self, x: Gen) -> Gen:
        return _GP.left(self.multipliers(x), self.sigma_powers, self._by_gamma)

    def products(self, left: Gen, right: Gen) -> list[Gen]:
        elements = list(map(self.multipliers, left))
        return list(_GP.products(elements, self.layers(right), self.sigma_powers, self._by_gamma))

    def reduced_traces(self, columns: Gen) -> Gen:
        return pari.vecsum(self.sigma_powers) * self.layers(columns)[0]

    @cached_property
    def over_centre(self) -> Gen:
        """From a layer to coordinates on the ωᵢ·xʲ, for the generator x of K."""
        powers = pari.powers(self.field.x.absolute, self.degree - 1)
        products = (w.absolute * x for x in powers for w in self.central_integers)
        return pari.matconcat([pari.nfalgtobasis(self.nf, a) for a in products]) ** -1

    @property
    def trace_determinant(self) -> Gen:
        """The determinant up to sign: disc(P)ⁿ·γ^(n(n-1)), where P is the polynomial of x."""
        n, gamma = self.degree, self.centre.from_absolute(self.gamma.polynomial).absolute
        return (pari.poldisc(self.field.modulus) * gamma ** (n - 1)) ** n

    def is_ring(self, lattice: ZLattice) -> bool:
        """Whether a lattice L is a ring that holds O_K, from far fewer products than L·L has.

        Each block on its diagonal must be an ideal of K. Two elements for each, G in all, span
        the lattice as a left O_K-module if their multiples lie in it. So it suffices that it also
        holds G·O_K and G·G.
        """
        nf, generators = self.nf, []
        for k, block in enumerate(lattice.blocks(self.height)):
            ideal = convert.rational_hnf(block)
            integral = ideal / pari.content(ideal)
            multiples = pari.matconcat(self.multipliers(integral))
            if convert.denominator(integral**-1 * multiples) > 1:
                return False
            pair = [pari.nfalgtobasis(nf, a) for a in pari.idealtwoelt(nf, ideal)]
            pair = pair[:1] if pari.idealhnf(nf, pair[0]) == ideal else pair
            on_block = pari.matsolve(block, pari.matconcat(pair))
            generators += list(lattice.columns(k, self.height) * on_block)
        integers = self.integers * lattice.scale
        left_multiples = [convert.stacked(list(self.multipliers(g))) for g in generators]
        if not lattice.holds(pari.matconcat([integers, *left_multiples]), lattice.scale):
            return False
        chosen = pari.matconcat(generators)
        products = self.products(chosen, pari.concat(integers, chosen))
        return lattice.holds(pari.matconcat(products), lattice.scale**2)
