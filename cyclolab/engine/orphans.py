"""Keep PARI objects alive until the main thread can free them.

An owner can die in any thread, since the garbage collector runs in all of them, and freeing a PARI
object outside the main thread corrupts PARI's memory.
"""

import gc
import sys
from types import FrameType, FunctionType


class Orphans:
    """The PARI objects whose owners died in another thread."""

    def __init__(self) -> None:
        self._held: dict[int, object] = {}
        self._survivors = 0

    def adopt(self, value: object) -> list[int]:
        """Hold every PARI object in a nest of containers, and return their keys. Any thread may."""
        if isinstance(value, dict):
            value = list(value.values())
        if isinstance(value, list | tuple):
            return [key for item in value for key in self.adopt(item)]
        if not type(value).__module__.startswith("cypari2"):
            return []
        self._held[id(value)] = value
        return [id(value)]

    def adopt_closure(self, frame: FrameType) -> None:
        """Hold what a frame's function has captured, as clearing the frame does not drop that."""
        functions = (f for f in gc.get_referents(frame) if isinstance(f, FunctionType))
        for value in gc.get_referents(*(cell for f in functions for cell in f.__closure__ or ())):
            is_ours = type(value).__module__.startswith("cyclolab.")
            self.adopt([value, getattr(value, "__dict__", None) if is_ours else None])

    def release(self) -> None:
        """Free the objects that nothing else refers to. Only the main thread may call this.

        The rest must stay: their owner may be half dead, and its thread would drop them last.
        """
        # Waiting for the number to double keeps the cost for each object constant.
        if len(self._held) <= 2 * self._survivors:
            return
        pending = list(self._held)
        while pending:
            key = pending.pop()
            if key in self._held and sys.getrefcount(self._held[key]) == 2:  # Ours and the call's.
                # An object on PARI's stack refers to the one before it, which may now be free too.
                pending += self.adopt(gc.get_referents(self._held.pop(key)))
        self._survivors = len(self._held)


orphans = Orphans()
