"""Constraints as arrays."""

from __future__ import annotations

from reknit._model.parts import Constraint
from reknit._problem import time_points as points
from reknit._problem.tables import Activities
from reknit._support.arrays import Ints, ints
from reknit._support.constants import NEVER, NONE
from reknit._support.lists import sources

_AT_ENDS = {
    "start_to_start": (False, False),
    "start_to_end": (False, True),
    "end_to_start": (True, False),
    "end_to_end": (True, True),
}
BLOCKING, SAME_RESOURCE, OTHER_RESOURCE = 1, 2, 4


class Lags:
    """Constraint `c` reads `least[c] <= time[target[c]] - time[source[c]] <= most[c]`, over points.

    A `soft` one has no `most`, since its maximum is no rule. `vessel[c]` has a bit for each rule about resources.
    """

    def __init__(self, constraints: list[Constraint], table: Activities, earlier: Lags | None = None) -> None:
        """What the `earlier` lags have read is copied. They must be those of the table that this one came from."""
        self.models, self.index, self.count = list(constraints), table.index, len(constraints)
        self.activity_count = table.count  # more than the index holds, if ids are duplicated
        self.source, self.target = ints(self.count, NONE), ints(self.count, NONE)
        self.least, self.most = ints(self.count, -NEVER), ints(self.count, NEVER)
        self.soft, self.soft_count = ints(self.count), 0
        self.vessel, self.vessel_count = ints(self.count), 0
        if earlier is not None:
            self._copy(earlier, sources(earlier.models, self.models), table.source)
        self._read()

    def blocks(self, c: int) -> bool:
        return self.vessel[c] & BLOCKING != 0

    def ties(self, c: int) -> bool:
        """Tell whether the constraint bears on which resources the two take."""
        return self.vessel[c] & (SAME_RESOURCE | OTHER_RESOURCE) != 0

    def allows(self, c: int, r: int, other: int) -> bool:
        """Tell whether the two may have these resources."""
        return self.vessel[c] & (OTHER_RESOURCE if r == other else SAME_RESOURCE) == 0

    def parks_backwards(self, c: int) -> bool:
        """Tell whether the predecessor can have a place only if the successor has one."""
        return self.most[c] != NEVER or self.blocks(c)

    def leaving_times(self, time: Ints, resource: Ints) -> Ints:
        """Return until when each placed activity keeps its own resource."""
        leaves = ints(self.activity_count)
        for a in range(self.activity_count):
            leaves[a] = time[points.end(a)]
        for c in range(self.count):
            a, b = points.activity(self.source[c]), points.activity(self.target[c])
            if self.blocks(c) and resource[b] != NONE:
                leaves[a] = max(leaves[a], time[points.start(b)])
        return leaves

    def _copy(self, earlier: Lags, found: Ints, old_index: Ints) -> None:
        new_index = ints(earlier.activity_count, NONE)
        for a in range(len(old_index)):
            if old_index[a] != NONE:
                new_index[old_index[a]] = a
        for c in range(self.count):
            if found[c] != NONE:
                source, target = earlier.source[found[c]], earlier.target[found[c]]
                a, b = new_index[points.activity(source)], new_index[points.activity(target)]
                if a != NONE and b != NONE:
                    self.source[c] = points.end(a) if points.is_end(source) else points.start(a)
                    self.target[c] = points.end(b) if points.is_end(target) else points.start(b)
                    self.least[c], self.most[c] = earlier.least[found[c]], earlier.most[found[c]]
                    self.soft[c] = earlier.soft[found[c]]
                    self.soft_count += self.soft[c]
                    self.vessel[c] = earlier.vessel[found[c]]
                    self.vessel_count += self.vessel[c] != 0

    def _read(self) -> None:
        for c in range(self.count):
            if self.source[c] != NONE:
                continue
            fields = self.models[c].__dict__
            from_end, to_end = _AT_ENDS[fields["type"]]
            predecessor, successor = self.index[fields["predecessor"]], self.index[fields["successor"]]
            self.source[c] = points.end(predecessor) if from_end else points.start(predecessor)
            self.target[c] = points.end(successor) if to_end else points.start(successor)
            least, most = fields["min"], fields["max"]
            if least is not None:
                self.least[c] = least
            if fields["breach_cost"] is not None:
                self.soft[c], self.soft_count = 1, self.soft_count + 1
            elif most is not None:
                self.most[c] = most
            if fields["blocking"] or fields["same_resource"] or fields["different_resources"]:
                tie = SAME_RESOURCE if fields["same_resource"] else OTHER_RESOURCE * fields["different_resources"]
                self.vessel[c], self.vessel_count = tie + BLOCKING * fields["blocking"], self.vessel_count + 1
