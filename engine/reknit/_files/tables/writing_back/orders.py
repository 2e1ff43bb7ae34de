"""The edits to a table of orders, whose operations come from routings that several orders share."""

from collections import defaultdict

from reknit._explain.words import series
from reknit._files.notes import Caution
from reknit._files.tables.finding.header import Header
from reknit._files.tables.finding.marks import marked
from reknit._files.tables.spelling.cells import loosely
from reknit._files.tables.writing_back.columns import add_column, relate
from reknit._files.tables.writing_back.draft import Draft
from reknit._files.tables.writing_back.lines import Line, Stage, fields_of
from reknit._files.tables.writing_back.source import Source
from reknit._model.choices import spare_in
from reknit._model.parts import Activity
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._support.errors import InputError

_ORDERS = "orders"


def shares_routings(source: Source) -> bool:
    """Operations that were joined by their order have a row each."""
    if "product" not in source.plan.uses:
        return False
    uses = source.reading.tables.by_kind[_ORDERS].uses
    return uses["product"].column != uses["order"].column or not _is_by_order(source)


class OrdersDraft(Draft):
    """Each order gets its first start and its last end."""

    def __init__(self, schedule: Schedule, source: Source) -> None:
        super().__init__(schedule, source, _ORDERS)
        table, work = source.reading.tables.by_kind[_ORDERS], defaultdict[str, list[Activity]](list)
        spare = spare_in(choice for choice in schedule.choices if choice.chosen is not None)
        for activity in (activity for activity in schedule.activities if activity.id not in spare):
            work[loosely(activity.order or "")].append(activity)
        rows = dict(zip(table.texts("order"), table.row_numbers, strict=True))
        known = {loosely(order.id) for order in schedule.orders}
        if unknown := [name for name in rows if loosely(name) not in known]:
            if len(unknown) == len(rows):
                raise InputError(f"none of its orders, such as {series(unknown[:3])}, is in the schedule")
            self.notes.append(
                Caution(f"The schedule does not have these orders, so they stay as they were: {series(unknown)}.")
            )
        listed = set(map(loosely, rows))
        if lacking := [own[0].order or own[0].id for name, own in work.items() if name not in listed]:
            self.notes.append(
                Caution(f"The table has no row for these orders, so they are missing: {series(lacking)}.")
            )
        if any(activity.start is not None for activity in schedule.activities):
            self._write({name: (row, work[loosely(name)]) for name, row in rows.items() if loosely(name) in known})

    def _write(self, orders: dict[str, tuple[int, list[Activity]]]) -> None:
        stage, unplaced = self._stage(), []
        self.times.with_times = True
        for name, (row, work) in orders.items():
            starts, ends = [a.start for a in work if a.start is not None], [a.end for a in work if a.end is not None]
            end = max(ends) if work and len(ends) == len(work) else None
            self.times.write(Line(row, stage), "start", self.places.seconds(min(starts, default=None)))
            self.times.write(Line(row, stage), "end", self.places.seconds(end))
            unplaced += [name] if end is None else []
            if end is not None and not any(has_started(activity, self.schedule) for activity in work):
                self.planned_rows.add(row)
        self.notes.append(
            "A routing's row serves many orders, so each order got its first start and its last end."
            " An export without --like has each operation's place."
        )
        self.notes += [f"Orders that are cancelled or not wholly planned have no end: {series(unplaced)}."] * bool(
            unplaced
        )
        self.finish([column for field in ("start", "end") for column in stage.fields[field].columns])

    def _stage(self) -> Stage:
        """The import reads no start or end of an order, so they are looked for here."""
        uses = dict(self.source.reading.profile.tables[_ORDERS].columns)
        for field in ("start", "end"):
            found = self.header.with_role(field, self.unread)
            if columns := self.header.day_and_time(field, found) or found[:1]:
                uses[field] = marked(field, [self.header.labels[column] for column in columns])
        stage = Stage("", fields_of(uses, self.edits.grid))
        for field in ("start", "end"):
            add_column(stage, field, self.edits, self.times)
        relate(stage, self.edits)
        return stage


def _is_by_order(source: Source) -> bool:
    """Where no column names the orders, each product is one, and its routing is still nobody's own."""
    header = Header(source.reading.tables.grids["plan"])
    column = header.grid.column_of(source.reading.profile.plan.columns["product"].column[0])
    return bool(header.with_role("order", [column or 0]))
