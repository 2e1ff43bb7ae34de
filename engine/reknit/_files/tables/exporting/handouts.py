"""Tables for people, which are never read back: an outcome's changes, and dispatch lists."""

from collections.abc import Iterable

from reknit._explain.dispatch import DispatchList
from reknit._explain.plain_messages import plainly
from reknit._explain.why import Why
from reknit._files.tables.exporting.plan_sheet import setup_header
from reknit._files.tables.exporting.rows import Cell, Rows, change_cell, longest_of, names_cell, time_cell
from reknit._model.choices import spare_in
from reknit._model.outcome import Outcome
from reknit._model.parts import progress_of
from reknit._model.placement import Placement
from reknit._model.schedule import Schedule


def change_rows(outcome: Outcome) -> Rows:
    schedule = outcome.schedule
    activities, why = {activity.id: activity for activity in schedule.activities}, Why(schedule)
    reasons = {name: plainly(group.message, schedule) for group in outcome.parked for name in group.activities}
    header = "activity, order, old machine, old start, new machine, new start"
    rows: Rows = [[*header.split(", "), f"shift ({schedule.time_unit}s)", "why parked"]]
    with_needs = any(place and place.needs for change in outcome.changes for place in (change.before, change.after))
    rows[0] += ["old needs", "new needs"] if with_needs else []
    rows[0].append("cause")
    for change in outcome.changes:
        activity = activities.get(change.activity)
        row: list[Cell] = [change.activity, activity.order if activity else None]
        for place in (change.before, change.after):
            row += [place.resource, time_cell(schedule, place.start)] if place else [None, None]
        shift = change.after.start - change.before.start if change.before and change.after else None
        row += [shift, reasons.get(change.activity)]
        if with_needs:
            row += [
                names_cell(place.needs) if place and place.needs else None for place in (change.before, change.after)
            ]
        rows.append([*row, why.of(change, activity)])
    return _with_names(rows, schedule)


def dispatch_rows(schedule: Schedule, lists: Iterable[DispatchList]) -> Rows:
    """Work that has left a list follows it, without a position or times of its own."""
    orders = {activity.id: activity.order for activity in schedule.activities}
    fates = dict.fromkeys(spare_in(schedule.choices), "spare")

    def place(placement: Placement | None) -> list[Cell]:
        if placement is None:
            return [None, None]
        return [names_cell([placement.resource, *placement.needs]), time_cell(schedule, placement.start)]

    header = (
        "resource, position, activity, order, start, end, units, with, state, change, was on, was at, now on, now at"
    )
    rows: Rows = [[*header.split(", ")]]
    pieces: Rows = [["quantity", "good"]]
    setups: Rows = [setup_header(schedule)]
    stays: Rows = [["stays until", "waits for"]]
    for own in lists:
        for position, line in enumerate(own.next, start=1):
            times = time_cell(schedule, line.start), time_cell(schedule, line.end)
            about = line.units, names_cell(line.others) or None, line.state, line.change
            rows.append(
                [own.resource, position, line.activity, line.order, *times, *about, *place(line.before), None, None]
            )
            pieces.append([line.quantity, line.good])
            stays.append([time_cell(schedule, line.stays_until), line.waits_for])
            setup = {own.resource: line.setup} if line.setup else {}
            setups.append([longest_of(setup), change_cell(setup, own.resource)])
        for change in own.gone:
            heading = own.resource, None, change.activity, orders.get(change.activity)
            fate = "moved away" if change.after else "parked" if change.activity in orders else "removed"
            fate = fates.get(change.activity, fate)
            rows.append([*heading, *[None] * 5, fate, *place(change.before), *place(change.after)])
            pieces.append([None, None])
            setups.append([None, None])
            stays.append([None, None])
    if any(activity.quantity is not None or progress_of(activity).good is not None for activity in schedule.activities):
        rows = [[*row, *more] for row, more in zip(rows, pieces, strict=True)]
    if any(resource.setups for resource in schedule.resources):
        rows = [[*row, *more] for row, more in zip(rows, setups, strict=True)]
    if any(constraint.blocking for constraint in schedule.constraints):
        rows = [[*row, *more] for row, more in zip(rows, stays, strict=True)]
    return _with_names(rows, schedule)


def _with_names(rows: Rows, schedule: Schedule) -> Rows:
    """The column comes last, and only in a plant with names, so that what reads these files by position still can."""
    names: dict[Cell, str] = {activity.id: activity.name for activity in schedule.activities if activity.name}
    if not names:
        return rows
    column = rows[0].index("activity")
    return [[*rows[0], "name"], *([*row, names.get(row[column])] for row in rows[1:])]
