"""What is taken of a resource before any unstarted work is placed."""

from collections import defaultdict

from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import listed
from reknit._time.windows import Load, Window, summed


def fixed_loads(problem: Problem) -> dict[int, list[Load]]:
    """Return each resource's reductions, and the started work that still runs on it."""
    table, loads = problem.plant.activities, defaultdict(list)
    started, time = listed(problem.started), listed(table.time)
    for r, start, end, units in problem.plant.reductions:
        loads[r].append((start, end, units))
    for h, a in enumerate(listed(table.owner) if any(started) else ()):
        if started[a] and time[points.end(a)] > problem.now:
            until = table.until(h, time[points.start(a)], time[points.end(a)])
            loads[table.resource[h]].append((problem.now, until, table.units[h]))
    return loads


def profile_of(loads: list[Load], capacity: int, since: int, until: int) -> dict[Window, int]:
    """Add the loads up. They may exceed the capacity at no one's fault, so the sum is capped."""
    within = summed((max(start, since), min(end, until), units) for start, end, units in loads)
    return {(start, end): min(level, capacity) for start, end, level in within if level > 0}
