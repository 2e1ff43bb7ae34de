"""A *time point* is the start or the end of an activity. Times, bounds and lags are all kept by point.

Compiled modules use the inline twins in time_points_inline.pxd instead, so a change here must be made there too.
"""


def start(a: int) -> int:
    return 2 * a


def end(a: int) -> int:
    return 2 * a + 1


def activity(point: int) -> int:
    return point >> 1


def is_end(point: int) -> bool:
    return point & 1 == 1


def count(activities: int) -> int:
    """Return the length of an array with a value for each point."""
    return 2 * activities
