"""Remove LaTeX's marks of layout from tokens, where that cannot change the meaning."""

from cyclolab.notation.tree import CLOSERS, Token, depths, error_at

_DELIMITERS = {"$": "$", "$$": "$$", "\\(": "\\)", "\\[": "\\]"}
_SEPARATORS = ("start", "end", ",", "=", "over", "where", "↦", ";")


def without_layout(text: str, tokens: list[Token]) -> list[Token]:
    """The tokens, which close with "end", without those of the kinds "size", "tie" and "math"."""
    if not any(token.kind in ("size", "tie", "math") for token in tokens):
        return tokens
    for before, token, after in zip([None, *tokens], tokens, tokens[1:], strict=False):
        if token.kind == "size" and after.kind not in (*CLOSERS, *CLOSERS.values()):
            raise error_at(text, token.position, f"{token.text} needs a bracket after it")
        is_loose = before is None or before.kind in (*CLOSERS, "math") or after.kind == "end"
        if token.kind == "tie" and is_loose:
            raise error_at(text, token.position, "~ is read only as a space within a formula")
    kept = [token for token in tokens if token.kind not in ("size", "tie")]
    marks = [k for k, token in enumerate(kept) if token.kind == "math"]
    for first, last in zip(marks[::2], [*marks[1::2], -1], strict=False):
        mark = kept[first]
        if _DELIMITERS.get(mark.text) != kept[last].text:
            raise error_at(text, mark.position, f"{mark.text} has no partner")
        outside = kept[first - 1].kind if first else "start"
        if not _is_neutral(outside, [t.kind for t in kept[first + 1 : last]], kept[last + 1].kind):
            problem = f"{mark.text} … {kept[last].text} may be brackets or only mark a formula"
            raise error_at(text, mark.position, f"{problem}: write ( … ), or leave the marks out")
    return [token for token in kept if token.kind != "math"]


def _is_neutral(before: str, inside: list[str], after: str) -> bool:
    """Whether brackets around these tokens would group nothing anew."""
    levels = list(depths(inside))
    if not inside or min(levels) < 0 or levels[-1]:
        return False
    if inside in (["name"], ["number"]):
        return True
    outer = {kind for kind, level in zip(inside, levels, strict=True) if not level}
    is_term = not outer & {"+", "-", ",", "="}
    begins = before in (*_SEPARATORS, *CLOSERS, "+") or (is_term and before in ("-", "*", "number"))
    return begins and after in (*_SEPARATORS, *CLOSERS.values(), "+", "-")
