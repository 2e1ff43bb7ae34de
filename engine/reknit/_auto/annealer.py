"""Simulated annealing at one temperature: pick a spot, try a move, keep it or undo it."""

from array import array
from math import inf, log

from reknit._auto import tuning
from reknit._auto.moves.critical_paths import CriticalPaths
from reknit._auto.moves.insertion import Insertion
from reknit._auto.moves.large_neighbourhoods import LargeNeighbourhoods
from reknit._auto.moves.small_neighbourhoods import SmallNeighbourhoods
from reknit._auto.moves.whole_orders import WholeOrders
from reknit._auto.settle import Settler
from reknit._board.budget import Budget
from reknit._board.incumbent import Incumbent
from reknit._board.unlocked import Unlocked
from reknit._problem import time_points as points
from reknit._problem.arcs import Arcs
from reknit._support.arrays import ints_from
from reknit._support.constants import NEVER, NONE
from reknit._support.rng import Rng

_RELATIONS = 5
_NEXT_IN_LINE, _PREVIOUS_IN_LINE, _PREDECESSOR, _SUCCESSOR, _RIVAL = range(_RELATIONS)

# Drawing the allowed rise before the move, from the exponential distribution, lets a bad move be given up half made.
_QUANTILES = 1024
_ALLOWANCES = array("d", [-log((k + 0.5) / _QUANTILES) for k in range(_QUANTILES)])


class Annealer(Unlocked):
    """One that `builds` a plan works much on the paths to late orders, since all of its work counts as disturbed."""

    def __init__(self, best: Incumbent, rng: Rng, mean_duration: int, builds: bool) -> None:
        self.best = best
        self.score = self.best.score
        self.rng = rng
        self.board = self.score.board
        self.settler = Settler(self.score)
        self.small = SmallNeighbourhoods(Insertion(self.settler, rng), mean_duration)
        self.large = LargeNeighbourhoods(self.small)
        self.takes_orders = self.board.has_routes or self.board.has_vessels
        if self.takes_orders:
            self.orders = WholeOrders(self.large)
        dear = self.board.problem.costs.avoidable(self.score.change_cost)
        self.dear = ints_from([a for a in dear if self.board.problem.is_live(a)])
        self.paths, self.builds = CriticalPaths(self.score, rng), builds
        self.temperature, self.moves, self.most_moves = 0.0, 0, NEVER

    def _run(self, budget: Budget) -> None:
        steps = 0
        while self.moves < self.most_moves and budget.spend(steps):
            self.moves += 1
            steps = -self.board.steps
            a = self._focus()
            if a == NONE:
                budget.spend(budget.limit)
                break
            if self.board.has_pools:  # work that always waited for what is running could never get ahead of it
                lead = self.rng.scaled(self.small.mean_duration, tuning.LEAD_DOUBLINGS)
                self.settler.priorities.lead = 0 if self.rng.chance(tuning.WAITS_IN_POOLS_CHANCE) else lead
            if self.score.has_soft_limits:  # only the outcome tells whether a limit is worth keeping
                self.settler.keeps_limits = self.rng.chance(tuning.KEEP_LIMITS_CHANCE)
            self.settler.spread = tuning.MOST_SPREAD
            limit = self.temperature * _ALLOWANCES[self.rng.below(_QUANTILES)]
            delta = self.score.delta() if self._move(a, limit) and self.settler.settle(limit) else inf
            if delta <= limit and not (self.board.has_routes and self.orders.strands_work()):
                self.best.accept()
            else:
                self.settler.clear()
                self.score.reject()
            steps += self.board.steps + tuning.STEPS_PER_MOVE

    def _focus(self) -> int:
        """Pick among what the event disturbed and its neighbours, so that effort follows the disruption."""
        late_chance = tuning.TARDY_ORDER_CHANCE if self.score.lateness.tardiness > 0 else tuning.HOT_ORDER_CHANCE
        is_late = self.score.lateness.late.size > 0
        passed = self.score.breaches.passed.size
        is_quiet = self.score.disturbed.size == 0 and not is_late and passed == 0
        if len(self.dear) > 0 and (is_quiet or self.rng.chance(tuning.DEAR_CHANCE)):
            a = self.dear[self.rng.below(len(self.dear))]
        elif passed > 0 and ((self.score.disturbed.size == 0 and not is_late) or self.rng.chance(tuning.BREACH_CHANCE)):
            a = self.score.breaches.party(self.rng.below(passed * 2 * self.board.count))
        elif is_late and self.builds and self.rng.chance(tuning.CRITICAL_CHANCE):
            a = self.paths.some_holdup()
        elif is_late and (self.score.disturbed.size == 0 or self.rng.chance(late_chance)):
            a = self.paths.some_late_work()
        elif self.score.disturbed.size > 0:
            a = self.score.disturbed.items[self.rng.below(self.score.disturbed.size)]
            if self.rng.coin():
                other = self.score.disturbed.items[self.rng.below(self.score.disturbed.size)]
                a = other if self.score.energy_now(other) > self.score.energy_now(a) else a
        else:
            return NONE
        b = self._neighbour(a) if self.rng.chance(tuning.NEIGHBOUR_CHANCE) else a
        return b if 0 <= b < self.board.count and self.board.problem.is_live(b) else a

    def _neighbour(self, a: int) -> int:
        """Return a node in some relation to the activity; if there is none in that one, a rival for its place."""
        relation = self.rng.below(_RELATIONS)
        if (relation == _NEXT_IN_LINE or relation == _PREVIOUS_IN_LINE) and self.board.is_placed(a):
            return self.board.next[a] if relation == _NEXT_IN_LINE else self.board.previous[a]
        if relation != _RIVAL:
            b = (
                self._across(self.board.incoming, a)
                if relation == _PREDECESSOR
                else self._across(self.board.outgoing, a)
            )
            if b != NONE:
                return b
        wanted = self.board.problem.wanted_start(a) + self.rng.up_to(self.board.problem.duration[a])
        if self.board.crewed[a] and (rival := self.small.pool_rival(a, wanted)) != NONE:
            return rival
        return self.board.locate(self.board.problem.option_resource[self.small.some_option(a)], wanted)

    def _across(self, arcs: Arcs, a: int) -> int:
        count = arcs.first[a + 1] - arcs.first[a]
        return NONE if count == 0 else points.activity(arcs.other[arcs.first[a] + self.rng.below(count)])

    def _calls_for_its_order(self, a: int) -> bool:
        chance = tuning.REWEAVE_IN_PLANS_CHANCE if self.builds else tuning.REWEAVE_CHANCE
        if self.board.problem.vessels.concern(a) and self.rng.chance(chance):
            return True
        return self.board.spare[a] != 0 or (self.orders.has_a_choice(a) and self.rng.chance(tuning.ROUTED_CHANCE))

    def _move_the_order(self, a: int, limit: float) -> bool:
        reroutes = self.board.spare[a] != 0 or (self.orders.has_a_choice(a) and self.rng.chance(tuning.REROUTE_CHANCE))
        if self.board.problem.vessels.concern(a) or self.rng.chance(tuning.REWEAVE_ROUTES_CHANCE):
            return self.orders.reweave(a, limit, reroutes)
        return self.orders.reroute(a, limit, reroutes)

    def _move(self, a: int, limit: float) -> bool:
        if self.takes_orders and self._calls_for_its_order(a):
            return self._move_the_order(a, limit)
        roll = self.rng.roll()
        if not self.board.is_placed(a):
            return self.large.reinsert_chain(a, limit) if self.rng.coin() else self.large.reinsert_in_gaps(a)
        if roll < tuning.RELOCATE:
            return self.small.relocate(a)
        if roll < tuning.SWAP:
            return self.small.swap(a)
        if roll < tuning.RETIME:
            return self.small.retime(a)
        if roll < tuning.EXCHANGE_RUNS:
            return self.small.exchange_runs(a)
        if roll < tuning.REINSERT_RIVALS:
            return self.large.reinsert_rivals(a)
        return self.large.reinsert_chain(a, limit) if roll < tuning.REINSERT_CHAIN else self.large.reinsert_in_gaps(a)
