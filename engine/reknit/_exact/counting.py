"""Proofs by counting, for cases in which a search would try every permutation of the resources."""

from itertools import combinations

from reknit._board.budget import Budget
from reknit._exact.exhaustive import MOST_MEMBERS
from reknit._exact.temporal_network import TemporalNetwork
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.constants import LAST_TIME, NEVER

# What the work in Python is charged, since the kernel counts only its own steps.
_STEPS_PER_PAIR = 20


def is_overloaded(problem: Problem, members: list[int], budget: Budget) -> bool:
    """Tell whether the members provably need more of their resources than there is."""
    if len(members) > MOST_MEMBERS or not budget.spend(_STEPS_PER_PAIR * len(members) ** 2):
        return False
    network = TemporalNetwork(problem, members)
    if not network.build(budget):
        return False
    work = {a: problem.least_work(a) for a in members}
    usable = {a: _usable_resources(problem, a) for a in members if work[a] > 0}
    return _too_many_at_once(network, work, usable) or any(
        _too_much_work(problem, network, [a for a in usable if usable[a] <= group], group)
        for group in {*usable.values(), frozenset[int]().union(*usable.values())}
    )


def _usable_resources(problem: Problem, a: int) -> frozenset[int]:
    latest, pausing = min(problem.high[points.start(a)], problem.high[points.end(a)]), problem.pausing[a]
    earliest = problem.calendars.earliest_start
    return frozenset(
        r
        for r, work in problem.options(a)
        if earliest(r, problem.low[points.start(a)], -NEVER, work, pausing) <= latest
    )


def _too_many_at_once(network: TemporalNetwork, work: dict[int, int], usable: dict[int, frozenset[int]]) -> bool:
    """Look for activities that the lags force to overlap pairwise, and that cannot each have a resource."""
    overlapping: dict[int, set[int]] = {a: set() for a in usable}
    for a, b in combinations(usable, 2):
        i, j = network.node[a], network.node[b]
        if network.distance(i, j) < work[a] and network.distance(j, i) < work[b]:
            overlapping[a].add(b)
            overlapping[b].add(a)
    cliques = set()
    for a in usable:
        clique = {a}
        for b in sorted(overlapping[a], key=lambda other: -len(overlapping[other])):
            if clique <= overlapping[b]:
                clique.add(b)
        cliques.add(frozenset(clique))
    return not all(_can_match(clique, usable) for clique in cliques)


def _can_match(activities: frozenset[int], usable: dict[int, frozenset[int]]) -> bool:
    holder: dict[int, int] = {}

    def assign(a: int, tried: set[int]) -> bool:
        for r in sorted(usable[a] - tried, key=holder.__contains__):
            if r not in tried:
                tried.add(r)
                if r not in holder or assign(holder[r], tried):
                    holder[r] = a
                    return True
        return False

    return all(assign(a, set()) for a in activities)


def _too_much_work(problem: Problem, network: TemporalNetwork, confined: list[int], group: frozenset[int]) -> bool:
    """Compare the work that only these resources can do with the time that lags or deadlines leave for it."""
    if not confined:
        return False
    work, node = sum(map(problem.least_work, confined)), network.node
    span = {b: problem.most_span(b) for b in confined}
    spread = max(network.distance(node[a], node[b]) + span[b] for a in confined for b in confined)
    since = min(problem.low[points.start(a)] for a in confined)
    until = max(min(problem.high[points.end(a)], network.distance(0, node[a]) + span[a]) for a in confined)
    available = sum(_uptime(problem, r, since, until) for r in group)
    return work > spread * len(group) or (until < LAST_TIME and work > available)


def _uptime(problem: Problem, r: int, since: int, until: int) -> int:
    since = max(since, problem.ready[r])
    down = sum(max(0, min(end, until) - max(start, since)) for start, end in problem.calendars.windows(r))
    return max(0, until - since - down)
