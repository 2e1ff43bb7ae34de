"""All that feasibility depends on, besides the tables."""

from typing import NamedTuple


class Circumstances(NamedTuple):
    now: int
    is_tracked: bool
    capacities: list[int]
    reductions: list[tuple[int, int, int, int]]
    aborted_runs: list[int]
