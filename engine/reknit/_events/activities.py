"""An activity takes longer, has its data changed, or is moved by a planner."""

from reknit._events.edits import activity_with_id, with_activity, with_resources
from reknit._events.late_news import overtaken
from reknit._events.situation import Effect
from reknit._model.ends import Ends
from reknit._model.event import ChangedActivity, Delayed, Moved
from reknit._model.parts import Activity, fixed_fault, progress_of, with_progress
from reknit._model.quantities import with_quantity
from reknit._model.references import activity_faults
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._model.wall_clock import when
from reknit._problem.plant_tables import ends_of
from reknit._support.constants import LAST_TIME
from reknit._support.errors import InputError, first_few


def delay(data: Delayed, schedule: Schedule) -> Effect:
    late = activity_with_id(schedule, data.activity)
    if max([late.duration, late.end or 0, *late.durations.values()]) + data.extra > LAST_TIME:
        raise InputError(f"data.extra: {late.id!r} would last beyond {LAST_TIME}, the largest time")
    update = {
        "duration": late.duration + data.extra,
        "durations": {resource: duration + data.extra for resource, duration in late.durations.items()},
        "interruptible": late.interruptible or has_started(late, schedule),
    }
    return with_new_length(schedule, late, late.model_copy(update=update))


def change(data: ChangedActivity, schedule: Schedule) -> Effect:
    known = activity = activity_with_id(schedule, data.activity)
    if data.quantity and known.quantity == 0 and data.duration is None:
        raise InputError(
            f"data.quantity: {known.id!r} has no pieces, and so no time per piece; give its `duration` too"
        )
    if data.quantity is not None:
        activity = with_progress(with_quantity(known, data.quantity), missing=0)
    update = data.model_dump(include={"duration", "durations", "costs", "resources", "pinned"}, exclude_none=True)
    activity = activity.model_copy(update=update | data.model_dump(include={"release"}, exclude_unset=True))
    longest = max([activity.duration, *activity.durations.values()])
    if faults := list(activity_faults("data", [activity], schedule.resources, {activity.order or ""})):
        raise InputError(first_few([fault.replace("data[0]", "data", 1) for fault in faults]))
    if fault := fixed_fault(activity):
        raise InputError(f"data.duration: {fault}")
    if has_started(activity, schedule):
        if activity.state is None and activity.resource not in activity.resources:
            raise InputError(f"data.resources: {activity.id!r} has started on {activity.resource!r}, so keep that one")
        longest += activity.start or 0
    if longest > LAST_TIME:
        field = "duration" if data.quantity is None else "quantity"
        raise InputError(f"data.{field}: {activity.id!r} would last beyond {LAST_TIME}, the largest time")
    return with_new_length(schedule, known, activity)


def move(data: Moved, schedule: Schedule) -> Effect:
    """Only the activity's own data is held against the place here; the repair looks at the rest of the plant."""
    activity = activity_with_id(schedule, data.activity)
    if has_started(activity, schedule):
        raise InputError(f"data.activity: {activity.id!r} has started, so it cannot be moved")
    if data.start < schedule.now:
        raise InputError(f"data.start: {when(schedule, data.start)} is before now ({when(schedule, schedule.now)})")
    activity = with_resources(activity, data.resource, data.needs, schedule)
    holds = [(activity.resource, activity.resources), *((need.resource, need.resources) for need in activity.needs)]
    for k, (name, allowed) in enumerate(holds):
        if name not in allowed:
            field = f"needs[{k - 1}]" if k else "resource"
            raise InputError(f"data.{field}: {activity.id!r} cannot use {name!r}, only {first_few(allowed, ', ')}")
    end = ends_of(schedule).of(activity, data.start)
    if end > LAST_TIME:
        raise InputError(f"data.start: from {when(schedule, data.start)} on, {activity.id!r} would never finish")
    update: dict[str, object] = {"start": data.start, "end": end, "pinned": True}
    if activity.progress is not None:  # the planner has dealt with the missed start
        update["progress"] = activity.progress.changed(overdue_since=None)
    return Effect(with_activity(schedule, activity.model_copy(update=update)))


def with_new_length(schedule: Schedule, old: Activity, new: Activity) -> Effect:
    new = lengthened(old, new, ends_of(schedule))
    start, end = new.start, new.end
    runs = [(start, end, new)] if has_started(new, schedule) and start is not None and end is not None else []
    return overtaken(with_activity(schedule, new), runs)


def lengthened(old: Activity, new: Activity, ends: Ends) -> Activity:
    """What the floor last said was left of a run grows or shrinks with it."""
    if new.state != "running" or (remaining := progress_of(new).remaining) is None:
        return new
    return with_progress(new, remaining=min(LAST_TIME, max(0, remaining + ends.work(new) - ends.work(old))))
