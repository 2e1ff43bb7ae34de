"""Writing machines, people and tools into their cells."""

import re
from collections import defaultdict
from collections.abc import Sequence

from reknit._files.tables.applying.plan.crews import teams_in
from reknit._files.tables.applying.plan_table import NO_MACHINE
from reknit._files.tables.fields import NEED_FIELDS
from reknit._files.tables.finding.header import Header
from reknit._files.tables.spelling.cells import loosely, tidied
from reknit._files.tables.writing_back.files.edits import Cell, Edits
from reknit._files.tables.writing_back.lines import Entry, Line
from reknit._model.parts import Need
from reknit._model.schedule import Schedule

_HELPERS = ("operator", "tool")
_BETWEEN = re.compile(r" ?[;+&|,\n\uff1b\u3001] ?| (?:and|und) ")


class Machines:
    """A machine is spelt as in a row that has it. Unread columns that only say more about it, as its name, follow."""

    def __init__(
        self, schedule: Schedule, entries: list[Entry], edits: Edits, header: Header, unread: list[int]
    ) -> None:
        lines = [line for entry in entries for line in (*entry.lines, *entry.helpers) if line.has("machine")]
        self._edits, self._names = edits, {resource.id: resource.name for resource in schedule.resources}
        self._rows = {line.machines.own: line for line in reversed(lines) if edits.written(line.cells("machine")[0])}
        own = lines[0].stage.fields["machine"].columns if lines and not lines[0].stage.name else []
        candidates = header.with_role("machine", unread) + header.with_role("name", unread) if own else []
        self.companions = [
            column
            for column in candidates
            if "machine" in header.meanings(column) or header.with_role("machine", [column])
            if header.count_of(*own, column) == header.count_of(*own) and header.count_of(column) > 1
        ]

    def write(self, line: Line, machine: str) -> None:
        cells, known = line.cells("machine"), self._rows.get(machine)
        if not cells or machine == NO_MACHINE or (line.machines.own == machine and self._edits.text(cells[0]).strip()):
            return
        if known and len(known.cells("machine")) == len(cells):
            texts = [self._edits.written(cell).strip() for cell in known.cells("machine")]
        else:
            spelt = next((text for text, meant in line.use("machine").values.items() if meant == machine), machine)
            texts = ["" for _ in cells[1:]] + spelt.rsplit("-", len(cells) - 1)
        for cell, text in zip(cells, texts[-len(cells) :], strict=True):
            self._edits.set(cell, text)
        for column in self.companions:
            about = self._edits.written((known.row, column)) if known else self._names.get(machine)
            self._edits.set((line.row, column), about or "")


class Crews:
    """A need goes into the cell that names one of its options, or else into a column that does."""

    def __init__(self, schedule: Schedule, entries: list[Entry], edits: Edits) -> None:
        self._edits, self._known = edits, {_key(resource.id) for resource in schedule.resources}
        cells = {cell for entry in entries for cell in _cells_of_helpers(entry.lines)}
        self._teams = teams_in({"", *(self._text(cell) for cell in cells)})
        self._named = defaultdict[int, set[str]](set)
        for cell in cells:
            self._named[cell[1]].update(_key(name) for options in self._teams[self._text(cell)] for name in options)
        self._spelling = {_key(n): n for team in self._teams.values() for options in team for n in options}

    def write(self, lines: list[Line], needs: Sequence[Need]) -> bool:
        """Tell whether a choice of several has gone from a cell."""
        for line in lines:
            for fields, need in zip(NEED_FIELDS, needs, strict=False):
                for cell in line.cells(fields.resource):
                    self._edits.set(cell, need.resource or "")
        cells, left = _cells_of_helpers(lines), [need for need in needs if need.resource]
        teams = {cell: [self._met(options, left) for options in self._teams[self._text(cell)]] for cell in cells}
        for need in left:
            fitting = [cell for cell in cells if self._named[cell[1]] & _keys(need)]
            for cell in (fitting or [cell for cell in cells if not self._named[cell[1]]])[:1]:
                stale = [k for k, (_, is_met) in enumerate(teams[cell]) if not is_met and self._is_known(cell, k)]
                k = stale[0] if stale else len(teams[cell])
                teams[cell][k : k + 1] = [([self._name(need)], True)]
        for cell, team in teams.items():
            if [options for options, _ in team] != self._teams[old := self._text(cell)]:
                between = found[0] if (found := _BETWEEN.search(old)) and len(self._teams[old]) > 1 else " + "
                self._edits.set(cell, between.join("/".join(options) for options, _ in team))
        return any(len(own) > 1 for cell in cells if cell in self._edits.cells for own in self._teams[self._text(cell)])

    def _met(self, options: list[str], needs: list[Need]) -> tuple[list[str], bool]:
        """Take the need that these options stand for out of the list."""
        own = set(map(_key, options))
        held = (need for need in needs if _key(need.resource or "") in own)
        need = next(held, None) or next((need for need in needs if _keys(need) & own), None)
        if need is None:
            return options, False
        needs.remove(need)
        return options if own == {_key(need.resource or "")} else [self._name(need)], True

    def _is_known(self, cell: Cell, k: int) -> bool:
        return not self._known.isdisjoint(map(_key, self._teams[self._text(cell)][k]))

    def _name(self, need: Need) -> str:
        return self._spelling.get(_key(need.resource or ""), need.resource or "")

    def _text(self, cell: Cell) -> str:
        return tidied(self._edits.written(cell))


def need_of(line: Line, needs: list[Need]) -> Need | None:
    """Take the need that a person's or a tool's own row stands for out of the list."""
    held = (need for need in needs if line.offers(need.resource))
    need = next(held, None) or next((need for need in needs if any(map(line.offers, need.resources))), None)
    needs[:] = [other for other in needs if other is not need]
    return need


def _cells_of_helpers(lines: list[Line]) -> list[Cell]:
    return list(dict.fromkeys(cell for line in lines for field in _HELPERS for cell in line.cells(field)))


def _keys(need: Need) -> set[str]:
    return {_key(name) for name in (*need.resources, need.resource or "") if name}


def _key(name: str) -> str:
    """The import puts the field before a name that is a machine's too."""
    return loosely(name).removeprefix("operator ").removeprefix("tool ")
