"""The times and durations of a plan and its further tables, as ticks of one unit from one origin."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from reknit._files.plain import Document
from reknit._files.tables.applying.lengths import Column, Lengths
from reknit._files.tables.applying.memory import memory_in
from reknit._files.tables.applying.midnight import pass_midnight
from reknit._files.tables.applying.moments import Moments, Place, are_dates, earliest, extend_ends, first_midnight
from reknit._files.tables.applying.plan_table import PlanTable
from reknit._files.tables.applying.speeds import Speeds
from reknit._files.tables.applying.table import Table
from reknit._files.tables.fields import (
    ALL_LENGTHS,
    ALL_POINTS,
    COSTS,
    DUE_DAYS,
    MACHINE_SPEED,
    has_a_rate,
)
from reknit._files.tables.profile.model import Profile, Use
from reknit._files.tables.sheets.grids import Grid
from reknit._files.tables.spelling import dates, quantities
from reknit._time.clock import UNIT_SECONDS, Clock, TimeUnit, is_a_zone, parse_timestamp

T = TypeVar("T")

_NUMBERS = ("priority", "cycle_time", "rate", "speed", "breach_cost", MACHINE_SPEED, *COSTS)
_NOISE = 0.001
_BY_THE_WALL_CLOCK = ("shifts", "holidays")


class Timing:
    """A number of ticks, as in `M2 [45]`, is in the unit that the plan alone calls for, and times `scale` in ours.

    Where the profile is silent, the cells may show how they are meant. `shown` has those settings.
    """

    def __init__(self, plan: PlanTable, further: Mapping[str, Table], profile: Profile, now: str | None) -> None:
        self._plan, self.profile, self.known = plan, profile, plan.known
        self.shown: dict[str, Any] = {}
        self._settings = [*filter(None, [further.get("settings")]), plan]
        tables = [*_the_flag_now(now, plan), plan, *(t for k, t in further.items() if k not in _BY_THE_WALL_CLOCK)]
        self._points, lengths_at = _places(tables, ALL_POINTS), _places(tables, ALL_LENGTHS)
        texts = {text for table, field in self._points for text in table.values(field, _unless_cut_down) if text}
        numbers_at = _places(tables, (*_NUMBERS, "quantity") if has_a_rate(plan.columns) else _NUMBERS)
        self.decimal_mark = (
            profile.decimal or _mark_shown([*lengths_at, *numbers_at], texts) or ("." if plan.exact else None)
        )
        self._lengths = Lengths(self.decimal_mark, profile.duration_unit, profile.nearest_minute)
        self.speeds = Speeds(plan, further.get("resources"), self.decimal_mark)
        self.memory = memory_in(further.get("memory"))
        self._declared = self._setting("time_unit", _time_unit)
        self._zone_name = profile.time_zone or self._setting("time_zone", zone_name)
        self._wall_clock = (
            self._zone_name
            or self._setting("schedule wall clock", zone_name)
            or (None if plan.exact else _zone_of_shifts(further))
        )
        zone = ZoneInfo(self._wall_clock) if self._wall_clock else None
        self._origin = self._setting("origin", lambda text: parse_timestamp(text, zone))
        days = set(further["holidays"].texts("start")) if "holidays" in further else set()
        usual = getattr(self._origin, "tzinfo", None) or (self.known.zone if self.known else None)
        self.moments = Moments(texts | days, zone or usual, self.decimal_mark, profile, DUE_DAYS in plan.columns)
        self._now: int | None = None
        self.shown |= {"decimal": self.decimal_mark, "date_order": self.moments.order}
        self.is_dated = self._origin is not None or self._has_dates(texts, further)
        seconds = self._dated_points() if self.is_dated else self._counted_points()
        unit = self._of_lengths = self._unit_of_lengths(seconds)
        seconds |= {place: self._lengths.of(*place, unit) for place in lengths_at}
        seconds[plan, "run"] = self._lengths.runs(plan)
        self._settle_the_unit(seconds, unit)

    def ticks(self, field: str, table: Table | None = None) -> Column:
        table = table or self._plan
        return self._ticks.get((table, field)) or [None] * len(table.rows)

    def cost_reader(self, table: Table, field: str) -> Callable[[str], int]:
        """A cost is spelt as a length is, and goes to the nearest tick."""
        seconds_in = self._lengths.reader(table, field, self._of_lengths or 60)

        def parse(text: str) -> int:
            if (seconds := seconds_in(text)) < 0:
                raise ValueError("should be 0 or more")
            if abs((ticks := seconds / UNIT_SECONDS[self.unit]) - round(ticks)) > _NOISE:
                table.notes.append(f"Costs from {table.title(field)!r} were rounded to whole {self.unit}s.")
            return round(ticks)

        return parse

    @property
    def stated_now(self) -> int | None:
        places = sorted((p for p in self._points if p[1] == "now"), key=lambda p: p[0] is self._plan)
        return next((tick for place in places for tick in self._ticks[place] if tick is not None), None)

    def clock(self, reported_until: int | None) -> Document:
        """Return the schedule's fields that give the ticks meaning."""
        times = self.stated_now, reported_until, (self._now or 0) // UNIT_SECONDS[self.unit]
        now = next(time for time in times if time is not None)
        clock = {"origin": self._origin, "time_unit": self.unit, "time_zone": self._zone_name, "now": now}
        if self.known:
            return clock | {"origin": self._origin or self.known.schedule.origin} | _tracking(reported_until)
        if self._origin is not None and self._now is not None:
            moment = Clock(self._origin, self.unit).moment(now).astimezone(self.moments.zone or self._origin.tzinfo)
            self._plan.notes.append(f"The schedule's now is {moment:%a %d %b %Y %H:%M}; --now sets another time.")
        if reported_until is None:
            return clock
        self._plan.notes.append("The floor reports its progress (`tracking`), so only work with a report has started.")
        return clock | _tracking(reported_until)

    @property
    def of_the_schedule(self) -> int:
        """Return how many ticks make one of the known schedule's."""
        return self.known.tick // UNIT_SECONDS[self.unit] if self.known else 1

    def comes_to(self, ticks: int, known: int) -> bool:
        """Tell whether a length, rounded up, is that many ticks of the known schedule."""
        return -(-ticks // self.of_the_schedule) == known

    def zone_for_calendar(self, name: str) -> str:
        if self.known and name in self.known.calendars:
            return self.known.calendars[name].time_zone
        if self._wall_clock is None and self.known and isinstance(self.known.zone, ZoneInfo):
            return self.known.zone.key
        if self._wall_clock is None:
            self._plan.notes.append("Shifts and holidays were read as in UTC; --time-zone names the plant's zone.")
        return self._wall_clock or "UTC"

    def _setting(self, field: str, parse: Callable[[str], T]) -> T | None:
        return next((value for table in self._settings for value in table.values(field, parse) if value), None)

    def _has_dates(self, texts: set[str], further: Mapping[str, Table]) -> bool:
        """The starts decide, and then the plan's other times. Shifts and holidays need dates."""
        if self.profile.times:
            return self.profile.times == "dates"
        own = {text for table, field in self._points if table is self._plan for text in table.texts(field)} - {""}
        deciding = set(self._plan.texts("start")) - {""} or own or texts
        if not deciding:
            return any(kind in further for kind in _BY_THE_WALL_CLOCK)
        self.shown["times"] = "dates" if are_dates(deciding, self._plan.exact) else "numbers"
        return bool(self.shown["times"] == "dates")

    def _dated_points(self) -> dict[Place, Column]:
        moments = {place: self.moments.of(*place) for place in self._points}
        pass_midnight(self._plan, moments)
        self.shown["ends_take_the_day"] = extend_ends(moments, self.profile.ends_take_the_day)
        if self._origin is None or not self._plan.exact:
            if self._origin is not None and (first := earliest(moments, "start")) and first < self._origin:
                cause = f"the plan starts before that, at {first.isoformat()}; clear this cell"
                self._settings[0].refuse(0, "origin", cause)
            self._origin = self._origin or (self.known.schedule.origin if self.known else None)
            self._origin = self._origin or first_midnight(moments, self.moments.zone)
            # So nothing has begun, and nothing can move before the plan.
            now = earliest(moments, "now") or earliest(moments, "start") or self._origin
            self._now = round(now.timestamp() - self._origin.timestamp())
        zero = self._origin.timestamp()
        return {
            place: [None if m is None else round(m.timestamp() - zero) for m in column]
            for place, column in moments.items()
        }

    def _counted_points(self) -> dict[Place, Column]:
        unit = self._plan.unit("start") or self._stated_unit()
        if unit is None and any(map(quantities.is_number, set(self._plan.texts("start")))):
            self._declared = self.known.unit_of(self._plain_lengths()) if self.known else "minute"
            note = f"Times are plain numbers, and were read as {self._declared}s; --duration-unit names another unit."
            self._plan.notes.append(note)
            unit = UNIT_SECONDS[self._declared]
        return {place: self._lengths.of(*place, unit) for place in self._points}

    def _plain_lengths(self) -> list[float]:
        def number(text: str) -> float | None:
            return quantities.number(text, self.decimal_mark) if quantities.is_number(text) else None

        rows = zip(*(self._plan.values(field, number) for field in ("duration", "start", "end")), strict=True)
        return [duration or (end or 0) - (start or 0) for duration, start, end in rows]

    def _stated_unit(self) -> int | None:
        named = self.profile.duration_unit or self._declared
        return self._plan.unit("duration") or (UNIT_SECONDS[named] if named else None)

    def _unit_of_lengths(self, seconds: dict[Place, Column]) -> int | None:
        """Without a stated unit, a row with a start, an end and a duration shows it."""
        plan = self._plan
        if unit := self._stated_unit() or (None if self.is_dated else plan.unit("start")):
            return unit
        amounts = plan.values("duration", lambda t: quantities.is_number(t) and quantities.number(t, self.decimal_mark))
        starts, ends = seconds.get((plan, "start"), ()), seconds.get((plan, "end"), ())
        for start, end, amount in zip(starts, ends, amounts, strict=False):
            if start is not None and end is not None and amount:
                unit = next((u for u in (1, 60, 3600, 86_400) if abs((end - start) / amount / u - 1) < 0.05), None)
                if unit or not self.known:  # an export's row may have been written back with its pauses
                    return unit
        return None

    def _settle_the_unit(self, seconds: dict[Place, Column], of_lengths: int | None) -> None:
        counted_in = None if self.is_dated else self.profile.duration_unit
        coarsest = UNIT_SECONDS[self._declared or counted_in or "minute"]

        def unit_for(places: Iterator[Place]) -> TimeUnit:
            common = math.gcd(coarsest, self._now or 0, *{s for place in places for s in seconds[place] if s})
            return next(unit for unit, size in UNIT_SECONDS.items() if common % size == 0)

        self.unit = unit_for(iter(seconds))
        if self.known and self.known.tick < UNIT_SECONDS[self.unit]:
            self.unit = self.known.schedule.time_unit
        tick, is_stated = UNIT_SECONDS[self.unit], any(table.texts("time_unit")[0] for table in self._settings)
        own = unit_for(p for p in seconds if p[0].kind is None and p[1] not in ("run", "actual_start", "actual_end"))
        is_labelled = (of_lengths or 0) >= coarsest
        self.scale = (coarsest if is_stated or is_labelled else UNIT_SECONDS[own]) // tick
        if tick < coarsest and not self.known:
            self._plan.notes.append(f"The schedule counts in {self.unit}s, as do plain numbers in flags and events.")
        self._ticks = {place: [None if s is None else s // tick for s in column] for place, column in seconds.items()}


def zone_name(text: str) -> str:
    if not is_a_zone(text):
        raise ValueError("is not a known time zone; use a name such as Europe/Prague")
    return text


def _tracking(reported_until: int | None) -> Document:
    return {} if reported_until is None else {"tracking": "reported"}


def _places(tables: list[Table], fields: set[str] | tuple[str, ...]) -> list[Place]:
    return [(table, field) for table in tables for field in table.columns if field in fields]


def _mark_shown(places: list[Place], points: set[str]) -> str | None:
    numbers = [text for table, field in places for text in dict.fromkeys(table.texts(field))]
    return quantities.decimal_mark(numbers + sorted(filter(quantities.is_number, points)))


def _the_flag_now(now: str | None, plan: Table) -> list[Table]:
    return [_Flag(Grid(["--now"], 0, [(0, [now])]), {"now": Use(column=["--now"])}, False, plan.notes)] if now else []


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
