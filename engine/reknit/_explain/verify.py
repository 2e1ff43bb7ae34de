"""Finds the rules that placements break. It reads the tables, not the problem that the algorithms saw."""

from reknit._problem import time_points as points
from reknit._problem.plant import Plant
from reknit._support.arrays import Ints, ints
from reknit._support.constants import LAST_TIME, NEVER, NONE
from reknit._support.groups import Groups


class Verifier:
    """A fault is `(rule, subject, other, amount)`; the subject is an activity, or a constraint for the lag rules."""

    def __init__(self, plant: Plant, time: Ints, resource: Ints, started: Ints) -> None:
        self.plant = plant
        self.time = time
        self.resource = resource
        self.started = started
        self.occupied = ints(plant.activities.count, NONE)
        self.faults: list[tuple[str, int, int, int]] = []

    def run(self) -> list[tuple[str, int, int, int]]:
        starts = ints(self.plant.activities.count)
        for a in range(self.plant.activities.count):
            if self.resource[a] != NONE:
                starts[a] = self.time[points.start(a)]
                self._check_activity(a)
        lines = Groups(self.plant.resource_count, self.occupied)
        lines.sort_by(starts)
        for r in range(self.plant.resource_count):
            self._check_line(r, lines)
        for c in range(self.plant.lags.count):
            self._check_lag(c)
        return self.faults

    def _check_activity(self, a: int) -> None:
        plant = self.plant
        r, start, end = self.resource[a], self.time[points.start(a)], self.time[points.end(a)]
        work, pausing, order = plant.activities.work_on(a, r), plant.activities.pausing[a], plant.activities.order[a]
        if work == NONE:
            self.faults.append(("resource", a, r, 0))
            return
        true_end = plant.calendars.end_of(r, start, work, pausing)
        if true_end > LAST_TIME:
            self.faults.append(("endless", a, r, 0))
            return
        if end != true_end:
            self.faults.append(("end", a, r, true_end))
        if work > 0:
            self.occupied[a] = r
        if self.started[a]:
            return
        earliest = max(plant.now, 0 if order == NONE else plant.release[order])
        if start < earliest:
            self.faults.append(("release", a, order, earliest))
        if order != NONE and end > plant.deadline[order]:
            self.faults.append(("deadline", a, order, plant.deadline[order]))
        if plant.calendars.earliest_start(r, start, -NEVER, work, pausing) != start:
            self.faults.append(("downtime", a, r, 0))

    def _check_line(self, r: int, lines: Groups) -> None:
        free, holder, family = -NEVER, NONE, NONE
        aborted_at = self.plant.aborted_at[r]
        last = NONE
        for k in range(lines.first[r], lines.first[r + 1]):
            a = lines.items[k]
            start = self.time[points.start(a)]
            if start >= aborted_at:
                free, last, family = max(free, aborted_at), NONE, self.plant.aborted_family[r]
                aborted_at = NEVER
            setup = self.plant.setups.between(r, family, self.plant.activities.family[a])
            if not self.started[a] and start < free:
                self.faults.append(("overlap", a, holder, 0))
            elif not self.started[a] and start < free + setup:
                self.faults.append(("setup", a, last, setup))
            if self.time[points.end(a)] > free:
                free, holder = self.time[points.end(a)], a
            last, family = a, self.plant.activities.family[a]

    def _check_lag(self, c: int) -> None:
        lags = self.plant.lags
        predecessor, successor = points.activity(lags.source[c]), points.activity(lags.target[c])
        if self.started[successor]:
            return
        if self.resource[successor] == NONE:
            if self.resource[predecessor] != NONE and lags.most[c] != NEVER and not self.started[predecessor]:
                self.faults.append(("parked_successor", c, NONE, 0))
        elif self.resource[predecessor] == NONE:
            self.faults.append(("parked_predecessor", c, NONE, 0))
        else:
            lag = self.time[lags.target[c]] - self.time[lags.source[c]]
            if not lags.least[c] <= lag <= lags.most[c]:
                self.faults.append(("lag", c, NONE, lag))
