"""A resource goes down or comes back."""

from collections.abc import Mapping

from reknit._events.edits import with_id, with_its_team, with_resource
from reknit._events.interruptions import catch_running_work
from reknit._events.late_news import overtaken
from reknit._events.repair_times import first_forecast
from reknit._events.runs import started_on
from reknit._events.situation import Effect
from reknit._model.downtime import has_no_end
from reknit._model.event import Breakdown, Restored
from reknit._model.outcome import Correction
from reknit._model.parts import BREAKDOWN, Downtime, Resource, is_partial
from reknit._model.schedule import Schedule
from reknit._model.wall_clock import when
from reknit._problem.plant_tables import tables_of
from reknit._support.constants import LAST_TIME, NEVER
from reknit._support.errors import InputError


def break_down(data: Breakdown, schedule: Schedule) -> Effect:
    """Losing a part of a capacity catches no running work, and corrects only an earlier report of a part."""
    resource = with_id(schedule.resources, data.resource, "resource")
    since, until, in_part = data.since, data.until, is_partial(data.units, resource)
    known = [down for down in _breakdowns_at(resource, since) if since <= data.at or down.start == since]
    known = [down for down in known if is_partial(down.units, resource) == in_part]
    if until is None and known and all(down.end is not None and down.end <= schedule.now for down in known):
        return Effect(schedule)
    if until is None and not known and resource.restored_at is not None and since < resource.restored_at:
        until = resource.restored_at  # the all-clear overtook it
    begins = max((down.start for down in known), default=since)
    if until is not None and until < begins:
        raise InputError(
            f"data.until: {when(schedule, until)} is before the downtime starts, at {when(schedule, begins)}"
        )
    forecast = None if until is not None else first_forecast(schedule, resource, begins, known)
    fields: dict[str, object] = {"end": until if forecast is None else forecast, "forecast": forecast is not None}
    fields |= {"units": data.units if in_part else None} | ({} if data.note is None else {"note": data.note})
    down = Downtime.model_validate({"start": since, "reason": BREAKDOWN, **fields})
    resource, corrections = _corrected(resource, {old: old.model_copy(update=fields) for old in known})
    if not known:
        resource = resource.model_copy(update={"unavailable": [*resource.unavailable, down]})
    schedule = with_resource(schedule, resource)
    effect = Effect(schedule) if in_part else _with_the_work_hit(schedule, resource.id, down, data.running)
    return effect._replace(corrections=corrections)


def restore(data: Restored, schedule: Schedule) -> Effect:
    resource, corrections = with_id(schedule.resources, data.resource, "resource"), list[Correction]()
    if data.start is not None:
        called_off = [down for down in _breakdowns_at(resource, data.start) if down.start == data.start]
        resource, corrections = _corrected(resource, dict.fromkeys(called_off))
    elif ended := _breakdowns_at(resource, data.at):
        over = {"end": data.at, "forecast": False}
        resource, corrections = _corrected(resource, {down: down.model_copy(update=over) for down in ended})
    elif resource.restored_at is None or resource.restored_at < data.at:
        resource = resource.model_copy(update={"restored_at": data.at})
    runs = started_on(schedule, with_its_team(schedule, resource.id))
    return overtaken(with_resource(schedule, resource), runs)._replace(corrections=corrections)


def _with_the_work_hit(schedule: Schedule, broken: str, down: Downtime, running: str | None) -> Effect:
    """A team's work is hit only if no other member is there."""
    until = None if schedule.origin and not down.forecast and has_no_end(down, schedule) else down.end
    hit, effect = {broken: until}, Effect(schedule)
    for r, team in enumerate(schedule.resources):
        if broken in team.members:
            back = tables_of(schedule).calendars.earliest_start(r, down.start, -NEVER, 1, 1)
            hit[team.id] = None if back > LAST_TIME else back
    for name, end in hit.items():
        if end is None or end > max(schedule.now, down.start if name != broken else -NEVER):
            own = catch_running_work(effect.schedule, name, down.start, end, running)
        else:
            own = overtaken(effect.schedule, started_on(effect.schedule, {name}), effect.lost)
        effect = Effect(own.schedule, {*effect.lost, *own.lost}, altered={*effect.altered, *own.altered})
    return effect


def _breakdowns_at(resource: Resource, time: int) -> list[Downtime]:
    return [
        down
        for down in resource.unavailable
        if down.reason == BREAKDOWN and down.start <= time and (down.end is None or time < down.end)
    ]


def _corrected(resource: Resource, windows: Mapping[Downtime, Downtime | None]) -> tuple[Resource, list[Correction]]:
    unavailable = [windows.get(down, down) if down.reason == BREAKDOWN else down for down in resource.unavailable]
    corrections = [Correction(resource.id, old, new) for old, new in windows.items() if new != old]
    return resource.model_copy(update={"unavailable": list(filter(None, unavailable))}), corrections
