"""Remembering the places from before a breakdown without an end, or a hold, and going back to them when it is over.

Stopgaps are listed in the order in which they began. A place that is lost goes into the last one that is a breakdown's.
So the places from before one of them are its own, and then those of the ones after it. Routes go the same way.
"""

from collections.abc import Collection, Mapping, Set
from dataclasses import replace
from itertools import takewhile

from reknit._events.edits import with_id
from reknit._events.interruptions import resume
from reknit._events.routes import Rerouting, is_spare, waiting_for_the_route
from reknit._events.situation import Effect, Situation
from reknit._model import event as events
from reknit._model.choice_edits import routes_of, still_offered
from reknit._model.choices import Choice, named_by
from reknit._model.downtime import has_no_end
from reknit._model.parts import BREAKDOWN, Activity, Pin, progress_of
from reknit._model.placement import Placement, placement_of
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._model.stopgap import Stopgap
from reknit._problem import finding
from reknit._problem.plant_tables import Tables, work_of
from reknit._support.errors import InputError

_NOTHING = Stopgap.model_construct()


def with_stopgaps(situation: Situation, before: Schedule, data: events.EventData, has_grown: bool) -> Situation:
    """End the stopgaps whose cause is gone, and begin the one that the event calls for."""
    begun = _begun_by(data, before, situation.schedule)
    if not begun and not before.stopgaps:
        return situation
    stopgaps = [*situation.schedule.stopgaps, *begun]
    if isinstance(data, events.Moved):
        decided = choices_about(situation.schedule, situation.concerned)
        stopgaps = [_without(stopgap, situation.concerned, decided) for stopgap in stopgaps]
    stopgaps, ended = _without_those_over(stopgaps, len(before.stopgaps), situation.schedule)
    # The floor's own drift is no mark of the stop, and going back on it would only unsettle the plan.
    is_drift = situation.is_report and not has_grown
    remembered_by = len(stopgaps) - 1 if begun else None if is_drift else _last_breakdown(stopgaps)
    schedule = situation.schedule.model_copy(update={"stopgaps": stopgaps})
    situation = replace(situation, schedule=schedule, remembered_by=remembered_by)
    return _going_back(situation, ended) if ended.places or ended.routes else situation


def after_several(whole: Situation, before: Schedule, steps: list[Situation]) -> Situation:
    """Say which stopgap learns from the one repair of all those events, and where that repair goes back to."""
    schedule, known = whole.schedule, set(map(_cause_of, before.stopgaps))
    holds = {hold.order: hold for hold in _holds(before, schedule, whole.lost)}
    stopgaps = [_joined([stopgap, holds.get(stopgap.order, _NOTHING)]) for stopgap in schedule.stopgaps]
    begun = [k for k, stopgap in enumerate(stopgaps) if _cause_of(stopgap) not in known]
    k = _last_breakdown(stopgaps) if any(step.remembered_by is not None for step in steps) else None
    ended = _joined([_NOTHING, *map(_aimed_at, steps)])
    return replace(
        whole,
        schedule=schedule.model_copy(update={"stopgaps": stopgaps}),
        remembered_by=begun[-1] if begun and k not in begun else k,
        homes=ended.places,
        home_pins=ended.pins,
        home_routes=still_offered(ended.routes, schedule.choices),
    )


def after_a_backlog(situation: Situation, before: Schedule, moved: Set[str]) -> Situation:
    """What the stopgaps have learnt since `before` are the places of first answers, unless a planner `moved` it."""
    schedule, index = situation.schedule, work_of(before).activities.index
    older = {name for stopgap in before.stopgaps for name in stopgap.places} | moved
    decided = choices_about(schedule, moved)
    ended = _without(_without_those_over(before.stopgaps, len(before.stopgaps), schedule)[1], moved, decided)
    settled = decided.union(*(stopgap.routes for stopgap in before.stopgaps))
    taken = {name: route for name, route in routes_of(before.choices).items() if name not in settled}
    stopgaps = []
    for stopgap in schedule.stopgaps:
        learnt = (before.activities[index[name]] for name in stopgap.places if name in index and name not in older)
        places = stopgap.places | {activity.id: place for activity in learnt if (place := placement_of(activity))}
        routes = {name: taken.get(name, route) for name, route in stopgap.routes.items()}
        stopgaps.append(stopgap.model_copy(update={"places": places, "routes": routes}))
    k = situation.remembered_by
    return replace(
        situation,
        schedule=schedule.model_copy(update={"stopgaps": stopgaps}),
        remembered_by=_last_breakdown(stopgaps) if k is None and not situation.is_report else k,
        homes={**situation.homes, **ended.places},
        home_pins={**situation.home_pins, **ended.pins},
        home_routes=still_offered({**situation.home_routes, **ended.routes}, schedule.choices),
        stays_hot=situation.stays_hot or bool(ended.places),
    )


def remembering(
    situation: Situation, left: dict[str, Placement], after: Tables, left_routes: Mapping[str, str] | None = None
) -> list[Stopgap]:
    """Return the stopgaps after a repair, in which work has `left` those places, and choices those options.

    A new plan leaves nothing to go back to but interrupted runs.
    """
    schedule, k = situation.schedule, situation.remembered_by
    stopgaps = list(schedule.stopgaps)
    if stopgaps and situation.goal is not None:
        runs = {activity.id for activity in schedule.activities if progress_of(activity).interrupted}
        return only_about(stopgaps, runs, [])
    # A hold may keep work from going back.
    if situation.homes and any(stopgap.order is not None for stopgap in stopgaps):
        table = after.activities
        parked = {table.models[a].id for a in finding.missing(table.resource) if a < table.count}
        free = situation.home_routes.keys() - _choices_on_hold(schedule) if situation.home_routes else ()
        waiting = _without(_aimed_at(situation), situation.homes.keys() - parked, free)
        stopgaps = [stopgap if stopgap.order is None else _joined([stopgap, waiting]) for stopgap in stopgaps]
    if k is None or not (left or left_routes):
        return stopgaps
    pinned = (schedule.activities[a] for a in finding.flagged(work_of(schedule).activities.pinned))
    pins = {a.id: a.pinned for a in pinned if a.id in left and a.id not in situation.lost}
    known, left = stopgaps[k], left | {name: home for name, home in situation.homes.items() if name in left}
    routes = {name: situation.home_routes.get(name, route) for name, route in (left_routes or {}).items()}
    update = {"places": left | known.places, "pins": pins | known.pins, "routes": routes | known.routes}
    stopgaps[k] = known.model_copy(update=update)
    return stopgaps


def only_about(stopgaps: list[Stopgap], activities: set[str], choices: list[Choice]) -> list[Stopgap]:
    return with_offered_routes([_without(own, own.places.keys() - activities) for own in stopgaps], choices)


def with_offered_routes(stopgaps: list[Stopgap], choices: list[Choice]) -> list[Stopgap]:
    return [own.model_copy(update={"routes": still_offered(own.routes, choices)}) for own in stopgaps]


def choices_about(schedule: Schedule, activities: Set[str]) -> set[str]:
    return {own.id for own in schedule.choices if not activities.isdisjoint(named_by(own))} if activities else set()


def _choices_on_hold(schedule: Schedule) -> set[str]:
    tables = work_of(schedule)
    held = finding.flags_for([o for o, order in enumerate(schedule.orders) if order.held], len(schedule.orders))
    return choices_about(schedule, {schedule.activities[a].id for a in finding.of_orders(tables.activities, held)})


def _aimed_at(situation: Situation) -> Stopgap:
    update = {"places": situation.homes, "pins": situation.home_pins, "routes": situation.home_routes}
    return _NOTHING.model_copy(update=update)


def _begun_by(data: events.EventData, before: Schedule, after: Schedule) -> list[Stopgap]:
    if isinstance(data, events.Breakdown):
        return _stops(before, after, {with_id(after.resources, data.resource, "resource").id})
    if isinstance(data, events.ChangedOrder) and data.held:
        order = with_id(before.orders, data.order, "order")
        return [] if order.held else [Stopgap(order=order.id)]
    if isinstance(data, events.Synced):
        return _holds(before, after) + _stops(before, after, {resource.id for resource in after.resources})
    return []


def _stops(before: Schedule, after: Schedule, resources: Set[str]) -> list[Stopgap]:
    begun = _endless(after, resources) - _endless(before, resources)
    return [Stopgap(resource=name, start=start, places=_rests_in(before, after)) for name, start in sorted(begun)]


def _holds(before: Schedule, after: Schedule, lost: Set[str] = frozenset()) -> list[Stopgap]:
    """Only the last stopgap learns from the repair, so each hold is given its own order's places beforehand."""
    was_held = {order.id for order in before.orders if order.held}
    holds = {order.id: Stopgap(order=order.id) for order in after.orders if order.held and order.id not in was_held}
    for activity in (activity for activity in after.activities if activity.order in holds) if holds else ():
        if (place := placement_of(activity)) is not None and (activity.id in lost or not has_started(activity, after)):
            holds[str(activity.order)].places[activity.id] = place
            holds[str(activity.order)].pins.update({activity.id: activity.pinned} if activity.pinned else {})
    return list(holds.values())


def _rests_in(before: Schedule, after: Schedule) -> dict[str, Placement]:
    """The rest of a run that the breakdown has split belongs where the run ended."""
    if after.activities is before.activities:
        return {}
    known = work_of(before).activities.index
    rests = {activity.id for activity in takewhile(lambda a: a.id not in known, reversed(after.activities))}
    cut = (run for run in after.activities if run.progress and run.progress.rest in rests) if rests else ()
    places = {str(progress_of(run).rest): (placement_of(run), run.end or 0) for run in cut}
    return {name: replace(place, start=end) for name, (place, end) in places.items() if place is not None}


def _cause_of(stopgap: Stopgap) -> tuple[object, ...]:
    return stopgap.resource, stopgap.start, stopgap.order


def _without_those_over(stopgaps: list[Stopgap], among: int, schedule: Schedule) -> tuple[list[Stopgap], Stopgap]:
    """Look at the first so many. Also return what those that are over go back to."""
    ended = _NOTHING
    for k in reversed(range(among)):
        if not _holds_still(stopgaps[k], schedule):
            stopgaps, own = _ended(stopgaps, k)
            ended = _joined([own, ended])
    return stopgaps, ended


def _holds_still(stopgap: Stopgap, schedule: Schedule) -> bool:
    if stopgap.resource is not None:
        return (stopgap.resource, stopgap.start) in _endless(schedule, {stopgap.resource})
    o = work_of(schedule).orders.index.get(stopgap.order)
    return o is not None and schedule.orders[o].held and not schedule.orders[o].cancelled


def _endless(schedule: Schedule, resources: Set[str]) -> set[tuple[str, int]]:
    """Return those resources' breakdowns that have no end, each as its resource and its start."""
    downtime = ((own.id, down) for own in schedule.resources if own.id in resources for down in own.unavailable)
    return {(name, down.start) for name, down in downtime if down.reason == BREAKDOWN and has_no_end(down, schedule)}


def _ended(stopgaps: list[Stopgap], k: int) -> tuple[list[Stopgap], Stopgap]:
    """Return the others, and what this one goes back to. The others go back to that too, once they end."""
    is_a_hold = stopgaps[k].order is not None
    own, others = _joined(stopgaps[k : k + 1 if is_a_hold else None]), stopgaps[:k]
    for later in stopgaps[k + 1 :]:
        others.append(_without(later, own.places, own.routes))
        if later.order is not None:
            shared = _without(own, own.places.keys() - later.places.keys(), own.routes.keys() - later.routes.keys())
            others[-1] = _joined([others[-1], shared])
    if (heir := _last_breakdown(others)) is not None:
        others[heir] = _joined([others[heir], own])
    return others, own


def _going_back(situation: Situation, ended: Stopgap) -> Situation:
    schedule, resumed, lost = situation.schedule, list[Activity](), situation.lost
    index = work_of(schedule).activities.index
    for activity in [schedule.activities[index[name]] for name in ended.places if name in index]:
        if activity.progress is not None and (effect := _resumed(schedule, activity, lost)) is not None:
            schedule, lost = effect.schedule, (lost - {activity.id}) | effect.lost
            resumed.append(activity)
    situation = replace(situation, schedule=schedule, lost=lost, put_elsewhere=resumed, stays_hot=True)
    routes = still_offered(ended.routes, schedule.choices)
    return replace(situation, homes=ended.places, home_pins=ended.pins, home_routes=routes)


def _resumed(schedule: Schedule, activity: Activity, lost: Set[str]) -> Effect | None:
    """A run that the stopgap has routed around takes its route back, unless the other one has begun or is pinned."""
    if not progress_of(activity).interrupted or not is_spare(schedule, activity.id):
        return resume(schedule, activity, lost)
    rerouting = Rerouting(schedule)
    try:
        rerouting.take(activity.id, is_a_wish=True)
    except InputError:
        return None
    routed = rerouting.effect()
    if routed.lost - lost or (effect := resume(routed.schedule, activity, lost)) is None:
        return None
    return waiting_for_the_route(effect, schedule)


def _last_breakdown(stopgaps: list[Stopgap]) -> int | None:
    return max((k for k, stopgap in enumerate(stopgaps) if stopgap.resource is not None), default=None)


def _joined(stopgaps: list[Stopgap]) -> Stopgap:
    """Return the first, with what the others remember besides."""
    places, pins, routes = dict[str, Placement](), dict[str, Pin](), dict[str, str]()
    for stopgap in reversed(stopgaps):
        places |= stopgap.places
        pins |= stopgap.pins
        routes |= stopgap.routes
    return stopgaps[0].model_copy(update={"places": places, "pins": pins, "routes": routes})


def _without(stopgap: Stopgap, names: Collection[str], choices: Collection[str] = ()) -> Stopgap:
    places = {name: place for name, place in stopgap.places.items() if name not in names}
    pins = {name: pin for name, pin in stopgap.pins.items() if name not in names}
    routes = {name: route for name, route in stopgap.routes.items() if name not in choices}
    return stopgap.model_copy(update={"places": places, "pins": pins, "routes": routes})
