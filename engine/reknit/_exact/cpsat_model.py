"""A problem as a CP-SAT model. Importing this module loads OR-Tools, which takes a while."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product

from ortools.sat.python import cp_model

from reknit._exact.cpsat_hours import Hours, open_time_before
from reknit._exact.cpsat_loads import Hold, add_load
from reknit._exact.fixed_loads import fixed_loads, profile_of
from reknit._model.parts import is_partial
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import Ints, ints, listed
from reknit._support.constants import LAST_TIME, NEVER, NONE
from reknit._time.windows import Window, merged


class Model:
    """Every live activity gets a place. Past the horizon of the shifts, resources count as open, so that
    infeasibility is a proof; a solution has to be checked. The same goes for optional work and for waiting in a
    resource, which are left out.

    `uses[h][r]` tells whether a hold, which is an activity or a need, takes a resource.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.model = problem, cp_model.CpModel()
        self.live = problem.on_every_route()
        self.time: dict[int, cp_model.IntVar] = {}
        self.uses: dict[int, dict[int, cp_model.IntVar]] = {}
        self._open = [self._open_hours(r) for r in range(problem.resource_count)]
        self._holds: dict[int, list[Hold]] = defaultdict(list)
        self._fixed = fixed_loads(problem)
        self.horizon = self._horizon()
        for a in self.live:
            self._add_activity(a)
        for a in self.live:
            self._add_lags(a)
        for c in range(problem.plant.lags.count if problem.vessels.any_ties else 0):
            self._add_tie(c, problem.vessels.first[c], problem.vessels.second[c])
        for r, holds in self._holds.items():
            taken = profile_of(self._fixed.get(r, []), problem.plant.capacity[r], problem.now, self.horizon)
            add_load(self.model, problem, r, holds, taken, self._open[r])

    def placements(self, solver: cp_model.CpSolver) -> tuple[Ints, Ints]:
        starts, resources = ints(self.problem.count), ints(self.problem.holds, NONE)
        for a in self.live:
            starts[a] = solver.value(self.time[points.start(a)])
        for h, uses in self.uses.items():
            resources[h] = next(r for r, chosen in uses.items() if solver.value(chosen))
        return starts, resources

    def _horizon(self) -> int:
        """If there is a solution, there is one that runs the work one by one after the last date in the problem."""
        problem = self.problem
        dates = [problem.now, *listed(problem.ready), *(hours[-1][0] for hours in self._open if hours)]
        dates += [hours[-1][1] for hours in self._open if hours and hours[-1][1] < LAST_TIME]
        dates += [max(problem.low[points.start(a)], problem.low[points.end(a)]) for a in self.live]
        dates += [problem.old_start[a] for a in self.live if problem.old_resource[a] != NONE]
        dates += [start if end == NEVER else end for loads in self._fixed.values() for start, end, _ in loads]
        setup = max((s.duration for r in problem.plant.schedule.resources for s in r.setups), default=0)
        work = sum(setup + max(work for _, work in problem.options(a)) for a in self.live)
        waits = sum(max(0, gap) for a in self.live for _, _, gap in problem.incoming.of(a))
        return min(LAST_TIME, max(dates) + work + waits)

    def _open_hours(self, r: int) -> Hours:
        problem, hours, since = self.problem, [], self.problem.now
        resource = problem.plant.schedule.resources[r]
        for start, end in problem.calendars.windows(r):
            if start > since:
                hours.append((since, start))
            lost = any(down.end is None and not is_partial(down.units, resource) for down in resource.unavailable)
            since = max(since, end if end != NEVER or lost else problem.calendars.horizon)
        return tuple(hours if since >= LAST_TIME else [*hours, (since, LAST_TIME)])

    def _add_activity(self, a: int) -> None:
        problem, model = self.problem, self.model
        for point in (points.start(a), points.end(a)):
            self.time[point] = model.new_int_var(problem.now, self.horizon, "")
            model.add_linear_constraint(self.time[point], max(problem.now, problem.low[point]), problem.high[point])
        h = a
        while h != NONE:
            self.uses[h] = {r: model.new_bool_var("") for r in problem.candidates(h)}
            model.add_exactly_one(self.uses[h].values())
            h = problem.next_hold[h]
        works, pauses = dict(problem.options(a)), problem.most_span(a) == NEVER
        start, end = self.time[points.start(a)], self.time[points.end(a)]
        for r, work in works.items():
            if pauses and work > 0:
                self._add_pauses(a, r, work)
            else:
                model.add(end == start + work).only_enforce_if(self.uses[a][r])
        for h in problem.holds_of(a):
            self._add_hold(h, a, works, pauses)

    def _add_hold(self, h: int, a: int, works: dict[int, int], pauses: bool) -> None:
        problem, model, start = self.problem, self.model, self.time[points.start(a)]
        length, units = problem.plant.activities.length[h], problem.plant.activities.units[h]
        if not any(works.values()):
            return
        span, until = self._span(a, {min(work, length) for work in works.values()}, length, pauses)
        for r, chosen in self.uses[h].items():
            if h == a and works[r] == 0:
                continue
            present = chosen if h == a or all(works.values()) else self._while_working(a, works, chosen)
            size = works[r] if h == a and not pauses else span
            if isinstance(size, int):
                interval = model.new_optional_fixed_size_interval_var(start, size, present, "")
                fitting = [[lo, hi - size] for lo, hi in self._open[r] if hi - lo >= size]
                domain = cp_model.Domain.from_intervals(fitting)
                model.add_linear_expression_in_domain(start, domain).only_enforce_if(present)
            else:
                interval = model.new_optional_interval_var(start, size, until, present, "")
                if not pauses or length != NEVER:
                    self._keep_within_hours(start, until, self._open[r], present)
            model.add(start >= max(problem.now, problem.ready[r])).only_enforce_if(present)
            self._holds[r].append(
                Hold(a, start, start + size if isinstance(size, int) else until, interval, present, units)
            )

    def _span(
        self, a: int, spans: set[int], length: int, pauses: bool
    ) -> tuple[int | cp_model.IntVar, cp_model.IntVar]:
        """Return how long a hold lasts and, if that is not a constant, when it ends."""
        model, start, end = self.model, self.time[points.start(a)], self.time[points.end(a)]
        if len(spans) == 1 and (not pauses or spans == {length}):
            return min(spans), end
        span, until = model.new_int_var(0, self.horizon - self.problem.now, ""), end
        if length != NEVER:
            until = model.new_int_var(self.problem.now, self.horizon, "")
            model.add_min_equality(until, [end, start + length])
        return span, until

    def _while_working(self, a: int, works: dict[int, int], chosen: cp_model.IntVar) -> cp_model.IntVar:
        """A need holds nothing while its activity is on a resource where it takes no time."""
        present, idle = self.model.new_bool_var(""), [self.uses[a][r] for r, work in works.items() if work == 0]
        self.model.add_bool_or([present, ~chosen, *idle])
        self.model.add_bool_and([chosen, *(~literal for literal in idle)]).only_enforce_if(present)
        return present

    def _keep_within_hours(
        self, start: cp_model.IntVar, until: cp_model.IntVar, hours: Hours, present: cp_model.IntVar
    ) -> None:
        inside = [self.model.new_bool_var("") for _ in hours]
        self.model.add_exactly_one([*inside, ~present])
        for (lo, hi), literal in zip(hours, inside, strict=True):
            self.model.add(start >= lo).only_enforce_if(literal)
            self.model.add(until <= hi).only_enforce_if(literal)

    def _add_pauses(self, a: int, r: int, work: int) -> None:
        """The work pauses by the joint hours of all that it holds to its end, so each combination has its own rule."""
        problem, model, alike = self.problem, self.model, []
        for h in problem.holds_of(a)[1:]:
            if problem.plant.activities.length[h] == NEVER:
                by_hours = defaultdict(list)
                for resource, chosen in self.uses[h].items():
                    by_hours[self._open[resource]].append(chosen)
                alike.append(by_hours.items())
        for combination in product(*alike):
            chosen = model.new_bool_var("")
            taken = self.uses[a][r] + sum(literal for _, literals in combination for literal in literals)
            model.add(taken == len(combination) + 1).only_enforce_if(chosen)
            model.add(taken <= len(combination)).only_enforce_if(~chosen)
            self._add_pausing_run(a, _joint([self._open[r], *(hours for hours, _ in combination)]), work, chosen)

    def _add_pausing_run(self, a: int, hours: Hours, work: int, chosen: cp_model.IntVar) -> None:
        """Start and end each lie in some open stretch, and the open time between them is the work."""
        start, end, most = self.time[points.start(a)], self.time[points.end(a)], self.horizon - self.problem.now
        at_start = open_time_before(self.model, start, False, hours, chosen, most)
        at_end = open_time_before(self.model, end, True, hours, chosen, most)
        self.model.add(at_end == at_start + work).only_enforce_if(chosen)

    def _add_lags(self, a: int) -> None:
        for head, tail, gap in self.problem.incoming.of(a):
            if gap != -NEVER and tail in self.time:
                self.model.add(self.time[head] >= self.time[tail] + gap)

    def _add_tie(self, c: int, a: int, b: int) -> None:
        for (r, one), (other, two) in product(self.uses.get(a, {}).items(), self.uses.get(b, {}).items()):
            if not self.problem.plant.lags.allows(c, r, other):
                self.model.add_bool_or([~one, ~two])


def _joint(calendars: list[Hours]) -> Hours:
    """Return the hours in which all are open."""
    closed = merged(window for hours in calendars for window in _between(hours))
    return tuple((lo, hi) for lo, hi in _between(closed) if lo < hi)


def _between(windows: Sequence[Window]) -> list[Window]:
    edges = [-NEVER, *(edge for window in windows for edge in window), NEVER]
    return list(zip(edges[::2], edges[1::2], strict=True))
