"""Points in time from cells that hold dates."""

import re
from datetime import UTC, datetime, time, timedelta, tzinfo
from functools import partial

from reknit._files.options import ImportOptions
from reknit._files.tables import dates, quantities
from reknit._files.tables.table import Table
from reknit._time.clock import parse_timestamp

_SERIAL_DATES = (36_526, 73_051)  # the years 2000 to 2099
_UNIX_TIME = re.compile(r"[1-3]\d{9}(\d{3})?")


def are_dates(texts: set[str], exact: bool) -> bool:
    """Plain numbers and times of day are counts from 0, unless they are evidently serial dates or Unix times."""
    if not all(map(quantities.is_number, texts)):
        return any(not quantities.is_length(text) for text in texts)
    if exact or not texts:
        return False
    values = [float(text.replace(",", ".")) for text in texts if re.fullmatch(r"[0-9]+([.,][0-9]*)?", text)]
    is_serial = len(values) == len(texts) and all(_SERIAL_DATES[0] <= v < _SERIAL_DATES[1] for v in values)
    return (is_serial and any(v % 1 for v in values)) or all(map(_UNIX_TIME.fullmatch, texts))


class Moments:
    """`texts` are all the dates of a file, which must have their day and month in one order."""

    def __init__(self, texts: set[str], zone: tzinfo | None, mark: str | None, options: ImportOptions) -> None:
        self.zone, self._mark, self._repeated_hour = zone, mark, options.repeated_hour
        self.order = options.date_order or dates.order_shown_by(sorted(texts))

    def of(self, table: Table, field: str) -> list[datetime | None]:
        return table.values(field, partial(self._moment, table, field))

    def on_the_wall(self, text: str, table: Table) -> datetime:
        if not quantities.is_number(text) or re.fullmatch(r"\d{8}", text):
            return dates.parse(text, self.order)
        if _UNIX_TIME.fullmatch(text):
            _note_once(table, "Numbers in the columns of times were read as Unix times.")
            return datetime.fromtimestamp(int(text[:10]), UTC)
        if not _SERIAL_DATES[0] <= quantities.number(text, self._mark) < _SERIAL_DATES[1]:
            raise ValueError("is a number, but other times are dates")
        _note_once(table, "Numbers in the columns of times were read as a spreadsheet's serial dates.")
        return dates.from_serial(quantities.in_seconds(text, self._mark, 86_400))

    def _moment(self, table: Table, field: str, text: str) -> datetime:
        moment = self.on_the_wall(text, table)
        # A workbook cannot tell a date from its midnight, and a file must read alike as CSV and as xlsx.
        if field in ("due", "deadline") and not table.exact and moment.time() == time.min:
            moment += timedelta(days=1)
            _note_once(table, f"A date in {table.title(field)!r} without a time of day means the end of that day.")
        if moment.tzinfo is None and self.zone is None:
            _note_once(table, "Times without an offset were read as UTC; --time-zone names the plant's zone.")
        if not 1900 <= moment.year < 9000:
            raise ValueError("is outside the years 1900 to 8999")
        return parse_timestamp(dates.in_zone(moment, self.zone or UTC, self._repeated_hour))


def _note_once(table: Table, note: str) -> None:
    if note not in table.notes:
        table.notes.append(note)
