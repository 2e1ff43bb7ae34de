"""The rows of a CSV file, whose code page and delimiter are those that make sense of its header."""

import csv
import io
import json
import re
from collections.abc import Iterator

from reknit._files.limits import MOST_CELLS, MOST_ROWS
from reknit._files.tables.sheets.grids import Likeness, Row, best_header, within_limits
from reknit._support.errors import InputError

DELIMITERS = ",;\t|"
_CODE_PAGES = ("cp1252", "cp1250", "cp1254", "gb18030", "cp932", "cp949", "cp950", "cp1251", "cp1253")
_PADDING = re.compile(rf'(?<=[{DELIMITERS}])[\u00a0\u202f ]++(?=")')


def is_unicode(data: bytes) -> bool:
    return data.isascii() or json.detect_encoding(data) != "utf-8" or _decodes(data, "utf-8")


def code_page_by_headers(data: bytes, likeness: Likeness) -> str | None:
    """Return the code page in which the headers make more sense than in the Western one, if there is one."""
    pages = [page for page in _CODE_PAGES if _decodes(data, page)]
    named = {page: _best_delimiter(data[:20_000].decode(page, "ignore"), likeness)[0][:2] for page in pages}
    western = _best_delimiter(data[:20_000].decode("cp1252", "replace"), likeness)[0][:2]
    return max(pages, key=named.__getitem__) if pages and max(named.values()) > western else None


def refuse_too_many_lines(text: str) -> None:
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS:
        raise InputError(f"the file has over {MOST_ROWS:,} lines, which is the limit")


def rows_of_text(text: str, likeness: Likeness) -> list[Row]:
    """The delimiter is the one that reveals the most known headers."""
    refuse_too_many_lines(text)
    _, delimiter = _best_delimiter(text, likeness)
    if text.count(delimiter) > MOST_CELLS:
        raise InputError(f"the table has over {MOST_CELLS:,} cells, which is the limit")
    if "schedule time unit" not in text[:2000] and ("\u00a0" in text or "\u202f" in text):
        text = _PADDING.sub("", text)  # it would make the quotation marks a part of the cell
    return within_limits(_rows(text, delimiter))


def row_within_quotes(rows: list[Row]) -> int | None:
    """Return the first row in which a cell has a further line with as many delimiters as a row has."""
    broken = ((number, cells) for number, cells in rows if len(cells) > 2 and "\n" in "".join(cells))
    for number, cells in broken:
        lines = (line for cell in cells for line in cell.split("\n")[1:])
        if any(line.count(delimiter) >= len(cells) - 1 for line in lines for delimiter in DELIMITERS):
            return number
    return None


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _best_delimiter(text: str, likeness: Likeness) -> tuple[tuple[bool, int, int], str]:
    def found(delimiter: str) -> tuple[bool, int, int]:
        try:
            return best_header((row for row in _rows(text[:1_000_000], delimiter) if any(row[1])), likeness)[0]
        except InputError:
            return False, 0, 0

    return max(((found(delimiter), delimiter) for delimiter in DELIMITERS), key=lambda pair: pair[0])


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from enumerate(reader, 1)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}; is a quotation mark left open?") from None
