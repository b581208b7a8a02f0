"""What a faulty definition of a code gives in place of one."""

from dataclasses import dataclass
from typing import Any, NoReturn

from cyclolab.codes.core.code import SpaceTimeCode, code_of
from cyclolab.codes.core.model import Code, Matrices, Verdict
from cyclolab.codes.core.proofs.certificates import refuse
from cyclolab.codes.core.verification import PROPERTIES, Verification
from cyclolab.discrete.alphabets import Kind
from cyclolab.engine import guarded_class
from cyclolab.errors import InputError


@dataclass(frozen=True, kw_only=True)
class NoMatrices(Matrices):
    """The outline of a code whose data give no matrices at all."""

    shape: tuple[int, int]
    symbols: int
    kind: Kind
    reason: str

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise InputError(f"the code has no codewords: {self.reason}")

    entries = determinant = volume_factor = _refuse
    uniform_energy = spreads_evenly = are_orthogonal = _refuse
    gain = property(_refuse)

    def similarity(self) -> Verdict:
        return Verdict(False, self.reason)


@guarded_class
class CodeDiagnosis(SpaceTimeCode):
    """What `load_code` returns for a faulty definition of a cyclic code.

    The file's field, automorphism σ and element γ define no cyclic algebra, or its basis is
    linearly dependent. If the data still give matrices, they can be examined as those of any
    `SpaceTimeCode`. If not, whatever needs a codeword raises an `InputError`.

    Attributes:
        fault: What is wrong with the file.

    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "wrong.toml")
    >>> _ = path.write_text('base = "Q"\\nextension = "x^3 - 2"\\ngamma = 3')
    >>> cl.load_code(path).fault
    'Q(x) is not a cyclic extension of Q: it is not Galois...'
    """

    fault: str

    def verify(self, receivers: int | None = None) -> Verification:
        """Decide each property of a perfect code for the matrices as the file writes them.

        If the file gives no matrices, the five properties are undecided and the code is not
        perfect. Otherwise this is `SpaceTimeCode.verify`.

        Args:
            receivers: The number of receive antennas for which the rate is judged. None means as
                many as there are transmit antennas.

        Raises:
            InputError: If there are matrices, and ``receivers`` is not a positive integer.

        >>> import pathlib, tempfile
        >>> path = pathlib.Path(tempfile.mkdtemp(), "wrong.toml")
        >>> _ = path.write_text('base = "Q"\\nextension = "x^3 - 2"\\ngamma = 3')
        >>> report = cl.load_code(path).verify()
        >>> report.is_perfect, report.full_diversity
        (False, None)
        """
        if not isinstance(self._core.matrices, NoMatrices):
            return super().verify(receivers)
        evidence = dict.fromkeys(PROPERTIES, "there are no codewords")
        evidence["is_perfect"] = f"This is not a perfect code: {self.fault}."
        return Verification(None, None, None, None, None, False, evidence, None, None)

    def certificate(self) -> dict[str, Any]:
        """Evidence for the minimum determinant of the matrices as the file writes them.

        Returns:
            A dict of plain JSON values, as from `SpaceTimeCode.certificate`.

        Raises:
            InputError: If the file gives no matrices, or `SpaceTimeCode.certificate` refuses them.

        >>> import pathlib, tempfile
        >>> path = pathlib.Path(tempfile.mkdtemp(), "wrong.toml")
        >>> _ = path.write_text('base = "Q"\\nextension = "x^3 - 2"\\ngamma = 3')
        >>> cl.load_code(path).certificate()
        Traceback (most recent call last):
        cyclolab.errors.InputError: there is no certificate for this code, as it has no ...
        """
        if isinstance(self._core.matrices, NoMatrices):
            refuse(f"it has no codewords: {self.fault}")
        return super().certificate()


def diagnosis(code: Code, construction: str, fault: str) -> CodeDiagnosis:
    """The diagnosis of a definition, with the code as it is written."""
    return code_of(CodeDiagnosis, code, construction, fault=fault)
