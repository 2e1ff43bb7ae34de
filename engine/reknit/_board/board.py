"""The working schedule that every algorithm changes: a timeline per resource, and a trail to undo by."""

from reknit._board.hints import Hints
from reknit._board.holdings import Holdings
from reknit._board.routing import Routing
from reknit._board.stays import Stays
from reknit._problem import time_points as points
from reknit._problem.changeovers import Changeovers
from reknit._problem.problem import Problem
from reknit._support.arrays import Ints, copied, ints, listed
from reknit._support.constants import NEVER, NONE

_RECORD = 6
"""The length of an entry in the trail."""


class Board:
    """A *line* is a linked list between a head, which stands for its history, and a tail.

    A *node* below `count` is an activity, and any other is a head or a tail.

    An activity is off the board while its resource is NONE. One with no work, or on a pool, has a place but is in no
    line. The board enforces nothing: it answers questions about the rules, and the algorithms keep them.

    Only a plant with pools has `holdings` and a `crew`, and only crewed activities call on them. Such an activity is
    placed with its crew's present choice, and is `recrewed` while a need has another resource than before.

    `spare` is not 0 for the work that the board's routes leave out. It is off the board, yet has `placed_weight`.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.count = self.problem.count
        self.calendars = self.problem.calendars
        self.incoming = self.problem.incoming
        self.outgoing = self.problem.outgoing
        self.pausing = self.problem.pausing
        nodes = self.count + 2 * self.problem.resource_count
        self.time = ints(points.count(nodes), NEVER)
        self.resource = ints(self.problem.holds, NONE)
        self.work = ints(self.count)
        self.family = copied(self.problem.family, 2 * self.problem.resource_count)
        self.previous = ints(nodes, NONE)
        self.next = ints(nodes, NONE)
        self.changeovers = Changeovers(self.problem.setups, self.calendars)
        self.setup_cap = self.changeovers.cap
        self.trail = ints(_RECORD * (self.count + 16))
        self.mark = 0
        self.steps = 0
        self.routing, self.has_routes = Routing(problem), self.problem.routes.any_open
        self.spare, self.placed_weight, self.setups_in_lines = self.routing.vetoes, self.routing.weight, 0
        self.has_vessels = self.problem.vessels.exist
        self.waiting = self.problem.vessels.waiting
        if self.has_vessels:
            self.stays = Stays(problem, self.time, self.resource, self.spare)
        self.sums_setups = self.problem.terms.is_plan
        self.hints = Hints(problem)
        self.crewed = self.problem.crewed
        self.pooled = self.problem.pooled
        self.recrewed = ints(self.count)
        self.has_pools = self.problem.has_pools
        if self.has_pools:
            self.holdings = Holdings(problem, self.hints, self.resource, self.changeovers)
            self.crew = self.holdings.crew
            if self.has_vessels:
                self.holdings.follow(self.stays)
        self._prepare()

    def head(self, r: int) -> int:
        """Return the node before the first activity of a line."""
        return self.count + 2 * r

    def tail(self, r: int) -> int:
        return self.head(r) + 1

    def is_placed(self, a: int) -> bool:
        return self.resource[a] != NONE

    def wants(self, a: int) -> bool:
        """Tell whether the activity should have a place on these routes."""
        return self.problem.is_live(a) and not self.spare[a]

    def wanted(self, component: int = NONE) -> list[int]:
        live = self.problem.live() if component == NONE else self.problem.live_members(component)
        return [a for a in live if not self.spare[a]] if self.has_routes else live

    def is_lined(self, a: int) -> bool:
        """Tell whether a placed activity is in a line."""
        return self.previous[a] != NONE

    def free_from(self, r: int, before: int, a: int) -> int:
        """Return when `a` can start if it follows `before`."""
        if self.has_vessels:
            return self._free_after_a_stay(r, before, a)
        end = self.time[points.end(before)]
        return end if self.setup_cap[r] == 0 else self.changeovers.over_at(r, self.family[before], self.family[a], end)

    def free_until(self, r: int, a: int, after: int) -> int:
        """Return when `a` must end if it precedes `after`."""
        start = self.time[points.start(after)]
        if self.setup_cap[r] == 0:
            return start
        return self.changeovers.latest_begin(r, self.family[a], self.family[after], start)

    def end_at(self, a: int, r: int, work: int, start: int) -> int:
        if not self.pausing[a]:
            return start + work
        return self.crew.end_of(a, r, work, start) if self.crewed[a] else self.calendars.end_of(r, start, work, 1)

    def earliest(self, a: int, r: int, work: int, start: int, end: int) -> int:
        """Return the first start that the calendar of `r` allows from `start` on, ending no sooner than `end`."""
        if start >= self.calendars.calm[r]:
            return max(start, end - work)
        return self.calendars.earliest_start(r, start, end, work, self.pausing[a])

    def earliest_allowed(self, a: int, r: int, work: int, start: int) -> int:
        """Return the first start from `start` on that the calendar of `r` and the activity's lower bounds allow."""
        start = max(start, self.problem.low[points.start(a)])
        return self.earliest(a, r, work, start, self.problem.low[points.end(a)])

    def latest(self, a: int, r: int, work: int, start: int, end: int) -> int:
        """Return the last start that the calendar of `r` allows up to `start`, ending by `end`."""
        if min(start, end - work) >= self.calendars.calm[r]:
            return min(start, end - work)
        return self.calendars.latest_start(r, start, end, work, self.pausing[a])

    def floor(self, point: int) -> int:
        """Return the least time of a point, by its bound and by its lags to what is on the board."""
        a, least = points.activity(point), self.problem.low[point]
        if points.is_end(point) and not self.incoming.any_at_ends:
            return least
        for k in range(self.incoming.first[a], self.incoming.first[a + 1]):
            if self.incoming.own[k] == point and self.resource[points.activity(self.incoming.other[k])] != NONE:
                least = max(least, self.time[self.incoming.other[k]] + self.incoming.gap[k])
        return least

    def ceiling(self, point: int) -> int:
        """Return the greatest time of a point, by its bound and by its lags to what is on the board."""
        a, most = points.activity(point), self.problem.high[point]
        if not points.is_end(point) and not self.outgoing.any_at_starts:
            return most
        for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
            if self.outgoing.own[k] == point and self.resource[points.activity(self.outgoing.other[k])] != NONE:
                most = min(most, self.time[self.outgoing.other[k]] - self.outgoing.gap[k])
        return most

    def earliest_in_line(self, a: int, start: int) -> int:
        """Return the first start from `start` on that everything before `a` allows, and its pools."""
        r, start, end = self.resource[a], max(start, self.floor_in_line(a)), self.floor(points.end(a))
        if self.crewed[a]:
            self.crew.adopt(a, self.resource)
            return self.crew.earliest(a, r, self.work[a], start, end, NEVER)
        return self.earliest(a, r, self.work[a], start, end)

    def floor_in_line(self, a: int) -> int:
        least = self.floor(points.start(a))
        return max(least, self.free_from(self.resource[a], self.previous[a], a)) if self.is_lined(a) else least

    def latest_in_line(self, a: int, start: int) -> int:
        """Return the last start up to `start` that everything after `a` allows, whatever the load on its pools."""
        r = self.resource[a]
        end = self.ceiling(points.end(a))
        if self.is_lined(a):
            end = min(end, self.free_until(r, a, self.next[a]))
        start = min(start, self.ceiling(points.start(a)), self.awaited_until(a) if self.has_vessels else NEVER)
        if self.crewed[a]:
            self.crew.adopt(a, self.resource)
            return self.crew.latest(a, r, self.work[a], start, end)
        return self.latest(a, r, self.work[a], start, end)

    def awaited_until(self, a: int) -> int:
        """Return the last start for which the work that waits for the activity is in no one's way."""
        latest = NEVER
        for k in range(self.waiting.first[a], self.waiting.first[a + 1]):
            holder = self.stays.holder(k)
            if holder == NONE:
                continue
            if self.next[holder] == NONE:  # a pool's load is not looked at
                latest = min(latest, self.holdings.held_until(holder))
            elif self.next[holder] != a:
                r = self.resource[holder] if holder < self.count else (holder - self.count) >> 1
                latest = min(latest, self.free_until(r, holder, self.next[holder]))
        return latest

    def kept_out_by(self, holder: int) -> int:
        """Return an unstarted activity for which a holder leaves too little room, or NONE. It may be the holder."""
        if holder == NONE:
            return NONE
        if self.next[holder] != NONE:
            return self.next[holder] if self.is_cramped(self.next[holder]) else NONE
        other = self.holdings.crowded_by(holder) if self.has_pools else NONE
        # Work that takes no time needs a setup only once it has to wait.
        return holder if other == NONE and self.work[holder] == 0 and self.is_crowded(holder) else other

    def is_stuck(self, a: int) -> bool:
        """Tell whether a placed activity breaks a tie, or starts so late that work is waiting in someone's way."""
        for k in range(self.waiting.first[a], self.waiting.first[a + 1]):
            if self.kept_out_by(self.stays.holder(k)) != NONE:
                return True
        return self.stays.opposed(a, self.resource[a]) != NONE

    def is_stranded(self, a: int) -> bool:
        """Tell whether something that the activity depends on is parked."""
        for k in range(self.incoming.first[a], self.incoming.first[a + 1]):
            b = points.activity(self.incoming.other[k])
            if self.resource[b] == NONE and not self.spare[b]:
                return True
        return False

    def is_at_odds(self, a: int) -> bool:
        """Tell whether a placed activity breaks one of the rules that loading a board does not see to."""
        if self.has_vessels and (self.is_stuck(a) or self.is_cramped(a)):
            return True
        return self.is_too_early(a) or (self.has_routes and self.is_stranded(a))

    def is_in_bounds(self, a: int) -> bool:
        start, end = points.start(a), points.end(a)
        return self.time[start] <= self.problem.high[start] and self.time[end] <= self.problem.high[end]

    def is_cramped(self, a: int) -> bool:
        """Tell whether a node is a placed activity that follows the one before it too closely."""
        if a == NONE or a >= self.count or self.resource[a] == NONE or not self.is_lined(a):
            return False
        return self.time[points.start(a)] < self.free_from(self.resource[a], self.previous[a], a)

    def is_crowded(self, a: int) -> bool:
        """Tell whether a placed activity holds a pool that is down, or has no room for it."""
        if not self.crewed[a] or self.resource[a] == NONE:
            return False
        start = self.time[points.start(a)]
        self.crew.adopt(a, self.resource)
        return self.crew.earliest(a, self.resource[a], self.work[a], start, -NEVER, start) != start

    def next_exposed(self) -> int:
        """Return an activity that may be crowded since another left a pool with setups, and forget it; or NONE."""
        if not self.has_pools or self.holdings.pools.exposed.size == 0:
            return NONE
        a = self.holdings.pools.exposed.items[0]
        self.holdings.pools.exposed.discard(a)
        return a

    def has_left_crowded(self) -> bool:
        """Tell whether any exposed activity is crowded."""
        a = self.next_exposed()
        while a != NONE and not self.is_crowded(a):
            a = self.next_exposed()
        return a != NONE

    def is_too_early(self, a: int) -> bool:
        """Tell whether a placed activity breaks a lower bound, or a lag that points at it."""
        start, end = points.start(a), points.end(a)
        return self.time[start] < self.floor(start) or self.time[end] < self.floor(end)

    def breaks(self, k: int) -> bool:
        """Tell whether the outgoing arc `k` of a placed activity is violated."""
        head = self.outgoing.other[k]
        if self.resource[points.activity(head)] == NONE:
            return False
        return self.time[head] < self.time[self.outgoing.own[k]] + self.outgoing.gap[k]

    def slack(self, k: int) -> int:
        """Return what the incoming arc `k` of a placed activity has to spare; NEVER if its tail is off the board."""
        tail = self.incoming.other[k]
        if self.resource[points.activity(tail)] == NONE:
            return NEVER
        return self.time[self.incoming.own[k]] - self.time[tail] - self.incoming.gap[k]

    def is_home(self, a: int) -> bool:
        r, start = self.resource[a], self.time[points.start(a)]
        if r == NONE or self.recrewed[a]:
            return self.spare[a] != 0 and self.problem.routes.was_spare[a] != 0
        return r == self.problem.old_resource[a] and start == self.problem.old_start[a]

    def end_of_work(self) -> int:
        """Return when the last activity ends, or the last stated reduction that does."""
        end = self.problem.now
        for r in range(self.problem.resource_count):
            end = max(end, self.time[points.end(self.locate(r, NEVER))])
            if self.has_pools and self.pooled[r]:
                end = max(end, self.holdings.profiles.last_change(r))
        return end

    def setup_time(self) -> int:
        """Return the length of all the setups. Only a first plan keeps count of it."""
        return self.setups_in_lines + (self.holdings.setup_time if self.has_pools else 0)

    def locate(self, r: int, time: int) -> int:
        """Return the last node of a line that starts at `time` or before."""
        node = self.previous[self.tail(r)]
        if self.time[points.start(node)] <= time:
            return node
        slot = self.hints.slot(r, time)
        node = self.hints.nodes[slot]
        if node == NONE or (node < self.count and self.resource[node] != r):
            node = self.hints.last_found[r]
            if node == NONE or (node < self.count and self.resource[node] != r):
                node = self.head(r)
        while node < self.count and self.time[points.start(node)] > time:
            node = self.previous[node]
        while self.next[node] < self.count and self.time[points.start(self.next[node])] <= time:
            node = self.next[node]
        self.hints.nodes[slot] = node
        self.hints.last_found[r] = node
        return node

    def place(self, a: int, r: int, work: int, start: int, before: int) -> None:
        """Put an activity that is off the board into the line of `r`, behind the node `before`."""
        self._record(a)
        self.placed_weight += self.problem.weight[a]
        self.resource[a] = r
        self.work[a] = work
        self._set_time(a, start)
        self._link(a, before)
        if self.crewed[a]:
            self._take_crew(a)

    def lift(self, a: int) -> None:
        """Take an activity off the board. `previous[a]` and `next[a]` still name the neighbours that it had."""
        if self.resource[a] != NONE:
            self._record(a)
            self._unlink(a)
            self.placed_weight -= self.problem.weight[a]
            self.resource[a] = NONE
            if self.crewed[a]:
                self.holdings.record(a)
                self._hold(a)
                self.steps += self.holdings.spend()

    def choose(self, o: int) -> None:
        """Take another route. The work that it leaves out is lifted, and the work that it brings in has no place."""
        old, weight = self.routing.chosen[self.routing.choices.choice[o]], self.routing.weight
        if o != old:
            self.routing.choose(o, self.mark)
            self.placed_weight += self.routing.weight - weight
            self._touch_route(old)
            self._touch_route(o)

    def take_routes(self, chosen: Ints) -> None:
        """Choose those of the routes that are allowed."""
        for c in range(len(chosen) if self.has_routes else 0):
            if self.problem.routes.allowed[chosen[c]]:
                self.choose(chosen[c])

    def takes(self, chosen: Ints) -> bool:
        return listed(self.routing.chosen) == listed(chosen)

    def retime(self, a: int, start: int) -> None:
        if self.crewed[a]:
            self.crew.adopt(a, self.resource)
            self.recrew(a, start)
        else:
            self._record(a)
            self._set_time(a, start)

    def recrew(self, a: int, start: int) -> None:
        """Retime a crewed activity, and give its needs the crew's present choice."""
        self._record(a)
        self._set_time(a, start)
        self._take_crew(a)

    def undo(self, mark: int) -> None:
        """Go back to how things stood when `self.mark` had that value."""
        if self.routing.size > 0:
            self.placed_weight -= self.routing.weight
            self.routing.undo(mark)
            self.placed_weight += self.routing.weight
        while self.mark > mark:
            self.mark -= 1
            at = _RECORD * self.mark
            a, start, end = self.trail[at], self.trail[at + 1], self.trail[at + 2]
            r, work, before = self.trail[at + 3], self.trail[at + 4], self.trail[at + 5]
            self.time[points.start(a)], self.time[points.end(a)] = start, end
            if self.resource[a] != r:
                if self.resource[a] != NONE:
                    self._unlink(a)
                    self.placed_weight -= self.problem.weight[a]
                self.resource[a], self.work[a] = r, work
                if r != NONE:
                    self._link(a, before)
                    self.placed_weight += self.problem.weight[a]
            if self.crewed[a]:
                self.holdings.recall(a)
                self._hold(a)

    def forget(self) -> None:
        """Keep the changes so far, and empty the trail."""
        self.mark = self.routing.size = 0
        if self.has_pools:
            self.holdings.size = 0

    def touched(self, mark: int) -> int:
        """Return the activity that the change at this mark was made to."""
        return self.trail[_RECORD * mark]

    def lifted_since(self, mark: int) -> list[int]:
        lifted = {self.touched(k) for k in range(mark, self.mark) if not self.is_placed(self.touched(k))}
        return sorted(lifted)

    def _free_after_a_stay(self, r: int, before: int, a: int) -> int:
        end = max(self.time[points.end(before)], self.stays.until(before, a))
        if self.setup_cap[r] == 0:
            return end
        free = self.changeovers.over_at(r, self.family[before], self.family[a], end)
        # A resource that is left only when `a` starts cannot be set up for it.
        return NEVER if free > end and self.stays.waits_for(before, a) else free

    def _touch_route(self, o: int) -> None:
        """Put the route's optional work on the trail, where a score looks for changes."""
        for e in range(self.routing.choices.since[o], self.routing.choices.since[o + 1]):
            a = self.routing.choices.part[e]
            if a >= self.count or not self.problem.routes.optional[a] or self.problem.doomed[a]:
                continue
            if self.resource[a] == NONE:
                self._record(a)
                if self.crewed[a]:
                    self.holdings.record(a)
            elif self.spare[a]:
                self.lift(a)

    def _record(self, a: int) -> None:
        at = _RECORD * self.mark
        if at == len(self.trail):
            self._lengthen_trail()
        self.trail[at] = a
        self.trail[at + 1] = self.time[points.start(a)]
        self.trail[at + 2] = self.time[points.end(a)]
        self.trail[at + 3] = self.resource[a]
        self.trail[at + 4] = self.work[a]
        self.trail[at + 5] = self.previous[a]
        self.mark += 1
        self.steps += 1

    def _lengthen_trail(self) -> None:
        self.trail = copied(self.trail, len(self.trail))

    def _set_time(self, a: int, start: int) -> None:
        end = self.end_at(a, self.resource[a], self.work[a], start) if self.pausing[a] else start + self.work[a]
        self.time[points.start(a)], self.time[points.end(a)] = start, end

    def _take_crew(self, a: int) -> None:
        self.holdings.record(a)
        self.crew.save(a, self.resource)
        self._hold(a)
        self.steps += self.holdings.spend()

    def _hold(self, a: int) -> None:
        """Bring the pools up to date with the activity's place."""
        self.holdings.release(a)
        self.recrewed[a] = self.is_placed(a) and self.holdings.is_recrewed(a)
        if self.is_placed(a):
            self.holdings.take(a, self.time[points.start(a)], self.time[points.end(a)])
        if self.has_vessels:
            self.holdings.keep_waiting_for(a)

    def _link(self, a: int, before: int) -> None:
        if self.work[a] == 0 or self.pooled[self.resource[a]]:
            self.previous[a] = self.next[a] = NONE
            return
        after = self.next[before]
        self.previous[a], self.next[a] = before, after
        self.next[before] = self.previous[after] = a
        self.setups_in_lines += self._setup_added_by(a) if self.sums_setups else 0

    def _unlink(self, a: int) -> None:
        if self.is_lined(a):
            self.setups_in_lines -= self._setup_added_by(a) if self.sums_setups else 0
            self.next[self.previous[a]] = self.next[a]
            self.previous[self.next[a]] = self.previous[a]

    def _setup_added_by(self, a: int) -> int:
        r, before, after = self.resource[a], self.family[self.previous[a]], self.family[self.next[a]]
        return 0 if self.setup_cap[r] == 0 else self.problem.setups.added_by(r, before, self.family[a], after)

    def _prepare(self) -> None:
        problem = self.problem
        for r in range(problem.resource_count):
            head, tail = self.head(r), self.tail(r)
            self.next[head], self.previous[tail] = tail, head
            self.time[points.start(head)], self.time[points.end(head)] = -NEVER, problem.ready[r]
            self.family[head], self.family[tail] = NONE if self.pooled[r] else problem.ready_family[r], NONE
