"""The keys that every certificate has, and the check that it passes before it is given out."""

from typing import Any, TypeAlias

from cyclolab import progress
from cyclolab.errors import InputError

Certificate: TypeAlias = dict[str, Any]

FORMAT = 2


def labelled(kind: str) -> Certificate:
    """The keys that every certificate begins with."""
    return {"format": FORMAT, "kind": kind}


def bounds(lower: str, upper: str) -> str:
    """A minimum: its value, or the two between which it lies."""
    return upper if lower == upper else f"between {lower} and {upper}"


def checked(certificate: Certificate) -> Certificate:
    """The certificate, if the checker accepts it. The checker has limits, and fewer theorems."""
    from cyclolab.checker.check import examined

    with progress.step("checking the certificate", False):
        verdict, _ = examined(certificate)
    if not verdict:
        raise InputError(f"there is no certificate that the checker accepts: {verdict.reason}")
    return certificate
