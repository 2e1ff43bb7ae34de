"""Pausing garbage collection while a large schedule is built or repaired."""

import gc


class CollectorPaused:
    """A full garbage collection walks every model of a large schedule, which can take longer than the cut-off.

    The switch belongs to the whole process. So the call that turns it off turns it on again, and calls that come
    meanwhile leave it alone. Overlapping calls can then neither leave it off nor keep it off for ever.
    """

    def __enter__(self) -> None:
        self._has_paused = gc.isenabled()
        if self._has_paused:
            gc.disable()

    def __exit__(self, *_: object) -> None:
        if self._has_paused:
            gc.enable()
