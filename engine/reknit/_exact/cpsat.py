"""The audit's question for CP-SAT: does all the work fit?"""

from collections import Counter
from math import prod
from time import perf_counter
from typing import Literal

from reknit._problem.problem import Problem
from reknit._support.arrays import Ints

Placements = tuple[Ints, Ints]
"""Starts by activity, and resources by hold."""

# Larger models take longer to build, or to load into the solver, than the time that they are given.
_MOST_LITERALS_FOR_A_PROOF = 400_000
# A portfolio of strategies pays even on fewer cores.
_WORKERS = 8


def search_for_proof(problem: Problem, seconds: float) -> Placements | Literal["impossible", "unknown"]:
    """Return places for all the live work, or say that there are none, or that time ran out."""
    if seconds <= 0 or _literals(problem) > _MOST_LITERALS_FOR_A_PROOF:
        return "unknown"
    from ortools.sat.python import cp_model

    from reknit._exact.cpsat_model import Model

    deadline, built = perf_counter() + seconds, Model(problem)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.01, deadline - perf_counter())
    solver.parameters.num_workers = _WORKERS
    solver.parameters.catch_sigint_signal = False
    status = solver.status_name(solver.solve(built.model))
    if status in ("OPTIMAL", "FEASIBLE"):
        return built.placements(solver)
    return "impossible" if status == "INFEASIBLE" else "unknown"


def _literals(problem: Problem) -> int:
    live = problem.on_every_route()
    load = Counter(r for a in live for h in problem.holds_of(a) for r in problem.candidates(h))
    windows = {r: tuple(problem.calendars.windows(r)) for r in load}
    kinds = {calendar: kind for kind, calendar in enumerate(windows.values())}
    kind_of = {r: kinds[calendar] for r, calendar in windows.items()}
    total = load.total() + sum(count**2 for r, count in load.items() if problem.plant.schedule.resources[r].setups)
    total += sum(2 * count * len(windows[r]) for r, count in load.items() if problem.setups.counts_work[r])
    for a in live:
        own, *needs = map(problem.candidates, problem.holds_of(a))
        stretches = sum(len(windows[r]) for need in needs for r in need)
        if problem.pausing[a]:
            combinations = prod(len({kind_of[r] for r in need}) for need in needs)
            total += 2 * combinations * sum(len(windows[r]) + stretches for r in own)
        elif problem.least_work(a) != problem.most_span(a):
            total += stretches
    return total
