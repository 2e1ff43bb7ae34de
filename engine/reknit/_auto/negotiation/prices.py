"""What one link of a route pays for its start and its end, besides the tolls."""

from reknit._auto import tuning
from reknit._auto.negotiation.draft import Draft
from reknit._board.score import Score
from reknit._problem import time_points as points
from reknit._support.arrays import ints
from reknit._support.constants import BARRED, NONE

# A price times a distance must stay within 63 bits. The price of a cell's shift is kept with some binary places.
_DEAREST, _FARTHEST, _PLACES = 2.0**36, 1 << 24, 8
# For one cell of a hot order's lateness: more than any tolls.
_HOT_PRICE = 2.0**34


class Prices:
    """`cost` has a place for each of `count` cells from a `first` on. `rate` turns the score's energy into tolls.

    A hot order pays as if it were due a `margin` sooner.
    """

    def __init__(self, draft: Draft, score: Score, margin: int) -> None:
        self.draft, self.score, self.margin = draft, score, margin
        self.problem, self.lateness, self.width = self.draft.problem, self.score.lateness, self.draft.tolls.width
        self.incoming, self.outgoing = self.problem.incoming, self.problem.outgoing
        self.cost = ints(2 * min(self.draft.tolls.cells + 1, 2 * tuning.WIDEST_ROUTE))
        self.rate = 1.0

    def set_pressure(self, pressure: float) -> None:
        """Let the least fine stand for that much energy, per unit of time."""
        self.rate = tuning.FIRST_FINE / (pressure * self.width)

    def clear(self, count: int) -> None:
        for j in range(count):
            self.cost[j] = 0

    def of_a_change(self) -> int:
        return self._in_tolls(self.score.per_change)

    def add_for_starts(self, a: int, first: int, count: int, home: int) -> None:
        """Every start counts as a change. `home` is the place of the old one, or NONE."""
        if self.problem.old_resource[a] == NONE:
            self._add_slope(0, count, 0.0, self.rate * self.score.per_new_end * self.width)
        else:
            shift = (self.draft.time_at(points.start(a), first) - self.problem.old_start[a]) // self.width
            per_move = self._in_tolls(self.score.per_move)
            self._add_distances(count, shift, 0, self.of_a_change() + per_move, self.score.per_shift)
            if self.score.per_excess > 0:
                self._add_distances(count, shift, max(0, self.score.cap) // self.width, 0, self.score.per_excess)
            if home != NONE and self.cost[home] < BARRED:
                self.cost[home] -= per_move
        self._fine_lags(points.start(a), first, count)

    def set_for_ends(self, a: int, first: int, count: int, is_last: bool) -> bool:
        """Tell whether any end costs anything. An order's tardiness is paid by the last link of a chain."""
        end, order = points.end(a), self.lateness.watched[a]
        is_bound = self.problem.high[end] < self.draft.time_at(end, first + count)
        overruns = self.score.target_end < self.draft.time_at(end, first + count)
        if not (is_bound or overruns or self.draft.crossing.size > 0 or order != NONE):
            return False
        self.clear(count)
        self._fine_lags(end, first, count)
        if is_bound:
            self._add_excess(end, first, count, self.problem.high[end], 1.0 * BARRED * self.width)
        if overruns:
            self._add_excess(end, first, count, self.score.target_end, self.rate * self.score.per_overrun * self.width)
        if order != NONE and self.problem.hot[order]:
            self._add_excess(end, first, count, self.lateness.due[order], _HOT_PRICE)
            self._add_excess(end, first, count, self.lateness.due[order] - self.margin, self._of_tardiness(order))
        elif order != NONE and is_last:
            self._add_excess(end, first, count, self._due_for(a, order), self._of_tardiness(order))
        return True

    def _of_tardiness(self, order: int) -> float:
        return self.rate * self.score.per_tardiness * self.lateness.priority[order] * self.width

    def _in_tolls(self, energy: float) -> int:
        return int(min(self.rate * energy, _DEAREST))

    def _add_distances(self, count: int, shift: int, free: int, fixed: int, price: float) -> None:
        """Add the price of each start's distance from the old one, beyond the `free` cells. `shift` is the first's."""
        step, barred, farthest, places = self._in_tolls(price * self.width * (1 << _PLACES)), BARRED, _FARTHEST, _PLACES
        for j in range(count):
            distance = min(max(0, max(shift + j, -shift - j) - free), farthest)
            self.cost[j] = min(self.cost[j] + fixed + (step * distance >> places), barred)

    def _due_for(self, a: int, order: int) -> int:
        """Return the end beyond which the activity's chain makes its order later."""
        due = max(self.lateness.due[order], self.lateness.history[order])
        for k in range(self.lateness.members.first[order], self.lateness.members.first[order + 1]):
            b = self.lateness.members.items[k]
            if self.draft.crosses(a, points.end(b)):
                due = max(due, self.draft.time[points.end(b)])
        return due

    def _fine_lags(self, point: int, first: int, count: int) -> None:
        a = points.activity(point)
        for k in range(self.incoming.first[a], self.incoming.first[a + 1]):
            if self.incoming.own[k] == point and self.draft.crosses(a, self.incoming.other[k]):
                earliest = self.draft.time[self.incoming.other[k]] + self.incoming.gap[k]
                short, fine = earliest - self.draft.time_at(point, first), self.draft.fine[self.incoming.constraint[k]]
                if short > 0:
                    self._add_slope(0, min(count, (short - 1) // self.width + 1), fine * short / self.width, -fine)
        for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
            if self.outgoing.own[k] == point and self.draft.crosses(a, self.outgoing.other[k]):
                latest = self.draft.time[self.outgoing.other[k]] - self.outgoing.gap[k]
                self._add_excess(point, first, count, latest, self.draft.fine[self.outgoing.constraint[k]])

    def _add_excess(self, point: int, first: int, count: int, latest: int, price: float) -> None:
        """Add the price for each cell's length by which the point is later than that."""
        j = max(0, self.draft.cell_from(point, latest + 1) - first)
        if j < count:
            self._add_slope(j, count, price * (self.draft.time_at(point, first + j) - latest) / self.width, price)

    def _add_slope(self, first: int, last: int, cost: float, step: float) -> None:
        for j in range(first, last):
            self.cost[j] = int(min(self.cost[j] + cost + step * (j - first), 1.0 * BARRED))
