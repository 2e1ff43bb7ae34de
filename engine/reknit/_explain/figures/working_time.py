"""When the resources can work, and with how many units."""

from collections.abc import Iterable

from reknit._explain.figures.tally import Tally
from reknit._model.downtime import Closures, Span, closures_of, laid_out, last_possible_start
from reknit._model.parts import Resource, capacity_of, is_partial
from reknit._model.schedule import Schedule
from reknit._support.constants import NEVER
from reknit._time.calendars import Calendars
from reknit._time.joint_calendar import JointCalendar
from reknit._time.windows import Load, summed


class WorkingTime:
    """Shifts are laid out from `first` to `last`, which may reach beyond this plan if it is compared with another."""

    def __init__(self, schedule: Schedule, first: int, last: int) -> None:
        span = Span(first, min(last, last_possible_start(schedule, first)), 0, [])
        closures, horizon = closures_of(schedule, span)
        self._closures, self._layouts = closures, laid_out(closures, {})
        self._index = {resource.id: r for r, resource in enumerate(schedule.resources)}
        self._joint = JointCalendar(Calendars([self._layouts[own].closed for own in closures], horizon))
        self._latest: dict[tuple[Closures, int, tuple[Load, ...]], Tally] = {}

    def available(self, resource: Resource) -> Tally:
        """Only the latest is kept for the next resource, since decades of shifts for each would fill the memory."""
        closures, capacity = self._closures[self._index[resource.id]], capacity_of(resource)
        lost = tuple(
            (down.start, NEVER if down.end is None else down.end, down.units or 0)
            for down in resource.unavailable
            if is_partial(down.units, resource)
        )
        if (closures, capacity, lost) not in self._latest:
            layout = self._layouts[closures]
            closed = [(start, end, -capacity) for start, end in zip(*layout.closed, strict=True)]
            reduced = [(start, end, -units) for start, end, units in (*lost, *layout.thin)]
            self._latest = {(closures, capacity, lost): Tally([(-NEVER, NEVER, capacity), *closed, *reduced])}
        return self._latest[closures, capacity, lost]

    def first_pause(self, held: Iterable[str], start: int) -> int:
        """Work that began during downtime does not pause for that downtime."""
        joint = self._calendar_of(held)
        return joint.down_from(joint.up_from(start))

    def while_up(self, held: Iterable[str], loads: Iterable[Load]) -> list[Load]:
        """Return the parts of the loads in which none of those resources is wholly down."""
        joint, parts = self._calendar_of(held), []
        for start, end, units in summed(loads):
            while units and (start := joint.up_from(start)) < end:
                pause = min(end, joint.down_from(start))
                parts.append((start, pause, units))
                start = pause
        return parts

    def _calendar_of(self, held: Iterable[str]) -> JointCalendar:
        self._joint.clear()
        for name in held:
            self._joint.add(self._index[name])
        return self._joint
