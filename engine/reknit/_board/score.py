"""How good a board is: the exact ranking, and the smooth energy that the annealer follows."""

from reknit._board.board import Board
from reknit._board.breaches import Breaches
from reknit._board.lateness import Lateness
from reknit._board.ranking import BALANCED, END, HOT_LATENESS, NEW_ENDS, PARKING, SETUP_TIME, TERMS, Rank
from reknit._problem import time_points as points
from reknit._support.arrays import copied, floats, ints
from reknit._support.constants import NEVER, NONE
from reknit._support.subset import Subset

_OBJECTIVES = ("balanced", "total_shift", "moved", "max_shift", "tardiness", "delivery", "makespan")
_BY_BALANCED, _BY_TOTAL_SHIFT, _BY_MOVED, _BY_MAX_SHIFT, _BY_TARDINESS, _BY_DELIVERY, _BY_MAKESPAN = range(7)
_RECREWED = -2
"""Stands for the resource of an activity whose needs have changed theirs: it is no one's old resource."""
_DECISIVE = 1e30
"""More than any change in energy."""
OF_OVERRUN, OF_SETUP, OF_TARDINESS = 1e9, 1e14, 1e20
"""Prices at which each of these terms outweighs shift and the one before. They hold until a search sets its own."""


class Score:
    """Follows a board by reading its trail. Each move ends in `accept` or `reject`; the *held* state is the last
    one accepted.

    The energy's weights (`per_...`) may be changed between moves. `per_excess` prices shift beyond `cap`, and
    `per_overrun` the time by which an activity ends after `target_end`. `disturbed` holds the live activities that are
    not in their old place, or are newly spare. In a first plan, `last` is the activity that ends last.
    `price` is that of the resources in use, and the *surcharge* is that of the routes and of rerouting.
    """

    def __init__(self, board: Board, objective: str, change_cost: int, lateness_cost: float = 0) -> None:
        self.board = board
        self.problem = self.board.problem
        self.objective = _OBJECTIVES.index(objective)
        self.change_cost = change_cost
        self.lateness_cost = lateness_cost
        self.least_max_shift = self.problem.terms.own_shift
        self.lateness = Lateness(board, objective == "tardiness" or (objective == "delivery" and lateness_cost > 0))
        self.per_shift, self.per_change, self.per_new_end = 1.0, float(change_cost), 0.0
        self.per_move = self.per_excess = 0.0
        self.per_price, self.has_costs, self.price = 1.0, self.problem.costs.exist, 0
        self.held_price = ints(self.problem.count if self.has_costs else 0)
        self.is_plan, self.last, self.last_end = self.problem.terms.is_plan, NONE, self.problem.now
        self.counts_setups = self.is_plan and self.objective == _BY_TARDINESS
        self.per_setup, self.per_overrun = OF_SETUP, OF_OVERRUN
        self.per_tardiness = lateness_cost if self.objective == _BY_DELIVERY else OF_TARDINESS
        self.breaches, self.has_soft_limits = Breaches(board), self.problem.plant.soft_limits.count > 0
        self.per_breach = 1.0 if objective in ("balanced", "delivery") else OF_TARDINESS
        self.cap = self.target_end = NEVER
        self.disturbed = Subset(self.problem.count)
        self.touched = Subset(self.problem.count)
        self.trial = floats(self.problem.count)
        self.held_time = copied(self.board.time)
        self.held_resource = ints(self.problem.count, NONE)
        self.total_shift = self.moved = self.changed = self.new_ends = self.max_shift = self.at_max_shift = 0
        self._prepare()

    def energy(self, a: int, r: int, start: int, end: int) -> float:
        if r == NONE:
            return 0.0
        energy = self.per_overrun * (end - self.target_end) if end > self.target_end else 0.0
        if self.problem.old_resource[a] == NONE:
            return energy + self.per_new_end * (end - self.problem.now)
        shift = abs(start - self.problem.old_start[a])
        if shift == 0:
            return energy if r == self.problem.old_resource[a] else energy + self.per_change
        energy += self.per_shift * shift + self.per_move + self.per_change
        return energy + self.per_excess * max(0, shift - self.cap)

    def energy_now(self, a: int) -> float:
        return self.energy(a, self._resource(a), self.board.time[points.start(a)], self.board.time[points.end(a)])

    def total_energy(self) -> float:
        total = self.per_tardiness * self.lateness.tardiness + self.per_breach * self.breaches.price
        for k in range(self.disturbed.size):
            total += self.energy_now(self.disturbed.items[k])
        return total

    def estimate(self) -> float:
        """Return an optimistic guess at the change in energy of a move that is still under way."""
        self._catch_up()
        if self.board.placed_weight > self.held_weight:
            return -_DECISIVE
        return self.drift + self.per_tardiness * self.lateness.promise - self.per_breach * self.breaches.promise

    def delta(self) -> float:
        """Return the change in energy. Parked work and the hot orders' lateness outrank any amount of it."""
        self._catch_up()
        self.lateness.evaluate()
        if self.has_soft_limits:
            self.breaches.evaluate()
        if self.board.placed_weight != self.held_weight:
            return -_DECISIVE if self.board.placed_weight > self.held_weight else _DECISIVE
        if self.lateness.pending_hot != self.lateness.hot:
            return -_DECISIVE if self.lateness.pending_hot < self.lateness.hot else _DECISIVE
        later = self.lateness.pending_tardiness - self.lateness.tardiness
        return self.drift + self.per_tardiness * later + self.per_breach * self.breaches.change

    def accept(self) -> None:
        """Call after `delta`."""
        for k in range(self.touched.size):
            self._count(self.touched.items[k], -1)
            self._hold(self.touched.items[k])
        if self.at_max_shift == 0 and self.objective == _BY_MAX_SHIFT:
            self._find_max_shift()
        if self.is_plan:
            self._find_last()
        self.lateness.commit()
        if self.has_soft_limits:
            self.breaches.commit()
        self.board.forget()
        self.held_weight, self.held_setups = self.board.placed_weight, self.board.setup_time()
        self.held_surcharge = self.surcharge()
        self.reject()

    def reject(self) -> None:
        self.board.undo(0)
        self.lateness.clear()
        if self.has_soft_limits:
            self.breaches.clear()
        self.touched.clear()
        self.seen, self.seen_setups, self.seen_surcharge, self.drift = 0, self.held_setups, self.held_surcharge, 0.0

    def term(self, k: int) -> float:
        """Return a term of the held state's `Rank`, by its position."""
        if k == PARKING:
            return self.live_weight - self.held_weight
        if k == HOT_LATENESS:
            return self.lateness.hot
        if k == SETUP_TIME:
            return self.held_setups if self.counts_setups else 0
        if k == END:
            return self.last_end if self.is_plan else 0
        if k == NEW_ENDS:
            return self.new_ends
        return self._measure(k) + self.breaches.price

    def surcharge(self) -> float:
        return self.board.routing.price + 1.0 * self.change_cost * self.board.routing.rerouted

    def is_the_furthest(self, a: int) -> bool:
        """Tell whether the objective is the shift of this activity alone."""
        shift = abs(self.held_time[points.start(a)] - self.problem.old_start[a])
        return (
            self.objective == _BY_MAX_SHIFT
            and self.at_max_shift == 1
            and shift == self.max_shift > self.least_max_shift
        )

    def is_by_makespan(self) -> bool:
        return self.objective == _BY_MAKESPAN

    def rank(self) -> Rank:
        return Rank(*[self.term(k) for k in range(TERMS)])

    def _measure(self, k: int) -> float:
        balanced = self.total_shift + 1.0 * self.change_cost * self.changed + self.price + self.held_surcharge
        if k == BALANCED or self.objective == _BY_BALANCED:
            return balanced
        if self.objective == _BY_DELIVERY:
            return balanced + self.lateness_cost * self.lateness.tardiness
        if self.objective == _BY_TOTAL_SHIFT:
            return self.total_shift
        if self.objective == _BY_MOVED:
            return self.moved
        if self.objective == _BY_TARDINESS:
            return self.lateness.tardiness
        if self.objective == _BY_MAKESPAN:
            return self.last_end
        return max(self.max_shift, self.least_max_shift)

    def _resource(self, a: int) -> int:
        return _RECREWED if self.board.recrewed[a] else self.board.resource[a]

    def _prepare(self) -> None:
        self.board.forget()
        self.held_weight, self.held_setups, self.live_weight = self.board.placed_weight, self.board.setup_time(), 0
        for a in range(self.problem.count):
            if self.problem.is_live(a):
                self.live_weight += self.problem.weight[a]
                self._hold(a)
            elif self.problem.routes.optional[a]:
                self.live_weight += self.problem.weight[a]
        self.held_surcharge = self.surcharge()
        if self.is_plan:
            self._find_last()
            self.target_end = self.last_end
        self.reject()

    def _catch_up(self) -> None:
        if self.counts_setups:
            self.drift += self.per_setup * (self.board.setup_time() - self.seen_setups)
            self.seen_setups = self.board.setup_time()
        if self.board.has_routes:
            self.drift += self.per_price * (self.surcharge() - self.seen_surcharge)
            self.seen_surcharge = self.surcharge()
        while self.seen < self.board.mark:
            a = self.board.touched(self.seen)
            self.seen += 1
            if self.touched.add(a):
                start, end = self.held_time[points.start(a)], self.held_time[points.end(a)]
                self.trial[a] = self.energy(a, self.held_resource[a], start, end)
                if self.has_costs:
                    self.trial[a] += self.per_price * self.held_price[a]
            energy = self.energy_now(a)
            if self.has_costs:
                energy += self.per_price * self.problem.costs.of(a, self.board.resource[a])
            self.drift += energy - self.trial[a]
            self.trial[a] = energy
            if self.lateness.watched[a] != NONE:
                self.lateness.note(a, self.held_time[points.end(a)])
            if self.has_soft_limits:
                self.breaches.note(a)

    def _hold(self, a: int) -> None:
        self.held_resource[a] = self._resource(a)
        self.held_time[points.start(a)] = self.board.time[points.start(a)]
        self.held_time[points.end(a)] = self.board.time[points.end(a)]
        self._count(a, 1)
        if self.has_costs:
            self.price += self.problem.costs.of(a, self.board.resource[a]) - self.held_price[a]
            self.held_price[a] = self.problem.costs.of(a, self.board.resource[a])
        if self.board.is_home(a):
            self.disturbed.discard(a)
        else:
            self.disturbed.add(a)

    def _count(self, a: int, sign: int) -> None:
        if self.held_resource[a] == NONE:
            return
        if self.problem.old_resource[a] == NONE:
            self.new_ends += sign * self.held_time[points.end(a)]
            return
        shift = abs(self.held_time[points.start(a)] - self.problem.old_start[a])
        self.total_shift += sign * shift
        if shift > 0:
            self.moved += sign
        if shift > 0 or self.held_resource[a] != self.problem.old_resource[a]:
            self.changed += sign
        if shift > self.max_shift:
            self.max_shift, self.at_max_shift = shift, 1
        elif shift == self.max_shift and shift > 0:
            self.at_max_shift += sign

    def _find_last(self) -> None:
        """Only a change to the last activity calls for a look at all of them."""
        looks_at_all = self.last == NONE or self.touched.has(self.last)
        if looks_at_all:
            self.last, self.last_end = NONE, self.problem.now
        for k in range(self.problem.count if looks_at_all else self.touched.size):
            a = k if looks_at_all else self.touched.items[k]
            if self.held_resource[a] != NONE and self.held_time[points.end(a)] > self.last_end:
                self.last, self.last_end = a, self.held_time[points.end(a)]

    def _find_max_shift(self) -> None:
        self.max_shift = 0
        for k in range(self.disturbed.size):
            a = self.disturbed.items[k]
            if self.held_resource[a] != NONE and self.problem.old_resource[a] != NONE:
                shift = abs(self.held_time[points.start(a)] - self.problem.old_start[a])
                if shift > self.max_shift:
                    self.max_shift, self.at_max_shift = shift, 1
                elif shift == self.max_shift and shift > 0:
                    self.at_max_shift += 1
