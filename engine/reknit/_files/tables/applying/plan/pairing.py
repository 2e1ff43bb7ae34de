"""Telling which of tonight's rows are which of the schedule's steps, where no id says so."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from itertools import zip_longest


@dataclass(eq=False, slots=True)
class Sketch:
    """A row or a step, as far as the other can be known by it. Only those of one `order` are compared.

    The `label` is a step's number or name in its order, and `fact` a start that was reported.
    A step `is_listed` if the export before had it. A later run never counts as listed. Only a row has a `start`.
    """

    order: str
    label: str
    name: str | None
    machines: list[str]
    duration: int
    details: Hashable = None
    has_started: bool = False
    fact: int | None = None
    id: str = ""
    is_listed: bool = True
    pieces: int | None = None
    start: int | None = None
    partner: "Sketch | None" = None
    follows: str = ""


Key = Callable[[Sketch], Hashable]


class Pairing:
    """Rows and steps each come in the sequence of their orders. Pairs are made by ever weaker likenesses.

    Each pass is a look-up, so that a table without orders takes no longer than one with them.
    """

    def __init__(self, rows: list[Sketch], steps: list[Sketch]) -> None:
        self._rows, self._steps = rows, steps

    def by_label(self, rows: list[Sketch], steps: list[Sketch]) -> None:
        rows = [row for row in rows if row.label]
        self._pair(rows, steps, lambda own: own.label, only_if_sure=True)
        self._alike(rows, steps, lambda own: (own.label, own.name, own.duration), by_machine=True)
        self._alike(rows, steps, lambda own: (own.label, own.name))
        self._alike(rows, steps, lambda own: own.label)

    def by_likeness(self, rows: list[Sketch], steps: list[Sketch]) -> None:
        counted = [row for row in rows if row.pieces is not None]
        self._alike(counted, steps, lambda own: (_work(own), frozenset(own.machines), own.pieces))
        self._alike(rows, steps, lambda own: (_work(own), frozenset(own.machines)))
        self._alike(counted, steps, lambda own: (_work(own), own.pieces), by_machine=True)
        self._alike(rows, steps, _work, by_machine=True)
        named, nameless = [row for row in rows if row.name], [row for row in rows if not row.name]
        self._changed(rows, steps, lambda own: (own.name, own.duration), by_machine=True)
        self._changed(counted, steps, lambda own: (own.name, own.pieces), by_machine=True)
        self._changed(named, steps, lambda own: own.name, by_machine=True)
        self._changed(named, steps, lambda own: own.name)
        self._changed(rows, steps, lambda own: own.duration, by_machine=True)
        self._changed(nameless, steps, lambda _: None, by_machine=True)
        self._changed(nameless, [step for step in steps if not step.has_started], lambda own: own.duration)

    def untangle(self) -> None:
        """Rows that nothing tells apart take their steps in sequence, so that they do the same after the merge.

        A new row keeps its place in its order. Without an order it comes last, as it will in the schedule.
        """
        ranks, twins = {step: k for k, step in enumerate(self._steps)}, defaultdict[Hashable, list[Sketch]](list)
        for row in self._rows:
            work = _work(row), frozenset(row.machines), row.pieces, row.has_started, row.fact
            twins[row.order, row.id, row.label, work].append(row)
        for rows in (rows for rows in twins.values() if len(rows) > 1):
            steps = sorted((row.partner for row in rows if row.partner), key=ranks.__getitem__)
            for row, step in zip_longest([row for row in rows if row.partner or not row.order], steps):
                row.partner = step

    def _alike(self, rows: list[Sketch], steps: list[Sketch], key: Key, by_machine: bool = False) -> None:
        """Among several that are alike, a reported start decides, then the neighbours, and then the sequence."""
        rows, steps = _single(rows), _single(steps)
        if not rows or not steps:
            return
        self._pair(rows, steps, key, by_machine, only_if_sure=True)
        self._pair([row for row in rows if row.fact is not None], steps, lambda own: (key(own), own.fact), by_machine)
        self._in_their_gaps(rows, steps, key, by_machine)
        self._pair(rows, steps, key, by_machine)

    def _changed(self, rows: list[Sketch], steps: list[Sketch], key: Key, by_machine: bool = False) -> None:
        """New work that is taken for started work would never be planned, so that needs more than a likeness."""
        rows, steps = _single(rows), _single(steps)
        if not rows or not steps:
            return
        self._in_their_gaps(rows, steps, key, by_machine)
        self._pair(rows, steps, lambda own: (key(own), own.has_started), by_machine, only_if_sure=True)
        self._pair(rows, [step for step in steps if not step.has_started], key, by_machine, only_if_sure=True)

    def _in_their_gaps(self, rows: list[Sketch], steps: list[Sketch], key: Key, by_machine: bool) -> None:
        """Pair those that follow the same step, as far as that is known by now."""
        if not (rows := [row for row in _single(rows) if row.order]):
            return
        for sketches in (self._rows, self._steps):
            latest: dict[str, str] = {}
            for own in sketches:
                own.follows = latest.get(own.order, "")
                if own.partner is not None:
                    latest[own.order] = (own.partner if sketches is self._rows else own).id
        self._pair(rows, steps, lambda own: (key(own), own.follows), by_machine)

    @staticmethod
    def _pair(
        rows: list[Sketch], steps: list[Sketch], key: Key, by_machine: bool = False, only_if_sure: bool = False
    ) -> None:
        theirs, ours = defaultdict[Hashable, list[Sketch]](list), defaultdict[Hashable, list[Sketch]](list)
        for row in _single(rows):
            theirs[row.order, key(row), row.machines[0] if by_machine else ""].append(row)
        for step in _single(steps) if theirs else ():
            for machine in dict.fromkeys(step.machines) if by_machine else [""]:
                ours[step.order, key(step), machine].append(step)
        for shared, own in theirs.items():
            candidates = _single(ours.get(shared, ()))
            if not only_if_sure or len(own) == 1 == len(candidates):
                for row, step in zip(own, _still_listed(own, candidates), strict=False):
                    pair(row, step)


def pair(row: Sketch, step: Sketch) -> None:
    row.partner, step.partner = step, row


def _work(own: Sketch) -> Hashable:
    return own.name, own.duration, own.details


def _single(sketches: Iterable[Sketch]) -> list[Sketch]:
    return [own for own in sketches if own.partner is None]


def _still_listed(rows: list[Sketch], steps: list[Sketch]) -> list[Sketch]:
    """If there are too few rows, the other system has most likely dropped the first steps that are under way."""
    if len(steps) <= len(rows):
        return steps
    steps = listed if len(listed := [step for step in steps if step.is_listed]) >= len(rows) else steps
    started = [step for step in steps if step.has_started]
    spare = min(len(steps) - len(rows), len(started) - sum(row.has_started for row in rows))
    dropped = set(started[: max(0, spare)])
    return [step for step in steps if step not in dropped]
