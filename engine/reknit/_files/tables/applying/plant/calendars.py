"""Calendars from the tables of shifts and holidays."""

import re
from collections.abc import Mapping
from datetime import date, timedelta

from reknit._explain.words import series
from reknit._files.plain import Document
from reknit._files.tables.applying.plant.resources import Resources
from reknit._files.tables.applying.table import Table
from reknit._files.tables.applying.timing import Timing, zone_name
from reknit._files.tables.spelling import cells, quantities
from reknit._files.tables.spelling.cells import loosely
from reknit._files.tables.spelling.weekdays import weekdays

_PLANT = "plant"
_LONGEST_HOLIDAY = timedelta(days=366)
_MOST_HOLIDAYS = 1_000_000


def calendars_of(
    further: Mapping[str, Table], resources: Resources, timing: Timing, notes: list[str]
) -> list[Document]:
    """Also give the resources their calendars. Rows that name no calendar and no resource are the whole plant's."""
    calendars: dict[str, Document] = {}
    if shifts := further.get("shifts"):
        _read_shifts(shifts, calendars, resources, timing)
    elif timing.known:
        cleared: Document = {"holidays": []} if "holidays" in further else {}
        calendars = {name: own.model_dump() | cleared for name, own in timing.known.calendars.items()}
    if holidays := further.get("holidays"):
        _read_holidays(holidays, calendars, timing)
    is_common = not any(text for table in (shifts, holidays) if table for text in table.texts("calendar"))
    is_only = len(calendars) == 1 and not any(r.get("calendar") for r in resources.by_id.values())
    is_exact = any(table and table.exact for table in (shifts, holidays))
    is_read = bool(shifts or holidays)
    if is_read and ((is_common and _PLANT in calendars) or (is_only and not is_exact)):
        name = _PLANT if is_common else next(iter(calendars))
        for resource in resources.by_id.values():
            if not resource.get("members"):  # a team works when its members do
                resource.setdefault("calendar", name)
        notes.append(f"Each resource without a calendar of its own follows {name!r}.")
    _resolve(further.get("resources"), calendars, resources, notes)
    unused = sorted(calendars.keys() - {resource.get("calendar") for resource in resources.by_id.values()})
    if unused and not is_exact and not (timing.known and timing.known.calendars.keys() >= set(unused)):
        notes.append(
            f"No resource follows {series(list(map(repr, unused)))}; the resources' table has a column for that."
        )
    return [own for own in calendars.values() if own["shifts"] or own["holidays"] or shifts or not timing.known]


def _read_shifts(table: Table, calendars: dict[str, Document], resources: Resources, timing: Timing) -> None:
    """A row without hours stands for a calendar of holidays alone. One in which 0 units work is a break."""
    days, zones = table.values("days", weekdays), table.values("time_zone", zone_name)
    starts, ends = (table.values(field, _wall_clock) for field in ("start", "end"))
    units = table.values("units", lambda text: 0 if text == "0" else quantities.units(text, timing.decimal_mark))
    if "days" not in table.columns:
        table.refuse(0, "days", "a column of days is needed, with cells such as `Mon-Fri`")
    for i, followers in enumerate(resources.named_in(table, [])):
        for name in [table.texts("calendar")[i]] if table.texts("calendar")[i] else _own(followers):
            calendar = calendars.setdefault(name, _calendar(name, zones[i], timing))
            if zones[i] not in (None, calendar["time_zone"]):
                table.refuse(i, "time_zone", f"the calendar {name!r} is in {calendar['time_zone']} already")
            shift = {"days": days[i], "start": starts[i], "end": ends[i]}
            if (any(shift.values()) or units[i]) and (
                missing := [field for field, value in shift.items() if not value]
            ):
                table.refuse(i, missing[0], "a shift needs its days, its start and its end")
            calendar["shifts"] += [shift | {"units": units[i]}] if days[i] and units[i] != 0 else []
        for resource in followers:
            resource["calendar"] = table.texts("calendar")[i] or resource["id"]
            resources.with_shifts.add(resource["id"])


def _own(followers: list[Document]) -> list[str]:
    return [resource["id"] for resource in followers] or [_PLANT]


def _read_holidays(table: Table, calendars: dict[str, Document], timing: Timing) -> None:
    if any(table.texts("resource")):
        table.refuse(0, "resource", "holidays close a whole calendar; one resource's days off belong in the downtime")
    for column in range(len(table.grid.header)):
        texts = set() if [column] == table.columns.get("calendar") else set(table.grid.cells(column)) - {""}
        if texts and all(map(cells.is_a_flag, texts)):
            table.refuse(0, "start", f"{table.grid.header[column]!r} seems to say which days are off; list only those")

    def day(text: str) -> date:
        return timing.moments.on_the_wall(text, table).date()

    firsts, lasts = table.required("start", table.values("start", day)), table.values("end", day)
    spelling, count = {loosely(name): name for name in calendars}, 0
    names = [name if name in calendars else spelling.get(loosely(name), name) for name in table.texts("calendar")]
    names = ["" if name.casefold() in ("*", "all") and name not in calendars else name for name in names]
    for name in [name for name in names if name] or ([] if calendars else [_PLANT]):
        calendars.setdefault(name, _calendar(name, None, timing))
    for i, (name, first, last) in enumerate(zip(names, firsts, lasts, strict=True)):
        if last is not None and not timedelta() <= last - first <= _LONGEST_HOLIDAY:
            table.refuse(i, "end", "this should be from the first day on, and within a year of it")
        days = [first + timedelta(days=k) for k in range(((last or first) - first).days + 1)]
        for calendar in [calendars[name]] if name else calendars.values():
            calendar["holidays"] += days
            if (count := count + len(days)) > _MOST_HOLIDAYS:
                table.refuse(i, "start", f"there are over {_MOST_HOLIDAYS:,} holidays in all, which is the limit")


def _calendar(name: str, zone: str | None, timing: Timing) -> Document:
    return {"id": name, "time_zone": zone or timing.zone_for_calendar(name), "shifts": [], "holidays": []}


def _resolve(table: Table | None, calendars: dict[str, Document], resources: Resources, notes: list[str]) -> None:
    spelling = {loosely(name): name for name in calendars}
    for i, resource in enumerate(resources.by_id.values()):
        name = resource.get("calendar")
        if name is None or name in calendars:
            continue
        resource["calendar"] = spelling.get(loosely(name))
        if not calendars:
            notes.append("No shifts or holidays were read, so the resources have no calendars.")
        elif resource["calendar"] is None and table is not None:
            table.refuse(
                i,
                "calendar",
                f"{name[:60]!r} has no shifts or holidays; the calendars are {series(list(map(repr, calendars)))}",
            )


def _wall_clock(text: str) -> str:
    """A workbook's 24:00 is a length, or the first day of its calendar."""
    if re.fullmatch(r"\d\d?:\d\d", text) and text.zfill(5) <= "24:00" and text[-2] < "6":
        return text
    text = "24:00" if text == "1900-01-01 00:00:00" else re.sub(r"^(\d\d?)[.h](\d\d)$", r"\1:\2", text)
    text = re.sub(r"(?i)^(\d\d?) ?([ap]\.?m\.?)$", r"\1:00 \2", text)
    try:
        minutes, seconds = divmod(round(quantities.seconds(text, None, 3600 if text.isdigit() else None)), 60)
    except ValueError:
        minutes, seconds = -1, 0
    if not 0 <= minutes <= 24 * 60 or (seconds and (minutes, seconds) != (24 * 60 - 1, 59)):
        raise ValueError("should be a time of day, such as 06:00")
    return "{:02}:{:02}".format(*divmod(minutes + bool(seconds), 60))
