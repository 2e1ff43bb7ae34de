"""Activities as arrays. Reading the models is most of a first answer's time, so it is done once."""

from __future__ import annotations

from typing import Any

from reknit._model.parts import Activity, at_speed
from reknit._model.progress import format_for_progress
from reknit._problem import time_points as points
from reknit._problem.pins import PIN_KINDS, UNPINNED
from reknit._problem.setups import Setups
from reknit._support.arrays import Ints, copied, ints
from reknit._support.constants import NEVER, NONE
from reknit._support.lists import sources

Numbers = tuple[dict[str | None, int], dict[str | None, int], Setups, dict[str, float]]
"""The indexes of the resources and the orders by name, what numbers the families, and the speeds other than 1."""


class Activities:
    """An *option* is a resource that an activity may use; `a` has those from `first_option[a]` to `last_option[a]`.

    Neighbours in the list with the same group and no `durations` share their options, so `option_work` is NONE
    wherever the activity's own `duration` applies. A resource's speed counts as a duration of its own.

    A *hold* is an activity's use of one resource. Hold `a` is the activity's own, and the holds from `count` on are
    needs; `next_hold` leads from the one to the others. Options and `resource` are kept by hold. A hold lasts its
    `length` at most, which is NEVER if it lasts to the activity's end. An activity is `reported` if it has a `state`.
    Its `format` is the oldest that can hold it, and its `source` is its index in the earlier table.
    """

    def __init__(self, activities: list[Activity], numbers: Numbers, earlier: Activities | None = None) -> None:
        """What the `earlier` table has read is copied from there. It must have the same `numbers`, or fewer orders."""
        self.models, self.numbers = list(activities), numbers
        self.count = self.holds = len(activities)
        self.source = ints(self.count, NONE) if earlier is None else sources(earlier.models, self.models)
        self.index: dict[str, int] = {}
        self.total_duration = self.option_count = 0
        room = self.count if earlier is None else len(earlier.option_resource)
        self.option_resource: Ints = ints(room)
        self.option_work = ints(room)
        self.first_option, self.last_option = ints(self.count), ints(self.count)
        self.duration, self.pausing = ints(self.count), ints(self.count)
        self.order, self.family = ints(self.count, NONE), ints(self.count, NONE)
        self.pinned, self.reported, self.running = ints(self.count), ints(self.count), ints(self.count)
        self.format, self.release = ints(self.count, 1), ints(self.count)
        self.resource, self.time = ints(self.count, NONE), ints(points.count(self.count), NEVER)
        self.owner, self.next_hold = ints(self.count), ints(self.count, NONE)
        self.units, self.length = ints(self.count, 1), ints(self.count, NEVER)
        indexed = 0 if earlier is None else self._inherit_the_index(earlier)
        self._read(self if earlier is None else earlier, indexed)
        if self.holds > self.count:
            self._read_needs(self if earlier is None else earlier)

    def placed_as(self, activities: list[Activity], time: Ints, resource: Ints, reflagged: list[int]) -> Activities:
        """Return the table of a repair's result, in which only places and the flags of some activities differ."""
        table = Activities([], self.numbers)
        table.models, table.time, table.resource = list(activities), time, resource
        table.count, table.holds, table.index = self.count, self.holds, self.index
        table.total_duration, table.option_count = self.total_duration, self.option_count
        table.option_resource, table.option_work = self.option_resource, self.option_work
        table.first_option, table.last_option = self.first_option, self.last_option
        table.duration, table.pausing, table.order, table.family = self.duration, self.pausing, self.order, self.family
        table.owner, table.next_hold, table.units, table.length = self.owner, self.next_hold, self.units, self.length
        table.pinned, table.reported, table.release = copied(self.pinned), copied(self.reported), self.release
        table.running, table.format = copied(self.running), copied(self.format)
        for a in reflagged:
            table._read_flags(a, activities[a].__dict__)
        return table

    def least_format(self) -> int:
        least = 1
        for a in range(self.count):
            least = max(least, self.format[a])
        return least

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

    def _read(self, earlier: Activities, indexed: int) -> None:
        resources, orders, setups, speeds = self.numbers
        shared: list[str] = []
        for a in range(self.count):
            self.owner[a] = a
            if a >= indexed:
                self.index[self.models[a].__dict__["id"]] = a
            if self.source[a] != NONE:
                self._copy(a, earlier, self.source[a])
                shared = [] if shared else shared
                continue
            fields = self.models[a].__dict__
            self.duration[a], self.units[a] = fields["duration"], fields["units"]
            self.total_duration += self.duration[a]
            self.pausing[a] = fields["interruptible"] is True
            needs, order, start = fields["needs"], fields["order"], fields["start"]
            self.holds += len(needs)
            if order is not None:
                self.order[a] = orders[order]
            if fields["release"] is not None:
                self.release[a] = fields["release"]
            if setups.exist:
                self.family[a] = setups.number(fields["family"])
            if start is not None:
                self.resource[a], self.time[points.start(a)] = resources[fields["resource"]], start
                if fields["end"] is not None:
                    self.time[points.end(a)] = fields["end"]
            self._read_flags(a, fields)
            names, durations = fields["resources"], fields["durations"]
            if speeds and not speeds.keys().isdisjoint(names):
                durations = _at_their_speeds(self.duration[a], durations, names, speeds)
            if a > 0 and not durations and names == shared:
                self.first_option[a], self.last_option[a] = self.first_option[a - 1], self.last_option[a - 1]
            else:
                self._read_options(a, names, durations, resources)
                shared = [] if durations else names

    def _read_flags(self, a: int, fields: dict[str, Any]) -> None:
        pin, state, is_placed = fields["pinned"], fields["state"], self.resource[a] != NONE
        self.pinned[a] = PIN_KINDS[pin] if is_placed and pin is not False else UNPINNED
        self.reported[a] = is_placed and state is not None
        self.running[a] = state is not None and state == "running"
        by_progress = 1 if fields["progress"] is None else format_for_progress(fields["progress"])
        if fields["costs"]:
            self.format[a] = 8
        elif by_progress == 6 or fields["quantity"] is not None or fields["fixed"] or fields["release"] is not None:
            self.format[a] = 6
        elif fields["name"] is not None or fields["attributes"] is not None:
            self.format[a] = 5
        elif state is not None or by_progress == 3:
            self.format[a] = 3
        else:
            self.format[a] = 2 if fields["needs"] or self.units[a] != 1 or (pin is not False and pin is not True) else 1

    def _copy(self, a: int, earlier: Activities, b: int) -> None:
        self.duration[a], self.units[a], self.pausing[a] = earlier.duration[b], earlier.units[b], earlier.pausing[b]
        self.order[a], self.family[a], self.resource[a] = earlier.order[b], earlier.family[b], earlier.resource[b]
        self.pinned[a], self.reported[a] = earlier.pinned[b], earlier.reported[b]
        self.running[a], self.format[a], self.release[a] = earlier.running[b], earlier.format[b], earlier.release[b]
        self.time[points.start(a)] = earlier.time[points.start(b)]
        self.time[points.end(a)] = earlier.time[points.end(b)]
        self.total_duration += self.duration[a]
        h = earlier.next_hold[b]
        while h != NONE:
            self.holds, h = self.holds + 1, earlier.next_hold[h]
        before = NONE if a == 0 else self.source[a - 1]
        if before != NONE and earlier.first_option[before] == earlier.first_option[b]:
            self.first_option[a], self.last_option[a] = self.first_option[a - 1], self.last_option[a - 1]
        else:
            self._copy_options(a, earlier, b)

    def _read_needs(self, earlier: Activities) -> None:
        more, resources = self.holds - self.count, self.numbers[0]
        self.first_option, self.last_option = copied(self.first_option, more), copied(self.last_option, more)
        self.resource, self.owner = copied(self.resource, more), copied(self.owner, more)
        self.next_hold, self.units = copied(self.next_hold, more), copied(self.units, more)
        self.length = copied(self.length, more)
        h = self.count
        no_durations: dict[str, int] = {}
        for a in range(self.count):
            before, old = a, NONE if self.source[a] == NONE else earlier.next_hold[self.source[a]]
            while old != NONE:
                self.owner[h], self.units[h], self.length[h] = a, earlier.units[old], earlier.length[old]
                self.resource[h] = earlier.resource[old]
                self._copy_options(h, earlier, old)
                self.next_hold[before], self.next_hold[h] = h, NONE
                before, h, old = h, h + 1, earlier.next_hold[old]
            if self.source[a] != NONE:
                continue
            for need in self.models[a].needs:
                fields = need.__dict__
                self.owner[h], self.units[h] = a, fields["units"]
                self.length[h] = NEVER if fields["duration"] is None else fields["duration"]
                self.resource[h] = NONE if self.resource[a] == NONE else resources[fields["resource"]]
                self._read_options(h, fields["resources"], no_durations, resources)
                self.next_hold[before], self.next_hold[h] = h, NONE
                before, h = h, h + 1

    def _inherit_the_index(self, earlier: Activities) -> int:
        """It serves if all its activities keep their ids and positions. Return how many it has saved indexing."""
        if not len(earlier.index) == earlier.count <= self.count:
            return 0
        for a in range(earlier.count):
            if self.source[a] != a and self.models[a].id != earlier.models[a].id:
                return 0
        self.index = earlier.index if earlier.count == self.count else earlier.index.copy()
        return earlier.count

    def _copy_options(self, h: int, earlier: Activities, old: int) -> None:
        self._make_room(h, earlier.last_option[old] - earlier.first_option[old])
        for k in range(earlier.first_option[old], earlier.last_option[old]):
            self.option_resource[self.option_count] = earlier.option_resource[k]
            self.option_work[self.option_count] = earlier.option_work[k]
            self.option_count += 1

    def _make_room(self, h: int, options: int) -> None:
        if self.option_count + options > len(self.option_resource):
            self.option_resource = copied(self.option_resource, self.option_count + options)
            self.option_work = copied(self.option_work, self.option_count + options)
        self.first_option[h], self.last_option[h] = self.option_count, self.option_count + options

    def _read_options(
        self, h: int, names: list[str], durations: dict[str, int], resources: dict[str | None, int]
    ) -> None:
        self._make_room(h, len(names))
        for name in names:
            self.option_resource[self.option_count] = resources[name]
            self.option_work[self.option_count] = durations.get(name, NONE)
            self.option_count += 1


def _at_their_speeds(
    duration: int, durations: dict[str, int], names: list[str], speeds: dict[str, float]
) -> dict[str, int]:
    return {name: at_speed(durations.get(name, duration), speeds.get(name, 1)) for name in names}
