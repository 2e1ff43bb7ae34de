"""What the edits to any of a file's tables begin and end with."""

from reknit._explain.words import series
from reknit._files.notes import Caution
from reknit._files.tables.applying.table import some_rows
from reknit._files.tables.fields import TIMES
from reknit._files.tables.finding.header import Header
from reknit._files.tables.finding.roles import GUESS
from reknit._files.tables.writing_back.files.edits import Edits
from reknit._files.tables.writing_back.places import Places
from reknit._files.tables.writing_back.remarks import Remarks
from reknit._files.tables.writing_back.source import Source
from reknit._files.tables.writing_back.times import Times
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError


class Draft:
    """`places` are the schedule's, and `old_places` the table's. `unread` are the columns that have no field.

    `planned_rows` are those with work that has a place and has not started.
    """

    def __init__(self, schedule: Schedule, source: Source, kind: str) -> None:
        tables, profile = source.reading.tables, source.reading.profile.tables[kind]
        sheet, grid, table = tables.layout[kind], tables.grids[kind], tables.by_kind[kind]
        if sheet not in source.sheets:
            raise InputError(f"the times belong in the table of {kind}, which is {sheet}; give that file as --like")
        self.schedule, self.source, self.header, self.notes = schedule, source, Header(grid), list[str]()
        self.unread = sorted(grid.labels.keys() - set(map(grid.column_of, profile.read())))
        are_dated = _are_dated(schedule, source)
        self.places, self.old_places = Places(schedule, are_dated), Places(source.reading.schedule, are_dated)
        self.edits = Edits(sheet, grid, sorted(set(table.row_numbers)), profile.header_rows)
        self.remarks, self.planned_rows = Remarks(), set[int]()
        self.times = Times(source, table, self.edits, are_dated)

    def finish(self, written: list[int]) -> None:
        """Note what the table had no way to say. Of the unread columns, some were `written`."""
        others = [column for column in self.unread if column not in written and self.header.first(column)]
        if stale := sorted(c for field in ("start", "end") for c in self.header.with_role(field, others, GUESS)):
            self.notes.append(
                Caution(f"These columns are not read, and keep their old times: {self.header.listed(stale)}.")
            )
        if self.edits.new_columns:
            self.notes.append(f"New columns were added: {series(list(map(repr, self.edits.new_columns.values())))}.")
        if self.times.is_finer:
            self.notes.append("Some times are finer than the table's, and were written in full rather than rounded.")
        if rows := self.times.with_own_date:
            where = some_rows(rows - self.edits.new_rows.keys()) if rows - self.edits.new_rows.keys() else "new rows"
            self.notes.append(f"Where a time of day alone would mean another moment, it has its date: {where}.")


def _are_dated(schedule: Schedule, source: Source) -> bool:
    """A table without any times gets dates if the schedule has them."""
    tables = source.reading.tables.by_kind.values()
    has_times = any(any(table.texts(field)) for table in tables for field in TIMES)
    is_dated = source.timing.is_dated
    if is_dated and schedule.origin is None and has_times:
        raise InputError("the table has dates, but the schedule has no `origin`, so its times are no dates")
    return schedule.origin is not None and (is_dated or not has_times)
