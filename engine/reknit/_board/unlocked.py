"""Running kernel code without the interpreter's lock, so that other threads get on meanwhile."""

from contextlib import nullcontext
from types import SimpleNamespace

from reknit._board.budget import Budget

try:
    import cython  # type: ignore[import-untyped]
except ImportError:  # only the compiler needs it
    cython = SimpleNamespace(nogil=nullcontext())


class Unlocked:
    """A search whose `_run` touches no Python object, and writes to nothing that another thread reads."""

    def run(self, budget: Budget) -> None:
        with cython.nogil:
            self._run(budget)

    def _run(self, budget: Budget) -> None:
        """Search until the budget is spent."""
