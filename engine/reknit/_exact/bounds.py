"""The earliest that each activity could start and end if it had the plant to itself."""

from reknit._exact.alone import Alone
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import ints, ints_from
from reknit._support.constants import LAST_TIME, NEVER, NONE
from reknit._support.heap import Heap
from reknit._support.subset import Subset

SETTLED = -1
UNSETTLED = -2

# Bounds that are raised more often than this are probably on a cycle, which the caller can then look for.
_BASE_TURNS, _TURNS_PER_ACTIVITY = 1000, 64


class Bounds:
    """Raises the problem's `low` bounds. An arc's head needs its tail, so they hold whatever else is parked.

    `because[a]` is the arc of `needing` that last raised a bound of `a`, or NONE.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.alone = Alone(problem)
        self.waiting = Heap(self.problem.count)
        self.reached = Subset(self.problem.count)
        self.because = ints(self.problem.count, NONE)
        for_good = {r for r, _, end, _ in self.problem.plant.reductions if end == NEVER}
        self.dwindles = ints_from([r in for_good for r in range(self.problem.resource_count)])

    def propagate(self, component: int) -> int:
        """Return an activity that can have no place, else SETTLED, or UNSETTLED if the bounds keep rising.

        After dooming that activity, call again: the work goes on where it stopped.
        """
        problem, arcs = self.problem, self.problem.needing
        first, last = problem.components.first[component], problem.components.first[component + 1]
        if self.waiting.size == 0:
            for k in range(first, last):
                self.waiting.push(problem.components.items[k], k - last)
        turn = 0
        while self.waiting.size > 0:
            a = self.waiting.pop()
            if problem.doomed[a]:
                continue
            if not self._tighten(a):
                return a
            for k in range(arcs.first[a], arcs.first[a + 1]):
                head, bound = arcs.other[k], problem.low[arcs.own[k]] + arcs.gap[k]
                if bound > problem.low[head]:
                    problem.low[head] = bound
                    self.because[points.activity(head)] = k
                    self.waiting.push(points.activity(head), turn)
                    turn += 1
            if turn > _BASE_TURNS + _TURNS_PER_ACTIVITY * (last - first):
                self.waiting.clear()
                return UNSETTLED
        return SETTLED

    def doom(self, a: int) -> list[int]:
        """Mark the activity and all that depends on it as having no place; return those not marked before."""
        arcs = self.problem.needing
        self.reached.clear()
        self.reached.add(a)
        done = 0
        while done < self.reached.size:
            b = self.reached.items[done]
            done += 1
            self.problem.doomed[b] = 1
            for k in range(arcs.first[b], arcs.first[b + 1]):
                if not self.problem.doomed[points.activity(arcs.other[k])]:
                    self.reached.add(points.activity(arcs.other[k]))
        return self.reached.listed()

    def has_ceiling(self, component: int) -> bool:
        """Tell whether anything could keep the component from simply running later, one activity after another."""
        problem = self.problem
        for m in range(problem.components.first[component], problem.components.first[component + 1]):
            a = problem.components.items[m]
            if problem.high[points.start(a)] < problem.plant.last_start or problem.high[points.end(a)] < LAST_TIME:
                return True
            if problem.vessels.concern(a):
                return True
            for k in range(problem.incoming.first[a], problem.incoming.first[a + 1]):
                if problem.plant.lags.most[problem.incoming.constraint[k]] != NEVER:
                    return True
            lasting = False
            for k in range(problem.first_option[a], problem.last_option[a]):
                lasting = lasting or problem.calendars.is_lasting(problem.option_resource[k])
            if not lasting or (problem.crewed[a] and self._may_lose_a_pool(a)):
                return True
        return False

    def _may_lose_a_pool(self, h: int) -> bool:
        problem = self.problem
        while h != NONE:
            for k in range(problem.first_option[h], problem.last_option[h]):
                r = problem.option_resource[k]
                if self.dwindles[r] or not problem.calendars.is_lasting(r):
                    return True
            h = problem.next_hold[h]
        return False

    def _tighten(self, a: int) -> bool:
        """Move the bounds to the soonest place on any resource; tell whether there is one."""
        problem = self.problem
        first_start = first_end = NEVER
        for k in range(problem.first_option[a], problem.last_option[a]):
            start = self.alone.first_start(a, k, -NEVER)
            end = self.alone.first_end(a, k, start)
            if start <= problem.high[points.start(a)] and end <= problem.high[points.end(a)]:
                first_start, first_end = min(first_start, start), min(first_end, end)
        if first_start == NEVER:
            return False
        problem.low[points.start(a)], problem.low[points.end(a)] = first_start, first_end
        return True
