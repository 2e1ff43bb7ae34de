"""The last event of a backlog. Those before it got first answers, so its repair aims at the plan from before them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import cast

from reknit._events.edits import activity_with_id
from reknit._events.modes import for_its_modes
from reknit._events.orders import made_hot
from reknit._events.situation import Situation
from reknit._events.stopgaps import after_a_backlog, choices_about
from reknit._model.choice_edits import routes_of
from reknit._model.event import REPORTS, Event, Moved, data_of
from reknit._model.placement import Placement, placement_of
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import work_of
from reknit._support.errors import InputError

_WISHES = ("reknit.activity.moved", "reknit.order.changed")


@dataclass(frozen=True)
class Backlog:
    before: Schedule
    events: Sequence[Event]
    """Those that have taken effect since, and the last."""


def ending(backlog: Backlog, situation: Situation) -> Situation:
    """Return the situation with the aims that one repair of all the events would have."""
    before, schedule = backlog.before, situation.schedule
    moved, hot_again = _wished_for(backlog.events, schedule)
    index, homes, new, freed = work_of(before).activities.index, dict[str, Placement](), set(), 0
    for activity in (activity for activity in schedule.activities if activity.id not in moved):
        old = before.activities[index[activity.id]] if activity.id in index else None
        if old is None or old.start is None:
            new.add(activity.id)
        elif activity.state is not None and activity.id not in situation.lost:
            freed = max(freed, (old.end or 0) - (activity.end or 0))
        elif (old.start, old.resource, old.needs) != (activity.start, activity.resource, activity.needs):
            homes[old.id] = cast(Placement, placement_of(old))
    taken, decided = routes_of(schedule.choices), choices_about(schedule, moved)
    left = {c: route for c, route in routes_of(before.choices).items() if taken.get(c) != route and c not in decided}
    was_hot = {order.id for order in before.orders if order.hot} - hot_again
    situation = replace(
        situation,
        homes={name: place for name, place in situation.homes.items() if name in new or name in moved} | homes,
        homeless=frozenset(new),
        home_routes={**situation.home_routes, **left},
        hot_orders=frozenset(order.id for order in schedule.orders if order.hot and order.id not in was_hot),
        is_report=situation.is_report and all(event.type in REPORTS for event in backlog.events[:-1]),
        freed_before=freed,
    )
    return after_a_backlog(situation, before, moved)


def _wished_for(events: Sequence[Event], schedule: Schedule) -> tuple[set[str], set[str | None]]:
    """Return the activities that a planner has moved, and the orders made hot. The schedules alone do not tell."""
    moved, hot = set[str](), set[str | None]()
    for data in (for_its_modes(data_of(event, schedule), schedule)[0] for event in events if event.type in _WISHES):
        with suppress(InputError):  # a later event has removed it
            if isinstance(data, Moved):
                moved.add(activity_with_id(schedule, data.activity).id)
            else:
                hot.add(made_hot(data, schedule))
    return moved, hot
