"""Points in time from cells that hold dates."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime, time, timedelta, tzinfo
from functools import partial

from reknit._files.tables.applying.table import Table
from reknit._files.tables.profile.model import Profile
from reknit._files.tables.spelling import dates, quantities
from reknit._time.clock import OUTSIDE_THE_YEARS, YEARS, parse_timestamp

Place = tuple[Table, str]
"""A table and one of its fields."""
ByPlace = dict[Place, list[datetime | None]]

_SERIAL_DATES = (36_526, 73_051)  # the years 2000 to 2099
_UNTIL_1904 = timedelta(days=1462)
_NO_DATE = re.compile(
    r"(?:(0001|1753|1899|1900|1970|9999)[-/.](?:0?1[-/.]0?1|12[-/.]3[01])"
    r"|(?:0?1[-/.]0?1|3[01][-/.]12|12[-/.]3[01])[-/.](0001|1753|1899|1900|1970|9999)|0+(?:[-/.]0+)*)"
    r"(?:[ T](?:0?0:00(?::00(?:\.0+)?)?|23:59(?::59)?|12:00(?::00)? AM)Z?)?"
)
_PLAIN = re.compile(r"[0-9]+([.,][0-9]*)?")
_UNIX_TIME = re.compile(r"[1-3]\d{9}(\d{3})?")


def are_serial(texts: Iterable[str]) -> bool:
    """Tell whether numbers lie where a spreadsheet's counts of days do."""
    return all(_PLAIN.fullmatch(t) and _SERIAL_DATES[0] <= float(t.replace(",", ".")) < _SERIAL_DATES[1] for t in texts)


def are_dates(texts: set[str], exact: bool) -> bool:
    """Plain numbers and times of day are counts from 0, unless they are evidently serial dates or Unix times."""
    if not all(map(quantities.is_number, texts)):
        return any(not quantities.is_length(text) for text in texts)
    if exact or not texts:
        return False
    return (are_serial(texts) and any(float(text.replace(",", ".")) % 1 for text in texts)) or any(
        all(map(pattern.fullmatch, texts)) for pattern in (_UNIX_TIME, dates.PACKED)
    )


class Moments:
    """`texts` are all the dates of a file, which must have their day and month in one order.

    An export says whether it `has_due_days`.
    """

    def __init__(
        self, texts: set[str], zone: tzinfo | None, mark: str | None, profile: Profile, has_due_days: bool
    ) -> None:
        self._has_due_days = has_due_days
        self.zone, self._mark, self._repeated_hour = zone, mark, profile.repeated_hour
        self._absent = _standing_for_none(texts)
        self.order = profile.date_order or dates.order_shown_by(sorted(texts - self._absent))

    def of(self, table: Table, field: str) -> list[datetime | None]:
        texts = table.texts(field)
        absent = set() if table.exact else self._absent.intersection(texts) - ({"0"} if field == "start" else set())
        if absent:
            _note_once(table, f"{min(absent)!r} in {table.title(field)!r} was read as no date.")
            texts = ["" if text in absent else text for text in texts]
        return table.values(field, partial(self._moment, table, field), texts)

    def on_the_wall(self, text: str, table: Table) -> datetime:
        if not quantities.is_number(text) or re.fullmatch(r"\d{8}", text) or dates.PACKED.fullmatch(text):
            return dates.parse(text, self.order)
        if _UNIX_TIME.fullmatch(text):
            _note_once(table, "Numbers in the columns of times were read as Unix times.")
            return datetime.fromtimestamp(int(text[:10]), UTC)
        if not _SERIAL_DATES[0] <= quantities.number(text, self._mark) < _SERIAL_DATES[1]:
            raise ValueError("is a number, but other times are dates")
        _note_once(table, "Numbers in the columns of times were read as a spreadsheet's serial dates.")
        moment = dates.from_serial(quantities.in_seconds(text, self._mark, 86_400))
        return moment + _UNTIL_1904 if table.grid.counts_from_1904 else moment

    def _moment(self, table: Table, field: str, text: str) -> datetime:
        moment = self.on_the_wall(text, table)
        if (offset := table.uses[field].utc_offset) and moment.tzinfo is None:
            moment = datetime.fromisoformat(moment.isoformat() + offset)
        # A workbook cannot tell a date from its midnight, and a file must read alike as CSV and as xlsx.
        is_a_day = field in ("due", "deadline") and moment.time() == time.min
        if is_a_day and not table.exact:
            moment += timedelta(days=1)
            _note_once(table, f"A date in {table.title(field)!r} without a time of day means the end of that day.")
        elif is_a_day and self._has_due_days and moment.tzinfo is None:
            moment += timedelta(days=1)
        if moment.tzinfo is None and self.zone is None:
            _note_once(table, "Times without an offset were read as UTC; --time-zone names the plant's zone.")
        if moment.microsecond:
            _note_once(table, f"Times in {table.title(field)!r} were rounded to whole seconds.")
        if moment.year not in YEARS:
            raise ValueError(OUTSIDE_THE_YEARS)
        return parse_timestamp(dates.in_zone(moment, self.zone or UTC, self._repeated_hour))


def extend_ends(moments: ByPlace, take_the_day: bool | None) -> bool | None:
    """A time of day may be on the next day, and a stretch from one date to another may take in both.

    Return whether the plan's do, if that was said or shows.
    """
    shown = take_the_day
    for (table, field), ends in moments.items():
        starts = moments.get((table, field.replace("end", "start")), []) if field in ("end", "actual_end") else []
        spans = [(i, start, end) for i, (start, end) in enumerate(zip(starts, ends, strict=False)) if start and end]
        by_dates = {i for i, start, end in spans if start.time() == end.time() == time.min and not table.exact}
        if table.kind is None:  # a plan's row that ends on the day that it starts shows how its dates are meant
            are_dates_alone = 0 < len(by_dates) == len(spans) and "duration" not in table.columns
            within_a_day = [i for i, start, end in spans if start == end and are_dates_alone]
            if shown is False and within_a_day:
                table.refuse(within_a_day[0], field, "this is the day of its start, but `ends_take_the_day` is false")
            shown = bool(within_a_day) if shown is None and are_dates_alone else shown
            by_dates = by_dates if shown and are_dates_alone else set()
        for i, start, end in spans:
            if i in by_dates or (end < start and table.is_by_the_clock(i, field)):
                ends[i] = end + timedelta(days=1)
        if by_dates:
            _note_once(
                table, f"In the {table.kind or 'plan'}, a stretch from one date to another takes in the last day."
            )
    return shown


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


def _standing_for_none(texts: set[str]) -> set[str]:
    """Databases have such dates in place of an empty one. A plan that has other times in that year means them."""
    found = {text: match[1] or match[2] or "" for text in texts if (match := _NO_DATE.fullmatch(text))}
    meant = {year for year in set(found.values()) if year and any(year in text for text in texts - found.keys())}
    return {text for text, year in found.items() if year not in meant}


def _note_once(table: Table, note: str) -> None:
    if note not in table.notes:
        table.notes.append(note)
