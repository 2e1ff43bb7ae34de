"""An xlsx file with some cells of one sheet changed.

openpyxl would write the whole workbook afresh, and lose its charts, its pictures and the values of its formulas.
"""

import io
import re
import zipfile
from collections.abc import Container
from dataclasses import replace

from reknit._explain.words import series
from reknit._files.notes import Caution
from reknit._files.tables.sheets.cell_values import Values
from reknit._files.tables.sheets.packages import Package
from reknit._files.tables.sheets.ranges import range_at
from reknit._files.tables.writing_back.files.edits import Cell, Edits
from reknit._files.tables.writing_back.files.formulas import cells_in, still_holds, worked_out
from reknit._files.tables.writing_back.files.storing import Storing, Styles
from reknit._files.tables.writing_back.files.worksheet import (
    Stored,
    Worksheet,
    attribute,
    element,
    moved,
    reference,
    with_attribute,
)
from reknit._support.errors import InputError

_MERGES, _MERGE, _DIMENSION, _CALCULATION, _WIDTHS, _WIDTH = map(
    element, ("mergeCells", "mergeCell", "dimension", "calcPr", "cols", "col")
)
_OF_THE_CHAIN = re.compile(r"<[^<>]*calcChain[^<>]*/>")
_WIDE_ENOUGH = 19


def edited_workbook(data: bytes, edits: Edits, notes: list[str]) -> bytes:
    package, archive = Package(data), zipfile.ZipFile(io.BytesIO(data))
    parts = {member.filename: archive.read(member) for member in archive.infolist()}
    own = package.member(next(part for name, _, part in package.worksheets() if name == edits.sheet.name))
    of_styles = package.member(part) if (part := package.part("styles")) else None
    sheet, styles = Worksheet(_text(parts[own])), Styles(_text(parts[of_styles]) if of_styles else "")
    editor = _Editor(sheet, edits, Storing(Values(package), styles, sheet.prefix))
    parts |= {own: sheet.xml().encode()} | ({of_styles: styles.xml.encode()} if of_styles else {})
    if styles.is_finer:
        notes.append("Some date cells showed only the day, so their format now has the time too.")
    if editor.frozen:
        cells = series([reference(cell) for cell in sorted(editor.frozen)])
        notes.append(Caution(f"Formulas that would not give the plan's values were replaced by those: {cells}."))
    if any(re.search(rb"<(\w+:)?f[ >]", parts[package.member(part)]) for *_, part in package.worksheets()):
        parts[package.member(package.main)] = _to_be_calculated(parts[package.member(package.main)])
        notes.append("Some formulas may show their old values until a spreadsheet program calculates them.")
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new:
        for name, content in _without_the_chain(parts).items():
            new.writestr(zipfile.ZipInfo(name, archive.getinfo(name).date_time), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


class _Editor:
    """New rows come below all others, since no formula then has to move. The `frozen` cells have lost their formula."""

    def __init__(self, sheet: Worksheet, edits: Edits, storing: Storing) -> None:
        self._sheet, self._edits = sheet, edits
        self._unmerge()
        self._add_rows()
        models = {cell: model and sheet.get(model) for cell in edits.cells for model in [edits.model_of(cell)]}
        formulas = self._formulas_at_stake()
        sheet.unshare(set(formulas))
        for cell, text in edits.cells.items():
            is_new = cell[1] in edits.new_columns
            style = self._style_beside(cell) if is_new else sheet.get(cell).style
            sheet.put(cell, storing.stored(text, style, models[cell]))
        self.frozen = [cell for cell, formula in formulas.items() if not still_holds(formula, cell, sheet)]
        for cell, formula in (formulas | dict.fromkeys(self.frozen, "")).items():
            sheet.put(cell, sheet.with_formula(self._as_a_value(cell, storing), formula))
        self._calculate(formulas.keys())
        self._widen()

    def _calculate(self, settled: Container[Cell]) -> None:
        """Other programs read the value that is stored beside a formula, so a changed row's are brought up to date."""
        sheet, p = self._sheet, self._sheet.prefix
        for cell in sorted((row, column) for row in self._edits.by_row() for column in sheet.cells(row)):
            own = sheet.get(cell)
            is_open = own.formula and own.kind == "n" and cell not in settled
            if is_open and (result := worked_out(sheet.formula_at(cell), sheet)) is not None:
                sheet.put(cell, replace(own, content=f"<{p}v>{result!r}</{p}v>"))

    def _formulas_at_stake(self) -> dict[Cell, str]:
        """Return those of the changed cells, and those beside them in the plan's columns that follow a changed one."""
        sheet, edits = self._sheet, self._edits
        rows = {*sheet.rows_with_formulas(), *edits.new_rows} & {*edits.rows, *edits.new_rows}
        columns = {*edits.relatives, *(column for _, column in edits.cells)}
        found = {(row, column): own for row in rows for column in columns if (own := sheet.formula_at((row, column)))}
        return {cell: own for cell, own in found.items() if cell in edits.cells or cells_in(own) & edits.cells.keys()}

    def _as_a_value(self, cell: Cell, storing: Storing) -> Stored:
        """Only a formula's result can be stored as `str`."""
        own = self._sheet.get(cell)
        return storing.stored(self._edits.text(cell), own.style, own) if own.kind == "str" else own

    def _style_beside(self, cell: Cell) -> str | None:
        """A new column's title looks like the last one. Its cells look like those that they are spelt like."""
        model = (cell[0], self._edits.width - 1) if cell[0] == self._edits.title_row else self._edits.model_of(cell)
        return self._sheet.get(model).style if model else None

    def _add_rows(self) -> None:
        sheet = self._sheet
        for row, new in self._edits.new_rows.items():
            for column, stored in list(sheet.cells(new.model).items()):
                formula = moved(sheet.formula_at((new.model, column)), (new.model, column), (row, column))
                sheet.put((row, column), sheet.with_formula(stored, formula) if new.is_a_copy else Stored(stored.style))

    def _unmerge(self) -> None:
        """A merged cell that changes for one of its rows is split, and each row keeps what it showed."""
        sheet, rows_of = self._sheet, dict[int, list[int]]()
        for row, column in self._edits.cells:
            rows_of.setdefault(column, []).append(row)
        changed = self._edits.cells

        def kept(merge: re.Match[str]) -> str:
            top, bottom, left, right = range_at(attribute(merge[2], "ref") or "A1")
            rows = range(top, min(bottom, max([self._edits.sheet.rows[-1][0], *self._edits.new_rows])) + 1)
            if not any((row, c) in changed for c in rows_of if left <= c <= right for row in rows):
                return merge[0]
            for row in (row for row in rows[1:] if self._edits.written((row, left))):
                sheet.put((row, left), sheet.with_formula(sheet.get((top, left)), ""))
            return ""

        def listed(merges: re.Match[str]) -> str:
            prefix, attributes, content = merges.groups("")
            content = _MERGE.sub(kept, content).strip()
            count = with_attribute(attributes, "count", len(_MERGE.findall(content)))
            return content and f"<{prefix}mergeCells{count}>{content}</{prefix}mergeCells>"

        sheet.tail = _MERGES.sub(listed, sheet.tail)

    def _widen(self) -> None:
        """A date in a narrow column shows as ####. The sheet's stated size is optional, and would be too small."""
        sheet, p = self._sheet, self._sheet.prefix
        if self._edits.new_rows or self._edits.new_columns:
            sheet.head = _DIMENSION.sub("", sheet.head)
        last = max((int(attribute(found[2], "max") or 0) for found in _WIDTH.finditer(sheet.head)), default=0)
        if columns := [column + 1 for column in self._edits.new_columns if column >= last]:
            new = f'<{p}col min="{columns[0]}" max="{columns[-1]}" width="{_WIDE_ENOUGH}" customWidth="1"/>'
            head, count = _WIDTHS.subn(lambda found: f"<{p}cols>{found[3] or ''}{new}</{p}cols>", sheet.head, count=1)
            sheet.head = head if count else f"{head}<{p}cols>{new}</{p}cols>"


def _text(part: bytes) -> str:
    try:
        return part.decode()
    except UnicodeDecodeError:
        raise InputError("the workbook is not stored in UTF-8; open it in a spreadsheet program, and save it") from None


def _to_be_calculated(workbook: bytes) -> bytes:
    """Without this element, a spreadsheet program calculates anyway."""

    def asking(found: re.Match[str]) -> str:
        return f"<{found[1]}calcPr{with_attribute(found[2], 'fullCalcOnLoad', 1)}/>"

    return _CALCULATION.sub(asking, _text(workbook)).encode()


def _without_the_chain(parts: dict[str, bytes]) -> dict[str, bytes]:
    """Excel takes a workbook for damaged if this list of its formulas is out of date, and makes a missing one anew."""
    listings = [name for name in parts if name.endswith((".rels", "].xml")) and b"calcChain" in parts[name]]
    parts = parts | {name: _OF_THE_CHAIN.sub("", _text(parts[name])).encode() for name in listings}
    return {name: content for name, content in parts.items() if not name.endswith("calcChain.xml")}
