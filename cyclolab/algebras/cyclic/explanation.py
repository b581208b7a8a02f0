"""Write out why γ has its order modulo norms, as a paper would."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from cyclolab.algebras.cyclic.symbols import Symbol
from cyclolab.engine import core
from cyclolab.fields import Automorphism, FieldElement, PrimeIdeal, inner
from cyclolab.notation import writing
from cyclolab.notation.writing import written
from cyclolab.values.base import Value

_LATEX = {"γ": r"\gamma ", "σ": r"\sigma ", "≡": r"\equiv "}


class Explanation(Value, str):
    """A proof in words, as `NormTest.explain` and `CyclicAlgebra.explain` return it.

    It is a string, and Jupyter typesets it.

    Attributes:
        latex: The same text, with its formulas in LaTeX between dollar signs.

    >>> cl.NumberField("Q(i)").norm_test(3).explain().latex[:7]
    'Let $K '
    """

    latex: str = ""

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        return self.latex


class _Writer:
    """Writes the paragraphs in one style, with symbols as powers of the chosen σ."""

    def __init__(
        self, sigma: Automorphism, turn: int, gamma: FieldElement, style: writing.Style
    ) -> None:
        self.field, self.sigma, self.gamma, self.style = sigma.field, sigma, gamma, style
        self.n, self._turn = sigma.field.relative_degree, turn
        taken = inner.letter_names(core(self.field))
        self.y = next((letter for letter in "yzwuv" if letter not in taken), "Y")

    def math(self, *parts: str | writing.Written) -> str:
        """A formula from our own signs, given as strings, and the user's objects."""
        if self.style != "latex":
            return "".join(p if isinstance(p, str) else written(p) for p in parts)
        signs = str.maketrans(_LATEX)
        texts = (p.translate(signs) if isinstance(p, str) else written(p, "latex") for p in parts)
        return "$" + " ".join("".join(texts).split()) + "$"

    def raised(self, base: str, exponent: int) -> str:
        return writing.power(base, exponent, self.style)

    def power_of_sigma(self, exponent: int) -> str:
        k = exponent * self._turn % self.n
        return self.raised("σ", k) if k else "1"

    def order(self, symbol: Symbol) -> int:
        return Fraction(symbol.exponent, self.n).denominator

    def extension(self) -> str:
        field, m = self.field, self.math
        where = " and ".join(map(m, inner.definitions(core(field), self.style)))
        K, F = (inner.name(L, self.style) for L in (field, field.base))
        where = f", where {where}" if where else ""
        text = f"Let {m('K = ', K)} and {m('F = ', F)}{where}. "
        return text + f"The extension is cyclic of degree {self.n}, with {m('σ: ', self.sigma)}. "

    def setting(self, symbols: Sequence[Symbol]) -> str:
        text, m = self.extension(), self.math
        unit = f"{m('γ = ', self.gamma)} is a unit"
        if not symbols:
            return f"{text}It is unramified, and {unit}, so a norm at every place."
        listed = ", ".join(m(s.place) for s in symbols)
        return f"{text}Outside {listed} it is unramified and {unit}, so a local norm."

    def local(self, symbol: Symbol, conductor: bool) -> str:
        m, place = self.math, symbol.place
        power = m(self.power_of_sigma(symbol.exponent))
        result = f"the symbol of {m('γ')} at {m(place)} is {power}"
        result += f", of order {self.order(symbol)}." if symbol.exponent else "."
        if not isinstance(place, PrimeIdeal):
            sign = "negative" if symbol.exponent else "positive"
            reason = f"{m('K')} is complex and {m('γ')} is {sign}"
            return f"At the real place {m(place)}, {reason}, so {result}"
        if symbol.auxiliary is None:
            (own,) = symbol.frobenius
            return (
                f"The prime {m(place)} is unramified, "
                f"with Frobenius {m(self.power_of_sigma(own.exponent))}, "
                f"and {m('γ')} has valuation {own.valuation} there. So {result}"
            )
        evidence = self.auxiliary(symbol, conductor)
        return f"{evidence} By the product formula for {m(self.y)}, {result}"

    def auxiliary(self, symbol: Symbol, conductor: bool) -> str:
        m = self.math
        assert symbol.target is not None and symbol.auxiliary is not None
        (own, level), *others = symbol.modulus
        target = "γ" if symbol.target == self.gamma else "γ'"
        text = f"At {m(own)}, "
        if target != "γ":
            text += f"note that {m(target, ' = ', symbol.target)} is {m('γ')} times a norm, and "
        text += f"take the auxiliary element {m(self.y, ' = ', symbol.auxiliary)}. "
        text += f"Then {m(self.y, ' ≡ ', target)} modulo {m(own, self.raised('', level))}"
        if others:
            moduli = ", ".join(m(P, self.raised("", k)) for P, k in others)
            text += f" and {m(self.y, ' ≡ 1')} modulo {moduli}"
        if self.field.base.signature[0]:
            text += f", and {m(self.y)} is positive where a real place ramifies"
        reason = "The conductor shows" if conductor else "Hensel's lemma shows"
        text += f". {reason} that {m(self.y)} has the symbol of {m('γ')} at {m(own)}"
        text += ", and is a norm at the other primes named. " if others else ". "
        for f in symbol.frobenius:
            times = f" {f.valuation} times" if f.valuation != 1 else ""
            text += (
                f"The unramified prime {m(f.prime)} "
                f"of norm {writing.rational(f.prime.norm())} divides "
                f"{m(self.y)}{times}, and its Frobenius is {m(self.power_of_sigma(f.exponent))}. "
            )
        rest = "does" if symbol.frobenius else f"divides {m(self.y)}"
        return f"{text}No other prime {rest}."

    def conclusion(self, symbols: Sequence[Symbol], algebra: bool) -> str:
        m, order = self.math, math.lcm(*map(self.order, symbols))
        if order == 1:
            text = (
                f"All the symbols are trivial, so by Hasse's norm theorem {m('γ')} is a norm "
                f"from {m('K')}."
            )
        else:
            pairs = ((m(self.power_of_sigma(s.exponent)), m(s.place)) for s in symbols)
            listed = ", ".join(map(" at ".join, pairs))
            text = (
                f"The symbols are {listed}. By Hasse's norm theorem {m('γ')} is not a norm from "
                f"{m('K')}, and the least power of it that is one is {m(self.raised('γ', order))}."
            )
        if algebra:
            verdict = f"it is {'a' if order == self.n else 'not a'} division algebra"
            text += f" So {m('(K/F, σ, γ)')} has degree {self.n} and index {order}: {verdict}."
        return text


def _deciding(symbols: Sequence[Symbol], n: int) -> list[Symbol]:
    """As few places as show the order; all of them if γ is a norm."""
    chosen, common = [], n
    for symbol in sorted(symbols, key=lambda s: (math.gcd(s.exponent, n), s.auxiliary is not None)):
        if math.gcd(common, symbol.exponent) < common:
            chosen.append(symbol)
            common = math.gcd(common, symbol.exponent)
    return chosen or list(symbols)


def explain(
    sigma: Automorphism,
    turn: int,
    gamma: FieldElement,
    symbols: Sequence[Symbol],
    supplied: Symbol | None,
    *,
    algebra: bool,
    latex: bool,
) -> Explanation:
    """The proof of the order of γ. The field's own generator is ``sigma`` to the power ``turn``."""

    def written(style: writing.Style) -> str:
        writer = _Writer(sigma, turn, gamma, style)
        shown = [supplied] if supplied else _deciding(symbols, writer.n)
        steps = [writer.local(symbol, supplied is not None) for symbol in shown]
        return "\n\n".join([writer.setting(symbols), *steps, writer.conclusion(symbols, algebra)])

    return _in_both_styles(written, latex)


def by_witness(
    sigma: Automorphism, gamma: FieldElement, witness: FieldElement, *, algebra: bool, latex: bool
) -> Explanation:
    """The proof that γ is a norm, from an element of norm γ."""

    def written(style: writing.Style) -> str:
        writer = _Writer(sigma, 1, gamma, style)
        m = writer.math
        text = f"{writer.extension()}The norm of {m(witness)} from {m('K')} is {m('γ = ', gamma)}."
        verdict = f"it is {'a' if writer.n == 1 else 'not a'} division algebra"
        return f"{text} So {m('(K/F, σ, γ)')} has index 1: {verdict}." if algebra else text

    return _in_both_styles(written, latex)


def _in_both_styles(written: Callable[[writing.Style], str], latex: bool) -> Explanation:
    result = Explanation(written("latex" if latex else "text"))
    result.latex = str(result) if latex else written("latex")
    return result
