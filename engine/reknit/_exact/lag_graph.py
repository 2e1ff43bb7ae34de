"""Which activities need which, and lags that contradict each other."""

from collections.abc import Iterable

from reknit._board.budget import Budget
from reknit._problem import time_points as points
from reknit._problem.arcs import Arcs
from reknit._problem.problem import Problem
from reknit._support.constants import NEVER, NONE

# What the work in Python is charged, since the kernel counts only its own steps.
_STEPS_PER_ARC = 10


def needed_by(problem: Problem, activities: Iterable[int]) -> list[int]:
    """Return the activities, and all that must have a place if they are to have one."""
    return _reach(problem.needed, activities, set())


def has_maximum_lags(problem: Problem, activities: list[int]) -> bool:
    """Tell whether a maximum lag ties any of them to other unstarted work."""
    arcs, most = problem.incoming, problem.plant.lags.most
    return any(most[arcs.constraint[k]] != NEVER for a in activities for k in range(arcs.first[a], arcs.first[a + 1]))


def blocks(problem: Problem, members: list[int], on_any_route: bool = False) -> list[list[int]]:
    """Split live members into groups that are placed or parked as one; each comes after those that it needs.

    These are the strongly connected components of the arcs, found by Kosaraju's method. The members are in use
    together, unless the groups are to hold `on_any_route`.
    """
    incoming, outgoing = (problem.needed, problem.needing) if on_any_route else (problem.incoming, problem.outgoing)
    outside = {points.activity(point) for a in members for _, point, _ in outgoing.of(a)} - set(members)
    finished, seen = [], set(outside)
    for root in members:
        path = [] if root in seen else [(root, iter(outgoing.of(root)))]
        seen.add(root)
        while path:
            fresh = next(
                (points.activity(point) for _, point, _ in path[-1][1] if points.activity(point) not in seen), None
            )
            if fresh is None:
                finished.append(path.pop()[0])
            else:
                seen.add(fresh)
                path.append((fresh, iter(outgoing.of(fresh))))
    assigned = {points.activity(point) for a in members for _, point, _ in incoming.of(a)} - set(members)
    return [_reach(incoming, [a], assigned) for a in reversed(finished) if a not in assigned]


def contradiction(problem: Problem, members: list[int], budget: Budget) -> tuple[list[int], list[int]] | None:
    """Return the activities and constraints of a cycle of lags that no times can meet (by Bellman and Ford)."""
    arcs = [arc for a in members for arc in _arcs_into(problem, a)]
    time = {point: 0 for a in members for point in (points.start(a), points.end(a))}
    cause: dict[int, tuple[int, int]] = {}
    raised = True
    while raised and budget.spend(_STEPS_PER_ARC * len(arcs)):
        raised = False
        for tail, head, gap, constraint in arcs:
            if time[tail] + gap > time[head]:
                time[head], cause[head], raised = time[tail] + gap, (tail, constraint), True
        if cycle := _cycle_in(cause):
            constraints = [cause[point][1] for point in cycle if cause[point][1] != NONE]
            return list(dict.fromkeys(points.activity(point) for point in cycle)), list(dict.fromkeys(constraints))
    return None


def _reach(arcs: Arcs, roots: Iterable[int], seen: set[int]) -> list[int]:
    found = list(roots)
    seen.update(found)
    for a in found:
        for _, point, _ in arcs.of(a):
            if points.activity(point) not in seen:
                seen.add(points.activity(point))
                found.append(points.activity(point))
    return found


def _arcs_into(problem: Problem, a: int) -> list[tuple[int, int, int, int]]:
    """Return the tail, head, gap and constraint of each arc into the activity's points, its duration included."""
    first, constraints = problem.needed.first[a], problem.needed.constraint
    arcs = [(tail, head, gap, constraints[first + k]) for k, (head, tail, gap) in enumerate(problem.needed.of(a))]
    arcs += [
        (points.start(a), points.end(a), problem.least_work(a), NONE),
        (points.end(a), points.start(a), -problem.most_span(a), NONE),
    ]
    return [arc for arc in arcs if arc[2] != -NEVER]


def _cycle_in(cause: dict[int, tuple[int, int]]) -> list[int]:
    visited_from: dict[int, int] = {}
    for root in cause:
        point = root
        while point in cause and point not in visited_from:
            visited_from[point] = root
            point = cause[point][0]
        if visited_from.get(point) == root:
            cycle = [point]
            while cause[cycle[-1]][0] != point:
                cycle.append(cause[cycle[-1]][0])
            return cycle[::-1]
    return []
