"""Repairs that aim at another plan than the last: one that a planner was shown, or one without some event."""

from collections.abc import Mapping, Set
from dataclasses import replace
from functools import partial
from time import perf_counter
from typing import Any

from reknit._board.limits import Limits
from reknit._events.apply import apply_event
from reknit._events.past import with_the_past
from reknit._events.situation import Situation
from reknit._explain.check import feasible_plant, repairable_plant
from reknit._model.choice_edits import routes_of, still_offered
from reknit._model.event import Event
from reknit._model.options import Options
from reknit._model.outcome import Outcome
from reknit._model.placement import Placement, placement_of
from reknit._model.schedule import Schedule
from reknit._problem.plant import Plant
from reknit._recover import answer, checked_options
from reknit._repair.solve import Solution, solve
from reknit._support.collector import CollectorPaused

Aims = Mapping[str, Placement | None]

_BY_DISTANCE = {"algorithm": "auto", "objective": "balanced", "frozen_window": 0}


def recover_toward(shown: Schedule, schedule: Schedule, event: Event | None, **options: Any) -> Outcome:
    """Like `recover`, but give unstarted work its places in `shown`, or else the nearest that are feasible."""
    begun = perf_counter()
    with CollectorPaused():
        situation = apply_event(schedule, event or _standstill(schedule))
        was_hot = {order.id for order in shown.orders if order.hot}
        hot_since = {order.id for order in situation.schedule.orders if order.hot} - was_hot
        routes = still_offered(routes_of(shown.choices), situation.schedule.choices)
        situation = replace(situation, hot_orders=situation.hot_orders | hot_since, home_routes=routes)
        aims = {activity.id: placement_of(activity) for activity in shown.activities}
        return _closest(aims, feasible_plant(schedule), situation, options, begun)


def keeping_the_past(wanted: Schedule, actual: Schedule, going_on: Set[str] = frozenset(), **options: Any) -> Outcome:
    """Return the schedule with the now and the started work of `actual`, and otherwise as near `wanted` as can be."""
    begun = perf_counter()
    with CollectorPaused():
        joined, aims = with_the_past(wanted, actual, going_on)
        situation = replace(apply_event(joined, _standstill(joined)), stays_hot=True, hint=actual)
        situation = replace(situation, home_routes=routes_of(situation.schedule.choices))
        return _closest(aims, repairable_plant(joined), situation, options | {"never_earlier": False}, begun)


def _closest(aims: Aims, before: Plant, situation: Situation, options: dict[str, Any], begun: float) -> Outcome:
    """The plan aimed at was made under the plant's own objective and window, so now only the distance counts."""
    situation = replace(situation, stays_hot=situation.stays_hot or options.get("objective") == "delivery")
    options = options | _BY_DISTANCE | ({"never_earlier": False} if situation.goal else {})
    return answer(before, situation, checked_options(**options), begun, partial(_search, aims))


def _search(aims: Aims, plant: Plant, situation: Situation, options: Options, limits: Limits) -> Solution:
    index, hot = plant.activities.index, situation.hot_orders
    newer = {a.id for a in plant.schedule.activities if a.id not in aims and a.start is not None and a.order not in hot}
    aimed = replace(
        situation,
        homes={name: place for name, place in aims.items() if place is not None},
        homeless={name for name, place in aims.items() if place is None and name in index},
        settles_for_its_aim=True,
        giving_way=newer,
        is_report=False,
        goal=None,
        replanned_from=Situation.replanned_from,
    )
    return replace(solve(plant, aimed, options, limits), optimal=False)


def _standstill(schedule: Schedule) -> Event:
    kind, data = "reknit.clock.advanced", {"at": schedule.now}
    return Event(specversion="1.0", id="now", source="reknit", type=kind, subject=schedule.id, data=data)
