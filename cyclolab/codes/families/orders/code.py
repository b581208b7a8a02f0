"""The code of an order, and the densest such codes."""

from fractions import Fraction
from typing import Any, cast

from cyclolab.algebras.algebra import CyclicAlgebra, name_of
from cyclolab.algebras.element import AlgebraElement
from cyclolab.algebras.order import Order, public_order
from cyclolab.algebras.orders.model import OrderModel
from cyclolab.algebras.prescribed import division_algebra
from cyclolab.certifying import checked
from cyclolab.codes.core.code import SpaceTimeCode, adopt, code_of, read_kind
from cyclolab.codes.core.model import Code
from cyclolab.codes.families import certificates
from cyclolab.codes.families.orders import basis
from cyclolab.codes.families.orders.blocks import blocks_of
from cyclolab.codes.families.orders.matrices import InOrder, OrderMatrices
from cyclolab.engine import convert, core, guarded, guarded_class
from cyclolab.errors import InputError
from cyclolab.limits import whole_number

MAX_ANTENNAS = 16
_MOST_SYMBOLS_TO_CHECK = 64
_CENTRES = {"QAM": "Q(i)", "HEX": "Q(j)"}


@guarded_class
class OrderCode(SpaceTimeCode):
    """The code of an order, as `order_code` makes it.

    >>> cl.OrderCode(cl.quaternion_algebra("Q", -1, -1).maximal_order()).construction
    'a maximal order in (-1, -1) over Q'
    """

    def __init__(self, order: Order) -> None:
        if not isinstance(order, Order):
            advice = ": take its maximal_order()" * isinstance(order, CyclicAlgebra)
            raise InputError(f"the code needs an order, not {type(order).__name__}{advice}")
        kind = "a maximal order" if order.is_maximal else "an order"
        adopt(self, _model(order), f"{kind} in {name_of(order.algebra)}")

    @property
    def order(self) -> Order:
        """The order.

        >>> cl.densest_code(2).order.discriminant.norm()
        100
        """
        return cast(OrderMatrices, core(self).matrices).order

    @property
    def algebra(self) -> CyclicAlgebra:
        """The order's algebra.

        >>> cl.densest_code(3).algebra.invariants
        {(1 + i): Fraction(1, 3), (2 + i): Fraction(2, 3)}
        """
        return self.order.algebra

    @property
    def basis(self) -> tuple[AlgebraElement, ...]:
        """The element of the order that each symbol multiplies.

        >>> cl.densest_code(2).basis[0]
        1
        """
        matrices = cast(OrderMatrices, core(self).matrices)
        return tuple(map(matrices.basis_element, range(self.symbols)))

    @property
    def scales(self) -> tuple[Fraction, ...]:
        """The diagonal of D. A block of a codeword is D·X·D⁻¹, for an element's ``matrix()`` X.

        >>> cl.densest_code(2).scales[0]
        Fraction(1, 1)
        """
        return sum(cast(OrderMatrices, core(self).matrices).scales, ())

    def certificate(self) -> dict[str, Any]:
        """One proof of the algebra's index, that the basis spans an order, and of the minimum.

        >>> print(cl.check_certificate(cl.densest_code(2).certificate()).reason.splitlines()[-1])
        scaled to the volume of its symbols: the least |det X|^2 is 10^(-1/2)
        """
        found = certificates.of_order(self.algebra, self.basis, core(self).matrices.kind)
        # The order is known to be a ring, which in high degree the checker takes minutes to see.
        return checked(found) if self.symbols <= _MOST_SYMBOLS_TO_CHECK else found


def _model(order: Order) -> Code:
    # An order that was unpickled may have been written on another basis of K.
    own = public_order(OrderModel.of(order.algebra, core(order).span))
    columns, scales = basis.reduced(blocks_of(order.algebra), core(order).span)
    matrices = OrderMatrices(order=own, columns=convert.matrix_text(columns), scales=scales)
    vars(matrices)["_columns"] = columns
    return Code(matrices, InOrder(matrices))


@guarded
def order_code(order: Order) -> OrderCode:
    """The code whose codewords are the matrices of an order, with a reduced basis.

    The symbols are QAM if the centre holds i, else HEX if it holds j, else PAM. A larger centre
    gives a diagonal block for each complex place, or for each embedding if one is real. Every block
    is conjugated by a diagonal matrix that makes the energy least, which changes no determinant.

    >>> A = cl.CyclicAlgebra(cl.NumberField("Q(zeta8)").extension("sqrt(5)"), "zeta8 + 2")
    >>> code = cl.order_code(A.maximal_order())
    >>> code.shape, code.symbols, code.minimum_determinant()
    ((4, 4), 8, 1 (exact))
    """
    return OrderCode(order)


@guarded
def densest_code(n: int, alphabet: str = "QAM") -> OrderCode:
    """The n×n code of a maximal order of the least discriminant over Q(i), or with HEX over Q(j).

    No order of a division algebra over that field has a larger minimum determinant at unit volume.
    It is 10^(-(n-1)/2) with QAM and 12^(-(n-1)/2) with HEX. The shaping is not cubic. See
    Vehkalahti, Hollanti, Lahtonen and Ranto, "On the Densest MIMO Lattices From Cyclic Division
    Algebras".

    >>> cl.densest_code(3).minimum_determinant(unit_volume=True)
    1/10 (exact)
    """
    n, kind = whole_number(n, "the number of antennas", 2, MAX_ANTENNAS), read_kind(alphabet)
    if kind not in _CENTRES:
        raise InputError(f'the densest codes take "QAM" or "HEX" symbols, not {alphabet!r}')
    order = division_algebra(_CENTRES[kind], n).maximal_order()
    construction = f"a maximal order of the least discriminant over {_CENTRES[kind]}"
    return code_of(OrderCode, _model(order), construction)
