"""An algebra over Q by its multiplication table. An element is a column of coordinates."""

from __future__ import annotations

from functools import cached_property

from cyclolab import progress
from cyclolab.engine import Exact, Gen, convert, pari


def _saturated(columns: Gen) -> Gen:
    """A reduced basis of the integer vectors in the span of some independent columns."""
    lattice = pari.matrixqz(columns, -2)
    return lattice * pari.qflll(lattice)


def integral_kernel(matrix: Gen) -> Gen:
    """A reduced basis of the integer vectors in the kernel."""
    kernel = pari.matker(matrix)
    return _saturated(kernel) if len(kernel) else kernel


class Table(Exact):
    """``left[k]`` multiplies by basis element k from the left. The basis begins with 1."""

    def __init__(self, left: Gen) -> None:
        self.left, self.dimension = left, len(left)
        self.basis = convert.columns(pari.matid(self.dimension))
        self.one = self.basis[0]

    @cached_property
    def _flat(self) -> Gen:
        return convert.flattened(self.left)

    def on_left(self, x: Gen) -> Gen:
        """The matrix of y ↦ x·y."""
        return self.all_on_left(pari.matconcat([x]))[0]

    def all_on_left(self, columns: Gen) -> Gen:
        """`on_left` for each column."""
        return convert.folded(self._flat * columns, self.dimension)

    def on_right(self, x: Gen) -> Gen:
        """The matrix of y ↦ y·x."""
        return pari.matconcat([matrix * x for matrix in self.left])

    def powers(self, x: Gen, highest: int) -> Gen:
        """The columns 1, x, x², …"""
        matrix, found = self.on_left(x), [self.one]
        for _ in range(highest):
            found.append(matrix * found[-1])
        return pari.matconcat(found)

    def minimal_polynomial(self, x: Gen, most_degree: int) -> Gen:
        """That over Q, whose degree is known to be no more than the given one."""
        powers = self.powers(x, most_degree)
        degree = int(pari.matrank(powers))
        leading = convert.submatrix(powers, None, list(range(1, degree + 2)))
        relation = pari.matker(leading)[0]
        return convert.polynomial(relation / relation[degree], pari.x)

    def value(self, polynomial: Gen, x: Gen) -> Gen:
        """A rational polynomial at an element."""
        coefficients = pari.Colrev(polynomial) if polynomial else pari.Col([0])
        return self.powers(x, len(coefficients) - 1) * coefficients

    def divisor_from(self, polynomial: Gen, x: Gen) -> Gen | None:
        """A zero divisor, if the minimal polynomial of x, which is given, has a proper factor."""
        factor = pari.factor(polynomial)[0][0]
        return self.value(factor, x) if factor.poldegree() < polynomial.poldegree() else None

    @cached_property
    def traces(self) -> Gen:
        """The row of the traces of multiplication by each basis element."""
        return pari(list(map(pari.trace, self.left)))

    @cached_property
    def trace_form(self) -> Gen:
        """The matrix of the trace of x·y. Its kernel is the radical."""
        return convert.stacked([self.traces * matrix for matrix in self.left])

    @cached_property
    def centre(self) -> Gen:
        """A basis of the central elements that have integer coordinates."""
        found = pari.matid(self.dimension)
        for matrix, x in zip(self.left, self.basis, strict=True):
            if commutators := (matrix - self.on_right(x)) * found:
                found *= pari.matker(commutators)
        return _saturated(found)

    def on_basis(self, columns: Gen) -> Table:
        """The table on another basis, which begins with 1."""
        inverse = columns**-1
        return Table(pari([inverse * (M * columns) for M in self.all_on_left(columns)]))

    def right_order(self, lattice: Gen) -> Gen:
        """The triangular basis of the ring of all x with lattice·x within the lattice."""
        inverse = lattice**-1
        # Each element of the lattice gives linear forms that must be integral at x. Some
        # multiple of 1 is such an element.
        dual = (inverse * convert.denominator(inverse * self.one)).mattranspose()
        for matrix in self.all_on_left(lattice):
            progress.pulse()
            conditions = (inverse * matrix).mattranspose()
            if convert.denominator(pari.matsolve(dual, conditions)) > 1:
                dual = convert.rational_hnf(pari.concat(dual, conditions))
        return convert.rational_hnf((dual**-1).mattranspose())
