"""What a worker's processes know of each other, through shared memory that no lock guards, so none can die in one."""

from multiprocessing import RawValue
from time import monotonic


class Vitals:
    """Make it before the pool forks."""

    def __init__(self) -> None:
        self._progress = RawValue("d", 0.0)
        self._stopping = RawValue("b", 0)

    def note_progress(self) -> None:
        """A child was given a task by Celery, or is busy with one, and Redis has just answered it."""
        self._progress.value = monotonic()

    def seconds_since_progress(self) -> float:
        return monotonic() - self._progress.value if self._progress.value else float("inf")

    def stop(self) -> None:
        self._stopping.value = 1

    @property
    def stopping(self) -> bool:
        return bool(self._stopping.value)
