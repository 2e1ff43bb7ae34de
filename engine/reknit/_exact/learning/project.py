"""A few activities as a problem for the solver: their lags, and the resources that they cannot do without."""

from collections import defaultdict
from collections.abc import Callable

from reknit._board.budget import Budget
from reknit._exact.fixed_loads import fixed_loads, profile_of
from reknit._exact.learning.closeness import Closeness
from reknit._exact.learning.differences import Difference
from reknit._exact.learning.pairs import Pairs
from reknit._exact.learning.solver import Solver
from reknit._exact.learning.timetable import Task
from reknit._exact.temporal_network import TemporalNetwork
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.constants import LAST_TIME, NEVER, NONE
from reknit._time.windows import Load

Starts = dict[int, int]

MOST_ACTIVITIES = 300
"""The distances between them, and the time to reach one solution, grow with the square of this."""

# What the work in Python is charged, since the kernel counts only its own steps.
_STEPS_PER_PART = 20


class Project:
    """Leaves out other unstarted work, holds with a choice of resource, setups and pauses, and takes the shortest
    durations. So it is a proof if there is no solution, but a solution has to be checked.

    The variables are the members' starts in order of time, and then when the last of them ends. With an `end`, only
    schedules that end by then are looked for. The old plan leads the search until it is told to `follow` another.
    """

    def __init__(self, problem: Problem, members: list[int], budget: Budget, end: int = NEVER) -> None:
        members = sorted(members, key=problem.wanted_start)
        self._problem, self._members = problem, members
        self._index = {a: i for i, a in enumerate(members)}
        self._work = [problem.least_work(a) for a in members]
        self._pairs: list[tuple[int, int, int, int]] = []
        self._solver: Solver | None = None
        self._refuted = False
        if 0 < len(members) <= MOST_ACTIVITIES and budget.spend(_STEPS_PER_PART * len(members)):
            self._build(budget, end)
            self.follow(problem.wanted_start)

    @property
    def exhausted(self) -> bool:
        """Is it proven that `find` can find no more?"""
        return self._refuted or (self._solver is not None and self._solver.exhausted)

    def find(self, budget: Budget) -> Starts | None:
        solver = self._solver
        return {a: solver.value(i) for a, i in self._index.items()} if solver and solver.find(budget) else None

    def follow(self, start_of: Callable[[int], int]) -> None:
        """Decide conflicts as this schedule does."""
        guide = [*map(start_of, self._members), NEVER]
        guide += [guide[i] <= guide[j] for i, j, _, _ in self._pairs]
        for v, value in enumerate(guide):
            if self._solver:
                self._solver.follow(v, value)

    def aim_at_old_starts(self, rank_of: Callable[[int], int]) -> None:
        """Put work near its old start, and not as early as it goes. Lower ranks have the first choice."""
        for a, i in self._index.items():
            if self._solver:
                self._solver.aim(i, self._problem.wanted_start(a), rank_of(a))

    def end_before(self, time: int) -> None:
        if self._solver:
            self._solver.confine(len(self._members), -NEVER, time - 1)

    def start_between(self, a: int, least: int, most: int) -> None:
        if self._solver:
            self._solver.confine(self._index[a], least, most)

    def cost_less(self, limit: int, per_shift: int, per_move: int) -> None:
        """Limit the distance from the old plan. The prices must stay the same, and the limit may only fall."""
        problem = self._problem
        if self._solver:
            old = [NEVER if problem.old_resource[a] == NONE else problem.old_start[a] for a in self._members]
            self._solver.closeness = Closeness(self._solver.trail, old, per_shift, per_move, limit)

    def _build(self, budget: Budget, end: int) -> None:
        problem, last = self._problem, len(self._members)
        network, tasks = TemporalNetwork(problem, self._members), self._tasks()
        if not network.build(budget):
            return
        pairs = Pairs(network)
        for r, held in tasks.items():
            pairs.add(problem.plant.capacity[r], held)
            if not budget.spend(_STEPS_PER_PART * len(held)):
                return
        if not pairs.settle(budget):
            self._refuted = True
            return
        differences, undecided = self._lags(), pairs.undecided()
        if not budget.spend(_STEPS_PER_PART * len(undecided)):
            return
        loads, horizon = self._loads(tasks, differences, end)
        ranges = [self._range(a, horizon) for a in self._members] + [(problem.now, horizon)]
        differences += [(i, last, work, NONE) for i, work in enumerate(self._work)]
        differences += [(*pair, NONE) for pair in pairs.forced]
        self._pairs = undecided
        for i, j, ahead, behind in undecided:
            differences += [(i, j, ahead, 2 * len(ranges)), (j, i, behind, 2 * len(ranges) + 1)]
            ranges.append((0, 1))
        for r, held in tasks.items():
            for (start, until), units in profile_of(loads[r], problem.plant.capacity[r], problem.now, horizon).items():
                held.append((len(ranges), until - start, units))
                ranges.append((start, start))
        capacities = [(problem.plant.capacity[r], held) for r, held in tasks.items()]
        self._refuted = any(units > capacity for capacity, held in capacities for _, _, units in held)
        if not self._refuted:
            self._solver = Solver(ranges, last, differences, capacities)

    def _tasks(self) -> dict[int, list[Task]]:
        problem, table, tasks = self._problem, self._problem.plant.activities, defaultdict(list)
        for i, a in enumerate(self._members):
            for h in problem.holds_of(a) if self._work[i] > 0 else ():
                r, *others = problem.candidates(h)
                if not others:
                    tasks[r].append((i, min(self._work[i], table.length[h]), table.units[h]))
        return tasks

    def _lags(self) -> list[Difference]:
        problem, differences = self._problem, []
        for a, i in self._index.items():
            for head, tail, gap in problem.incoming.of(a):
                j = self._index.get(points.activity(tail))
                to_end = problem.most_span(a) if points.is_end(head) else 0
                if j is not None and gap != -NEVER and to_end != NEVER:
                    differences.append((j, i, gap - to_end + (self._work[j] if points.is_end(tail) else 0), NONE))
        return differences

    def _loads(
        self, tasks: dict[int, list[Task]], lags: list[Difference], end: int
    ) -> tuple[dict[int, list[Load]], int]:
        """Return the fixed loads and the horizon. If there is a solution, one runs in a row after the last load."""
        problem, reach = self._problem, list(self._work)
        for i, _, gap, _ in lags:
            reach[i] = max(reach[i], gap)
        ready = max(max(self._range(a, NEVER)[0], problem.wanted_start(a)) for a in self._members)
        near = ready + sum(reach) if end == NEVER else end
        fixed, loads = fixed_loads(problem), {}
        for r, held in tasks.items():
            pauses = any(problem.pausing[self._members[i]] for i, _, _ in held)
            down = [] if pauses else [(*window, problem.plant.capacity[r]) for window in problem.calendars.windows(r)]
            loads[r] = [load for load in (*fixed.get(r, ()), *down) if load[0] < near]
        dates = [start if until == NEVER else until for some in loads.values() for start, until, _ in some]
        return loads, min(end, LAST_TIME, max([ready, *dates]) + sum(reach))

    def _range(self, a: int, horizon: int) -> tuple[int, int]:
        problem = self._problem
        least = max(problem.low[points.start(a)], problem.low[points.end(a)] - problem.most_span(a))
        end = min(horizon, problem.high[points.end(a)])
        return least, min(problem.high[points.start(a)], end - problem.least_work(a))
