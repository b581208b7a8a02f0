"""A code's matrices in double precision, as they are encoded, simulated and exported."""

from dataclasses import dataclass

import numpy as np

from cyclolab.inputs.arrays import Array
from cyclolab.pickles import Stored


@dataclass(frozen=True, eq=False)
class Doubles(Stored):
    """The Aₖ and the Bₖ, stacked along the leading axis. Nothing here needs PARI."""

    a: Array
    b: Array

    def on_parts(self, is_real: bool) -> Array:
        """The codewords of the symbols 1 and, unless they are real, i, in each place in turn."""
        parts = [self.a + self.b, 1j * (self.a - self.b)][: 1 if is_real else 2]
        return np.ascontiguousarray(np.stack(parts, axis=1).reshape(-1, *self.a.shape[1:]))

    def on_ring(self, omega: complex) -> Array:
        """The codewords of the symbols 1 and, unless it is 0, ω, in each place in turn."""
        parts = [self.a + self.b, self.a * omega + self.b * omega.conjugate()][: 2 if omega else 1]
        return np.stack(parts, axis=1).reshape(-1, *self.a.shape[1:])

    def __eq__(self, other: object) -> bool:
        mine = self.a.tolist(), self.b.tolist()
        return isinstance(other, Doubles) and mine == (other.a.tolist(), other.b.tolist())
