"""Exact LLL for a Hermitian form over the integers Z[ω] of an imaginary quadratic field.

It is the usual algorithm with each coefficient rounded to the nearest a + b·ω, as in Napias,
"A generalization of the LLL-algorithm over Euclidean rings or orders".
"""

from cyclolab.engine.convert import columns, from_columns
from cyclolab.engine.forms import completed_squares
from cyclolab.engine.session import Gen, pari


def _nearest(z: Gen, omega: Gen) -> Gen:
    """The a + b·ω that is nearest to z. It lies in the row below z, or in the row above."""
    below = pari.floor(pari.imag(z))
    near = (pari.round(pari.trace(z - b * omega) / 2) + b * omega for b in (below, below + 1))
    return min(near, key=lambda point: pari.norm(z - point))


def lll(gram: Gen, omega: Gen) -> Gen:
    """The change of basis over Z[ω] that makes a Hermitian form LLL-reduced, with δ = 99/100.

    All numbers are PARI's quadratic ones, and ω is their generator plus an integer.
    """
    n, squares = len(gram), completed_squares(gram.mattranspose())
    mu = [[squares[m, k] for m in range(k)] for k in range(n)]
    lengths = [pari.real(squares[k, k]) for k in range(n)]
    change = columns(pari.matid(n))

    def size_reduce(k: int, m: int) -> None:
        q = _nearest(mu[k][m], omega)
        if pari.norm(mu[k][m] - q) < pari.norm(mu[k][m]):
            change[k] -= q * change[m]
            mu[k][: m + 1] = [s - q * t for s, t in zip(mu[k], [*mu[m], pari(1)], strict=False)]

    k = 1
    while k < n:
        size_reduce(k, k - 1)
        old_mu = mu[k][k - 1]
        swapped = lengths[k] + pari.norm(old_mu) * lengths[k - 1]
        if 100 * swapped >= 99 * lengths[k - 1]:  # Lovász's condition.
            for m in reversed(range(k - 1)):
                size_reduce(k, m)
            k += 1
            continue
        # Exchange the vectors k - 1 and k, and bring their Gram-Schmidt data up to date.
        new_mu = old_mu.conj() * lengths[k - 1] / swapped
        change[k - 1], change[k] = change[k], change[k - 1]
        mu[k - 1], mu[k] = mu[k][: k - 1], [*mu[k - 1], new_mu]
        lengths[k - 1], lengths[k] = swapped, lengths[k - 1] * lengths[k] / swapped
        for row in mu[k + 1 :]:
            row[k - 1], row[k] = row[k], row[k - 1] - old_mu * row[k]
            row[k - 1] += new_mu * row[k]
        k = max(k - 1, 1)
    return from_columns(change)
