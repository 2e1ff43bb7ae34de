"""Points in time from cells that hold dates."""

import re
from datetime import UTC, datetime, time, timedelta, tzinfo
from functools import partial

from reknit._files.options import ImportOptions
from reknit._files.tables import dates, quantities
from reknit._files.tables.plan_table import PlanTable
from reknit._files.tables.table import Table
from reknit._time.clock import parse_timestamp

Place = tuple[Table, str]
"""A table and one of its fields."""
ByPlace = dict[Place, list[datetime | None]]

_SERIAL_DATES = (36_526, 73_051)  # the years 2000 to 2099
_UNIX_TIME = re.compile(r"[1-3]\d{9}(\d{3})?")


def are_dates(texts: set[str], exact: bool, is_titled_so: bool) -> bool:
    """Plain numbers and times of day are counts from 0, unless they are evidently serial dates or Unix times."""
    if not all(map(quantities.is_number, texts)):
        return any(not quantities.is_length(text) for text in texts)
    if exact or not texts:
        return False
    values = [float(text.replace(",", ".")) for text in texts if re.fullmatch(r"[0-9]+([.,][0-9]*)?", text)]
    is_serial = len(values) == len(texts) and all(_SERIAL_DATES[0] <= v < _SERIAL_DATES[1] for v in values)
    return (is_serial and (is_titled_so or any(v % 1 for v in values))) or all(map(_UNIX_TIME.fullmatch, texts))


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


def extend_ends(plan: PlanTable, moments: ByPlace) -> None:
    """A time of day may be on the next day, and downtime from one date to another takes in both."""
    for (table, field), ends in moments.items():
        starts = moments.get((table, field.replace("end", "start")), []) if field in ("end", "actual_end") else []
        for i, (start, end) in enumerate(zip(starts, ends, strict=False)):
            if start is None or end is None:
                continue
            if table is plan and end < start and plan.is_by_the_clock(i, field):
                ends[i] = end + timedelta(days=1)
            elif table is not plan and not table.exact and start.time() == end.time() == time.min:
                ends[i] = end + timedelta(days=1)
                _note_once(table, f"In the {table.kind}, a stretch from one date to another takes in the last day.")


def earliest(moments: ByPlace, *fields: str) -> datetime | None:
    """Downtime and overtime do not count."""
    places = [
        (table, field) for table, field in moments if field in fields and table.kind not in ("downtime", "overtime")
    ]
    return min(filter(None, (m for place in places for m in moments[place])), key=datetime.timestamp, default=None)


def first_midnight(moments: ByPlace, zone: tzinfo | None) -> datetime:
    """Return the beginning of the plan's first day, with a fixed offset."""
    last_resort = earliest(moments, "end") or earliest(moments, "due", "deadline") or datetime.now(UTC)
    begins = earliest(moments, "now", "start", "actual_start") or earliest(moments, "release")
    begins = begins or last_resort - timedelta(seconds=1)
    midnight = begins.astimezone(zone or begins.tzinfo).replace(hour=0, minute=0, second=0, microsecond=0)
    return datetime.fromisoformat(midnight.isoformat())


def _note_once(table: Table, note: str) -> None:
    if note not in table.notes:
        table.notes.append(note)
