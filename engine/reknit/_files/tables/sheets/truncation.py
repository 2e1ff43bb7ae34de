"""Telling that a CSV file was not written, or not copied, to its end."""

import re

from reknit._files.notes import OpenEnd
from reknit._files.tables.sheets.delimited import DELIMITERS
from reknit._files.tables.sheets.grids import Likeness, Row, best_header
from reknit._files.tables.spelling.cells import is_a_footer
from reknit._support.errors import InputError

_LINE_ENDS = ("\n", "\r")
_EMPTY_SO_FAR = re.compile(rf'[\r\n](?:(?:"")?[{DELIMITERS}])*"\Z')


def refuse_if_cut_off(name: str, text: str, rows: list[Row], likeness: Likeness) -> list[OpenEnd]:
    """Many programs end the last row without a line end, so a cut within its last cell can only be warned of."""
    if not rows:
        raise InputError("the file is empty")
    number, cells = rows[-1]
    if _ends_within_quotes(text, cells[-1]):
        raise InputError(f"the file was cut off in the middle of row {number}: a quotation mark is left open")
    if text.endswith(_LINE_ENDS):
        return []
    if text.count('"') % 2 and _EMPTY_SO_FAR.search(text[-1000:]):
        raise InputError(f"the file was cut off after row {number}: a quotation mark is left open")
    if len(rows) == 1:
        raise InputError("the file has only its header, or was cut off in it")
    above = [len(row) for _, row in rows[best_header(rows, likeness)[1] : -1] if sum(map(bool, row)) > 1]
    if not above or is_a_footer(next(filter(None, cells)).strip()):
        return []
    if len(cells) < min(above):
        cause = f"after {len(cells)} of {min(above)} cells"
        raise InputError(f"the file was cut off in the middle of row {number}, {cause}")
    doubt = f"Row {number} of {name} has no line end. If the file was cut off there, its last cell is wrong."
    return [] if text.endswith('"') else [OpenEnd(doubt)]


def _ends_within_quotes(text: str, last_cell: str) -> bool:
    opened = '"' + last_cell.replace('"', '""')
    return text.endswith(opened) and text[: -len(opened)].rstrip(" ")[-1:] in ("", *DELIMITERS, *_LINE_ENDS)
