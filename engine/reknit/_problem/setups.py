"""Setup times by resource and pair of families."""

from reknit._model.parts import Resource
from reknit._support.arrays import ints, ints_from
from reknit._support.constants import NONE


class Setups:
    """An open-addressed hash table, because a matrix per resource grows with the square of the families."""

    def __init__(self, resources: list[Resource]) -> None:
        self.families: dict[str | None, int] = {}
        for resource in resources:
            for setup in resource.setups:
                self.families.setdefault(setup.before, len(self.families))
                self.families.setdefault(setup.after, len(self.families))
        self.family_count = len(self.families)
        self.longest = ints_from([max([s.duration for s in resource.setups], default=0) for resource in resources])
        self.mask: int = 2 ** (2 * sum([len(resource.setups) for resource in resources])).bit_length() - 1
        self.keys = ints(self.mask + 1, NONE)
        self.durations = ints(self.mask + 1)
        for r, resource in enumerate(resources):
            for setup in resource.setups:
                key = self._key(r, self.families[setup.before], self.families[setup.after])
                slot = self._slot(key)
                self.keys[slot] = key
                self.durations[slot] = setup.duration

    def between(self, r: int, before: int, after: int) -> int:
        if before == NONE or after == NONE:
            return 0
        return self.durations[self._slot(self._key(r, before, after))]

    def _key(self, r: int, before: int, after: int) -> int:
        return (r * self.family_count + before) * self.family_count + after

    def _slot(self, key: int) -> int:
        # Fold the key to 30 bits, so that the product stays within 63, and mix it by MurmurHash2's multiplier.
        slot = (((key ^ (key >> 30)) & 0x3FFFFFFF) * 0x5BD1E995 >> 12) & self.mask
        while self.keys[slot] != key and self.keys[slot] != NONE:
            slot = (slot + 1) & self.mask
        return slot
