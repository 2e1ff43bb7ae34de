"""A plant's figures as tables. In a comparison, a figure has its earlier value and the difference beside it."""

from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import Any

from reknit._explain.figures.results import Comparison, Figures, Totals
from reknit._files.tables.exporting.rows import Cell, Rows, number_cell, time_cell
from reknit._files.tables.exporting.writing import is_a_workbook, write_csv, write_workbook
from reknit._files.tables.sheets.book import beside
from reknit._model.schedule import Schedule

_TIMES = {"now", "due", "start", "end", "last_end"}
_LENGTHS = {"lateness", "tardiness", "available", "busy", "setup", "blocked", "total_shift", "max_shift"}
_WITHOUT_A_DIFFERENCE = {"status", "due", "on_time"}
_OF_A_RESOURCE = ["available", "busy", "setup", "load"]
_OF_AN_ORDER = ["status", "due", "end", "lateness", "on_time"]
_TITLES = {"tardiness": "tardiness, weighted by priority", "end": "promised end"}


def write_figures(figures: Figures, schedule: Schedule, path: Path, only: str | None) -> list[Path]:
    """Return the further files. A CSV file holds the orders, unless it is `only` of another table."""
    sheets = _Sheets(figures, schedule)
    makers = {"totals": sheets.totals, "orders": sheets.orders, "resources": sheets.resources, "days": sheets.days}
    tables = {kind: list(rows()) for kind, rows in makers.items() if only in (None, kind)}
    if is_a_workbook(path):
        write_workbook({kind.title(): rows for kind, rows in tables.items()}, path)
        return []
    main = tables.pop(only or "orders")
    further: dict[Path, Rows] = {beside(path, kind): rows for kind, rows in tables.items()}
    write_csv(further | {path: main})
    return list(further)


class _Sheets:
    def __init__(self, figures: Figures, schedule: Schedule) -> None:
        self._figures, self._schedule = figures, schedule
        self._before = figures.since.before if figures.since else None
        resources = [*figures.resources, *(self._before.resources if self._before else ())]
        self._of_a_resource = _OF_A_RESOURCE + ["blocked"] * any(own.blocked for own in resources)

    def totals(self) -> Iterator[list[Cell]]:
        figures, before = self._figures, self._before
        yield ["figure", "before", "after", "difference"] if before else ["figure", "value"]
        yield [self._title("now"), *self._compared("now", before, figures)]
        for name in (field.name for field in fields(Totals)):
            yield [self._title(name), *self._compared(name, before and before.totals, figures.totals)]
        for name, number in self._further_totals(figures.since).items():
            yield [self._title(name), None, number, None] if before else [self._title(name), number]

    def orders(self) -> Iterator[list[Cell]]:
        """An order that only the earlier plan has comes last."""
        names = {order.id: order.name for order in self._schedule.orders}
        new = {order.order: order for order in self._figures.orders}
        old = {order.order: order for order in self._before.orders} if self._before else {}
        since, became = self._figures.since, dict[str, str]()
        if since:
            became = dict.fromkeys(since.became_late, "late") | dict.fromkeys(since.became_on_time, "on time")
        yield ["order", "name", "priority", *self._headers(_OF_AN_ORDER), *["became"] * bool(since)]
        for name, order in (new | {name: order for name, order in old.items() if name not in new}).items():
            cells = self._cells(_OF_AN_ORDER, old.get(name), new.get(name))
            yield [name, names.get(name), number_cell(order.priority), *cells, *[became.get(name)] * bool(since)]

    def resources(self) -> Iterator[list[Cell]]:
        names = {resource.id: resource.name for resource in self._schedule.resources}
        yield ["resource", "name", *self._headers(self._of_a_resource)]
        for name, old, new in self._pairs_of_resources():
            yield [name, names.get(name), *self._cells(self._of_a_resource, old, new)]

    def days(self) -> Iterator[list[Cell]]:
        """A day without a date is known by its first tick."""
        yield ["resource", "day", *self._headers(self._of_a_resource)]
        for name, old, new in self._pairs_of_resources():
            for k, day in enumerate((new or old).days):
                cells = self._cells(self._of_a_resource, old and old.days[k], new and new.days[k])
                yield [name, day.date or day.start, *cells]

    def _further_totals(self, since: Comparison | None) -> dict[str, int]:
        further = {"days_left_out": self._figures.days_left_out} if self._figures.days_left_out else {}
        if since:
            further |= {"became_late": len(since.became_late), "became_on_time": len(since.became_on_time)}
            further |= since.distance.model_dump() | {"placed": since.placed, "unplaced": since.unplaced}
        return further

    def _pairs_of_resources(self) -> list[tuple[str, Any, Any]]:
        new = {own.resource: own for own in self._figures.resources}
        old = {own.resource: own for own in self._before.resources} if self._before else {}
        return [(name, old.get(name), new.get(name)) for name in new | old]

    def _title(self, name: str, suffix: str = "") -> str:
        is_a_length = name in _LENGTHS or (name in _TIMES and suffix == " difference")
        unit = f" ({self._schedule.time_unit}s)" if is_a_length else ""
        return f"{_TITLES.get(name, name.replace('_', ' '))}{suffix}{unit}"

    def _headers(self, names: list[str]) -> list[Cell]:
        suffixes = [" before", " after", " difference"] if self._before else [""]
        return [self._title(name, suffix) for name in names for suffix in suffixes[: _width(name)]]

    def _cells(self, names: list[str], old: object, new: object) -> list[Cell]:
        return [cell for name in names for cell in self._compared(name, old, new)[: _width(name)]]

    def _compared(self, name: str, old: object, new: object) -> list[Cell]:
        was, value = getattr(old, name, None), getattr(new, name, None)
        if self._before is None:
            return [self._cell(name, value)]
        difference = None if was is None or value is None or isinstance(value, str) else _rounded(value - was)
        return [self._cell(name, was), self._cell(name, value), difference]

    def _cell(self, name: str, value: Any) -> Cell:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return time_cell(self._schedule, value) if name in _TIMES else _rounded(value)


def _width(name: str) -> int:
    """Return how many columns a figure has in a comparison."""
    return 2 if name in _WITHOUT_A_DIFFERENCE else 3


def _rounded(value: Cell) -> Cell:
    return number_cell(round(value, 4)) if isinstance(value, float) else value
