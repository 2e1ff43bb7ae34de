"""Priorities as small whole numbers, so that they can be part of the exact weight of parked work."""

from reknit._model.parts import Order

# Weights grow with the cube of the number of activities, and their sum must stay within 63 bits.
_MOST_LEVELS, _MOST_WEIGHT = 1000, 2**61


def parking_levels(orders: list[Order], activities: int) -> list[int]:
    """Return the level of work without an order, then each order's. Where priorities will not do, their ranks do."""
    priorities = [1, *(order.priority for order in orders)]
    distinct, most = sorted(set(priorities)), min(_MOST_LEVELS, _MOST_WEIGHT // (activities + 1) ** 3)
    if distinct[-1] <= most and all(priority == int(priority) for priority in distinct):
        levels = {priority: int(priority - distinct[0]) for priority in distinct}
    else:
        levels = {priority: rank * min(most, len(distinct)) // len(distinct) for rank, priority in enumerate(distinct)}
    return [levels[priority] for priority in priorities]
