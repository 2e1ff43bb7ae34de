"""When each resource is being set up. A plan only leaves room for a setup, so it is taken to be as late as can be."""

from collections.abc import Iterator
from operator import itemgetter

from reknit._explain.figures.working_time import WorkingTime
from reknit._explain.setups import setups_of
from reknit._explain.stays import Stay
from reknit._model.parts import Resource, Setup
from reknit._model.schedule import Schedule
from reknit._support.constants import NEVER
from reknit._time.windows import Load

_Run = tuple[int, int, Setup | None]
"""When a resource is held, from a start to an end, and the setup that it needs before."""


def setup_times(schedule: Schedule, stays: dict[str, Stay], working_time: WorkingTime) -> dict[str, list[Load]]:
    lines = _lines(schedule, stays)
    return {own.id: _on(own, list(_gaps(lines[own.id])), working_time) for own in schedule.resources if own.setups}


def _lines(schedule: Schedule, stays: dict[str, Stay]) -> dict[str, list[_Run]]:
    setups, lines = setups_of(schedule), dict[str, list[_Run]]()
    for resource in (resource for resource in schedule.resources if resource.setups):
        lines[resource.id] = [(resource.aborted.at, resource.aborted.at, None)] if resource.aborted else []
    for activity in schedule.activities if lines else ():
        start, end = activity.start, activity.end
        if start is None or end is None:
            continue
        holds = [(activity.resource, stays[activity.id].end if activity.id in stays else end)]
        holds += [(n.resource, end if n.duration is None else min(end, start + n.duration)) for n in activity.needs]
        for name, until in holds:
            if name in lines and until > start:
                lines[name].append((start, until, setups.get(activity.id, {}).get(name)))
    return lines


def _gaps(line: list[_Run]) -> Iterator[tuple[int, int, Setup]]:
    """Yield when the resource is free, when it must be ready, and the setup in between."""
    free = -NEVER
    for start, end, setup in sorted(line, key=itemgetter(0, 1)):
        if setup is not None and free < start:
            yield free, start, setup
        free = max(free, end)


def _on(resource: Resource, gaps: list[tuple[int, int, Setup]], working_time: WorkingTime) -> list[Load]:
    """Reported work may have left less room than the setup asks for, and then it took no more than that."""
    elapsing = [(max(free, ready - setup.duration), ready, 1) for free, ready, setup in gaps if not setup.working]
    if len(elapsing) == len(gaps):
        return elapsing
    begin = working_time.available(resource).back_from
    working = [(max(free, begin(ready, setup.duration)), ready, 1) for free, ready, setup in gaps if setup.working]
    return elapsing + working_time.while_up([resource.id], working)
