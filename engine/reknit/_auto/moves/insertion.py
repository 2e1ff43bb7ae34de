"""Insertion: choosing where and when to put an activity back, even if that means shifting its neighbours."""

from math import inf

from reknit._auto import tuning
from reknit._auto.settle import Settler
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

    def aim(self, a: int) -> int:
        """Return where the activity would like to start: as planned, or sooner if its order is late."""
        lateness, wanted = self.score.lateness, self.problem.wanted_start(a)
        order = lateness.watched[a]
        if order == NONE or lateness.held[order] == 0 or self.rng.chance(tuning.IGNORE_LATENESS_CHANCE):
            return wanted
        since = self.board.time[points.start(a)] if self.rng.coin() else wanted
        sooner = 1 + self.rng.below(tuning.LATENESS_REACH * lateness.held[order])
        return max(self.problem.low[points.start(a)], min(since, LAST_TIME) - sooner)

    def insert_after(self, a: int, k: int, before: int, aim: int) -> bool:
        """Use option `k`, right behind the node `before`."""
        problem = self.problem
        r, work = problem.option_resource[k], problem.work(a, k)
        self._read_lags(a)
        self._measure(a, r, work, before)
        start = min(max(aim, min(self.soonest, self.latest)), max(self.soonest, self.latest))
        if self.soonest > self.latest:
            start = self._squeeze(a, before, start)
        start = self.board.earliest(a, r, work, max(start, problem.low[points.start(a)]), problem.low[points.end(a)])
        if start > problem.high[points.start(a)]:
            return False
        self.settler.insert(a, r, work, start, before)
        return True

    def insert_near(self, a: int, k: int, aim: int) -> bool:
        """Use option `k`, before or behind whatever runs there at that time."""
        board, r = self.board, self.problem.option_resource[k]
        before = board.locate(r, aim)
        if before < board.count and board.time[points.end(before)] > aim and self.rng.coin():
            before = board.previous[before]
        return self.insert_after(a, k, before, self.aim(a))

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
        self.best_cost, self.best_option = inf, NONE
        k = first + self.rng.below(count)
        for _ in range(min(count, tuning.MOST_RESOURCES_TRIED)):
            self._consider(a, k, aim)
            k = k + 1 if k + 1 < first + count else first
        return self.best_option != NONE and self.insert_after(a, self.best_option, self.best_before, aim)

    def _consider(self, a: int, k: int, aim: int) -> None:
        board, problem = self.board, self.problem
        r, work = problem.option_resource[k], problem.work(a, k)
        since = board.earliest(a, r, work, max(min(aim, self.ceiling_start), self.floor_start), self.floor_end)
        if since > problem.high[points.start(a)]:
            return
        before = board.locate(r, since)
        if before < board.count and work > 0:
            before = board.previous[before]
        for _ in range(tuning.MOST_GAPS_TRIED):
            board.steps += 1
            self._measure(a, r, work, before)
            start = max(self.soonest, min(aim, self.latest))
            distance = start + work - problem.duration[a] - aim
            cost = self.score.energy(a, r, start, start + work) + self.per_distance * max(distance, -distance)
            if start > problem.high[points.start(a)] or (cost >= self.best_cost and start > aim):
                return
            cost += self.per_overlap * max(0, self.soonest - self.latest)
            cost *= 1 + self.noise * self.rng.fraction()
            if cost < self.best_cost:
                self.best_cost, self.best_option, self.best_before = cost, k, before
            before = board.next[before]
            if before >= board.count or work == 0 or self.soonest > self.ceiling_start + problem.duration[a]:
                return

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
        board, arcs = self.board, self.board.incoming
        if before < board.count and board.time[points.start(before)] > self.problem.old_start[before]:
            return True
        for k in range(arcs.first[a], arcs.first[a + 1]):
            tail, b = arcs.other[k], points.activity(arcs.other[k])
            if (
                board.time[tail] + arcs.gap[k] >= self.soonest
                and board.time[points.start(b)] > self.problem.old_start[b]
            ):
                return True
        return False

    def _read_lags(self, a: int) -> None:
        self.floor_start, self.floor_end = self.board.floor(points.start(a)), self.board.floor(points.end(a))
        self.ceiling_start, self.ceiling_end = self.board.ceiling(points.start(a)), self.board.ceiling(points.end(a))

    def _measure(self, a: int, r: int, work: int, before: int) -> None:
        board = self.board
        free_from = board.free_from(r, before, a) if work > 0 else -NEVER
        free_until = board.free_until(r, a, board.next[before]) if work > 0 else NEVER
        self.soonest = board.earliest(a, r, work, max(self.floor_start, free_from), self.floor_end)
        self.latest = board.latest(a, r, work, self.ceiling_start, min(self.ceiling_end, free_until))
