"""The simple temporal network of one component, with all-pairs distances kept by IFPC (Planken, 2008)."""

from reknit._board.budget import Budget
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import ints
from reknit._support.constants import LAST_TIME, NEVER


class TemporalNetwork:
    """`Start(j) - Start(i) <= distance(i, j)`. Node 0 is the global predecessor at time 0; `node[a]` is activity `a`.

    A lag on an end is carried over to the start with the shortest or longest possible duration, whichever is safe.
    So where durations vary the network is a relaxation, and the exact lags still have to be checked.
    """

    def __init__(self, problem: Problem, members: list[int]) -> None:
        self.problem = problem
        self.node = {a: i + 1 for i, a in enumerate(members)}
        self.size = len(members) + 1
        self.weights = ints(self.size * self.size, NEVER)
        self.sources = ints(self.size)
        self.targets = ints(self.size)
        for i in range(self.size):
            self.weights[i * self.size + i] = 0

    def distance(self, i: int, j: int) -> int:
        return self.weights[i * self.size + j]

    def build(self, budget: Budget) -> bool:
        """Add the bounds and lags of the members; tell whether they are consistent and the budget sufficed."""
        problem, arcs = self.problem, self.problem.incoming
        for a, i in self.node.items():
            latest = min(problem.high[points.start(a)], problem.high[points.end(a)] - problem.least_work(a))
            earliest = problem.low[points.start(a)]
            if not self.add(i, 0, -earliest) or (latest < LAST_TIME // 2 and not self.add(0, i, latest)):
                return False
            for k in range(arcs.first[a], arcs.first[a + 1]):
                tail = points.activity(arcs.other[k])
                if tail not in self.node:
                    continue
                j = self.node[tail]
                to_end = problem.most_span(a) if points.is_end(arcs.own[k]) else 0
                from_end = problem.least_work(tail) if points.is_end(arcs.other[k]) else 0
                weight = to_end - from_end - arcs.gap[k]
                if not budget.spend(self.size) or (weight < NEVER // 2 and not self.add(i, j, weight)):
                    return False
        return True

    def add(self, i: int, j: int, weight: int) -> bool:
        """Require `Start(j) - Start(i) <= weight`. If that is inconsistent, change nothing and return False."""
        size = self.size
        if self.distance(j, i) + weight < 0:
            return False
        if weight >= self.distance(i, j):
            return True
        # Only paths whose first part to `j`, and whose last part from `i`, get shorter can get shorter.
        source_count = target_count = 0
        for k in range(size):
            if self.distance(k, i) != NEVER and self.distance(k, i) + weight < self.distance(k, j):
                self.sources[source_count] = k
                source_count += 1
            if self.distance(j, k) != NEVER and weight + self.distance(j, k) < self.distance(i, k):
                self.targets[target_count] = k
                target_count += 1
        for s in range(source_count):
            row = self.sources[s] * size
            for t in range(target_count):
                through = self.weights[row + i] + weight + self.distance(j, self.targets[t])
                self.weights[row + self.targets[t]] = min(self.weights[row + self.targets[t]], through)
        return True
