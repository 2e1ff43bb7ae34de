"""A schedule's activities, a row each."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, repeat
from typing import Any

from reknit._explain.setups import setups_of
from reknit._files.tables.applying.plan.routing import RULES
from reknit._files.tables.exporting.rows import (
    Cell,
    Rows,
    attributes_cell,
    change_cell,
    due_cell,
    flag_cell,
    longest_of,
    names_cell,
    number_cell,
    time_cell,
)
from reknit._files.tables.fields import (
    DUE_DAYS,
    FIXED,
    LISTED_TABLES,
    MACHINE_COSTS,
    MACHINE_SPEED,
    MACHINE_UNITS,
    NEED_FIELDS,
    OWN_RELEASE,
    PROGRESS,
    PROGRESS_FLAGS,
    PROGRESS_RECORDS,
    PROGRESS_TIMES,
    SETUP_BEFORE,
    SETUP_CHANGE,
    SPARE,
    USUAL,
)
from reknit._files.tables.spelling import cells
from reknit._model.choices import spare_in
from reknit._model.downtime import zone_of
from reknit._model.parts import Activity, Constraint, Need, Order
from reknit._model.schedule import Schedule

Column = list[Cell]
"""A header and the cells below it."""


def plan_rows(schedule: Schedule) -> Rows:
    """The usual columns are always there, and any other only if it says something."""
    work, lags = schedule.activities, defaultdict(list)
    for number, constraint in enumerate(schedule.constraints, 1):
        lags[constraint.successor].append((number, constraint))
    by_id = {order.id: order for order in schedule.orders}
    terms = [order_terms(schedule, by_id[a.order]) if a.order else [None] * 4 for a in work]
    numbers = [[number for number, _ in lags[a.id]] for a in work]
    is_in_order = [number for own in numbers for number in own] == list(range(1, len(schedule.constraints) + 1))
    columns = [
        _usual("activity", (a.id for a in work)),
        _usual("order", (a.order for a in work)),
        _usual("machine", (a.resource for a in work)),
        _usual("start", (time_cell(schedule, a.start) for a in work)),
        _usual("end", (time_cell(schedule, a.end) for a in work)),
        [f"duration ({schedule.time_unit}s)", *(a.duration for a in work)],
        _usual("alternatives", (_with_durations(a, a.resources) for a in work)),
        *filter(_says_something, _crew_columns(schedule)),
        _usual("predecessors", (cells.joined((c.predecessor, _lag_details(c)) for _, c in lags[a.id]) for a in work)),
        _usual("family", (a.family for a in work)),
        _usual("pinned", (a.pinned if isinstance(a.pinned, str) else flag_cell(a.pinned) for a in work)),
        _usual("interruptible", (flag_cell(a.interruptible) for a in work)),
        *(_usual(f, (own[k] for own in terms)) for k, f in enumerate(("release", "due", "deadline", "priority"))),
        *filter(_says_something, _rarer_columns(schedule)),
    ]
    columns += [] if is_in_order else [["lag numbers", *("; ".join(map(str, own)) for own in numbers)]]
    return list(map(list, zip(*columns, strict=True)))


def with_the_clock(rows: Rows, schedule: Schedule, further: list[str]) -> Rows:
    """Add the columns that make a table an export. They are filled in once."""
    origin = schedule.origin and schedule.origin.isoformat()
    values = schedule.id, origin, schedule.time_unit, schedule.time_zone, time_cell(schedule, schedule.now)
    fields = "schedule", "origin", "time_unit", "time_zone", "now"
    columns = [_usual(field, [value]) for field, value in zip(fields, values, strict=True)]
    wall_clock = None if schedule.time_zone else getattr(zone_of(schedule), "key", None)
    dates = {date for order in schedule.orders for date in (order.due, order.deadline)}
    has_days = any(due_cell(schedule, date) != time_cell(schedule, date) for date in dates)
    rarer: list[Column] = [["schedule wall clock", wall_clock], [LISTED_TABLES, "; ".join(further)]]
    columns += filter(_says_something, [*rarer, [DUE_DAYS, "to the end of the day" if has_days else None]])
    at, empty_row = rows[0].index("priority") + 1, list[Cell]([None] * len(rows[0]))
    padded = rows if len(rows) > 1 else [*rows, empty_row]
    blank: Column = [None] * len(columns)
    own = zip(padded, chain(map(list, zip(*columns, strict=True)), repeat(blank)), strict=False)
    return [[*row[:at], *clock, *row[at:]] for row, clock in own]


def with_the_setups(rows: Rows, schedule: Schedule) -> Rows:
    """They come last, so that the other columns keep their positions."""
    if not (setups := setups_of(schedule)):
        return rows
    own = [(setups.get(activity.id, {}), activity.resource) for activity in schedule.activities]
    more: Rows = [[longest_of(found), change_cell(found, machine)] for found, machine in own]
    return [[*row, *cells] for row, cells in zip(rows, [setup_header(schedule), *more], strict=True)]


def setup_header(schedule: Schedule) -> list[Cell]:
    return [f"{SETUP_BEFORE} ({schedule.time_unit}s)", SETUP_CHANGE]


def order_terms(schedule: Schedule, order: Order) -> list[Cell]:
    dates = (due_cell(schedule, date) for date in (order.due, order.deadline))
    return [time_cell(schedule, order.release or None), *dates, number_cell(order.priority)]


def _usual(field: str, below: Iterable[Cell]) -> Column:
    return [USUAL[field].partition(",")[0], *below]


def _says_something(column: Column) -> bool:
    return any(cell not in (None, "") for cell in column[1:])


def _with_durations(activity: Activity, resources: Iterable[str]) -> str:
    return cells.joined((name, str(activity.durations.get(name, ""))) for name in resources)


def _crew_columns(schedule: Schedule) -> Iterator[Column]:
    shared = {resource.id for resource in schedule.resources if resource.capacity != 1}

    def units(hold: Activity | Need) -> int | None:
        """On a shared resource even 1 is written: without the table of resources, it tells that overlaps are meant."""
        candidates = [hold.resource] if hold.resource else hold.resources
        return None if hold.units == 1 and shared.isdisjoint(candidates) else hold.units

    yield [MACHINE_UNITS, *map(units, schedule.activities)]
    for k in range(max((len(a.needs) for a in schedule.activities), default=0)):
        fields, needs = NEED_FIELDS[k], [a.needs[k] if k < len(a.needs) else None for a in schedule.activities]
        yield [fields.resource, *(need.resource if need else None for need in needs)]
        yield [fields.alternatives, *(names_cell(need.resources) if need else None for need in needs)]
        yield [fields.units, *(units(need) if need else None for need in needs)]
        yield [f"{fields.duration} ({schedule.time_unit}s)", *(need.duration if need else None for need in needs)]


def _rarer_columns(schedule: Schedule) -> Iterator[Column]:
    work, speeds = schedule.activities, {r.id: number_cell(r.speed) for r in schedule.resources if r.speed != 1}
    yield ["quantity", *(a.quantity for a in work)]
    yield [f"{FIXED} ({schedule.time_unit}s)", *(a.fixed or None for a in work)]
    yield [MACHINE_SPEED, *(speeds.get(a.resource or "") for a in work)]
    yield [OWN_RELEASE, *(time_cell(schedule, a.release) for a in work)]
    yield ["name", *(cells.free_text(a.name) for a in work)]
    yield ["attributes", *(attributes_cell(a.attributes) for a in work)]
    yield ["state", *(a.state for a in work)]
    yield from _progress_columns(schedule)
    yield ["other durations", *(_with_durations(a, (r for r in a.durations if r not in a.resources)) for a in work)]
    yield [f"{MACHINE_COSTS} ({schedule.time_unit}s)", *(_costs_cell(a.costs) if a.costs else None for a in work)]
    if spare := spare_in(choice for choice in schedule.choices if choice.chosen is not None):
        yield [SPARE, *(flag_cell(a.id in spare) for a in work)]


def _costs_cell(costs: dict[str, int]) -> str:
    return cells.joined((name, str(cost)) for name, cost in costs.items())


def _progress_columns(schedule: Schedule) -> Iterator[Column]:
    records = [a.progress.model_dump() if a.progress else {} for a in schedule.activities]

    def cell(field: str, value: Any) -> Cell:
        if field in PROGRESS_TIMES:
            return time_cell(schedule, value)
        if field in PROGRESS_RECORDS:
            return json.dumps(value, ensure_ascii=False)
        return flag_cell(value) if field in PROGRESS_FLAGS else value

    for field in PROGRESS if any(records) else ():
        key, header = field.replace(" ", "_"), f"{field} ({schedule.time_unit}s)" if field == "remaining" else field
        yield [header, *(cell(field, record[key]) if key in record else None for record in records)]


def _lag_details(c: Constraint) -> str:
    limits = "..".join("" if limit is None else str(limit) for limit in (c.min, c.max))
    price = "" if c.breach_cost is None else f" breach cost {number_cell(c.breach_cost)}"
    lag = [] if (c.type, c.min, c.max) == ("end_to_start", 0, None) else [f"{c.type} {limits}{price}"]
    return " ".join([*lag, *(rule for rule in RULES if getattr(c, rule))])
