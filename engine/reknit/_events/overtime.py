"""A resource works outside its shifts."""

from reknit._events.edits import with_id, with_its_team, with_resource
from reknit._events.late_news import overtaken
from reknit._events.runs import started_on
from reknit._events.situation import Effect
from reknit._model.event import OvertimeGranted
from reknit._model.parts import BREAKDOWN, Downtime, Overtime, Resource, is_partial
from reknit._model.schedule import Schedule
from reknit._model.wall_clock import when
from reknit._support.constants import NEVER
from reknit._support.errors import InputError
from reknit._time.windows import Window, merged, without


def grant(data: OvertimeGranted, schedule: Schedule) -> Effect:
    resource, hours = with_id(schedule.resources, data.resource, "resource"), (data.start, data.until)
    if data.until <= data.start:
        until, start = when(schedule, data.until), when(schedule, data.start)
        raise InputError(f"data.until: {until} is not after the overtime's start, {start}")
    granted = merged([hours, *((overtime.start, overtime.end) for overtime in resource.overtime)])
    update = {
        "overtime": [Overtime(start=start, end=end) for start, end in granted],
        "unavailable": [piece for down in resource.unavailable for piece in _left_of(down, hours, resource)],
    }
    schedule = with_resource(schedule, resource.model_copy(update=update))
    return overtaken(schedule, started_on(schedule, with_its_team(schedule, resource.id)))


def _left_of(down: Downtime, hours: Window, resource: Resource) -> list[Downtime]:
    """Many plants spell their nights out as downtime, so overtime cuts that too. It mends no breakdown."""
    if down.reason == BREAKDOWN or is_partial(down.units, resource):
        return [down]
    pieces = without([(down.start, NEVER if down.end is None else down.end)], [hours])
    return [down.model_copy(update={"start": start, "end": None if end == NEVER else end}) for start, end in pieces]
