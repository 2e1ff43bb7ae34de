"""The steps of a merge: first the export's data, and then what it reports."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from reknit._events.breakdown import break_down
from reknit._events.edits import replaced, with_activities
from reknit._events.situation import Effect, Merge
from reknit._events.stopgaps import only_about
from reknit._events.sync import guards
from reknit._events.sync.choices import MergedChoices
from reknit._events.sync.departures import Departures
from reknit._events.sync.ledger import NOUNS, Ledger
from reknit._events.sync.links import MergedLinks
from reknit._events.sync.plant import MergedPlant
from reknit._events.sync.policy import merged_policy
from reknit._events.sync.reporting import with_reports
from reknit._events.sync.returns import with_rests_again
from reknit._events.sync.sizes import SIZE
from reknit._events.sync.started_work import with_new_ends
from reknit._events.sync.states import note_counts
from reknit._events.sync.work import MergedWork
from reknit._model.base import MAX_ACTIVITIES
from reknit._model.event import Synced
from reknit._model.export import PLACE, Export, export_of
from reknit._model.options import Policy
from reknit._model.outcome import Edit
from reknit._model.parts import Activity, progress_of, with_progress
from reknit._model.references import reference_faults
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import work_of
from reknit._support.errors import InputError, first_few

_POSITION = re.compile(r"^(activities|resources|choices)\[(\d+)\](?:\.|: )")


def merge(data: Synced, before: Schedule) -> Effect:
    export, ledger = export_of(data.export, before, data.partial), Ledger(before)
    guards.refuse_a_wrong_file(data, export, before)
    plant, work = MergedPlant(before, export, ledger, data.at), MergedWork(before, export, ledger)
    note_counts(work, ledger)
    left = Departures(before, export, work, ledger, data.force)
    guards.refuse_a_short_file(data, export, left.unexplained, before)
    update = {"calendars": plant.calendars, "resources": plant.resources, "orders": left.orders}
    with export.plain.errors_as_written(PLACE):
        links = MergedLinks(before, export, work, left.activities, ledger).constraints
        routes = MergedChoices(before, export, work, left.activities, ledger)
    parts = {"activities": replaced(left.activities, routes.unpinned), "constraints": links, "choices": routes.choices}
    merged = _assembled(data, export, before, {**update, **parts}, ledger)
    effect = with_new_ends(before, merged, plant.retimed, work.changed.values(), ledger)
    effect = effect.then(with_rests_again(effect.schedule, work, ledger))
    made_at = min(data.at, export.values.now) if export.gives("now") and export.values.now else data.at
    effect, reported = with_reports(effect, work, made_at, ledger)
    effect = _as_resized(effect, before, work.changed.values())
    # Last, so that a breakdown catches what is running by now, with its pieces.
    for report in plant.breakdowns:
        effect = effect.then(break_down(report, effect.schedule))
        ledger.edits.append(Edit("resource", report.resource, "changed", ["unavailable"]))
    ledger.edits += [Edit("activity", activity.id, "changed", ["state"]) for activity in reported]
    placed = _as_they_were(before, [*work.changed.values(), *reported])
    return effect._replace(
        removed=[*left.removed, *_as_they_were(before, list(effect.removed))],
        altered={*effect.altered, *_concerned(merged, ledger.edits)},
        merge=Merge(merged, _one_each(ledger.edits), ledger.disagreements, placed, _makes_hot(before, merged)),
    )


def _assembled(data: Synced, export: Export, before: Schedule, parts: dict[str, Any], ledger: Ledger) -> Schedule:
    policy, entry = merged_policy(before, export)
    if fields := [field for field, value in policy or () if value != getattr(before.policy or Policy(), field)]:
        ledger.edits.append(Edit("policy", before.id, "changed", fields))
    if export.gives("tracking") and export.values.tracking != before.tracking:
        ledger.disagree("schedule", before.id, "tracking", export.values.tracking, before.tracking)
    is_thinned = bool(before.stopgaps) and any(e.action == "removed" or e.kind == "choice" for e in ledger.edits)
    stopgaps = before.stopgaps
    if is_thinned:
        stopgaps = only_about(stopgaps, {activity.id for activity in parts["activities"]}, parts["choices"])
    baseline = guards.dated(ledger.baseline().model_copy(update={"policy": entry}), data, export)
    merged = before.model_copy(update=parts | {"policy": policy, "stopgaps": stopgaps, "baseline": baseline.or_none()})
    _refuse_faults(merged)
    return merged


def _as_resized(effect: Effect, before: Schedule, changed: Iterable[Activity]) -> Effect:
    """An export that tells of a shortfall may have lowered the later steps for it already."""
    was, now, again = work_of(before).activities, work_of(effect.schedule).activities, []
    resized = (own for own in changed if own.quantity != was.models[was.index[own.id]].quantity)
    for merged in (own for own in resized if own.id in now.index):
        run, missing = now.models[now.index[merged.id]], progress_of(merged).missing
        if run.state is None and progress_of(run).missing > missing:
            again.append(with_progress(run.model_copy(update=merged.model_dump(include=set(SIZE))), missing=missing))
    return effect._replace(schedule=with_activities(effect.schedule, again))


def _refuse_faults(merged: Schedule) -> None:
    """A position in the merged schedule means nothing to the sender, so a complaint names the id."""

    def named(place: re.Match[str]) -> str:
        return f"{NOUNS[place[1]]} {getattr(merged, place[1])[int(place[2])].id!r}, "

    if len(merged.activities) > MAX_ACTIVITIES:
        raise InputError(f"{PLACE}.activities: the schedule would pass {MAX_ACTIVITIES} activities")
    faults = [_POSITION.sub(named, fault) for fault in reference_faults(merged)]
    if faults:
        raise InputError(f"{PLACE}: {first_few(faults)}")


def _as_they_were(before: Schedule, activities: list[Activity]) -> list[Activity]:
    """New work has had no place."""
    index = work_of(before).activities.index
    return [before.activities[index[a.id]] if a.id in index else a for a in activities]


def _concerned(merged: Schedule, edits: list[Edit]) -> set[str]:
    """Another speed changes how long work takes, as a change of its own data would."""
    orders = {edit.id for edit in edits if edit.kind == "order" and edit.action == "changed"}
    machines = {edit.id for edit in edits if edit.kind == "resource" and "speed" in edit.fields}
    others = (
        (a.id for a in merged.activities if a.order in orders or a.resource in machines) if orders | machines else ()
    )
    return {edit.id for edit in edits if edit.kind == "activity"}.union(others)


def _one_each(edits: list[Edit]) -> list[Edit]:
    """A part may have both new data and a report."""
    joined: dict[tuple[str, str], Edit] = {}
    for edit in edits:
        first = joined.setdefault((edit.kind, edit.id), edit)
        if first is not edit and first.action == edit.action == "changed":
            joined[edit.kind, edit.id] = replace(first, fields=list(dict.fromkeys(first.fields + edit.fields)))
    return list(joined.values())


def _makes_hot(before: Schedule, merged: Schedule) -> bool:
    was, now = ({order.id for order in schedule.orders if order.hot} for schedule in (before, merged))
    return not was.issuperset(now)
