"""Indexes gathered by what they belong to: activities by resource, arcs by activity."""

from reknit._support.arrays import Ints, ints
from reknit._support.constants import NONE


class Groups:
    """The members of group `g` are `items[first[g]:first[g + 1]]`. An index of group NONE is left out."""

    def __init__(self, count: int, group_of: Ints) -> None:
        self.count = count
        self.first = ints(count + 2)
        self._fill(group_of)

    def members(self, group: int) -> list[int]:
        return [self.items[k] for k in range(self.first[group], self.first[group + 1])]

    def sort_by(self, key: Ints) -> None:
        """Order each group by `key[item]`, stably."""
        spare = ints(len(self.items))
        for group in range(self.count):
            self._merge(key, spare, self.first[group], self.first[group + 1])

    def _fill(self, group_of: Ints) -> None:
        for item in range(len(group_of)):
            if group_of[item] != NONE:
                self.first[group_of[item] + 2] += 1
        for group in range(self.count):
            self.first[group + 2] += self.first[group + 1]
        self.items = ints(self.first[self.count + 1])
        for item in range(len(group_of)):
            if group_of[item] != NONE:
                self.items[self.first[group_of[item] + 1]] = item
                self.first[group_of[item] + 1] += 1

    def _merge(self, key: Ints, spare: Ints, begin: int, end: int) -> None:
        if end - begin < 2:
            return
        middle = (begin + end) // 2
        self._merge(key, spare, begin, middle)
        self._merge(key, spare, middle, end)
        if key[self.items[middle - 1]] <= key[self.items[middle]]:
            return
        for k in range(begin, middle):
            spare[k] = self.items[k]
        left, right = begin, middle
        while left < middle:
            slot = left + right - middle
            if right < end and key[self.items[right]] < key[spare[left]]:
                self.items[slot] = self.items[right]
                right += 1
            else:
                self.items[slot] = spare[left]
                left += 1
