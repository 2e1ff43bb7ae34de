"""What each machine and each person is to do next."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field

from reknit._explain.compare import require_one_clock
from reknit._explain.roster import Stint, crews_of, is_ahead, open_stints
from reknit._explain.routes_taken import leaving_out
from reknit._explain.setups import setups_of
from reknit._explain.stays import Stay, stays_of
from reknit._explain.words import series
from reknit._model.base import given, is_none
from reknit._model.outcome import Cause, Change
from reknit._model.parts import Activity, Setup, progress_of, teams_of
from reknit._model.placement import Placement, placement_of
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started, is_finished, is_overdue
from reknit._support.errors import InputError

Mark = Literal["new", "earlier", "later", "changed"]


@dataclass(frozen=True, slots=True)
class DispatchLine:
    """`start` and `end` are of the time for which the activity holds this resource, and `others` is what else it holds.

    `change` is `new` if it was not on this list, and `changed` if only its end, its stay or its others are.
    `before` is the place that it had then. `quantity` and `good` are the activity's pieces, and are left out of JSON
    if unknown. So is the `setup` that this resource needs before it can start.

    A product that keeps this resource after the `end` `stays_until` the step that it `waits_for` starts. Once its work
    is finished, it is `waiting`.
    """

    activity: str
    order: str | None
    start: int
    end: int
    units: int
    others: list[str]
    state: Literal["running", "overdue", "planned", "waiting"]
    change: Mark | None
    before: Placement | None
    quantity: Annotated[int | None, Field(exclude_if=is_none)] = None
    good: Annotated[int | None, Field(exclude_if=is_none)] = None
    setup: Annotated[Setup | None, Field(exclude_if=is_none)] = None
    stays_until: Annotated[int | None, Field(exclude_if=is_none)] = None
    waits_for: Annotated[str | None, Field(exclude_if=is_none)] = None


@dataclass(frozen=True, slots=True)
class DispatchList:
    """`next` is the unfinished work by start, and finished work that still holds the resource.

    `gone` has left the list undone: moved elsewhere, parked, removed, or spare. Only spare work has a `cause`.
    """

    resource: str
    next: list[DispatchLine]
    gone: list[Change]


def dispatch_lists(
    schedule: Schedule | dict[str, Any], since: Schedule | dict[str, Any] | None = None, resource: str | None = None
) -> list[DispatchList]:
    """Return a list for each resource, or for the one named, with what differs from the schedule `since` marked."""
    schedule, since = given(Schedule, schedule), None if since is None else given(Schedule, since)
    lists = {r.id: DispatchList(r.id, [], []) for r in schedule.resources if resource in (None, r.id)}
    if resource is not None and not lists:
        raise InputError(f"resource: unknown {resource!r}; there are {series([r.id for r in schedule.resources])}")
    require_one_clock(schedule, since or schedule)
    new, old = _Version(schedule, resource), None if since is None else _Version(since, resource)
    setups = setups_of(schedule)
    for activity in new.listed:
        is_done = is_finished(activity, schedule)
        lines = _waiting(activity, new, old) if is_done else _lines(activity, new, old, setups.get(activity.id, {}))
        for name, line in lines:
            if name in lists:
                lists[name].next.append(line)
    for name, change in _gone(old, new) if old else ():
        if name in lists:
            lists[name].gone.append(change)
    for own in lists.values():
        own.next.sort(key=lambda line: (line.state not in ("running", "waiting"), line.start, line.end))
    return list(lists.values())


class _Hold(NamedTuple):
    start: int
    end: int
    units: int


class _Version:
    """Who has a part in each activity of one schedule. `listed` is the work that concerns the resource, or all."""

    def __init__(self, schedule: Schedule, resource: str | None) -> None:
        self.schedule, self.teams = schedule, teams_of(schedule.resources)
        self.activities = {activity.id: activity for activity in schedule.activities}
        self._stays, self._stints = stays_of(schedule), dict[str, list[Stint]]()
        for stint in open_stints(schedule) if resource is None or resource in self.teams else ():
            self._stints.setdefault(stint.activity, []).append(stint)
        self.listed = [
            a
            for a in schedule.activities
            if resource in (None, a.resource) or a.id in self._stints or (a.needs and resource in _held(a))
        ]

    def holds(self, activity: Activity | None) -> dict[str, list[_Hold]]:
        """A member of a team may have several stints on one run."""
        holds = {name: [hold] for name, hold in _held(activity).items()}
        for stint in self._stints.get(activity.id, ()) if activity else ():
            holds.setdefault(stint.member, []).append(_Hold(stint.start, stint.end, 1))
        return holds

    def open_holds(self, activity: Activity) -> dict[str, list[_Hold]]:
        holds = {} if is_finished(activity, self.schedule) else self.holds(activity)
        holds = {name: [h for h in own if is_ahead(h.end, activity, self.schedule)] for name, own in holds.items()}
        return {name: own for name, own in holds.items() if own}

    def stay_in(self, name: str, activity: Activity | None) -> Stay | None:
        return self._stays.get(activity.id) if activity and activity.resource == name else None

    def others(self, activity: Activity, name: str) -> list[str]:
        return [other for other in _held(activity) if other not in (name, self.teams.get(name))]


def _held(activity: Activity | None) -> dict[str, _Hold]:
    """Return the activity's hold on each resource of its place."""
    if activity is None or activity.start is None or activity.end is None or activity.resource is None:
        return {}
    holds = {activity.resource: _Hold(activity.start, activity.end, activity.units)}
    for need in activity.needs:
        if need.resource is not None and need.duration != 0:
            until = activity.end if need.duration is None else min(activity.end, activity.start + need.duration)
            start, end, units = holds.get(need.resource, (min(until, _joined(activity, need.resource)), until, 0))
            holds[need.resource] = _Hold(start, max(end, until), units + need.units)
    return holds


def _joined(activity: Activity, name: str) -> int:
    """Return the time of the handover to a resource, or else the start."""
    crews = crews_of(activity)
    on_it = [at for at, _ in takewhile(lambda crew: name in crew[1], reversed(crews))]
    return on_it[-1] if on_it else crews[0][0]


def _lines(
    activity: Activity, new: _Version, old: _Version | None, setups: dict[str, Setup]
) -> Iterator[tuple[str, DispatchLine]]:
    schedule, was = new.schedule, old.activities.get(activity.id) if old else None
    for name, holds in new.open_holds(activity).items():
        others, before = new.others(activity, name), old.holds(was).get(name, []) if old else []
        before = [hold for hold in before if hold.end > schedule.now] or before[-1:]
        has_other_company = old is not None and was is not None and set(old.others(was, name)) != set(others)
        stay = new.stay_in(name, activity)
        differs = has_other_company or (old is not None and _leaving(old.stay_in(name, was)) != _leaving(stay))
        for hold in holds:
            is_running = has_started(activity, schedule) and hold.start <= max(schedule.now, activity.start or 0)
            mark = _mark(_counterpart(hold, holds, before), hold, is_running, differs) if old else None
            line = DispatchLine(
                activity=activity.id,
                order=activity.order,
                start=hold.start,
                end=hold.end,
                units=hold.units,
                others=others,
                state="running" if is_running else "overdue" if is_overdue(activity, schedule) else "planned",
                change=mark,
                before=placement_of(was) if was and mark else None,
                quantity=activity.quantity,
                good=progress_of(activity).good if activity.state else None,
                setup=None if is_running else setups.get(name),
                stays_until=stay.end if stay else None,
                waits_for=stay.awaited.id if stay else None,
            )
            yield name, line


def _waiting(done: Activity, new: _Version, old: _Version | None) -> Iterator[tuple[str, DispatchLine]]:
    """Finished work has let its needs go. It stays on its own resource's list until the product is taken out."""
    name, schedule = done.resource or "", new.schedule
    stay = new.stay_in(name, done)
    if stay is None or (stay.end <= schedule.now and has_started(stay.awaited, schedule)):
        return
    was = old.activities.get(done.id) if old else None
    mark: Mark | None = None
    if old is not None and _leaving(old.stay_in(name, was)) != _leaving(stay):
        mark = "changed" if was and was.resource == name else "new"
    line = DispatchLine(
        activity=done.id,
        order=done.order,
        start=done.start or 0,
        end=stay.start,
        units=done.units,
        others=[],
        state="waiting",
        change=mark,
        before=placement_of(was) if was and mark else None,
        quantity=done.quantity,
        good=progress_of(done).good if done.state else None,
        stays_until=stay.end,
        waits_for=stay.awaited.id,
    )
    yield name, line


def _leaving(stay: Stay | None) -> tuple[int, str] | None:
    return (stay.end, stay.awaited.id) if stay else None


def _counterpart(hold: _Hold, holds: list[_Hold], before: list[_Hold]) -> _Hold | None:
    """Stints that overlap are the same one, such as the same shift. Failing that, a lone one has moved."""
    overlapping = next((was for was in before if was.start < hold.end and hold.start < was.end), None)
    return overlapping or (before[0] if before and hold == holds[0] else None)


def _mark(was: _Hold | None, hold: _Hold, is_running: bool, differs_otherwise: bool) -> Mark | None:
    """When running work really began is no news to those who began it."""
    if was is None:
        return "new"
    if was.start != hold.start:
        return None if is_running else "earlier" if hold.start < was.start else "later"
    return "changed" if was != hold or differs_otherwise else None


def _gone(old: _Version, new: _Version) -> Iterator[tuple[str, Change]]:
    schedule, left_out = new.schedule, leaving_out(new.schedule.choices)
    cancelled = {order.id for order in schedule.orders if order.cancelled}
    for was in sorted(old.listed, key=lambda activity: activity.start or 0):
        activity = new.activities.get(was.id)
        is_archived = activity is None and was.order not in cancelled and (was.end or 0) <= schedule.now
        if is_archived or (activity and is_finished(activity, schedule)):
            continue
        still, is_running = new.holds(activity), activity is not None and has_started(activity, schedule)
        for name, holds in old.open_holds(was).items():
            has_served = is_running and name in old.teams and holds[-1].end <= schedule.now
            if name not in still and not has_served:
                cause = Cause("route", choice=left_out[was.id].id) if was.id in left_out else None
                yield name, Change(was.id, placement_of(was), placement_of(activity) if activity else None, cause)
