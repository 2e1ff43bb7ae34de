"""Half-open stretches of time."""

from collections import Counter
from collections.abc import Iterable
from itertools import accumulate, pairwise

from reknit._support.arrays import Ints, ints_from

Window = tuple[int, int]
Load = tuple[int, int, int]
"""A start, an end and units."""


def merged(windows: Iterable[Window]) -> list[Window]:
    """Return the union as sorted windows that do not touch."""
    union: list[Window] = []
    for start, end in sorted(windows):
        if union and start <= union[-1][1]:
            union[-1] = union[-1][0], max(end, union[-1][1])
        elif start < end:
            union.append((start, end))
    return union


def summed(loads: Iterable[Load]) -> list[Load]:
    """Return the sum as sorted loads that do not overlap, from the first start to the last end."""
    rises = Counter[int]()
    for start, end, units in loads:
        if start < end:
            rises[start] += units
            rises[end] -= units
    times = sorted(time for time, rise in rises.items() if rise)
    levels = accumulate(rises[time] for time in times)
    return [(start, end, level) for (start, end), level in zip(pairwise(times), levels, strict=False)]


def as_arrays(windows: list[Window]) -> tuple[Ints, Ints]:
    return ints_from([start for start, _ in windows]), ints_from([end for _, end in windows])


def without(windows: list[Window], holes: Iterable[Window]) -> list[Window]:
    """Return what the holes leave of the windows."""
    for opens, closes in merged(holes):
        pieces = (piece for start, end in windows for piece in ((start, min(end, opens)), (max(start, closes), end)))
        windows = [(start, end) for start, end in pieces if start < end]
    return windows
