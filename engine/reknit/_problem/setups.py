"""Setup times by resource and pair of families."""

from itertools import count

from reknit._model.formats import format_for_setups
from reknit._model.parts import Resource
from reknit._support.arrays import ints
from reknit._support.constants import NONE

_ANY = 0
"""The number of a family that a row leaves out."""


class Setups:
    """An open-addressed hash table, because a matrix per resource grows with the square of the families.

    A *row* is a slot in it, and an empty one has the duration 0. A resource is `open_ended` if one of its rows leaves a
    family out, and `counts_work` if one is `working`.
    """

    def __init__(self, resources: list[Resource]) -> None:
        rows = [(r, setup) for r, resource in enumerate(resources) for setup in resource.setups]
        named = {family for _, setup in rows for family in (setup.before, setup.after) if family}
        self.numbers = {family: number for number, family in enumerate(sorted(named), _ANY + 1)}
        self.listed = len(named) + 1
        self.unlisted = count(self.listed)
        self.exist, self.any_open_ended = bool(rows), False
        self.format = format_for_setups(resources) if rows else 1
        self.longest, self.open_ended = ints(len(resources)), ints(len(resources))
        self.counts_work = ints(len(resources))
        self.mask: int = 2 ** (2 * len(rows)).bit_length() - 1
        self.keys = ints(self.mask + 1, NONE)
        self.duration, self.working = ints(self.mask + 1), ints(self.mask + 1)
        for r, setup in rows:
            key = self._key(r, self.numbers.get(setup.before or "", _ANY), self.numbers.get(setup.after or "", _ANY))
            row = self._slot(key)
            self.keys[row], self.duration[row], self.working[row] = key, setup.duration, setup.working
            self.longest[r] = max(self.longest[r], self.duration[row])
            self.counts_work[r] |= self.working[row]
            if setup.before is None or setup.after is None:
                self.open_ended[r] = self.any_open_ended = True

    def number(self, family: str | None) -> int:
        """Return NONE for a family that no row is about. One that no row names gets its number when first seen."""
        number = NONE if family is None else self.numbers.get(family, NONE)
        if number == NONE and family is not None and self.any_open_ended:
            number = self.numbers.setdefault(family, next(self.unlisted))
        return number

    def between(self, r: int, before: int, after: int) -> int:
        row = self.row(r, before, after)
        return 0 if row == NONE else self.duration[row]

    def added_by(self, r: int, before: int, family: int, after: int) -> int:
        """Return how much longer the setups get when work of a family comes between two others."""
        return self.between(r, before, family) + self.between(r, family, after) - self.between(r, before, after)

    def is_working(self, r: int, before: int, after: int) -> bool:
        row = self.row(r, before, after)
        return row != NONE and self.working[row] != 0

    def row(self, r: int, before: int, after: int) -> int:
        """Return the row that counts between two families, or NONE."""
        if before == NONE or after == NONE:
            return NONE
        row = self._find(r, before, after)
        if row != NONE or not self.open_ended[r] or before == after:
            return row
        row, other = self._find(r, before, _ANY), self._find(r, _ANY, after)
        if row == NONE:
            return self._find(r, _ANY, _ANY) if other == NONE else other
        return other if other != NONE and self._weight(other) > self._weight(row) else row

    def _weight(self, row: int) -> int:
        return 2 * self.duration[row] + self.working[row]

    def _find(self, r: int, before: int, after: int) -> int:
        if before >= self.listed or after >= self.listed:
            return NONE
        slot = self._slot(self._key(r, before, after))
        return NONE if self.keys[slot] == NONE else slot

    def _key(self, r: int, before: int, after: int) -> int:
        return (r * self.listed + before) * self.listed + after

    def _slot(self, key: int) -> int:
        # Fold the key to 30 bits, so that the product stays within 63, and mix it by MurmurHash2's multiplier.
        slot = (((key ^ (key >> 30)) & 0x3FFFFFFF) * 0x5BD1E995 >> 12) & self.mask
        while self.keys[slot] != key and self.keys[slot] != NONE:
            slot = (slot + 1) & self.mask
        return slot
