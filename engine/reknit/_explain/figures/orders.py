"""Where each order stands, and what that adds up to."""

from collections import defaultdict
from math import fsum

from reknit._explain.figures.results import OrderFigures, Status, Totals
from reknit._explain.routes_taken import ruled_out
from reknit._model.parts import Activity, Order
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started, is_finished


def order_figures(schedule: Schedule) -> list[OrderFigures]:
    work: dict[str | None, list[Activity]] = defaultdict(list)
    spare = ruled_out(schedule.choices)
    for activity in schedule.activities:
        if activity.id not in spare:
            work[activity.order].append(activity)
    return [_of_order(order, work[order.id], schedule) for order in schedule.orders]


def totals_of(schedule: Schedule, orders: list[OrderFigures], setup: int) -> Totals:
    verdicts = [order.on_time for order in orders if order.on_time is not None]
    return Totals(
        on_time=verdicts.count(True),
        late=verdicts.count(False),
        on_time_share=verdicts.count(True) / len(verdicts) if verdicts else None,
        without_end=sum(order.status in ("held", "parked") for order in orders),
        lateness=sum(order.lateness or 0 for order in orders),
        tardiness=fsum(order.priority * (order.lateness or 0) for order in orders),
        setup=setup,
        last_end=max((activity.end for activity in schedule.activities if activity.end is not None), default=None),
    )


def _of_order(order: Order, work: list[Activity], schedule: Schedule) -> OrderFigures:
    """As in the objective `tardiness`, all placed work counts for lateness, whatever has become of the rest."""
    status, due = _status(order, work, schedule), order.due
    last = max((activity.end for activity in work if activity.end is not None), default=None)
    end = last if status in ("done", "running", "planned") else None
    lateness = None if due is None or last is None else max(0, last - due)
    on_time = None if due is None or status in ("cancelled", "empty") else end is not None and end <= due
    return OrderFigures(order.id, status, float(order.priority), due, end, lateness, on_time)


def _status(order: Order, work: list[Activity], schedule: Schedule) -> Status:
    if order.cancelled or not work:
        return "cancelled" if order.cancelled else "empty"
    if all(is_finished(activity, schedule) for activity in work):
        return "done"
    if order.held and not all(has_started(activity, schedule) for activity in work):
        return "held"
    if any(activity.end is None for activity in work):
        return "parked"
    return "running" if any(has_started(activity, schedule) for activity in work) else "planned"
