"""One true cause for each change. Where several are true, the one that leads back to the event soonest."""

from typing import Any

from reknit._explain.obstacles import Obstacles
from reknit._explain.report import Report
from reknit._model.outcome import BY_THE_EVENT, FOR_GAIN, OVERDUE, PARKED, Cause
from reknit._support import objects
from reknit._support.arrays import Ints, ints
from reknit._support.constants import NONE


class Causes:
    """`concerned` flags the activities that the event is about, and `broken` is the resource that it takes down.

    `waiting[a]` is the position of a change that has no cause yet. `first[b]` and `next` list the clashes with `b`.
    """

    def __init__(self, report: Report, concerned: Ints, broken: int) -> None:
        self.report, self.concerned = report, concerned
        self.problem = self.report.problem
        self.waiting = ints(self.problem.count, NONE)
        self.obstacles = Obstacles(self.problem, report.time, report.resource, self._open_ones(), concerned, broken)
        self.first, self.next = ints(self.problem.count, NONE), ints(self.obstacles.clashes)
        self.own_clash = ints(self.problem.count, NONE)
        self.queue = ints(self.problem.count)
        self.done = self.queued = 0
        self.ids = list(self.problem.plant.activities.index)
        self.downtimes: dict[int, Cause] = {}

    def fill_in(self) -> None:
        """Explain outwards: from the event, then from work that stayed, then from gains, and last within circles."""
        obstacles, listed = self.obstacles, self.report.listed
        for k in range(obstacles.clashes - 1, -1, -1):
            self.next[k], self.first[obstacles.culprit[k]] = self.first[obstacles.culprit[k]], k
            self.own_clash[obstacles.victim[k]] = k
        for a in range(self.problem.count):
            if self.waiting[a] != NONE and self._downtime_of(a) != NONE:
                self._settle(a, self._downtime(self._downtime_of(a)))
            elif self.concerned[a]:
                self._enqueue(a)
        self._spread()
        for a in range(self.problem.count):
            if self.waiting[a] == NONE:
                self._enqueue(a)
        self._spread()
        for k in range(len(self.report.changes)):
            if self.waiting[listed[k]] != NONE and self.own_clash[listed[k]] == NONE:
                self._settle(listed[k], self._without_a_clash(listed[k]))
        self._spread()
        for k in range(len(self.report.changes)):
            if self.waiting[listed[k]] != NONE:
                self._settle(listed[k], self._clash(self.own_clash[listed[k]]))
                self._spread()

    def _open_ones(self) -> Ints:
        """Give the causes that need no look at the old place, and flag the other changes."""
        problem, asked = self.problem, ints(self.problem.count)
        for k in range(len(self.report.changes)):
            a, change = self.report.listed[k], self.report.changes[k]
            if self.report.resource[a] == NONE:
                change.cause = PARKED
            elif self.concerned[a]:
                change.cause = BY_THE_EVENT
            elif problem.old_resource[a] == NONE:
                change.cause = FOR_GAIN
            elif problem.plant.activities.reported[a]:  # no rule is held against a reported run, so none explains this
                change.cause = OVERDUE if problem.old_start[a] < problem.now else BY_THE_EVENT
            elif problem.plant.is_tracked and problem.old_start[a] < problem.now:
                change.cause = OVERDUE
            else:
                self.waiting[a], asked[a] = k, 1
        return asked

    def _downtime_of(self, a: int) -> int:
        """A longer pause is the cause of whatever the later end runs into."""
        if self.obstacles.down[a] == NONE and (self.own_clash[a] != NONE or self.obstacles.barred[a]):
            return self.obstacles.pauses[a]
        return self.obstacles.down[a]

    def _without_a_clash(self, a: int) -> Any:
        if self.problem.old_start[a] < self.problem.now:
            return OVERDUE
        if self.obstacles.unready[a] != NONE:
            return self._downtime(self.obstacles.unready[a])
        return BY_THE_EVENT if self.obstacles.barred[a] else FOR_GAIN

    def _spread(self) -> None:
        while self.done < self.queued:
            b = self.queue[self.done]
            k, self.first[b] = self.first[b], NONE
            while k != NONE:
                if self.waiting[self.obstacles.victim[k]] != NONE:
                    self._settle(self.obstacles.victim[k], self._clash(k))
                k = self.next[k]
            self.done += 1

    def _settle(self, a: int, cause: Any) -> None:
        self.report.changes[self.waiting[a]].cause = cause
        self.waiting[a] = NONE
        self._enqueue(a)

    def _enqueue(self, a: int) -> None:
        if self.first[a] != NONE:
            self.queue[self.queued] = a
            self.queued += 1

    def _downtime(self, r: int) -> Any:
        if r not in self.downtimes:
            self.downtimes[r] = Cause("downtime", self.report.names[r])
        return self.downtimes[r]

    def _clash(self, k: int) -> Any:
        cause, r = objects.blank_record(Cause), self.obstacles.over[k]
        objects.fill(cause, "kind", "lag" if r == NONE else "taken")
        objects.fill(cause, "resource", None if r == NONE else self.report.names[r])
        objects.fill(cause, "activity", self.ids[self.obstacles.culprit[k]])
        objects.fill(cause, "choice", None)
        return cause
