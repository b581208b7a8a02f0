"""A short basis of an order over the symbols' ring, and a conjugation that balances its energy."""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from cyclolab import progress
from cyclolab.algebras.orders.span import Span
from cyclolab.codes.families.orders.blocks import Blocks, Scales
from cyclolab.codes.families.orders.reducing import reducing_change
from cyclolab.discrete.alphabets import OMEGA
from cyclolab.engine import Gen, convert, forms, pari, reduction
from cyclolab.inputs.arrays import Array

_MOST_ROUNDS = 80
_BALANCING_SWEEPS = 30


def _free_basis(block: Gen, omega: Gen) -> Gen:
    """A basis over Z[ω] of the lattice that short vectors span, where ``omega`` multiplies by ω.

    On independent pairs v, ω·v of short vectors the Hermite form has ideals of Z[ω] on its
    diagonal. The shortest vector of each generates it.
    """
    pairs: list[Gen] = []
    for v in block:
        if len(pairs) < len(omega) and pari.matrank(pari.matconcat([*pairs, v])) > len(pairs):
            pairs += [v, omega * v]
    adapted = pari.matconcat(pairs)
    echelon = convert.centred(convert.rational_hnf(pari.matsolve(adapted, block)))
    trace = 2 * pari.trace(omega) / len(omega)
    norm, found = convert.from_rows([[2, trace], [trace, 2]]), []
    for k, ideal in enumerate(Span(echelon).blocks(2)):
        a, b = (
            reduction.lll(forms.transformed(norm, ideal))[0]
            if ideal[0, 0] > ideal[1, 1]
            else (1, 0)
        )
        found.append(echelon[2 * k] * a + echelon[2 * k + 1] * b)
    return adapted * pari.matconcat(found)


def _over_symbols(blocks: Blocks, span: Span) -> Gen:
    """A basis over the symbols' ring, times the span's scale, that is short layer by layer.

    Each layer is rounded off exactly, so that what is left can be done in double precision.
    """
    frame = blocks.frame
    found, short = [], list[tuple[Gen, Gen]]()
    for k, block in enumerate(span.blocks(frame.degree)):
        reduced = blocks.reduced_layer(block, k)
        spanning = reduced if k else pari.matconcat([block[0], reduced])  # 1 is to lead.
        own = reduced if blocks.kind == "PAM" else _free_basis(spanning, blocks.by_omega)
        lifted = span.columns(k, frame.degree) * block**-1
        columns = lifted * own
        for m, (lower, inverse) in reversed(list(enumerate(short))):
            columns -= lower * pari.round(inverse * frame.layers(columns)[m])
        found.append(columns)
        short.append((lifted * reduced, (reduced * span.scale) ** -1))
    return pari.matconcat(found)


def _rounded(logarithms: Iterable[Iterable[float]]) -> Scales:
    """Powers of 2 as simple fractions. Near the best scales the energy hardly changes."""

    def power(x: float) -> Fraction:
        return Fraction(2 ** (x % 1)).limit_denominator(12) * Fraction(2) ** math.floor(x)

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


def _log_size(words: Array) -> float:
    """log₂ of the root of the total energy, which itself might overflow."""
    largest = np.abs(words).max()
    return float(np.log2(largest) + np.log2(np.linalg.norm(words / largest)))


def reduced(blocks: Blocks, span: Span) -> tuple[Gen, Scales]:
    """The basis, times the span's scale, and the conjugation. They are improved in turn."""
    frame, omega = blocks.frame, None if blocks.kind == "PAM" else OMEGA[blocks.kind]
    columns, scale = _over_symbols(blocks, span), int(span.scale)
    # These give every entry of the matrix of e the same modulus.
    logarithms = -np.outer(blocks.log_gammas, np.arange(frame.n))[blocks.twins] / frame.n
    words = blocks.doubles(columns, scale, scales := _rounded(logarithms))
    with progress.step(f"reducing a basis of {len(columns)} codewords", len(columns) > 100):
        for _ in range(_MOST_ROUNDS):
            change = reducing_change(words.reshape(len(words), -1), omega)
            a, b = (convert.from_rows(part.T.tolist()) for part in change)
            trial = columns * a + frame.on_layers(blocks.by_omega, columns * b)
            shorter, before = blocks.doubles(trial, scale, scales), _log_size(words)
            if _log_size(shorter) < before + 1e-9:
                columns, words = trial, shorter
            # Only a basis that has stopped shrinking fast tells where the energy lies.
            if _log_size(words) > before - 4:
                logarithms = (logarithms + _balancing(words))[blocks.twins]
                words = blocks.doubles(columns, scale, scales := _rounded(logarithms))
            if _log_size(words) > before - 0.02:
                break
    return columns, scales
