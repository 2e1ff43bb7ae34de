"""Pausing garbage collection while a large schedule is built or repaired."""

import gc


class CollectorPaused:
    """A full garbage collection walks every model of a large schedule, which can take longer than the cut-off."""

    def __enter__(self) -> None:
        self._was_enabled = gc.isenabled()
        gc.disable()

    def __exit__(self, *_: object) -> None:
        if self._was_enabled:
            gc.enable()
