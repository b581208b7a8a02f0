"""The decoder against exhaustive search, and the input that it refuses."""

import itertools

import numpy as np
import pytest

import cyclolab as cl

CASES = {
    "golden": lambda: (cl.perfect_code(2), "4-QAM"),
    "rectangular 8-QAM": lambda: (cl.perfect_code(2), "8-QAM"),
    "PAM": lambda: (cl.perfect_code(2), "4-PAM"),
    "hexagonal": lambda: (cl.linear_code(2, 6), "8-HEX"),
    "conjugated": lambda: (cl.dispersion_example(), "4-QAM"),
    "conjugated and hexagonal": lambda: (cl.dispersion_code(2, 6), "4-HEX"),
    "16-HEX": lambda: (cl.diagonal_code(cl.cyclotomic_lattice(6, 2)), "16-HEX"),
    "circle": lambda: (cl.perfect_code(2), np.exp(2j * np.pi * np.arange(5) / 5) + 0.3),
    "joint": lambda: (
        code := cl.diagonal_code(cl.cyclotomic_lattice(6, 5)),
        cl.codebook(code, 2, "II"),
    ),
}


def normal(rng, *shape):
    return rng.standard_normal(shape) + 1j * rng.standard_normal(shape)


def every_vector(constellation, count):
    points = (
        cl.constellation(constellation).points
        if isinstance(constellation, str)
        else getattr(constellation, "points", constellation)
    )
    return points if points.ndim == 2 else np.array(list(itertools.product(points, repeat=count)))


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(
    "kind", ["square", "one receiver", "many receivers", "rank one", "dead antenna", "zero"]
)
def test_the_decoder_equals_exhaustive_search(case, kind):
    (code, constellation), rng = CASES[case](), np.random.default_rng(1)
    M, T = code.shape
    H = normal(rng, 60, {"one receiver": 1, "many receivers": M + 2}.get(kind, M), M)
    H = {
        "rank one": H[:, :, :1] * H[:, :1, :],
        "dead antenna": H * (np.arange(M) > 0),
        "zero": 0 * H,
    }.get(kind, H)
    vectors = every_vector(constellation, code.symbols)
    words = code.encode(vectors)
    received = H @ rng.choice(words, 60) + normal(rng, 60, H.shape[1], T) * rng.uniform(
        0, 3, (60, 1, 1)
    )
    found = cl.decode(received, H, constellation, code)
    least = [
        np.linalg.norm(y - h @ words, axis=(1, 2)).min() for y, h in zip(received, H, strict=True)
    ]
    assert np.linalg.norm(received - H @ code.encode(found), axis=(1, 2)) == pytest.approx(
        least, rel=1e-10
    )
    assert all(np.abs(vectors - s).max(axis=1).min() < 1e-12 for s in found)


@pytest.mark.parametrize(
    ("lattice", "name", "rail"),
    [
        (cl.rotation(4), "16-QAM", "4-PAM"),
        (cl.cyclotomic_lattice(4, 3), "16-QAM", "16-QAM"),
        (cl.rotation(3), "4-HEX", "4-HEX"),
    ],
    ids=["real", "complex", "real with HEX"],
)
def test_lattices_with_erased_components(lattice, name, rail):
    rng, R = np.random.default_rng(2), lattice.generator_matrix()
    points = every_vector(rail, len(R)) @ R.T
    gains = rng.rayleigh(size=(80, len(R))) * (rng.random((80, len(R))) > 0.2)
    received = gains * rng.choice(points, 80) + normal(rng, 80, len(R))
    found = cl.decode(received, gains, name, lattice) @ R.T
    least = np.linalg.norm(received[:, None] - gains[:, None] * points, axis=2).min(axis=1)
    assert np.linalg.norm(received - gains * found, axis=1) == pytest.approx(least)


@pytest.mark.parametrize("scale", [1e-200, 1, 1e90])
def test_a_plain_system_with_one_channel_for_a_batch(scale):
    rng = np.random.default_rng(3)
    H, sent = scale * normal(rng, 5, 4), rng.choice(cl.constellation("256-QAM").points, (7, 3, 4))
    assert (cl.decode(sent @ H.T, H, "256-QAM") == sent).all()
    assert cl.decode(np.zeros((0, 5)), H, "4-QAM").shape == (0, 4)


@pytest.mark.parametrize(
    ("received", "channel", "constellation", "reason"),
    [
        (np.full((2, 2), np.nan), np.eye(2), "4-QAM", "NaN"),
        (np.eye(2), np.full((2, 2), np.inf), "4-QAM", "finite"),
        (np.ones((3, 2)), np.eye(2), "4-QAM", "shapes"),
        (np.ones(2), np.eye(2), "4-QAM", "shapes"),
        (np.ones((3, 2, 2)), np.ones((4, 2, 2)), "4-QAM", "shapes"),
        (np.eye(2), np.eye(2), "4-HEX", "takes QAM"),
        (np.eye(2), np.eye(2), "32-QAM", "no constellation"),
        (np.eye(2), np.eye(2), [1, 1j, 1], "twice"),
        (np.eye(2), np.eye(2), np.eye(3), "3 symbols"),
    ],
)
def test_bad_arrays_are_refused(received, channel, constellation, reason):
    with pytest.raises(cl.InputError, match=reason):
        cl.decode(received, channel, constellation, cl.perfect_code(2))


def test_one_endless_search_can_be_stopped(python):
    """The interpreter can only end once the worker thread has given up too."""
    assert (
        python("""
        import sys
        import numpy as np
        import cyclolab as cl
        rng = np.random.default_rng(1)
        cl.decode([1], [[1]], "4-QAM")
        try:
            with cl.time_limit(0.5):
                cl.decode(300 * rng.normal(size=90), rng.normal(size=(90, 90)), "256-QAM")
        except cl.LimitExceeded:
            print("stopped", "cypari2" in sys.modules)
    """)
        == "stopped False"
    )
