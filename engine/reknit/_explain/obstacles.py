"""What stands in the way of putting a moved activity back, alone, into its old place in the new schedule."""

from reknit._explain.occupancy import Occupancy
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import Ints, copied, ints
from reknit._support.constants import LAST_TIME, NEVER, NONE, UNLIMITED
from reknit._support.heap import Heap
from reknit._time.joint_calendar import JointCalendar

# A few are enough to find one whose own move leads back to the event.
_MOST_RIVALS = 4


class Obstacles:
    """Looks at the `asked` activities. For each it notes a resource that is `down` then, one that only `pauses` it for
    longer, one that is `unready` after an aborted run, and whether the place is `barred` by its own data.

    A *clash* is with another activity: `culprit[k]` keeps `victim[k]` off `over[k]`, which is NONE for a lag.
    """

    def __init__(self, problem: Problem, time: Ints, resource: Ints, asked: Ints, concerned: Ints, broken: int) -> None:
        self.problem, self.plant, self.table = problem, problem.plant, problem.plant.activities
        self.time, self.resource, self.concerned, self.broken = time, resource, concerned, broken
        self.occupancy = Occupancy(self.plant, time, resource)
        self.joint = JointCalendar(self.plant.calendars)
        self.ending = Heap(len(self.occupancy.found) if self.plant.has_pools else 0)
        count = self.table.count
        self.old_time = copied(self.table.time)
        self.down, self.pauses, self.unready = ints(count, NONE), ints(count, NONE), ints(count, NONE)
        self.barred = ints(count)
        self.clashes = 0
        self.vessels, self.awaited = self.problem.vessels, ints(count if self.problem.vessels.exist else 0, -NEVER)
        self.culprit, self.victim, self.over = ints(count), ints(count), ints(count)
        self._look(asked)

    def _look(self, asked: Ints) -> None:
        for c in range(self.plant.lags.count if self.vessels.exist else 0):
            a, b = self.vessels.first[c], self.vessels.second[c]
            if a != NONE and self.resource[a] != NONE and self.resource[b] != NONE:
                self._look_at_vessel(c, a, b, asked)
        for a in range(self.table.count):
            if asked[a]:
                self._look_at(a)
        lags = self.plant.lags
        for c in range(lags.count):
            source, target = lags.source[c], lags.target[c]
            predecessor, successor = points.activity(source), points.activity(target)
            if self.resource[predecessor] == NONE or self.resource[successor] == NONE:
                continue
            if asked[successor] and not lags.least[c] <= self.old_time[target] - self.time[source] <= lags.most[c]:
                self._note(predecessor, successor, NONE)
            if not asked[predecessor] or self.problem.started[successor]:
                continue
            if not lags.least[c] <= self.time[target] - self.old_time[source] <= lags.most[c]:
                self._note(successor, predecessor, NONE)

    def _look_at_vessel(self, c: int, a: int, b: int, asked: Ints) -> None:
        if asked[a] and not self.plant.lags.allows(c, self.table.resource[a], self.resource[b]):
            self._note(b, a, NONE)
        if asked[b] and not self.plant.lags.allows(c, self.resource[a], self.table.resource[b]):
            self._note(a, b, NONE)
        if self.plant.lags.blocks(c):
            self.awaited[a] = max(self.awaited[a], self.time[points.start(b)])
            if asked[b] and self._could_not_wait(a, b):
                self._note(a, b, NONE)

    def _could_not_wait(self, a: int, b: int) -> bool:
        """Tell whether `a` would be in the way of other work if it kept its resource until the old start of `b`."""
        r, since, until = self.resource[a], self.occupancy.until[a], self.old_time[points.start(b)]
        if until <= since or self.plant.capacity[r] == UNLIMITED:
            return False
        if self.plant.capacity[r] > 1:
            return self._first_overload(a, r, since, until, b) != NEVER
        before, after = self.occupancy.neighbour(r, since, -1, b), self.occupancy.neighbour(r, since, 1, b)
        if (
            before != NONE
            and self.occupancy.owner[before] != a
            and self._is_too_soon(r, self.occupancy.owner[before], self._until(before, b), a, since)
        ):
            return True
        return after != NONE and self._is_too_soon(
            r, a, until, self.occupancy.owner[after], self.occupancy.since[after]
        )

    def _is_too_soon(self, r: int, first: int, free: int, second: int, start: int) -> bool:
        return start < self.plant.changeovers.over_at(r, self.table.family[first], self.table.family[second], free)

    def _look_at(self, a: int) -> None:
        start, end, order = self.old_time[points.start(a)], self._end_in_the_old_place(a), self.table.order[a]
        if end > self.old_time[points.end(a)]:
            self.pauses[a] = self.broken
        self.old_time[points.end(a)] = end
        self.barred[a] = end > LAST_TIME or start < self.plant.release_of(a)
        self.barred[a] |= order != NONE and end > self.plant.deadline[order]
        h = a
        while h != NONE and self.down[a] == NONE:
            r, until = self.table.resource[h], self.table.until(h, start, end)
            self.barred[a] |= not self.table.allows(h, r)
            leaves = max(until, self.awaited[a]) if h < len(self.awaited) else until
            if leaves > start:
                self._look_at_hold(h, a, r, start, until, leaves)
            h = self.table.next_hold[h]

    def _end_in_the_old_place(self, a: int) -> int:
        work = self.table.work_on(a, self.table.resource[a])
        if not self.table.pausing[a] or work == NONE:
            return self.old_time[points.end(a)]
        self.joint.join(self.table.resource, self.table.length, self.table.next_hold, a)
        return self.joint.end_of(self.old_time[points.start(a)], work)

    def _look_at_hold(self, h: int, a: int, r: int, start: int, until: int, leaves: int) -> None:
        may_pause = self.table.pausing[a] and self.table.length[h] == NEVER
        if until > start and self.plant.calendars.down_from(r, start) < (start + 1 if may_pause else until):
            self.down[a] = r
        elif self.table.units[h] > self.plant.capacity[r]:
            self.barred[a] = 1
        elif self.plant.capacity[r] == 1:
            self._look_at_line(a, r, start, leaves)
        elif self.plant.capacity[r] != UNLIMITED:
            self._look_at_pool(a, r, start, leaves)

    def _look_at_line(self, a: int, r: int, start: int, until: int) -> None:
        count = self._gather(r, start, until, a)
        for k in range(min(count, _MOST_RIVALS)):
            self._note(self.occupancy.owner[self.occupancy.found[count - 1 - k]], a, r)
        if count == 0 and self.plant.setups.longest[r] > 0:
            self._look_at_setups(a, r, start, until)

    def _look_at_setups(self, a: int, r: int, start: int, until: int) -> None:
        occupancy, setups, family = self.occupancy, self.plant.changeovers, self.table.family
        before, after = occupancy.neighbour(r, start, -1, a), occupancy.neighbour(r, until, 1, a)
        free = -NEVER if before == NONE else self._until(before, a)
        if before != NONE and self.problem.started[occupancy.owner[before]]:
            free = occupancy.free_from(r, before) if free == occupancy.until[before] else free
        aborted_at = self.plant.aborted_at[r]
        if -NEVER < aborted_at <= start and (before == NONE or occupancy.since[before] < aborted_at):
            if start < setups.over_at(r, self.plant.aborted_family[r], family[a], max(free, aborted_at)):
                self.unready[a] = r
        elif before != NONE and start < setups.over_at(r, family[occupancy.owner[before]], family[a], free):
            self._note(occupancy.owner[before], a, r)
        b = NONE if after == NONE else occupancy.owner[after]
        is_planned = b != NONE and not self.problem.started[b]
        if is_planned and occupancy.since[after] < setups.over_at(r, family[a], family[b], until):
            self._note(b, a, r)

    def _look_at_pool(self, a: int, r: int, start: int, until: int) -> None:
        time = self._first_overload(a, r, start, until, a)
        if time != NEVER:
            self._blame(a, r, time, self.plant.capacity[r] - self._demand(a, r, time))

    def _gather(self, r: int, start: int, until: int, a: int) -> int:
        """Like the occupancy's, but work that waits for `a` leaves when that starts in its old place."""
        count, kept = self.occupancy.gather(r, start, until, a), 0
        for k in range(count):
            if self._until(self.occupancy.found[k], a) > max(start, self.occupancy.since[self.occupancy.found[k]]):
                self.occupancy.found[kept] = self.occupancy.found[k]
                kept += 1
        return kept

    def _until(self, entry: int, a: int) -> int:
        if entry >= len(self.awaited) or self.awaited[entry] == -NEVER:
            return self.occupancy.until[entry]
        holder = entry if self.vessels.is_waiting(entry) else self.table.count + 2 * self.resource[entry]
        until = self.time[points.end(entry)]
        for k in range(self.vessels.awaited.first[holder], self.vessels.awaited.first[holder + 1]):
            c = self.vessels.awaited.items[k]
            b = self.vessels.second[c]
            if self.vessels.first[c] == entry and self.resource[b] != NONE:
                until = max(until, self.old_time[points.start(b)] if b == a else self.time[points.start(b)])
        return until

    def _first_overload(self, a: int, r: int, start: int, until: int, returning: int) -> int:
        """Return the first moment with too little room for `a`, or NEVER. `ending` is left with what is there then."""
        occupancy, load = self.occupancy, 0
        count = self._gather(r, start, until, returning)
        self.ending.clear()
        for k in range(count - 1, -1, -1):
            entry = occupancy.found[k]
            time = max(start, occupancy.since[entry])
            while self.ending.size > 0 and self.ending.least_key() <= time:
                load -= occupancy.units[occupancy.found[self.ending.pop()]]
            if entry != a:
                load += occupancy.units[entry]
                self.ending.push(k, self._until(entry, returning))
            is_complete = k == 0 or occupancy.since[occupancy.found[k - 1]] > time
            room = self.plant.capacity[r] - (self._demand(a, r, time) if a == returning else self.table.units[a])
            if is_complete and load > room:
                return time
        return NEVER

    def _blame(self, a: int, r: int, time: int, room: int) -> None:
        """Blame those who were not there before, unless the lost units alone leave too little room."""
        lost = stayed = newcomers = 0
        for k in range(self.ending.size):
            entry = self.occupancy.found[self.ending.item(k)]
            if self.occupancy.owner[entry] == NONE:
                lost += self.occupancy.units[entry]
            elif self._was_there(entry, r, time):
                stayed += self.occupancy.units[entry]
        if lost > 0 and lost + stayed > room:
            self.down[a] = r
            return
        for k in range(self.ending.size):
            entry = self.occupancy.found[self.ending.item(k)]
            b = self.occupancy.owner[entry]
            if b != NONE and newcomers < _MOST_RIVALS and (stayed > room or not self._was_there(entry, r, time)):
                self._note(b, a, r)
                newcomers += 1

    def _was_there(self, h: int, r: int, time: int) -> bool:
        """The event may have lengthened started work, and the table does not show that."""
        b = self.table.owner[h]
        if self.concerned[b] or self.table.resource[h] != r or (self.problem.started[b] and self.table.pausing[b]):
            return False
        start = self.table.time[points.start(b)]
        return start <= time < self.table.until(h, start, self.table.time[points.end(b)])

    def _demand(self, a: int, r: int, time: int) -> int:
        units, h = 0, a
        while h != NONE:
            until = self.table.until(h, self.old_time[points.start(a)], self.old_time[points.end(a)])
            until = max(until, self.awaited[a]) if h < len(self.awaited) else until
            units += self.table.units[h] if self.table.resource[h] == r and time < until else 0
            h = self.table.next_hold[h]
        return units

    def _note(self, culprit: int, victim: int, r: int) -> None:
        k = self.clashes
        if k == len(self.over):
            self.culprit, self.victim, self.over = copied(self.culprit, k), copied(self.victim, k), copied(self.over, k)
        self.culprit[k], self.victim[k], self.over[k] = culprit, victim, r
        self.clashes += 1
