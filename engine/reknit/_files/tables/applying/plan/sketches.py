"""A table's operations and a schedule's steps, each described by what the table has columns for."""

import re

from reknit._files.plain import duration_on
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.plan.pairing import Sketch
from reknit._files.tables.applying.plan.reports import of_each, statuses_of
from reknit._files.tables.applying.plan_table import PlanTable
from reknit._files.tables.applying.timing import Timing
from reknit._model.parts import Activity, progress_of
from reknit._model.schedule_fields import has_started, is_finished

_AGAIN = re.compile(r"#\d+$")


def of_the_rows(table: PlanTable, timing: Timing, operations: list[Operation]) -> list[Sketch]:
    scale, dues = timing.of_the_schedule, of_each(timing.ticks("due"), operations)
    facts, ends = (of_each(timing.ticks(field), operations) for field in ("actual_start", "actual_end"))
    sketches = []
    for operation, due, fact, end, status in zip(
        operations, dues, facts, ends, statuses_of(table, operations), strict=True
    ):
        row = operation.activity
        machines = [row["resource"], *row["resources"]] if row.get("resource") else row["resources"]
        details = row.get("family"), None if operation.order or due is None else due // scale
        is_reported = fact is not None or end is not None or status in ("running", "done")
        duration = -(-min(duration_on(row, machine) for machine in machines) // scale)
        start = None if fact is None else fact // scale
        sketches.append(
            Sketch(operation.order, operation.label, row.get("name"), machines, duration, details, is_reported, start)
        )
    return sketches


def of_the_steps(table: PlanTable, known: Known, orders: set[str]) -> list[Sketch]:
    """`orders` are tonight's. Without a column for them, the schedule's orders tell nothing."""
    dues = {order.id: order.due for order in known.schedule.orders} if "due" in table.columns else {}
    has_names, has_families = "name" in table.columns, "family" in table.columns
    has_labels, sketches = "activity" in table.columns or "step" in table.columns, []
    for step in map(known.steps.__getitem__, known.ranks):
        order = step.order if step.order in orders else "" if stands_alone(step) or orders <= {""} else step.order
        is_listed = step.id not in known.dropped
        if not (order or is_listed or has_labels) and is_finished(step, known.schedule):
            continue  # a row that is like it is the same work again
        details = step.family if has_families else None, None if order else dues.get(step.order or "")
        fact = step.start if step.state and not progress_of(step).start_guessed else None
        duration = min(step.durations.get(machine, step.duration) for machine in step.resources)
        name, is_begun = step.name if has_names else None, has_started(step, known.schedule)
        work = name, step.resources, duration, details, is_begun, fact
        sketches.append(Sketch(order or "", _label(step.id, order), *work, step.id, is_listed))
    return sketches


def stands_alone(step: Activity) -> bool:
    """A row with a due date and no order has become an order of its own."""
    return step.order is None or step.order.rstrip("+") == step.id.rstrip("+")


def _label(name: str, order: str | None) -> str:
    """Return what an import has made the id from, if it has."""
    prefix = f"{order}." if order else ""
    return _AGAIN.sub("", name.removeprefix(prefix)) if name.startswith(prefix) else ""
