"""A report or a move on spare work is the floor's or a planner's choice of that route."""

from collections import defaultdict
from collections.abc import Callable, Set
from functools import cached_property
from typing import Any

from reknit._events.edits import activity_with_id, with_activities
from reknit._events.late_news import downstream
from reknit._events.situation import Effect
from reknit._model.choice_edits import route_with, taking
from reknit._model.choices import left_out_by, named_by, spare_in
from reknit._model.event import Moved, Report
from reknit._model.modes import modes_of
from reknit._model.parts import Activity
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._problem.plant_tables import work_of
from reknit._support.constants import NEVER
from reknit._support.errors import InputError


def is_spare(schedule: Schedule, name: str) -> bool:
    """So is work under a choice that is still to be made."""
    if not schedule.choices:
        return False
    tables = work_of(schedule)
    return bool(tables.choices.spare[tables.activities.index[name]])


class Rerouting:
    """Changes the choices of a schedule, so that some of its spare work comes into use."""

    def __init__(self, schedule: Schedule, reported: Set[str] = frozenset()) -> None:
        """The `reported` work is about to get its state."""
        self._schedule, self._choices, self._taken = schedule, list(schedule.choices), set(reported)

    def take(self, name: str, is_a_wish: bool = False) -> None:
        """A wish, unlike a fact, costs no other step its pin."""
        update = {}
        own = {mode for c in self._naming[name] if name in (modes := modes_of(self._choices[c])) for mode in modes}
        for c in self._naming[name]:
            choice = self._choices[c]
            work = [self._activity(other) for other in sorted(named_by(choice))]
            fixed = {a.id: "has been reported as started" for a in work if a.state is not None or a.id in self._taken}
            pinned = [a.id for a in work if a.pinned and a.start is not None and not has_started(a, self._schedule)]
            fixed |= {other: "is pinned" for other in pinned if is_a_wish and other not in own}
            dear = {*pinned, *(a.id for a in work if has_started(a, self._schedule))}
            if (route := route_with(choice, {name, *fixed}, dear)) is None:
                nearest = route_with(choice, {name}, fixed.keys()) or choice.options[0]
                other = min(fixed.keys() - nearest.activities)
                raise InputError(
                    f"data.activity: {name!r} is on the route {nearest.id!r} of {choice.id!r}, which leaves out"
                    f" {other!r}, and that {fixed[other]}"
                )
            update[c] = taking(choice, route)
        for c, choice in update.items():
            self._choices[c] = choice
        self._taken.add(name)

    def effect(self) -> Effect:
        """Work that becomes spare keeps its place until the repair, but neither its pin nor an assumed start."""
        schedule = self._schedule
        changed = [new for old, new in zip(schedule.choices, self._choices, strict=True) if new is not old]
        if not changed:
            return Effect(schedule)
        left = [a for name in sorted(spare_in(changed)) if (a := self._activity(name)).start is not None]
        unpinned = [activity.model_copy(update={"pinned": False}) for activity in left if activity.pinned]
        rerouted = with_activities(schedule, unpinned).model_copy(update={"choices": self._choices})
        return Effect(rerouted, {activity.id for activity in left if has_started(activity, schedule)})

    @cached_property
    def _naming(self) -> dict[str, list[int]]:
        naming = defaultdict(list)
        for c, choice in enumerate(self._choices):
            for name in named_by(choice):
                naming[name].append(c)
        return naming

    @cached_property
    def _index(self) -> dict[str, int]:
        return work_of(self._schedule).activities.index

    def _activity(self, name: str) -> Activity:
        return self._schedule.activities[self._index[name]]


def on_its_route(apply: Callable[[Any, Schedule], Effect], data: Report | Moved, schedule: Schedule) -> Effect:
    """A report that is old news, such as of a run that a breakdown has ended since, chooses nothing."""
    effect, name = apply(data, schedule), activity_with_id(schedule, data.activity).id
    if not is_spare(schedule, name):
        return effect
    if isinstance(data, Report) and activity_with_id(effect.schedule, name).state is None:
        return effect
    rerouting = Rerouting(schedule)
    rerouting.take(name, is_a_wish=isinstance(data, Moved))
    routed = rerouting.effect()
    return waiting_for_the_route(routed.then(apply(data, routed.schedule)), schedule)


def waiting_for_the_route(effect: Effect, before: Schedule) -> Effect:
    """What the plan began behind the old route cannot have begun before the new one was done."""
    schedule, lost = effect.schedule, set(effect.lost)
    if schedule.choices is before.choices or schedule.tracking != "assumed":
        return effect
    known, tables = {choice.id: choice for choice in before.choices}, work_of(schedule)
    changed = ((known[own.id], own) for own in schedule.choices if known.get(own.id, own).chosen != own.chosen)
    for name in {name for old, new in changed for name in left_out_by(old) - left_out_by(new)}:
        if (a := tables.activities.index.get(name)) is not None and not tables.choices.spare[a]:
            run = schedule.activities[a]
            lost |= downstream(schedule, {name}, -NEVER, (run.end or 0) if run.state == "done" else NEVER)
    return effect._replace(lost=lost)
