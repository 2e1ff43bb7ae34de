"""All that a schedule holds besides its activities, as further tables."""

from collections.abc import Iterator
from typing import get_args

from reknit._files.tables.applying.memory import pieces_of
from reknit._files.tables.applying.plant.resources import naturally
from reknit._files.tables.applying.plant.setups import family_cell
from reknit._files.tables.exporting.plan_sheet import order_terms
from reknit._files.tables.exporting.rows import (
    Cell,
    Rows,
    attributes_cell,
    flag_cell,
    names_cell,
    number_cell,
    time_cell,
)
from reknit._files.tables.further_fields import HEADERS
from reknit._files.tables.spelling import cells
from reknit._model.downtime import zone_of
from reknit._model.options import Objective
from reknit._model.parts import Activity, Downtime, Need
from reknit._model.schedule import Schedule


def further_tables(schedule: Schedule) -> dict[str, Rows]:
    own = [(names_cell([resource.id]), resource) for resource in schedule.resources]
    tables: dict[str, Rows] = {
        "resources": list(_resources(schedule)),
        "orders": list(_orders(schedule)),
        "shifts": list(_shifts(schedule)),
        "holidays": [[calendar.id, day] for calendar in schedule.calendars for day in calendar.holidays],
        "downtime": [[name, *_downtime(schedule, d)] for name, resource in own for d in resource.unavailable],
        "overtime": [[name, *_times(schedule, o.start, o.end)] for name, resource in own for o in resource.overtime],
        "setups": [
            [name, family_cell(s.before), family_cell(s.after), s.duration, flag_cell(s.working)]
            for name, resource in own
            for s in resource.setups
        ],
        # Nobody fills these in, so they need no empty sheets.
        **({"memory": [[k, piece] for k, piece in enumerate(pieces, 1)]} if (pieces := pieces_of(schedule)) else {}),
        **({"choices": list(_choices(schedule))} if schedule.choices else {}),
        **({"stopgaps": list(_stopgaps(schedule))} if schedule.stopgaps else {}),
        "settings": list(_settings(schedule)),
    }
    unit = {header: f"{header} ({schedule.time_unit}s)" for header in ("duration", "repair time", "cost")}
    tables = {kind: [[unit.get(h, h) for h in HEADERS[kind].values()], *rows] for kind, rows in tables.items()}
    if schedule.stopgaps and not any(stopgap.routes for stopgap in schedule.stopgaps):
        tables["stopgaps"] = [row[:-2] for row in tables["stopgaps"]]  # a saved profile refuses new columns
    return tables


def is_implied(kind: str, rows: Rows, schedule: Schedule) -> bool:
    """Tell whether the plan alone would import as this table says."""
    names, has_details = [row[0] for row in rows[1:]], any(cell is not None for row in rows[1:] for cell in row[1:])
    if kind == "resources":
        holds: list[Activity | Need] = [*schedule.activities, *(n for a in schedule.activities for n in a.needs)]
        in_use = sorted({name for hold in holds for name in hold.resources}, key=naturally)
        return names == in_use and not has_details and all(hold.units == 1 for hold in holds)
    if kind == "orders":
        return names == list(dict.fromkeys(a.order for a in schedule.activities if a.order)) and not has_details
    return names in ([], ["format"]) if kind == "settings" else not names


def settings_to_fill_in(schedule: Schedule) -> Rows:
    objective = schedule.policy.objective if schedule.policy else None
    usual = schedule.policy.repair_time if schedule.policy else None
    repair_time = f"{usual} {schedule.time_unit}s" if usual else None
    origin = schedule.origin and schedule.origin.isoformat()
    return [
        ["setting", "value", "about"],
        ["id", schedule.id, "The name by which events know the schedule"],
        ["time zone", getattr(zone_of(schedule), "key", None), "Of all the times here, such as America/Chicago"],
        ["now", None, "What starts before this has begun. Empty: the first start"],
        ["origin", origin, "Time 0 for events that give plain numbers. Empty: the midnight before the first start"],
        ["tracking", schedule.tracking, "`reported` if the floor reports its starts and finishes, else `assumed`"],
        ["objective", objective, f"What a repair keeps small: {', '.join(get_args(Objective))}"],
        ["repair time", repair_time, "How long a breakdown usually lasts, such as 90 min. Empty: until further notice"],
        ["format", schedule.format, "Leave this as it is"],
    ]


def _resources(schedule: Schedule) -> Iterator[list[Cell]]:
    for r in schedule.resources:
        about = cells.free_text(r.name), attributes_cell(r.attributes)
        family, at = (r.aborted.family, r.aborted.at) if r.aborted else (None, None)
        yield [
            r.id,
            None if r.capacity == 1 or r.members else r.capacity,
            r.calendar,
            *about,
            family,
            *_times(schedule, at, r.restored_at),
            None if r.speed == 1 else number_cell(r.speed),
            r.repair_time,
            names_cell(r.members) or None,
        ]


def _orders(schedule: Schedule) -> Iterator[list[Cell]]:
    """An order's dates stand in its rows of the plan, if it has any, so that there is one place to change them."""
    in_the_plan = {activity.order for activity in schedule.activities}
    for o in schedule.orders:
        terms = [None] * 4 if o.id in in_the_plan else order_terms(schedule, o)
        flags = flag_cell(o.hot), flag_cell(o.cancelled)
        about = cells.free_text(o.name), attributes_cell(o.attributes)
        yield [o.id, *terms, *flags, *about, flag_cell(o.held), number_cell(o.breach_cost)]


def _shifts(schedule: Schedule) -> Iterator[list[Cell]]:
    for calendar in schedule.calendars:
        for shift in calendar.shifts:
            yield [calendar.id, ", ".join(shift.days), shift.start, shift.end, calendar.time_zone, shift.units]
        if not calendar.shifts:
            yield [calendar.id, None, None, None, calendar.time_zone, None]


def _downtime(schedule: Schedule, down: Downtime) -> list[Cell]:
    about = cells.free_text(down.reason), down.units, cells.free_text(down.note), flag_cell(down.forecast)
    return [*_times(schedule, down.start, down.end), *about]


def _choices(schedule: Schedule) -> Iterator[list[Cell]]:
    for choice in schedule.choices:
        for k, route in enumerate(choice.options):
            name, attributes = (None, None) if k else (cells.free_text(choice.name), attributes_cell(choice.attributes))
            terms = flag_cell(route.id == choice.chosen), names_cell(route.activities) or None, route.cost or None
            about = name, cells.free_text(route.name), attributes, attributes_cell(route.attributes)
            yield [choice.id, route.id, *terms, *about]


def _stopgaps(schedule: Schedule) -> Iterator[list[Cell]]:
    """A row has one place, one pin or one route."""
    for number, stopgap in enumerate(schedule.stopgaps, 1):
        rows: Rows = []
        for name, place in stopgap.places.items():
            where = cells.free_text(place.resource), time_cell(schedule, place.start), names_cell(place.needs)
            rows.append([cells.free_text(name), *where, None])
        for name, pin in stopgap.pins.items():
            rows.append(
                [cells.free_text(name), None, None, None, pin if isinstance(pin, str) else flag_cell(pin) or "no"]
            )
        rows = [[*row, None, None] for row in rows]
        rows += [[*[None] * 5, *map(cells.free_text, route)] for route in stopgap.routes.items()]
        cause = stopgap.resource, time_cell(schedule, stopgap.start), stopgap.order
        yield from ([number, *cause, *row] for row in rows or [[None] * 7])


def _settings(schedule: Schedule) -> Iterator[list[Cell]]:
    yield ["format", schedule.format]
    if schedule.tracking != "assumed":
        yield ["tracking", schedule.tracking]
    for field, value in (schedule.policy.model_dump() if schedule.policy else {}).items():
        yield [field.replace("_", " "), ("yes" if value else "no") if isinstance(value, bool) else value]


def _times(schedule: Schedule, *ticks: int | None) -> list[Cell]:
    return [time_cell(schedule, time) for time in ticks]
