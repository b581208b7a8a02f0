"""Results that stand for a real number, which may be known only between two bounds."""

from __future__ import annotations

import math
import numbers
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from cyclolab.errors import InputError
from cyclolab.values.base import Value, to_pari
from cyclolab.values.dataframes import is_asked_by_pandas

_COMPARING = ("equal", "not_equal", "less", "less_equal", "greater", "greater_equal")


def _exactly(value: Any) -> Any:
    """A number as a Fraction, as an infinite float or in SymPy. None if it is no number."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "as_integer_ratio"):
        try:
            return Fraction(*value.as_integer_ratio())
        except (OverflowError, ValueError):
            return float(value)
    is_symbolic = hasattr(value, "_sympy_") or getattr(value, "is_number", False)
    if not (is_symbolic or isinstance(value, numbers.Complex)):
        return None
    import sympy

    number = sympy.sympify(value, strict=True)
    number = number.xreplace({a: sympy.Rational(a) for a in number.atoms(sympy.Float)})
    if number.is_Rational:
        return _exactly(number)
    return number if number.is_finite is not False and number is not sympy.nan else float(number)


def _difference(a: Any, b: Any) -> Any:
    """A number with the sign of a - b. It is NaN if that is not real."""
    if isinstance(a, float) or isinstance(b, float):
        return (a if isinstance(a, float) else 0) - (b if isinstance(b, float) else 0)
    if isinstance(difference := a - b, numbers.Rational):
        return difference
    import sympy

    try:
        real, imaginary = approximate(difference, strict=True).as_real_imag()
    except sympy.PrecisionExhausted:
        if difference.equals(0):
            return 0
        raise TypeError(f"{a} and {b} are too near to tell apart") from None
    return real if abs(imaginary) <= abs(real) / 10**20 else math.nan


def height(number: Any) -> int:
    """The largest numerator or denominator in a SymPy expression."""
    from sympy import Rational

    return int(max((max(abs(r.p), r.q) for r in number.atoms(Rational)), default=1))


def approximate(number: Any, *, strict: bool = False) -> Any:
    """30 digits of a SymPy expression, whose terms may cancel to many times their own length."""
    return number.evalf(30, maxn=1000 + 32 * height(number).bit_length(), strict=strict)


def _plain(value: Any) -> Any:
    """SymPy's rationals as Fractions, whose hashes agree with those of Python's numbers."""
    return _exactly(value) if getattr(value, "is_Rational", False) else value


def _on_number(operation: Callable[..., Any]) -> Callable[..., Any]:
    """The method that does something to the number."""

    def method(self: Bounded, *others: Any) -> Any:
        return _plain(operation(self._number(), *map(as_number, others)))

    return method


def _on_both_sides(
    operation: Callable[[Any, Any], Any],
) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """The methods for an operator with the number on its left, and on its right."""
    return _on_number(operation), _on_number(lambda number, other: operation(other, number))


def _ordering(holds: Callable[[Any, int], Any], sign: str) -> Callable[[Bounded, object], bool]:
    """The method for a sign such as <, which answers only if all values in the bounds agree."""

    def method(self: Bounded, other: object) -> bool:
        if self._is_same_record(other):
            return bool(holds(0, 0))
        if (gaps := self._gaps(other)) is None:
            return NotImplemented  # type: ignore[no-any-return]
        if gaps[0] is math.nan:
            raise TypeError(f"{other} is not real, so {sign} has no meaning")
        if len(verdicts := {bool(holds(gap, 0)) for gap in gaps}) > 1:
            raise self._undecided(other, sign)
        return verdicts.pop()

    return method


def as_number(value: Any) -> Any:
    """The number that a result stands for, and any other value as it is."""
    return value._number() if isinstance(value, Bounded) else value


@numbers.Real.register
class Bounded(Value, ABC):
    """A result that acts as its number if that is known.

    Otherwise it answers the comparisons that its bounds decide, and raises for anything else.
    """

    @abstractmethod
    def _bounds(self) -> tuple[Any, Any]: ...

    @abstractmethod
    def _is_known(self) -> bool: ...

    @abstractmethod
    def _unknown(self) -> str:
        """What is known of the number, and how to get at that."""

    def _number(self) -> Any:
        if not self._is_known():
            raise TypeError(self._unknown())
        return _plain(self._bounds()[1])

    def _gaps(self, other: object) -> tuple[Any, Any] | None:
        """The signs of the least and the greatest value that self - other can have."""
        low, high = map(_exactly, other._bounds() if isinstance(other, Bounded) else (other, other))
        if low is None:
            return None
        lower, upper = map(_exactly, self._bounds())
        least = _difference(lower, high)
        return least, least if (lower, low) == (upper, high) else _difference(upper, low)

    def _undecided(self, other: object, sign: str) -> Exception:
        """The error for a comparison. pandas would take a `TypeError` in ``==`` for False."""
        kind = InputError if is_asked_by_pandas(__name__) else TypeError
        unknown = other if self._is_known() and isinstance(other, Bounded) else self
        return kind(f"the bounds do not decide {sign}, as {unknown._unknown()}")

    def _is_same_record(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __eq__(self, other: object) -> bool:
        if self._is_same_record(other):
            return True
        if (gaps := self._gaps(other)) is None:
            return NotImplemented
        if not gaps[0] <= 0 <= gaps[1]:
            return False
        if self._is_known() and (not isinstance(other, Bounded) or other._is_known()):
            return True
        raise self._undecided(other, "==")

    __lt__, __le__ = _ordering(operator.lt, "<"), _ordering(operator.le, "<=")
    __gt__, __ge__ = _ordering(operator.gt, ">"), _ordering(operator.ge, ">=")

    def __hash__(self) -> int:
        return hash(self._number() if self._is_known() else self._bounds())

    def __bool__(self) -> bool:
        return self != 0

    def __float__(self) -> float:
        if isinstance(number := self._number(), int | Fraction):
            return float(number)
        return float(approximate(self._sympy_()).as_real_imag()[0])

    def __format__(self, form: str) -> str:
        is_numerical = form.endswith(tuple("eEfFgG%")) or "." in form
        if form.endswith("d"):
            number = self._number()
            return format(int(number) if number == int(number) else float(self), form)
        return format(float(self) if is_numerical else repr(self), form)

    __add__, __radd__ = _on_both_sides(operator.add)
    __sub__, __rsub__ = _on_both_sides(operator.sub)
    __mul__, __rmul__ = _on_both_sides(operator.mul)
    __truediv__, __rtruediv__ = _on_both_sides(operator.truediv)
    __floordiv__, __rfloordiv__ = _on_both_sides(operator.floordiv)
    __mod__, __rmod__ = _on_both_sides(operator.mod)
    __divmod__, __rdivmod__ = _on_both_sides(divmod)
    __pow__, __rpow__ = _on_both_sides(operator.pow)
    __neg__, __pos__ = _on_number(operator.neg), _on_number(operator.pos)
    __abs__, __round__ = _on_number(abs), _on_number(round)
    __int__ = __trunc__ = _on_number(int)
    __floor__, __ceil__ = _on_number(math.floor), _on_number(math.ceil)

    if not TYPE_CHECKING:  # A type checker would take any name for an attribute.

        def __getattr__(self, name: str) -> object:
            """The parts that `Fraction` and `complex` expect of every number."""
            if name in ("real", "imag"):
                return self if name == "real" else 0
            return object.__getattribute__(self, name)

    def _sympy_(self) -> Any:
        import sympy

        if not self._is_known():  # On this error SymPy leaves a comparison to us.
            raise sympy.SympifyError(self._unknown())
        return sympy.sympify(self._number(), strict=True)

    def __pari__(self) -> Any:
        if not isinstance(number := self._number(), int | Fraction):
            raise TypeError(f"PARI has no exact form of {number}: take float() of it")
        return to_pari(number.numerator) / number.denominator

    def __array_ufunc__(self, function: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """NumPy compares it exactly, and computes with the nearest float."""
        import numpy as np

        def operand(value: object) -> Any:
            if not isinstance(value, Bounded):
                return value
            return np.array(value, object) if function.__name__ in _COMPARING else float(value)

        return getattr(function, method)(*map(operand, inputs), **options)
