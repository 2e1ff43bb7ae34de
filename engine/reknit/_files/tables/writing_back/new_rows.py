"""Rows for work that the table lacks."""

from dataclasses import replace
from functools import cache

from reknit._files.tables.writing_back.files.edits import Edits
from reknit._files.tables.writing_back.lines import Entry, Line
from reknit._files.tables.writing_back.places import Places
from reknit._files.tables.writing_back.placing import chosen_lines
from reknit._files.tables.writing_back.source import Source
from reknit._files.tables.writing_back.terms import Terms
from reknit._files.tables.writing_back.times import Times
from reknit._model.parts import Activity
from reknit._model.quantities import step_of


class NewRows:
    """A new row gets what the import needs to know it again, and what else the table has a column for."""

    def __init__(self, source: Source, entries: list[Entry], edits: Edits, times: Times, places: Places) -> None:
        self._source, self._edits, self._model = source, edits, entries[-1].lines[0]
        self._terms = cache(lambda: Terms(source, entries, edits, times, places))  # most tables get no new row
        self._stages = {line.stage.name: line.stage for entry in entries for line in entry.lines}
        ids = source.plan.texts("activity")
        self._has_own_ids = any(entry.id == ids[entry.lines[0].position or 0] for entry in entries)
        self._rows_of_orders = {entry.order: entry.lines[0].row for entry in entries}

    def for_a_run(self, entry: Entry, run: Activity) -> Entry | None:
        """The row is a copy of that of the step. A wide table has no place for it."""
        if self._source.plan.stages:
            return None
        lines = chosen_lines(entry, run.resource)
        entry = entry.copied_to({line.row: self._edits.add_row(line.row, True) for line in (*lines, *entry.helpers)})
        suffix = run.id.removeprefix(step_of(run))
        for line in (*entry.lines, *entry.helpers):
            for field in ("activity", "step") if self._has_own_ids else (self._label_of(line),):
                for cell in line.cells(field)[-1:]:
                    own = self._edits.text(cell).strip()
                    own = own.rpartition("/")[0] if entry.id != step_of(run) and "/" in own else own
                    self._edits.set(cell, own + suffix if own else "")
            for field in ("actual_start", "actual_end", "status", "state", "good", "scrap"):
                self._set(line, field, "")
        for line in entry.lines:
            self._terms().write_a_run(line, run)
        # The durations in brackets were the step's, so they no longer speak for the duration's own cell.
        return replace(entry, lines=[replace(own, machines=own.machines._replace(details={})) for own in entry.lines])

    def can_name_the_route(self, activity: Activity) -> bool:
        """Without that, a spare row would pass for work that waits for a place."""
        return self._model.has("route") and bool(self._terms().routes_of(activity))

    def for_a_step(self, activity: Activity) -> Entry | None:
        label = self._terms().step_of(activity)
        line = self._at_a_stage(activity, label) if self._source.plan.stages else self._in_a_row(activity, label)
        if line is None:
            return None
        for field in ("order", "name", "family"):
            if field == "order" or not line.stage.name:
                self._set(line, field, getattr(activity, field) or "")
        self._terms().write_a_step(line, activity, by_id=self._has_own_ids or not line.has(self._label_of(line)))
        return Entry(activity.id, activity.order or "", label, [line], [], None)

    def _in_a_row(self, activity: Activity, label: str) -> Line:
        line = Line(self._edits.add_row(self._model.row, False), self._model.stage)
        self._set(line, self._label_of(line), label)
        if self._has_own_ids:
            self._set(line, "activity", activity.id)
        self._set(line, "machine", activity.resource or activity.resources[0])
        for cell in line.cells("resource_type"):
            self._edits.set(cell, self._edits.written((self._model.row, cell[1])))
        return line

    def _at_a_stage(self, activity: Activity, label: str) -> Line | None:
        if label not in self._stages or not activity.order or not self._model.has("order"):
            return None
        if activity.order not in self._rows_of_orders:
            self._rows_of_orders[activity.order] = self._edits.add_row(self._model.row, False)
        line = Line(self._rows_of_orders[activity.order], self._stages[label])
        self._set(line, "machine", activity.resource or activity.resources[0])
        return replace(line, machines=line.machines._replace(own="" if line.has("machine") else label))

    def _label_of(self, line: Line) -> str:
        """Return the field that tells an order's steps apart."""
        return "step" if line.has("step") or self._has_own_ids else "activity"

    def _set(self, line: Line, field: str, text: str) -> None:
        """Two columns were joined by a hyphen."""
        cells = line.cells(field)
        parts = [""] * len(cells) + text.rsplit("-", len(cells) - 1)
        for cell, part in zip(reversed(cells), reversed(parts), strict=False):
            self._edits.set(cell, part)
