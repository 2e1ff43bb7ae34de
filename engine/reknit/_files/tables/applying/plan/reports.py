"""What a table says has happened: actual times beside the planned ones, and a status."""

from typing import TypeVar

from reknit._explain.words import series
from reknit._files.plain import Document, holds_of
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.plan_table import PlanTable
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.spelling.cells import loosely
from reknit._files.tables.spelling.statuses import Status, status_of

T = TypeVar("T")

FIELDS = ("actual_start", "actual_end", "status")

_UNKNOWN = "is not known to mean planned, running, done or cancelled"


def statuses_of(table: PlanTable, operations: list[Operation]) -> list[Status | None]:
    """Beside actual times, a status that is not known says nothing."""

    def parse(text: str) -> Status | None:
        status = status_of(text)
        if status is None and "actual_start" not in table.columns and "actual_end" not in table.columns:
            raise ValueError(f"{_UNKNOWN}; the `values` of a profile can say what it means")
        return status

    statuses = table.values("status", parse)
    if unknown := dict.fromkeys(
        repr(t[:40]) for t, own in zip(table.texts("status"), statuses, strict=True) if t and not own
    ):
        table.notes.append(f"Only the actual times count where the status {_UNKNOWN}: {series(list(unknown))}.")
    return of_each(statuses, operations)


def to_leave_out(table: PlanTable, timing: Timing, operations: list[Operation]) -> tuple[set[int], dict[str, Status]]:
    """Return the first rows of what is cancelled, or done at no known time.

    An export can report without a time: on running work, and on any that the schedule has. Also return those states.
    """
    if "status" not in table.columns and not table.order_statuses:
        return set(), {}
    times = (of_each(timing.ticks(field), operations) for field in FIELDS[:2])
    gone, timeless = set[int](), dict[str, Status]()
    for operation, status, start, end in zip(operations, statuses_of(table, operations), *times, strict=True):
        name, has_no_time = operation.activity["id"], "start" not in operation.activity
        if (of_its_order := _by_its_order(table, operation, status)) != status:
            status, has_no_time = of_its_order, True  # its planned time tells nothing of that
        if start is not None or end is not None or status is None:
            continue
        if table.known and has_no_time and (status == "running" or (status == "done" and name in table.known.steps)):
            timeless[name] = status
        elif status == "cancelled" or (status == "done" and has_no_time):
            gone.add(operation.rows[0])
    if len(gone) == len(operations) and not table.known:
        table.refuse(0, "status", "every row is cancelled, or done at no known time")
    table.skipped |= {table.row_numbers[i]: "cancelled, or done at no known time" for i in gone}
    return gone, timeless


def _by_its_order(table: PlanTable, operation: Operation, own: Status | None) -> Status | None:
    """A closed order's steps are over. A cancelled one keeps only those that have begun."""
    status = table.order_statuses.get(loosely(operation.order)) if table.order_statuses else None
    if status == "done" and own != "cancelled":
        return "done"
    return "cancelled" if status == "cancelled" and own not in ("done", "running") else own


def park_held_work(table: PlanTable, operations: list[Operation]) -> None:
    """The plan may still have times for an order that its status has put on hold."""
    for operation in operations if table.order_statuses else ():
        if table.order_statuses.get(loosely(operation.order)) == "held" and "state" not in operation.activity:
            operation.activity.pop("start", None)
            for hold in holds_of(operation.activity):
                hold["resource"] = None


def add_reports(table: PlanTable, timing: Timing, operations: list[Operation], forecasts: bool) -> int | None:
    """Return the latest time that is reported, if any is. With `forecasts`, work that started late ends late."""
    if table.columns.keys().isdisjoint(FIELDS):
        return None
    times, latest = (of_each(timing.ticks(field), operations) for field in FIELDS[:2]), list[int]()
    now, planned_ends = timing.stated_now, timing.ticks("end")
    for operation, status, start, end in zip(operations, statuses_of(table, operations), *times, strict=True):
        if start is not None or end is not None or status in ("done", "running"):
            i, activity = operation.rows[0], operation.activity
            work = timing.speeds.work_on(activity, activity.get("resource"))
            is_done = _by_its_order(table, operation, status) == "done"
            activity |= _facts(table, i, activity, work, start, end, is_done, forecasts)
            if is_done and start is None and end is None and planned_ends[i] is not None:
                activity["end"] = planned_ends[i]  # it may have paused
            latest.append(activity["end" if activity["state"] == "done" else "start"])
            if now is not None and latest[-1] > now and not table.known:
                field = "status" if start is None and end is None else "actual_start" if end is None else "actual_end"
                table.refuse(i, field, "this would have happened after --now")
    return max(latest, default=None)


def _facts(
    table: PlanTable,
    i: int,
    activity: Document,
    work: int,
    start: int | None,
    end: int | None,
    is_done: bool,
    forecasts: bool,
) -> Document:
    planned, machine = activity.get("start"), activity.get("resource")
    facts: Document = {"state": "done" if is_done or end is not None else "running", "resource": machine}
    if start is None and end is not None:
        start, facts["progress"] = end - work, activity.get("progress", {}) | {"start_guessed": True}
    start = planned if start is None else start
    if start is None:
        table.refuse(i, "status", "running work needs a start")
    if end is not None and end < start:
        table.refuse(i, "actual_end", "the end is before the start")
    if end is None and facts["state"] == "done":
        end = start + work
    elif end is None and planned is not None and not forecasts:
        end = max(start, min(start, planned) + work)
    return facts | {"start": start, "end": end}


def of_each(column: list[T | None], operations: list[Operation]) -> list[T | None]:
    return [next((column[i] for i in o.rows if column[i] is not None), None) for o in operations]
