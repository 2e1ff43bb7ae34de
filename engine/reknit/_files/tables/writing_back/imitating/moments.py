"""Dates and times of day."""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from itertools import islice

from reknit._files.tables.spelling import dates, quantities
from reknit._files.tables.writing_back.imitating import patterns
from reknit._files.tables.writing_back.imitating.numbers import decimals, first_that

ANY_DAY = "2000-01-01 "
"""With this before it, a time of day is a moment like any other."""

_SUFFIX = re.compile(
    r" ?\(?(?:(?:UTC?|GMT|Z)\b|(?:UTC?|GMT)?[+-] ?\d\d?(?::?\d\d)?(?![\d:./-]| \d|T\d)).*", re.IGNORECASE
)
_DIGITS = str.maketrans("123456789", "0" * 9)
_MOST_SAMPLES = 2000


class MomentSpelling:
    """`read` gives a cell's time on the wall. `has_grown` tells whether the last spelling needed a further part."""

    def __init__(
        self, read: Callable[[str], datetime], samples: Iterable[str], mark: str | None, repeated_hour: str | None
    ) -> None:
        self._read, self._mark, self._repeated_hour = cache(read), mark, repeated_hour
        self._patterns: dict[str, patterns.Pattern | None] = {}
        self._habits, self.has_grown = {"": ""}, False
        for sample in islice(samples, _MOST_SAMPLES):
            if (moment := self.read(sample)) and (pattern := self._pattern(_split(sample, moment)[0])):
                self._habits |= patterns.habits_in(pattern, moment)

    def read(self, text: str) -> datetime | None:
        try:
            return self._read(text) if text else None
        except (ValueError, OverflowError):
            return None

    def says(self, text: str, moment: datetime) -> bool:
        """Without an offset of its own, the text is in the moment's zone."""
        found = self.read(text)
        try:
            found = found and dates.in_zone(found, moment.tzinfo or UTC, self._repeated_hour)
        except ValueError:
            return False
        return found is not None and round(found.timestamp()) == moment.timestamp()

    def spelt(self, moment: datetime, like: str, with_a_time: bool = False) -> str:
        """A time that happens twice gets its offset."""
        self.has_grown = False
        found = first_that(lambda text: self.says(text, moment), self._ways(moment, like, with_a_time))
        return found or moment.isoformat(" ")

    def _ways(self, moment: datetime, like: str, with_a_time: bool) -> Iterator[str]:
        like = like if self.read(like) else f"{ANY_DAY}00:00"
        sample = self._read(like)
        if quantities.is_number(like) and not dates.PACKED.fullmatch(like):
            yield from self._as_a_number(moment, like, sample)
            return
        (wall, suffix), own = _split(like, sample), _as_offset_in(sample, moment)
        if pattern := self._pattern(wall):
            finer = patterns.fine_enough(pattern, own, with_a_time)
            self.has_grown = len(finer) > len(pattern)
            text = patterns.spelt(finer, own, self._habits)
            yield text + (suffix if own.utcoffset() == sample.utcoffset() else _with_offset(suffix, own))
            yield text + _with_offset("+00:00", own)

    def _as_a_number(self, moment: datetime, like: str, sample: datetime) -> Iterator[str]:
        if sample.tzinfo:  # a Unix time, perhaps in milliseconds
            yield f"{moment.timestamp():.0f}".ljust(len(like), "0")
        else:
            days = quantities.number(like, self._mark) + (moment.replace(tzinfo=None) - sample) / timedelta(days=1)
            days = round(days * 86_400) / 86_400
            texts = decimals(days, like, self._mark)
            yield from (text for text in texts if abs(float(text.replace(",", ".")) - days) * 86_400 < 0.01)

    def _pattern(self, text: str) -> patterns.Pattern | None:
        """Texts that differ only in their digits share their roles."""
        shape = text.translate(_DIGITS)
        if shape not in self._patterns:
            self._patterns[shape] = patterns.pattern_of(text, self._read)
        pattern, at = list[patterns.Part](), 0
        for role, own in self._patterns[shape] or ():
            pattern.append(patterns.Part(role, text[at : (at := at + len(own))]))
        return pattern


def _split(text: str, moment: datetime) -> tuple[str, str]:
    """Return the time on the wall, and the offset with all that belongs to it."""
    found = moment.tzinfo and _SUFFIX.search(text)
    return (text[: found.start()], found[0]) if found else (text, "")


def _as_offset_in(sample: datetime, moment: datetime) -> datetime:
    """Offsets that are those of the plant's zone change with its clocks. Any other stays."""
    zone: tzinfo | None = moment.tzinfo
    is_local = sample.tzinfo is None or sample.astimezone(zone).utcoffset() == sample.utcoffset()
    return moment if is_local else moment.astimezone(timezone(sample.utcoffset() or timedelta()))


def _with_offset(suffix: str, moment: datetime) -> str:
    offset = moment.isoformat(timespec="seconds")[len("2000-01-01T00:00:00") :]
    if not suffix:
        return ""
    found = re.match(r"([^+-]*)[+-] ?(\d\d?)(:?)(\d\d)?", suffix)
    if found is None:
        return offset
    is_whole = not found[4] and offset.endswith(":00")
    hours = f"{int(offset[:3]):+0{1 + len(found[2])}}"
    return found[1] + hours + ("" if is_whole else (":" if found[3] or not found[4] else "") + offset[4:])
