"""How much of each resource's time is taken."""

from typing import NamedTuple

from reknit._explain.figures.days import Period
from reknit._explain.figures.results import DayFigures, ResourceFigures
from reknit._explain.figures.setups import setup_times
from reknit._explain.figures.tally import Tally
from reknit._explain.figures.work import blocked_times, busy_times
from reknit._explain.figures.working_time import WorkingTime
from reknit._explain.stays import stays_of
from reknit._model.parts import Resource
from reknit._model.schedule import Schedule


class _Amounts(NamedTuple):
    available: int | None
    busy: int
    setup: int
    load: float | None
    blocked: int


class Usage(NamedTuple):
    """A setup or a stay that passes while the resource is down takes none of its time, and is not in `lost`."""

    resource: Resource
    working_time: WorkingTime
    busy: Tally
    setup: Tally
    blocked: Tally
    lost: Tally

    def over(self, period: Period) -> ResourceFigures:
        times = period.midnights
        days = zip(period.dates, times, times[1:], self._between(times), strict=False)
        listed = [DayFigures(date, start, end, *amounts) for date, start, end, amounts in days]
        [whole] = self._between([period.start, period.end])
        return ResourceFigures(self.resource.id, days=listed, **whole._asdict())

    def _between(self, times: list[int]) -> list[_Amounts]:
        is_limited = self.resource.capacity != "unlimited"
        limits = self.working_time.available(self.resource).between(times) if is_limited else [None] * len(times[1:])
        amounts = (tally.between(times) for tally in (self.busy, self.setup, self.blocked, self.lost))
        return [
            _Amounts(available, busy, setup, (busy + lost) / available if available else None, blocked)
            for available, busy, setup, blocked, lost in zip(limits, *amounts, strict=True)
        ]


def usage_of(schedule: Schedule, working_time: WorkingTime) -> list[Usage]:
    stays, usages = stays_of(schedule), []
    kinds = (
        busy_times(schedule, working_time),
        setup_times(schedule, stays, working_time),
        blocked_times(schedule, stays),
    )
    for resource in schedule.resources:
        busy, setup, blocked = (times.get(resource.id, []) for times in kinds)
        lost = working_time.while_up([resource.id], setup + blocked)
        usages.append(Usage(resource, working_time, Tally(busy), Tally(setup), Tally(blocked), Tally(lost)))
    return usages
