"""The complexity of maximum-likelihood decoding, as far as orthogonal symbols lower it."""

from dataclasses import dataclass

from cyclolab import graphs
from cyclolab.bounded import Bounded
from cyclolab.codes.core.model import Matrices
from cyclolab.engine import cached
from cyclolab.notation import writing
from cyclolab.results import Prose

_CUT_SHORT = "at most, as the search was cut short"


@dataclass(frozen=True, repr=False, eq=False)
class DecodingExponent(Bounded, Prose):
    """The cost of maximum-likelihood decoding, from `SpaceTimeCode.decoding_exponent`.

    If a real symbol has q values, a search tries about q to the power ``exponent`` candidates. It
    tries all values of the fixed symbols, and for each it searches the groups one by one.

    Real symbols are numbered from 0. With QAM or HEX, numbers 2k and 2k + 1 are the integers a and
    b in symbol k + 1, which is a + b·i or a + b·j.

    Attributes:
        exponent: The number of fixed real symbols, plus the size of the largest group. ``int()`` of
            the result gives it too.
        groups: The mutually orthogonal groups, as tuples of the numbers of real symbols.
        fixed: The numbers of the real symbols that are in no group.
        is_exact: False if the code is numerical, or if the search for the best groups was cut
            short, so that the exponent is an upper bound.
        note: The reason why it is not exact, or empty.

    >>> cl.named_code("silver").decoding_exponent()
    5: fix Re s₃, Im s₃, Re s₄, Im s₄; then {Re s₁}, {Im s₁}, {Re s₂}, {Im s₂} are orthogonal
    """

    exponent: int
    groups: tuple[tuple[int, ...], ...]
    fixed: tuple[int, ...]
    is_exact: bool
    note: str
    _names: tuple[str, ...]

    def _is_known(self) -> bool:
        return _CUT_SHORT not in self.note

    def _bounds(self) -> tuple[int, int]:
        return self.exponent if self._is_known() else 1, self.exponent

    def _unknown(self) -> str:
        return f"the exponent is only known to be at most {self.exponent}: take .exponent"

    def __int__(self) -> int:
        return self.exponent

    def __repr__(self) -> str:
        def listed(symbols: tuple[int, ...]) -> str:
            return ", ".join(self._names[k] for k in symbols)

        groups = ", ".join(f"{{{listed(group)}}}" for group in self.groups)
        fixed = listed(self.fixed) if len(self.fixed) <= 8 else f"{len(self.fixed)} real symbols"
        how = f"fix {fixed}; then " * bool(self.fixed) + f"{groups} are orthogonal"
        if len(self.groups) == 1:
            how = "all real symbols are searched together"
        return f"{self.exponent}{f' ({self.note})' * bool(self.note)}: {how}"


@cached
def decoding_exponent(matrices: Matrices, symbols: tuple[str, ...]) -> DecodingExponent:
    """The exponent of a code whose symbols have these names."""
    graph = matrices.couplings
    cut = graphs.best_cut(graph)
    groups = tuple(tuple(graphs.members(group)) for group in cut.groups)
    fixed = tuple(sorted(set(range(len(graph))).difference(*groups)))
    parts = {"PAM": ["{}"], "QAM": ["Re {}", "Im {}"], "HEX": ["{}[1]", "{}[j]"]}[matrices.kind]
    names = tuple(part.format(writing.letter(name)) for name in symbols for part in parts)
    notes = [_CUT_SHORT] * (not cut.is_best)
    notes += ["as far as the digits show"] * (not matrices.is_exact)
    exponent = len(fixed) + max(map(len, groups))
    return DecodingExponent(exponent, groups, fixed, not notes, "; ".join(notes), names)
