"""From a schedule and an event to the situation that has to be repaired."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from reknit._events import activities, breakdown, orders, overtime, reports
from reknit._events.concern import broken_by, concerned_by
from reknit._events.edits import activity_with_id
from reknit._events.forecasts import with_forecasts
from reknit._events.situation import Effect, Situation
from reknit._model import event as events
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._problem import finding
from reknit._problem.plant_tables import with_its_format, work_of
from reknit._support.errors import InputError

_EFFECTS: dict[type[events.EventData], Callable[[Any, Schedule], Effect]] = {
    events.Breakdown: breakdown.break_down,
    events.Restored: breakdown.restore,
    events.OvertimeGranted: overtime.grant,
    events.HotOrder: orders.add,
    events.AddedOrder: orders.add,
    events.ChangedOrder: orders.change,
    events.Cancelled: orders.cancel,
    events.Delayed: activities.delay,
    events.ChangedActivity: activities.change,
    events.Moved: activities.move,
    events.Started: reports.start,
    events.Finished: reports.finish,
    events.ClockAdvanced: lambda _, schedule: (schedule, set()),
    events.Replanned: lambda _, schedule: (schedule, set()),
}
# But for a note, these bring in nothing that needs a later format, and the look would slow their first answers.
_WITHIN_ANY_FORMAT = (events.Breakdown, events.Cancelled, events.Delayed, events.ClockAdvanced)


def apply_event(schedule: Schedule, event: events.Event) -> Situation:
    if event.subject != schedule.id:
        raise InputError(f"subject: the event is for schedule {event.subject!r}, not {schedule.id!r}")
    data = events.data_of(event, schedule)
    later = schedule.model_copy(update={"now": max(schedule.now, data.at)})
    changed, lost = _EFFECTS[type(data)](data, later)
    keeps_the_format = isinstance(data, _WITHIN_ANY_FORMAT) and data.note is None
    changed = with_forecasts(changed if keeps_the_format else with_its_format(changed))
    placed = data.activity if isinstance(data, events.Started | events.Finished | events.Moved) else None
    situation = replace(
        without_cancelled(changed, lost),
        hot_order=orders.made_hot(data, later),
        may_rework=data.on_expiry == "rework",
        relocated=None if placed is None else activity_with_id(schedule, placed),
        concerned=concerned_by(data, changed, lost),
        broken=broken_by(data, changed),
        is_planners_move=isinstance(data, events.Moved),
        is_report=event.type in events.REPORTS,
    )
    if isinstance(data, events.Replanned):
        return replace(situation, goal=data.objective, replanned_from=data.after or changed.now, keeps_ties=True)
    if situation.spares_pins and schedule.format > 2 and finding.flagged(work_of(schedule).activities.pinned):
        return replace(situation, idle=without_cancelled(with_forecasts(later)))
    return situation


def without_cancelled(schedule: Schedule, lost: Collection[str] = ()) -> Situation:
    """Remove the work of cancelled orders that has not started, or would have to start again."""
    tables = work_of(schedule)
    activities, lags = schedule.activities, tables.lags
    suspects = finding.of_orders(tables.activities, tables.orders.cancelled)
    gone = [a for a in suspects if not has_started(activities[a], schedule) or activities[a].id in lost]
    removed = [activities[a] for a in gone]
    if gone:
        flags = finding.flags_for(gone, len(activities))
        loose = {*finding.lags_at(lags.source, flags), *finding.lags_at(lags.target, flags)}
        update = {"activities": _without(activities, gone), "constraints": _without(schedule.constraints, loose)}
        schedule = schedule.model_copy(update=update)
    return Situation(schedule, frozenset(lost) - {activity.id for activity in removed}, removed)


def _without(parts: list[Any], positions: Collection[int]) -> list[Any]:
    kept = list(parts)
    for position in sorted(positions, reverse=True):
        del kept[position]
    return kept
