"""The runs of a step: finding them, adding one, and passing constraints from one to another."""

from collections.abc import Iterator
from itertools import count

from reknit._events.edits import without
from reknit._events.runs import lags_in_force
from reknit._model.base import LONGEST_ID, MAX_ACTIVITIES
from reknit._model.choice_edits import pruned, with_later_runs
from reknit._model.parts import Activity, Constraint, progress_of
from reknit._model.progress import NO_PROGRESS
from reknit._model.quantities import step_of
from reknit._model.schedule import Schedule
from reknit._problem import finding
from reknit._problem.plant_tables import work_of
from reknit._support.errors import InputError


def runs_of(schedule: Schedule, activity: Activity) -> list[Activity]:
    """Return all the runs of the activity's step, oldest first. A plant may use ids like `4711/2` for other work."""
    step, index, runs = step_of(activity), work_of(schedule).activities.index, []
    for name in _names(step):
        if name in index and step_of(schedule.activities[index[name]]) == step:
            runs.append(schedule.activities[index[name]])
        elif name not in index and name != step:
            break
    return runs if any(run.id == activity.id for run in runs) else [*runs, activity]


def another_run(schedule: Schedule, run: Activity, is_remade: bool) -> Activity:
    """Return a copy under the next free id, without a place or a past."""
    step, index = step_of(run), work_of(schedule).activities.index
    update = {
        "id": next(name for name in _names(step) if name != step and name not in index),
        "needs": [need.model_copy(update={"resource": None}) for need in run.needs],
        "progress": NO_PROGRESS.changed(rest_of=step, remade=is_remade or progress_of(run).remade),
        "pinned": False,
    }
    return run.model_copy(update=update | dict.fromkeys(("start", "resource", "end", "state")))


def followed_by(schedule: Schedule, run: Activity, successor: Activity, is_remade: bool = False) -> Schedule:
    """Add a run that follows another, and takes over the constraints on its end.

    A product that has no buffer after its step has none before the rest of the step either.
    """
    constraints = _passed_on(schedule, run.id, successor.id, only_ends=True)
    onward = lags_in_force(schedule, [work_of(schedule).activities.index[run.id]], onward=True)
    stays = not is_remade and any(link.blocking for link in onward)
    link = Constraint(predecessor=run.id, successor=successor.id, blocking=stays)
    return with_more(schedule.model_copy(update={"constraints": constraints}), {run.id: successor}, [link])


def with_more(schedule: Schedule, runs: dict[str, Activity], constraints: list[Constraint]) -> Schedule:
    """Each new run is given by the id of an earlier one of its step, whose routes it is on."""
    if len(schedule.activities) + len(runs) > MAX_ACTIVITIES:
        raise InputError(f"data.activity: with its rest, the schedule would pass {MAX_ACTIVITIES} activities")
    update = {
        "activities": [*schedule.activities, *runs.values()],
        "constraints": schedule.constraints + constraints,
        "choices": with_later_runs(schedule.choices, {name: [run.id] for name, run in runs.items()}),
    }
    return schedule.model_copy(update=update)


def not_followed_by(schedule: Schedule, run: Activity, rest: Activity) -> Schedule:
    """Take a rest away again, and give its constraints back."""
    constraints = [c for c in _passed_on(schedule, rest.id, run.id, only_ends=False) if c.predecessor != c.successor]
    activities = without(schedule.activities, [work_of(schedule).activities.index[rest.id]])
    choices = pruned(schedule.choices, {rest.id})
    return schedule.model_copy(update={"activities": activities, "constraints": constraints, "choices": choices})


def _passed_on(schedule: Schedule, old: str, new: str, only_ends: bool) -> list[Constraint]:
    tables, constraints = work_of(schedule), list(schedule.constraints)
    flags = finding.flags_for([tables.activities.index[old]], len(schedule.activities))
    for side, (field, points) in enumerate((("predecessor", tables.lags.source), ("successor", tables.lags.target))):
        for c in finding.lags_at(points, flags):
            if not only_ends or constraints[c].type.split("_to_")[side] == "end":
                constraints[c] = constraints[c].model_copy(update={field: new})
    return constraints


def _names(step: str) -> Iterator[str]:
    yield step
    for number in count(2):
        yield f"{step[: LONGEST_ID - len(str(number)) - 1]}/{number}"
