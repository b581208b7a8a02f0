"""A code's matrices, and the codewords that it makes of symbols."""

import numpy as np
import pytest

import cyclolab as cl


def test_exact_entries_are_the_numerical_ones():
    for code in (
        cl.perfect_code(3),
        cl.dispersion_code(2, 4),
        cl.diagonal_code(cl.rotation(6)),
        cl.diagonal_code(cl.named_lattice("D4")),
    ):
        for exact, numerical in zip(
            code.dispersion_matrices(exact=True), code.dispersion_matrices(), strict=True
        ):
            assert exact[:2].astype(complex) == pytest.approx(numerical[:2])


@pytest.mark.parametrize("symbols", [[1, 2, 3], 5, ["a"] * 4, [np.nan] * 4, [[1, 2], [3]]])
def test_encode_refuses_bad_symbols(symbols):
    with pytest.raises(cl.InputError, match="symbols"):
        cl.perfect_code(2).encode(symbols)


def test_entries_past_double_precision_are_not_encoded_as_infinity():
    with pytest.raises(cl.LimitExceeded, match="double precision"):
        cl.SpaceTimeCode([[[10**400]]]).encode([1])
