"""Check each property of a perfect code on its own."""

import html
from dataclasses import dataclass
from typing import SupportsFloat

from cyclolab.codes.core.model import Code, Verdict
from cyclolab.notation import writing
from cyclolab.values.results import Minimum, YesOrNo

PROPERTIES = (
    "full_rate",
    "full_diversity",
    "nonvanishing_determinant",
    "cubic_shaping",
    "uniform_energy",
)
_WORDS = {True: "holds", False: "fails", None: "undecided"}
_SINGULAR = Verdict(False, "a codeword is singular")


@dataclass(frozen=True, repr=False, eq=False)
class Verification(YesOrNo):
    """The verdicts of `SpaceTimeCode.verify` on the five properties of a perfect code.

    Each property is True or False, which is proved, or None if it is undecided. The whole is true
    in an ``if`` when the code is perfect. None depends on the scale of the code. Below, X is a
    codeword.

    Attributes:
        full_rate: There is one complex symbol, or two real ones, for each entry of X, and their
            matrices are independent over R. For fewer receivers than transmit antennas, there is at
            least one for each receiver and channel use.
        full_diversity: For every non-zero symbol vector, the rank of X is the number of antennas.
        nonvanishing_determinant: det(X·Xᴴ), which is |det X|² for a square code, has a positive
            lower bound over all non-zero symbol vectors, however large the constellation.
        cubic_shaping: For a `CyclicCode`, the basis of its lattice is orthonormal. For any other
            code, the map from symbols to codewords is an isometry. The two agree if the algebra's γ
            has modulus 1. A common factor is allowed, and the evidence names it.
        uniform_energy: Every entry of X has the same mean energy, for independent symbols of equal
            energy.
        is_perfect: The code is square, and all five are proved for as many receivers as antennas.
            It is False if one is undecided.
        evidence: A dict with the reason for each verdict, by the name of the attribute.
        minimum_determinant: The result of `SpaceTimeCode.minimum_determinant` with a ``limit`` of
            10⁸, or None if there are no codewords.
        unit_volume_determinant: The same with ``unit_volume=True``, or None if the codewords form
            no lattice.

    References:
        Oggier, Rekaya, Belfiore and Viterbo, "Perfect Space-Time Block Codes".

    >>> cl.perfect_code(2).verify().is_perfect
    True
    """

    full_rate: bool | None
    full_diversity: bool | None
    nonvanishing_determinant: bool | None
    cubic_shaping: bool | None
    uniform_energy: bool | None
    is_perfect: bool
    evidence: dict[str, str]
    minimum_determinant: Minimum[SupportsFloat] | None
    unit_volume_determinant: Minimum[SupportsFloat] | None

    def __bool__(self) -> bool:
        return self.is_perfect

    def _tables(self) -> tuple[list[list[str]], list[list[str]]]:
        """The rows of the verdicts, and of the minima."""
        verdicts = [
            [name.replace("_", " "), _WORDS[getattr(self, name)], self.evidence[name]]
            for name in PROPERTIES
        ]
        minima = {
            "minimum |det X|²": self.minimum_determinant,
            "at unit volume": self.unit_volume_determinant,
        }
        return verdicts, [[label, repr(m)] for label, m in minima.items() if m is not None]

    def __repr__(self) -> str:
        parts = *map(writing.table, self._tables()), self.evidence["is_perfect"]
        return "\n".join(filter(None, parts))

    def _repr_html_(self) -> str:
        verdicts, minima = self._tables()
        table = writing.html_table([*verdicts, *([label, "", value] for label, value in minima)])
        return f"{table}<p>{html.escape(self.evidence['is_perfect'])}</p>"


def _diversity(
    code: Code, least: Minimum[SupportsFloat], is_lattice: bool
) -> tuple[Verdict, Verdict]:
    """The verdicts on full diversity and on the non-vanishing determinant."""
    theorem = code.origin.full_diversity()
    if not code.matrices.is_exact and theorem.holds is None:
        return theorem, theorem
    if least.upper == 0:
        cause = f"{theorem.evidence}; " if theorem.holds is False else ""
        symbols = ", ".join(map(str, least.witness))
        return Verdict(False, f"{cause}the symbols ({symbols}) give a singular codeword"), _SINGULAR
    if theorem.holds is None:
        theorem = Verdict(None, f"{theorem.evidence}, and no singular codeword was found")
    if not is_lattice:
        return theorem, Verdict(False, "non-zero codewords come arbitrarily near to zero")
    if least.lower != 0:
        return theorem, Verdict(True, code.origin.floor[1])
    return theorem, _SINGULAR if theorem.holds is False else Verdict(None, code.origin.floor[1])


def verify(
    code: Code,
    least: Minimum[SupportsFloat],
    scaled: Minimum[SupportsFloat] | None,
    receivers: int | None,
    caveat: str,
) -> Verification:
    """The verdicts on a code with this minimum determinant, and the one at unit volume if any."""
    matrices = code.matrices
    verdicts = (
        matrices.rate(receivers),
        *_diversity(code, least, is_lattice=scaled is not None),
        matrices.cubic_shaping(),
        matrices.uniform_energy(),
    )
    evidence = {name: verdict.evidence for name, verdict in zip(PROPERTIES, verdicts, strict=True)}
    rate, full, determinant, shaping, energy = truths = [verdict.holds for verdict in verdicts]
    if matrices.shape[0] != matrices.shape[1]:
        status = "not perfect: it is not square"
    elif False in truths:
        status = "not perfect"
    elif receivers is not None and matrices.full_rate().holds is False:
        status = f"not perfect: that takes full rate for {matrices.shape[0]} receivers"
    else:
        status = "not shown to be perfect" if None in truths else "perfect"
    evidence["is_perfect"] = f"The code is {status}.{caveat}"
    return Verification(
        rate, full, determinant, shaping, energy, status == "perfect", evidence, least, scaled
    )
