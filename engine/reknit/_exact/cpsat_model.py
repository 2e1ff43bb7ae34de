"""A problem as a CP-SAT model. Importing this module loads OR-Tools, which takes a while."""

from collections import defaultdict
from itertools import accumulate

from ortools.sat.python import cp_model

from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import Ints, ints, listed
from reknit._support.constants import LAST_TIME, NEVER, NONE

_Run = tuple[int, cp_model.IntVar]
"""An activity, and whether it is on the resource in question."""


class Model:
    """Every live activity gets a place. Past the horizon of the shifts, resources count as open, so that
    infeasibility is a proof; a solution has to be checked."""

    def __init__(self, problem: Problem, horizon: int | None = None) -> None:
        self.problem, self.model = problem, cp_model.CpModel()
        self.live = [a for a in range(problem.count) if problem.is_live(a)]
        self.time: dict[int, cp_model.IntVar] = {}
        self.uses: dict[int, dict[int, cp_model.IntVar]] = {}
        self._open = [self._open_hours(r) for r in range(problem.resource_count)]
        self._runs: dict[int, list[_Run]] = defaultdict(list)
        self._intervals: dict[int, list[cp_model.IntervalVar]] = defaultdict(list)
        self.horizon = self._horizon() if horizon is None else horizon
        for a in self.live:
            self._add_activity(a)
        for a in self.live:
            self._add_lags(a)
        for r, runs in self._runs.items():
            self.model.add_no_overlap(self._intervals[r])
            if problem.plant.schedule.resources[r].setups:
                self._add_setups(r, runs)

    def placements(self, solver: cp_model.CpSolver) -> tuple[Ints, Ints]:
        starts, resources = ints(self.problem.count), ints(self.problem.count, NONE)
        for a in self.live:
            starts[a] = solver.value(self.time[points.start(a)])
            resources[a] = next(r for r, chosen in self.uses[a].items() if solver.value(chosen))
        return starts, resources

    def _horizon(self) -> int:
        """If there is a solution, there is one that runs the work one by one after the last date in the problem."""
        problem = self.problem
        dates = [problem.now, *listed(problem.ready), *(hours[-1][0] for hours in self._open if hours)]
        dates += [hours[-1][1] for hours in self._open if hours and hours[-1][1] < LAST_TIME]
        dates += [max(problem.low[points.start(a)], problem.low[points.end(a)]) for a in self.live]
        dates += [problem.old_start[a] for a in self.live if problem.old_resource[a] != NONE]
        setup = max((s.duration for r in problem.plant.schedule.resources for s in r.setups), default=0)
        work = sum(setup + max(work for _, work in problem.options(a)) for a in self.live)
        waits = sum(max(0, gap) for a in self.live for _, _, gap in problem.incoming.of(a))
        return min(LAST_TIME, max(dates) + work + waits)

    def _open_hours(self, r: int) -> list[tuple[int, int]]:
        problem, hours, since = self.problem, [], self.problem.now
        resource = problem.plant.schedule.resources[r]
        for start, end in problem.calendars.windows(r):
            if start > since:
                hours.append((since, start))
            lost = any(down.end is None for down in resource.unavailable)
            since = max(since, end if end != NEVER or lost else problem.calendars.horizon)
        return hours if since >= LAST_TIME else [*hours, (since, LAST_TIME)]

    def _add_activity(self, a: int) -> None:
        problem, model = self.problem, self.model
        for point in (points.start(a), points.end(a)):
            self.time[point] = model.new_int_var(problem.now, self.horizon, "")
            model.add_linear_constraint(self.time[point], max(problem.now, problem.low[point]), problem.high[point])
        start, end = self.time[points.start(a)], self.time[points.end(a)]
        self.uses[a] = {r: model.new_bool_var("") for r, _ in problem.options(a)}
        model.add_exactly_one(self.uses[a].values())
        for r, work in dict(problem.options(a)).items():
            chosen = self.uses[a][r]
            if work > 0 and problem.pausing[a] and len(self._open[r]) > 1:
                interval = self._pausing_run(a, r, work)
            else:
                model.add(end == start + work).only_enforce_if(chosen)
                if work == 0:
                    continue
                fitting = cp_model.Domain.from_intervals(
                    [[lo, hi - work] for lo, hi in self._open[r] if hi - lo >= work]
                )
                model.add_linear_expression_in_domain(start, fitting).only_enforce_if(chosen)
                interval = model.new_optional_fixed_size_interval_var(start, work, chosen, "")
            model.add(start >= max(problem.now, problem.ready[r])).only_enforce_if(chosen)
            self._intervals[r].append(interval)
            self._runs[r].append((a, chosen))

    def _pausing_run(self, a: int, r: int, work: int) -> cp_model.IntervalVar:
        """Start and end each lie in some open stretch, and the open time between them is the work."""
        model, hours, chosen = self.model, self._open[r], self.uses[a][r]
        start, end = self.time[points.start(a)], self.time[points.end(a)]
        open_before = list(accumulate((hi - lo for lo, hi in hours), initial=0))
        worked = [model.new_int_var(0, self.horizon - self.problem.now, "") for _ in range(2)]
        for is_end, point in enumerate((start, end)):
            inside = [model.new_bool_var("") for _ in hours]
            model.add_exactly_one([*inside, ~chosen])
            for (lo, hi), before, literal in zip(hours, open_before, inside, strict=False):
                model.add_linear_constraint(point, lo + is_end, hi - 1 + is_end).only_enforce_if(literal)
                model.add(worked[is_end] == before + point - lo).only_enforce_if(literal)
        model.add(worked[1] == worked[0] + work).only_enforce_if(chosen)
        span = model.new_int_var(work, max(work, self.horizon - self.problem.now), "")
        return model.new_optional_interval_var(start, span, end, chosen, "")

    def _add_lags(self, a: int) -> None:
        for head, tail, gap in self.problem.incoming.of(a):
            if gap != -NEVER:
                self.model.add(self.time[head] >= self.time[tail] + gap)

    def _add_setups(self, r: int, runs: list[_Run]) -> None:
        """Only consecutive activities owe a setup, so the sequence is a circuit through node 0, the history."""
        problem, model = self.problem, self.model
        arcs: list[tuple[int, int, cp_model.LiteralT]] = [(0, 0, idle := model.new_bool_var(""))]
        for i, (a, chosen) in enumerate(runs, 1):
            first = model.new_bool_var("")
            arcs += [(i, i, ~chosen), (0, i, first), (i, 0, model.new_bool_var(""))]
            model.add_implication(chosen, ~idle)
            if setup := problem.setups.between(r, problem.ready_family[r], problem.family[a]):
                model.add(self.time[points.start(a)] >= problem.ready[r] + setup).only_enforce_if(first)
            for j, (b, _) in enumerate(runs, 1):
                if i != j:
                    arcs.append((i, j, follows := model.new_bool_var("")))
                    setup = problem.setups.between(r, problem.family[a], problem.family[b])
                    model.add(self.time[points.start(b)] >= self.time[points.end(a)] + setup).only_enforce_if(follows)
        model.add_circuit(arcs)
