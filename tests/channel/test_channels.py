"""The channels as objects, and the one conversion of a code, a lattice or bare arrays."""

import numpy as np
import pytest

import cyclolab as cl
from cyclolab.channel import arguments, channels


@pytest.mark.parametrize("name", ["rayleigh", "gaussian"])
def test_the_closed_forms_of_a_channel_are_those_of_its_draws(name):
    channel, rng, words, gain = channels.named(name), np.random.default_rng(1), 200_000, 0.5
    noise = rng.normal(0, (2 * gain) ** -0.5, (words, 2))
    for shape in ((1,), (1, 1)):
        is_past = noise > abs(channel.draw(rng, words, shape, 1)).reshape(words, 1)
        assert is_past.mean() == pytest.approx(channel.tail(gain), rel=0.02)
        assert is_past.all(axis=1).mean() == pytest.approx(channel.corner(gain), rel=0.05)


def test_names_and_receivers():
    assert channels.named("AWGN").name == "gaussian"
    assert [channels.Rayleigh().receivers(given, 2) for given in (None, 3)] == [2, 3]
    with pytest.raises(cl.InputError, match="has 2 receivers here, not 3"):
        channels.Gaussian().receivers(3, 2)


def test_an_object_and_its_arrays_have_the_same_matrices():
    code, lattice = cl.named_code("alamouti"), cl.rotation(3)
    for subject, bare in (
        (code, code.dispersion_matrices()),
        (lattice, lattice.generator_matrix()),
    ):
        own, plain = arguments.Encoder(subject), arguments.Encoder(bare)
        assert (own.matrices, own.is_real_lattice) == (plain.matrices, plain.is_real_lattice)
        assert (own.name, plain.name) == (subject.construction, "given matrices")
    assert arguments.Encoder(code).alphabet == "QAM"
