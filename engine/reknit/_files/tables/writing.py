"""Rows of cells into a CSV or xlsx file, in which text stays text."""

import csv
from datetime import datetime
from pathlib import Path

from reknit._files.tables import cells
from reknit._model.downtime import clock_of, zone_of
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError

Cell = str | int | float | datetime | None
Rows = list[list[Cell]]

_WIDENED_COLUMNS = 20


def write(rows: Rows, path: Path) -> None:
    writer = {".csv": _write_csv, ".xlsx": _write_xlsx}.get(path.suffix.lower())
    if writer is None:
        raise InputError(f"the name should end in .csv or .xlsx, not {path.suffix!r}")
    writer(rows, path)


def names_cell(names: list[str]) -> str:
    return cells.joined((name, "") for name in names)


def time_cell(schedule: Schedule, ticks: int | None) -> Cell:
    clock = clock_of(schedule)
    try:
        return ticks if ticks is None or clock is None else clock.moment(ticks).astimezone(zone_of(schedule))
    except OverflowError:
        raise InputError(f"the time {ticks} is beyond any date") from None


def _write_csv(rows: Rows, path: Path) -> None:
    def spelt(cell: Cell) -> Cell:
        return (
            cell.isoformat(" ")
            if isinstance(cell, datetime)
            else cells.defused(cell)
            if isinstance(cell, str)
            else cell
        )

    with path.open("w", encoding="utf-8-sig", newline="") as file:  # the mark makes Excel read it as UTF-8
        csv.writer(file).writerows(map(spelt, row) for row in rows)


def _write_xlsx(rows: Rows, path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.utils import get_column_letter

    for text in (cell for row in rows for cell in row if isinstance(cell, str) and ILLEGAL_CHARACTERS_RE.search(cell)):
        raise InputError(f"{text!r} holds a control character, which xlsx cannot; export as CSV")
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Reknit")
    sheet.freeze_panes = "B2"
    for column in range(max(len(rows[0]), _WIDENED_COLUMNS)):
        sheet.column_dimensions[get_column_letter(column + 1)].width = 19

    def typed(value: Cell) -> object:
        if isinstance(value, datetime):
            # A date cell has no offset, so a time in the repeated hour goes in as text.
            is_unique = value.replace(fold=0).utcoffset() == value.replace(fold=1).utcoffset()
            return value.replace(tzinfo=None) if is_unique else value.isoformat(" ")
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, cells.defused(value) if value.startswith("'") else value)
        cell.data_type = "s"  # never a formula
        return cell

    for row in rows:
        sheet.append(list(map(typed, row)))
    workbook.save(path)
