"""Tight plans for orders that are chains of steps. No engine code is used, so tuning the engine changes no case."""

import math
import random
from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from benchmarks.plants import Document

_CANDIDATES, _EFFORT, _HORIZON = 20, 300_000, 100_000


def dispatch(chains: list[list[Document]]) -> None:
    """Give the steps their places. No machine idles while work waits, and the most work left goes first."""
    free, ready, left = Counter[str](), [0] * len(chains), {j: list(chain) for j, chain in enumerate(chains)}

    def best_place(j: int) -> tuple[int, str]:
        step = left[j][0]
        places = ((max(ready[j], free[r]), r) for r in step["resources"])
        return min(places, key=lambda place: place[0] + step.get("costs", {}).get(place[1], 0))

    while left:
        j = min(left, key=lambda j: (best_place(j)[0], -sum(step["duration"] for step in left[j])))
        start, resource = best_place(j)
        step = left[j].pop(0)
        step |= {"start": start, "resource": resource}
        free[resource] = ready[j] = start + step["duration"]
        if not left[j]:
            del left[j]


def thread(document: Document, chains: list[list[Document]]) -> None:
    """Give places to steps that each block until the next, one whole order at a time.

    The order of the orders is improved by trial, for about the same time whatever the size.
    """
    rng = random.Random(0)
    span, best = _threaded(document, chains, _CANDIDATES)
    for _ in range(_EFFORT // (len(document["activities"]) * len(chains))):
        trial = list(best)
        trial.insert(rng.randrange(len(trial)), trial.pop(rng.randrange(len(trial))))
        if (new_span := _threaded(document, trial, 1)[0]) <= span:
            span, best = new_span, trial
    _threaded(document, best, 1)


def _threaded(document: Document, chains: list[list[Document]], candidates: int) -> tuple[int, list[list[Document]]]:
    """Of the next few orders, the one that loses least time is put in. Return the last end, and the orders as taken."""

    def loss(way: "_Way", chain: list[Document]) -> int:
        waiting = way.end - way.places[0][0] - sum(step["duration"] for step in chain)
        return way.places[0][0] + 2 * waiting

    floor, left, taken, span = _Floor(document), list(chains), [], 0
    while left:
        ways = [(floor.earliest_way(chain), chain) for chain in left[:candidates]]
        way, chain = min(ways, key=lambda pair: loss(*pair))
        floor.take(chain, way)
        left.remove(chain)
        taken.append(chain)
        span = max(span, way.end)
    return span, taken


class _Way(NamedTuple):
    """The places of an order's first steps. The last of them must leave its resource by `latest`."""

    end: int
    latest: float
    places: tuple[tuple[int, str], ...]


class _Floor:
    def __init__(self, document: Document) -> None:
        resources = document["resources"]
        self._capacity = {r["id"]: r.get("capacity", 1) for r in resources}
        self._setups = {
            (r["id"], s["before"], s["after"]): s["duration"] for r in resources for s in r.get("setups", [])
        }
        self._stays = {c["successor"] for c in document["constraints"] if c.get("same_resource")}
        self._lines: dict[str, list[tuple[float, float, str | None]]] = defaultdict(
            lambda: [(-1, 0, None), (math.inf, math.inf, None)]
        )
        self._load = Counter[tuple[str, int]]()
        self._is_full: dict[str, bytearray] = defaultdict(lambda: bytearray(_HORIZON))

    def earliest_way(self, chain: list[Document]) -> _Way:
        """Within one gap the earliest start is the best, so one way for each gap is enough."""
        ways = [_Way(0, math.inf, ())]
        for step in chain:
            longer = sorted((way for shorter in ways for way in self._continued(shorter, step)), reverse=True)
            ways = list({(way.places[-1][1], way.latest): way for way in longer}.values())
        return min(ways)

    def take(self, chain: list[Document], way: _Way) -> None:
        leaves = [start for start, _ in way.places[1:]] + [way.end]
        for step, (start, resource), until in zip(chain, way.places, leaves, strict=True):
            step |= {"start": start, "resource": resource}
            insort(self._lines[resource], (start, until, step.get("family")))
            for need in step.get("needs", []):
                crew = need["resource"] = need["resources"][0]
                for tick in range(start, start + need["duration"]):
                    self._load[crew, tick] += 1
                    self._is_full[crew][tick] = self._load[crew, tick] == self._capacity[crew]

    def _continued(self, way: _Way, step: Document) -> Iterator[_Way]:
        family = step.get("family")
        for r in [way.places[-1][1]] if step["id"] in self._stays else step["resources"]:
            line = self._lines[r]
            for k in range(bisect_left(line, (way.end + step["duration"],)), len(line)):
                (_, free, before), (taken, _, after) = line[k - 1 : k + 1]
                earliest = max(way.end, int(free) + self._setups.get((r, before, family), 0))
                if earliest > way.latest:
                    break
                start = self._with_its_crew(step, earliest)
                end, latest = start + step["duration"], taken - self._setups.get((r, family, after), 0)
                if start <= way.latest and end <= latest:
                    yield _Way(end, latest, (*way.places, (start, r)))

    def _with_its_crew(self, step: Document, earliest: int) -> int:
        """A step has one need at most."""
        if not step.get("needs"):
            return earliest
        [need] = step["needs"]
        return self._is_full[need["resources"][0]].index(bytes(need["duration"]), earliest)
