"""Places in seconds, so that those of two schedules compare."""

from collections.abc import Sequence
from typing import NamedTuple

from reknit._model.parts import Activity, Need, progress_of, work_on
from reknit._model.schedule import Schedule
from reknit._time.clock import UNIT_SECONDS


class Place(NamedTuple):
    """`work` is the time on the machine without pauses, if there is one run. Parked work has only its `needs`."""

    start: int | None = None
    end: int | None = None
    machine: str | None = None
    state: str | None = None
    needs: Sequence[Need] = ()
    work: int | None = None
    is_guessed: bool = False
    may_pause: bool = False

    @property
    def span(self) -> int | None:
        return None if self.start is None or self.end is None else self.end - self.start

    def is_like(self, other: "Place") -> bool:
        """A table may leave out the needs, and the schedule may never have read them."""
        own, others = ({need.resource for need in place.needs} for place in (self, other))
        return self[:4] == other[:4] and (own == others or not own or not others)


class Places:
    """With `are_dated`, they count from 1970, and otherwise from the schedule's 0."""

    def __init__(self, schedule: Schedule, are_dated: bool) -> None:
        self.schedule, self.unit = schedule, UNIT_SECONDS[schedule.time_unit]
        self._zero = round(schedule.origin.timestamp()) if schedule.origin and are_dated else 0
        self._resources = {resource.id: resource for resource in schedule.resources}

    def seconds(self, ticks: int | None) -> int | None:
        return None if ticks is None else self._zero + ticks * self.unit

    def is_to_come(self, place: Place) -> bool:
        return place.state is None and place.start is not None and place.start >= (self.seconds(self.schedule.now) or 0)

    def of(self, runs: Sequence[Activity]) -> Place:
        """Several runs reach from the first start to the last end, on the last one's resources."""
        first, last = runs[0], next((run for run in reversed(runs) if run.resource), runs[0])
        state = "running" if first.state and runs[-1].state != "done" else first.state
        work = work_on(first, self._resources[first.resource]) * self.unit if first.resource and not runs[1:] else None
        times = self.seconds(first.start), self.seconds(runs[-1].end)
        is_guessed, may_pause = progress_of(first).start_guessed, first.interruptible or len(runs) > 1
        return Place(*times, last.resource, state, last.needs, work, is_guessed, may_pause)
