"""Writing a point in time or a length into the cells of one field."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from functools import partial

from reknit._files.tables.applying.table import Table
from reknit._files.tables.fields import TIMES
from reknit._files.tables.spelling.cells import tidied
from reknit._files.tables.spelling.clock_times import Clock, respelt
from reknit._files.tables.spelling.dates import TIME_OF_DAY
from reknit._files.tables.spelling.quantities import decimal_mark, is_number
from reknit._files.tables.spelling.words import SECONDS, SECONDS_IN, folded
from reknit._files.tables.writing_back.files.edits import Cell, Edits
from reknit._files.tables.writing_back.imitating.moments import ANY_DAY, MomentSpelling
from reknit._files.tables.writing_back.imitating.numbers import LengthSpelling, on_the_clock
from reknit._files.tables.writing_back.lines import Line
from reknit._files.tables.writing_back.source import Source
from reknit._support.errors import InputError
from reknit._time.clock import YEARS, readings

_LONGEST_CLOCK = len("00:00:00 a.m.")


class Times:
    """A cell that says the right time already stays as it is.

    `with_own_date` are the rows in which a time of day had to get a date, since it is not on the day of its row.
    `with_times`, even a midnight gets its time. `is_finer` tells whether a cell had to say more than it did.
    """

    def __init__(self, source: Source, table: Table, edits: Edits, are_dated: bool) -> None:
        self._timing, self._table, self._edits, self.are_dated = source.timing, table, edits, are_dated
        self._profile, self.mark = source.reading.profile, source.timing.decimal_mark
        self._plan, self._tick = source.plan, SECONDS[source.timing.unit] if source.plan.exact else 60
        samples = dict.fromkeys(text for f in (*TIMES, "date") if are_dated for text in table.texts(f))
        read = partial(self._timing.moments.on_the_wall, table=table)
        self.moments = MomentSpelling(read, samples, self.mark, self._profile.repeated_hour)
        self._days, self._marks = dict[Cell, date](), dict[int, str | None]()
        self.with_own_date: set[int] = set()
        self.with_times = self.is_finer = False

    def write(self, line: Line, field: str, seconds: int | None) -> None:
        """A row's earliest start must come first, since it settles the row's date."""
        cells = line.cells(field)
        if not cells:
            return
        if seconds is None:
            own = [cell for cell in cells if field == "start" or cell not in line.cells("start")]
            for cell in own + (line.cells("date") if field == "start" and not line.stage.name else []):
                self._edits.set(cell, "" if tidied(self._edits.text(cell)) else self._edits.text(cell))
        elif not self.are_dated:
            self.write_length(line, field, seconds)
        elif len(cells) == 2:
            self._in_two_cells(line, field, self.moment(line, field, seconds))
        else:
            self._in_one_cell(line, field, self.moment(line, field, seconds))

    def are_midnights(self, line: Line, points: Iterable[int | None]) -> bool:
        moments = (self.moment(line, "start", point) for point in points if point is not None)
        return self.are_dated and all(moment.time() == time.min for moment in moments)

    def write_length(self, line: Line, field: str, seconds: int) -> None:
        cell, spelling = line.cells(field)[0], self._length_spelling(line, field)
        if not spelling.says(tidied(self._edits.text(cell)), seconds):
            self._edits.set(cell, spelling.spelt(seconds, tidied(self._edits.sample(cell))))

    def moment(self, line: Line, field: str, seconds: int) -> datetime:
        offset = line.use(field).utc_offset if line.has(field) else None
        zone = datetime.fromisoformat(f"{ANY_DAY}00:00{offset}").tzinfo if offset else self._timing.moments.zone
        try:
            if (moment := datetime.fromtimestamp(seconds, zone or UTC)).year in YEARS:
                return moment
        except (OverflowError, ValueError, OSError):
            pass
        raise InputError(f"row {line.row}: its {field} is beyond any date")

    def unit_of(self, field: str) -> int:
        """Return the seconds that a plain number counts, also for a column that is empty or new."""
        table, named = self._table, SECONDS[unit] if (unit := self._profile.duration_unit) else None
        usual = self._plan.unit("duration") or self._plan.units.get("duration") or named
        usual = (self._plan.unit("start") or usual) if field in TIMES or not self.are_dated else usual
        return table.units.get(field) or table.unit(field) or named or usual or self._tick

    def _length_spelling(self, line: Line, field: str) -> LengthSpelling:
        use, (cell, *of_the_unit) = line.use(field), line.cells(field)
        stated = SECONDS_IN.get(folded(self._edits.text(of_the_unit[0]).strip(" ."))) if of_the_unit else None
        unit = stated or (SECONDS[use.unit] if use.unit else self.unit_of(field))
        return LengthSpelling(unit, self.mark, use.factor, self._clock(line, field, cell))

    def _clock(self, line: Line, field: str, cell: Cell) -> Clock | None:
        """Return the way in which the cell's number is a time."""
        common = self._profile.clock if field in TIMES[:4] and self._profile.clock != "none" else None
        clock, sample = line.use(field).clock or common, self._edits.sample(cell)
        return clock if clock and (not sample or respelt(sample, clock) != sample) else None

    def _in_two_cells(self, line: Line, field: str, moment: datetime) -> None:
        of_the_day, of_the_time = line.cells(field)
        is_shared = field != "start" and of_the_day in line.cells("start")
        day = self._day_in(of_the_day) if is_shared else self._set_day(of_the_day, moment)
        if day != moment.date() or not self._is_plain(moment):
            self._with_its_date(of_the_time, moment, "")
        elif self._is_whole(self._edits.sample(of_the_time)):
            self._set_moment(of_the_time, moment)
        else:
            self._set_clock(line, field, of_the_time, moment)

    def _in_one_cell(self, line: Line, field: str, moment: datetime) -> None:
        (cell,), dates = line.cells(field), line.cells("date")[:1]
        sample = tidied(self._edits.sample(cell))
        is_by_the_clock = self._clock(line, field, cell) or TIME_OF_DAY.fullmatch(sample)
        if field == "start" and dates and (is_by_the_clock or self._edits.sample(dates[0])):
            self._set_day(dates[0], moment)
        if not is_by_the_clock:
            return self._set_moment(cell, moment)
        of_the_day = (dates or line.cells("start") or [cell])[0]
        if self._is_plain(moment) and self._day_meant(line, field, of_the_day, moment) == moment.date():
            return self._set_clock(line, field, cell, moment)
        return self._with_its_date(cell, moment, tidied(self._edits.sample(of_the_day)))

    def _day_meant(self, line: Line, field: str, of_the_day: Cell, moment: datetime) -> date | None:
        """An end that would be before its start is on the next day."""
        day, starts = self._day_in(of_the_day), line.cells(field.replace("end", "start"))
        if day is None or "end" not in field or not starts:
            return day
        text, clock = tidied(self._edits.text(starts[-1])), self._clock(line, "start", starts[-1])
        text = respelt(text, clock) if clock else text
        start = self.moments.read(f"{day} {text}" if TIME_OF_DAY.fullmatch(text) else text)
        is_before = start is not None and datetime.combine(day, moment.time()) < start.replace(tzinfo=None)
        return day + timedelta(days=is_before)

    def _day_in(self, cell: Cell) -> date | None:
        found = self.moments.read(tidied(self._edits.text(cell)))
        return found and found.date()

    def _set_day(self, cell: Cell, moment: datetime) -> date:
        if cell not in self._days and self._day_in(cell) != moment.date():
            midnight = datetime.combine(moment.date(), time.min, UTC)
            self._edits.set(cell, self.moments.spelt(midnight, tidied(self._edits.sample(cell)) or ANY_DAY.strip()))
        return self._days.setdefault(cell, moment.date())

    def _set_moment(self, cell: Cell, moment: datetime) -> None:
        if not self.moments.says(tidied(self._edits.text(cell)), moment):
            self._edits.set(cell, self.moments.spelt(moment, tidied(self._edits.sample(cell)), self.with_times))
            self.is_finer |= self.moments.has_grown and cell[1] not in self._edits.new_columns

    def _set_clock(self, line: Line, field: str, cell: Cell, moment: datetime) -> None:
        clock, wall = self._clock(line, field, cell), datetime.combine(date(2000, 1, 1), moment.time(), UTC)
        old, like = (_time_in(tidied(text)) for text in (self._edits.text(cell), self._edits.sample(cell)))
        if old and self.moments.says(ANY_DAY + (respelt(old, clock) if clock else old), wall):
            return
        text = (
            on_the_clock(moment.time(), like, clock, self.mark or self._mark_of_the_clock(cell[1])) if clock else None
        )
        self._edits.set(cell, text or self.moments.spelt(wall, ANY_DAY + (like or "00:00")).removeprefix(ANY_DAY))
        self.is_finer |= ":" in text if text else self.moments.has_grown

    def _mark_of_the_clock(self, column: int) -> str | None:
        if column not in self._marks:
            cells = ((row, own) for row in self._edits.rows for own in (column, *self._edits.relatives.get(column, ())))
            self._marks[column] = decimal_mark(filter(is_number, map(self._edits.written, cells)))
        return self._marks[column]

    def _with_its_date(self, cell: Cell, moment: datetime, like: str) -> None:
        if not self.moments.says(tidied(self._edits.text(cell)), moment):
            self._edits.set(cell, self.moments.spelt(moment, like, True))
            self.with_own_date.add(cell[0])

    def _is_plain(self, moment: datetime) -> bool:
        """Tell whether the time on the wall is enough to know the moment."""
        found = readings(moment, moment.tzinfo or UTC)
        meant = {"first": found[:1], "second": found[-1:]}.get(self._profile.repeated_hour or "", found)
        return [own.timestamp() for own in meant] == [moment.timestamp()]

    @staticmethod
    def _is_whole(text: str) -> bool:
        return _time_in(text) == text and len(text) > _LONGEST_CLOCK


def _time_in(text: str) -> str:
    """A workbook's time of day may come with the first day of its calendar."""
    return text[-8:] if len(text) > _LONGEST_CLOCK and text[:4] <= "1904" and text[:4].isdigit() else text
