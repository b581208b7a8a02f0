"""Exact maximum-likelihood decoding of batches of words.

`Detector` chooses among three decoders. `sphere` takes any symbols. `grid` takes those that fill a
box, and makes a simulation 1.3 times as fast for a 2×2 code and 4 times for a 4×4 one. `scanning`
takes a sparse codebook, and makes it 5 times as fast for a 4×4 code at rate 2.
"""

import contextlib
import math

import numpy as np

from cyclolab.channel import boxes, scanning, sphere
from cyclolab.channel.arguments import CodeLike, ConstellationLike
from cyclolab.channel.schemes import Scheme, scheme_of
from cyclolab.errors import InputError
from cyclolab.inputs.arrays import Array, finite
from cyclolab.running import compiled

_CHUNK_ENTRIES = 2**18
_MOST_COORDINATES_IN_ANY_TREE = 8


def chunk_size(scheme: Scheme) -> int:
    """How many words' systems fit in the processor's cache."""
    return max(_CHUNK_ENTRIES // len(scheme.basis) ** 2, 1)


def systems_for(scheme: Scheme, channels: Array) -> Array:
    """The real systems for channel matrices or, for a lattice, gains. Nothing is received yet."""
    words, n = len(channels), len(scheme.basis)
    if scheme.is_code:
        systems = np.empty((words, n + 1, channels.shape[1] * scheme.basis.shape[2]), complex)
        sphere.through_antennas(channels, scheme.basis, systems)
    else:
        kind = np.result_type(channels, scheme.basis)
        systems = np.empty((words, n + 1, channels.shape[1]), kind)
        np.multiply(channels[:, None], scheme.basis, out=systems[:, :n])
    return systems.view(float)


class Detector:
    """Decides the labels of a scheme's words. It knows each channel matrix, but not their law.

    Symbols on a grid have a ``box``, and a sparse codebook has ``features`` to scan.
    """

    def __init__(self, scheme: Scheme) -> None:
        self.tree, self.box = scheme.tree, boxes.around(scheme.tree)
        most = max(scheme.bits, _MOST_COORDINATES_IN_ANY_TREE)
        is_sparse = len(self.tree.kinds) == 1 and len(scheme.basis) > most
        self.features = scanning.features(self.tree.tables[0], scheme.basis) if is_sparse else None

    def solve(
        self, systems: Array, channels: Array, stop: Array, guesses: Array | None = None
    ) -> Array:
        """The maximum-likelihood labels of each system. Setting ``stop[0]`` abandons the work.

        A guess at the coordinates bounds the search from the start, and changes no decision.
        """
        if self.features is not None:
            return scanning.solve(systems, channels, self.features, stop)
        known = np.zeros((len(systems), 0)) if guesses is None else guesses
        if self.box is None:
            return sphere.solve(systems, self.tree, known, stop)
        labels, tied = self.box.solve(systems, known, stop)
        # Near ties and singular systems go to the decoder that needs no inverse.
        if len(tied) and not stop[0]:
            labels[tied] = sphere.solve(systems[tied], self.tree, known[tied], stop)
        return labels


def _broadcast(
    scheme: Scheme, received: Array, channel: Array
) -> tuple[Array, Array, tuple[int, ...]]:
    """The words and their channels along one axis, and the shape that they came in."""
    axes, sent = scheme.basis.ndim - 1, scheme.basis.shape[1:]
    if scheme.is_code:
        expected = f"(…, N, {sent[1]}) and (…, N, {sent[0]})"
        fits = min(received.ndim, channel.ndim) >= 2 and received.shape[-2] == channel.shape[-2] > 0
        fits = fits and (received.shape[-1], channel.shape[-1]) == sent[::-1]
    else:
        expected = f"(…, {sent[0]}) both"
        fits = received.shape[-1:] == channel.shape[-1:] == sent
    with contextlib.suppress(ValueError):
        if fits:
            batch = np.broadcast_shapes(received.shape[:-axes], channel.shape[:-axes])
            words, channels = (
                np.broadcast_to(a, batch + a.shape[-axes:]).reshape(-1, *a.shape[-axes:])
                for a in (received, channel)
            )
            return words, channels, batch
    found = f"{received.shape} and {channel.shape}"
    raise InputError(f"received and channel must have the shapes {expected}, not {found}")


def decode(
    received: object,
    channel: object,
    constellation: ConstellationLike,
    code: CodeLike | None = None,
) -> Array:
    """Find the maximum-likelihood symbols for a batch of received words.

    Let Y be what was received, H the channel and X(s) the codeword of the symbols s. The result is
    the s in the constellation that minimises ‖Y - H·X(s)‖², the sum of the entries' squared moduli.
    It is the true minimum, up to ties within rounding error, for any number of receivers and any
    rank of H.

    Below, a code has M×T codewords, there are N receivers, and a lattice has n components. Leading
    axes (…) make a batch, and are broadcast against each other.

    Args:
        received: The array Y. Its shape is (…, N, T) for a code, (…, n) for a lattice, and (…, N)
            without ``code``.
        channel: The array H. Its shape is (…, N, M) for a code; (…, n) for a lattice, with a gain
            for each component; and (…, N, symbols) without ``code``.
        constellation: A name such as ``"16-QAM"``, whose points have spacing 2; a `Constellation`
            or a `Codebook`; or an array of symbols, or of symbol vectors in rows.
        code: A code, a lattice or their matrices, as in `simulate`. For a codebook give its
            ``code``. None means that X(s) is the column s itself.

    Returns:
        An array of the shape (…, symbols) with the decided symbols, not their labels. A real
        lattice with a square QAM has a real PAM symbol on each coordinate.

    Raises:
        InputError: If the shapes do not fit each other or the code, an entry is not finite, or the
            constellation is unknown or does not fit the code.

    >>> import numpy as np
    >>> code, H = cl.perfect_code(2), np.array([[1, 0.5j], [0.2, -1]])
    >>> cl.decode(H @ code.encode([3 + 1j, -1 - 1j, 1 - 3j, 3 + 3j]) + 0.1, H, "16-QAM", code)
    array([ 3.+1.j, -1.-1.j,  1.-3.j,  3.+3.j])
    """
    received, channel = finite(received, "received"), finite(channel, "channel")
    if code is None:
        if channel.ndim < 2 or received.shape[-1:] != channel.shape[-2:-1]:
            raise InputError(
                "received and channel must have the shapes (…, N) and (…, N, symbols), not "
                f"{received.shape} and {channel.shape}"
            )
        code, received = np.eye(channel.shape[-1])[:, :, None], received[..., None]
    scheme = scheme_of(code, constellation)
    received, channel, batch = _broadcast(scheme, received, channel)
    detector, step = Detector(scheme), chunk_size(scheme)
    stop = np.zeros(1, np.int64)

    def chunk(start: int) -> Array:
        channels = np.array(channel[start : start + step], order="C")
        systems = systems_for(scheme, channels)
        words = np.ascontiguousarray(received[start : start + step])
        systems[:, -1] = words.reshape(len(systems), -1).view(float)
        # Squares of very small or large entries would leave the range of floating point.
        peaks = np.maximum(np.abs(systems).max(axis=(1, 2), keepdims=True), 1e-300)
        channels /= peaks if scheme.is_code else peaks[:, 0]
        return scheme.symbols(detector.solve(systems / peaks, channels, stop))

    count = len(scheme.basis) // (2 if scheme.is_paired else 1)
    try:
        tasks = ((start,) for start in range(0, math.prod(batch), step))
        parts = list(compiled.in_order(chunk, tasks, None))
    finally:
        stop[0] = 1
    return np.concatenate(parts or [np.zeros((0, count))]).reshape(*batch, count)
