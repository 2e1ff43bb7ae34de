"""Two histories joined: the past that the floor has lived, and the future of a plan in which an event never came."""

from collections import defaultdict
from collections.abc import Set
from typing import NamedTuple

from reknit._model.choice_edits import pruned, route_with, taking, with_later_runs
from reknit._model.choices import Choice, choice_faults, left_out_by, named_by, spare_in
from reknit._model.parts import Activity, Constraint, progress_of, with_progress
from reknit._model.placement import Placement, placement_of
from reknit._model.quantities import step_of
from reknit._model.schedule import Schedule, restamped
from reknit._model.schedule_fields import has_started, is_finished
from reknit._problem.plant_tables import ends_of
from reknit._support.constants import LAST_TIME

Steps = dict[str, list[Activity]]
_OF_A_RUN = ("start", "end", "resource", "needs", "state", "progress", "pinned")


class Joined(NamedTuple):
    schedule: Schedule
    """Its unstarted work may be infeasible, and has no place if the wanted one has passed."""
    aims: dict[str, Placement]


def with_the_past(wanted: Schedule, actual: Schedule, going_on: Set[str]) -> Joined:
    """The runs `going_on` were interrupted only a moment ago, by the event. They have lost no time, and go on."""
    wanted = wanted.model_copy(update={"now": max(wanted.now, actual.now)})
    wanted_steps, actual_steps = _steps_of(wanted), _steps_of(actual)
    aims = {activity.id: place for activity in wanted.activities if (place := placement_of(activity))}
    runs, recut = dict[str, Activity](), set[str]()
    for step in wanted_steps | actual_steps:
        own, real = wanted_steps.get(step, []), actual_steps.get(step, [])
        was_begun, is_begun = (any(has_started(a, s) for a in some) for some, s in ((own, wanted), (real, actual)))
        by_id = {activity.id: activity for activity in real}
        if was_begun and any(activity.id in going_on for activity in own):
            runs |= {activity.id: activity for activity in own}
        elif real and (was_begun or is_begun) and _is_cut_otherwise(own, real):
            runs |= by_id
            recut |= by_id.keys()
            aims |= _aims_of_rests(real, actual)
        else:
            runs |= {activity.id: _as_it_went(activity, by_id.get(activity.id), wanted, actual) for activity in own}
    choices = _choices(wanted, actual, runs)
    for name in spare_in(choices):
        runs[name] = _unplaced(with_progress(runs[name], crews=[])).model_copy(update={"state": None})
    rerouted = spare_in(wanted.choices) - spare_in(choices)
    aims |= (
        {a.id: place for a in actual.activities if a.id in rerouted and (place := placement_of(a))} if rerouted else {}
    )
    in_order = dict.fromkeys(a.id for a in (*wanted.activities, *actual.activities) if a.id in runs)
    update = {
        "activities": [runs[name] for name in in_order],
        "constraints": _constraints(wanted, actual, runs.keys(), recut),
        "choices": choices,
    }
    schedule = _with_true_ends(_with_what_the_runs_name(wanted.model_copy(update=update), actual), actual)
    return Joined(Schedule.model_validate(restamped(schedule).model_dump()), aims)


def interrupted_between(before: Schedule, after: Schedule) -> set[str]:
    """Return the runs that the step from one version to the next has restarted or cut short."""
    before, later = before.model_copy(update={"now": after.now}), {a.id: a for a in after.activities}
    runs = ((run, later[run.id]) for run in before.activities if run.id in later and has_started(run, before))
    return {
        run.id for run, then in runs if not has_started(then, after) or progress_of(then).rest != progress_of(run).rest
    }


def _steps_of(schedule: Schedule) -> Steps:
    steps: Steps = defaultdict(list)
    for activity in schedule.activities:
        steps[step_of(activity)].append(activity)
    return dict(steps)


def _is_cut_otherwise(own: list[Activity], real: list[Activity]) -> bool:
    """A step's runs share its work out, so they must all come from one history."""
    if {run.id for run in own} != {run.id for run in real}:
        return True
    done = [{run.id: (run.quantity, run.duration) for run in runs if progress_of(run).rest} for runs in (own, real)]
    return done[0] != done[1]


def has_the_past_of(wanted: Schedule, actual: Schedule) -> bool:
    wanted = wanted.model_copy(update={"now": actual.now})
    own, real = (
        {a.id: (a.start, a.end, a.resource) for a in s.activities if has_started(a, s)} for s in (wanted, actual)
    )
    return own == real


def _aims_of_rests(runs: list[Activity], actual: Schedule) -> dict[str, Placement]:
    """A run that was cut short stays so. Its rest belongs on the same machine, as soon as can be."""
    aims = {run.id: place for run in runs if (place := placement_of(run))}
    for run in runs:
        if (rest := progress_of(run).rest) and run.id in aims and has_started(run, actual):
            aims[rest] = Placement(actual.now, aims[run.id].resource, aims[run.id].needs)
    return aims


def _as_it_went(own: Activity, real: Activity | None, wanted: Schedule, actual: Schedule) -> Activity:
    """What is still to come of a run follows the wanted data, so that a wrong delay no longer lengthens it."""
    if real is not None and has_started(real, actual):
        needs = [[(need.resources, need.units, need.duration) for need in run.needs] for run in (own, real)]
        if is_finished(real, actual) or real.resource not in own.resources or needs[0] != needs[1]:
            return real
        if (placement_of(own), own.state) == (placement_of(real), real.state):
            return own
        return own.model_copy(update={name: getattr(real, name) for name in _OF_A_RUN})
    if own.state is not None:  # the floor has reported it, and only the event has said otherwise
        return own
    own = with_progress(own, overdue_since=real and progress_of(real).overdue_since)
    return _unplaced(own) if own.start is not None and own.start < wanted.now else own


def _unplaced(activity: Activity) -> Activity:
    needs = [need.model_copy(update={"resource": None}) for need in activity.needs]
    return activity.model_copy(update={"start": None, "end": None, "resource": None, "needs": needs, "pinned": False})


def _constraints(wanted: Schedule, actual: Schedule, present: Set[str], recut: Set[str]) -> list[Constraint]:
    """A rest takes over constraints of its run. So those of a step that was cut differently are the actual ones."""
    known = {activity.id for activity in actual.activities}

    def ends(constraint: Constraint) -> set[str]:
        return {constraint.predecessor, constraint.successor}

    kept = [c for c in wanted.constraints if ends(c) <= present and not (ends(c) & recut and ends(c) <= known)]
    return kept + [c for c in actual.constraints if ends(c) <= present and ends(c) & recut]


def _choices(wanted: Schedule, actual: Schedule, runs: dict[str, Activity]) -> list[Choice]:
    """The routes that the floor has begun stand. So does a choice that came by the event, if its new work has begun."""
    if not wanted.choices and not actual.choices:
        return []
    known, later = {activity.id for activity in wanted.activities}, defaultdict(list)
    for run in (run for run in runs.values() if step_of(run) != run.id):
        later[step_of(run)].append(run.id)

    def fitted(choices: list[Choice]) -> list[Choice]:
        gone = {name for choice in choices for name in named_by(choice) if name not in runs}
        return pruned(with_later_runs(choices, later), gone)

    brought = {name for name, run in runs.items() if step_of(run) not in known}
    needed = {choice.id: choice for choice in actual.choices if not brought.isdisjoint(named_by(choice))}
    choices = fitted(list(({choice.id: choice for choice in wanted.choices} | needed).values()))
    if needed and any(choice_faults("", choices, runs)):
        choices = fitted(wanted.choices)
    begun = {activity.id for activity in actual.activities if has_started(activity, actual)}
    going = {name for name, run in runs.items() if has_started(run, wanted)}
    routes = (route_with(own, begun, going) if named_by(own) & begun else None for own in choices)
    choices = [taking(own, route) if route else own for own, route in zip(choices, routes, strict=True)]
    return [choice for choice in choices if begun.isdisjoint(left_out_by(choice))]


def _with_what_the_runs_name(schedule: Schedule, actual: Schedule) -> Schedule:
    """An order that came only by the event stays for its started work. Cancelled, no later export could renew it."""
    lacking = {activity.order for activity in schedule.activities} - {order.id for order in schedule.orders}
    orders = [order.model_copy(update={"hot": False}) for order in actual.orders if order.id in lacking]
    update: dict[str, object] = {"orders": [*schedule.orders, *orders]}
    named = {name for a in schedule.activities for name in (*a.resources, *a.durations, *a.costs, a.resource)}
    named |= {name for a in schedule.activities for need in a.needs for name in (*need.resources, need.resource)}
    if named - {None, *(resource.id for resource in schedule.resources)}:
        for kind in ("resources", "calendars"):
            there = {part.id for part in getattr(schedule, kind)}
            update[kind] = [*getattr(schedule, kind), *(p for p in getattr(actual, kind) if p.id not in there)]
    return schedule.model_copy(update=update)


def _with_true_ends(schedule: Schedule, actual: Schedule) -> Schedule:
    """An end follows from the downtime, which has changed. Only work that is `done` can keep another."""
    ends = ends_of(schedule)

    def corrected(activity: Activity) -> Activity:
        if activity.start is None or activity.state is not None:
            return activity
        if (end := ends.of(activity, activity.start)) == activity.end:
            return activity
        if is_finished(activity, actual):
            return activity.model_copy(update={"state": "done"})
        return _unplaced(activity) if end > LAST_TIME else activity.model_copy(update={"end": end})

    return schedule.model_copy(update={"activities": list(map(corrected, schedule.activities))})
