"""A plan in the making, in which work may overlap and the lags between chains may be broken."""

from reknit._auto import tuning
from reknit._auto.negotiation.chains import Chains
from reknit._auto.negotiation.identical_machines import IdenticalMachines
from reknit._auto.negotiation.tolls import Tolls
from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._problem.arcs import Arcs
from reknit._support.arrays import Ints, copied, floats, ints
from reknit._support.constants import LAST_TIME, NEVER, NONE
from reknit._support.rng import Rng
from reknit._support.subset import Subset

_STEEPEST_LAG_FINE = 2.0**30


class Draft:
    """A point has a `time` and a `cell`. Its `phase` is how far from a cell's edge it lay in the old plan: starts keep
    that, so the old start is always among those that are tried, and a shifted chain keeps its exact shape.

    Only the `free` chains take part, and `links` are their activities. The rest is held where the board has it.
    `resource` is by hold. `fine[c]` is the price of breaking constraint `c` by one cell.
    """

    def __init__(self, board: Board, tolls: Tolls, machines: IdenticalMachines, chains: Chains, free: Subset) -> None:
        self.board = board
        self.problem = self.board.problem
        self.incoming, self.outgoing = self.problem.incoming, self.problem.outgoing
        self.tolls, self.machines, self.chains, self.free = tolls, machines, chains, free
        count, table = self.problem.count, self.problem.plant.activities
        self.next_hold, self.units, self.hold_length = table.next_hold, table.units, table.length
        self.time, self.cell, self.phase = copied(self.board.time), ints(points.count(count)), ints(points.count(count))
        self.resource = copied(self.board.resource)
        self.first_cell, self.last_cell = ints(self.problem.holds), ints(self.problem.holds)
        self.fine = floats(self.problem.plant.lags.count, tuning.FIRST_FINE)
        self.links, self.crossing = Subset(count), Subset(len(self.incoming.own))
        self.calendars, self.last_window = self.problem.calendars, ints(self.problem.resource_count)
        self._prepare()

    def go_home(self) -> None:
        """Put all free work in its old place, or as soon after it as the work before it in its chain allows."""
        for i in range(self.free.size):
            first, last = self.chains.first[self.free.items[i]], self.chains.first[self.free.items[i] + 1]
            since = -NEVER
            for k in range(first, last):
                a = self.chains.links[k]
                self.lift(a)
                if self._can_stay(a) and self.problem.old_start[a] >= since + self.chains.least[a]:
                    self.put(a, self.problem.old_resource[a], self.problem.old_start[a], self.problem.old_resource)
                else:
                    self._put_soon(a, max(since + self.chains.least[a], self.problem.wanted_start(a)))
                since = self.time[points.end(a)]

    def _put_soon(self, a: int, start: int) -> None:
        if self.board.crewed[a]:
            self.board.crew.adopt(a, self.board.resource)
        start = self.opens(a, self.board.resource[a], self.board.work[a], start)
        self.put(a, self.board.resource[a], min(start, self.board.time[points.start(a)]), self.board.resource)

    def put(self, a: int, r: int, start: int, crew: Ints) -> None:
        """`crew` has the resources of the needs, by hold."""
        if self.board.crewed[a]:
            self.board.crew.adopt(a, crew)
            self.board.crew.save(a, self.resource)
        self.resource[a] = r = self.machines.row[r]
        end = self.board.end_at(a, r, self.problem.plant.activities.work_on(a, r), start)
        self.time[points.start(a)], self.time[points.end(a)] = start, end
        self.cell[points.start(a)], self.cell[points.end(a)], h = self.tolls.cell(start), self.tolls.cell(end), a
        while h != NONE:
            is_whole = self.hold_length[h] >= end - start
            self.last_cell[h] = self.cell[points.end(a)] if is_whole else self.tolls.cell(start + self.hold_length[h])
            self.first_cell[h] = self.cell[points.start(a)]
            if self.board.setup_cap[self.resource[h]] > 0 and self.first_cell[h] < self.last_cell[h]:
                self._reach_into_neighbours(a, h)
            self.tolls.book(a, self.resource[h], self.first_cell[h], self.last_cell[h], self.units[h])
            h = self.next_hold[h]

    def lift(self, a: int) -> None:
        """Its place stays, for putting it back."""
        h = a
        while h != NONE:
            self.tolls.book(a, self.resource[h], self.first_cell[h], self.last_cell[h], -self.units[h])
            h = self.next_hold[h]

    def differs_from_the_board(self, a: int, r: int) -> bool:
        h = self.next_hold[a]
        while h != NONE and self.resource[h] == self.board.resource[h]:
            h = self.next_hold[h]
        is_retimed = self.time[points.start(a)] != self.board.time[points.start(a)]
        return h != NONE or r != self.board.resource[a] or is_retimed

    def follow_the_board(self) -> None:
        for k in range(self.links.size):
            a = self.links.items[k]
            if self.differs_from_the_board(a, self.resource[a]):
                self.lift(a)
                self.put(a, self.board.resource[a], self.board.time[points.start(a)], self.board.resource)

    def time_at(self, point: int, cell: int) -> int:
        return self.tolls.origin + cell * self.tolls.width + self.phase[point]

    def cell_from(self, point: int, time: int) -> int:
        """Return the first cell in which the point is at that time or later, or else the number of cells."""
        distance = max(0, time - self.tolls.origin - self.phase[point])
        if self.tolls.width == 1 or distance >= self.tolls.cells * self.tolls.width:  # a division takes long
            return min(distance, self.tolls.cells)
        return (distance + self.tolls.width - 1) // self.tolls.width

    def crosses(self, a: int, other: int) -> bool:
        """Tell whether an arc from the activity to that point leads to another chain."""
        chain = self.chains.chain[points.activity(other)]
        return chain != NONE and chain != self.chains.chain[a]

    def leeway(self, arcs: Arcs, a: int, sign: int) -> int:
        """Return how far the activity can move before a lag to another chain breaks."""
        leeway = NEVER
        for k in range(arcs.first[a], arcs.first[a + 1]):
            if self.crosses(a, arcs.other[k]):
                leeway = min(leeway, sign * (self.time[arcs.own[k]] - self.time[arcs.other[k]]) - arcs.gap[k])
        return max(0, leeway)

    def length(self, a: int, work: int) -> int:
        """Return how many cells so much work takes, from a start in phase."""
        if self.tolls.width == 1:
            return work
        return (self.phase[points.start(a)] + work + self.tolls.width // 2) // self.tolls.width

    def least_wait(self, before: int, a: int) -> int:
        """Return the least number of cells from the end of one link to the start of the next."""
        wait = self.chains.least[a] + self.phase[points.end(before)] - self.phase[points.start(a)]
        return (wait + 2 * self.tolls.width - 1) // self.tolls.width - 1

    def most_wait(self, before: int, a: int) -> int:
        wait = self.chains.most[a] + self.phase[points.end(before)] - self.phase[points.start(a)]
        return max(self.least_wait(before, a), (wait + self.tolls.width) // self.tolls.width - 1)

    def opens(self, a: int, r: int, work: int, start: int) -> int:
        """Return the first start from `start` on that bounds, started work and downtime allow, with the chosen crew.

        Also set `closes`: the latest end that then meets no downtime.
        """
        by_its_end = -NEVER if self.problem.pausing[a] else self.problem.low[points.end(a)] - work
        start = max(start, self.problem.low[points.start(a)], by_its_end)
        self.closes, h = NEVER, a if work > 0 else NONE
        start = max(start, self.board.free_from(r, self.board.head(r), a)) if work > 0 else start
        while h != NONE and start <= LAST_TIME:
            held, length = r if h == a else self.board.crew.choice[h], min(work, self.hold_length[h])
            k = self._window_after(held, start) if length > 0 else NONE
            down = NEVER if k == NONE else self.calendars.begin[k]
            needed = 1 if self.problem.pausing[a] and self.hold_length[h] == NEVER else length
            if down < start + needed or (length > 0 and start < self.problem.ready[held]):
                start = max(self.problem.ready[held], self.calendars.finish[k] if down < start + needed else start)
                self.closes, h = NEVER, a
            else:
                self.closes, h = min(self.closes, down + work - length), self.next_hold[h]
        return start if start <= LAST_TIME else NEVER

    def _window_after(self, r: int, time: int) -> int:
        """Return the resource's first downtime that ends after that time, or NONE. It is mostly near the last one."""
        k = max(self.last_window[r], self.calendars.first[r])
        while k > self.calendars.first[r] and self.calendars.finish[k - 1] > time:
            k -= 1
        while k < self.calendars.first[r + 1] and self.calendars.finish[k] <= time:
            k += 1
        self.last_window[r] = k
        return k if k < self.calendars.first[r + 1] else NONE

    def dispute(self, chain: int, rng: Rng) -> int:
        """Raise the tolls where the chain is in conflict, and return the other party, or NONE."""
        rival = NONE
        for k in range(self.chains.first[chain], self.chains.first[chain + 1]):
            h = a = self.chains.links[k]
            while h != NONE:
                b = self.tolls.dispute(a, self.resource[h], self.first_cell[h], self.last_cell[h])
                if b != NONE and self.links.has(b) and (rival == NONE or rng.coin()):
                    rival = self.chains.chain[b]
                h = self.next_hold[h]
        return rival

    def revise_fines(self, strained: Ints) -> int:
        """Raise the fines of broken lags, flag their chains, and return by how many cells they are broken."""
        broken = 0
        for i in range(self.crossing.size):
            k = self.crossing.items[i]
            head, tail, c = self.incoming.own[k], self.incoming.other[k], self.incoming.constraint[k]
            excess = self.time[tail] + self.incoming.gap[k] - self.time[head]
            if excess >= self.tolls.width:
                broken += excess // self.tolls.width
                self.fine[c] = min(self.fine[c] * (1 + tuning.LAG_FINE_GROWTH), _STEEPEST_LAG_FINE)
                strained[self.chains.chain[points.activity(head)]] = 1
                strained[self.chains.chain[points.activity(tail)]] = 1
        return broken

    def ready_at(self, r: int, before: int, a: int) -> int:
        """Return when an activity can follow another on a resource."""
        end = self.time[points.end(before)]
        return self.board.changeovers.over_at(r, self.board.family[before], self.board.family[a], end)

    def leaves_at(self, r: int, a: int, after: int) -> int:
        start = self.time[points.start(after)]
        return self.board.changeovers.latest_begin(r, self.board.family[a], self.board.family[after], start)

    def _reach_into_neighbours(self, a: int, h: int) -> None:
        """Where a setup does not fit, stretch the hold into its neighbour by as much, so that the tolls see it."""
        r, first, last, width = self.resource[h], self.first_cell[h], self.last_cell[h], self.tolls.width
        reach = self.board.setup_cap[r] // width + 2
        before, after = self.tolls.nearest_tenant(r, first - 1, -1, reach), self.tolls.nearest_tenant(r, last, 1, reach)
        if before != NONE and self.cell[points.end(before)] <= first:
            short = self.ready_at(r, before, a) - self.time[points.start(a)]
            if short > 0:
                self.first_cell[h] = max(0, self.cell[points.end(before)] - 1 - (short - 1) // width)
        if after != NONE and self.cell[points.end(a)] == last <= self.cell[points.start(after)]:
            short = self.time[points.end(a)] - self.leaves_at(r, a, after)
            if short > 0:
                self.last_cell[h] = min(self.tolls.cells, self.cell[points.start(after)] + 1 + (short - 1) // width)

    def _can_stay(self, a: int) -> bool:
        r, start = self.problem.old_resource[a], self.problem.old_start[a]
        k = self.problem.option_on(a, r)
        if k == NONE or start > self.problem.high[points.start(a)]:
            return False
        work = self.problem.work(a, k)
        if self.board.crewed[a]:
            self.board.crew.adopt(a, self.problem.old_resource)
        if self.opens(a, r, work, start) != start or (self.board.crewed[a] and not self.board.crew.is_allowed(a)):
            return False
        return self.board.end_at(a, r, work, start) <= self.problem.high[points.end(a)]

    def _prepare(self) -> None:
        for r in range(self.problem.resource_count):
            down = self.calendars.down_from(r, self.tolls.origin)
            while self.tolls.cell(down) < self.tolls.cells:
                up = self.calendars.earliest_start(r, down, -NEVER, 1, 1)
                self.tolls.close(r, self.tolls.cell(down), self.tolls.cell(up))
                down = self.calendars.down_from(r, up)
            if self.problem.pooled[r] and self.problem.plant.capacity[r] > 1:
                self._widen_to_its_capacity(r)
            if self.machines.row[r] != r:
                self.tolls.widen(self.machines.row[r], self.tolls.cell(self.problem.ready[r]), self.tolls.cells, 1)
        for k in range(self.chains.first[self.chains.count]):
            a = self.chains.links[k]
            r, start = self.board.resource[a], self.board.time[points.start(a)]
            if self.free.has(self.chains.chain[a]):
                self.links.add(a)
                self.put(a, r, start, self.board.resource)
            elif self.tolls.cell(start) < self.tolls.cell(self.board.time[points.end(a)]):
                self.put(a, r, start, self.board.resource)
        for k in range(self.links.size):
            a = self.links.items[k]
            is_new = self.problem.old_resource[a] == NONE
            start = self.problem.low[points.start(a)] if is_new else self.problem.old_start[a]
            end = self.problem.low[points.end(a)] if is_new else self.problem.plant.activities.time[points.end(a)]
            self.phase[points.start(a)], self.phase[points.end(a)] = self._phase_of(start), self._phase_of(end)
        for a in range(self.problem.count):
            for i in range(self.incoming.first[a], self.incoming.first[a + 1]):
                tail = self.incoming.other[i]
                takes_part = self.links.has(a) or self.links.has(points.activity(tail))
                if takes_part and self.board.wants(a) and self.crosses(a, tail) and self.incoming.gap[i] != -NEVER:
                    self.crossing.add(i)

    def _widen_to_its_capacity(self, r: int) -> None:
        """Started work and reductions take a part of it."""
        profiles = self.board.holdings.profiles
        e = profiles.locate(r, self.tolls.origin)
        while self.tolls.cell(profiles.time[e]) < self.tolls.cells:
            first, last = self.tolls.cell(profiles.time[e]), self.tolls.cell(profiles.time[profiles.next[e]])
            self.tolls.widen(r, first, last, max(0, profiles.capacity[r] - profiles.fixed[e]) - 1)
            e = profiles.next[e]

    def _phase_of(self, time: int) -> int:
        width = self.tolls.width
        return (time - self.tolls.origin + width // 2 + NEVER // width * width) % width - width // 2
