"""A plant's resources, and which of them a cell names."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import partial
from typing import Any

from reknit._explain.words import series
from reknit._files.plain import Document, holds_of
from reknit._files.tables.applying.plan.progress import resources_in
from reknit._files.tables.applying.table import Table
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.spelling import cells, quantities
from reknit._files.tables.spelling.cells import loosely

ANY = ("*", "any", "all")
_UNLIMITED = ("unlimited", "infinite", "inf", "\u221e", "unbegrenzt")


class Resources:
    """`by_id` has those that the table of resources lists, in its order, and then the plan's others.

    An `idle` one has no work today, and is added only if something names it. An export has all of the schedule's.
    `with_shifts` are those that the table of shifts names.
    """

    def __init__(
        self, activities: list[Document], further: Mapping[str, Table], timing: Timing, idle: Iterable[str]
    ) -> None:
        self._timing, self._idle = timing, {loosely(name): name for name in idle}
        holds = [hold for activity in activities for hold in holds_of(activity)]
        in_use = {name for hold in holds for name in (*hold["resources"], hold.get("resource")) if name}
        in_use |= {name for activity in activities for name in activity["durations"]}
        in_use |= {name for a in activities if "progress" in a for name in resources_in(a["progress"])}
        known = timing.known.resources if timing.known else {}
        self._spelling = {loosely(name): name for name in (*known, *in_use)}
        self.with_shifts: set[str] = set()
        self.by_id: dict[str, Document] = {}
        if table := further.get("resources"):
            self._read_the_list(table, in_use)
            in_use = self._evened(table, in_use, holds)
        self.machines = {name for activity in activities for name in activity["resources"]}
        self.listed = set(self.by_id)
        self.by_id |= {name: {"id": name} for name in sorted(in_use - self.listed, key=naturally)}
        for name, own in known.items():
            resource = self.by_id.setdefault(name, {"id": name})
            if own.capacity != 1 and not (table and name in self.listed and {"capacity", "members"} & {*table.columns}):
                resource["capacity"] = own.capacity
        self.machines |= timing.known.machines if timing.known else set()
        self._spelling |= {loosely(name): name for name in self.by_id}
        for name, resource in self.by_id.items():
            if (speed := timing.speeds.of(name)) != 1:
                resource["speed"] = speed
        if table:
            self._read_the_teams(table)

    def named_in(self, table: Table, everyone: Iterable[str]) -> list[list[Document]]:
        """Return the resources that each row is about."""
        every = [self.by_id[name] for name in everyone]

        def parse(text: str) -> list[Document]:
            if text in self.by_id and not table.exact:
                return [self.by_id[text]]
            if text == "*" or (text.casefold() in ANY and loosely(text) not in self._spelling):
                return every
            return [self.called(name) for name, _ in cells.split(text)]

        return [every if found is None else found for found in table.values("resource", parse)]

    def called(self, name: str) -> Document:
        known = name if name in self.by_id else self._spelling.get(loosely(name))
        if known is None and (known := self._idle.get(loosely(name))):
            self.by_id.setdefault(known, {"id": known})
        if known is None:
            nearest = get_close_matches(name[:60], list(self.by_id)[:1000], n=1)
            hint = f"did you mean {nearest[0]!r}?" if nearest else "list it in the table of resources"
            raise ValueError(f"names no known resource; {hint}")
        return self.by_id[known]

    def set_capacity(self, name: str, capacity: int | str) -> None:
        resource = self.called(name)
        if resource.get("members") and capacity != len(resource["members"]):
            raise ValueError(f"is a team, so its capacity is the number of its members, {len(resource['members'])}")
        resource["capacity"] = capacity

    def _read_the_teams(self, table: Table) -> None:
        lists = table.values("members", cells.split)
        for i, (team, members) in enumerate(zip(self.by_id.values(), lists, strict=False)):
            for name, _ in members or ():
                try:
                    team.setdefault("members", []).append(self.called(name)["id"])
                except ValueError as error:
                    table.refuse(i, "members", f"{name[:60]!r} {error}")
            if members and team.get("capacity", len(members)) != len(members):
                table.refuse(i, "capacity", f"a team's is the number of its members, {len(members)}; clear this cell")

    def _read_the_list(self, table: Table, in_use: set[str]) -> None:
        names = table.required_texts("resource")
        columns: dict[str, list[Any]] = {
            "capacity": table.values("capacity", partial(_capacity, mark=self._timing.decimal_mark)),
            "calendar": [text or None for text in table.texts("calendar")],
            "restored_at": self._timing.ticks("restored at", table),
            "repair_time": self._timing.ticks("repair_time", table),
            **table.descriptions(),
        }
        shared = [
            f"{name} {size}" for name, size in zip(names, columns["capacity"], strict=True) if size not in (None, 1)
        ]
        if shared and not table.exact:
            table.notes.append(
                f"{table.title('capacity')!r} was read as how many things run at once: {series(shared)}."
            )
        aborted = zip(table.texts("aborted family"), self._timing.ticks("aborted at", table), strict=True)
        columns["aborted"] = [{"family": family, "at": at} if family else None for family, at in aborted]
        for i, name in enumerate(names):
            name = name if table.exact or name in in_use else self._spelling.get(loosely(name), name)
            if name in self.by_id:
                table.refuse(i, "resource", f"{name!r} is in an earlier row already")
            self.by_id[name] = {"id": name} | {key: own[i] for key, own in columns.items() if own[i] is not None}

    def _evened(self, table: Table, in_use: set[str], holds: list[Document]) -> set[str]:
        """A name that the list lacks, and that looks like just one on it, is that one. Return the names then in use."""
        counts, listed = Counter(map(loosely, self.by_id)), {loosely(name): name for name in self.by_id}
        alike = {name: loosely(" ".join(name.split())) for name in sorted(in_use - self.by_id.keys())}
        slips = {name: listed[key] for name, key in alike.items() if counts[key] == 1}
        for hold in holds if slips else ():
            hold["resources"] = list(dict.fromkeys(slips.get(name, name) for name in hold["resources"]))
            hold |= {"resource": slips[hold["resource"]]} if hold.get("resource") in slips else {}
            if hold.get("durations"):
                hold["durations"] = {slips.get(name, name): work for name, work in hold["durations"].items()}
        source = table.source.removesuffix(", ")
        if slips:
            table.notes.append(f"Read as in {source}: {series([f'{old!r} as {new!r}' for old, new in slips.items()])}.")
        if unlisted := [repr(name) for name in alike if name not in slips]:
            table.notes.append(f"The plan has resources that {source} does not list: {series(unlisted)}.")
        return in_use - slips.keys()


def _capacity(text: str, mark: str | None) -> int | str:
    return "unlimited" if text.casefold() in _UNLIMITED else quantities.units(text, mark)


def naturally(name: str) -> tuple[list[tuple[str, int]], str]:
    """Sort M2 before M10."""
    return [(text, int(digits or 0)) for text, digits in re.findall(r"([^0-9]*)([0-9]{0,30})", name)], name
