"""The forecast that stands in for the end of a breakdown."""

from collections.abc import Set

from reknit._events.edits import with_its_team, with_resource
from reknit._events.late_news import downstream, overtaken
from reknit._events.runs import started_on
from reknit._events.situation import Effect
from reknit._model.downtime import has_no_end
from reknit._model.parts import Downtime, Resource, is_partial
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import repair_time_of
from reknit._problem.plant_tables import tables_of
from reknit._support.constants import LAST_TIME, NEVER

_FORMAT_OF_FORECASTS = 6


def with_grown_forecasts(schedule: Schedule) -> Effect:
    """Put off each forecast end that has passed."""
    effect = Effect(schedule)
    for resource in schedule.resources if schedule.format >= _FORMAT_OF_FORECASTS else ():
        if passed := [down for down in resource.unavailable if down.forecast and (down.end or 0) <= schedule.now]:
            effect = _grown(effect.schedule, resource, passed, effect.lost)
    return effect


def first_forecast(schedule: Schedule, resource: Resource, start: int, known: list[Downtime]) -> int | None:
    """An end that is known already is the better guess, so a controller that repeats itself changes nothing."""
    if (usual := repair_time_of(resource, schedule)) is None:
        return None
    expected = [
        down.end for down in known if down.end is not None and (down.forecast or not has_no_end(down, schedule))
    ]
    end = min(LAST_TIME, max(expected, default=start + usual))
    return end if end > schedule.now else _later_forecast(schedule, resource, start)


def _grown(schedule: Schedule, resource: Resource, passed: list[Downtime], lost: Set[str]) -> Effect:
    """What the plan began behind the old forecast cannot have begun."""
    ends = {down: _later_forecast(schedule, resource, down.start) for down in passed}
    unavailable = [d.model_copy(update={"end": ends[d]}) if d in ends else d for d in resource.unavailable]
    schedule = with_resource(schedule, resource.model_copy(update={"unavailable": unavailable}))
    since = min((down.end or 0 for down in passed if not is_partial(down.units, resource)), default=NEVER)
    held, tables, begun = with_its_team(schedule, resource.id), tables_of(schedule), set[str]()
    for name in held:
        r, assumed = tables.resource_index[name], (run for run in started_on(schedule, {name}) if not run[2].state)
        begun |= {a.id for start, _, a in assumed if since <= start == tables.calendars.down_from(r, start)}
    return overtaken(schedule, started_on(schedule, held), {*lost, *begun, *downstream(schedule, begun, since)})


def _later_forecast(schedule: Schedule, resource: Resource, start: int) -> int:
    """The longer a repair has taken, the longer it is likely to go on. That also spares the floor many new plans."""
    return min(LAST_TIME, schedule.now + max(repair_time_of(resource, schedule) or 1, (schedule.now - start) // 2))
