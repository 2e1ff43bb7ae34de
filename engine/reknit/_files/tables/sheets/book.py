"""The sheets of the files that are read together."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from reknit._files.documents import ZIP_MARK, reading
from reknit._files.notes import Caution
from reknit._files.tables.fields import plain_field
from reknit._files.tables.sheets.delimited import code_page_by_headers, is_unicode, row_within_quotes, rows_of_text
from reknit._files.tables.sheets.grids import ROWS_BEFORE_THE_HEADER, Likeness, Sheet
from reknit._files.tables.sheets.truncation import refuse_if_cut_off
from reknit._files.text import decode_file
from reknit._support.errors import InputError

HELP = "Help"
"""The sheet of the example workbook that is for people alone."""
PLAN = "plan"
ROUTINGS = "routings"
"""A file of this kind beside a file of orders is the plan."""

Layout = dict[str, Sheet]
"""The sheet of the plan, and of each kind of further table."""


def beside(path: Path, kind: str) -> Path:
    return path.with_name(f"{path.stem}.{kind}.csv")


def worksheets(data: bytes) -> list[Sheet]:
    """No delimiter can be astray in a worksheet, so any row that may be its header reaches as far as its cells do."""
    from reknit._files.tables.sheets.workbooks import sheets_of  # slow to import

    sheets = sheets_of(data)
    for rows in (sheet.rows for sheet in sheets if sheet.rows):
        width = max(len(cells) for _, cells in rows)
        for _, cells in rows[:ROWS_BEFORE_THE_HEADER]:
            cells += [""] * (width - len(cells))
    return sheets


@dataclass
class Book:
    """`likeness_for` tells a header of each kind of table, and so a CSV file's delimiter.

    `encoding` holds for every file. `code_page` holds for those that are not Unicode, and is guessed if it `may_guess`.
    A file that `must_be_whole` is refused if it looks cut off.
    """

    path: Path
    likeness_for: Callable[[str], Likeness]
    notes: list[str]
    encoding: str | None = None
    code_page: str | None = None
    may_guess: bool = True
    sheets: list[Sheet] = field(default_factory=list)
    must_be_whole: bool = False

    def text_of(self, data: bytes, kind: str = PLAN) -> tuple[str, str | None]:
        """Also return the code page, if the file is not Unicode."""
        if self.encoding or is_unicode(data):
            return decode_file(data, self.encoding, self.notes.append), self.encoding
        if not self.may_guess and not self.code_page:
            raise InputError("the file is not UTF-8, and the profile names no `encoding`")
        page = self.code_page or code_page_by_headers(data, self._likeness(kind))
        if page and self.may_guess:
            self.notes.append(
                f"The file is not UTF-8. It was read as {page}, in which its headers make sense; see --encoding."
            )
        return decode_file(data, page, self.notes.append), page or "cp1252"

    def sheet_of(self, path: Path, text: str, encoding: str | None, kind: str = PLAN) -> Sheet:
        rows = rows_of_text(text, self._likeness(kind))
        if self.must_be_whole:
            self.notes += refuse_if_cut_off(path.name, text, rows, self._likeness(kind))
        if '"' in text and (number := row_within_quotes(rows)):
            self.notes.append(
                Caution(f"A cell in row {number} of {path.name} holds whole rows. Is a quotation mark astray?")
            )
        return Sheet(path.name, rows, is_a_file=True, encoding=encoding)

    def add_file(self, path: Path) -> None:
        with reading(path) as data:
            sheets = self._sheets_in(data, path, PLAN)
        for sheet in sheets:
            if self.called(sheet.name):
                raise InputError(f"{path}: {sheet} is there already; give each table once, under a name of its own")
            self.sheets.append(replace(sheet, is_added=True))

    def called(self, name: str) -> Sheet | None:
        return next((sheet for sheet in self.sheets if sheet.name == name), None)

    def others(self, layout: Layout) -> list[Sheet]:
        """Return the sheets that hold anything and have no part in the layout."""
        return [sheet for sheet in self.sheets if sheet.rows and sheet not in layout.values() and sheet.name != HELP]

    def names(self) -> str:
        return ", ".join(sheet.name for sheet in self.sheets)

    def beside(self, kind: str) -> Path | None:
        """Return the file of that kind beside a CSV file, if there is one."""
        path = beside(self.path, kind)
        is_given = self.called(path.name) is not None
        return path if self.called(self.path.name) and not is_given and path.is_file() else None

    def source(self, kind: str, name: str) -> Sheet:
        """Return the sheet or the file that --table names."""
        if sheet := self.called(name):
            return sheet
        if not self.called(self.path.name) and not name.lower().endswith((".csv", ".tsv", ".txt", ".xlsx")):
            raise InputError(f"--table {kind}: there is no sheet {name!r}; the sheets are {self.names()}")
        return self.called(Path(name).name) or self.opened(Path(name), kind)

    def opened(self, path: Path, kind: str) -> Sheet:
        with reading(path) as data:
            sheets = self._sheets_in(data, path, kind)
            if len(sheets) != 1:
                raise InputError(
                    f"this workbook has {len(sheets)} sheets; give it as a file of its own, and name a sheet"
                )
            if not sheets[0].rows:
                raise InputError(f"the file is empty; --table {kind}= does without it")
            return sheets[0]

    def _sheets_in(self, data: bytes, path: Path, kind: str) -> list[Sheet]:
        """Two workbooks may each have one `Sheet1`, so an only sheet is known by its file."""
        if not data.startswith(ZIP_MARK):
            return [self.sheet_of(path, *self.text_of(data, kind), kind)]
        sheets = worksheets(data)
        return [replace(sheets[0], name=path.name, is_a_file=True)] if len(sheets) == 1 else sheets

    def _likeness(self, kind: str) -> Likeness:
        return _is_like_settings if kind == "settings" else self.likeness_for(kind)


def _is_like_settings(row: Sequence[str]) -> tuple[bool, int]:
    return len(row) > 1 and plain_field(row[0]) in ("setting", "format"), 0
