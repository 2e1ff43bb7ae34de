"""When each resource is being set up. A plan only leaves room for a setup, so it is taken to be as late as can be."""

from collections.abc import Iterator

from reknit._explain.figures.working_time import WorkingTime
from reknit._model.parts import Resource
from reknit._model.schedule import Schedule
from reknit._problem.setups import Setups
from reknit._support.constants import NEVER, NONE
from reknit._time.windows import Load

_Run = tuple[int, int, int]
"""A start, an end and the number of a family."""


def setup_times(schedule: Schedule, working_time: WorkingTime) -> dict[str, list[Load]]:
    setups = Setups(schedule.resources)
    lines = _lines(schedule, setups)
    return {
        resource.id: _on(resource, list(_gaps(r, sorted(lines[resource.id]), setups)), working_time)
        for r, resource in enumerate(schedule.resources)
        if resource.setups
    }


def _lines(schedule: Schedule, setups: Setups) -> dict[str | None, list[_Run]]:
    lines: dict[str | None, list[_Run]] = {}
    for resource in (resource for resource in schedule.resources if resource.setups):
        run = resource.aborted
        lines[resource.id] = [] if run is None else [(run.at, run.at, setups.number(run.family))]
    for activity in schedule.activities if lines else ():
        start, end = activity.start, activity.end
        if start is None or end is None or start == end:
            continue
        for name, length in [(activity.resource, None), *((need.resource, need.duration) for need in activity.needs)]:
            if name in lines and length != 0:
                until = end if length is None else min(end, start + length)
                lines[name].append((start, until, setups.number(activity.family)))
    return lines


def _gaps(r: int, line: list[_Run], setups: Setups) -> Iterator[tuple[int, int, int, bool]]:
    """Yield when the resource is free, when it must be set up, for how long, and whether that is working time."""
    free, before = -NEVER, NONE
    for start, end, family in line:
        if free < start < end and (length := setups.between(r, before, family)):
            yield free, start, length, setups.is_working(r, before, family)
        free, before = max(free, end), family


def _on(resource: Resource, gaps: list[tuple[int, int, int, bool]], working_time: WorkingTime) -> list[Load]:
    """Reported work may have left less room than the setup asks for, and then it took no more than that."""
    elapsing = [(max(free, ready - length), ready, 1) for free, ready, length, is_working in gaps if not is_working]
    if len(elapsing) == len(gaps):
        return elapsing
    begin = working_time.available(resource).back_from
    working = [(max(free, begin(ready, length)), ready, 1) for free, ready, length, is_working in gaps if is_working]
    return elapsing + working_time.while_up([resource.id], working)
