"""The orders whose last end differs between two schedules."""

from reknit._model.outcome import OrderChange
from reknit._problem import time_points as points
from reknit._problem.choices import SPARE
from reknit._problem.plant_tables import Tables
from reknit._problem.tables import Activities
from reknit._support.arrays import Ints, ints
from reknit._support.constants import NEVER, NONE


def changed_orders(before: Tables, after: Tables) -> list[OrderChange]:
    """Orders are matched by id. One that has gone has no end."""
    if before.activities is after.activities and before.choices is after.choices:
        return []
    ids, known, due = after.orders.ids, before.orders.index, after.orders.due
    old_ends, new_ends = (
        _last_ends(before.activities, before.choices.spare, len(known)),
        _last_ends(after.activities, after.choices.spare, len(ids)),
    )
    is_alike, found = before.orders.ids == ids, []
    for o in range(len(ids)):
        was = o if is_alike else known.get(ids[o], NONE)
        old = NEVER if was == NONE else old_ends[was]
        if old != new_ends[o]:
            found.append(OrderChange(ids[o], _time(old), _time(new_ends[o]), _time(due[o])))
    for was in range(0 if is_alike else len(known)):
        order = before.orders.models[was]
        if old_ends[was] != NEVER and order.id not in after.orders.index:
            found.append(OrderChange(order.id, old_ends[was], None, order.due))
    return found


def _last_ends(table: Activities, spare: Ints, orders: int) -> Ints:
    """An order that has parked work, or none at all, ends NEVER."""
    ends = ints(orders, -NEVER)
    for a in range(table.count):
        if table.order[a] != NONE and spare[a] != SPARE:
            ends[table.order[a]] = max(ends[table.order[a]], table.time[points.end(a)])
    for o in range(orders):
        ends[o] = NEVER if ends[o] == -NEVER else ends[o]
    return ends


def _time(time: int) -> int | None:
    return None if time == NEVER else time
