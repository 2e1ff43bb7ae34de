"""Inserting a chain of lags as one piece, to a time at which it nearly fits."""

from math import inf

from reknit._auto import tuning
from reknit._auto.moves.insertion import Insertion
from reknit._problem import time_points as points
from reknit._support.arrays import ints
from reknit._support.constants import NEVER, NONE
from reknit._support.subset import Subset


class ChainInsertion:
    """Under tight lags an order fits in few places, and a blind try costs a whole settling. So the chain's shape is
    first held against the plan at many offsets, which is cheap, and only the best of those is tried."""

    def __init__(self, insertion: Insertion, mean_duration: int) -> None:
        self.insertion = insertion
        self.settler = self.insertion.settler
        self.score = self.insertion.score
        self.board = self.insertion.board
        self.problem = self.board.problem
        self.rng = self.insertion.rng
        self.mean_duration = mean_duration
        self.shape = ints(self.problem.count)

    def remove(self, chain: Subset) -> int:
        """Remove a chain, noting its present or its old shape as if laid from its old start. Return its shift."""
        shift = self.board.time[points.start(chain.items[0])] - self.problem.wanted_start(chain.items[0])
        old_shape = self.rng.below(tuning.OLD_SHAPE_ONE_IN) == 0
        for k in range(chain.size):
            a = chain.items[k]
            self.shape[a] = self.problem.wanted_start(a) if old_shape else self.board.time[points.start(a)] - shift
            self.settler.remove(a)
        return shift

    def insert(self, chain: Subset, least: int, most: int) -> bool:
        """Insert the chain that was removed, with a shift in that range."""
        for k in range(chain.size):
            least = max(least, self.board.floor(points.start(chain.items[k])) - self.shape[chain.items[k]])
        offset = self._best_offset(chain, least, max(least, most))
        rigid = self.rng.coin()
        for k in range(chain.size):
            a = chain.items[k]
            start = self.shape[a] + offset
            if self._misfit(a, start) == NEVER:
                return False
            r, work = self.problem.option_resource[self.option], self.problem.work(a, self.option)
            if not rigid:
                if not self.insertion.insert_after(a, self.option, self.before, start):
                    return False
            else:
                start = self.board.earliest(a, r, work, start, self.problem.low[points.end(a)])
                if start > self.problem.high[points.start(a)]:
                    return False
                self.settler.insert(a, r, work, start, self.before)
        return True

    def _best_offset(self, chain: Subset, least: int, most: int) -> int:
        """Sample the range, then around the best sample."""
        price = tuning.LEAST_MISFIT_PRICE + self.rng.scaled(tuning.MISFIT_UNIT, tuning.MISFIT_DOUBLINGS)
        self.price = (self.score.per_shift + self.score.per_excess) * price
        self.slack_discount = 1 + self.rng.below(tuning.MOST_SLACK_DISCOUNT)
        samples = tuning.LEAST_OFFSETS + self.rng.scaled(tuning.OFFSETS_UNIT, tuning.OFFSETS_DOUBLINGS)
        best, best_cost = least, inf
        for sample in range(samples + samples // 2):
            if sample < samples:
                offset = least + self.rng.up_to(most - least)
            else:
                offset = max(least, best + self.rng.up_to(self.mean_duration) - self.mean_duration // 2)
            cost = self._cost(chain, offset, best_cost)
            if cost < best_cost:
                best, best_cost = offset, cost
        return best

    def _cost(self, chain: Subset, offset: int, limit: float) -> float:
        cost = (self.score.per_shift + self.score.per_excess) * chain.size * max(offset, -offset)
        for k in range(chain.size):
            if cost >= limit:
                break
            cost += self.price * self._misfit(chain.items[k], self.shape[chain.items[k]] + offset)
        return cost

    def _misfit(self, a: int, start: int) -> int:
        """Return how much must give for the activity to start about then, and note the option and the gap."""
        first, count = self.problem.first_option[a], self.problem.last_option[a] - self.problem.first_option[a]
        least, skipped = NEVER, self.rng.below(count) if count > tuning.MOST_RESOURCES_PER_LINK else 0
        self.option = NONE
        for i in range(min(count, tuning.MOST_RESOURCES_PER_LINK)):
            k = first + (skipped + i) % count
            r, work = self.problem.option_resource[k], self.problem.work(a, k)
            node = self.board.locate(r, start + work // 2)
            # Whatever runs at the activity's middle goes to the side that its own middle is on.
            twice_its_middle = self.board.time[points.start(node)] + self.board.time[points.end(node)]
            if node < self.board.count and twice_its_middle > 2 * start + work:
                node = self.board.previous[node]
            opens = self.board.earliest(a, r, work, max(start, self.board.time[points.end(node)]), -NEVER)
            closes = self.board.time[points.start(self.board.next[node])]
            too_small = work - (closes - self.board.time[points.end(node)])
            misfit = max(0, too_small) + (opens - start + max(0, start + work - closes)) // self.slack_discount
            self.board.steps += 1
            if self.board.crewed[a] and opens != NEVER and misfit < least:
                misfit += self.insertion.pool_delay(a, r, work, opens)
            if opens != NEVER and misfit < least:
                least, self.option, self.before = misfit, k, node
        return least
