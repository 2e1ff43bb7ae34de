"""Is a schedule feasible, and if not, why not?"""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from reknit._explain import words
from reknit._explain.long_work import outlasts_every_shift
from reknit._explain.verify import Verifier
from reknit._model.base import given
from reknit._model.parts import held_throughout
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import least_format
from reknit._problem.carrying import tables_of
from reknit._problem.plant import Plant
from reknit._support.arrays import Ints
from reknit._support.constants import NONE
from reknit._support.errors import InputError, first_few

Rule = Literal["resource", "release", "deadline", "downtime", "overlap", "setup", "lag", "parked", "capacity"]
Fault = tuple[str, int, int, int]

# A smaller schedule is soon read, and then even an edit within a model's own lists cannot go unnoticed.
_LEAST_CARRIED = 1000


class Violation(BaseModel):
    """One broken rule, with the activities involved."""

    model_config = ConfigDict(frozen=True)

    rule: Rule
    activities: list[str]
    message: str


def check(schedule: Schedule | dict[str, Any]) -> list[Violation]:
    """Return every rule that the schedule breaks; none if it is feasible."""
    plant, faults = _read(given(Schedule, schedule), excuse_overdue=False, afresh=True)
    return [describe(plant, fault) for fault in faults]


def check_a_version(schedule: Schedule) -> list[Violation]:
    """Like `check`, but read only the models that differ from those of the last version seen."""
    plant, faults = _read(schedule, excuse_overdue=False)
    return [describe(plant, fault) for fault in faults]


def check_but_for_overdue(schedule: Schedule) -> list[Violation]:
    """Return what would make a repair refuse the schedule."""
    plant, faults = _read(schedule, afresh=True)
    return [describe(plant, fault) for fault in faults]


def feasible_schedule(schedule: Schedule) -> Schedule:
    """Return the schedule, or refuse it with its first violations."""
    return feasible_plant(schedule).schedule


def feasible_plant(schedule: Schedule) -> Plant:
    """Return the schedule's arrays, or refuse it with its first violations. Overdue work is for the repair to mend."""
    return _refusing(*_read(schedule))


def repairable_plant(schedule: Schedule) -> Plant:
    """Like `feasible_plant`, but refuse only what moving unstarted work cannot mend."""
    plant, faults = _read(schedule)
    started, owner = plant.started(), plant.activities.owner
    return _refusing(plant, [f for f in faults if f[0] in ("resource", "endless") and started[owner[f[1]]]])


def require_feasible(plant: Plant, time: Ints, resource: Ints, started: Ints) -> None:
    """Stop a wrong result from ever leaving the engine."""
    if faults := Verifier(plant, time, resource, started).run():
        named = [f"{rule} at index {subject}" for rule, subject, _, _ in faults]
        raise RuntimeError(f"the algorithm made an infeasible schedule, which is a bug: {first_few(named)}")


def _refusing(plant: Plant, faults: list[Fault]) -> Plant:
    if faults:
        raise InputError(f"the schedule is infeasible: {first_few([describe(plant, f).message for f in faults])}")
    return plant


def _read(schedule: Schedule, excuse_overdue: bool = True, afresh: bool = False) -> tuple[Plant, list[Fault]]:
    """A schedule edited by `model_copy` has skipped validation; if that shows, validate it now."""
    try:
        plant, faults = _verify(schedule, excuse_overdue, afresh)
        stamped = schedule.format >= least_format(schedule, plant.tables.least_format())
        if stamped and len(plant.activities.index) == plant.activities.count and all(f[0] != "end" for f in faults):
            return plant, faults
    except (KeyError, OverflowError, TypeError):
        pass
    try:
        return _verify(Schedule.model_validate(schedule.model_dump()), excuse_overdue, afresh=True)
    except ValidationError as error:
        raise InputError.from_validation(error) from None


def _verify(schedule: Schedule, excuse_overdue: bool, afresh: bool) -> tuple[Plant, list[Fault]]:
    plant = Plant(schedule, tables_of(schedule, afresh or len(schedule.activities) < _LEAST_CARRIED))
    if excuse_overdue and plant.tables.feasible_as == plant.circumstances():
        return plant, []
    return plant, Verifier(plant, plant.activities.time, plant.activities.resource, plant.started(excuse_overdue)).run()


def describe(plant: Plant, fault: Fault) -> Violation:
    kind, subject, other, amount = fault
    schedule = plant.schedule
    if kind in ("lag", "parked_predecessor", "parked_successor"):
        return _describe_lag(schedule, kind, subject, amount)
    a, r = plant.activities.owner[subject], plant.activities.resource[subject]
    activity = schedule.activities[a]
    name, resource, names = activity.id, schedule.resources[r].id, [activity.id]
    if kind == "capacity":
        return _describe_load(plant, subject, other, amount)
    start, end = (words.when(schedule, time or 0) for time in (activity.start, activity.end))
    if kind in ("overlap", "setup", "working_setup") and other != NONE:
        names.insert(0, schedule.activities[other].id)
    earlier = names[0] if len(names) > 1 else "the aborted run"
    limit = words.when(schedule, amount)
    if kind == "endless":
        gone = [r.id for r in schedule.resources if not plant.calendars.is_lasting(plant.resource_index[r.id])]
        resource = words.series([held for held in held_throughout(activity) if held in gone], "or") or resource
    descriptions: dict[str, tuple[Rule, str]] = {
        "resource": ("resource", f"{name} is on {resource}, which is not one of its resources"),
        "endless": ("downtime", f"{name} never finishes, because {resource} goes down until further notice"),
        "release": ("release", f"{name} starts at {start}, before its release at {limit}"),
        "deadline": ("deadline", f"{name} ends at {end}, after the deadline of order {activity.order} at {limit}"),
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
    if kind == "downtime" and outlasts_every_shift(plant, a, r):
        message += f"; {words.COULD_PAUSE}"
    return Violation(rule=rule, activities=list(dict.fromkeys(names)), message=message)


def _describe_load(plant: Plant, h: int, load: int, time: int) -> Violation:
    table, schedule = plant.activities, plant.schedule
    r, name = table.resource[h], schedule.activities[table.owner[h]].id
    down = sum(units for pool, start, end, units in plant.shortfalls if pool == r and start <= time < end)
    taken = f"the load is {load - down}" + (f" with {down} more down" if down else "")
    message = (
        f"{name} holds {table.units[h]} of {schedule.resources[r].id} at {words.when(schedule, time)},"
        f" when {taken}, but its capacity is {plant.capacity[r]}"
    )
    return Violation(rule="capacity", activities=[name], message=message)


def _describe_lag(schedule: Schedule, kind: str, index: int, found: int) -> Violation:
    constraint = schedule.constraints[index]
    names = [constraint.predecessor, constraint.successor]
    if kind == "lag":
        return Violation(rule="lag", activities=names, message=f"{words.lag(constraint)}, but the lag is {found}")
    parked, planned = names if kind == "parked_predecessor" else reversed(names)
    message = f"{planned} is planned although {parked} is parked, and {words.lag(constraint)}"
    return Violation(rule="parked", activities=names, message=message)
