"""A table's operations and a schedule's steps, each described by what the table has columns for."""

import re
from collections.abc import Iterator

from reknit._files.plain import duration_on
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.plan.pairing import Sketch
from reknit._files.tables.applying.plan.reports import of_each, statuses_of
from reknit._files.tables.applying.plan_table import PlanTable
from reknit._files.tables.applying.timing import Timing
from reknit._model.parts import Activity, progress_of
from reknit._model.quantities import step_of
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
        work = row.get("name"), machines, duration, details, is_reported, None if fact is None else fact // scale
        start = row["start"] // scale if "start" in row and row["start"] % scale == 0 else None
        sketches.append(Sketch(operation.order, operation.label, *work, pieces=row.get("quantity"), start=start))
    return sketches


def of_the_steps(table: PlanTable, known: Known, orders: set[str], rows: list[Sketch]) -> list[Sketch]:
    """`orders` are tonight's. Without a column for them, the schedule's orders tell nothing."""
    dues = {order.id: order.due for order in known.schedule.orders} if "due" in table.columns else {}
    has_names, has_families = "name" in table.columns, "family" in table.columns
    has_labels, sketches, sizes = "activity" in table.columns or "step" in table.columns, [], _Sizes(known, rows)
    for step in map(known.steps.__getitem__, known.ranks):
        order = step.order if step.order in orders else "" if stands_alone(step) or orders <= {""} else step.order
        order, is_listed = order or "", step.id not in known.dropped
        details = step.family if has_families else None, None if order else dues.get(step.order or "")
        for run in sizes.runs_of(step, order):
            if not (order or is_listed or has_labels) and is_finished(run, known.schedule):
                continue  # a row that is like it is the same work again
            pieces = run.quantity if "quantity" in table.columns else None
            fact = run.start if run.state and not progress_of(run).start_guessed else None
            name, is_begun = step.name if has_names else None, has_started(run, known.schedule)
            work = name, run.resources, _duration_of(run), details, is_begun, fact
            sketches.append(
                Sketch(order, _label(run.id, order), *work, run.id, is_listed and run.id == step.id, pieces)
            )
    return sketches


class _Sizes:
    """A row that has no id has the size that the exports last gave it, or the one that was written back since."""

    def __init__(self, known: Known, rows: list[Sketch]) -> None:
        self._known, rows = known, [row for row in rows if not row.id and not row.label]
        self._starts = {(row.order, row.machines[0], row.start, row.pieces) for row in rows}
        self._seen = {(row.order, row.machines[0], *size) for row in rows for size in _sizes(row.duration, row.pieces)}

    def runs_of(self, step: Activity, order: str) -> Iterator[Activity]:
        """Writing back gives each later run a row, also in a table that has no column to name it in."""
        for run in self._known.runs[step_of(step)]:
            own = said = self._known.as_said[run.id]
            if said is not run and run.state != "done":
                own = max(said, run, key=lambda version: self._likeness(version, order))
            places = {(order, run.resource, run.start, pieces) for pieces in (None, run.quantity)}
            has_a_row = run.state is not None and not places.isdisjoint(self._starts)
            if run.id == step.id or has_a_row or any(self._likeness(own, order)):
                yield own

    def _likeness(self, run: Activity, order: str) -> list[bool]:
        sizes = _sizes(_duration_of(run), run.quantity)
        return [any((order, machine, *size) in self._seen for machine in run.resources) for size in sizes]


def _sizes(duration: int, pieces: int | None) -> list[tuple[int | None, int | None]]:
    """The surest comes first. A pause hides the duration, and an ERP may keep its own quantity."""
    return [(duration, None)] if pieces is None else [(duration, pieces), (duration, None), (None, pieces)]


def stands_alone(step: Activity) -> bool:
    """A row with a due date and no order has become an order of its own."""
    return step.order is None or step.order.rstrip("+") == step.id.rstrip("+")


def _duration_of(run: Activity) -> int:
    return min(run.durations.get(machine, run.duration) for machine in run.resources)


def _label(name: str, order: str | None) -> str:
    """Return what an import has made the id from, if it has."""
    prefix = f"{order}." if order else ""
    return _AGAIN.sub("", name.removeprefix(prefix)) if name.startswith(prefix) else ""
