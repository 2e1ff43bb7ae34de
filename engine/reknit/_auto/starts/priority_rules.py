"""Priority rules, by which list scheduling takes up work that has no old place."""

from collections.abc import Iterator

from reknit._auto import tuning
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import Ints, ints, listed
from reknit._support.constants import NEVER, NONE


def priority_rules(problem: Problem) -> Iterator[Ints]:
    """Yield how long each activity is held back: by its order's slack, and the more the less that order matters."""
    old, low, order = listed(problem.old_resource), listed(problem.low), listed(problem.order)
    new = [a for a in range(problem.count) if old[a] == NONE and problem.is_live(a) and not problem.is_hot(a)]
    if not new:
        return
    plant, component = problem.plant, listed(problem.component)
    dates = [min(pair) for pair in zip(listed(plant.due), listed(plant.deadline), strict=True)]
    last = max([*(low[points.end(a)] for a in new), *(date for date in dates if date < NEVER)])
    # An activity must not go before its predecessors, so a whole component is held back alike.
    slack: dict[int, int] = {}
    priority: dict[int, float] = {}
    for a in new:
        c, has_a_date = component[a], order[a] != NONE and dates[order[a]] < NEVER
        slack[c] = min(slack.get(c, NEVER), (dates[order[a]] if has_a_date else last) - low[points.end(a)])
        priority[c] = max(priority.get(c, 0), plant.schedule.orders[order[a]].priority if has_a_date else 0)
    unit = (last - problem.now) * min(filter(None, priority.values()), default=0)
    waits = {c: unit / own if own else last - problem.now for c, own in priority.items()}
    for by_slack, by_priority in tuning.PRIORITY_RULES:
        delay = ints(problem.count)
        for a in new:
            delay[a] = int(by_slack * slack[component[a]] + by_priority * waits[component[a]])
        yield delay
