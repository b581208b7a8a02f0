"""Read a codeword with the definitions of its letters, and find its symbols."""

import itertools
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from cyclolab.errors import InputError
from cyclolab.inputs.limits import MAX_RANK, MAX_TEXT, whole_number
from cyclolab.notation import lexer, writing
from cyclolab.notation.matrices import statements, titles
from cyclolab.notation.matrices.documents import blanked
from cyclolab.notation.matrices.formulas import Source, defined_inline
from cyclolab.notation.matrices.model import Codeword, Definition, letters
from cyclolab.notation.tree import CONSTANTS, Node, call, error_at, nodes

_ARROW = re.compile(r"↦|→|->|\\mapsto|\\to\b")
_NUMBERED = re.compile("([A-Za-z])_([0-9]+)([IQR]?)")
_PARTS = ({"I": "re", "Q": "im"}, {"R": "re", "I": "im"})


def _without_titles(text: str, known: Collection[str]) -> str:
    """The text with its titles blanked.

    A title is a line of words above the formula, which no product of its letters explains.
    """
    end = 0
    for line in titles.lines_of(text)[:-1]:
        if not line.is_decoration:
            is_prose = titles.WORD.search(line.text) and not re.search(r"[\[{\\=/]", line.text)
            is_prose = is_prose and not any(len(name) > 2 and name in line.text for name in known)
            if not is_prose or titles.begins_formula(line, [*known, "s"]):
                break
            titles.check_title(line)
        end += len(line.text) + 1
    return blanked(text[:end]) + text[end:]


def read(
    text: object, where: Mapping[str, str | Definition], symbols: Sequence[str] = ()
) -> Codeword:
    """The codeword in some text. The keys of ``where`` and the symbols are canonical names."""
    if not isinstance(text, str):
        raise InputError(f"a codeword must be text, not {type(text).__name__}")
    for given in (text, *(value for value in where.values() if isinstance(value, str))):
        whole_number(len(given), "the length of the text", 0, MAX_TEXT)
        lexer.check_backslashes(given)
    defined = defined_inline(text) | dict.fromkeys(symbols, False)
    defined |= {k: isinstance(v, str) and bool(_ARROW.search(v)) for k, v in where.items()}
    definitions = []
    for name, meaning in where.items():
        try:
            if isinstance(meaning, str):
                parser = Source(meaning, defined, has_symbols=True).parser()
                meaning = parser.meaning(name)
                parser.expect("end")
        except InputError as error:
            raise type(error)(f"in {writing.letter(name)}: {error}") from None
        definitions.append(meaning)
    source = Source(_without_titles(text, defined), defined, has_symbols=True)
    (formula,) = source.formulas([statements.single(source.text, source.tokens())])
    codeword = Codeword(formula.body, (*definitions, *formula.definitions), source.text)
    _check_bars(codeword)
    return codeword


def _undefined(codeword: Codeword) -> list[re.Match[str]]:
    """The letters with a number below that have no definition."""
    found = set(letters(*codeword.formulas)) - {d.name for d in codeword.definitions}
    return list(filter(None, map(_NUMBERED.fullmatch, sorted(found))))


def with_parts(codeword: Codeword, symbols: Sequence[str], is_hexagonal: bool) -> Codeword:
    """Define x_{1I} and x_{1Q}, or x_{1R} and x_{1I}, as the real and imaginary parts of x₁.

    Who writes so means the square root of -1 by j.
    """
    parts = [match for match in _undefined(codeword) if match[3] and match[0] not in symbols]
    meanings = next((m for m in _PARTS if set(m) == {match[3] for match in parts}), None)
    if meanings is None:
        return codeword
    added = [
        Definition(m[0], "value", (call(meanings[m[3]], Node("name", name=m[0][:-1])),))
        for m in parts
    ]
    taken = {*symbols, *(definition.name for definition in codeword.definitions)}
    if "j" in codeword.used() - taken and not is_hexagonal:
        added.append(Definition("j", "value", (Node("name", name="i"),)))
    return replace(codeword, definitions=(*added, *codeword.definitions))


def _check_bars(codeword: Codeword) -> None:
    """Refuse a bar over a number in θ where θ̄ is defined: it is hardly a complex conjugate."""
    own = {d.name.removesuffix("_bar") for d in codeword.definitions if d.name.endswith("_bar")}
    if not own:
        return
    bars = (n for n in nodes(*codeword.formulas) if n.kind == "call" and n.name == "bar")
    for bar in bars:
        if inside := own & replace(codeword, body=bar.children[0]).used():
            letter, under = writing.letter(min(inside)), writing.formula(bar.children[0])
            raise InputError(
                f"the bar over {under} has two readings, as it holds {letter}, whose bar is "
                "defined: define a letter for it, or write conj(…) for the complex conjugate"
            )


def _numbered_symbols(codeword: Codeword) -> tuple[str, ...]:
    """The symbols, which are the undefined numbered letters with one stem: s, if it is there.

    They are numbered from 0 or 1 without a gap, or by row and column.
    """
    found = _undefined(codeword)
    stems = {match[1] for match in found}
    if "s" not in stems and len(stems) != 1:
        return ()
    stem = "s" if "s" in stems else stems.pop()
    own = sorted((int(match[2][:20]), match[3]) for match in found if match[1] == stem)
    numbers = sorted({number for number, _ in own})
    whole_number(numbers[-1], "the number of symbols", 0, MAX_RANK)
    first = min(numbers[0], 1)
    height, width = divmod(numbers[-1], 10)
    grid = itertools.product(range(first, height + 1), range(first, width + 1))
    if len(numbers) < 2 or numbers != [10 * row + column for row, column in grid]:
        numbers = list(range(first, numbers[-1] + 1))
    marks = sorted({mark for _, mark in own}, key="RIQ".find)
    return tuple(f"{stem}_{k}{mark}" for k in numbers for mark in (marks if marks[1:] else [""]))


def symbols_of(codeword: Codeword, given: Sequence[str]) -> tuple[str, ...]:
    """The symbols in order, after a check that each letter has one meaning and a use."""
    defined = [definition.name for definition in codeword.definitions]
    names = [*given, *defined]
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{writing.letter(repeated[0])} is given two meanings")
    symbols = tuple(given) or _numbered_symbols(codeword)
    check_letters(codeword, symbols, has_own_symbols=bool(given))
    if not symbols:
        raise InputError(
            "the codeword has no symbols: call them s1, s2, …, or list them in symbols"
        )
    used = codeword.used()
    for name in (*symbols, *defined):
        if name not in used:
            what = "is defined, but" if name in defined else "is a symbol, but"
            advice = "" if name in names else ": list the symbols if they are numbered otherwise"
            raise InputError(f"{writing.letter(name)} {what} the codeword does not use it{advice}")
    return symbols


def check_letters(codeword: Codeword, symbols: Iterable[str], has_own_symbols: bool) -> None:
    """Refuse a letter that is used before it has a meaning."""
    known = {*symbols, "pi", "I", *CONSTANTS}
    advice = "define it in where" if has_own_symbols else "define it in where, or list the symbols"
    for part in codeword.parts:
        if part.kind == "root":
            known.add(part.name)
        for node in nodes(*part.formulas):
            if node.kind in ("name", "map") and node.name not in known:
                if any(later.name == node.name for later in codeword.definitions):
                    advice = "define it before it is used"
                within = f"in {writing.letter(part.name)}: " if part.name else ""
                problem = f"{within}{writing.letter(node.name)} is not defined: {advice}"
                raise error_at(part.source, node.position, problem)
        known.add(part.name)


def check_j(codeword: Codeword, is_hexagonal: bool, symbols: Sequence[str]) -> None:
    """Refuse a j that an engineer would mean as √-1.

    An undefined j is exp(2πi/3) only with hexagonal symbols or beside an i, and never in an
    exponent or at the end of a numeral.
    """
    if "j" in (*symbols, *(definition.name for definition in codeword.definitions)):
        return
    every = [(node, part.source) for part in codeword.parts for node in nodes(*part.formulas)]
    in_exponents = {id(n) for node, _ in every if node.name == "exp" for n in nodes(node)}
    has_i = any(node.kind == "name" and node.name in "iI" for node, _ in every)
    has_i &= not any(re.search(r"(?<![\w.])1[ij]\b", source) for source in {s for _, s in every})
    numeral = r"\.[0-9]+$" if is_hexagonal else r"[0-9]$"
    for node, source in every:
        if node.kind == "name" and node.name == "j":
            ends_numeral = re.search(numeral, source[max(node.position - 40, 0) : node.position])
            if ends_numeral or id(node) in in_exponents or not (is_hexagonal or has_i):
                problem = 'j has two readings: define it in where, as "i" or as "exp(2pi i/3)"'
                raise error_at(source, node.position, problem)
