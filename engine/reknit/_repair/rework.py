"""`on_expiry: "rework"`: which started activities to do again, so that work tied to them need not be parked."""

from collections.abc import Callable, Set
from dataclasses import dataclass
from itertools import chain, combinations

from reknit._board.limits import Limits
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._repair.diagnosis import Diagnosis
from reknit._salvage.completion import cautiously_parked
from reknit._support.arrays import listed
from reknit._support.constants import NEVER, NONE

# Every set that is tried costs a whole repair, and the repair proper still has to follow.
_MOST_TO_TRY_ALL_SUBSETS, _SHARE_OF_TIME = 6, 0.6
# A trial is charged a step for each activity besides, so a small plant gets about 1,000 trials and a large one 200.
_BASE_STEPS, _STEPS_PER_ACTIVITY, _STEPS_PER_TRIAL = 1_000_000, 200, 1000


@dataclass(frozen=True)
class _Trial:
    redone: frozenset[int]
    parked: frozenset[int]
    loss: tuple[int, int, int]
    """Pins parked, activities parked, activities redone."""
    expired_since: frozenset[int]


@dataclass(frozen=True)
class Rework:
    redone: frozenset[int] = frozenset()
    at_stake: frozenset[int] = frozenset()
    """The activities whose fate depends on the choice. No proof covers the choices that were not made."""


def least_rework(diagnose: Callable[[Set[int]], Diagnosis], limits: Limits) -> Rework:
    """Grow the set backwards along maximum lags until nothing more could help, then cut it back."""
    first = diagnose(frozenset())
    ties = _ties(first.problem)
    best = trial = _try(first, frozenset(), limits)
    budget = limits.budget(_SHARE_OF_TIME, steps=_BASE_STEPS + _STEPS_PER_ACTIVITY * first.problem.count)

    def attempt(redone: frozenset[int]) -> _Trial:
        nonlocal best
        outcome = _try(diagnose(redone), redone, limits)
        best = min(best, outcome, key=lambda candidate: candidate.loss)
        return outcome

    def affordable() -> bool:
        return budget.spend(_STEPS_PER_TRIAL + first.problem.count)

    while tied := {p for a in trial.parked for p in ties.get(a, ())} - trial.redone:
        trial = attempt(trial.redone | (tied & trial.expired_since or tied))
        if not affordable():
            break
    if not (candidates := trial.redone):
        return Rework()
    if trial.redone & trial.parked:
        attempt(_still_tied(trial.redone - trial.parked, ties, first.problem))
    if len(candidates) <= _MOST_TO_TRY_ALL_SUBSETS:
        subsets = chain.from_iterable(combinations(sorted(candidates), size) for size in range(1, len(candidates)))
        for redone in map(frozenset, subsets):
            hopeful = best.loss > (0, 0, len(redone))
            if hopeful and _still_tied(redone, ties, first.problem) == redone and affordable():
                attempt(redone)
    else:
        for a in sorted(best.redone):
            if a in best.redone and affordable():
                attempt(_still_tied(best.redone - {a}, ties, first.problem))
    widest = diagnose(candidates).problem
    components = {widest.component[a] for a in candidates}
    return Rework(best.redone, frozenset(a for c in components for a in widest.components.members(c)))


def _try(diagnosis: Diagnosis, redone: frozenset[int], limits: Limits) -> _Trial:
    problem = diagnosis.problem
    parked = frozenset(cautiously_parked(problem, limits))
    loss = sum(problem.has_pin(a) for a in parked), len(parked), len(redone)
    return _Trial(redone, parked, loss, frozenset(diagnosis.expired_since))


def _ties(problem: Problem) -> dict[int, list[int]]:
    """Return each activity's started predecessors with a maximum lag. Cancelled work is not worth doing again."""
    lags, orders = problem.plant.lags, problem.plant.schedule.orders
    started, order = listed(problem.started), listed(problem.order)
    ties: dict[int, list[int]] = {}
    for source, target, most in zip(listed(lags.source), listed(lags.target), listed(lags.most), strict=True):
        p = points.activity(source)
        if most != NEVER and started[p] and (order[p] == NONE or not orders[order[p]].cancelled):
            ties.setdefault(points.activity(target), []).append(p)
    return ties


def _still_tied(redone: frozenset[int], ties: dict[int, list[int]], problem: Problem) -> frozenset[int]:
    """Keep those that a chain of maximum lags through the set itself ties to unstarted work."""
    started = listed(problem.started)
    kept: set[int] = set()
    waiting = [a for a in ties if not started[a]]
    while waiting:
        fresh = redone.intersection(ties.get(waiting.pop(), ())) - kept
        kept |= fresh
        waiting += fresh
    return frozenset(kept)
