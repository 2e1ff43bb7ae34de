"""How much of each resource's time is taken."""

from typing import NamedTuple

from reknit._explain.figures.days import Period
from reknit._explain.figures.results import DayFigures, ResourceFigures
from reknit._explain.figures.setups import setup_times
from reknit._explain.figures.tally import Tally
from reknit._explain.figures.work import busy_times
from reknit._explain.figures.working_time import WorkingTime
from reknit._model.parts import Resource
from reknit._model.schedule import Schedule


class Usage(NamedTuple):
    """A setup that passes while the resource is down takes none of its time, and is not in `setup_while_up`."""

    resource: Resource
    working_time: WorkingTime
    busy: Tally
    setup: Tally
    setup_while_up: Tally

    def over(self, period: Period) -> ResourceFigures:
        times = period.midnights
        days = zip(period.dates, times, times[1:], self._between(times), strict=False)
        listed = [DayFigures(date, start, end, *amounts) for date, start, end, amounts in days]
        return ResourceFigures(self.resource.id, *self._between([period.start, period.end])[0], listed)

    def _between(self, times: list[int]) -> list[tuple[int | None, int, int, float | None]]:
        is_limited = self.resource.capacity != "unlimited"
        limits = self.working_time.available(self.resource).between(times) if is_limited else [None] * len(times[1:])
        amounts = (tally.between(times) for tally in (self.busy, self.setup, self.setup_while_up))
        return [
            (available, busy, setup, (busy + setup_while_up) / available if available else None)
            for available, busy, setup, setup_while_up in zip(limits, *amounts, strict=True)
        ]


def usage_of(schedule: Schedule, working_time: WorkingTime) -> list[Usage]:
    busy, setups = busy_times(schedule, working_time), setup_times(schedule, working_time)
    return [
        Usage(
            resource,
            working_time,
            Tally(busy.get(resource.id, ())),
            Tally(setups.get(resource.id, ())),
            Tally(working_time.while_up([resource.id], setups.get(resource.id, ()))),
        )
        for resource in schedule.resources
    ]
