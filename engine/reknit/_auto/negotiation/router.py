"""The cheapest way for one chain through the tolls, by dynamic programming over the cells."""

from reknit._auto import tuning
from reknit._auto.negotiation.crews import Crews
from reknit._auto.negotiation.prices import Prices
from reknit._auto.negotiation.toll_sums import TollSums
from reknit._problem import time_points as points
from reknit._support.arrays import ints
from reknit._support.constants import BARRED, LAST_TIME, NEVER, NONE
from reknit._support.rng import Rng

# A cost and the number of the mode that gives it share one integer, so that the innermost loop has no branch.
_MODE_BITS = 12
_MOST_MODES, _NO_WAY = 1 << _MODE_BITS, BARRED << _MODE_BITS


class Router:
    """Link `i` of the chain may start in `count[i]` cells from `first[i]` on. Its row of `ends` holds the least cost
    of the chain up to there for each cell that it may end in, from `first_end[i]` on.

    A *mode* is one of the activity's own options with one of a few `crews`. `work` counts the cells looked at.
    """

    def __init__(self, prices: Prices, rng: Rng) -> None:
        self.prices, self.rng = prices, rng
        self.draft, self.starts = self.prices.draft, self.prices.cost
        self.tolls, self.chains = self.draft.tolls, self.draft.chains
        self.board, self.problem = self.draft.board, self.draft.problem
        self.mean_duration = self.problem.plant.activities.mean_duration()
        self.row, links = len(self.starts) // 2, self.chains.longest
        self.first, self.count, self.first_end, self.end_count = ints(links), ints(links), ints(links), ints(links)
        self.rotation, self.crews = ints(links), Crews(self.draft, rng)
        self.ends, self.began = ints(links * self.row), ints(links * self.row)
        self.spread, self.sums = ints(2 * self.row), TollSums(self.draft)
        self.work = 0

    def take_steps(self) -> int:
        """Return the work since the last call, on routes and tolls, in steps."""
        work = self.work + self.sums.work + tuning.WORK_PER_TOLL * self.tolls.work
        self.work, self.sums.work, self.tolls.work = work % tuning.WORK_PER_STEP, 0, 0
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
            self.draft.lift(self.chains.links[begin + i])
        for i in range(links):
            a = self.chains.links[begin + i]
            self._price_starts(a, i, self.chains.links[begin + i - 1] if i > 0 else NONE)
            self._try_modes(a, i)
            self._price_ends(a, i, i == links - 1)
        least, most = 0, NEVER
        for i in range(links - 1, -1, -1):
            a, j = self.chains.links[begin + i], self._cheapest_end(i, least, most)
            if j == NONE:
                self.draft.put(a, self.draft.resource[a], self.draft.time[points.start(a)], self.draft.resource)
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
        earliest = self.board.calendars.start_ending_by(self.draft.resource[a], min(home, present), reach)
        latest = self.board.calendars.worked_by(self.draft.resource[a], max(home, present), reach)
        earliest = max(earliest, present - self.draft.leeway(self.draft.incoming, a, 1) - give)
        latest = min(latest, present + self.draft.leeway(self.draft.outgoing, a, -1) + give)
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
        last_end = last + self.draft.length(a, longest)
        if self.problem.pausing[a]:
            end = self.board.calendars.worked_by(self.draft.resource[a], self.draft.time_at(start, last), longest)
            last_end = max(last_end, self.tolls.cell(end) + 1, self.draft.cell[points.end(a)] + 1)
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
                self.starts[j] = best >> _MODE_BITS
            return
        # Each pass doubles the stretch that a place in `spread` is the least of.
        waits = min(waits, self.row)
        for j in range(count + waits - 1):
            end = j + offset - waits + 1
            self.spread[j] = self.ends[row + end] >> _MODE_BITS if 0 <= end < ends else BARRED
        stretch = 1
        while 2 * stretch <= waits:
            for j in range(count + waits - 2 * stretch):
                self.spread[j] = min(self.spread[j], self.spread[j + stretch])
            stretch *= 2
            self.work += count
        for j in range(count):
            self.starts[j] = min(self.spread[j], self.spread[j + waits - stretch])

    def _try_modes(self, a: int, i: int) -> None:
        """Equal costs go to the mode that is tried first, so that one is drawn."""
        for j in range(self.end_count[i]):
            self.ends[i * self.row + j] = _NO_WAY
        options, home = self.problem.last_option[a] - self.problem.first_option[a], self._home(a, i)
        self.sums.begin(a, self.first[i], self.first_end[i] + self.end_count[i])
        self.rotation[i] = self.rng.below(options)
        for mode in range(min(options * self.crews.draw(a), _MOST_MODES)):
            k = self._enter(a, i, mode)
            r = self.problem.option_resource[k]
            if self.draft.machines.row[r] != r or self.crews.clashes(a, r):
                continue
            stays = home != NONE and mode < options and r == self.draft.machines.row[self.problem.old_resource[a]]
            if stays and self.starts[home] < BARRED:
                saving = self.prices.of_a_change()
                self.starts[home] -= saving
                self._try_mode(a, i, k, mode)
                self.starts[home] += saving
            else:
                self._try_mode(a, i, k, mode)

    def _try_mode(self, a: int, i: int, k: int, mode: int) -> None:
        """Go through the stretches in which all its resources are up."""
        r, start, work = self.problem.option_resource[k], points.start(a), self.problem.work(a, k)
        first, last, length = self.first[i], self.first[i] + self.count[i], self.draft.length(a, work)
        last = min(last, self.first_end[i] + self.end_count[i] - length)
        time = self.draft.time_at(start, first)
        while first < last:
            time = self.draft.opens(a, r, work, time)
            first, closes = self.draft.cell_from(start, time), self.draft.closes
            fitting = min(last, max(first, self.draft.cell_from(start, closes - work + 1)))
            if first < fitting:
                self._scan(a, i, r, first, fitting, length, mode)
            if self.problem.pausing[a] and fitting < min(last, self.draft.cell_from(start, closes)):
                self._scan_pausing(a, i, r, work, fitting, min(last, self.draft.cell_from(start, closes)), mode)
            time = closes if self.problem.pausing[a] else closes - work + 1
            first = self.draft.cell_from(start, time)
            self.work += tuning.WORK_PER_LINK if first < last else 0

    def _scan(self, a: int, i: int, r: int, first: int, last: int, length: int, mode: int) -> None:
        """Try the starts from `first` up to `last`, from which the work takes that many cells."""
        start, end = first - self.first[i], i * self.row + first + length - self.first_end[i]
        count, bits, h = last - first, _MODE_BITS, self.draft.next_hold[a]  # C would read the global afresh each time
        if h != NONE:
            for j in range(count):
                self.starts[self.row + j] = self.starts[start + j]
            start = self.row
        while h != NONE:
            at, most = self.sums.row(h, self.board.crew.choice[h]) + first, self.draft.hold_length[h]
            cells = length if most == NEVER else min(length, self.draft.length(a, most))
            for j in range(count):
                self.starts[start + j] += self.sums.total[at + j + cells] - self.sums.total[at + j]
            self.work, h = self.work + count // 2, self.draft.next_hold[h]
        at = self.sums.row(a, r) + first
        for j in range(count):
            cost = self.starts[start + j] + self.sums.total[at + j + length] - self.sums.total[at + j]
            self.ends[end + j] = min(self.ends[end + j], (cost << bits) + mode)
        for j in range(count if self.problem.pausing[a] else 0):
            if self.ends[end + j] & (_MOST_MODES - 1) == mode:
                self.began[end + j] = first + j
        self.work += count // 2 + tuning.WORK_PER_OPTION

    def _scan_pausing(self, a: int, i: int, r: int, work: int, first: int, last: int, mode: int) -> None:
        """Try starts from which the work runs into downtime. Those that meet the same downtime take equally long."""
        length = self._cells_from(a, r, work, first)
        if length != self._cells_from(a, r, work, last - 1):
            self._scan_pausing(a, i, r, work, first, (first + last) // 2, mode)
            self._scan_pausing(a, i, r, work, (first + last) // 2, last, mode)
            return
        first, last = max(first, self.first_end[i] - length), min(last, self.first_end[i] + self.end_count[i] - length)
        if first < last:
            self._scan(a, i, r, first, last, length, mode)

    def _cells_from(self, a: int, r: int, work: int, cell: int) -> int:
        start = self.draft.time_at(points.start(a), cell)
        self.work += tuning.WORK_PER_LOOK
        return self.draft.length(a, min(self.board.end_at(a, r, work, start), LAST_TIME) - start)

    def _price_ends(self, a: int, i: int, is_last: bool) -> None:
        if self.prices.set_for_ends(a, self.first_end[i], self.end_count[i], is_last):
            for j in range(self.end_count[i]):
                self.ends[i * self.row + j] += self.prices.cost[j] << _MODE_BITS

    def _cheapest_end(self, i: int, least: int, most: int) -> int:
        """Return the place in the link's row of its cheapest end among those cells, or NONE."""
        best, found = _NO_WAY, NONE
        for j in range(max(0, least - self.first_end[i]), min(self.end_count[i], most - self.first_end[i] + 1)):
            if self.ends[i * self.row + j] < best:
                best, found = self.ends[i * self.row + j], j
        return found

    def _take(self, a: int, i: int, j: int) -> int:
        """Put the link where it has that end, and return the cell that it starts in."""
        k = self._enter(a, i, self.ends[i * self.row + j] & (_MOST_MODES - 1))
        r, work = self.problem.option_resource[k], self.problem.work(a, k)
        cell = self.first_end[i] + j - self.draft.length(a, work)
        if self.problem.pausing[a]:
            cell = self.began[i * self.row + j]
        if self.board.crewed[a]:
            self.board.crew.save(a, self.draft.resource)
        self.draft.put(a, r, self.draft.time_at(points.start(a), cell), self.draft.resource)
        return cell

    def _enter(self, a: int, i: int, mode: int) -> int:
        """Let the needs choose as in that mode, and return its option."""
        options = self.problem.last_option[a] - self.problem.first_option[a]
        if self.draft.next_hold[a] != NONE:
            self.crews.choose(a, mode // options)
            mode %= options
        k = self.rotation[i] + mode
        return self.problem.first_option[a] + (k if k < options else k - options)

    def _home(self, a: int, i: int) -> int:
        """Return the place of the old start in `starts`, or NONE."""
        if self.problem.old_resource[a] == NONE or self.problem.old_start[a] < self.problem.now:
            return NONE
        j = self.draft.cell_from(points.start(a), self.problem.old_start[a]) - self.first[i]
        return j if 0 <= j < self.count[i] else NONE
