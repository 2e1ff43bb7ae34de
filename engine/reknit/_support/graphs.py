"""Following the links of a graph."""

from collections.abc import Iterable, Mapping


def reached_from(roots: Iterable[str], links: Mapping[str, Iterable[str]]) -> set[str]:
    """Return all that one link or more lead to. `links` must answer for every node."""
    found: set[str] = set()
    waiting = list(roots)
    while waiting:
        fresh = set(links[waiting.pop()]) - found
        found |= fresh
        waiting += fresh
    return found
