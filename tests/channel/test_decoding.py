"""The decoder against exhaustive search, and the input that it refuses."""

import itertools

import numpy as np
import pytest

import cyclolab as cl
from cyclolab.channel import decoding, schemes, sphere

CROSS = np.array([complex(a, b) for a in range(4) for b in range(4) if a % 3 or b % 3])
CASES = {
    "golden": lambda: (cl.perfect_code(2), "4-QAM"),
    "rectangular 8-QAM": lambda: (cl.perfect_code(2), "8-QAM"),
    "PAM": lambda: (cl.perfect_code(2), "4-PAM"),
    "hexagonal": lambda: (cl.linear_code(2, 6), "8-HEX"),
    "conjugated": lambda: (cl.dispersion_example(), "4-QAM"),
    "conjugated and hexagonal": lambda: (cl.dispersion_code(2, 6), "4-HEX"),
    "16-HEX": lambda: (cl.diagonal_code(cl.cyclotomic_lattice(6, 2)), "16-HEX"),
    "circle": lambda: (cl.perfect_code(2), np.exp(2j * np.pi * np.arange(5) / 5) + 0.3),
    "4-HEX": lambda: (cl.linear_code(2, 6), "4-HEX"),
    "cross": lambda: (cl.named_code("alamouti"), CROSS * 2 + 0.3),
    "spherical": lambda: (code := cl.densest_code(2), cl.spherical_codebook(code, 5)),
    "sparse spherical": lambda: (code := cl.perfect_code(3), cl.spherical_codebook(code, 3)),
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


@pytest.mark.slow
@pytest.mark.parametrize(("n", "rate"), [(2, 8), (4, 4)])
def test_a_codebook_of_65536_words_is_decoded_exactly(n, rate):
    rng, book = np.random.default_rng(4), cl.spherical_codebook(cl.densest_code(n), rate)
    words, H = book.code.encode(book.points), normal(rng, 30, n, n)
    received = H @ rng.choice(words, 30) + normal(rng, 30, n, n) * rng.uniform(0, 3, (30, 1, 1))
    pairs = zip(received, H, strict=True)
    best = [np.linalg.norm(y - h @ words, axis=(1, 2)).argmin() for y, h in pairs]
    assert (cl.decode(received, H, book, book.code) == book.points[best]).all()


@pytest.mark.parametrize("scale", [1e-200, 1, 1e90])
def test_a_sparse_codebook_tells_apart_what_only_a_faint_antenna_carries(scale):
    book = cl.spherical_codebook(cl.SpaceTimeCode(np.eye(6, dtype=int)[:, :, None].tolist()), 6)
    H = scale * np.diag([1, 1, 1, 1e-10, 1e-10, 1e-10])
    received = H @ book.code.encode(book.points)
    assert (cl.decode(received, H, book, book.code) == book.points).all()


@pytest.mark.parametrize("name", ["2-PAM", "8-QAM", "16-QAM", "64-PAM", "4-HEX", "8-HEX", "16-HEX"])
@pytest.mark.parametrize(
    "kind", ["plain", "faint columns", "faint rows", "nearly singular", "ties"]
)
def test_the_two_searches_decide_alike_with_and_without_a_guess(name, kind):
    """One factors the system, and the other inverts its Gram matrix in another order."""
    rng, stop = np.random.default_rng(5), np.zeros(1, np.int64)
    for symbols, receivers in ((1, 1), (2, 1), (2, 3), (5, 5))[: 3 if name == "64-PAM" else 4]:
        scheme, H = (
            schemes.scheme_of(np.eye(symbols)[:, :, None], name),
            normal(rng, 43, receivers, symbols),
        )
        H = {
            "faint columns": H * 10 ** rng.uniform(-9, 0, (43, 1, symbols)),
            "faint rows": H * 10 ** rng.uniform(-9, 0, (43, receivers, 1)),
            "nearly singular": H[:, :, :1] * H[:, :1] + H * 10 ** rng.uniform(-14, -1, (43, 1, 1)),
            "ties": H.round(),
        }.get(kind, H)
        systems = decoding.systems_for(scheme, H)
        sent = scheme.coordinates(rng.integers(0, scheme.tree.sizes, (43, len(scheme.tree.sizes))))
        noise = rng.normal(size=(43, 2 * receivers)) * 10 ** rng.uniform(-12, 1, (43, 1))
        sphere.transmit(systems, sent, noise.round() if kind == "ties" else noise, 1.0)
        plain = sphere.solve(systems, scheme.tree, np.zeros((43, 0)), stop)
        detector = decoding.Detector(scheme)
        assert detector.box is not None
        assert (sphere.solve(systems, scheme.tree, sent, stop) == plain).all()
        for guess in (None, sent, sent[::-1].copy()):
            assert (detector.solve(systems, H, stop, guess) == plain).all()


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


@pytest.mark.parametrize("scale", [1e-150, 1e-9, 1e40])
def test_symbols_of_any_size_with_one_receiver(scale):
    rng, points = np.random.default_rng(6), np.exp(2j * np.pi * np.arange(5) / 5) * scale
    H, sent = normal(rng, 100, 1, 3), rng.choice(points, (100, 3))
    assert (cl.decode(np.einsum("wrk,wk->wr", H, sent), H, points) == sent).all()
