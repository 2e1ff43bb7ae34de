"""Stretches of a large pool in which holds have found no room, so that a backlog is not searched again for each."""

from reknit._support.arrays import ints
from reknit._support.constants import NONE

# Lengths of one class differ by a quarter at most. So many classes take in every length.
_CLASSES = 256


class Refusals:
    """Keeps the last search for each class of lengths. Where a hold found no room, a longer one finds none either.

    That is true only as long as nothing leaves a pool, and then a new `era` begins.
    """

    def __init__(self) -> None:
        self.era = 0
        self.noted_in, self.pool, self.room = ints(_CLASSES, NONE), ints(_CLASSES), ints(_CLASSES)
        self.length, self.since, self.until = ints(_CLASSES), ints(_CLASSES), ints(_CLASSES)

    def note(self, r: int, room: int, length: int, since: int, until: int) -> None:
        """Take in that no start from `since` up to `until` keeps the load at `room` or less for that long."""
        k = self._class_of(length)
        self.noted_in[k], self.pool[k], self.room[k] = self.era, r, room
        self.length[k], self.since[k], self.until[k] = length, since, until

    def passing(self, r: int, room: int, length: int, start: int) -> int:
        """Return the first start from `start` on that is not known to fail."""
        own = self._class_of(length)
        for k in range(max(0, own - 1), own + 1):
            applies = self.noted_in[k] == self.era and self.pool[k] == r and self.room[k] >= room
            if applies and self.length[k] <= length and self.since[k] <= start:
                start = max(start, self.until[k])
        return start

    def _class_of(self, length: int) -> int:
        halvings = 0
        while length >= 8:
            length, halvings = length >> 1, halvings + 1
        return 4 * halvings + length
