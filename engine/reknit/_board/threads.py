"""Several searches at once within one cut-off."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

from reknit._board.limits import Limits

Result = TypeVar("Result")

# Setting a search up holds the interpreter's lock, so on a large plant the last of many would begin too late to help.
_LATEST_BEGINNING = 0.6
# Far enough apart that runs under neighbouring seeds share no search.
_BETWEEN_SEEDS = 1_000_003


def side_by_side(search: Callable[[int], Result], seed: int, threads: int, limits: Limits) -> list[Result]:
    """Run the search under several seeds. The first result is that of the seed itself, from the calling thread."""
    if threads == 1:
        return [search(seed)]

    def helping(number: int) -> list[Result]:
        if limits.share_used() > _LATEST_BEGINNING or limits.called_off:
            return []
        with _failing_together(limits):
            return [search(seed + number * _BETWEEN_SEEDS)]

    with ThreadPoolExecutor(threads - 1, "reknit-search") as pool, _failing_together(limits):
        helpers = [pool.submit(helping, number) for number in range(1, threads)]
        return [search(seed), *(result for helper in helpers for result in helper.result())]


@contextmanager
def _failing_together(limits: Limits) -> Iterator[None]:
    """A failure, or Ctrl-C, should not have to wait for the cut-off."""
    try:
        yield
    except BaseException:
        limits.called_off = True
        raise
