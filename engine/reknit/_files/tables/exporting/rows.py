"""A schedule's values as the cells of rows that are to be written."""

import json
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from reknit._files.tables.spelling import cells
from reknit._model.downtime import clock_of, zone_of
from reknit._model.parts import Setup
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError
from reknit._time.clock import YEARS, readings

Cell = str | int | float | date | None
Rows = list[list[Cell]]


def names_cell(names: list[str]) -> str:
    return cells.joined((name, "") for name in names)


def flag_cell(flag: bool) -> Cell:
    return "yes" if flag else None


def number_cell(number: float | None) -> Cell:
    return int(number) if number is not None and number % 1 == 0 else number


def attributes_cell(attributes: dict[str, Any] | None) -> Cell:
    return None if attributes is None else json.dumps(attributes, ensure_ascii=False)


def time_cell(schedule: Schedule, ticks: int | None) -> Cell:
    clock = clock_of(schedule)
    try:
        return ticks if ticks is None or clock is None else clock.moment(ticks).astimezone(zone_of(schedule))
    except OverflowError:
        raise InputError(f"the time {ticks} is beyond any date") from None


def due_cell(schedule: Schedule, ticks: int | None) -> Cell:
    moment = time_cell(schedule, ticks)
    return (day_ending_at(moment) or moment) if isinstance(moment, datetime) else moment


def day_ending_at(moment: datetime) -> date | None:
    """A midnight that happens twice needs its offset, and so is no day."""
    if moment.time() != time.min or moment.year not in YEARS[1:] or len(readings(moment, moment.tzinfo or UTC)) != 1:
        return None
    return moment.date() - timedelta(days=1)


def change_cell(setups: dict[str, Setup], machine: str | None) -> Cell:
    """Return `red to white`, with the resource wherever that is not the row's machine."""
    changes = (f"{s.before} to {s.after}" + ("" if name == machine else f" on {name}") for name, s in setups.items())
    return "; ".join(changes) or None


def longest_of(setups: dict[str, Setup]) -> int | None:
    return max((setup.duration for setup in setups.values()), default=None)
