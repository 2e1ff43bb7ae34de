"""A set of indexes."""

from reknit._support.arrays import ints
from reknit._support.constants import NONE


class Subset:
    """`items[:size]` are the members, in the order added until one is discarded. Clearing costs only `size`."""

    def __init__(self, capacity: int) -> None:
        self.size = 0
        self.items = ints(capacity)
        self.position = ints(capacity, NONE)

    def add(self, item: int) -> bool:
        """Tell whether the item is new."""
        if self.position[item] != NONE:
            return False
        self.position[item] = self.size
        self.items[self.size] = item
        self.size += 1
        return True

    def has(self, item: int) -> bool:
        return self.position[item] != NONE

    def discard(self, item: int) -> None:
        slot = self.position[item]
        if slot != NONE:
            self.size -= 1
            last = self.items[self.size]
            self.items[slot] = last
            self.position[last] = slot
            self.position[item] = NONE

    def clear(self) -> None:
        for slot in range(self.size):
            self.position[self.items[slot]] = NONE
        self.size = 0

    def listed(self) -> list[int]:
        return [self.items[slot] for slot in range(self.size)]
