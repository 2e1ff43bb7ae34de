"""Names, numbers and columns for a terminal."""

from collections.abc import Sequence

import reknit
from reknit._internal import plain_length


def printable(text: str) -> str:
    """Ids are users' text: none may move the cursor or start a line."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def table(header: Sequence[str], rows: Sequence[Sequence[object]], indent: str = "") -> str:
    cells = [list(header), *([printable("" if cell is None else str(cell)) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def lasting(schedule: reknit.Schedule | None, length: int) -> str:
    """Return a length for a sentence, in which a bare number would need its unit."""
    return count(length, schedule.time_unit) if schedule and schedule.origin is None else plain_length(schedule, length)


def count(number: int, singular: str, plural: str | None = None) -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"
