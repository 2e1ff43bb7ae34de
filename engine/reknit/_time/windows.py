"""Half-open stretches of time."""

from collections.abc import Iterable

Window = tuple[int, int]


def merged(windows: Iterable[Window]) -> list[Window]:
    """Return the union as sorted windows that do not touch."""
    union: list[Window] = []
    for start, end in sorted(windows):
        if union and start <= union[-1][1]:
            union[-1] = union[-1][0], max(end, union[-1][1])
        elif start < end:
            union.append((start, end))
    return union
