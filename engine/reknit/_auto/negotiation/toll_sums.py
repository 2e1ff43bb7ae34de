"""Running totals of the tolls that one activity would pay, so that any stretch costs one subtraction."""

from reknit._auto import tuning
from reknit._auto.negotiation.draft import Draft
from reknit._problem import time_points as points
from reknit._support.arrays import ints


class TollSums:
    """A resource's part of `total` is laid out as the tolls are. It is filled when first asked for after `begin`."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.tolls = self.draft.tolls
        self.total, self.filled_at = ints(len(self.tolls.toll)), ints(self.tolls.resources)
        self.begun = self.work = 0

    def begin(self, a: int, first: int, last: int) -> None:
        """Serve that activity from now on, for the cells from `first` up to `last`."""
        self.activity, self.first, self.last, self.begun = a, first, last, self.begun + 1

    def row(self, h: int, r: int) -> int:
        """Return where the totals of a hold's resource begin."""
        at = r * self.tolls.cells
        if self.filled_at[r] != self.begun:
            self.filled_at[r] = self.begun
            self._fill(r, at + self.first, at + self.last, self.draft.units[h])
        return at

    def _fill(self, r: int, first: int, last: int, units: int) -> None:
        total = 0
        if units == 1 and self.draft.board.setup_cap[r] == 0:
            for at in range(first, last):
                self.total[at] = total
                total += self.tolls.toll[at]
            self.work += (last - first) // 2
            return
        for at in range(first, last):
            self.total[at] = self.tolls.toll[at] if units == 1 else self.tolls.of_units(at, units)
        if self.draft.board.setup_cap[r] > 0:
            self._add_setups(r)
        for at in range(first, last):
            self.total[at], total = total, total + self.total[at]
        self.work += 2 * (last - first)

    def _add_setups(self, r: int) -> None:
        """A cell that a setup needs costs what the cell does into which the setup would then reach."""
        at, reach = r * self.tolls.cells, self.draft.board.setup_cap[r] // self.tolls.width + 1
        a, cell, until = self.activity, max(0, self.first - reach), min(self.tolls.cells, self.last + reach)
        while cell < until:
            if self.tolls.load[at + cell] == 1:
                b = self.tolls.tenants[at + cell]
                begins, ends = self.draft.cell[points.start(b)], self.draft.cell[points.end(b)]
                leaves = self.draft.cell_from(points.end(a), self.draft.leaves_at(r, a, b) + 1) - 1
                ready = self.draft.cell_from(points.start(a), self.draft.ready_at(r, b, a))
                for j in range(max(self.first, leaves), min(self.last, begins)):
                    self.total[at + j] += self.tolls.toll[at + min(j + begins - leaves, ends - 1)]
                for j in range(max(self.first, ends), min(self.last, ready)):
                    self.total[at + j] += self.tolls.toll[at + max(j + ends - ready, begins)]
                cell, self.work = max(cell, ends - 1), self.work + tuning.WORK_PER_LOOK
            cell += 1
