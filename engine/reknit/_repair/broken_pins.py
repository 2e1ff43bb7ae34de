"""`on_broken_pin: "move"`: which pins to give up, so that their work need not be parked."""

from collections.abc import Callable, Set
from dataclasses import dataclass

from reknit._board.limits import Limits
from reknit._exact.lag_graph import blocks
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._repair.diagnosis import Diagnosis
from reknit._salvage.completion import cautiously_parked

# Every round costs a whole repair, and the repair proper still has to follow.
_SHARE_OF_TIME, _BASE_STEPS, _STEPS_PER_ACTIVITY, _STEPS_PER_ROUND = 0.4, 200_000, 50, 1000


@dataclass(frozen=True)
class BrokenPins:
    released: frozenset[int] = frozenset()
    proven: bool = True
    """Whether none of them could have held."""


def broken_pins(diagnose: Callable[[Set[int]], Diagnosis], limits: Limits) -> BrokenPins:
    """Release the parked pins, those first that the others wait for: once they move, the others may hold after all."""
    broken, diagnosis = BrokenPins(), diagnose(frozenset())
    problem = diagnosis.problem
    budget = limits.budget(_SHARE_OF_TIME, _BASE_STEPS + _STEPS_PER_ACTIVITY * problem.count)
    while any(problem.pin_kind):
        parked = cautiously_parked(problem, limits)
        patient = budget.spend(_STEPS_PER_ROUND + problem.count)
        pins = _first_pins(diagnosis, parked) if patient else [a for a in parked if problem.has_pin(a)]
        if not pins:
            break
        proven = patient and diagnosis.at_fault.issuperset(pins)
        broken = BrokenPins(broken.released | set(pins), broken.proven and proven)
        diagnosis = diagnose(broken.released)
        problem = diagnosis.problem
    return broken


def parked_pins(problem: Problem, limits: Limits) -> frozenset[int]:
    return frozenset(filter(problem.has_pin, cautiously_parked(problem, limits)))


def _first_pins(diagnosis: Diagnosis, parked: list[int]) -> list[int]:
    """Return the parked pins that wait for no other. Of pins tied to each other, return one that is at fault."""
    problem, pins = diagnosis.problem, list[int]()
    waiting: set[int] = set()
    for block in blocks(problem, parked):
        own = [a for a in block if problem.has_pin(a)]
        if any(points.activity(point) in waiting for a in block for _, point, _ in problem.incoming.of(a)):
            waiting.update(block)
        elif own:
            waiting.update(block)
            pins.append(min(own, key=lambda a: (a not in diagnosis.at_fault, problem.old_start[a])))
    return pins
