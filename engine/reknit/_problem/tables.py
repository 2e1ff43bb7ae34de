"""Activities and constraints as arrays. Reading the models is most of a first answer's time, so it is done once."""

from reknit._model.parts import Activity, Constraint
from reknit._problem import time_points as points
from reknit._problem.pins import PIN_KINDS
from reknit._support.arrays import copied, ints
from reknit._support.constants import NEVER, NONE

_AT_ENDS = {
    "start_to_start": (False, False),
    "start_to_end": (False, True),
    "end_to_start": (True, False),
    "end_to_end": (True, True),
}


class Activities:
    """An *option* is a resource that an activity may use; `a` has those from `first_option[a]` to `last_option[a]`.

    Neighbours in the list with the same group and no `durations` share their options, so `option_work` is NONE
    wherever the activity's own `duration` applies.

    A *hold* is an activity's use of one resource. Hold `a` is the activity's own, and the holds from `count` on are
    needs; `next_hold` leads from the one to the others. Options and `resource` are kept by hold. A hold lasts its
    `length` at most, which is NEVER if it lasts to the activity's end. An activity is `reported` if it has a `state`.
    """

    def __init__(
        self,
        activities: list[Activity],
        resources: dict[str | None, int],
        orders: dict[str | None, int],
        families: dict[str | None, int],
    ) -> None:
        self.count = len(activities)
        self.index: dict[str, int] = {}
        self.total_duration = 0
        self.option_count = 0
        self.option_resource = ints(self.count)
        self.option_work = ints(self.count)
        self.first_option = ints(self.count)
        self.last_option = ints(self.count)
        self.duration = ints(self.count)
        self.order = ints(self.count, NONE)
        self.family = ints(self.count, NONE)
        self.pausing = ints(self.count)
        self.pinned = ints(self.count)
        self.reported = ints(self.count)
        self.has_reports = False
        self.resource = ints(self.count, NONE)
        self.time = ints(points.count(self.count), NEVER)
        self.holds = self.count
        self.owner = ints(self.count)
        self.next_hold = ints(self.count, NONE)
        self.units = ints(self.count, 1)
        self.length = ints(self.count, NEVER)
        self._read(activities, resources, orders, families)
        if self.holds > self.count:
            self._read_needs(activities, resources)

    def mean_duration(self) -> int:
        return max(1, self.total_duration // max(1, self.count))

    def last_end(self) -> int:
        """Return when the planned work ends, or 0 if there is none."""
        last = 0
        for a in range(self.count):
            if self.resource[a] != NONE:
                last = max(last, self.time[points.end(a)])
        return last

    def work_on(self, a: int, r: int) -> int:
        """Return the processing time on a resource, or NONE if it is not one of the activity's."""
        k = self.find_option(self.first_option[a], self.last_option[a], r)
        return NONE if k == NONE else self.duration[a] if self.option_work[k] == NONE else self.option_work[k]

    def until(self, h: int, start: int, end: int) -> int:
        """Return when a hold ends, if its activity runs from `start` to `end`."""
        return end if self.length[h] == NEVER else min(end, start + self.length[h])

    def allows(self, h: int, r: int) -> bool:
        return self.find_option(self.first_option[h], self.last_option[h], r) != NONE

    def find_option(self, first: int, last: int, r: int) -> int:
        if first <= first + r < last and self.option_resource[first + r] == r:  # as when any resource will do
            return first + r
        for k in range(first, last):
            if self.option_resource[k] == r:
                return k
        return NONE

    def _read(
        self,
        activities: list[Activity],
        resources: dict[str | None, int],
        orders: dict[str | None, int],
        families: dict[str | None, int],
    ) -> None:
        shared: list[str] = []
        for a in range(self.count):
            fields = activities[a].__dict__
            self.index[fields["id"]] = a
            self.duration[a], self.units[a], self.owner[a] = fields["duration"], fields["units"], a
            self.total_duration += self.duration[a]
            self.pausing[a] = fields["interruptible"] is True
            needs, order, start = fields["needs"], fields["order"], fields["start"]
            self.holds += len(needs)
            if order is not None:
                self.order[a] = orders[order]
            if families:
                self.family[a] = families.get(fields["family"], NONE)
            if start is not None:
                self.resource[a], self.time[points.start(a)] = resources[fields["resource"]], start
                pin, end = fields["pinned"], fields["end"]
                if pin is not False:
                    self.pinned[a] = PIN_KINDS[pin]
                if end is not None:
                    self.time[points.end(a)] = end
                if fields["state"] is not None:
                    self.reported[a], self.has_reports = 1, True
            names, durations = fields["resources"], fields["durations"]
            if a > 0 and not durations and names == shared:
                self.first_option[a] = self.first_option[a - 1]
                self.last_option[a] = self.last_option[a - 1]
            else:
                self._read_options(a, names, durations, resources)
                shared = [] if durations else names

    def _read_needs(self, activities: list[Activity], resources: dict[str | None, int]) -> None:
        more = self.holds - self.count
        self.first_option, self.last_option = copied(self.first_option, more), copied(self.last_option, more)
        self.resource, self.owner = copied(self.resource, more), copied(self.owner, more)
        self.next_hold, self.units = copied(self.next_hold, more), copied(self.units, more)
        self.length = copied(self.length, more)
        h = self.count
        no_durations: dict[str, int] = {}
        for a in range(self.count):
            before = a
            for need in activities[a].needs:
                fields = need.__dict__
                self.owner[h], self.units[h] = a, fields["units"]
                self.length[h] = NEVER if fields["duration"] is None else fields["duration"]
                self.resource[h] = NONE if self.resource[a] == NONE else resources[fields["resource"]]
                self._read_options(h, fields["resources"], no_durations, resources)
                self.next_hold[before], self.next_hold[h] = h, NONE
                before, h = h, h + 1

    def _read_options(
        self, h: int, names: list[str], durations: dict[str, int], resources: dict[str | None, int]
    ) -> None:
        if self.option_count + len(names) > len(self.option_resource):
            self.option_resource = copied(self.option_resource, self.option_count + len(names))
            self.option_work = copied(self.option_work, self.option_count + len(names))
        self.first_option[h] = self.option_count
        for name in names:
            self.option_resource[self.option_count] = resources[name]
            self.option_work[self.option_count] = durations.get(name, NONE)
            self.option_count += 1
        self.last_option[h] = self.option_count


class Lags:
    """Constraint `c` reads `least[c] <= time[target[c]] - time[source[c]] <= most[c]`, over points."""

    def __init__(self, constraints: list[Constraint], index: dict[str, int]) -> None:
        self.count = len(constraints)
        self.source = ints(self.count)
        self.target = ints(self.count)
        self.least = ints(self.count, -NEVER)
        self.most = ints(self.count, NEVER)
        self._read(constraints, index)

    def _read(self, constraints: list[Constraint], index: dict[str, int]) -> None:
        for c in range(self.count):
            fields = constraints[c].__dict__
            from_end, to_end = _AT_ENDS[fields["type"]]
            predecessor, successor = index[fields["predecessor"]], index[fields["successor"]]
            self.source[c] = points.end(predecessor) if from_end else points.start(predecessor)
            self.target[c] = points.end(successor) if to_end else points.start(successor)
            least, most = fields["min"], fields["max"]
            if least is not None:
                self.least[c] = least
            if most is not None:
                self.most[c] = most
