"""The step from placements to an outcome, the same for every algorithm."""

from time import perf_counter
from typing import Any

from reknit._board.limits import Limits
from reknit._events.situation import Situation
from reknit._explain.check import require_feasible
from reknit._explain.compare import distance_of
from reknit._explain.report import Report
from reknit._model.options import Algorithm
from reknit._model.outcome import Change, Distance, Outcome, Parked, placement_of
from reknit._model.parts import Activity
from reknit._model.schedule import Schedule, restamped
from reknit._problem.carrying import Tables, keep, work_of
from reknit._problem.plant import Plant
from reknit._repair.refusals import refuse_displaced_pins
from reknit._repair.solve import Solution


def outcome_of(solution: Solution, situation: Situation, algorithm: Algorithm, limits: Limits) -> Outcome:
    problem, report = solution.board.problem, Report(solution.board, solution.rework.redone)
    plant, activities = problem.plant, situation.schedule.activities
    require_feasible(plant, report.time, report.resource, problem.started)
    at_stake = {activities[a].id for a in solution.rework.at_stake}
    parked = [_given_the_rework(group, at_stake) for group in solution.diagnosis.explain(report.parked)]
    if situation.spares_pins:
        refuse_displaced_pins(solution, situation, report.parked, parked)
    table = plant.activities.placed_as(report.activities, report.time, report.resource, report.reflagged)
    schedule = _carried_on(plant, report.activities, plant.tables.with_activities(table))
    distance = Distance(**{name: getattr(report, name) for name in Distance.model_fields})
    return _outcome(
        schedule,
        situation,
        report.changes,
        distance,
        limits,
        algorithm=algorithm,
        optimal=solution.optimal and all(group.proven for group in parked),
        parked=parked,
        reworked=[activities[a].id for a in sorted(solution.rework.redone)],
    )


def outcome_in_place(
    plant: Plant, situation: Situation, algorithm: Algorithm, optimal: bool, limits: Limits
) -> Outcome:
    """Return the outcome that leaves all work where it is, which must have been found feasible."""
    schedule = _carried_on(plant, list(plant.schedule.activities), plant.tables)
    return _outcome(
        schedule, situation, [], distance_of([]), limits, algorithm=algorithm, optimal=optimal, parked=[], reworked=[]
    )


def _carried_on(plant: Plant, activities: list[Activity], tables: Tables) -> Schedule:
    schedule = plant.schedule.model_copy(update={"activities": activities})
    if schedule.format > 1:  # a repair can only lower it
        schedule = restamped(schedule, tables.activities.least_format())
    keep(schedule, tables).feasible_as = plant.circumstances()
    return schedule


def _outcome(
    schedule: Schedule, situation: Situation, changes: list[Change], distance: Distance, limits: Limits, **fields: Any
) -> Outcome:
    """Add the changes that the event itself made."""
    if (old := situation.relocated) is not None and (a := work_of(schedule).activities.index.get(old.id)) is not None:
        own = Change(old.id, placement_of(old), placement_of(schedule.activities[a]))
        changes = [own] * (own.before != own.after) + [change for change in changes if change.activity != old.id]
        distance = distance_of(changes)
    changes = changes + [Change(a.id, placement_of(a), None) for a in situation.removed if a.start is not None]
    return Outcome.model_construct(
        status="partial" if fields["parked"] else "recovered" if changes else "unchanged",
        cutoff_reached=limits.reached,
        distance=distance,
        changes=changes,
        schedule=schedule,
        elapsed_ms=round(1000 * (perf_counter() - limits.begun), 3),
        **fields,
    )


def _given_the_rework(group: Parked, at_stake: set[str]) -> Parked:
    if group.reason in ("no_resource", "contradictory_lags") or at_stake.isdisjoint(group.activities):
        return group
    return group.model_copy(update={"proven": False, "message": f"{group.message}. No rework was found that helps"})
