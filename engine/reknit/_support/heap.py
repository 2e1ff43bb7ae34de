"""A priority queue of indexes."""

from reknit._support.arrays import ints
from reknit._support.constants import NONE

# A key and its item share one integer, which halves the work. 20 bits hold any index and 42 any time that matters.
_LARGEST_KEY = 2**41


class Heap:
    """Holds each item at most once. The least key comes out first, then the least item."""

    def __init__(self, capacity: int) -> None:
        self.size = 0
        self.entries = ints(capacity)
        self.position = ints(capacity, NONE)

    def push(self, item: int, key: int) -> None:
        """Add the item; one that is already waiting keeps the lesser of its two keys."""
        entry = _entry(max(-_LARGEST_KEY, min(key, _LARGEST_KEY)), item)
        slot = self.position[item]
        if slot == NONE:
            slot = self.size
            self.size += 1
        elif self.entries[slot] <= entry:
            return
        while slot > 0 and entry < self.entries[_parent(slot)]:
            self._put(slot, self.entries[_parent(slot)])
            slot = _parent(slot)
        self._put(slot, entry)

    def pop(self) -> int:
        first = self.item(0)
        self.size -= 1
        size, entry = self.size, self.entries[self.size]
        slot = 0
        while _first_child(slot) < size:
            child = _first_child(slot)
            child += 1 if self.entries[child + 1] < self.entries[child] else 0
            if entry <= self.entries[child]:
                break
            self._put(slot, self.entries[child])
            slot = child
        self._put(slot, entry)
        self.position[first] = NONE
        return first

    def least_key(self) -> int:
        return _key_in(self.entries[0])

    def item(self, slot: int) -> int:
        """Return one of the `size` waiting items."""
        return _item_in(self.entries[slot])

    def clear(self) -> None:
        for slot in range(self.size):
            self.position[self.item(slot)] = NONE
        self.size = 0

    def _put(self, slot: int, entry: int) -> None:
        self.entries[slot] = entry
        self.position[_item_in(entry)] = slot


def _entry(key: int, item: int) -> int:
    return key * 0x100000 + item


def _key_in(entry: int) -> int:
    return entry >> 20


def _item_in(entry: int) -> int:
    return entry & 0xFFFFF


def _parent(slot: int) -> int:
    return (slot - 1) >> 1


def _first_child(slot: int) -> int:
    return 2 * slot + 1
