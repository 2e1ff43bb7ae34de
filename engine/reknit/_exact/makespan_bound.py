"""A lower bound on the end of a plan."""

from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import listed


def least_end(problem: Problem) -> int:
    """No plan ends before any activity can, or before a group of resources has done the work that only it can."""
    live, low = sorted(problem.on_every_route(), key=lambda a: -problem.low[points.start(a)]), listed(problem.low)
    work, rest = {a: problem.least_work(a) for a in live}, dict.fromkeys(live, 0)
    groups: dict[frozenset[int], list[int]] = {}
    for a in live:
        for own, head, gap in problem.outgoing.of(a):
            b = points.activity(head)
            if b in rest and points.is_end(own) and not points.is_end(head):
                rest[a] = max(rest[a], gap + work[b] + rest[b])
        if work[a] > 0:
            groups.setdefault(frozenset(problem.candidates(a)), []).append(a)
    end = max([problem.now, *(low[points.end(a)] for a in live)])
    for group, members in groups.items():
        busy = -(-sum(work[a] for a in members) // sum(problem.plant.capacity[r] for r in group))
        end = max(end, min(low[points.start(a)] for a in members) + busy + min(rest[a] for a in members))
    return end
