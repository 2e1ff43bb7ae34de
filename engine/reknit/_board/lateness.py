"""The terms of the ranking that belong to whole orders: the hot orders' lateness, and weighted tardiness."""

from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._support.arrays import Ints, copied, floats, ints
from reknit._support.constants import NEVER, NONE
from reknit._support.groups import Groups
from reknit._support.subset import Subset

_HOT_PRIORITY = 1e12
"""A hot order outranks every other, whose priority is at most a million."""


class Lateness:
    """Follows the orders that count. `held` is each one's lateness before the move being tried.

    `promise` is a cheap, optimistic guess at what the move does to these terms, for giving up on it early.
    """

    def __init__(self, board: Board, count_tardiness: bool) -> None:
        self.board = board
        self.problem = self.board.problem
        orders = self.problem.plant.schedule.orders
        self.priority = floats(len(orders))
        for o in range(len(orders) if count_tardiness else 0):
            self.priority[o] = 0 if orders[o].due is None else orders[o].priority
        self.due = copied(self.problem.plant.due)
        self.history = ints(len(orders), -NEVER)
        self.held = ints(len(orders))
        self.pending = ints(len(orders))
        self.overshoot = ints(len(orders))
        self.watched = ints(self.problem.count, NONE)
        self.touched = Subset(len(orders))
        self.relief = ints(len(orders))
        self.late = Subset(len(orders))
        self.tardiness = self.pending_tardiness = self.promise = 0.0
        self.hot = self.pending_hot = 0
        self._prepare()

    def mean_priority(self) -> float:
        counted = [self.priority[order] for order in range(len(self.priority)) if self.priority[order] > 0]
        return sum(counted) / max(1, len(counted))

    def delays_hot_orders(self) -> bool:
        """Tell whether the hot orders are later than they were planned to be."""
        planned = 0
        for order in range(len(self.due)):
            if self.problem.hot[order]:
                planned += self.of_order(order, self.problem.plant.activities.time, True)
        return self.hot > planned

    def note(self, a: int, old_end: int) -> None:
        """Take in that a watched activity has changed."""
        order, end = self.watched[a], self.board.time[points.end(a)]
        self.touched.add(order)
        if self.board.resource[a] == NONE:
            return
        relief = min(old_end - end, self.held[order])
        if relief > self.relief[order]:
            self.promise -= self._price(order) * (relief - self.relief[order])
            self.relief[order] = relief
        overshoot = end - self.due[order] - self.held[order]
        if overshoot > self.overshoot[order]:
            self.promise += self._price(order) * (overshoot - self.overshoot[order])
            self.overshoot[order] = overshoot

    def evaluate(self) -> None:
        self.pending_tardiness, self.pending_hot = self.tardiness, self.hot
        for k in range(self.touched.size):
            order = self.touched.items[k]
            self.pending[order] = self.of_order(order, self.board.time, True)
            self.pending_tardiness += self.priority[order] * (self.pending[order] - self.held[order])
            if self.problem.hot[order]:
                self.pending_hot += self.pending[order] - self.held[order]

    def commit(self) -> None:
        """Call after `evaluate`."""
        self.tardiness, self.hot = self.pending_tardiness, self.pending_hot
        for k in range(self.touched.size):
            order = self.touched.items[k]
            self.held[order] = self.pending[order]
            if self.held[order] > 0 and self.members.first[order + 1] > self.members.first[order]:
                self.late.add(order)
            else:
                self.late.discard(order)
        self.clear()

    def clear(self) -> None:
        for k in range(self.touched.size):
            self.overshoot[self.touched.items[k]] = self.relief[self.touched.items[k]] = 0
        self.touched.clear()
        self.promise = 0.0

    def behind_by(self, a: int) -> int:
        """Return how late the activity's order was before this move, if that counts."""
        return 0 if self.watched[a] == NONE else self.held[self.watched[a]]

    def latest_end(self, a: int) -> int:
        """Return how late the activity can end at no cost to these terms."""
        order = self.watched[a]
        if order == NONE:
            return NEVER
        return self.due[order] + self.of_order(order, self.board.time, True)

    def of_order(self, order: int, time: Ints, placed_only: bool) -> int:
        """Return an order's lateness if its placed activities, or else those of every route, had these times."""
        end = self.history[order]
        for k in range(self.members.first[order], self.members.first[order + 1]):
            a = self.members.items[k]
            if self.board.resource[a] != NONE if placed_only else not self.problem.routes.optional[a]:
                end = max(end, time[points.end(a)])
        return max(0, end - self.due[order])

    def _price(self, order: int) -> float:
        return _HOT_PRIORITY if self.problem.hot[order] else self.priority[order]

    def _prepare(self) -> None:
        problem = self.problem
        for order in range(len(self.due)):
            if problem.hot[order] and self.due[order] == NEVER:
                self.due[order] = problem.now
        for a in range(problem.count):
            order = problem.order[a]
            if order != NONE and self._price(order) > 0:
                self.touched.add(order)
                if problem.started[a]:
                    self.history[order] = max(self.history[order], problem.plant.activities.time[points.end(a)])
                elif not problem.doomed[a]:
                    self.watched[a] = order
        self.members = Groups(len(self.due), self.watched)
        self.evaluate()
        self.commit()
