"""The price of the soft limits that a board passes."""

from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._support.arrays import ints
from reknit._support.constants import NEVER, NONE
from reknit._support.subset import Subset


class Breaches:
    """`held` is each limit's excess before the move being tried, and `passed` has those with any.

    A limit `is_open` if it has a price and a live target. `promise` is the most that the move could save.
    """

    def __init__(self, board: Board) -> None:
        self.board, self.problem = board, board.problem
        self.limits = self.problem.plant.soft_limits
        self.held, self.pending, self.is_open = (
            ints(self.limits.count),
            ints(self.limits.count),
            ints(self.limits.count),
        )
        self.touched, self.passed = Subset(self.limits.count), Subset(self.limits.count)
        self.price = self.change = self.promise = 0.0
        self._prepare()

    def note(self, a: int) -> None:
        """Take in that an activity has changed."""
        for m in range(self.limits.entries.first[a], self.limits.entries.first[a + 1]):
            k = self.limits.limit[self.limits.entries.items[m]]
            if self.is_open[k] and self.touched.add(k):
                self.promise += self.limits.price[k] * self.held[k]

    def evaluate(self) -> None:
        """Work out the `change` in price that the move makes."""
        self.change = 0.0
        for m in range(self.touched.size):
            k = self.touched.items[m]
            self.pending[k] = self.limits.excess(k, self.board.time, self.board.resource, self.problem.started)
            self.change += self.limits.price[k] * (self.pending[k] - self.held[k])

    def commit(self) -> None:
        """Call after `evaluate`."""
        for m in range(self.touched.size):
            k = self.touched.items[m]
            self.held[k] = self.pending[k]
            if self.held[k] > 0:
                self.passed.add(k)
            else:
                self.passed.discard(k)
        # Rounding must not leave a trace of a price that is gone.
        self.price = self.price + self.change if self.passed.size > 0 else 0.0
        self.clear()

    def clear(self) -> None:
        self.touched.clear()
        self.change = self.promise = 0.0

    def unavoidable(self) -> dict[int, int]:
        """Return the excess that the lower bounds force on the limits that count from a fixed time."""
        live, found = ints(self.problem.count if self.limits.count else 0), {}
        for a in range(len(live)):
            live[a] = 0 if self.problem.is_live(a) and not self.problem.routes.optional[a] else NONE
        for k in range(self.limits.count):
            source = self.limits.source[k]
            if self.is_open[k] and (source == NONE or self.problem.started[points.activity(source)]):
                found[k] = self.limits.excess(k, self.problem.low, live, self.problem.started)
        return found

    def least_price(self) -> float:
        return sum([self.limits.price[k] * excess for k, excess in self.unavoidable().items()], 0.0)

    def party(self, draw: int) -> int:
        """Return a live activity of a passed limit. A large random number chooses both."""
        k, draw = self.passed.items[draw % self.passed.size], draw // self.passed.size
        a = NONE if self.limits.source[k] == NONE or draw % 2 else points.activity(self.limits.source[k])
        first, count = self.limits.targets.first[k], self.limits.targets.first[k + 1] - self.limits.targets.first[k]
        while a == NONE or not self.problem.is_live(a):
            a, draw = points.activity(self.limits.point[self.limits.targets.items[first + draw % count]]), draw + 1
        return a

    def within_limits(self, a: int, start: int) -> int:
        """Return the nearest start at which the activity keeps its soft limits, as the other work stands."""
        latest, was = NEVER, self.board.time[points.start(a)]
        span = self.board.time[points.end(a)] - was if was < NEVER else self.problem.duration[a]
        for m in range(self.limits.entries.first[a], self.limits.entries.first[a + 1]):
            e = self.limits.entries.items[m]
            k, offset = self.limits.limit[e], span if points.is_end(self.limits.point[e]) else 0
            if not self.is_open[k]:
                continue
            if self.limits.point[e] != self.limits.source[k]:
                since = 0 if self.limits.source[k] == NONE else self._time(self.limits.source[k])
                latest = min(latest, since + self.limits.most[k] - offset)
            else:
                until = self._time(self.limits.point[e + 1])
                start = start if until == NEVER else max(start, until - self.limits.most[k] - offset)
        return min(start, latest)

    def _time(self, point: int) -> int:
        return self.limits.time_of(point, self.board.time, self.board.resource, self.problem.started)

    def _prepare(self) -> None:
        settled = ints(self.problem.count if self.limits.count else 0)
        for a in range(len(settled)):
            settled[a] = not self.problem.is_live(a)
        for k in range(self.limits.count):
            self.is_open[k] = self.limits.price[k] > 0 and self.limits.binds(k, settled)
            if self.is_open[k]:
                self.touched.add(k)
        self.evaluate()
        self.commit()
