"""Insertion: choosing where and when to put an activity back, even if that means shifting its neighbours."""

from math import inf

from reknit._auto import tuning
from reknit._auto.settle import Settler
from reknit._board.gaps import Gaps
from reknit._problem import time_points as points
from reknit._support.constants import LAST_TIME, NEVER, NONE
from reknit._support.rng import Rng


class Insertion:
    """Each `insert_...` places an activity that is off the board, close to the start `aim`, and tells whether it could.

    A gap allows starts from `soonest` to `latest`; if those are the wrong way round, something has to give.
    """

    def __init__(self, settler: Settler, rng: Rng) -> None:
        self.settler = settler
        self.score = self.settler.score
        self.board = self.settler.board
        self.problem = self.board.problem
        self.rng = rng
        self.gaps = Gaps(self.board)

    def aim(self, a: int) -> int:
        """Return where the activity would like to start: as planned, sooner if its order is late, or else at once."""
        start = self._wish(a)
        if self.settler.keeps_limits:
            return max(self.problem.low[points.start(a)], self.score.breaches.within_limits(a, start))
        return start

    def _wish(self, a: int) -> int:
        if self.problem.old_resource[a] == NONE and not self.problem.is_hot(a):
            return self.board.floor(points.start(a))
        wanted = self.problem.wanted_start(a)
        order = self.score.lateness.watched[a]
        if order == NONE or self.score.lateness.held[order] == 0 or self.rng.chance(tuning.IGNORE_LATENESS_CHANCE):
            return wanted
        since = self.board.time[points.start(a)] if self.rng.coin() else wanted
        sooner = 1 + self.rng.below(tuning.LATENESS_REACH * self.score.lateness.held[order])
        return max(self.problem.low[points.start(a)], min(since, LAST_TIME) - sooner)

    def insert_after(self, a: int, k: int, before: int, aim: int) -> bool:
        """Use option `k`, right behind the node `before`."""
        r, work = self.problem.option_resource[k], self.problem.work(a, k)
        self._read_lags(a)
        self._measure(a, r, work, before)
        start = min(max(aim, min(self.soonest, self.latest)), max(self.soonest, self.latest))
        if self.soonest > self.latest:
            start = self._squeeze(a, before, start)
        start = self.board.earliest_allowed(a, r, work, start)
        if start > self.problem.high[points.start(a)]:
            return False
        self.settler.insert(a, r, work, start, before)
        return True

    def insert_near(self, a: int, k: int, aim: int) -> bool:
        """Use option `k`, before or behind whatever runs there at that time."""
        r = self.problem.option_resource[k]
        before = self.board.locate(r, aim)
        if before < self.board.count and self.board.time[points.end(before)] > aim and self.rng.coin():
            before = self.board.previous[before]
        return self.insert_after(a, k, before, self.aim(a))

    def insert_at(self, a: int, k: int, start: int) -> bool:
        """Use option `k` at that start, or as soon after as the lags allow. The line makes way as best it can."""
        r = self.problem.option_resource[k]
        start = max(start, self.board.floor(points.start(a)) if self.rng.coin() else self.problem.low[points.start(a)])
        start = self.board.earliest(a, r, self.problem.work(a, k), start, -NEVER)
        if start > self.problem.high[points.start(a)]:
            return False
        before = self.board.locate(r, start - 1)
        if before < self.board.count and self.board.time[points.end(before)] > start and self.rng.coin():
            before = self.board.previous[before]
        self.settler.insert(a, r, self.problem.work(a, k), start, before)
        return True

    def pool_delay(self, a: int, r: int, work: int, start: int) -> int:
        """Return how much of a crewed activity would overlap other work in its pools, at a guess."""
        found = self.board.crew.attempt(a, r, work, start, -NEVER, NEVER, start + work)
        self.board.steps += self.board.holdings.spend()
        return min(found - start, work)

    def draw_prices(self) -> None:
        """Draw the prices by which `insert_cheapest` judges: from squeezing in anywhere, to free gaps only."""
        unit = self.score.per_shift + self.score.per_excess
        unit += (self.score.per_change + self.score.per_move) / max(1, self.score.change_cost)
        overlap = self.rng.scaled(tuning.OVERLAP_UNIT, tuning.OVERLAP_DOUBLINGS)
        distance = self.rng.scaled(tuning.DISTANCE_UNIT, tuning.DISTANCE_DOUBLINGS)
        self.per_overlap = unit * (tuning.LEAST_OVERLAP_PRICE + overlap * tuning.OVERLAP_PRICE_STEP)
        self.per_distance = unit * distance * tuning.DISTANCE_PRICE_STEP
        self.noise = self.rng.fraction()

    def insert_cheapest(self, a: int, aim: int) -> bool:
        first, count = self.problem.first_option[a], self.problem.last_option[a] - self.problem.first_option[a]
        self._read_lags(a)
        self.best_cost, self.best_option, self.best_start = inf, NONE, NEVER
        k = first + self.rng.below(count)
        for _ in range(min(count, tuning.MOST_RESOURCES_TRIED)):
            if not self.board.has_vessels or self.board.stays.opposed(a, self.problem.option_resource[k]) == NONE:
                self.price = self.score.per_price * self.problem.costs.of(a, self.problem.option_resource[k])
                self._consider(a, k, aim)
                if self.board.crewed[a]:
                    self._consider_free_places(a, k, aim)
            k = k + 1 if k + 1 < first + count else first
        if self.best_start != NEVER:
            r, work = self.problem.option_resource[self.best_option], self.problem.work(a, self.best_option)
            self.settler.insert(a, r, work, self.best_start, self.best_before)
            return True
        return self.best_option != NONE and self.insert_after(a, self.best_option, self.best_before, aim)

    def _consider(self, a: int, k: int, aim: int) -> None:
        r, work = self.problem.option_resource[k], self.problem.work(a, k)
        since = self.board.earliest(a, r, work, max(min(aim, self.ceiling_start), self.floor_start), self.floor_end)
        if since > self.problem.high[points.start(a)]:
            return
        before = self.board.locate(r, since)
        if before < self.board.count and work > 0:
            before = self.board.previous[before]
        for _ in range(tuning.MOST_GAPS_TRIED):
            self.board.steps += 1
            self._measure(a, r, work, before)
            start = max(self.soonest, min(aim, self.latest))
            distance = start + work - self.problem.duration[a] - aim
            cost = (
                self.score.energy(a, r, start, start + work) + self.per_distance * max(distance, -distance) + self.price
            )
            if start > self.problem.high[points.start(a)] or (cost >= self.best_cost and start > aim):
                return
            cost += self.per_overlap * max(0, self.soonest - self.latest)
            if self.board.crewed[a] and cost < self.best_cost:
                cost += self.per_overlap * self.pool_delay(a, r, work, start)
            cost *= 1 + self.noise * self.rng.fraction()
            if cost < self.best_cost:
                self.best_cost, self.best_option, self.best_before, self.best_start = cost, k, before, NEVER
            before = self.board.next[before]
            if before >= self.board.count or work == 0 or self.soonest > self.ceiling_start + self.problem.duration[a]:
                return

    def _consider_free_places(self, a: int, k: int, aim: int) -> None:
        """Consider the first place from the aim on that troubles no line and no pool, and one before the aim."""
        since = max(min(aim, self.ceiling_start), self.floor_start)
        work = self.problem.work(a, k)
        sooner = max(self.floor_start, since - self.rng.scaled(work, tuning.FREE_PLACE_DOUBLINGS))
        if sooner == since or self._consider_free_place(a, k, aim, sooner) < since:
            self._consider_free_place(a, k, aim, since)

    def _consider_free_place(self, a: int, k: int, aim: int, since: int) -> int:
        r, work = self.problem.option_resource[k], self.problem.work(a, k)
        limit = min(self.problem.high[points.start(a)], max(since, aim) + tuning.FREE_PLACE_REACH * work)
        start = self.gaps.scan(a, k, since, self.floor_end, limit)
        if start <= limit:
            cost = self.score.energy(a, r, start, start + work) + self.per_distance * max(start - aim, aim - start)
            cost += self.per_overlap * max(0, start - self.ceiling_start, start + work - self.ceiling_end) + self.price
            cost *= 1 + self.noise * self.rng.fraction()
            if cost < self.best_cost:
                self.best_cost, self.best_option, self.best_start = cost, k, start
                self.best_before = self.gaps.scanned_to
        return start

    def _squeeze(self, a: int, before: int, start: int) -> int:
        """Return a start in a gap that is too small. It decides whether the work after or before has to give way."""
        roll = self.rng.roll()
        if roll < tuning.PUSH_LATER or self.latest < self.problem.now:
            return self.soonest
        if self._is_held_up(a, before) and self.rng.chance(tuning.HELD_UP_WAITS_CHANCE):
            return self.soonest
        if roll < tuning.PULL_EARLIER:
            return self.latest
        if roll < tuning.PUSH_AND_PULL:
            return self.latest + self.rng.below(min(LAST_TIME, self.soonest - self.latest))
        return start

    def _is_held_up(self, a: int, before: int) -> bool:
        """Tell whether what comes before is late itself."""
        if before < self.board.count and self.board.time[points.start(before)] > self.problem.old_start[before]:
            return True
        for k in range(self.board.incoming.first[a], self.board.incoming.first[a + 1]):
            tail, b = self.board.incoming.other[k], points.activity(self.board.incoming.other[k])
            if (
                self.board.time[tail] + self.board.incoming.gap[k] >= self.soonest
                and self.board.time[points.start(b)] > self.problem.old_start[b]
            ):
                return True
        return False

    def _read_lags(self, a: int) -> None:
        self.floor_start, self.floor_end = self.board.floor(points.start(a)), self.board.floor(points.end(a))
        self.ceiling_start, self.ceiling_end = self.board.ceiling(points.start(a)), self.board.ceiling(points.end(a))
        if self.board.has_vessels:
            self.ceiling_start = min(self.ceiling_start, self.board.awaited_until(a))

    def _measure(self, a: int, r: int, work: int, before: int) -> None:
        free_from = self.board.free_from(r, before, a) if work > 0 else -NEVER
        free_until = self.board.free_until(r, a, self.board.next[before]) if work > 0 else NEVER
        self.soonest = self.board.earliest(a, r, work, max(self.floor_start, free_from), self.floor_end)
        self.latest = self.board.latest(a, r, work, self.ceiling_start, min(self.ceiling_end, free_until))
