"""Asking CP-SAT whether all the work fits."""

from collections import Counter
from time import perf_counter
from typing import Literal

from reknit._kernel.arrays import Ints
from reknit._kernel.problem import Problem

# Building a model with more literals than this would take longer than any audit should.
_MOST_LITERALS = 400_000


def search_for_proof(problem: Problem, seconds: float) -> tuple[Ints, Ints] | Literal["impossible", "unknown"]:
    """Return starts and resources for all the live work, or say that there are none, or that time ran out."""
    if seconds <= 0 or _literals(problem) > _MOST_LITERALS:
        return "unknown"
    from ortools.sat.python import cp_model

    from reknit._audit.cpsat import Model

    begun, model, solver = perf_counter(), Model(problem), cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.01, seconds - (perf_counter() - begun))
    solver.parameters.num_workers = 8  # a portfolio of strategies, which pays even on fewer cores
    solver.parameters.catch_sigint_signal = False
    status = solver.solve(model.model)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return model.placements(solver)
    return "impossible" if status == cp_model.INFEASIBLE else "unknown"


def _literals(problem: Problem) -> int:
    uses = [(a, r) for a in range(problem.count) if problem.is_live(a) for r, _ in problem.options(a)]
    load, resources = Counter(r for _, r in uses), problem.plant.schedule.resources
    stretches = {r: len(problem.calendars.windows(r)) for r in load}
    pausing = sum(2 * stretches[r] for a, r in uses if problem.pausing[a])
    return len(uses) + pausing + sum(count**2 for r, count in load.items() if resources[r].setups)
