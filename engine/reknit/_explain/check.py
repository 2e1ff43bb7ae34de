"""Is a schedule feasible, and if not, why not?"""

from typing import Any

from pydantic import ValidationError

from reknit._explain.verify import Verifier
from reknit._explain.violations import Fault, Violation, describe
from reknit._model.base import given
from reknit._model.formats import least_format
from reknit._model.schedule import Schedule
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import tables_of
from reknit._support.arrays import Ints
from reknit._support.errors import InputError, first_few

# A smaller schedule is soon read, and then even an edit within a model's own lists cannot go unnoticed.
_LEAST_CARRIED = 1000


def check(schedule: Schedule | dict[str, Any]) -> list[Violation]:
    """Return every rule that the schedule breaks; none if it is feasible."""
    return _violations(*_read(given(Schedule, schedule), excuse_overdue=False, afresh=True))


def check_a_version(schedule: Schedule) -> list[Violation]:
    """Like `check`, but read only the models that differ from those of the last version seen."""
    return _violations(*_read(schedule, excuse_overdue=False))


def check_but_for_overdue(schedule: Schedule) -> list[Violation]:
    """Return what would make a repair refuse the schedule."""
    return _violations(*_read(schedule, afresh=True))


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
    return _refusing(plant, [f for f in faults if f[0] in ("resource", "endless", "route") and started[owner[f[1]]]])


def require_feasible(plant: Plant, time: Ints, resource: Ints, started: Ints, spare: Ints) -> None:
    """Stop a wrong result from ever leaving the engine."""
    if faults := Verifier(plant, time, resource, started, spare).run():
        named = [f"{rule} at index {subject}" for rule, subject, _, _ in faults]
        raise RuntimeError(f"the algorithm made an infeasible schedule, which is a bug: {first_few(named)}")


def _violations(plant: Plant, faults: list[Fault]) -> list[Violation]:
    return [describe(plant, fault) for fault in faults]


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
