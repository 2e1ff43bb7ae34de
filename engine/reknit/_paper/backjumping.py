"""Allocating one component by conflict-directed backjumping with backmarking (Barták and Vlk, section 5.7)."""

from itertools import accumulate

from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._board.gaps import Gaps
from reknit._exact.temporal_network import TemporalNetwork
from reknit._paper.conflict_sets import ConflictSets
from reknit._problem import time_points as points
from reknit._support.arrays import ints, ints_from
from reknit._support.constants import LAST_TIME, NEVER, NONE

# Entering a level looks at every earlier one, but such a look is far cheaper than the usual step.
_LEVELS_PER_STEP = 8


class Backjumping:
    """Finds what plain backtracking would find, trying starts in rising order and resources by the ESSLPE rule.

    A *level* is an activity's position in the order of allocation, and a *slot* one of its options. Unlike in the
    paper the resource is part of the value, since otherwise a jump could pass over a solution. The needs' resources
    are not: each takes the first that is free, so with pools a solution can be missed.
    """

    def __init__(self, board: Board, backmarking: bool) -> None:
        self.board = board
        self.problem = self.board.problem
        self.gaps = Gaps(board)
        self.backmarking = backmarking
        self.level_of = ints(self.problem.count, NONE)
        self.jumps = 0
        self.clock = 0

    def allocate(self, network: TemporalNetwork, order: list[int], min_starts: list[int], budget: Budget) -> bool:
        """Place all of the activities, or none."""
        self._prepare(network, order, min_starts)
        mark = self.board.mark
        found = self._search(budget)
        for level in range(len(self.order)):
            self.level_of[self.order[level]] = NONE
        if not found:
            self.board.undo(mark)
        return found

    def _prepare(self, network: TemporalNetwork, order: list[int], min_starts: list[int]) -> None:
        size = len(order)
        self.network = network
        self.conflicts = ConflictSets(size)
        self.order = ints_from(order)
        self.node = ints_from([network.node[a] for a in order])
        self.min_start = ints_from(min_starts)
        self.marks = ints(size)
        self.chosen = ints(size)
        self.placed_at = ints(size)
        self.low_end = ints(size)
        self.high = ints(points.count(size))
        self.high_culprit = ints(points.count(size))
        self.high_is_from_end = ints(points.count(size))
        options = []
        for level in range(size):
            self.level_of[self.order[level]] = level
            options.append(self.problem.last_option[self.order[level]] - self.problem.first_option[self.order[level]])
        self.first_slot = ints_from(accumulate(options, initial=0))
        slots = self.first_slot[size]
        self.next_start = ints(slots)
        self.marked_from = ints(slots)
        self.marked_to = ints(slots, -NEVER)
        self.marked_at = ints(slots)
        self.marked_blockers: list[list[tuple[int, int]] | None] = [None] * slots

    def _search(self, budget: Budget) -> bool:
        level, entering = 0, True
        while level < len(self.order):
            steps = self.board.steps
            if entering:
                self._update_bounds(level)
            entering = self._choose(level)
            if entering:
                level += 1
            else:
                self._blame_upper_bounds(level)
                culprit = self.conflicts.pass_back(level)
                if culprit == NONE:
                    return False
                self._skip(culprit, level)
                self.board.undo(self.marks[culprit])
                level = culprit
                self.jumps += 1
            if not budget.spend(1 + level // _LEVELS_PER_STEP + self.board.steps - steps):
                return False
        return True

    def _update_bounds(self, level: int) -> None:
        """The paper's algorithm 5, blaming only the activities that set the final bounds."""
        low, high = self.min_start[level], self.network.distance(0, self.node[level])
        low_culprit = high_culprit = NONE
        for earlier in range(level):
            start = self.board.time[points.start(self.order[earlier])]
            behind = self.network.distance(self.node[level], self.node[earlier])
            ahead = self.network.distance(self.node[earlier], self.node[level])
            if behind != NEVER and start - behind > low:
                low, low_culprit = start - behind, earlier
            if ahead != NEVER and start + ahead < high:
                high, high_culprit = start + ahead, earlier
        self.conflicts.clear(level)
        self.conflicts.blame(level, low_culprit, NEVER, 0)
        side = points.start(level)
        self.high[side], self.high_culprit[side], self.high_is_from_end[side] = high, high_culprit, 0
        low = self._apply_exact_lags(level, low)
        for slot in range(self.first_slot[level], self.first_slot[level + 1]):
            self.next_start[slot] = low

    def _apply_exact_lags(self, level: int, low: int) -> int:
        """Tighten the bounds where the network had to relax a lag on an end; return the lower bound of the start."""
        board, a = self.board, self.order[level]
        self.low_end[level] = self.problem.low[points.end(a)]
        self.high[points.end(level)], self.high_culprit[points.end(level)] = self.problem.high[points.end(a)], NONE
        for k in range(board.incoming.first[a], board.incoming.first[a + 1]):
            tail, at_end = board.incoming.other[k], points.is_end(board.incoming.own[k])
            bound = board.time[tail] + board.incoming.gap[k]
            if board.is_placed(points.activity(tail)) and bound > (self.low_end[level] if at_end else low):
                self.conflicts.blame(level, self.level_of[points.activity(tail)], NEVER, self._varies(tail))
                if at_end:
                    self.low_end[level] = bound
                else:
                    low = bound
        for k in range(board.outgoing.first[a], board.outgoing.first[a + 1]):
            head = board.outgoing.other[k]
            side = points.end(level) if points.is_end(board.outgoing.own[k]) else points.start(level)
            bound = board.time[head] - board.outgoing.gap[k]
            if board.is_placed(points.activity(head)) and bound < self.high[side]:
                self.high[side], self.high_culprit[side] = bound, self.level_of[points.activity(head)]
                self.high_is_from_end[side] = self._varies(head)
        return low

    def _choose(self, level: int) -> bool:
        """Place the level's activity at its next value, if it has one within its bounds."""
        problem, a = self.problem, self.order[level]
        limit = NEVER
        self.gaps.reset()
        for k in range(problem.first_option[a], problem.last_option[a]):
            start = self._scan(level, k, limit)
            if start > limit or start > problem.high[points.start(a)]:
                continue
            end = self.board.end_at(a, problem.option_resource[k], problem.work(a, k), start)
            if start > self.high[points.start(level)]:
                limit = start
            elif end <= self.high[points.end(level)]:
                limit = start
                self.gaps.offer(a, k, start, start)
        if self.gaps.option == NONE:
            return False
        self.clock += 1
        self.marks[level], self.chosen[level], self.placed_at[level] = self.board.mark, self.gaps.option, self.clock
        self.gaps.take(a)
        return True

    def _scan(self, level: int, k: int, limit: int) -> int:
        """Advance a slot to its next free start, and blame the levels that are in the way."""
        a, slot = self.order[level], self._slot(level, k)
        if self.board.crewed[a]:
            return self._scan_with_crew(level, k, limit)
        since = start = self.next_start[slot]
        blockers = None
        if self.backmarking and self._is_marked(slot, start):
            since, start, blockers = self.marked_from[slot], self.marked_to[slot], self.marked_blockers[slot]
        start = self.board.earliest(
            a, self.problem.option_resource[k], self.problem.work(a, k), start, self.low_end[level]
        )
        found = self.gaps.scan(a, k, start, -NEVER, limit)
        self.board.steps += 1
        if found > start and level > 0:
            more = self._blockers(a, k, start)
            if more:
                blockers = more if blockers is None else blockers + more
        if blockers is not None:
            for culprit, margin in blockers:
                self.conflicts.blame(level, culprit, margin, 1)
        # A start that only the lag on the end rules out may be free when the level is entered again.
        if self.backmarking and found > since and self.low_end[level] - self.problem.work(a, k) <= since:
            self.marked_from[slot], self.marked_to[slot], self.marked_at[slot] = since, found, self.clock
            self.marked_blockers[slot] = blockers
        self.next_start[slot] = found
        return found

    def _scan_with_crew(self, level: int, k: int, limit: int) -> int:
        """Also blame the levels that hold, meanwhile, a pool that the activity could use."""
        board, problem, a, slot = self.board, self.problem, self.order[level], self._slot(level, k)
        start, work = self.next_start[slot], problem.work(a, k)
        found = self.next_start[slot] = self.gaps.scan(a, k, start, self.low_end[level], limit)
        if found == start or level == 0:
            return found
        for culprit, margin in self._blockers(a, k, start):
            self.conflicts.blame(level, culprit, margin, 1)
        self._blame_pool(level, problem.option_resource[k], start, min(found, LAST_TIME), work)
        h = problem.next_hold[a]
        while h != NONE:
            span = min(work, board.crew.length[h])
            for option in range(problem.first_option[h], problem.last_option[h]):
                self._blame_pool(level, problem.option_resource[option], start, min(found, LAST_TIME), span)
            h = problem.next_hold[h]
        return found

    def _blame_pool(self, level: int, r: int, start: int, found: int, span: int) -> None:
        """A hold stays in the way until it starts after the span from `start`, or has moved by that much."""
        if not self.board.pooled[r] or span == 0:
            return
        profiles, setups = self.board.holdings.profiles, self.board.changeovers
        profiles.collect(r, setups.all_begin_from(r, start), setups.all_over_at(r, found + span) - 1)
        for i in range(profiles.found.size):
            b = profiles.owner[profiles.found.items[i]]
            overlap = start + span - self.board.time[points.start(b)]
            self.conflicts.blame(level, self.level_of[b], overlap if overlap > 0 else span, 1)

    def _is_marked(self, slot: int, start: int) -> bool:
        """Tell whether this start was found occupied before, by activities that have not moved since."""
        if not self.marked_from[slot] <= start < self.marked_to[slot]:
            return False
        blockers = self.marked_blockers[slot]
        if blockers is not None:
            for culprit, _ in blockers:
                if self.placed_at[culprit] > self.marked_at[slot]:
                    return False
        return True

    def _blockers(self, a: int, k: int, start: int) -> list[tuple[int, int]]:
        """Return the levels that the last scan stepped over, each with how far it would have to move to clear."""
        board, r, work = self.board, self.problem.option_resource[k], self.problem.work(a, k)
        blockers = []
        node = self.gaps.scanned_to
        while node != NONE and node < board.count and board.free_from(r, node, a) > start:
            if self.level_of[node] != NONE:
                tried = board.earliest(a, r, work, max(start, board.free_from(r, board.previous[node], a)), -NEVER)
                overlap = board.end_at(a, r, work, tried) - board.free_until(r, a, node)
                blockers.append((self.level_of[node], max(1, overlap)))
            node = board.previous[node]
        return blockers

    def _blame_upper_bounds(self, level: int) -> None:
        """Blame the levels that cap this one, by how much later they must be to let its next value in."""
        board, problem, a = self.board, self.problem, self.order[level]
        for k in range(problem.first_option[a], problem.last_option[a]):
            start = self.next_start[self._slot(level, k)]
            end = board.end_at(a, problem.option_resource[k], problem.work(a, k), start)
            if start > problem.high[points.start(a)] or end > problem.high[points.end(a)]:
                continue
            side = points.start(level) if start > self.high[points.start(level)] else points.end(level)
            culprit, margin = self.high_culprit[side], (end if points.is_end(side) else start) - self.high[side]
            if culprit != NONE and self.high_is_from_end[side]:
                b = self.order[culprit]
                was, new_end = board.time[points.start(b)], board.time[points.end(b)] + margin
                margin = board.earliest(b, board.resource[b], board.work[b], was, new_end) - was
            self.conflicts.blame(level, culprit, margin, self.high_is_from_end[side])

    def _skip(self, culprit: int, level: int) -> None:
        """Rule out the culprit's values that would fail for the same reason."""
        cell = self.conflicts.cell(level, culprit)
        start = min(NEVER, self.board.time[points.start(self.order[culprit])] + self.conflicts.margin[cell])
        chosen = self._slot(culprit, self.chosen[culprit])
        for slot in range(self.first_slot[culprit], self.first_slot[culprit + 1]):
            if slot == chosen or not self.conflicts.on_resource[cell]:
                self.next_start[slot] = max(self.next_start[slot], start)

    def _slot(self, level: int, k: int) -> int:
        return self.first_slot[level] + k - self.problem.first_option[self.order[level]]

    def _varies(self, point: int) -> bool:
        """Tell whether a point is an end whose distance from the start depends on the place."""
        a = points.activity(point)
        return points.is_end(point) and self.problem.most_span(a) != self.problem.least_work(a)
