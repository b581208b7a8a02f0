"""A catalogue of codes from the literature. It holds their formulas, and none of their figures."""

import difflib
import functools
import re
import tomllib
from importlib import resources
from typing import Any, overload

from cyclolab.codes.core.code import SpaceTimeCode
from cyclolab.codes.families.formulas import formula_code, read_formula
from cyclolab.engine import guarded
from cyclolab.errors import InputError


@functools.cache
def _catalogue() -> dict[str, dict[str, Any]]:
    return tomllib.loads(resources.files(__package__).joinpath("named.toml").read_text("utf-8"))


def listed_as(name: object) -> str | None:
    """The catalogue's spelling of a name, if it has the code."""

    def plain(text: str) -> str:
        spelled = text.lower().replace("+", "plus").replace("×", "x")
        return re.sub(r"^the|code$", "", re.sub(r"[\s_–-]", "", spelled))

    return next((key for key in _catalogue() if plain(key) == plain(str(name))), None)


def advice(name: object) -> str:
    """What to try in place of a name that is not in the catalogue."""
    nearest = difflib.get_close_matches(str(name).lower(), _catalogue(), 1, 0.5)
    return (
        f"did you mean {nearest[0]!r}?" if nearest else f"the names are {', '.join(_catalogue())}"
    )


@overload
def named_code(name: None = None) -> list[str]: ...
@overload
def named_code(name: str) -> SpaceTimeCode: ...
@guarded
def named_code(name: str | None = None) -> SpaceTimeCode | list[str]:
    """A space-time code from the literature by its name, or the list of the names.

    Args:
        name: A name such as ``"alamouti"``, ``"golden"`` or ``"silver"``. Letter case, spaces and
            hyphens do not matter. None asks for the list.

    Returns:
        An exact `SpaceTimeCode` with QAM symbols, whose ``construction`` names the authors and the
        paper. Without a name, the list of the names.

    Raises:
        InputError: If no code has this name.

    >>> cl.named_code()[:3]
    ['alamouti', 'golden', 'silver']
    >>> cl.named_code("silver").minimum_determinant()
    1/7 (exact)
    """
    if name is None:
        return list(_catalogue())
    if (key := listed_as(name)) is None:
        raise InputError(f"no code is named {name!r:.40}: {advice(name)}")
    recipe = _catalogue()[key]
    formula = read_formula(recipe["codeword"], recipe.get("where"), None, "QAM")
    return formula_code(
        formula, "QAM", f'{recipe["title"]} ({recipe["authors"]}, "{recipe["paper"]}")'
    )
