"""The cheapest way for one chain through the tolls, by dynamic programming over the cells."""

from reknit._auto import tuning
from reknit._auto.negotiation.prices import Prices
from reknit._problem import time_points as points
from reknit._support.arrays import ints
from reknit._support.constants import BARRED, NEVER, NONE
from reknit._support.rng import Rng

# A cost and the turn of the option that gives it share one integer, so that the innermost loop has no branch.
_TURN_BITS = 12
_MOST_OPTIONS, _NO_WAY = 1 << _TURN_BITS, BARRED << _TURN_BITS


class Router:
    """Link `i` of the chain may start in `count[i]` cells from `first[i]` on. Its row of `ends` holds the least cost
    of the chain up to there for each cell that it may end in, from `first_end[i]` on.

    `work` counts the cells looked at.
    """

    def __init__(self, prices: Prices, rng: Rng) -> None:
        self.prices, self.rng = prices, rng
        self.draft, self.starts = self.prices.draft, self.prices.cost
        self.tolls, self.chains = self.draft.tolls, self.draft.chains
        self.board, self.problem = self.draft.board, self.draft.problem
        self.mean_duration = self.problem.plant.activities.mean_duration()
        self.row, links = len(self.starts), self.chains.longest
        self.first, self.count, self.first_end, self.end_count = ints(links), ints(links), ints(links), ints(links)
        self.rotation, self.was_on = ints(links), ints(links)
        self.ends, self.began = ints(links * self.row), ints(links * self.row)
        self.spread = ints(2 * self.row)
        self.work = 0

    def take_steps(self) -> int:
        """Return the work since the last call, on routes and tolls, in steps."""
        work = self.work + tuning.WORK_PER_TOLL * self.tolls.work
        self.work, self.tolls.work = work % tuning.WORK_PER_STEP, 0
        return work // tuning.WORK_PER_STEP

    def route(self, chain: int, doublings: int) -> None:
        """Look a random way beyond the old starts and the present ones, and a little beyond other chains' lags."""
        reach = (self.mean_duration // 2 << self.rng.up_to(doublings)) + 1
        give = self.rng.up_to(tuning.LAG_GIVE * self.mean_duration // 100)
        begin, links = self.chains.first[chain], self.chains.first[chain + 1] - self.chains.first[chain]
        for i in range(links):
            if not self._frame(self.chains.links[begin + i], i, reach, give):
                return
        for i in range(links):
            self.was_on[i] = self.draft.resource[self.chains.links[begin + i]]
            self.draft.lift(self.chains.links[begin + i])
        for i in range(links):
            a = self.chains.links[begin + i]
            self._price_starts(a, i, self.chains.links[begin + i - 1] if i > 0 else NONE)
            self._try_options(a, i)
            self._price_ends(a, i, i == links - 1)
        least, most = 0, NEVER
        for i in range(links - 1, -1, -1):
            a, j = self.chains.links[begin + i], self._cheapest_end(i, least, most)
            if j == NONE:
                self.draft.put(a, self.was_on[i], self.draft.time[points.start(a)])
                least, most = NEVER, 0
            else:
                start = self._take(a, i, j)
                if i > 0:
                    before = self.chains.links[begin + i - 1]
                    least, most = start - self.draft.most_wait(before, a), start - self.draft.least_wait(before, a)

    def _frame(self, a: int, i: int, reach: int, give: int) -> bool:
        """Choose the cells in which the link may start and end; tell whether there are any."""
        start, present = points.start(a), self.draft.time[points.start(a)]
        home = present if self.problem.old_resource[a] == NONE else self.problem.old_start[a]
        earliest = max(min(home, present) - reach, present - self.draft.leeway(self.draft.incoming, a, 1) - give)
        latest = min(max(home, present) + reach, present + self.draft.leeway(self.draft.outgoing, a, -1) + give)
        first = self.draft.cell_from(start, max(earliest, self.problem.low[start]))
        last = self.draft.cell_from(start, min(latest, self.problem.high[start]) + 1)
        if last - first > tuning.WIDEST_ROUTE:
            first = max(first, min(last, self.draft.cell[start] + tuning.WIDEST_ROUTE // 2) - tuning.WIDEST_ROUTE)
            last = first + tuning.WIDEST_ROUTE
        if i > 0:
            first = max(first, self.first_end[i - 1] - 1)
        shortest, longest = NEVER, 0
        for k in range(self.problem.first_option[a], self.problem.last_option[a]):
            shortest, longest = min(shortest, self.problem.work(a, k)), max(longest, self.problem.work(a, k))
        self.first[i], self.count[i] = first, last - first
        self.first_end[i] = first + self.draft.length(a, shortest)
        last_end = self.tolls.cells if self.problem.pausing[a] else last + self.draft.length(a, longest)
        self.end_count[i] = min(min(last_end, self.tolls.cells) - self.first_end[i], self.row)
        return self.count[i] > 0 and self.end_count[i] > 0

    def _price_starts(self, a: int, i: int, before: int) -> None:
        """Fill `starts` with what each start costs, but for its tolls, on another resource than the old one."""
        if before == NONE:
            self.prices.clear(self.count[i])
        else:
            self._follow(i, self.draft.least_wait(before, a), self.draft.most_wait(before, a))
        self.prices.add_for_starts(a, self.first[i], self.count[i], self._home(a, i))
        self.work += tuning.WORK_PER_START * self.count[i] + tuning.WORK_PER_LINK

    def _follow(self, i: int, least: int, most: int) -> None:
        """Fill `starts` with the least cost of the links before, over the waits that are allowed."""
        row, ends, count = (i - 1) * self.row, self.end_count[i - 1], self.count[i]
        offset = self.first[i] - least - self.first_end[i - 1]
        waits = most - least + 1
        if waits >= offset + count:
            best = _NO_WAY
            for j in range(min(offset, ends)):
                best = min(best, self.ends[row + j])
            for j in range(count):
                best = min(best, self.ends[row + j + offset]) if 0 <= j + offset < ends else best
                self.starts[j] = best >> _TURN_BITS
            return
        # Each pass doubles the stretch that a place in `spread` is the least of.
        waits = min(waits, self.row)
        for j in range(count + waits - 1):
            end = j + offset - waits + 1
            self.spread[j] = self.ends[row + end] >> _TURN_BITS if 0 <= end < ends else BARRED
        stretch = 1
        while 2 * stretch <= waits:
            for j in range(count + waits - 2 * stretch):
                self.spread[j] = min(self.spread[j], self.spread[j + stretch])
            stretch *= 2
            self.work += count
        for j in range(count):
            self.starts[j] = min(self.spread[j], self.spread[j + waits - stretch])

    def _try_options(self, a: int, i: int) -> None:
        """Equal costs go to the option that is tried first, so they take turns at that."""
        for j in range(self.end_count[i]):
            self.ends[i * self.row + j] = _NO_WAY
        options, home = self.problem.last_option[a] - self.problem.first_option[a], self._home(a, i)
        self.rotation[i] = self.rng.below(options)
        for turn in range(min(options, _MOST_OPTIONS)):
            k = self._option(a, i, turn)
            r = self.problem.option_resource[k]
            if self.draft.seating.row[r] != r:
                continue
            stays = home != NONE and r == self.draft.seating.row[self.problem.old_resource[a]]
            if stays and self.starts[home] < BARRED:
                saving = self.prices.of_a_change()
                self.starts[home] -= saving
                self._try_option(a, i, k, turn)
                self.starts[home] += saving
            else:
                self._try_option(a, i, k, turn)

    def _try_option(self, a: int, i: int, k: int, turn: int) -> None:
        """Go through the stretches in which the resource is up."""
        r, start, work = self.problem.option_resource[k], points.start(a), self.problem.work(a, k)
        first, last, length = self.first[i], self.first[i] + self.count[i], self.draft.length(a, work)
        last = min(last, self.first_end[i] + self.end_count[i] - length)
        since = max(self.problem.ready[r] if work > 0 else -NEVER, self.problem.low[points.end(a)] - work)
        time = self.draft.time_at(start, first)
        if time >= since and (time >= self.board.calendars.calm[r] or work == 0):
            self._scan(i, r, first, last, length, turn)
            return
        time = max(time, self.problem.ready[r] if work > 0 else -NEVER)
        while first < last:
            time = self.board.earliest_allowed(a, r, work, time)
            first = self.draft.cell_from(start, time)
            closes = NEVER if work == 0 else self.board.calendars.down_from(r, time)
            fitting = min(last, max(first, self.draft.cell_from(start, closes - work + 1)))
            self._scan(i, r, first, fitting, length, turn)
            if self.problem.pausing[a]:
                for cell in range(fitting, min(last, self.draft.cell_from(start, closes))):
                    self._try_pausing(a, i, r, work, cell, turn)
            first, time = self.draft.cell_from(start, closes), closes
            self.work += tuning.WORK_PER_LINK

    def _scan(self, i: int, r: int, first: int, last: int, length: int, turn: int) -> None:
        if first >= last:
            return
        at, tolls, bits = r * self.tolls.cells + first, 0, _TURN_BITS  # C would read the global afresh each time
        for j in range(length):
            tolls += self.tolls.toll[at + j]
        start, end = first - self.first[i], i * self.row + first + length - self.first_end[i]
        for j in range(last - first):
            self.ends[end + j] = min(self.ends[end + j], ((self.starts[start + j] + tolls) << bits) + turn)
            tolls += self.tolls.toll[at + j + length] - self.tolls.toll[at + j]
        self.work += last - first + length // 2 + tuning.WORK_PER_OPTION

    def _try_pausing(self, a: int, i: int, r: int, work: int, cell: int, turn: int) -> None:
        """Try one start from which the work runs into downtime."""
        start = self.draft.time_at(points.start(a), cell)
        end = self.tolls.cell(self.board.end_at(a, r, work, start))
        if not self.first_end[i] <= end < self.first_end[i] + self.end_count[i]:
            return
        cost, j = self.starts[cell - self.first[i]], i * self.row + end - self.first_end[i]
        for at in range(r * self.tolls.cells + cell, r * self.tolls.cells + end):
            cost += self.tolls.toll[at]
        if (cost << _TURN_BITS) + turn < self.ends[j]:
            self.ends[j], self.began[j] = (cost << _TURN_BITS) + turn, cell
        self.work += end - cell + tuning.WORK_PER_LINK

    def _price_ends(self, a: int, i: int, is_last: bool) -> None:
        if self.prices.set_for_ends(a, self.first_end[i], self.end_count[i], is_last):
            for j in range(self.end_count[i]):
                self.ends[i * self.row + j] += self.prices.cost[j] << _TURN_BITS

    def _cheapest_end(self, i: int, least: int, most: int) -> int:
        """Return the place in the link's row of its cheapest end among those cells, or NONE."""
        best, found = _NO_WAY, NONE
        for j in range(max(0, least - self.first_end[i]), min(self.end_count[i], most - self.first_end[i] + 1)):
            if self.ends[i * self.row + j] < best:
                best, found = self.ends[i * self.row + j], j
        return found

    def _take(self, a: int, i: int, j: int) -> int:
        """Put the link where it has that end, and return the cell that it starts in."""
        k = self._option(a, i, self.ends[i * self.row + j] & (_MOST_OPTIONS - 1))
        r, work = self.problem.option_resource[k], self.problem.work(a, k)
        cell = self.first_end[i] + j - self.draft.length(a, work)
        if self.problem.pausing[a] and work > 0:
            start = self.draft.time_at(points.start(a), cell)
            if self.board.calendars.down_from(r, start) < start + work:
                cell = self.began[i * self.row + j]
        self.draft.put(a, r, self.draft.time_at(points.start(a), cell))
        return cell

    def _option(self, a: int, i: int, turn: int) -> int:
        k = self.problem.first_option[a] + self.rotation[i] + turn
        return k if k < self.problem.last_option[a] else k - self.problem.last_option[a] + self.problem.first_option[a]

    def _home(self, a: int, i: int) -> int:
        """Return the place of the old start in `starts`, or NONE."""
        if self.problem.old_resource[a] == NONE or self.problem.old_start[a] < self.problem.now:
            return NONE
        j = self.draft.cell_from(points.start(a), self.problem.old_start[a]) - self.first[i]
        return j if 0 <= j < self.count[i] else NONE
