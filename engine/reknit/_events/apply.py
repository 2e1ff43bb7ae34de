"""From a schedule and an event to the situation that has to be repaired."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from reknit._events import activities, breakdown, orders, overtime, reports
from reknit._events.baselines import with_baseline
from reknit._events.concern import broken_by, concerned_by
from reknit._events.edits import activity_with_id, without
from reknit._events.forecasts import with_forecasts
from reknit._events.modes import for_its_modes, with_the_other_modes
from reknit._events.repair_times import with_grown_forecasts
from reknit._events.routes import on_its_route
from reknit._events.situation import Effect, Situation
from reknit._events.stopgaps import with_offered_routes, with_stopgaps
from reknit._events.whole_steps import of_its_run
from reknit._model import event as events
from reknit._model.choice_edits import pruned
from reknit._model.choices import Choice, named_by
from reknit._model.options import Policy
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._problem import finding
from reknit._problem.plant_tables import compared_once, with_its_format, work_of
from reknit._support.errors import InputError


def _sync(data: events.Synced, schedule: Schedule) -> Effect:
    from reknit._events.sync.merge import merge  # only now, since its models take long to build

    with compared_once():  # each of thousands of reports asks for the tables
        return merge(data, schedule)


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
    events.Progressed: reports.progress,
    events.Stopped: reports.stop,
    events.Finished: reports.finish,
    events.Synced: _sync,
    events.ClockAdvanced: lambda _, schedule: Effect(schedule),
    events.Replanned: lambda _, schedule: Effect(schedule),
}


def policy_for(schedule: Schedule, event: events.Event) -> Policy | None:
    """An export's policy counts for its own repair."""
    data = events.data_of(event, schedule) if event.type == "reknit.plant.synced" else None
    if not isinstance(data, events.Synced) or data.export.get("policy") is None:
        return schedule.policy
    from reknit._events.sync.policy import policy_after

    return policy_after(data, schedule)


def apply_event(schedule: Schedule, event: events.Event) -> Situation:
    if event.subject != schedule.id:
        raise InputError(f"subject: the event is for schedule {event.subject!r}, not {schedule.id!r}")
    data, *of_other_modes = for_its_modes(events.data_of(event, schedule), schedule)
    if isinstance(data, events.Report) and data.whole_step:
        data = of_its_run(data, schedule)
    later = schedule.model_copy(update={"now": max(schedule.now, data.at)})
    passed = with_grown_forecasts(later)
    effect = with_the_other_modes(
        passed.then(_effect(event, data, passed.schedule)), _EFFECTS[type(data)], of_other_modes
    )
    changed, lost = with_forecasts(effect.schedule), effect.lost
    placed = data.activity if isinstance(data, events.Report | events.Moved) else None
    situation, hot = without_cancelled(changed, lost), orders.made_hot(data, later)
    situation = replace(
        situation,
        removed=[*effect.removed, *situation.removed],
        hot_orders=frozenset(() if hot is None else [hot]),
        stays_hot=effect.merge is not None and effect.merge.makes_hot,
        spares_pins=hot is not None or isinstance(data, events.Moved),
        may_rework=data.on_expiry == "rework",
        relocated=None if placed is None else activity_with_id(schedule, placed),
        concerned=concerned_by(data, changed, lost) | effect.altered,
        broken=broken_by(data, changed),
        corrections=effect.corrections,
        merge=effect.merge,
        is_planners_move=isinstance(data, events.Moved),
        is_report=event.type in events.REPORTS or (effect.merge is not None and not effect.merge.edits),
    )
    situation = with_stopgaps(situation, schedule, data, has_grown=passed.schedule is not later)
    noted = with_baseline(effect.merge.schedule if effect.merge else schedule, situation.schedule, situation.removed)
    if noted.baseline is not schedule.baseline or not _keeps_the_format(data, situation):
        situation = replace(situation, schedule=with_its_format(noted))
    if isinstance(data, events.Replanned):
        return replace(situation, goal=data.objective, replanned_from=data.after or changed.now, keeps_ties=True)
    if situation.spares_pins and schedule.format > 2 and finding.flagged(work_of(schedule).activities.pinned):
        return replace(situation, idle=without_cancelled(with_forecasts(passed.schedule), passed.lost))
    return situation


def _effect(event: events.Event, data: events.EventData, schedule: Schedule) -> Effect:
    apply = _EFFECTS[type(data)]
    if schedule.choices and isinstance(data, events.Report | events.Moved):
        return on_its_route(apply, data, schedule)
    if isinstance(data, events.AddedOrder):
        with events.without_modes(event, schedule.choices).errors_as_written("data"):
            return apply(data, schedule)
    return apply(data, schedule)


def _keeps_the_format(data: events.EventData, situation: Situation) -> bool:
    """Some events bring in nothing that needs a later format, and the look would slow their first answers."""
    if isinstance(data, events.Breakdown):
        return data.note is None and data.running != "split" and not situation.schedule.stopgaps
    return isinstance(data, events.Cancelled | events.Delayed | events.ClockAdvanced)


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
        update = {"activities": without(activities, gone), "constraints": without(schedule.constraints, loose)}
        if schedule.choices:
            choices = _still_to_choose(schedule.choices, {a.id for a in removed}, {activities[a].id for a in suspects})
            update |= {"choices": choices, "stopgaps": with_offered_routes(schedule.stopgaps, choices)}
        schedule = schedule.model_copy(update=update)
    return Situation(schedule, frozenset(lost) - {activity.id for activity in removed}, removed)


def _still_to_choose(choices: list[Choice], removed: set[str], cancelled: set[str]) -> list[Choice]:
    """What is left of a cancelled order has started, and so is in use whatever a choice says."""
    return pruned([choice for choice in choices if not cancelled.issuperset(named_by(choice))], removed)
