"""An order arrives, changes or is cancelled."""

from reknit._events.baselines import with_a_new_order
from reknit._events.edits import replaced, with_id
from reknit._events.situation import Effect
from reknit._model.base import MAX_ACTIVITIES
from reknit._model.choices import choice_faults
from reknit._model.event import AddedOrder, Cancelled, ChangedOrder, EventData, HotOrder
from reknit._model.modes import modes_of
from reknit._model.parts import Order
from reknit._model.references import activity_faults, constraint_faults, duplicate_ids
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import work_of
from reknit._support.errors import InputError, first_few


def add(data: AddedOrder, schedule: Schedule) -> Effect:
    if faults := _faults_of_new(data, schedule):
        raise InputError(first_few(faults))
    order = data.order.model_copy(update={"hot": True}) if isinstance(data, HotOrder) else data.order
    added = [activity.model_copy(update={"order": order.id}) for activity in data.activities]
    update = {
        "orders": [*schedule.orders, order],
        "activities": schedule.activities + added,
        "constraints": schedule.constraints + data.constraints,
        "choices": schedule.choices + data.choices if data.choices else schedule.choices,
        "baseline": with_a_new_order(schedule, data),
    }
    return Effect(schedule.model_copy(update=update))


def change(data: ChangedOrder, schedule: Schedule) -> Effect:
    update = data.model_dump(include={"release", "priority", "hot", "held"}, exclude_none=True)
    update |= data.model_dump(include={"due", "deadline", "breach_cost"}, exclude_unset=True)
    return _with_order(schedule, with_id(schedule.orders, data.order, "order").model_copy(update=update))


def cancel(data: Cancelled, schedule: Schedule) -> Effect:
    return _with_order(schedule, with_id(schedule.orders, data.order, "order").model_copy(update={"cancelled": True}))


def made_hot(data: EventData, schedule: Schedule) -> str | None:
    """Return the order that this very event makes hot."""
    if isinstance(data, AddedOrder) and (isinstance(data, HotOrder) or data.order.hot):
        return data.order.id
    return with_id(schedule.orders, data.order, "order").id if isinstance(data, ChangedOrder) and data.hot else None


def _with_order(schedule: Schedule, order: Order) -> Effect:
    return Effect(schedule.model_copy(update={"orders": replaced(schedule.orders, [order])}))


def _faults_of_new(data: AddedOrder, schedule: Schedule) -> list[str]:
    known, kind = work_of(schedule).activities.index.keys(), "hot" if isinstance(data, HotOrder) else "new"
    faults = [
        *duplicate_ids("data.activities", data.activities, known),
        *activity_faults("data.activities", data.activities, schedule.resources, {data.order.id}),
        *constraint_faults("data.constraints", data.constraints, known | {a.id for a in data.activities}),
        *duplicate_ids("data.choices", data.choices, (choice.id for choice in schedule.choices)),
        *choice_faults("data.choices", data.choices, {a.id for a in data.activities}),
    ]
    if any(order.id == data.order.id for order in schedule.orders):
        faults.insert(0, f"data.order.id: there is already an order {data.order.id!r}")
    steps = {choice.id for choice in schedule.choices if modes_of(choice)}
    faults += duplicate_ids("data.activities", data.activities, steps) if steps and not faults else ()
    faults += [
        f"data.choices[{i}].id: duplicate id {choice.id!r}"
        for i, choice in enumerate(data.choices)
        if choice.id in known and modes_of(choice)
    ]
    if data.order.cancelled:
        faults.append(f"data.order.cancelled: a {kind} order cannot arrive cancelled")
    if len(known) + len(data.activities) > MAX_ACTIVITIES:
        faults.append(f"data.activities: the schedule would pass {MAX_ACTIVITIES} activities")
    return faults + [
        f"data.activities[{i}].start: a {kind} order's activities have no place yet; leave out `start` and `resource`"
        for i, activity in enumerate(data.activities)
        if activity.start is not None
    ]
