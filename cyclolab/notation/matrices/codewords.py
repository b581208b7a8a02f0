"""Read a codeword with the definitions of its letters, and find its symbols."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from cyclolab.errors import InputError
from cyclolab.limits import MAX_RANK, whole_number
from cyclolab.notation import lexer, writing
from cyclolab.notation.matrices.model import Codeword, Definition, letters
from cyclolab.notation.matrices.parsing import CodewordParser
from cyclolab.notation.matrices.scanning import FUNCTIONS, PYTHON
from cyclolab.notation.tree import CONSTANTS, Node, error_at, nodes

_OPENING = r"\s*(?:\$+|\\\[|\\begin\{[a-z]+\*?\})?\s*(?:\\label\{[^}]*\}\s*)?"
_TITLE = re.compile(
    rf"({_OPENING})((?:\\[a-z]+\s*)?\{{?\w+\}}?(?:_\w+|_\{{[^=]*?\}})?\s*(?:\([^()=]*\))?\s*:?=)"
)
_FULL_STOP = re.compile(
    r"(?<!\\)[.,;](?=\s*(?:\\(?:tag|label)\{[^}]*\}\s*)?(?:\$+|\\\]|\\end\{[a-z]+\*?\})?\s*\.?\s*$)"
)
_ARROW = re.compile(r"↦|→|->|\\mapsto|\\to\b")
_RESERVED = ("pi", "where", "over", *lexer.FUNCTIONS, *FUNCTIONS)
_SYMBOL = re.compile("s_([0-9]+)")


def canonical(text: object) -> str:
    """The name of a letter however it is spelt: x_1 for x1 or x₁, and theta_bar for θ̄."""
    if not isinstance(text, str) or text.strip().lower() in _RESERVED:
        raise InputError(f"{text!r:.40} cannot name a symbol or a number")
    try:
        parser = CodewordParser(text)
        node = parser.formula()
        parser.expect("end")
    except InputError:
        node = Node("number")
    if node.kind == "call" and node.name == "bar" and node.children[0].kind == "name":
        return f"{node.children[0].name}_bar"
    if node.kind == "name":
        return node.name
    if not re.fullmatch(r"[^\W\d_]\w*", text.strip()):
        raise InputError(f"{text!r:.40} cannot name a symbol or a number: use letters and digits")
    return text.strip()


def _is_word(name: str) -> bool:
    stem, _, index = name.partition("_")
    return not ((len(stem) == 1 or stem in lexer.GREEK) and (not index or index.isdigit()))


def _blanked(text: str) -> str:
    """Without the "X =" and the full stop around a displayed formula. Positions stay."""
    if title := _TITLE.match(text):
        text = title[1] + " " * len(title[2]) + text[title.end() :]
    tail = max(len(text) - 200, 0)
    return text[:tail] + _FULL_STOP.sub(" ", text[tail:])


def _declared_inline(text: str) -> dict[str, bool]:
    """The letters that the text defines after "where", and whether each is a map."""
    found, parts = {}, re.split(r"(?<![A-Za-z])where\b\}?", text, maxsplit=1)
    for name, sign in re.findall(
        r"(?:^|,)[\s$]*([^,=:≈$]{1,60}?)\s*([=:≈]|\\approx|near)", "".join(parts[1:])
    ):
        try:
            found[canonical(name)] = sign == ":"
        except InputError:
            continue  # An equation, not a letter.
    return found


def read(
    text: object, where: Mapping[str, str | Definition], symbols: Sequence[str] = ()
) -> Codeword:
    """The codeword in some text. The keys of ``where`` and the symbols are canonical names."""
    if not isinstance(text, str):
        raise InputError(f"a codeword must be text, not {type(text).__name__}")
    for source in (text, *(value for value in where.values() if isinstance(value, str))):
        lexer.check_backslashes(source)
    text = _blanked(text)
    declared = _declared_inline(text) | dict.fromkeys(symbols, False)
    declared |= {k: isinstance(v, str) and bool(_ARROW.search(v)) for k, v in where.items()}
    context = list(filter(_is_word, declared)), [k for k in declared if declared[k]], declared
    definitions = []
    for name, meaning in where.items():
        try:
            if isinstance(meaning, str):
                parser = CodewordParser(meaning, *context)
                meaning = parser.meaning(name)
                parser.expect("end")
        except InputError as error:
            raise type(error)(f"in {writing.letter(name)}: {error}") from None
        definitions.append(meaning)
    parser = CodewordParser(text, *context)
    body = parser.formula()
    if parser.peek(1).kind == "where":
        parser.accept(",")
    definitions += parser.definitions() if parser.accept("where") else []
    parser.expect("end")
    if (PYTHON.search(text) or "{{" in text) and not re.search(r"@|\}\s*\.\s*\{|\\", text):
        for node in (node for node in nodes(body) if node.kind == "product"):
            if len(matrices := [part for part in node.children if part.kind == "matrix"]) > 1:
                problem = "here * would multiply entry by entry: write @ for a product of matrices"
                raise error_at(text, matrices[1].position, problem)
    _check_bars(codeword := Codeword(body, tuple(definitions), text))
    return codeword


def _check_bars(codeword: Codeword) -> None:
    """Where θ̄ is the paper's own letter, a bar over a number in θ is hardly a complex conjugate."""
    own = {d.name.removesuffix("_bar") for d in codeword.definitions if d.name.endswith("_bar")}
    bars = (n for f in codeword.formulas for n in nodes(f) if n.kind == "call" and n.name == "bar")
    for bar in bars if own else ():
        if inside := own & replace(codeword, body=bar.children[0]).used():
            letter, under = writing.letter(min(inside)), writing.formula(bar.children[0])
            raise InputError(
                f"the bar over {under} has two readings, as it holds {letter}, whose bar is "
                "defined: define a letter for it, or write conj(…) for the complex conjugate"
            )


def symbols_of(codeword: Codeword, given: Sequence[str]) -> tuple[str, ...]:
    """The symbols in order, after a check that each letter has one meaning and a use."""
    defined = [definition.name for definition in codeword.definitions]
    names = [*given, *defined]
    if repeated := [name for k, name in enumerate(names) if name in names[:k]]:
        raise InputError(f"{writing.letter(repeated[0])} is given two meanings")
    found = {name for node in codeword.formulas for name in letters(node)} - set(defined)
    numbers = [int(match[1]) for match in map(_SYMBOL.fullmatch, found) if match]
    last = whole_number(max(numbers, default=0), "the number of symbols", 0, MAX_RANK)
    symbols = tuple(given) or tuple(f"s_{k}" for k in range(0 not in numbers, last + 1))
    _check_letters(codeword, symbols, has_own_symbols=bool(given))
    if not symbols:
        raise InputError(
            "the codeword has no symbols: call them s1, s2, …, or list them in symbols"
        )
    used = codeword.used()
    for name in (*symbols, *defined):
        if name not in used:
            what = "is defined, but" if name in defined else "is a symbol, but"
            advice = ": list the symbols if they are numbered otherwise" * (name not in names)
            raise InputError(f"{writing.letter(name)} {what} the codeword does not use it{advice}")
    return symbols


def _check_letters(codeword: Codeword, symbols: Iterable[str], has_own_symbols: bool) -> None:
    known, later = {*symbols, "pi", "I", *CONSTANTS}, {d.name for d in codeword.definitions}
    parts = [(d.name, d.kind, d.formulas, d.source) for d in codeword.definitions]
    for name, kind, formulas, source in [*parts, ("", "", (codeword.body,), codeword.source)]:
        known |= {name} if kind == "root" else set()
        for node in (node for formula in formulas for node in nodes(formula)):
            if node.kind in ("name", "map") and node.name not in known:
                advice = "define it in where" + ", or list the symbols" * (not has_own_symbols)
                advice = "define it before it is used" if node.name in later else advice
                problem = f"{writing.letter(node.name)} is not defined: {advice}"
                raise error_at(
                    source, node.position, f"in {writing.letter(name)}: " * bool(name) + problem
                )
        known.add(name)


def check_j(codeword: Codeword, is_hexagonal: bool, symbols: Sequence[str]) -> None:
    """Refuse a j that an engineer would mean as √-1."""
    if "j" in (*symbols, *(definition.name for definition in codeword.definitions)):
        return
    parts = [(d.formulas, d.source) for d in codeword.definitions]
    every = [
        (node, source)
        for formulas, source in [*parts, ((codeword.body,), codeword.source)]
        for formula in formulas
        for node in nodes(formula)
    ]
    in_exponents = [n for node, _ in every if node.name == "exp" for n in nodes(node)]
    has_i = any(node.kind == "name" and node.name in "iI" for node, _ in every)
    has_i &= not any(re.search(r"(?<![\w.])1[ij]\b", source) for source in {s for _, s in every})
    for node, source in every:
        if node.kind == "name" and node.name == "j":
            is_literal = re.search(
                r"[0-9]$" if not is_hexagonal else r"\.[0-9]+$", source[: node.position][-40:]
            )
            if is_literal or any(n is node for n in in_exponents) or not (is_hexagonal or has_i):
                problem = 'j has two readings: define it in where, as "i" or as "exp(2pi i/3)"'
                raise error_at(source, node.position, problem)
