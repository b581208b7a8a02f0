"""Numbers and matrices of mpmath that print all of their digits, where its own print fifteen.

Arithmetic gives mpmath's own classes back, at its working precision.
"""

from decimal import Decimal
from typing import Any

import mpmath
from mpmath.libmp import prec_to_dps


class _WithDigits:
    digits: int

    def __str__(self) -> str:
        return str(mpmath.nstr(self, self.digits))

    def __reduce__(self) -> tuple[object, ...]:
        """A pickle holds the number in mpmath's own class, which is the last base."""
        return type(self).__bases__[-1], (), self.__getstate__()


class _Real(_WithDigits, mpmath.mpf):  # type: ignore[misc]
    def __format__(self, specification: str) -> str:
        return format(Decimal(str(self)), specification) if specification else str(self)

    def __repr__(self) -> str:
        return f"mpf('{self}')"


class _Complex(_WithDigits, mpmath.mpc):  # type: ignore[misc]
    def __repr__(self) -> str:
        real, imag = (mpmath.nstr(part, self.digits) for part in (self.real, self.imag))
        return f"mpc(real='{real}', imag='{imag}')"


class _Matrix(mpmath.matrix):  # type: ignore[misc]
    bits: int

    def __getitem__(self, key: object) -> Any:
        return shown(super().__getitem__(key), self.bits)


def shown(value: Any, bits: int) -> Any:
    """A copy of a number or a matrix that prints the digits of so many bits."""
    if isinstance(value, mpmath.matrix):
        result = _Matrix(value.tolist())
        result.bits = bits
        return result
    if not isinstance(value, mpmath.mpf | mpmath.mpc):
        return value
    result = (_Real if isinstance(value, mpmath.mpf) else _Complex)()
    result.__setstate__(value.__getstate__())
    result.digits = prec_to_dps(bits) + 1
    return result
