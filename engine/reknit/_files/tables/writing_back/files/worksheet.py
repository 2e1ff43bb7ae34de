"""A worksheet's XML as rows of cells, in which all that is not changed keeps its very text."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from xml.sax.saxutils import escape, unescape

from openpyxl.formula.translate import Translator
from openpyxl.utils import column_index_from_string, get_column_letter

from reknit._files.tables.writing_back.files.edits import Cell


def element(tag: str) -> re.Pattern[str]:
    """Match its prefix, its attributes and its content. These elements never hold one of their own kind."""
    attributes = r"""(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*+"""
    return re.compile(rf"<((?:[\w.-]+:)?){tag}({attributes})\s*(?:/>|>(.*?)</\1{tag}\s*>)", re.DOTALL)


_DATA, _ROW, _CELL, _FORMULA, _VALUE = map(element, ("sheetData", "row", "c", "f", "v"))


def attribute(attributes: str, name: str) -> str | None:
    found = re.search(rf"""\s{name}\s*=\s*(["'])(.*?)\1""", attributes)
    return found and found[2]


def with_attribute(attributes: str, name: str, value: object) -> str:
    others = re.sub(rf"""\s{name}\s*=\s*(["']).*?\1""", "", attributes)
    return others if value is None else f'{others} {name}="{value}"'


def reference(cell: Cell) -> str:
    return f"{get_column_letter(cell[1] + 1)}{cell[0]}"


@dataclass(frozen=True)
class Stored:
    """A cell. `content` is the XML of its value, and `formula` that of its formula."""

    style: str | None = None
    kind: str = "n"
    content: str = ""
    formula: str = ""

    @property
    def value(self) -> str:
        found = _VALUE.search(self.content)
        return (found[3] or "") if found else ""


class Worksheet:
    def __init__(self, xml: str) -> None:
        data = _DATA.search(xml)
        assert data is not None
        self.head, self.prefix, self.tail = xml[: data.start()], data[1], xml[data.end() :]
        self._rows: dict[int, tuple[str, str]] = {}
        self._cells: dict[int, dict[int, Stored]] = {}
        self._changed: dict[int, set[int]] = {}
        number = 0
        for row in _ROW.finditer(data[3]):
            number = int(float(attribute(row[2], "r") or number + 1))
            self._rows[number] = row[2], row[3] or ""

    def cells(self, row: int) -> dict[int, Stored]:
        if row not in self._cells:
            self._cells[row] = {column: _stored(match) for column, match in self._matches(row).items()}
        return self._cells[row]

    def get(self, cell: Cell) -> Stored:
        return self.cells(cell[0]).get(cell[1], Stored())

    def put(self, cell: Cell, stored: Stored) -> None:
        self.cells(cell[0])[cell[1]] = stored
        self._changed.setdefault(cell[0], set()).add(cell[1])

    def rows_with_formulas(self) -> list[int]:
        return [row for row, (_, xml) in self._rows.items() if _FORMULA.search(xml)]

    def formula_at(self, cell: Cell) -> str:
        """Return it as a person would type it, also if the cell shares it with others."""
        found = _FORMULA.match(self.get(cell).formula)
        if found and not found[3] and (first := self._shared.get(attribute(found[2], "si"))):
            return moved(*first, cell)
        return f"={_unescaped(found[3] or '')}" if found else ""

    def with_formula(self, stored: Stored, formula: str) -> Stored:
        return replace(stored, formula=formula and f"<{self.prefix}f>{escape(formula[1:])}</{self.prefix}f>")

    def unshare(self, cells: set[Cell]) -> None:
        """Give each cell that shares a formula with one of these its own, so that they can lose theirs."""
        if groups := {_group(self.get(cell)) for cell in cells} - {None}:
            everywhere = ((row, column) for row in self.rows_with_formulas() for column in self.cells(row))
            formulas = {cell: self.formula_at(cell) for cell in everywhere if _group(self.get(cell)) in groups}
            for cell, formula in formulas.items():
                self.put(cell, self.with_formula(self.get(cell), formula))

    def xml(self) -> str:
        rows = "".join(map(self._row, sorted({*self._rows, *self._changed})))
        return f"{self.head}<{self.prefix}sheetData>{rows}</{self.prefix}sheetData>{self.tail}"

    @cached_property
    def _shared(self) -> dict[str | None, tuple[str, Cell]]:
        cells = (((row, c), own) for row in self.rows_with_formulas() for c, own in self._matches(row).items())
        formulas = ((cell, found) for cell, own in cells if (found := _FORMULA.search(own[3] or "")) and found[3])
        return {si: (f"={_unescaped(f[3])}", cell) for cell, f in formulas if (si := attribute(f[2], "si"))}

    def _matches(self, row: int) -> dict[int, re.Match[str]]:
        matches, column = {}, -1
        for match in _CELL.finditer(self._rows.get(row, ("", ""))[1]):
            place = attribute(match[2], "r")
            column = column_index_from_string(place.rstrip("0123456789")) - 1 if place else column + 1
            matches[column] = match
        return matches

    def _row(self, row: int) -> str:
        attributes, content = self._rows.get(row, ("", ""))
        if row in self._changed:
            attributes = with_attribute(with_attribute(attributes, "spans", None), "r", row)
            cells = {column: (match[2], match[3] or "") for column, match in self._matches(row).items()}
            for column in self._changed[row]:
                own = self._cells[row][column]
                kind = with_attribute("", "t", None if own.kind == "n" else own.kind)
                cells[column] = with_attribute(kind, "s", own.style), own.formula + own.content
            content = "".join(
                f"<{self.prefix}c{with_attribute(own, 'r', reference((row, column)))}>{xml}</{self.prefix}c>"
                for column, (own, xml) in sorted(cells.items())
            )
        return f"<{self.prefix}row{attributes}>{content}</{self.prefix}row>"


def moved(formula: str, origin: Cell, to: Cell) -> str:
    return str(Translator(formula, reference(origin)).translate_formula(reference(to))) if formula else ""


def _stored(match: re.Match[str]) -> Stored:
    formula = _FORMULA.search(content := match[3] or "")
    kind, style = attribute(match[2], "t") or "n", attribute(match[2], "s")
    return Stored(style, kind, _FORMULA.sub("", content), formula[0] if formula else "")


def _group(stored: Stored) -> str | None:
    found = _FORMULA.match(stored.formula)
    return found and attribute(found[2], "si")


def _unescaped(text: str) -> str:
    return unescape(text, {"&quot;": '"', "&apos;": "'"})
