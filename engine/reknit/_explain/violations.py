"""The verifier's faults, in a planner's words."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

from reknit._explain import words
from reknit._explain.long_work import outlasts_every_shift
from reknit._model.parts import Activity, held_throughout
from reknit._model.wall_clock import when
from reknit._problem.plant import Plant
from reknit._support.constants import NONE

Rule = Literal[
    "resource", "release", "deadline", "downtime", "overlap", "setup", "lag", "parked", "capacity", "held", "route"
]
Fault = tuple[str, int, int, int]


class Violation(BaseModel):
    """One broken rule, with the activities involved."""

    model_config = ConfigDict(frozen=True)

    rule: Rule
    activities: list[str]
    message: str


def describe(plant: Plant, fault: Fault) -> Violation:
    kind, subject, other, amount = fault
    schedule = plant.schedule
    if kind in ("lag", "tie", "parked_predecessor", "parked_successor"):
        return _describe_lag(plant, kind, subject, amount)
    a, r = plant.activities.owner[subject], plant.activities.resource[subject]
    activity = schedule.activities[a]
    name, resource, names = activity.id, schedule.resources[r].id, [activity.id]
    if kind == "capacity":
        return _describe_load(plant, subject, other, amount)
    if kind == "route":
        return Violation(rule="route", activities=names, message=f"{name} is planned although {left_out(plant, a)}")
    start, end = (when(schedule, time or 0) for time in (activity.start, activity.end))
    if kind in ("overlap", "setup", "working_setup") and other != NONE:
        names.insert(0, schedule.activities[other].id)
    earlier = names[0] if len(names) > 1 else "the aborted run"
    limit = when(schedule, amount)
    if kind == "endless":
        gone = [r.id for r in schedule.resources if not plant.calendars.is_lasting(plant.resource_index[r.id])]
        resource = words.series([held for held in held_throughout(activity) if held in gone], "or") or resource
    descriptions: dict[str, tuple[Rule, str]] = {
        "resource": ("resource", f"{name} is on {resource}, which is not one of its resources"),
        "endless": ("downtime", f"{name} never finishes, because {resource} goes down until further notice"),
        "release": ("release", f"{name} starts at {start}, before its release at {limit}"),
        "deadline": ("deadline", f"{name} ends at {end}, after the deadline of order {activity.order} at {limit}"),
        "held": ("held", f"{name} is planned although its order {activity.order} is held"),
        "downtime": ("downtime", f"{name} runs from {start} to {end} on {resource}, which is unavailable then"),
        "overlap": ("overlap", f"{name} starts at {start} on {resource}, before {earlier} ends"),
        "setup": ("setup", f"{name} starts at {start} on {resource}, within the setup of {amount} after {earlier}"),
    }
    descriptions["working_setup"] = ("setup", f"{descriptions['setup'][1]}, which counts only while {resource} is up")
    if kind == "release" and (activity.start or 0) < schedule.now:
        descriptions[kind] = ("release", f"{name} is overdue: it was to start at {start}, and no start is reported")
    if subject >= plant.activities.count:
        descriptions |= {
            "resource": ("resource", f"{name} has {resource} for a need, but it is not one of that need's resources"),
            "downtime": ("downtime", f"{name} needs {resource} from {start} to {limit}, but {resource} is unavailable"),
            "overlap": ("overlap", f"{name} needs {resource} at {start}, while {earlier} still holds it"),
        }
    rule, message = descriptions[kind]
    if kind in ("overlap", "setup", "working_setup") and other != NONE and (awaited := awaited_by(plant, other)):
        stay = f"{earlier} keeps {resource} until {awaited.id} starts, at {when(schedule, awaited.start or 0)}"
        if activity.resource == schedule.activities[other].resource or subject != a:
            message = f"{name} starts at {start}, but {stay}" if kind == "overlap" else f"{message}; {stay}"
    if kind == "downtime" and outlasts_every_shift(plant, a, r):
        message += f"; {words.COULD_PAUSE}"
    return Violation(rule=rule, activities=list(dict.fromkeys(names)), message=message)


def _describe_load(plant: Plant, h: int, load: int, time: int) -> Violation:
    table, schedule = plant.activities, plant.schedule
    r, name = table.resource[h], schedule.activities[table.owner[h]].id
    down = sum(units for pool, start, end, units in plant.reductions if pool == r and start <= time < end)
    taken = f"the load is {load - down}" + (f" with {down} more down" if down else "")
    message = (
        f"{name} holds {table.units[h]} of {schedule.resources[r].id} at {when(schedule, time)},"
        f" when {taken}, but its capacity is {plant.capacity[r]}"
    )
    return Violation(rule="capacity", activities=[name], message=message)


def left_out(plant: Plant, a: int) -> str:
    """Say which choice makes the activity spare."""
    choices = plant.choices
    naming = (choices.choice[o] for o in choices.routes_with(a))
    leaving = [choices.models[c] for c in naming if not choices.has(choices.chosen[c], a)]
    choice = min(leaving, key=lambda own: own.chosen is None)
    return (
        f"{choice.id} has no chosen option" if choice.chosen is None else f"{choice.id} takes the route {choice.chosen}"
    )


def awaited_by(plant: Plant, a: int) -> Activity | None:
    """Return the successor for which a placed activity keeps its resource beyond its end."""
    activities, index = plant.schedule.activities, plant.activities.index
    links = plant.schedule.constraints if plant.lags.vessel_count else ()
    later = (activities[index[c.successor]] for c in links if c.blocking and c.predecessor == activities[a].id)
    waited_for = (b for b in later if b.start is not None and b.start > (activities[a].end or 0))
    return max(waited_for, key=lambda b: b.start or 0, default=None)


def _describe_lag(plant: Plant, kind: str, index: int, found: int) -> Violation:
    constraint = plant.schedule.constraints[index]
    names = [constraint.predecessor, constraint.successor]
    if kind == "tie":
        first, second = (plant.schedule.activities[plant.activities.index[name]].resource for name in names)
        fact = f"both are on {first}" if first == second else f"they are on {first} and {second}"
        return Violation(rule="resource", activities=names, message=f"{words.tie(constraint)}, but {fact}")
    if kind == "lag":
        return Violation(rule="lag", activities=names, message=f"{words.lag(constraint)}, but the lag is {found}")
    parked, planned = names if kind == "parked_predecessor" else reversed(names)
    is_by_blocking = kind == "parked_successor" and constraint.blocking
    rule = words.stay(constraint) if is_by_blocking else words.lag(constraint)
    message = f"{planned} is planned although {parked} is parked, and {rule}"
    return Violation(rule="parked", activities=names, message=message)
