"""Exports that are well formed, but are most likely the wrong file."""

from reknit._model.baseline import NO_BASELINE, Baseline
from reknit._model.event import Synced
from reknit._model.export import PLACE, Export
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._model.wall_clock import when
from reknit._support.errors import InputError, first_few

_UNLESS_FORCED = "Nothing was changed. If the export is right, merge it with `force`"


def refuse_a_wrong_file(data: Synced, export: Export, schedule: Schedule) -> None:
    if export.values.id != schedule.id:
        raise InputError(f"{PLACE}.id: this is an export of {export.values.id!r}, and not of {schedule.id!r}")
    if not export.is_partial and not export.gives("activities"):
        raise InputError(f"{PLACE}.activities: a whole export must list them; is this one `partial`?")
    if export.is_partial or data.force:
        return
    if fault := _of_another_plant(export, schedule) or _stale(data, export, schedule):
        raise InputError(f"{fault}. {_UNLESS_FORCED}")


def refuse_a_short_file(data: Synced, export: Export, gone: list[str], schedule: Schedule) -> None:
    unstarted = sum(not has_started(activity, schedule) for activity in schedule.activities) if gone else 0
    if 2 * len(gone) <= unstarted or data.force:
        return
    lack = f"lacks {len(gone):,} of the {unstarted:,} unstarted activities ({first_few(gone, ', ')})"
    guess = "may be cut short, or be another plant's" if export.values.activities else "has no work at all"
    if export.is_partial:
        guess = "speaks for all the work of each order that it lists"
    raise InputError(f"{PLACE}: the export {lack}, and {guess}. {_UNLESS_FORCED}")


def dated(baseline: Baseline, data: Synced, export: Export) -> Baseline:
    """A forced export sets the dates too, so that one with a wrong date does not lock out those that follow."""
    now = export.values.now if export.gives("now") else None
    dates = {"at": data.at, "now": now, "exported_at": data.exported_at}
    return baseline if export.is_partial else baseline.model_copy(update=dates)


def _of_another_plant(export: Export, schedule: Schedule) -> str | None:
    named = [resource.id for resource in export.values.resources]
    if not named or not schedule.resources or not {resource.id for resource in schedule.resources}.isdisjoint(named):
        return None
    return (
        f"{PLACE}: {schedule.id!r} has none of its resources ({first_few(named, ', ')}), so it may be another plant's"
    )


def _stale(data: Synced, export: Export, schedule: Schedule) -> str | None:
    """Each date is held only against one of its own kind, since they come from different clocks."""
    last, than = schedule.baseline or NO_BASELINE, "so it is stale: it is older than the export that was merged last"
    if data.exported_at is not None and last.exported_at is not None and data.exported_at < last.exported_at:
        made, known = (time.isoformat(timespec="seconds") for time in (data.exported_at, last.exported_at))
        return f"data.exported_at: the export was made at {made}, {than}, of {known}"
    if export.gives("now") and last.now is not None and export.values.now < last.now:
        return (
            f"{PLACE}.now: the export is of {when(schedule, export.values.now)}, {than}, of {when(schedule, last.now)}"
        )
    if last.at is not None and data.at < last.at:
        return f"data.at: the export is of {when(schedule, data.at)}, {than}, of {when(schedule, last.at)}"
    return None
