"""Events that name a step with modes by the step's own id."""

from collections.abc import Callable
from typing import Any

from reknit._events.edits import activity_with_id
from reknit._events.situation import Effect
from reknit._model.event import ChangedActivity, Delayed, EventData, Moved, Report
from reknit._model.modes import mode_id, modes_of
from reknit._model.parts import Activity
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._problem.plant_tables import work_of

_OF_THE_STEP = ("quantity", "release", "costs")


def for_its_modes(data: EventData, schedule: Schedule) -> list[EventData]:
    """Return the event for the mode that it means, and then what it says of the other modes too."""
    if not schedule.choices or not isinstance(data, Report | Moved | Delayed | ChangedActivity):
        return [data]
    if data.activity in work_of(schedule).activities.index:
        return [data]
    choice = next((own for own in schedule.choices if own.id == data.activity), None)
    if choice is None or not (modes := [activity_with_id(schedule, name) for name in modes_of(choice)]):
        return [data]

    def rank(mode: Activity) -> tuple[bool, ...]:
        """A report corrects what the plan only assumed."""
        is_settled = mode.state is not None if isinstance(data, Report) else has_started(mode, schedule)
        return is_settled, *_fit(mode, data), mode.id == mode_id(choice.id, choice.chosen or "")

    meant = max(modes, key=rank)
    others = (_for_another(data, mode) for mode in modes if mode is not meant)
    return [data.model_copy(update={"activity": meant.id}), *filter(None, others)]


def with_the_other_modes(effect: Effect, apply: Callable[[Any, Schedule], Effect], others: list[Any]) -> Effect:
    for data in others:
        effect = effect.then(apply(data, effect.schedule)._replace(altered={data.activity}))
    return effect


def _fit(mode: Activity, data: EventData) -> tuple[bool, bool]:
    named = getattr(data, "resources", None) or [getattr(data, "resource", None)]
    crew = getattr(data, "needs", None)
    has_the_crew = crew is not None and len(crew) == len(mode.needs)
    has_the_crew = has_the_crew and all(r in need.resources for r, need in zip(crew or (), mode.needs, strict=True))
    return not set(mode.resources).isdisjoint(named), has_the_crew


def _for_another(data: EventData, mode: Activity) -> EventData | None:
    if isinstance(data, Delayed):
        return data.model_copy(update={"activity": mode.id})
    if not isinstance(data, ChangedActivity):
        return None
    shared = data.model_dump(include=set(_OF_THE_STEP), exclude_unset=True)
    if mode.quantity == 0:  # it has no time per piece, and the event's `duration` is another mode's
        shared.pop("quantity", None)
    return ChangedActivity.model_construct(at=data.at, activity=mode.id, **shared) if shared else None
