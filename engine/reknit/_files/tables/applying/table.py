"""A grid's columns by field, with errors that name the row and the header."""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import Any, NoReturn, TypeVar
from unicodedata import normalize

from reknit._explain.words import series
from reknit._files.tables.applying.known import Known
from reknit._files.tables.fields import LENGTHS, TIMES, WORK
from reknit._files.tables.profile.model import Uses
from reknit._files.tables.sheets.grids import Grid, Row, is_the_header
from reknit._files.tables.spelling import cells
from reknit._files.tables.spelling.ambiguity import AmbiguousError
from reknit._files.tables.spelling.cells import loosely
from reknit._files.tables.spelling.clock_times import respelt
from reknit._files.tables.spelling.words import SECONDS
from reknit._support.errors import InputError
from reknit._support.json_text import parse_json

T = TypeVar("T")

THE_PLAN = "plan"
"""The feature that is never left out."""

# Without these, a row would be joined to others that it does not belong with.
_IDENTITIES = ("order", "step", "activity", "route", "choice")
_DESCRIPTIVE = ("name", "quantity", "distinction", "status", "date")


class CellError(InputError):
    """The `feature` is the column or the further table at fault, if the plan might be read without it.

    A `setting` of the profile would settle the matter.
    """

    def __init__(self, message: str, feature: str | None = None, setting: str | None = None) -> None:
        super().__init__(message)
        self.feature, self.setting = feature, setting


class Table:
    """One of our own exports is `exact`: its text is taken letter for letter.

    A further table has a `kind`. The `source` says where a table is, unless it is the file's plan. `skipped` tells why
    each row that holds anything was not read, and `units` has the seconds in which each field's numbers were counted.
    If the table is read as an export of a schedule, that is `known`.
    """

    kind: str | None = None
    known: Known | None = None

    def __init__(self, grid: Grid, uses: Uses, exact: bool, notes: list[str], source: str = "") -> None:
        self.source = source and f"{source}, "
        self.grid, self.uses, self.exact, self.notes = grid, uses, exact, notes
        self.columns = {field: [grid.column_of(label) or 0 for label in use.column] for field, use in uses.items()}
        self.clean: Callable[[str], str] = cells.restored if exact else cells.tidied
        self.skipped: dict[int, str] = {}
        self.units: dict[str, int] = {}
        self._texts: dict[str, list[str]] = {}
        self.rows = self._rows_of_data()
        self.row_numbers = [number for number, _ in self.rows]

    def unit(self, field: str) -> int | None:
        """Return the seconds in the unit that the profile gives the field."""
        unit = self.uses[field].unit if field in self.uses else None
        return SECONDS[unit] if unit else None

    def factor(self, field: str) -> float:
        return self.uses[field].factor if field in self.uses else 1

    def title(self, field: str) -> str:
        return " + ".join(self.grid.header[column] for column in self.columns.get(field, ())) or field

    def title_at(self, i: int, field: str) -> str:
        return self.title(field)

    def texts(self, field: str) -> list[str]:
        """Return the column's cells, trimmed; all empty if there is no such column."""
        if field not in self._texts:
            self._texts[field] = self._as_used(field) if field in self.uses else [""] * len(self.rows)
        return self._texts[field]

    def cells(self, field: str, column: int) -> list[str]:
        written, use = [row[column] if column < len(row) else "" for _, row in self.rows], self.uses[field]
        cleaned = {text: self.clean(text) for text in dict.fromkeys(written)}
        if use.before or use.after or use.values:
            cleaned = {old: use.reworded(new) for old, new in cleaned.items()}
        texts = list(map(cleaned.__getitem__, written))
        for text in dict.fromkeys(text for text in cleaned.values() if text.startswith(("#", "\0", "Err:"))):
            if text == cells.UNCALCULATED:
                # Only starts and ends can make up for what is lost, and saving the workbook is soon done.
                is_spare = field in WORK and {"start", "end"} <= self.uses.keys()
                cause = "a formula has no value; open and save the workbook"
                self.refuse(texts.index(text), field, cause, None if is_spare or field in _DESCRIPTIVE else THE_PLAN)
            if self.exact:
                continue
            if cells.is_error(text) or (cells.is_not_found(text) and field in _IDENTITIES):
                cause = f"{text!r} is a spreadsheet's error, and not a value; mend the formula behind it"
                self.refuse(texts.index(text), field, cause, THE_PLAN if field in _IDENTITIES else None)
            if cells.is_not_found(text):
                first = self.row_numbers[texts.index(text)]
                self.notes.append(f"{text} in {self.title(field)!r} was read as empty, first in row {first}.")
                texts = ["" if other == text else other for other in texts]
        return texts

    def values(self, field: str, parse: Callable[[str], T], texts: list[str] | None = None) -> list[T | None]:
        """`parse` is called once for each distinct text, and completes a sentence in any `ValueError`."""
        texts, known = self.texts(field) if texts is None else texts, dict[str, T | None]({"": None})
        for text in filter(None, dict.fromkeys(texts)):
            try:
                known[text] = parse(text)
            except (ValueError, OverflowError) as error:
                setting = error.setting if isinstance(error, AmbiguousError) else None
                self.refuse(texts.index(text), field, f"{text[:60]!r} {error}", setting=setting)
        return list(map(known.__getitem__, texts))

    def required(self, field: str, values: list[T | None]) -> list[T]:
        if None in values:
            self.refuse(values.index(None), field, "this is missing")
        return [value for value in values if value is not None]

    def required_texts(self, field: str) -> list[str]:
        return self.required(field, [text or None for text in self.texts(field)])

    def spelling(self, field: str, names: Iterable[str]) -> dict[str, str]:
        """Map names that differ only in letter case, width or a full stop to their commonest spelling."""
        usual: dict[str, str] = {}
        counts = Counter(names)
        for name in sorted(counts, key=lambda name: (-counts[name], name != normalize("NFKC", name))):
            usual.setdefault(name if self.exact else loosely(name), name)
        spelling = {name: usual[name if self.exact else loosely(name)] for name in counts}
        spelling |= self.known.spelling(field, counts) if self.known and not self.exact else {}
        if merged := [f"{name!r} as {other!r}" for name, other in spelling.items() if name != other]:
            self.notes.append(f"Spellings were evened out in {self.title(field)!r}: {series(merged)}.")
        return spelling

    def evened(self, field: str) -> list[str]:
        return list(map(self.spelling(field, self.texts(field)).__getitem__, self.texts(field)))

    def descriptions(self) -> dict[str, list[Any]]:
        """Return the columns of names and attributes that there are."""
        parsers = {"name": cells.from_free_text, "attributes": attributes_in}
        return {field: self.values(field, parse) for field, parse in parsers.items() if field in self.columns}

    def some_rows(self, positions: list[int]) -> str:
        return some_rows(self.row_numbers[i] for i in positions)

    def refuse(
        self, i: int, field: str, cause: str, feature: str | None = None, setting: str | None = None
    ) -> NoReturn:
        """The fault is that of the column, or of the whole further table, unless another `feature` is named."""
        raise CellError(f"{self.source}{self._place(i, field)}: {cause}", self.kind or feature or field, setting)

    def _as_used(self, field: str) -> list[str]:
        use, parts = self.uses[field], [self.cells(field, column) for column in self.columns[field]]
        if use.fill_down and not all(parts[0]):
            self.notes.append(f"Empty or merged cells in {use.column[0]!r} repeat the cell above.")
            parts[0] = list(accumulate(parts[0], _or_above))
        if use.clock:
            parts[-1] = [respelt(text, use.clock) for text in parts[-1]]
        texts = parts[0] if len(parts) == 1 else _joined(field, parts)
        return texts if self.exact else self._completed(field, texts)

    def is_by_the_clock(self, i: int, field: str) -> bool:
        """Tell whether a row's end has no date of its own, and so may be on the next day."""
        return self.columns[field][0] in self.columns.get("start", ())

    def _place(self, i: int, field: str) -> str:
        return f"row {self.row_numbers[i]}, {self.title_at(i, field)}"

    def _completed(self, field: str, texts: list[str]) -> list[str]:
        """Supply what a person reads from the cells around."""
        return texts

    def _rows_of_data(self) -> list[Row]:
        return list(filter(self._holds_data, self.grid.rows))

    def _holds_data(self, row: Row) -> bool:
        number, texts = row
        header = self.grid.header
        if not "".join(texts).strip(None if self.kind and self.exact else " \t\n\u00a0-"):
            return False
        if len(texts) > len(header) and any(map(str.strip, texts[len(header) :])):
            advice = "does a cell hold the delimiter without quotes?"
            raise CellError(f"{self.source}row {number} has more cells than the header; {advice}", self.kind)
        if is_the_header(texts, header):
            self.skipped[number] = "the header again"
        return number not in self.skipped

    def _is_a_total(self, row: Row) -> bool:
        """Note such a row as skipped."""
        first = next(text.strip() for text in row[1] if text.strip())
        if cells.is_a_total(first):
            self.skipped[row[0]] = repr(first[:40])
        return row[0] in self.skipped


def some_rows(numbers: Iterable[int]) -> str:
    distinct = list(map(str, sorted(set(numbers))))
    return f"row{'s' * (len(distinct) > 1)} {series(distinct)}"


def dated(day: str, time_of_day: str) -> str:
    """Join a date and a time from two cells. A workbook's date comes with a midnight of its own."""
    if len(time_of_day) > len("00:00:00 a.m."):
        return time_of_day if time_of_day[:4] > "1904" else dated(day, time_of_day[-8:])
    return f"{day.removesuffix(' 00:00:00')} {time_of_day}".strip() if time_of_day else day


def _or_above(above: str, text: str) -> str:
    return text or above


def _joined(field: str, parts: list[list[str]]) -> list[str]:
    if field in TIMES:
        return list(map(dated, *parts))
    if field in LENGTHS:
        return list(map(_with_unit, *parts))
    between = " + " if field in ("operator", "tool") else "-"
    return [between.join(filter(None, row)) for row in zip(*parts, strict=True)]


def _with_unit(amount: str, unit: str) -> str:
    return f"{amount} {unit}".rstrip() if amount[-1:].isdigit() and ":" not in amount else amount


def attributes_in(text: str) -> dict[str, Any]:
    try:
        attributes = parse_json(text)
    except InputError:
        attributes = None
    if not isinstance(attributes, dict):
        raise ValueError('should be a JSON object, such as {"part": "S-12"}')
    return attributes
