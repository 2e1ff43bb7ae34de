"""The two questions for CP-SAT: does all the work fit, and how soon can it be done?"""

from __future__ import annotations

from collections import Counter
from math import prod
from time import perf_counter
from typing import TYPE_CHECKING, Literal

from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import Ints, listed

if TYPE_CHECKING:
    from reknit._exact.cpsat_model import Model

Placements = tuple[Ints, Ints]
"""Starts by activity, and resources by hold."""

# Larger models take longer to build, or to load into the solver, than the time that they are given.
_MOST_LITERALS_FOR_A_PROOF = 400_000
_LITERALS_PER_SECOND_OF_PLANNING = 2000
# A portfolio of strategies pays even on fewer cores. With one full search, the other workers take neighbourhoods.
_PORTFOLIO_WORKERS, _ONE_SEARCH_WORKERS = 8, 4


def search_for_proof(problem: Problem, seconds: float) -> Placements | Literal["impossible", "unknown"]:
    """Return places for all the live work, or say that there are none, or that time ran out."""
    if seconds <= 0 or _literals(problem) > _MOST_LITERALS_FOR_A_PROOF:
        return "unknown"
    from reknit._exact.cpsat_model import Model

    deadline = perf_counter() + seconds
    status, found = _solve(Model(problem), deadline)
    return found or ("impossible" if status == "INFEASIBLE" else "unknown")


def shorten(board: Board, makespan: int, deadline: float, threads: int) -> tuple[Placements | None, bool]:
    """Look for a plan that ends before the board's, which is complete. Also tell whether the result is optimal."""
    problem = board.problem
    if _literals(problem) > _LITERALS_PER_SECOND_OF_PLANNING * (deadline - perf_counter() - 1):
        return None, False
    from reknit._exact.cpsat_model import Model

    built = Model(problem, horizon=makespan)
    model, time, resource = built.model, listed(board.time), listed(board.resource)
    model.minimize(end := model.new_int_var(problem.now, makespan, ""))
    model.add_hint(end, makespan)
    loads: dict[int, list[object]] = {}
    for a in built.live:
        model.add(end >= built.time[points.end(a)])
        for point in (points.start(a), points.end(a)):
            model.add_hint(built.time[point], time[point])
        for h in problem.holds_of(a):
            span = min(problem.least_work(a), problem.plant.activities.length[h])
            for r, work in (dict(problem.options(a)) if h == a else dict.fromkeys(built.uses[h], span)).items():
                if problem.plant.capacity[r] == 1:
                    loads.setdefault(r, []).append(work * built.uses[h][r])
    for h, uses in built.uses.items():
        for r, chosen in uses.items():
            model.add_hint(chosen, r == resource[h])
    for load in loads.values():  # redundant, but it tells the solver early which assignments are hopeless
        model.add(problem.now + sum(load) <= end)  # type: ignore[arg-type]
    # One search without linear relaxation, and the other cores on neighbourhoods, finds the shortest plans soonest.
    status, found = _solve(built, deadline, "no_lp", max(threads, _ONE_SEARCH_WORKERS))
    return found, status == "OPTIMAL"


def _solve(
    built: Model, deadline: float, only_search: str | None = None, workers: int = _PORTFOLIO_WORKERS
) -> tuple[str, Placements | None]:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.01, deadline - perf_counter())
    solver.parameters.num_workers = workers
    if only_search is not None:
        solver.parameters.num_full_subsolvers = 1
        solver.parameters.subsolvers.append(only_search)
    solver.parameters.catch_sigint_signal = False
    status = solver.status_name(solver.solve(built.model))
    return status, built.placements(solver) if status in ("OPTIMAL", "FEASIBLE") else None


def _literals(problem: Problem) -> int:
    live = problem.live()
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
