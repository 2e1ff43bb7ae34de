"""A schedule as a table that imports again."""

from collections import defaultdict
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from reknit._explain.dispatch import DispatchList
from reknit._files.tables import cells
from reknit._files.tables.handouts import change_rows, dispatch_rows
from reknit._files.tables.headers import MACHINE_UNITS, NAMES, NEED_FIELDS
from reknit._files.tables.writing import Cell, Rows, names_cell, time_cell, write
from reknit._model.downtime import zone_of
from reknit._model.outcome import Outcome
from reknit._model.parts import Activity, Constraint, Need
from reknit._model.schedule import Schedule

_FIELDS = ("activity", "order", "machine", "start", "end", "duration", "alternatives", "predecessors", "family")
_MORE_FIELDS = ("pinned", "interruptible", "release", "due", "deadline", "priority")
_SCHEDULE_FIELDS = ("schedule", "origin", "time_unit", "time_zone", "now")


def export(
    source: Schedule | Outcome, path: str | PathLike[str], *, dispatch: Iterable[DispatchList] | None = None
) -> None:
    """Write a `.csv` or `.xlsx` file of a schedule, of an outcome's changes, or of that schedule's `dispatch` lists.

    Times are timestamps if the schedule has an origin. A schedule's table imports again with the same placements,
    needs and lags. It holds no downtime, shifts, setups or capacities.
    """
    if dispatch is not None:
        rows = dispatch_rows(source if isinstance(source, Schedule) else source.schedule, dispatch)
    else:
        rows = _operations(source) if isinstance(source, Schedule) else change_rows(source)
    write(rows, Path(path))


def _operations(schedule: Schedule) -> Rows:
    orders, lags = {order.id: order for order in schedule.orders}, defaultdict(list)
    for constraint in schedule.constraints:
        lags[constraint.successor].append((constraint.predecessor, _lag_details(constraint)))
    header: list[Cell] = [NAMES[field].partition(",")[0] for field in (*_FIELDS, *_MORE_FIELDS, *_SCHEDULE_FIELDS)]
    header[_FIELDS.index("duration")] = f"duration ({schedule.time_unit}s)"
    zone = getattr(zone_of(schedule), "key", None)
    whole: list[Cell] = [schedule.id, schedule.origin and schedule.origin.isoformat(), schedule.time_unit, zone]
    whole.append(time_cell(schedule, schedule.now))
    rows = [header]
    for a in schedule.activities:
        order = orders.get(a.order or "")
        dates = (order.release or None, order.due, order.deadline) if order else (None, None, None)
        machines = cells.joined((name, str(a.durations.get(name, ""))) for name in a.resources)
        row: list[Cell] = [
            a.id,
            a.order,
            a.resource,
            time_cell(schedule, a.start),
            time_cell(schedule, a.end),
            a.duration,
        ]
        row += [
            machines,
            cells.joined(lags[a.id]),
            a.family,
            "yes" if a.pinned is True else a.pinned or None,
            "yes" if a.interruptible else None,
        ]
        row += [*(time_cell(schedule, date) for date in dates), order.model_dump()["priority"] if order else None]
        rows.append(row + (whole if len(rows) == 1 else [None] * len(whole)))
    after_the_machines = _FIELDS.index("alternatives") + 1
    for row, crew in zip(rows, zip(*_crew_columns(schedule), strict=True), strict=False):
        row[after_the_machines:after_the_machines] = crew
    return rows


def _crew_columns(schedule: Schedule) -> Rows:
    """Return the columns of units and needs, each under its header, less those that would be empty."""
    shared = {resource.id for resource in schedule.resources if resource.capacity != 1}

    def units(hold: Activity | Need) -> int | None:
        """On a shared resource even 1 is written: it tells an import that overlaps there are meant."""
        candidates = [hold.resource] if hold.resource else hold.resources
        return None if hold.units == 1 and shared.isdisjoint(candidates) else hold.units

    columns: Rows = [[MACHINE_UNITS, *map(units, schedule.activities)]]
    for k in range(max((len(a.needs) for a in schedule.activities), default=0)):
        fields, needs = NEED_FIELDS[k], [a.needs[k] if k < len(a.needs) else None for a in schedule.activities]
        columns += [
            [fields.resource, *(need.resource if need else None for need in needs)],
            [fields.alternatives, *(names_cell(need.resources) if need else None for need in needs)],
            [fields.units, *(units(need) if need else None for need in needs)],
            [f"{fields.duration} ({schedule.time_unit}s)", *(need.duration if need else None for need in needs)],
        ]
    return [column for column in columns if any(cell is not None for cell in column[1:])]


def _lag_details(c: Constraint) -> str:
    limits = "..".join("" if limit is None else str(limit) for limit in (c.min, c.max))
    return "" if (c.type, c.min, c.max) == ("end_to_start", 0, None) else f"{c.type} {limits}"
