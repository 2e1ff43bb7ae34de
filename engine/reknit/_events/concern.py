"""Which activities an event is about."""

from collections.abc import Set

from reknit._events.edits import activity_with_id, with_id, with_its_team
from reknit._model import event as events
from reknit._model.parts import Activity
from reknit._model.placement import placement_of
from reknit._model.schedule import Schedule
from reknit._problem import finding
from reknit._problem.plant_tables import work_of


def broken_by(data: events.EventData, schedule: Schedule) -> str | None:
    return with_id(schedule.resources, data.resource, "resource").id if isinstance(data, events.Breakdown) else None


def concerned_by(data: events.EventData, schedule: Schedule, lost: Set[str]) -> frozenset[str]:
    """`schedule` has the event's facts in it, and `lost` is the started work that must be planned again."""
    match data:
        case events.AddedOrder():
            return frozenset(activity.id for activity in data.activities)
        case events.ChangedOrder():
            tables, order = work_of(schedule), with_id(schedule.orders, data.order, "order")
            flags = finding.flags_for([tables.orders.index[order.id]], len(schedule.orders))
            return frozenset(schedule.activities[a].id for a in finding.of_orders(tables.activities, flags))
        case events.Breakdown():
            broken = broken_by(data, schedule)
            held = with_its_team(schedule, broken or "")
            return frozenset(name for name in lost if _ran_on(activity_with_id(schedule, name), held, data.since))
        case events.Delayed() | events.ChangedActivity() | events.Moved() | events.Report():
            return frozenset([activity_with_id(schedule, data.activity).id])
    return frozenset()


def _ran_on(activity: Activity, resources: Set[str | None], time: int) -> bool:
    place = placement_of(activity)
    if place is None or resources.isdisjoint((place.resource, *place.needs)):
        return False
    return place.start < time or activity.state is not None
