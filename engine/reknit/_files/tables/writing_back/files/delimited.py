"""A CSV file with some cells changed. Python's own writer would quote every cell afresh."""

import codecs
import json
import re

from reknit._files.tables.sheets.delimited import DELIMITERS
from reknit._files.tables.spelling.cells import defused
from reknit._files.tables.spelling.quantities import is_number
from reknit._files.tables.writing_back.files.edits import Edits
from reknit._support.errors import InputError

_PADDING = " \u00a0\u202f"
_MARKED = {"utf-8-sig": "utf-8", "utf-16": "utf-16-{}", "utf-32": "utf-32-{}"}


def edited_text(data: bytes, edits: Edits) -> bytes:
    codec = _codec(data, edits.sheet.encoding)
    text = data.decode(codec)
    body = text.lstrip("\ufeff").rstrip("\x00\x1a")
    mark, _, end = text.partition(body)
    table = max((_Text(body, delimiter, edits) for delimiter in DELIMITERS), key=_Text.likeness)
    try:
        return (mark + table.edited() + end).encode(codec)
    except UnicodeEncodeError as error:
        lacking = error.object[error.start : error.end]
        raise InputError(f"its encoding, {codec}, has no {lacking!r}; save the table as UTF-8") from None


def _codec(data: bytes, stated: str | None) -> str:
    """Return one that keeps a byte-order mark as a character, and adds none."""
    found = json.detect_encoding(data)
    name = codecs.lookup(stated if stated and found == "utf-8" else found).name
    return _MARKED.get(name, name).format("le" if data.startswith(b"\xff") else "be")


class _Text:
    def __init__(self, text: str, delimiter: str, edits: Edits) -> None:
        self._text, self._delimiter, self._edits = text, delimiter, edits
        mark = re.escape(delimiter)
        field = rf'(?:[{_PADDING}]*+"(?:[^"]++|"")*+"?)?+[^{mark}\r\n]*+'
        self._field = re.compile(rf"({field}){mark}")
        self._record = re.compile(rf"(?!\Z)({field}(?:{mark}{field})*+)(\r\n|\r|\n|\Z)")
        self._records: list[tuple[str, str]] = []

    def likeness(self) -> tuple[bool, int]:
        """The right delimiter splits the header as the import did."""
        row = self._edits.grid.header_row
        found = next(
            (match[1] for number, match in enumerate(self._record.finditer(self._text), 1) if number == row), ""
        )
        fields, titles = self._field.findall(found + self._delimiter), dict(self._edits.sheet.rows)[row]
        return len(fields) == len(titles), sum(title in field for title, field in zip(titles, fields, strict=False))

    def edited(self) -> str:
        """New rows come after the last row of data, and so before any totals."""
        edits, self._records = self._edits, self._record.findall(self._text)
        changes, width, line_end = edits.by_row(), len(self._fields(edits.grid.header_row)), self._records[0][1]
        lines = []
        for number, (record, end) in enumerate(self._records, 1):
            if number in edits.left_out:
                continue
            own = {} if number in edits.new_rows else changes.get(number, {})
            lines.append(self._line(self._fields(number), own, width, number) if own or edits.new_columns else record)
            for row, new in edits.new_rows.items() if number == edits.rows[-1] else ():
                fields = [field if new.is_a_copy else _like("", field, "") for field in self._fields(new.model)]
                lines += line_end, self._line(fields, changes[row], width, new.model)
            lines.append(end)
        return "".join(lines)

    def _fields(self, row: int) -> list[str]:
        return self._field.findall(self._records[row - 1][0] + self._delimiter)

    def _line(self, fields: list[str], changes: dict[int, str], width: int, row: int) -> str:
        """A row that was as wide as the header stays so."""
        fields += [""] * (len(self._edits.new_columns) if len(fields) >= width else 0)
        for column, text in changes.items():
            fields += [""] * (column + 1 - len(fields))
            fields[column] = _like(text, fields[column] or (text and self._model(row, column, fields)), self._delimiter)
        return self._delimiter.join(fields)

    def _model(self, row: int, column: int, fields: list[str]) -> str:
        """A new column is quoted if all the others are."""
        model = None if row == self._edits.title_row else self._edits.model_of((row, column))
        if model is not None:
            return self._fields(model[0])[model[1]]
        filled = list(filter(None, fields[: self._edits.width]))
        return filled[-1] if filled and all(map(_is_quoted, filled)) else ""


def _is_quoted(field: str) -> bool:
    return field.lstrip(_PADDING).startswith('"')


def _like(text: str, field: str, delimiter: str) -> str:
    """Keep the field's quotation marks, and the spaces before it."""
    text = text if is_number(text) else defused(text)
    is_quoted = _is_quoted(field) or text.startswith('"') or any(mark in text for mark in f"{delimiter}\r\n")
    padding = field[: len(field) - len(field.lstrip(_PADDING))]
    return padding + ('"{}"'.format(text.replace('"', '""')) if is_quoted else text)
