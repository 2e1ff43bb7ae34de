"""The moves that take out whole orders, or send one another way."""

from math import inf

from reknit._auto import tuning
from reknit._auto.moves.large_neighbourhoods import LargeNeighbourhoods
from reknit._problem import time_points as points
from reknit._problem.arcs import Arcs
from reknit._salvage.lineup import MOST_LINED_UP
from reknit._salvage.weaving import Weaver
from reknit._support.arrays import ints
from reknit._support.constants import NEVER, NONE
from reknit._support.subset import Subset


class WholeOrders:
    """An *order* is what lags join here. Order `i` of the move is `taken.items[first[i]:first[i + 1]]`."""

    def __init__(self, large: LargeNeighbourhoods) -> None:
        self.large = large
        self.small = self.large.small
        self.insertion, self.settler, self.rng = self.small.insertion, self.small.settler, self.small.rng
        self.score, self.board, self.problem = self.settler.score, self.small.board, self.small.problem
        self.routes, self.choices = self.problem.routes, self.problem.routes.choices
        self.weaver = Weaver(self.score)
        self.pusher = self.weaver.pusher
        self.taken, self.first, self.orders = Subset(self.problem.count), ints(tuning.MOST_ORDERS + 1), 0
        self.most, self.by_weaving = MOST_LINED_UP, False

    def reweave(self, a: int, limit: float, reroutes: bool) -> bool:
        """Take out the activity's order and a few near it, let the rest close up, and weave them in one by one."""
        self.pusher.begin(tuning.MOST_STEPS_TO_CLOSE_UP)
        self.by_weaving = True
        if (
            self.pusher.by_end
            and self.score.last != NONE
            and not reroutes
            and self.rng.chance(tuning.LAST_ORDER_CHANCE)
        ):
            a = self.score.last
        if not self._take_the_order(a, reroutes, True):
            return False
        for _ in range(self.rng.below(tuning.MOST_ORDERS)):
            self._take_a_neighbour()
        for i in range(self.taken.size):
            self._remove(self.taken.items[i])
        if not self.pusher.close_up():
            return False
        bound, turn = self._bound(limit), self.rng.below(self.orders)
        for i in range(self.orders):
            self._line_up((i + turn) % self.orders)
            self.weaver.places.is_eager = i + 1 < self.orders and self.rng.chance(tuning.EAGER_CHANCE)
            steps = (tuning.STEPS_TO_WEAVE << self.rng.up_to(tuning.WEAVING_DOUBLINGS)) * (
                self.weaver.members.size + tuning.WEAVING_PADDING
            )
            if not self.weaver.weave(bound, steps, self.rng.scaled(1, tuning.REACH_DOUBLINGS)):
                return False
        for k in range(self.board.mark if self.board.has_pools or not self.score.is_plan else 0):
            self.settler.loosen(self.board.touched(k))
        return True

    def reroute(self, a: int, limit: float, reroutes: bool) -> bool:
        """Change a route of the activity's order, and insert the new steps, or all of them, where they fit best."""
        self.by_weaving = False
        if not self._take_the_order(a, reroutes, not reroutes or self.rng.chance(tuning.WHOLE_ORDER_CHANCE)):
            return False
        for i in range(self.taken.size):
            self._remove(self.taken.items[i])
        self._line_up(0)
        self.insertion.draw_prices()
        feasible = self.settler.settle(inf)
        for depth in range(self.taken.size):
            b = self.weaver.order[depth]
            feasible = (
                feasible and self.insertion.insert_cheapest(b, self.insertion.aim(b)) and self.settler.settle(limit)
            )
        return feasible

    def has_a_choice(self, a: int) -> bool:
        return self.board.has_routes and self.problem.routed[self.problem.component[a]] != 0

    def strands_work(self) -> bool:
        """Tell whether the move has left work in place that depends on parked work."""
        for i in range(self.score.touched.size):
            a = self.score.touched.items[i]
            if self.board.is_placed(a) and self.board.is_stranded(a):
                return True
            for k in range(
                self.problem.outgoing.first[a], self.problem.outgoing.first[a + 1] if self.board.wants(a) else 0
            ):
                if self.board.is_placed(points.activity(self.problem.outgoing.other[k])) and not self.board.is_placed(
                    a
                ):
                    return True
        return False

    def _take_the_order(self, a: int, reroutes: bool, is_whole: bool) -> bool:
        self.taken.clear()
        self.orders = 0
        if reroutes and not self._change_a_route(a):
            return False
        if self.board.wants(a) and (is_whole or not self.board.is_placed(a)):
            self.taken.add(a)
        most = (
            self.most if self.rng.chance(tuning.ALL_OF_AN_ORDER_CHANCE) else 1 + self.rng.up_to(tuning.PART_OF_AN_ORDER)
        )
        self._close_the_order(most if is_whole else 0)
        return self.taken.size <= self.most

    def _take_a_neighbour(self) -> None:
        if self.taken.size == 0:
            return
        a = self.taken.items[self.rng.below(self.taken.size)]
        b = self._at_its_home(a) if self.rng.chance(tuning.HOME_RIVAL_CHANCE) else NONE
        b = self._ahead_of(a) if b == NONE and self.rng.chance(tuning.AHEAD_CHANCE) else b
        b = self._near(a) if b == NONE else b
        if b < self.board.count and self.taken.add(b):
            self._close_the_order(self.most)

    def _at_its_home(self, a: int) -> int:
        """Return other work that is in the activity's old place, or NONE."""
        r = self.problem.old_resource[a]
        if r == NONE:
            return NONE
        b = self.board.locate(r, self.problem.old_start[a] + self.rng.up_to(self.problem.duration[a]))
        return NONE if b >= self.board.count or self.taken.has(b) or self.board.is_home(b) else b

    def _ahead_of(self, a: int) -> int:
        """Return other work that holds up any of the work taken, looking from one activity on; or NONE."""
        for i in range(self.taken.size):
            b = self.taken.items[(self.taken.position[a] + i) % self.taken.size]
            before = self.board.previous[b] if self.board.is_placed(b) else NONE
            if not 0 <= before < self.board.count or self.taken.has(before):
                continue
            if self.board.free_from(self.board.resource[b], before, b) == self.board.time[points.start(b)]:
                return before
        return NONE

    def _near(self, a: int) -> int:
        time = self.board.time[points.start(a)] if self.board.is_placed(a) else self.problem.wanted_start(a)
        time += self.rng.scaled(self.small.mean_duration, tuning.NEIGHBOUR_DOUBLINGS) * (1 if self.rng.coin() else -1)
        b = self.small.pool_rival(a, time) if self.board.crewed[a] else NONE
        if b == NONE:
            b = self.board.locate(self.problem.option_resource[self.small.some_option(a)], time)
            b = self.board.next[b] if b >= self.board.count or self.taken.has(b) else b
        return b

    def _close_the_order(self, most: int) -> None:
        """Add what lags join to the work that was taken last: up to so much, and any more that is parked."""
        first = done = self.first[self.orders]
        while done < self.taken.size:
            self._follow(self.problem.outgoing, self.taken.items[done], first, most)
            self._follow(self.problem.incoming, self.taken.items[done], first, most)
            done += 1
        self.orders += 1
        self.first[self.orders] = self.taken.size

    def _follow(self, arcs: Arcs, a: int, first: int, most: int) -> None:
        for k in range(arcs.first[a], arcs.first[a + 1]):
            b = points.activity(arcs.other[k])
            if self.board.wants(b) and self.taken.size - first < (most if self.board.is_placed(b) else self.most):
                self.taken.add(b)

    def _change_a_route(self, a: int) -> bool:
        """Take the work that comes into use. The choices within the new route may be made anew as well."""
        o = self._other_route(a)
        if o == NONE:
            return False
        self._choose(o)
        for e in range(self.choices.since[o], self.choices.since[o + 1]):
            c = self.choices.part[e] - self.choices.size
            if c >= 0 and self.routes.is_open[c] and self.rng.chance(tuning.INNER_ROUTE_CHANCE):
                self._choose(self._some_route(c))
        for e in range(self.choices.since[o], self.choices.since[o + 1]):
            b = self.choices.part[e]
            if b < self.choices.size and not self.board.spare[b] and not self.board.is_placed(b):
                if self.problem.doomed[b]:
                    return False
                if not self.problem.started[b]:
                    self.taken.add(b)
        return True

    def _other_route(self, a: int) -> int:
        """Draw a choice in use: mostly one that is about the activity, and else one of its component."""
        component = self.problem.component[a]
        first, count = self.problem.components.first[component], self.problem.components.first[component + 1]
        for i in range(tuning.DRAWS_FOR_A_CHOICE):
            b = a if i == 0 else self.problem.components.items[first + self.rng.below(count - first)]
            since, until = self.choices.entries.first[b], self.choices.entries.first[b + 1]
            if since < until:
                c = self.choices.choice[
                    self.choices.route[self.choices.entries.items[since + self.rng.below(until - since)]]
                ]
                o = self._some_route(c)
                if not self.board.spare[self.choices.size + c] and o != self.board.routing.chosen[c]:
                    return o
        return NONE

    def _some_route(self, c: int) -> int:
        """Return the chosen one if the draw is not allowed."""
        count, chosen = self.choices.first[c + 1] - self.choices.first[c], self.board.routing.chosen[c]
        o = self.choices.first[c] + (chosen - self.choices.first[c] + 1 + self.rng.below(count - 1)) % count
        return o if self.routes.allowed[o] else chosen

    def _choose(self, o: int) -> None:
        old, surcharge = self.board.routing.chosen[self.choices.choice[o]], self.score.surcharge()
        for e in range(self.choices.since[old], self.choices.since[old + 1]):
            b = self.choices.part[e]
            if b < self.choices.size and not self.choices.has(o, b):
                self._remove(b)
        self.board.choose(o)
        self.pusher.cost += self.score.per_price * (self.score.surcharge() - surcharge)

    def _remove(self, a: int) -> None:
        if self.by_weaving and self.board.is_placed(a):
            self.pusher.note_leaving(a)
        self.settler.remove(a)

    def _line_up(self, order: int) -> None:
        self.weaver.members.clear()
        self.weaver.places.draw = self.rng.below(self.most)
        is_shuffled = self.rng.chance(tuning.SHUFFLED_STEPS_CHANCE)
        for i in range(self.first[order], self.first[order + 1]):
            a = self.taken.items[i]
            self.weaver.members.add(a)
            was = self.score.held_time[points.start(a)] if self.score.held_resource[a] != NONE else NEVER
            self.weaver.lineup.key[a] = (
                self.rng.below(self.most) if is_shuffled else min(was, self.problem.old_start[a])
            )
        self.weaver.lineup.arrange()
        offset = (
            self.large.some_offset(self.weaver.order[0])
            if self.weaver.members.size > 0 and self.rng.chance(tuning.OFFSET_ORDER_CHANCE)
            else 0
        )
        for i in range(self.first[order], self.first[order + 1]):
            self.weaver.places.aim[self.taken.items[i]] = self.insertion.aim(self.taken.items[i]) + offset

    def _bound(self, limit: float) -> float:
        """Placing more work is worth any cost."""
        weight = self.board.placed_weight
        for i in range(self.taken.size):
            weight += self.problem.weight[self.taken.items[i]]
        if weight > self.score.held_weight:
            return inf
        return self.score.last_end + limit + 1 if self.pusher.by_end else limit + tuning.WEAVING_SLACK
