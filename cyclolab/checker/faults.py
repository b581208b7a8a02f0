"""How a certificate is rejected, and the shapes that its JSON values must have."""

from typing import Any


class Invalid(Exception):
    """The certificate fails, for the reason given."""


def require(condition: object, reason: str) -> None:
    """Reject the certificate unless the condition holds."""
    if not condition:
        raise Invalid(reason)


def with_keys(value: Any, keys: str, name: str) -> dict[str, Any]:
    """A JSON object with exactly these keys."""
    require(isinstance(value, dict), f"{name} must be a JSON object")
    odd = sorted(map(str, set(keys.split()) ^ set(value)))
    require(not odd, f"keys of {name} are missing or unknown: {odd!a:.200}")
    return dict(value)


def listed(value: Any, length: int, name: str) -> list[Any]:
    """A list of exactly this length."""
    require(isinstance(value, list) and len(value) == length, f"{name} must be a list of {length}")
    return list(value)


def at_most(value: Any, length: int, name: str) -> list[Any]:
    """A list that is no longer than this."""
    is_short = isinstance(value, list) and len(value) <= length
    require(is_short, f"{name} must be a list of at most {length}")
    return list(value)


def as_text(value: Any, name: str) -> str:
    """A JSON string."""
    require(isinstance(value, str), f"{name} must be text")
    return str(value)


def within_limit(value: int, limit: int, what: str) -> None:
    """Reject the certificate if a degree or a rank is too large."""
    require(value <= limit, f"{what} is above the limit of {limit}")
