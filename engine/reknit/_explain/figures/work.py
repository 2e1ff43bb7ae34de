"""When each resource is busy with work, and when it is blocked by a product that waits in it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from reknit._explain.figures.working_time import WorkingTime
from reknit._explain.roster import Stint, all_stints, crews_of
from reknit._explain.stays import Stay
from reknit._model.parts import Activity, progress_of, teams_of
from reknit._model.schedule import Schedule
from reknit._support.constants import NEVER
from reknit._time.windows import Load


class _Turn(NamedTuple):
    """One crew's part of a run. A hold is a resource, its units, and its end unless it lasts as long as the run."""

    start: int
    end: int
    holds: list[tuple[str, int, int | None]]


def busy_times(schedule: Schedule, working_time: WorkingTime) -> dict[str, list[Load]]:
    """Runs that pause together are added up first, so that many long ones cost no more than one."""
    busy: dict[str, list[Load]] = defaultdict(list)
    pausing: dict[tuple[str, tuple[str, ...]], list[Load]] = defaultdict(list)
    teams, stints = teams_of(schedule.resources), defaultdict[str, list[Stint]](list)
    for stint in all_stints(schedule):
        stints[stint.activity].append(stint)
    for activity in schedule.activities:
        for turn in _turns(activity, teams):
            held = tuple([name for name, _, until in turn.holds if until is None])
            pause = _pausing_from(activity, turn, held, working_time) if activity.interruptible else NEVER
            for name, start, end, units, may_pause in _parts(turn, stints.get(activity.id, []), teams, held):
                steady_until = min(end, pause) if may_pause else end
                busy[name].append((start, steady_until, units))
                if steady_until < end:
                    pausing[name, held].append((max(start, steady_until), end, units))
    for (name, held), loads in pausing.items():
        busy[name] += working_time.while_up(held, loads)
    return busy


def blocked_times(schedule: Schedule, stays: dict[str, Stay]) -> dict[str, list[Load]]:
    blocked: dict[str, list[Load]] = defaultdict(list)
    for activity in schedule.activities if stays else ():
        if (stay := stays.get(activity.id)) and activity.resource:
            blocked[activity.resource].append((stay.start, stay.end, activity.units))
    return blocked


def _pausing_from(run: Activity, turn: _Turn, held: tuple[str, ...], working_time: WorkingTime) -> int:
    """As in the forecast of its end, work that began during downtime goes on in it only until the next report."""
    if turn.start != run.start:
        return turn.start
    pause, reported_at = working_time.first_pause(held, turn.start), progress_of(run).remaining_at
    return min(pause, reported_at) if reported_at is not None and reported_at > turn.start else pause


def _turns(activity: Activity, teams: dict[str, str]) -> Iterator[_Turn]:
    """A member who meets a need for the team holds a unit of the team."""
    start, end = activity.start, activity.end
    if start is None or end is None or activity.resource is None:
        return
    crews = crews_of(activity)
    for k, (since, names) in enumerate(crews, 1):
        holds: list[tuple[str, int, int | None]] = [(activity.resource, activity.units, None)]
        for need, name in zip(activity.needs, names, strict=False):
            holder = name if name in need.resources else teams.get(name, name)
            holds.append((holder, need.units, None if need.duration is None else start + need.duration))
        yield _Turn(since, min(end, crews[k][0]) if k < len(crews) else end, holds)


def _parts(
    turn: _Turn, stints: list[Stint], teams: dict[str, str], held: tuple[str, ...]
) -> Iterator[tuple[str, int, int, int, bool]]:
    """Yield a resource, a start, an end, the units, and whether they pause with the run."""
    for name, units, until in turn.holds:
        yield name, turn.start, turn.end if until is None else min(until, turn.end), units, until is None
    for stint in stints:
        yield stint.member, max(stint.start, turn.start), min(stint.end, turn.end), 1, teams[stint.member] in held
