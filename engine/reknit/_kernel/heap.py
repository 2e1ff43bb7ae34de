"""A priority queue of indexes."""

from reknit._kernel.arrays import ints
from reknit._kernel.constants import NONE


class Heap:
    """Holds each item at most once. The least key comes out first, then the least item."""

    def __init__(self, capacity: int) -> None:
        self.size = 0
        self.items = ints(capacity)
        self.keys = ints(capacity)
        self.position = ints(capacity, NONE)

    def push(self, item: int, key: int) -> None:
        """Add the item; one that is already waiting keeps the lesser of its two keys."""
        slot = self.position[item]
        if slot == NONE:
            slot = self.size
            self.size += 1
        elif self.keys[slot] <= key:
            return
        while slot > 0 and self._precedes(item, key, (slot - 1) >> 1):
            parent = (slot - 1) >> 1
            self._put(slot, self.items[parent], self.keys[parent])
            slot = parent
        self._put(slot, item, key)

    def pop(self) -> int:
        first = self.items[0]
        self.size -= 1
        item = self.items[self.size]
        key = self.keys[self.size]
        slot = 0
        while 2 * slot + 1 < self.size:
            child = 2 * slot + 1
            if child + 1 < self.size and self._precedes(self.items[child + 1], self.keys[child + 1], child):
                child += 1
            if self._precedes(item, key, child):
                break
            self._put(slot, self.items[child], self.keys[child])
            slot = child
        self._put(slot, item, key)
        self.position[first] = NONE
        return first

    def clear(self) -> None:
        for slot in range(self.size):
            self.position[self.items[slot]] = NONE
        self.size = 0

    def _put(self, slot: int, item: int, key: int) -> None:
        self.items[slot] = item
        self.keys[slot] = key
        self.position[item] = slot

    def _precedes(self, item: int, key: int, slot: int) -> bool:
        return key < self.keys[slot] or (key == self.keys[slot] and item < self.items[slot])
