"""Comparing lists of models by identity. No model is looked at, since fetching one from memory is the slow part."""

from typing import Any

from reknit._support.arrays import Ints, ints
from reknit._support.constants import NONE

# Each search for a model that is not there reads the rest of the list.
_MOST_SEARCHES_IN_VAIN = 8


def are_the_same(old: list[Any], new: list[Any]) -> bool:
    if len(old) != len(new):
        return False
    for i in range(len(new)):  # noqa: SIM110  a generator would be slow
        if old[i] is not new[i]:
            return False
    return True


def sources(old: list[Any], new: list[Any]) -> Ints:
    """Return where each model of the new list is in the old one, or NONE. It may miss some that have moved."""
    found = result = ints(len(new), NONE)
    spare, in_vain, j = len(old) - len(new), 0, 0
    for i in range(len(new)):
        k, last = j, min(len(old), i + 1 + spare if spare > 0 and in_vain < _MOST_SEARCHES_IN_VAIN else j + 1)
        while k < last and old[k] is not new[i]:
            k += 1
        if k < last:
            found[i], j = k, k + 1
        else:
            in_vain, j = in_vain + 1, j + 1
    return result
