"""The times and durations of a plan and its further tables, as ticks of one unit from one origin."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from datetime import UTC, datetime, time, timedelta
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from reknit._files.options import ImportOptions
from reknit._files.tables import dates, quantities
from reknit._files.tables.columns.names import PROGRESS_TIMES
from reknit._files.tables.columns.wording import unit_in
from reknit._files.tables.grids import Grid
from reknit._files.tables.moments import Moments, are_dates
from reknit._files.tables.plan.rows import PlanTable
from reknit._files.tables.table import Table
from reknit._support.constants import LAST_TIME
from reknit._time.clock import UNIT_SECONDS, Clock, TimeUnit, parse_timestamp

T = TypeVar("T")
Column = list[int | None]
Place = tuple[Table, str]

_POINTS = {"start", "end", "release", "due", "deadline", "now", "actual_start", "actual_end", "aborted at"}
_POINTS |= {"restored at", *PROGRESS_TIMES}
_LENGTHS = {"duration", "min_wait", "max_wait", "setup_time"}
_NUMBERS = ("priority", "cycle_time", "rate", "quantity")
_BY_THE_WALL_CLOCK = ("shifts", "holidays")


class Timing:
    """A number of ticks, as in `M2 [45]`, is in the unit that the plan alone calls for, and times `scale` in ours."""

    def __init__(self, plan: PlanTable, further: Mapping[str, Table], options: ImportOptions) -> None:
        self._plan, self._options = plan, options
        self._settings = [*filter(None, [further.get("settings")]), plan]
        tables = [*_the_flag_now(options, plan), plan, *(t for k, t in further.items() if k not in _BY_THE_WALL_CLOCK)]
        lengths = _LENGTHS | {fields.duration for fields in plan.needs}
        self._points, lengths_at = _places(tables, _POINTS), _places(tables, lengths)
        texts = {text for table, field in self._points for text in table.values(field, _unless_cut_down) if text}
        numbers = [
            t for table, field in [*lengths_at, *_places(tables, _NUMBERS)] for t in dict.fromkeys(table.texts(field))
        ]
        numbers += filter(quantities.is_number, sorted(texts))
        self.decimal_mark = options.decimal or quantities.decimal_mark(numbers) or ("." if plan.exact else None)
        self._declared = self._setting("time_unit", _time_unit)
        self._zone_name = options.time_zone or self._setting("time_zone", zone_name)
        self._wall_clock = (
            self._zone_name
            or self._setting("schedule wall clock", zone_name)
            or (None if plan.exact else _zone_of_shifts(further))
        )
        zone = ZoneInfo(self._wall_clock) if self._wall_clock else None
        self._origin = self._setting("origin", lambda text: parse_timestamp(text, zone))
        days = set(further["holidays"].texts("start")) if "holidays" in further else set()
        self.moments = Moments(texts | days, zone or getattr(self._origin, "tzinfo", None), self.decimal_mark, options)
        self._now: int | None = None
        self._is_dated = self._origin is not None or self._has_dates(texts, further)
        seconds = self._dated_points() if self._is_dated else self._counted_points()
        unit = self._unit_of_lengths(seconds)
        seconds |= {place: self._lengths(*place, unit) for place in lengths_at}
        seconds[plan, "run"] = self._runs()
        self._settle_the_unit(seconds)

    def ticks(self, field: str, table: Table | None = None) -> Column:
        table = table or self._plan
        return self._ticks.get((table, field)) or [None] * len(table.rows)

    @property
    def stated_now(self) -> int | None:
        places = sorted((p for p in self._points if p[1] == "now"), key=lambda p: p[0] is self._plan)
        return next((tick for place in places for tick in self._ticks[place] if tick is not None), None)

    def clock(self, reported_until: int | None) -> dict[str, Any]:
        """Return the schedule's fields that give the ticks meaning."""
        times = self.stated_now, reported_until, (self._now or 0) // UNIT_SECONDS[self.unit]
        now = next(time for time in times if time is not None)
        clock: dict[str, Any] = {
            "origin": self._origin,
            "time_unit": self.unit,
            "time_zone": self._zone_name,
            "now": now,
        }
        when: object = now
        if self._origin is not None and self._now is not None:
            when = (
                Clock(self._origin, self.unit)
                .moment(now)
                .astimezone(self.moments.zone or self._origin.tzinfo)
                .isoformat()
            )
            self._plan.notes.append(f"Time 0 is {self._origin.isoformat()}, and now is {when}; --now sets that.")
        if reported_until is None:
            return clock
        self._plan.notes.append(
            f"The floor reports its progress (`tracking`), so only work with a report has started by {when}."
        )
        return clock | {"tracking": "reported"}

    def zone_for_calendars(self) -> str:
        if self._wall_clock is None:
            self._plan.notes.append("Shifts and holidays were read as in UTC; --time-zone names the plant's zone.")
        return self._wall_clock or "UTC"

    def _setting(self, field: str, parse: Callable[[str], T]) -> T | None:
        return next((value for table in self._settings for value in table.values(field, parse) if value), None)

    def _has_dates(self, texts: set[str], further: Mapping[str, Table]) -> bool:
        """The starts decide, and then the plan's other times. Shifts and holidays need dates."""
        own = {text for table, field in self._points if table is self._plan for text in table.texts(field)} - {""}
        deciding = set(self._plan.texts("start")) - {""} or own or texts
        return are_dates(deciding, self._plan.exact) if deciding else any(k in further for k in _BY_THE_WALL_CLOCK)

    def _dated_points(self) -> dict[Place, Column]:
        moments = {place: self.moments.of(*place) for place in self._points}
        for table, field in moments:
            if field in ("end", "actual_end") and (starts := moments.get((table, field.replace("end", "start")))):
                self._extend_ends(table, field, starts, moments[table, field])
        if self._origin is None or not self._plan.exact:
            self._origin = self._chosen_origin(moments)
        zero = self._origin.timestamp()
        return {
            place: [None if m is None else round(m.timestamp() - zero) for m in column]
            for place, column in moments.items()
        }

    def _extend_ends(
        self, table: Table, field: str, starts: list[datetime | None], ends: list[datetime | None]
    ) -> None:
        """A time of day may be on the next day, and downtime from one date to another takes in both."""
        for i, (start, end) in enumerate(zip(starts, ends, strict=True)):
            if start is None or end is None:
                continue
            if table is self._plan and end < start and self._plan.is_by_the_clock(i, field):
                ends[i] = end + timedelta(days=1)
            elif table is not self._plan and not table.exact and start.time() == end.time() == time.min:
                ends[i] = end + timedelta(days=1)
                table.notes.append(f"In the {table.kind}, a stretch from one date to another takes in the last day.")

    def _chosen_origin(self, moments: dict[Place, list[datetime | None]]) -> datetime:
        """`now` is the first start, so that nothing has begun and nothing can move before the plan."""

        def earliest(*fields: str) -> datetime | None:
            places = [p for p in moments if p[1] in fields and (p[0].kind not in ("downtime", "overtime"))]
            return min(filter(None, (m for p in places for m in moments[p])), key=datetime.timestamp, default=None)

        last_resort = earliest("end") or earliest("due", "deadline") or datetime.now(UTC)
        begins = earliest("now", "start", "actual_start") or earliest("release") or last_resort - timedelta(seconds=1)
        day = begins.astimezone(self.moments.zone or begins.tzinfo)
        if self._origin is not None and (first := earliest("start")) is not None and first < self._origin:
            self._settings[0].refuse(
                0, "origin", f"the plan starts before that, at {first.isoformat()}; clear this cell"
            )
        origin = self._origin or datetime.fromisoformat(
            day.replace(hour=0, minute=0, second=0, microsecond=0).isoformat()
        )
        now = earliest("now") or earliest("start") or origin
        self._now = round(now.timestamp() - origin.timestamp())
        return origin

    def _counted_points(self) -> dict[Place, Column]:
        unit = unit_in(self._plan.title("start")) or self._stated_unit()
        if unit is None and any(map(quantities.is_number, set(self._plan.texts("start")))):
            note = "Times are plain numbers, and were read as minutes; --duration-unit names another unit."
            self._plan.notes.append(note)
            self._declared, unit = "minute", 60
        return {place: self._lengths(*place, unit) for place in self._points}

    def _stated_unit(self) -> int | None:
        named = self._options.duration_unit or self._declared
        return unit_in(self._plan.title("duration")) or (UNIT_SECONDS[named] if named else None)

    def _unit_of_lengths(self, seconds: dict[Place, Column]) -> int | None:
        """Without a stated unit, a row with a start, an end and a duration shows it."""
        plan = self._plan
        if unit := self._stated_unit() or (None if self._is_dated else unit_in(plan.title("start"))):
            return unit
        amounts = plan.values("duration", lambda t: quantities.is_number(t) and quantities.number(t, self.decimal_mark))
        starts, ends = seconds.get((plan, "start"), ()), seconds.get((plan, "end"), ())
        for start, end, amount in zip(starts, ends, amounts, strict=False):
            if start is not None and end is not None and amount:
                return next((u for u in (1, 60, 3600, 86_400) if abs((end - start) / amount / u - 1) < 0.05), None)
        return None

    def _lengths(self, table: Table, field: str, usual_unit: int | None) -> Column:
        return [None if s is None else round(s) for s in self._seconds(table, field, usual_unit)]

    def _seconds(self, table: Table, field: str, usual_unit: int | None) -> list[float | None]:
        named, title = self._options.duration_unit, table.title(field)
        unit = unit_in(title) or (UNIT_SECONDS[named] if named else usual_unit)
        lacks_hours = re.search(r"(?<![:\w])mm:ss", title.lower()) is not None

        def parse(text: str) -> float:
            value = quantities.seconds(text, self.decimal_mark, unit)
            value /= 60 if lacks_hours and text.count(":") == 1 else 1
            if abs(value) > LAST_TIME * (unit or 1):
                raise ValueError("is too large")
            return value

        return table.values(field, parse)

    def _runs(self) -> Column:
        """Return the seconds that each row's quantity takes."""
        plan = self._plan
        pieces = plan.values("quantity", lambda text: quantities.count(text, self.decimal_mark))
        lot = re.search(r"\d{2,6}", plan.title("cycle_time"))  # as in `Minutes per 100 pieces`
        cycles = [s and s / int(lot[0] if lot and int(lot[0]) else 1) for s in self._seconds(plan, "cycle_time", None)]
        if "rate" in plan.columns and "cycle_time" not in plan.columns:
            period = unit_in(plan.title("rate")) or 3600
            cycles = plan.values("rate", lambda text: period / quantities.positive(text, self.decimal_mark))
        runs = [None if n is None or s is None else n * s for n, s in zip(pieces, cycles, strict=True)]
        for i in (i for i, run in enumerate(runs) if run and not 0 < run <= LAST_TIME):
            plan.refuse(i, "quantity", "times the time per piece, this is negative or too long")
        return [run and math.ceil(round(run, 3)) for run in runs]  # type: ignore[misc]

    def _settle_the_unit(self, seconds: dict[Place, Column]) -> None:
        counted_in = None if self._is_dated else self._options.duration_unit
        coarsest = UNIT_SECONDS[self._declared or counted_in or "minute"]

        def unit_for(places: Iterator[Place]) -> TimeUnit:
            common = math.gcd(coarsest, self._now or 0, *{s for place in places for s in seconds[place] if s})
            return next(unit for unit, size in UNIT_SECONDS.items() if common % size == 0)

        self.unit = unit_for(iter(seconds))
        tick, is_stated = UNIT_SECONDS[self.unit], any(table.texts("time_unit")[0] for table in self._settings)
        own = unit_for(p for p in seconds if p[0].kind is None and p[1] not in ("run", "actual_start", "actual_end"))
        self.scale = (coarsest if is_stated else UNIT_SECONDS[own]) // tick
        self._ticks = {place: [None if s is None else s // tick for s in column] for place, column in seconds.items()}


def zone_name(text: str) -> str:
    try:
        return ZoneInfo(text).key
    except (KeyError, OSError, ValueError):
        raise ValueError("is not a known time zone; use a name such as Europe/Prague") from None


def _places(tables: list[Table], fields: set[str] | tuple[str, ...]) -> list[Place]:
    return [(table, field) for table in tables for field in table.columns if field in fields]


def _the_flag_now(options: ImportOptions, plan: Table) -> list[Table]:
    return [_Flag(Grid(["--now"], 0, [(0, [options.now])]), {"now": [0]}, False, plan.notes)] if options.now else []


class _Flag(Table):
    """A flag's value is read as a cell would be."""

    def _place(self, i: int, field: str) -> str:
        return self.title(field)


def _zone_of_shifts(further: Mapping[str, Table]) -> str | None:
    zones = set(further["shifts"].values("time_zone", zone_name)) - {None} if "shifts" in further else set()
    return zones.pop() if len(zones) == 1 else None


def _unless_cut_down(text: str) -> str:
    dates.refuse_if_cut_down(text)
    return text


def _time_unit(text: str) -> TimeUnit:
    unit = text.casefold().removesuffix("s")
    if unit not in UNIT_SECONDS:
        raise ValueError("should be second, minute or hour")
    return unit
