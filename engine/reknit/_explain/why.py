"""A change's cause, in a planner's words."""

from functools import partial

from reknit._explain import words
from reknit._explain.routes_taken import leaving_out
from reknit._explain.stays import stays_of
from reknit._model.outcome import Cause, Change
from reknit._model.parts import BREAKDOWN, Activity, Downtime, Resource, work_on
from reknit._model.placement import Placement
from reknit._model.schedule import Schedule
from reknit._model.wall_clock import plain_time

_PLAIN = {"overdue": "its start has passed", "gain": "moving it makes the plan better", "parked": "parked"}


class Why:
    """Without the new schedule, a downtime is given without its times."""

    def __init__(self, schedule: Schedule | None) -> None:
        self._schedule = schedule
        self._resources = {resource.id: resource for resource in schedule.resources} if schedule else {}
        self._chosen = {choice.id: choice.chosen for choice in schedule.choices} if schedule else {}
        self._left_out = leaving_out(schedule.choices) if schedule else {}
        self._stays = stays_of(schedule) if schedule else {}

    def of(self, change: Change, activity: Activity | None) -> str | None:
        cause = change.cause
        if cause is None:
            return None
        if change.after is None and change.activity in self._left_out and cause.kind != "route":
            return self._route(self._left_out[change.activity].id)
        if cause.kind == "event":
            if change.before is None or change.after is None:
                return "removed" if change.after is None else "new"
            broken = self._broken_during(change.before, activity)
            return f"{broken} broke down as it ran" if broken else "by the event"
        if cause.kind == "taken":
            return f"{cause.resource} is taken by {cause.activity}{self._waiting(change, cause)}"
        if cause.kind == "lag":
            return f"tied to {cause.activity}"
        if cause.kind == "route":
            held = [change.before.resource, *change.before.needs] if change.before else []
            stop = next(filter(None, (self._breakdown(change, activity, name) for name in held)), None)
            return self._route(cause.choice or "") + (f", since {stop}" if stop else "")
        if cause.kind == "downtime":
            return self._breakdown(change, activity, cause.resource or "") or f"{cause.resource} is not available then"
        return "there is room for it now" if change.before is None else _PLAIN[cause.kind]

    def _route(self, choice: str) -> str:
        chosen = self._chosen.get(choice)
        return f"{choice} now takes the route {chosen}" if chosen else f"{choice} takes another route"

    def _waiting(self, change: Change, cause: Cause) -> str:
        """Say so if the other's work is over by the old start, and only its product is in the way."""
        stay = self._stays.get(cause.activity or "")
        if stay is None or change.before is None or not stay.start <= change.before.start < stay.end:
            return ""
        return f", which waits there for {stay.awaited.id}"

    def _broken_during(self, old: Placement, activity: Activity | None) -> str | None:
        """Return the machine, if its breakdown has cut the run short. Work that resumes keeps its place."""
        if self._schedule is None or activity is None or activity.state is not None:
            return None
        last = min(self._schedule.now, old.start + work_on(activity, self._resources[old.resource]) - 1)
        whole = (d for d in self._resources[old.resource].unavailable if d.reason == BREAKDOWN and not d.units)
        return old.resource if any(old.start < down.start <= last for down in whole) else None

    def _breakdown(self, change: Change, activity: Activity | None, name: str) -> str | None:
        if self._schedule is None or activity is None or change.before is None:
            return None
        resource, start = self._resources[name], change.before.start
        end = start + work_on(activity, self._resources[change.before.resource])
        for down in sorted(resource.unavailable, key=lambda down: down.start):
            is_met = (down.end is None or start < down.end) and (activity.interruptible or down.start < end)
            if is_met and down.reason == BREAKDOWN:
                until = words.end_of(_last_of_its_kind(resource, down), partial(plain_time, self._schedule))
                return f"{words.what_is_down(resource.id, down)} until {until}"
        return None


def _last_of_its_kind(resource: Resource, down: Downtime) -> Downtime:
    """Of breakdowns that overlap or adjoin, the one that ends last says when the resource is back."""
    for other in sorted(resource.unavailable, key=lambda other: other.start):
        is_alike = other.reason == BREAKDOWN and other.units in (None, down.units)
        if (
            is_alike
            and down.end is not None
            and other.start <= down.end
            and (other.end is None or other.end > down.end)
        ):
            down = other
    return down
