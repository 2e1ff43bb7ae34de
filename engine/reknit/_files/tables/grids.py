"""From a CSV or xlsx file to a header and rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import islice, zip_longest
from typing import Any

from reknit._files.options import ImportOptions
from reknit._files.tables.headers import UNITS, match_columns
from reknit._support.errors import InputError

Row = tuple[int, list[str]]
"""The row's number as a spreadsheet shows it, and its cells."""

UNCALCULATED = "\0uncalculated formula"
_ROWS_BEFORE_THE_HEADER = 50
_FORMULA_WITHOUT_VALUE = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^>]*t="str")[^>]*><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


@dataclass(frozen=True)
class Grid:
    """Every cell is text. A workbook's dates and numbers are spelt so that they can be read in only one way."""

    header: list[str]
    header_row: int
    rows: list[Row]


def from_text(text: str, options: ImportOptions) -> Grid:
    """The delimiter is the one that reveals the most known headers."""

    def rows(delimiter: str) -> Iterator[Row]:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        try:
            yield from enumerate(reader, 1)
        except csv.Error as error:
            raise InputError(f"line {reader.line_num}: {error}; is a quotation mark left open?") from None

    delimiter = max(",;\t|", key=lambda candidate: _best_header(rows(candidate), options)[0])
    return _grid(list(rows(delimiter)), options)


def from_workbook(data: bytes, options: ImportOptions) -> Grid:
    sheets = _sheets(data)
    if options.sheet is not None:
        if options.sheet not in sheets:
            raise InputError(f"--sheet: there is no sheet {options.sheet!r}; the sheets are {', '.join(sheets)}")
        return _grid(sheets[options.sheet], options)
    known = {name: _best_header(rows, options)[0][0] for name, rows in sheets.items()}
    likely = [name for name in sheets if known[name] >= 3] or sorted(sheets, key=lambda name: -known[name])[:1]
    if len(likely) != 1:
        raise InputError(f"the sheets {', '.join(map(repr, likely))} all look like schedules; choose one with --sheet")
    return _grid(sheets[likely[0]], options)


def _sheets(data: bytes) -> dict[str, list[Row]]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no values
            workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {}
            for sheet in workbook.worksheets:
                sheet.reset_dimensions()  # many writers declare a wrong size
                sheets[sheet.title] = list(
                    enumerate(([_text_of(cell) for cell in row] for row in sheet.iter_rows()), 1)
                )
                _mark_uncalculated(sheets[sheet.title], zipfile.ZipFile(io.BytesIO(data)).read(sheet._worksheet_path))  # type: ignore[attr-defined]
            return sheets
    except Exception as error:  # a damaged file can raise anything from the zip and XML layers
        raise InputError(f"not a readable xlsx workbook: {error}") from None


def _mark_uncalculated(rows: list[Row], xml: bytes) -> None:
    """A formula that no spreadsheet program has evaluated would otherwise pass for an empty cell."""
    from openpyxl.utils import column_index_from_string

    for letters, number in _FORMULA_WITHOUT_VALUE.findall(xml) if b"<f" in xml else ():
        rows[int(number) - 1][1][column_index_from_string(letters.decode()) - 1] = UNCALCULATED


def _text_of(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return f"{round(value.total_seconds())} s"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if value != int(value):
        return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value:.13g}")  # 1.234 could pass for thousands
    # An id such as 007 is often a number shown with leading zeros.
    return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format or "") else 0)


def _best_header(rows: Iterable[Row], options: ImportOptions) -> tuple[tuple[int, int], int]:
    """Return how like a header the likeliest row is, and its position."""
    first = islice((cells for _, cells in rows), _ROWS_BEFORE_THE_HEADER)
    likeness = [(len(match_columns(cells, options.columns)), sum(map(bool, cells))) for cells in first] or [(0, 0)]
    return max(likeness), likeness.index(max(likeness))


def _grid(rows: list[Row], options: ImportOptions) -> Grid:
    if not any(any(cells) for _, cells in rows):
        raise InputError("the table is empty")
    _, position = _best_header(rows, options)
    number, titles = rows[position]
    below = rows[position + 1 :]
    units = [cell.strip("()[] -").casefold() for cell in below[0][1]] if below else []
    if any(unit in UNITS for unit in units) and all(unit in UNITS or not unit for unit in units):
        titles = [f"{title} ({unit})" if unit else title for title, unit in zip_longest(titles, units, fillvalue="")]
        below = below[1:]
    return Grid([" ".join(title.split()) for title in titles], number, below)
