"""A short basis of an order over the symbols' ring, and a conjugation that balances its energy."""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from cyclolab import progress
from cyclolab.algebras.orders.span import Span
from cyclolab.alphabets import OMEGA
from cyclolab.arrays import Array
from cyclolab.codes.families.orders.blocks import Blocks, Scales
from cyclolab.codes.families.orders.reducing import reducing_change
from cyclolab.engine import Gen, convert, forms, pari

_MOST_ROUNDS = 80
_BALANCING_SWEEPS = 30


def _free_basis(block: Gen, omega: Gen, form: Gen) -> Gen:
    """A basis over Z[ω] of a lattice in K, where ``omega`` is the matrix of ω.

    On independent pairs v, ω·v of short vectors the Hermite form has ideals of Z[ω] on its
    diagonal. The shortest vector of each generates it.
    """
    pairs: list[Gen] = []
    for v in [block[0], *(block * forms.lll(forms.transformed(form, block)))]:
        if len(pairs) < len(block) and pari.matrank(pari.matconcat([*pairs, v])) > len(pairs):
            pairs += [v, omega * v]
    adapted = pari.matconcat(pairs)
    echelon = convert.centred(convert.rational_hnf(pari.matsolve(adapted, block)))
    trace = 2 * pari.trace(omega) / len(omega)
    norm, found = convert.from_rows([[2, trace], [trace, 2]]), []
    for k, ideal in enumerate(Span(echelon).blocks(2)):
        a, b = forms.lll(forms.transformed(norm, ideal))[0] if ideal[0, 0] > ideal[1, 1] else (1, 0)
        found.append(echelon[2 * k] * a + echelon[2 * k + 1] * b)
    return adapted * pari.matconcat(found)


def _over_symbols(blocks: Blocks, span: Span) -> Gen:
    """A basis over the symbols' ring, times the span's scale. It is triangular by layers."""
    if blocks.kind == "PAM":
        return span.matrix
    frame, found = blocks.frame, []
    for k, block in enumerate(span.blocks(frame.degree)):
        free = _free_basis(block, blocks.by_omega, frame.field.model.size_form)
        found.append(span.columns(k, frame.degree) * pari.matsolve(block, free))
    return pari.matconcat(found)


def _rounded(logarithms: Iterable[Iterable[float]]) -> Scales:
    """Powers of 2 as fractions of seven bits."""

    def power(x: float) -> Fraction:
        return round(2 ** (6 + x % 1)) * Fraction(2) ** (math.floor(x) - 6)

    return tuple(tuple(map(power, row)) for row in logarithms)


def _balancing(words: Array) -> Array:
    """The log₂ of the scales that make the total energy least: row r then has that of column r.

    It is Osborne's iteration.
    """
    energy = (np.abs(words / np.abs(words).max()) ** 2).sum(axis=0) + 1e-200
    n = energy.shape[1]
    energy *= 1 - np.eye(n)
    logarithms = np.zeros((len(energy), n))
    for r in list(range(n)) * _BALANCING_SWEEPS if n > 1 else ():
        factor = np.sqrt(energy[:, :, r].sum(axis=1) / energy[:, r].sum(axis=1))
        energy[:, r] *= factor[:, None]
        energy[:, :, r] /= factor[:, None]
        logarithms[:, r] += np.log2(factor) / 2
    return np.asarray(logarithms - logarithms[:, :1])


def reduced(blocks: Blocks, span: Span) -> tuple[Gen, Scales]:
    """The basis, times the span's scale, and the conjugation. They are improved in turn."""
    n, omega = blocks.frame.n, None if blocks.kind == "PAM" else OMEGA[blocks.kind]
    columns, scale = _over_symbols(blocks, span), int(span.scale)
    # These give every entry of the matrix of e the same modulus.
    logarithms, least = -np.outer(blocks.log_gammas, np.arange(n)) / n, math.inf
    with progress.step(f"reducing a basis of {len(columns)} codewords", len(columns) > 100):
        words = blocks.doubles(columns, scale, scales := _rounded(logarithms))
        for _ in range(_MOST_ROUNDS):
            a, b = (
                convert.from_rows(U.T.tolist())
                for U in reducing_change(words.reshape(len(words), -1), omega)
            )
            columns = columns * a + blocks.frame.on_layers(blocks.by_omega, columns * b)
            words = blocks.doubles(columns, scale, scales)
            size = np.log2(np.abs(words).max()) + np.log2(
                np.linalg.norm(words / np.abs(words).max())
            )
            # Only a basis that has stopped shrinking fast tells where the energy lies.
            if size > least - 4:
                logarithms += _balancing(words)
                words = blocks.doubles(columns, scale, scales := _rounded(logarithms))
            if size > least - 0.01:
                break
            least = size
    return columns, scales
