"""Dates and times of day, as people write them."""

import re
import warnings
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta, tzinfo

from dateutil import parser

TIME_OF_DAY = re.compile(r"\d{1,2}:\d\d(:\d\d)?( ?[AaPp]\.?[Mm]\.?)?")
_YEAR_LAST = re.compile(r"(?:[^\W\d]+\.?,? )?(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d{2})(?!\d)[ ,T]*(.*)")
_YEAR_FIRST = re.compile(r"(\d{4})[./-](\d{1,2})[./-](\d{1,2})(?!\d)[ ,T]*(.*)")
_TIME = re.compile(r"(\d{1,2})(?:[:.](\d\d)(?:[:.](\d\d))?)? ?([ap])?\.? ?(?:m\.?)?")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


def order_shown_by(texts: Iterable[str]) -> str | None:
    """Return `dmy` or `mdy` if some date can be read in only one way. With dots, the day always comes first."""
    dotted = False
    for match in filter(None, map(_YEAR_LAST.fullmatch, texts)):
        if int(match[1]) > 12 or int(match[3]) > 12:
            return "dmy" if int(match[1]) > 12 else "mdy"
        dotted = dotted or match[2] == "."
    return "dmy" if dotted else None


def has_time_of_day(text: str) -> bool:
    return bool(re.search(r":|\dT\d|\d{2} \d{1,2}\.\d\d$|\d ?[ap]\.?m", text, re.IGNORECASE))


def parse(text: str, order: str | None) -> datetime:
    """The result has a zone only if the text gives an offset."""
    text = " ".join(text.split())
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        pass
    if match := _YEAR_FIRST.fullmatch(text):
        return _combine(int(match[1]), int(match[2]), int(match[3]), match[4])
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        if order is None and first != second:
            raise ValueError("could have the day or the month first; say which with --date-order dmy or mdy")
        day, month = (second, first) if order == "mdy" else (first, second)
        return _combine(year if year > 99 else 2000 + year, month, day, match[5])
    return _in_words(text)


def from_serial(seconds: float) -> datetime:
    """A date cell that loses its format becomes a count of days from this epoch; here it is given in seconds."""
    return _SPREADSHEET_EPOCH + timedelta(seconds=round(seconds))


def in_zone(moment: datetime, zone: tzinfo, repeated_hour: str | None) -> datetime:
    if moment.tzinfo is not None:
        return moment
    early, late = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    if early.utcoffset() == late.utcoffset():
        return early
    if early.astimezone(UTC) > late.astimezone(UTC):
        raise ValueError(f"does not exist in {zone}, as the clocks go forward; is --time-zone right?")
    if repeated_hour is None:
        raise ValueError(f"happens twice in {zone}; add its UTC offset, or use --repeated-hour first or second")
    return early if repeated_hour == "first" else late


def _combine(year: int, month: int, day: int, time_of_day: str) -> datetime:
    try:
        midnight = datetime(year, month, day)
    except ValueError:
        raise ValueError("is no date in the calendar; is --date-order right?") from None
    match = _TIME.fullmatch(time_of_day.lower() or "0")
    if match is None:
        return _in_words(f"{midnight:%d %b %Y} {time_of_day}")
    hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
    if (hours, minutes, seconds) > (24, 0, 0) or max(minutes, seconds) > 59 or (match[4] and hours > 12):
        raise ValueError("has no valid time of day")
    hours = hours % 12 + 12 * (match[4] == "p") if match[4] else hours
    return midnight + timedelta(hours=hours, minutes=minutes, seconds=seconds)


def _in_words(text: str) -> datetime:
    """dateutil fills in whatever is missing, so the text is parsed against two defaults, which must not show."""
    try:
        with warnings.catch_warnings(action="error"):  # such as for a zone's abbreviation that it would ignore
            one, other = (parser.parse(text, default=datetime(2000 + n, n, n)) for n in (1, 3))
    except (ValueError, OverflowError, Warning):
        raise ValueError("is not a date and time, such as 2026-03-02 06:00") from None
    if one != other or not re.search(r"[^\W\d]{3}", text):
        raise ValueError("is not a whole date and time, such as 2026-03-02 06:00")
    return one
