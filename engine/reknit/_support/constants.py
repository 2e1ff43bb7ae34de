"""Sentinels and limits. Modules import them into C variables of their own."""

LAST_TIME = 10**12
"""No time or duration is larger, so a sum over a million activities fits in 63 bits."""

NEVER = 2**60
"""Later than any time, with room to add a few of them. `-NEVER` is earlier than any."""

MOST_UNITS = 10**9
"""No capacity is larger."""

UNLIMITED = 2**58
"""The capacity of a resource that takes any number: more than all the work in a schedule can hold."""

NONE = -1
"""No activity, resource, order or family."""

EVERYONE, NO_ONE = NEVER, -NEVER
"""Priorities in a pool: behind any activity's, and ahead of any."""
BARRED = 2**49
"""A price that no route pays. Shifted by 12 bits, two of them still add up within 63."""
