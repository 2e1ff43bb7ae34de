"""Telling that a CSV file was not written, or not copied, to its end."""

from reknit._files.notes import Caution
from reknit._files.tables.sheets.grids import Likeness, Row, best_header
from reknit._files.tables.spelling.cells import is_a_footer
from reknit._support.errors import InputError


def refuse_if_cut_off(name: str, text: str, rows: list[Row], likeness: Likeness) -> list[Caution]:
    """Many programs end the last row without a line end, so a cut within its last cell can only be warned of."""
    if not rows:
        raise InputError("the file is empty")
    number, cells = rows[-1]
    above = [row for _, row in rows[best_header(rows, likeness)[1] : -1] if sum(map(bool, row)) > 1]
    if text.endswith(("\n", "\r")) and not cells[-1].endswith(("\n", "\r")):
        return []
    if _ends_within_quotes(text, cells[-1]):
        raise InputError(f"the file was cut off in the middle of row {number}: a quotation mark is left open")
    if not above or (text.endswith(("\n", "\r", '"')) and len(cells) >= min(map(len, above))):
        return []
    if is_a_footer(next(filter(None, cells)).strip()):
        return []
    if len(cells) < (width := min(map(len, above))):
        raise InputError(f"the file was cut off in the middle of row {number}, after {len(cells)} of {width} cells")
    return [Caution(f"Row {number} of {name} has no line end. If the file was cut off there, its last cell is wrong.")]


def _ends_within_quotes(text: str, last_cell: str) -> bool:
    opened = '"' + last_cell.replace('"', '""')
    return text.endswith(opened) and text[: -len(opened)].rstrip(" ")[-1:] in ("", ",", ";", "\t", "|", "\n", "\r")
