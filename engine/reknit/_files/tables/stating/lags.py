"""The lags of an export. A column of predecessors states them. A sequence only adds to what the schedule knows."""

from collections import defaultdict
from itertools import pairwise

from reknit._explain.words import series
from reknit._files.plain import Document
from reknit._files.tables.applying.known import Known, Pair
from reknit._files.tables.applying.plan.routing import RULES
from reknit._files.tables.applying.reading import Reading
from reknit._model.parts import Constraint
from reknit._model.schedule_fields import has_started, is_finished

_TERMS = ("min", "max", "breach_cost")
_WAITS = {"min": "min_wait", "max": "max_wait"}


def stated_lags(reading: Reading, known: Known) -> list[Document]:
    table, read = reading.tables.plan, reading.assembly.document["constraints"]
    if table.exact:
        return [{"type": "end_to_start", "breach_cost": None, **dict.fromkeys(RULES, False)} | lag for lag in read]
    lags = _Lags(reading, known)
    if any(table.texts("predecessors")):
        return [own for lag in read for own in ([lag] if "type" in lag else lags.between(_pair(lag)))]
    pairs = _Sequences(reading, known).pairs()
    return [*(lag for pair in pairs for lag in lags.between(pair)), *_behind_dropped_work(reading, known, pairs)]


def _behind_dropped_work(reading: Reading, known: Known, pairs: list[Pair]) -> list[Document]:
    """A new first row waits for its order's dropped steps. Those that have not begun by the sync go, with that lag."""
    waiting, dropped = {second for _, second in pairs}, defaultdict[str | None, list[str]](list)
    for name, (*_, last) in known.runs.items():
        if name not in reading.rows and not is_finished(last, known.schedule):
            dropped[last.order].append(name)
    firsts = (a for a in reading.schedule.activities if a.order and a.id not in waiting and not known.has_had(a.id))
    return [{"predecessor": name, "successor": first.id} for first in firsts for name in dropped[first.order]]


def _pair(lag: Document) -> Pair:
    return lag["predecessor"], lag["successor"]


class _Lags:
    def __init__(self, reading: Reading, known: Known) -> None:
        timing, self._known = reading.assembly.timing, known
        self._scale, self._operations = (
            timing.of_the_schedule,
            {o.activity["id"]: o for o in reading.assembly.operations},
        )
        self._waits = {key: timing.ticks(f) for key, f in _WAITS.items() if f in reading.tables.plan.columns}
        self._read = {_pair(lag): lag for lag in reading.assembly.document["constraints"]}

    def between(self, pair: Pair) -> list[Document]:
        """A table has no column for the kind of a lag, and its waits are those from an end to a start."""
        ends, known = {"predecessor": pair[0], "successor": pair[1]}, self._known.links.get(pair, [])
        (earlier, later), read = (self._operations[name] for name in pair), self._read.get(pair, {})
        ends |= {rule: read[rule] for rule in RULES if rule in read}
        waits = {key: read.get(key, column[later.rows[0]]) for key, column in self._waits.items()}
        waits |= {"min": 0} if waits.get("min", 0) is None else {}
        if all(link.type == "end_to_start" for link in known) and len(known) < 2:
            return [ends | (waits if pair in self._read or earlier.order == later.order else {})]
        return [ends | {"type": link.type} | self._terms(link) for link in known]

    def _terms(self, link: Constraint) -> Document:
        terms = {key: getattr(link, key) for key in _TERMS}
        return terms | {key: terms[key] * self._scale for key in _WAITS if terms[key] is not None}


class _Sequences:
    """The schedule's lags among tonight's steps stand, unless the steps' numbers contradict them.

    A new step is put between its neighbours in the table, and the neighbours of one that has gone are joined.
    """

    def __init__(self, reading: Reading, known: Known) -> None:
        self._reading, self._known = reading, known
        self._order_of = {
            o.activity["id"]: o.order for o in reading.assembly.operations if o.activity["id"] in reading.rows
        }
        forks = (fork for fork in reading.assembly.forks if fork["options"][1:])
        self._routed = {name for fork in forks for option in fork["options"] for name in option["activities"]}
        self._successors = defaultdict[str, list[str]](list)
        for first, second in known.links:
            self._successors[first].append(second)

    def pairs(self) -> list[Pair]:
        read, kept = defaultdict[str, list[Pair]](list), defaultdict[str | None, list[Pair]](list)
        for pair in map(_pair, self._reading.assembly.document["constraints"]):
            read[self._order_of[pair[0]]].append(pair)
        neighbours = {pair for own in read.values() for pair in own} if self._known.on_a_route else set()
        for name, order in self._order_of.items():
            for later in self._next_after(name, neighbours):
                kept[order if order == self._order_of[later] else None].append((name, later))
        unmoved: list[str] = []
        for order, chain in read.items():
            if set(chain) != set(kept[order]):
                kept[order] = self._merged(order, chain, kept[order], unmoved)
        if unmoved:
            said = "The steps of these orders keep the schedule's sequence, though the table has them in another"
            self._reading.notes.append(f"{said}: {series(unmoved)}. Only step numbers or predecessors change it.")
        return list(dict.fromkeys(pair for pairs in kept.values() for pair in pairs))

    def _next_after(self, name: str, neighbours: set[Pair]) -> list[str]:
        """The steps around a route that has gone are joined only if they are `neighbours` in the table."""
        found, seen, known = list[str](), {name}, self._known
        waiting = [name] if name in self._successors else []
        past_a_route = set[str]()
        for step in waiting:
            for later in (later for later in self._successors.get(step, ()) if later not in seen):
                seen.add(later)
                if later in self._order_of:
                    is_meant = step == name or self._order_of[later] == self._order_of[name]
                    found += [later] if is_meant and (step not in past_a_route or (name, later) in neighbours) else []
                elif self._goes(later) and known.steps[later].order == known.steps[name].order is not None:
                    waiting.append(later)
                    past_a_route.update([later] if step in past_a_route or later in known.on_a_route else [])
        return found

    def _goes(self, name: str) -> bool:
        """Of the steps that the export lacks, those stay that have started or that it never had."""
        return name not in self._known.dropped and not has_started(self._known.steps[name], self._known.schedule)

    def _merged(self, order: str, chain: list[Pair], kept: list[Pair], unmoved: list[str]) -> list[Pair]:
        steps = list(dict.fromkeys([*(first for first, _ in chain), *(second for _, second in chain)]))
        position, is_old = {name: k for k, name in enumerate(steps)}, self._known.steps.__contains__
        if any(position.get(first, -1) > position.get(second, len(steps)) for first, second in kept):
            if self._reading.assembly.shown["sequence"] == "step":
                return chain
            unmoved.append(order)
            old = iter(sorted(filter(is_old, steps), key=self._known.ranks.__getitem__))
            if self._routed.isdisjoint(steps):
                chain = list(pairwise(next(old) if is_old(name) else name for name in steps))
        added = [pair for pair in chain if not all(map(is_old, pair)) or self._known.has_lost_its_rest(pair[0])]
        added += [pair for pair in chain if self._routed.intersection(pair) - self._known.on_a_route]
        before_new = dict(pair for pair in added if not all(map(is_old, pair)))
        read = set(chain)
        return [pair for pair in kept if pair in read or not self._is_bridged(pair, before_new)] + added

    def _is_bridged(self, pair: Pair, before_new: dict[str, str]) -> bool:
        """A plain lag says nothing once new steps stand between its two."""
        name = before_new.get(pair[0])
        while name is not None and name not in self._known.steps:
            name = before_new.get(name)
        links = self._known.links.get(pair, ())
        columns = self._reading.tables.plan.columns.keys()
        has_waits = not columns.isdisjoint(_WAITS.values())
        is_plain = all(
            link.type == "end_to_start" and (has_waits or (link.min, link.max) == (0, None)) for link in links
        )
        is_plain = is_plain and not any(getattr(link, rule) for link in links for rule in RULES if rule not in columns)
        return name == pair[1] and is_plain
