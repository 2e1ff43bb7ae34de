"""How a schedule stands with its dates. It is stored beside each new version, so that a scrape parses no schedule."""

from dataclasses import dataclass

from reknit import Schedule
from reknit._internal import UNIT_SECONDS, is_finished, is_overdue, spare_in


@dataclass(frozen=True)
class Standing:
    late_orders: int = 0
    """Open orders that will end after their due date. Parked work ends no sooner than now."""
    tardiness_seconds: float = 0
    """Their lateness, times their priority."""
    overdue: int = 0


def standing_of(schedule: Schedule) -> Standing:
    dues = {order.id: order.due for order in schedule.orders if order.due is not None and not order.cancelled}
    ends: dict[str | None, int] = {}
    now, spare = schedule.now, spare_in(schedule.choices)
    for activity in schedule.activities if dues else ():
        end = now if activity.end is None else activity.end
        if (
            end > dues.get(activity.order or "", end)
            and not is_finished(activity, schedule)
            and activity.id not in spare
        ):
            ends[activity.order] = max(end, ends.get(activity.order, end))
    tardiness = sum(order.priority * (ends[order.id] - dues[order.id]) for order in schedule.orders if order.id in ends)
    reported = schedule.activities if schedule.tracking == "reported" else ()
    overdue = sum(is_overdue(activity, schedule) and activity.id not in spare for activity in reported)
    return Standing(len(ends), tardiness * UNIT_SECONDS[schedule.time_unit], overdue)
