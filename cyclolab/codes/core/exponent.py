"""The complexity of maximum-likelihood decoding, as far as orthogonal symbols lower it."""

from collections.abc import Sequence
from dataclasses import dataclass

from cyclolab.codes.core.model import Matrices
from cyclolab.discrete import graphs
from cyclolab.engine import cached
from cyclolab.notation import writing
from cyclolab.values.bounded import Bounded
from cyclolab.values.results import Prose

_CUT_SHORT = "at most, as the search was cut short"


@dataclass(frozen=True, repr=False, eq=False)
class DecodingExponent(Bounded, Prose):
    """The cost of maximum-likelihood decoding, from `SpaceTimeCode.decoding_exponent`.

    If a real symbol has q values, a search tries about q to the power ``exponent`` candidates. It
    tries all values of the fixed symbols, and for each it searches the groups one by one. A group
    may split again in the same way, which the printed form shows in nested braces.

    Real symbols are numbered from 0. With QAM or HEX, numbers 2k and 2k + 1 are the integers a and
    b in symbol k + 1, which is a + b·i or a + b·j.

    Attributes:
        exponent: The number of fixed real symbols, plus the greatest exponent of a group. That is
            the group's size if it does not split. The result behaves as this number.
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
    _plans: tuple[graphs.Plan, ...] = ()

    def _is_known(self) -> bool:
        return _CUT_SHORT not in self.note

    def _bounds(self) -> tuple[int, int]:
        return self.exponent if self._is_known() else 1, self.exponent

    def _unknown(self) -> str:
        return f"the exponent is only known to be at most {self.exponent}: take .exponent"

    def __int__(self) -> int:
        return self.exponent

    def _listed(self, symbols: Sequence[int]) -> str:
        return ", ".join(self._names[k] for k in symbols)

    def _steps(self, fixed: Sequence[int], groups: Sequence[str]) -> str:
        if len(groups) == 1:
            return "all real symbols are searched together"
        text = f"{', '.join(f'{{{group}}}' for group in groups)} are orthogonal"
        named = self._listed(fixed) if len(fixed) <= 8 else f"{len(fixed)} real symbols"
        return f"fix {named}; then {text}" if fixed else text

    def _group(self, plan: graphs.Plan) -> str:
        if not plan.parts:
            return self._listed(graphs.members(plan.vertices))
        return self._steps(graphs.members(plan.removed), list(map(self._group, plan.parts)))

    def __repr__(self) -> str:
        groups = map(self._group, self._plans) if self._plans else map(self._listed, self.groups)
        note = f" ({self.note})" if self.note else ""
        return f"{self.exponent}{note}: {self._steps(self.fixed, list(groups))}"


@cached
def decoding_exponent(matrices: Matrices, symbols: tuple[str, ...]) -> DecodingExponent:
    """The exponent of a code whose symbols have these names."""
    plan, is_best = graphs.best_plan(matrices.couplings)
    groups = tuple(tuple(graphs.members(part.vertices)) for part in plan.parts)
    fixed = tuple(graphs.members(plan.removed))
    parts = {"PAM": ["{}"], "QAM": ["Re {}", "Im {}"], "HEX": ["{}[1]", "{}[j]"]}[matrices.kind]
    names = tuple(part.format(writing.letter(name)) for name in symbols for part in parts)
    caveats = {_CUT_SHORT: not is_best, "as far as the digits show": not matrices.is_exact}
    note = "; ".join(caveat for caveat, applies in caveats.items() if applies)
    return DecodingExponent(plan.depth, groups, fixed, not note, note, names, plan.parts)
