"""CP-SAT on the same problem and the same objective, hinted with a greedy repair."""

from collections.abc import Iterator
from time import perf_counter
from typing import NamedTuple

from ortools.sat.python import cp_model

import reknit
from benchmarks.cases import Case
from reknit._events.apply import apply_event
from reknit._exact.cpsat_model import Model
from reknit._problem import time_points as points
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import Tables
from reknit._problem.problem import Problem
from reknit._recover import default_change_cost
from reknit._repair.posing import pose
from reknit._support.constants import NONE

Trace = list[tuple[float, tuple[int, int]]]
"""Seconds, and the hot order's lateness and the objective reached by then."""


class PooledModel(Model):
    """Identical resources as one cumulative resource, which is far stronger where only starts count."""

    def __init__(self, problem: Problem) -> None:
        self._intervals: list[cp_model.IntervalVar] = []
        super().__init__(problem)
        self.model.add_cumulative(self._intervals, [1] * len(self.live), sum(map(bool, self._open)))

    def _add_activity(self, a: int) -> None:
        problem, model = self.problem, self.model
        start = self.time[points.start(a)] = model.new_int_var(problem.low[points.start(a)], self.horizon, "")
        self.time[points.end(a)] = model.new_int_var(problem.now, min(self.horizon, problem.high[points.end(a)]), "")
        self._intervals.append(model.new_interval_var(start, problem.duration[a], self.time[points.end(a)], ""))
        self.uses[a] = {}


class Posed(NamedTuple):
    built: Model
    hot: cp_model.LinearExprT
    value: cp_model.LinearExprT


def posed(case: Case, hint: reknit.Schedule | None) -> Posed:
    situation = apply_event(case.schedule, case.event)
    problem = pose(Plant(situation.schedule, Tables(situation.schedule)), situation, reknit.Options())
    built = PooledModel(problem) if _is_pooled(problem, case.objective) else Model(problem)
    hot, value = _objective(built, case.objective, default_change_cost(Plant(case.schedule, Tables(case.schedule))))
    built.model.minimize(hot * built.horizon * len(built.live) * 10 + value)
    if hint is not None:
        _hint(built, hint)
    return Posed(built, hot, value)


def solve(case: Case, hint: reknit.Schedule | None, seconds: float, seed: int = 1) -> Trace:
    """The clock covers building the model, but not importing OR-Tools or making the hint."""
    begun = perf_counter()
    model, hot, value = posed(case, hint)
    trace: Trace = []

    class Recorder(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            trace.append((perf_counter() - begun, (self.value(hot), self.value(value))))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.random_seed = 8, seed
    solver.parameters.max_time_in_seconds = max(0.01, seconds - (perf_counter() - begun))
    solver.solve(model.model, Recorder())
    return trace


def _is_pooled(problem: Problem, objective: str) -> bool:
    schedule = problem.plant.schedule
    plain = not any(a.durations or a.pinned for a in schedule.activities) and not any(
        r.setups for r in schedule.resources
    )
    all_or_nothing = all((w.start, w.end) == (0, None) for r in schedule.resources for w in r.unavailable)
    one_group = schedule.resource_groups() == [{r.id for r in schedule.resources}]
    return (
        objective != "balanced"
        and schedule.format == 1
        and plain
        and all_or_nothing
        and one_group
        and schedule.now == 0
        and not schedule.calendars
    )


def _objective(built: Model, objective: str, change_cost: int) -> tuple[cp_model.LinearExprT, cp_model.LinearExprT]:
    problem, model, shifts, flags = built.problem, built.model, [], []
    for a in (a for a in built.live if problem.old_resource[a] != NONE and objective != "tardiness"):
        shifts.append(model.new_int_var(0, built.horizon, ""))
        model.add_abs_equality(shifts[-1], built.time[points.start(a)] - problem.old_start[a])
        if objective in ("balanced", "moved"):
            flags.append(model.new_bool_var(""))
            model.add(shifts[-1] == 0).only_enforce_if(~flags[-1])
        if objective == "balanced":
            for h in _all_holds(problem, a):
                model.add_bool_or([flags[-1], built.uses[h].get(problem.old_resource[h], False)])
    orders = problem.plant.schedule.orders
    hot = sum(_lateness(built, o) for o in range(len(orders)) if problem.hot[o])
    if objective == "tardiness":
        return hot, sum(
            round(order.priority) * _lateness(built, o) for o, order in enumerate(orders) if order.due is not None
        )
    if objective == "max_shift":
        model.add_max_equality(largest := model.new_int_var(0, built.horizon, ""), shifts)
        return hot, largest
    return hot, sum(flags) if objective == "moved" else sum(shifts) + change_cost * sum(flags)


def _all_holds(problem: Problem, a: int) -> Iterator[int]:
    """Unlike `Problem.holds_of`, this includes the needs that last no time: their resource is part of the place."""
    h = a
    while h != NONE:
        yield h
        h = problem.next_hold[h]


def _lateness(built: Model, order: int) -> cp_model.IntVar:
    problem, due = built.problem, built.problem.plant.schedule.orders[order].due
    members = [a for a in range(problem.count) if problem.order[a] == order]
    ends = [
        problem.plant.activities.time[points.end(a)] if problem.started[a] else built.time[points.end(a)]
        for a in members
    ]
    lateness = built.model.new_int_var(0, built.horizon, "")
    built.model.add_max_equality(lateness, [0, *(end - (problem.now if due is None else due) for end in ends)])
    return lateness


def _hint(built: Model, hint: reknit.Schedule) -> None:
    """CP-SAT often drops a partial hint, so the rest of the variables are filled in by solving with it fixed."""
    model, resources = built.model, built.problem.plant.resource_index
    for a in built.live:
        activity = hint.activities[a]
        model.add_hint(built.time[points.start(a)], activity.start)
        for h, claim in zip(_all_holds(built.problem, a), (activity, *activity.needs), strict=True):
            for r, chosen in built.uses[h].items():
                model.add_hint(chosen, r == resources[claim.resource])
    solver = cp_model.CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value = True
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, 3
    if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        model.clear_hints()
        for index, value in enumerate(solver.response_proto.solution):
            model.add_hint(model.get_int_var_from_proto_index(index), value)
