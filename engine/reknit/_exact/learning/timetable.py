"""One capacity: work is kept out of the times that other work is sure to fill."""

from __future__ import annotations

from reknit._board.budget import Budget
from reknit._exact.learning.trail import Trail
from reknit._problem import time_points as points
from reknit._support.arrays import ints, ints_from
from reknit._support.constants import NEVER, NONE

_TASKS_PER_STEP = 8

Task = tuple[int, int, int]
"""The variable that is its start, its span and its units."""


class Timetable:
    """A task is sure to run from its latest start to its earliest end. Those parts add up to a profile, in which
    `height[s]` lasts from `time[s]` to `time[s + 1]`. Timetables are linked through `rest`, since a list would need
    the interpreter's lock."""

    def __init__(self, trail: Trail, capacity: int, tasks: list[Task], rest: Timetable | None) -> None:
        self.trail, self.rest = trail, rest
        self.capacity = capacity
        self.count = len(tasks)
        tasks = sorted(tasks, key=_smallness)  # the largest make the shortest explanations
        self.view = ints_from([2 * task[0] for task in tasks])
        self.span, self.units = ints_from([task[1] for task in tasks]), ints_from([task[2] for task in tasks])
        self.sure = ints(points.count(self.count))
        self.order = ints_from(range(points.count(self.count)))
        self.time, self.height = ints(points.count(self.count) + 2), ints(points.count(self.count) + 2)

    def propagate(self, position: int, budget: Budget) -> bool:
        """Propagate the timetable that is so many further on. Return False on a conflict."""
        if position > 0 and self.rest is not None:
            return self.rest.propagate(position - 1, budget)
        budget.spend(self.count // _TASKS_PER_STEP)
        peak = self._build()
        if self.height[peak] > self.capacity:
            middle = self.time[peak] + (self.time[peak + 1] - self.time[peak]) // 2
            self._explain(NONE, middle, middle, self.capacity)
            return False
        for i in range(self.count):
            free = self.trail.bound[self.view[i]] < -self.trail.bound[self.view[i] + 1]
            if free and self.height[peak] + self.units[i] > self.capacity and not (self._delay(i) and self._hasten(i)):
                return False
        return True

    def _build(self) -> int:
        """Lay out the profile, and return its highest step."""
        for i in range(self.count):
            self.sure[points.start(i)] = -self.trail.bound[self.view[i] + 1]
            self.sure[points.end(i)] = self.trail.bound[self.view[i]] + self.span[i]
        for k in range(1, points.count(self.count)):  # they are nearly in order from the last call
            point, slot = self.order[k], k
            while slot > 0 and self.sure[self.order[slot - 1]] > self.sure[point]:
                self.order[slot] = self.order[slot - 1]
                slot -= 1
            self.order[slot] = point
        s = peak = 0
        self.time[0], self.height[0] = -NEVER, 0
        for k in range(points.count(self.count)):
            point, i = self.order[k], points.activity(self.order[k])
            if self.sure[points.start(i)] < self.sure[points.end(i)]:
                if self.sure[point] > self.time[s]:
                    peak = s if self.height[s] > self.height[peak] else peak
                    s += 1
                    self.time[s], self.height[s] = self.sure[point], self.height[s - 1]
                self.height[s] += -self.units[i] if points.is_end(point) else self.units[i]
        self.time[s + 1], self.steps = NEVER, s + 1
        return peak

    def _delay(self, i: int) -> bool:
        view, span = self.view[i], self.span[i]
        s = self._step_at(self.trail.bound[view])
        while self.time[s] < self.trail.bound[view] + span:
            if self._is_full(s, i):
                last = self.time[s + 1] - 1
                first = min(last, self.trail.bound[view] + span - 1)
                self.trail.because(view, first + 1 - span)
                self._explain(i, first, last, self.capacity - self.units[i])
                if not self.trail.imply(view, last + 1, False):
                    return False
            s += 1
        return True

    def _hasten(self, i: int) -> bool:
        view, span = self.view[i] + 1, self.span[i]
        s = self._step_at(span - self.trail.bound[view] - 1)
        while s > 0 and self.time[s + 1] > -self.trail.bound[view]:
            if self._is_full(s, i):
                first = self.time[s]
                last = max(first, -self.trail.bound[view])
                self.trail.because(view, -last)
                self._explain(i, first, last, self.capacity - self.units[i])
                if not self.trail.imply(view, span - first, False):
                    return False
            s -= 1
        return True

    def _is_full(self, s: int, i: int) -> bool:
        if self.height[s] + self.units[i] <= self.capacity:
            return False
        return not self.sure[points.start(i)] <= self.time[s] < self.sure[points.end(i)]

    def _step_at(self, time: int) -> int:
        low, high = 0, self.steps
        while high - low > 1:
            middle = (low + high) // 2
            if self.time[middle] <= time:
                low = middle
            else:
                high = middle
        return low

    def _explain(self, besides: int, first: int, last: int, room: int) -> None:
        """List the facts by which other tasks take more than `room` from the moment `first` to the moment `last`."""
        for i in range(self.count):
            if i != besides and self.sure[points.start(i)] <= first and last < self.sure[points.end(i)]:
                self.trail.because(self.view[i], last + 1 - self.span[i])
                self.trail.because(self.view[i] + 1, -first)
                room -= self.units[i]
                if room < 0:
                    return


def _smallness(task: Task) -> int:
    return -task[2]
