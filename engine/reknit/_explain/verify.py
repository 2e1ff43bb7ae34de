"""Finds the rules that placements break. It reads the tables, not the problem that the algorithms saw."""

from reknit._explain.overloads import overloads
from reknit._problem import time_points as points
from reknit._problem.plant import Plant
from reknit._support.arrays import Ints, ints
from reknit._support.constants import LAST_TIME, NEVER, NONE
from reknit._support.groups import Groups
from reknit._time.joint_calendar import JointCalendar


class Verifier:
    """A fault is `(rule, subject, other, amount)`; the subject is a hold, or a constraint for the lag rules."""

    def __init__(self, plant: Plant, time: Ints, resource: Ints, started: Ints, spare: "Ints | None" = None) -> None:
        """`spare` is for other routes than those of the plant."""
        self.plant = plant
        self.spare = self.plant.choices.spare if spare is None else spare
        self.has_vessels = self.plant.lags.vessel_count > 0
        if self.has_vessels:
            self.leaves = self.plant.lags.leaving_times(time, resource)
        self.time = time
        self.resource = resource
        self.started = started
        self.table = self.plant.activities
        self.joint = JointCalendar(self.plant.calendars)
        self.occupied = ints(self.table.holds, NONE)
        self.since = ints(self.table.holds)
        self.until = ints(self.table.holds)
        self.faults: list[tuple[str, int, int, int]] = []

    def finds_none(self, suspects: Ints) -> bool:
        """Check all dates and lags, but the rest only on the flagged resources, and stop at the first fault."""
        for a in range(self.table.count):
            h = NONE if self.resource[a] == NONE else a
            while h != NONE and not suspects[self.resource[h]]:
                h = self.table.next_hold[h]
            if h != NONE:
                self._check_activity(a)
            elif self.resource[a] != NONE:
                self._check_dates(a)
            if self.faults:
                return False
        self._check_the_rest(suspects)
        return not self.faults

    def run(self) -> list[tuple[str, int, int, int]]:
        for a in range(self.table.count):
            if self.resource[a] != NONE:
                self._check_activity(a)
        self._check_the_rest(ints(self.plant.resource_count, 1))
        return self.faults

    def _check_the_rest(self, suspects: Ints) -> None:
        lines = Groups(self.plant.resource_count, self.occupied)
        lines.sort_by(self.since)
        for r in range(self.plant.resource_count):
            if self.plant.capacity[r] == 1 and suspects[r]:
                self._check_line(r, lines)
        if self.plant.has_pools:
            for h, time, load in overloads(self.plant, self.occupied, self.since, self.until, self.started):
                self.faults.append(("capacity", h, load, time))
        for c in range(self.plant.lags.count):
            self._check_lag(c)

    def _check_activity(self, a: int) -> None:
        table = self.table
        r, start, end = self.resource[a], self.time[points.start(a)], self.time[points.end(a)]
        work = table.work_on(a, r)
        if self.spare[a]:
            self.faults.append(("route", a, NONE, 0))
            return
        if table.reported[a] and self.started[a]:
            self._check_holds(a, start, end)
            return
        h = a if work == NONE else table.next_hold[a]
        while h != NONE:
            if not table.allows(h, self.resource[h]):
                self.faults.append(("resource", h, self.resource[h], 0))
                return
            h = table.next_hold[h]
        true_end = end
        if start >= self.plant.speed_since[r] or not self.started[a]:
            true_end = self._paused_end(a, start, work) if table.pausing[a] else start + work
        if true_end > LAST_TIME:
            self.faults.append(("endless", a, r, 0))
            return
        if end != true_end:
            self.faults.append(("end", a, r, true_end))
        self._check_dates(a)
        self._check_holds(a, start, true_end)

    def _check_dates(self, a: int) -> None:
        order = self.table.order[a]
        if self.started[a]:
            return
        earliest = max(self.plant.now, self.plant.release_of(a))
        if self.plant.is_held(a):
            self.faults.append(("held", a, order, 0))
        if self.time[points.start(a)] < earliest:
            self.faults.append(("release", a, order, earliest))
        if order != NONE and self.time[points.end(a)] > self.plant.deadline[order]:
            self.faults.append(("deadline", a, order, self.plant.deadline[order]))

    def _check_holds(self, a: int, start: int, end: int) -> None:
        h = a
        while h != NONE:
            self._check_hold(h, a, start, self.table.until(h, start, end))
            h = self.table.next_hold[h]

    def _paused_end(self, a: int, start: int, work: int) -> int:
        self.joint.join(self.resource, self.table.length, self.table.next_hold, a)
        return self.joint.end_of(start, work)

    def _check_hold(self, h: int, a: int, start: int, until: int) -> None:
        leaves = max(until, self.leaves[a]) if self.has_vessels and h == a else until
        if leaves <= start:
            return
        r = self.resource[h]
        self.occupied[h], self.since[h], self.until[h] = r, start, leaves
        if self.started[a]:
            return
        pauses = self.table.pausing[a] and self.table.length[h] == NEVER
        if self.plant.calendars.earliest_start(r, start, -NEVER, until - start, pauses) != start:
            self.faults.append(("downtime", h, r, until))
        if self.table.units[h] > self.plant.capacity[r] == 1:
            self.faults.append(("capacity", h, self.table.units[h], start))

    def _check_line(self, r: int, lines: Groups) -> None:
        free, holder, family = -NEVER, NONE, NONE
        aborted_at = self.plant.aborted_at[r]
        last = held = previous = NONE
        for k in range(lines.first[r], lines.first[r + 1]):
            h = lines.items[k]
            a, start = self.table.owner[h], self.since[h]
            own = self.table.family[a]
            if start >= aborted_at:
                free, last, family = max(free, aborted_at), NONE, self.plant.aborted_family[r]
                aborted_at = NEVER
            if not self.started[a] and start < free:
                self.faults.append(("overlap", h, holder, 0))
            elif not self.started[a] and start < self.plant.changeovers.over_at(r, family, own, free):
                kind = "working_setup" if self.plant.setups.is_working(r, family, own) else "setup"
                self.faults.append((kind, h, last, self.plant.setups.between(r, family, own)))
            elif start < free and holder != NONE and not self.started[holder]:
                self.faults.append(("overlap", held, a, 0))  # reported work may start at `now`, and so come second
            if self.until[h] > free:
                free, holder, held = self.until[h], a, h
            if previous == NONE or start > self.since[previous] or self.until[h] >= self.until[previous]:
                previous, last, family = h, a, own

    def _check_lag(self, c: int) -> None:
        lags = self.plant.lags
        predecessor, successor = points.activity(lags.source[c]), points.activity(lags.target[c])
        if self.started[successor] or self.spare[successor] or self.spare[predecessor]:
            return
        if self.resource[successor] == NONE:
            if self.resource[predecessor] != NONE and lags.parks_backwards(c) and not self.started[predecessor]:
                self.faults.append(("parked_successor", c, NONE, 0))
        elif self.resource[predecessor] == NONE:
            self.faults.append(("parked_predecessor", c, NONE, 0))
        else:
            lag = self.time[lags.target[c]] - self.time[lags.source[c]]
            if not lags.least[c] <= lag <= lags.most[c]:
                self.faults.append(("lag", c, NONE, lag))
            if self.has_vessels and not lags.allows(c, self.resource[predecessor], self.resource[successor]):
                self.faults.append(("tie", c, NONE, 0))
