"""Finding activities and constraints in their tables, which is many times faster than looking at the models."""

from reknit._problem import time_points as points
from reknit._problem.tables import Activities
from reknit._support.arrays import Ints, ints
from reknit._support.constants import NEVER, NONE


def flagged(flags: Ints) -> list[int]:
    return [i for i in range(len(flags)) if flags[i]]


def flags_for(positions: list[int], size: int) -> Ints:
    flags = ints(size)
    for i in positions:
        flags[i] = 1
    return flags


def missing(positions: Ints) -> list[int]:
    return [i for i in range(len(positions)) if positions[i] == NONE]


def any_parked(table: Activities, spare: Ints) -> bool:
    for a in range(table.count):
        if table.resource[a] == NONE and not spare[a]:
            return True
    return False


def flag_resources(table: Activities, a: int, flags: Ints) -> None:
    """Flag those that the activity holds."""
    h = NONE if table.resource[a] == NONE else a
    while h != NONE:
        flags[table.resource[h]] = 1
        h = table.next_hold[h]


def begun_on(table: Activities, resources: Ints, before: int) -> list[int]:
    """Return the activities that hold a flagged resource, and are reported or start before that time."""
    found = []
    for a in range(table.count):
        if table.resource[a] != NONE and (table.reported[a] or table.time[points.start(a)] < before):
            h = a
            while h != NONE and not resources[table.resource[h]]:
                h = table.next_hold[h]
            if h != NONE:
                found.append(a)
    return found


def starting_between(table: Activities, since: int, until: int) -> list[int]:
    """Return the unreported activities that are planned to start from `since` on, and before `until`."""
    return [a for a in range(table.count) if since <= table.time[points.start(a)] < until and not table.reported[a]]


def of_orders(table: Activities, orders: Ints) -> list[int]:
    """Return the activities of the flagged orders."""
    return [a for a in range(table.count) if table.order[a] != NONE and orders[table.order[a]]]


def of_order(table: Activities, order: int) -> list[int]:
    return [a for a in range(table.count) if table.order[a] == order]


def lags_at(ends: Ints, activities: Ints) -> list[int]:
    """Return the constraints whose point in `ends`, their sources or their targets, belongs to a flagged activity."""
    return [c for c in range(len(ends)) if activities[points.activity(ends[c])]]


def span_of(table: Activities, now: int) -> tuple[int, int, int]:
    """Return the first and the last among `now` and the starts, and the longest duration."""
    first, last, longest = now, now, 0
    for a in range(table.count):
        longest = max(longest, table.duration[a])
        if table.resource[a] != NONE:
            first, last = min(first, table.time[points.start(a)]), max(last, table.time[points.start(a)])
    return first, last, longest


def over_before(table: Activities, time: int) -> Ints:
    flags = ints(table.count)
    for a in range(table.count):
        flags[a] = table.time[points.end(a)] < time
    return flags


def releases_after(releases: Ints, time: int) -> list[int]:
    return [releases[i] for i in range(len(releases)) if releases[i] > time]


def ends_late(table: Activities, started: Ints, due: Ints) -> bool:
    """Tell whether any unstarted activity is planned to end after its order's time in `due`."""
    for a in range(table.count):
        if not started[a] and table.order[a] != NONE and NEVER > table.time[points.end(a)] > due[table.order[a]]:
            return True
    return False
