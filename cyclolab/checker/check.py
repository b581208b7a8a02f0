"""Take a certificate of any format to the module of its kind."""

from dataclasses import astuple, dataclass
from typing import Any

from cyclolab.checker import algebra, code, lattice, matrices
from cyclolab.checker.faults import Invalid, require, with_keys
from cyclolab.checker.formulas import Reader
from cyclolab.checker.sizes import FORMAT_WITH_ROOTS
from cyclolab.errors import InputError
from cyclolab.storage.disk import MAX_FILE_BYTES
from cyclolab.values.results import Prose, YesOrNo

_MAX_VALUES = 200_000
_LAYOUTS = {"layers": code.check_layers, "order": code.check_order, "matrices": matrices.check}
_BASE_PRIMES_IN_FORMAT_1 = {"Q": [], "Q(i)": ["2"], "Q(j)": ["3"]}


@dataclass(frozen=True, repr=False, eq=False)
class CertificateCheck(YesOrNo, Prose):
    """The verdict of `check_certificate`. It is true in an ``if`` when the certificate is valid.

    Attributes:
        is_valid: Whether the evidence in the certificate proves its claim.
        reason: If it is valid, the claim that was proved, in the checker's own words. Otherwise the
            first fault that was found.
        kind: What it is about: ``"algebra"``, ``"lattice"`` or ``"code"``, or None if it is none of
            these.

    >>> check = cl.check_certificate({"format": 2, "kind": "lattice"})
    >>> check.is_valid, check.kind
    (False, 'lattice')
    """

    is_valid: bool
    reason: str
    kind: str | None = "algebra"

    def __bool__(self) -> bool:
        return self.is_valid

    def _content(self) -> object:
        return astuple(self)

    def __repr__(self) -> str:
        return f"{'valid' if self.is_valid else 'invalid'}: {self.reason}".replace("\n", "\n  ")


def examined(certificate: Any, *, full: bool = False) -> tuple[CertificateCheck, Any]:
    """The verdict on a JSON value, and if it is valid the algebra, lattice or code as proved.

    With ``full`` nothing is left out of the claim.
    """
    kind = None
    try:
        kind = _kind(certificate)
        _check_size(certificate)
        proved = _CHECKS[kind](_upgraded(certificate), Reader(full=full))
    except (Invalid, InputError) as fault:
        return CertificateCheck(False, str(fault), kind), None
    return CertificateCheck(True, proved.claim, kind), proved


def _kind(c: Any) -> str:
    require(isinstance(c, dict), "a certificate must be a JSON object")
    require(type(c.get("format")) is int and c["format"] in (1, 2, 3), "format must be 1, 2 or 3")
    is_matrices = (c.get("kind"), c.get("layout")) == ("code", "matrices")
    has_roots = c["format"] == FORMAT_WITH_ROOTS
    require(is_matrices or not has_roots, "format 3 is only for a code that is given by matrices")
    kind = "algebra" if c["format"] == 1 else c.get("kind")
    require(kind in tuple(_CHECKS), 'kind must be "algebra", "lattice" or "code"')
    return str(kind)


def _check_size(certificate: object) -> None:
    """Hold a value in memory to the limit of a file, before any of it is parsed."""
    values = [certificate]
    for value in values:
        if isinstance(value, list | dict):
            is_few = len(values) + len(value) <= _MAX_VALUES
            require(is_few, f"the certificate has more than {_MAX_VALUES} values")
            values += value.values() if isinstance(value, dict) else value
    size = sum(len(value) for value in values if isinstance(value, str))
    require(size <= MAX_FILE_BYTES, f"the certificate is above {MAX_FILE_BYTES} characters")


def _upgraded(certificate: dict[str, Any]) -> dict[str, Any]:
    """A certificate with the keys of format 2, if it is in format 1. Any other is left as it is.

    Format 1 is an algebra over one of three bases, whose discriminants it does not factor.
    """
    if certificate["format"] > 1:
        return certificate
    c = with_keys(certificate, f"format {algebra.KEYS}", "the algebra")
    is_known = c["base"] in tuple(_BASE_PRIMES_IN_FORMAT_1)
    require(is_known, 'in format 1 the base must be "Q", "Q(i)" or "Q(j)"')
    return c | {"kind": "algebra", "base_primes": _BASE_PRIMES_IN_FORMAT_1[c["base"]]}


def _check_code(c: dict[str, Any], reader: Reader) -> object:
    require(c.get("layout") in tuple(_LAYOUTS), 'layout must be "layers", "order" or "matrices"')
    return _LAYOUTS[c["layout"]](c, reader)


_CHECKS: dict[str, Any] = {"algebra": algebra.check, "lattice": lattice.check, "code": _check_code}
