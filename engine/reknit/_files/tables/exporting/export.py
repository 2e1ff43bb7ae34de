"""Writing a schedule, its changes or its dispatch lists as tables."""

from collections.abc import Iterable
from pathlib import Path

from reknit._explain.dispatch import DispatchList
from reknit._files.tables.exporting.handouts import change_rows, dispatch_rows
from reknit._files.tables.exporting.plan_sheet import plan_rows, with_the_clock, with_the_setups
from reknit._files.tables.exporting.plant_sheets import further_tables, is_implied, settings_to_fill_in
from reknit._files.tables.exporting.rows import Rows
from reknit._files.tables.exporting.writing import is_a_workbook, write_csv, write_workbook
from reknit._files.tables.sheets.book import HELP, beside
from reknit._model.outcome import Outcome
from reknit._model.schedule import Schedule

_PLAN = "Reknit"
_HELP = """\
Replace the rows of each sheet with your own, and run: reknit import THIS.xlsx -o schedule.json
Only Plan is needed. Delete the sheets and columns that you have no use for.
Plan: a row per operation, with a machine, and a duration or a start and an end. Without a start, it is still to plan.
Plan: if `predecessors` is empty throughout, an order's rows follow each other. You may add columns such as Step, \
Operator, Tool, Quantity, Setup time (min), Cycle time (min), Activity release, Actual start and Actual end.
Resources: machines, people and tools. `capacity` is how many things one does at once, and `calendar` names its Shifts.
Resources: a `speed factor` of 2 halves the durations. `repair time` is how long a breakdown usually lasts. A team \
lists its `members`, as in Ann; Ben.
Orders: what Plan does not say about an order, such as its name, or that it is hot or held. A `breach cost` makes its \
deadline soft.
Shifts: `days` is like Mon-Fri. An end at or before the start is on the next day. For midnight, write 24:00.
Shifts: `units` is how much of a capacity works in that shift; empty is all.
Holidays: a day off, for one calendar or, if that is empty, for all.
Downtime: without an end it lasts until further notice. `units` is how much of a capacity is lost; empty is all.
Downtime: leave `forecast` empty. It marks the end of a breakdown that Reknit has estimated.
Overtime: hours in which a resource works although it has no shift.
Setups: the time between two families on a resource; * is any. A `working` one passes only while that is up."""


def write_dispatch_lists(schedule: Schedule, lists: Iterable[DispatchList], path: Path) -> None:
    _write(dispatch_rows(schedule, lists), path)


def write_changes(outcome: Outcome, path: Path) -> None:
    _write(change_rows(outcome), path)


def write_tables(schedule: Schedule, path: Path) -> list[Path]:
    """Return the further files."""
    plan, further = with_the_setups(plan_rows(schedule), schedule), further_tables(schedule)
    if is_a_workbook(path):
        write_workbook({_PLAN: with_the_clock(plan, schedule, [])} | _titled(further), path)
        return []
    further = {kind: rows for kind, rows in further.items() if not is_implied(kind, rows, schedule)}
    files = {beside(path, kind): rows for kind, rows in further.items()}
    write_csv(files | {path: with_the_clock(plan, schedule, list(further))})
    return list(files)


def write_workbook_to_fill_in(schedule: Schedule, path: Path) -> None:
    """Unlike an export it is read as leniently as anyone's table, and any of its rows can be deleted."""
    further = further_tables(schedule) | {"settings": settings_to_fill_in(schedule)}
    zone = further["shifts"][0].index("time zone")
    for row in further["shifts"][1:]:
        row[zone] = None  # so that the time zone is set in one place
    lines: Rows = [[line] for line in ("How to fill this in", *_HELP.splitlines())]
    write_workbook({"Plan": plan_rows(schedule)} | _titled(further) | {HELP: lines}, path)


def _titled(tables: dict[str, Rows]) -> dict[str, Rows]:
    return {kind.title(): rows for kind, rows in tables.items()}


def _write(rows: Rows, path: Path) -> None:
    return write_workbook({_PLAN: rows}, path) if is_a_workbook(path) else write_csv({path: rows})
