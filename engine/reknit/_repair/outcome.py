"""The step from placements to an outcome, the same for every algorithm."""

from time import perf_counter
from typing import Any

from reknit._board.limits import Limits
from reknit._events.baselines import noted
from reknit._events.situation import Situation
from reknit._events.stopgaps import remembering
from reknit._explain.causes import Causes
from reknit._explain.check import require_feasible
from reknit._explain.compare import distance_of, rerouted_between
from reknit._explain.order_ends import changed_orders
from reknit._explain.report import Report
from reknit._explain.rerouting import blame_the_routes, routes_left
from reknit._model.baseline import NO_BASELINE
from reknit._model.options import Algorithm
from reknit._model.outcome import BY_THE_EVENT, PARKED, Change, Distance, Outcome, Parked
from reknit._model.parts import Activity
from reknit._model.placement import Placement, placement_of
from reknit._model.schedule import Schedule, restamped
from reknit._problem.finding import flags_for
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import Tables, keep, work_of
from reknit._repair.homecoming import pinned_again
from reknit._repair.refusals import refuse_a_full_vessel, refuse_displaced_pins
from reknit._repair.soft_limits import breaches_in
from reknit._repair.solve import Solution
from reknit._support.constants import NONE
from reknit._support.lists import are_the_same


def outcome_of(
    before: Plant, solution: Solution, situation: Situation, algorithm: Algorithm, limits: Limits
) -> Outcome:
    problem, remembers = solution.board.problem, situation.remembered_by is not None
    report = Report(solution.board, solution.rework.redone, remembers)
    plant, activities = problem.plant, situation.schedule.activities
    chosen, choices = solution.board.routing.chosen, plant.choices
    require_feasible(plant, report.time, report.resource, problem.started, choices.spare_under(chosen))
    at_stake = {activities[a].id for a in solution.rework.at_stake}
    parked = [_given_the_rework(group, at_stake) for group in solution.diagnosis.explain(report.parked, solution.board)]
    if situation.spares_pins:
        refuse_displaced_pins(solution, situation, report.parked, parked)
        refuse_a_full_vessel(problem, situation, report.parked)
    if report.changes:
        _explain(report, plant, situation)
    reflagged = report.reflagged + pinned_again(report.activities, plant, situation)
    table = plant.activities.placed_as(report.activities, report.time, report.resource, reflagged)
    tables = plant.tables.with_activities(table, choices.with_routes(chosen))
    schedule = _carried_on(plant, situation, report.activities, report.left, tables, reflagged)
    distance = Distance(**{name: getattr(report, name) for name in Distance.model_fields.keys() - {"rerouted"}})
    return _outcome(
        before.schedule,
        schedule,
        situation,
        report.changes,
        distance,
        limits,
        algorithm=algorithm,
        methods=solution.methods,
        optimal=solution.optimal and all(group.proven for group in parked),
        orders=changed_orders(before.tables, tables),
        parked=parked,
        breaches=breaches_in(plant, tables),
        reworked=[activities[a].id for a in sorted(solution.rework.redone)],
    )


def outcome_in_place(
    before: Plant, plant: Plant, situation: Situation, algorithm: Algorithm, optimal: bool, limits: Limits
) -> Outcome:
    """Return the outcome that leaves all work where it is, which must have been found feasible."""
    schedule = _carried_on(plant, situation, list(plant.schedule.activities), {}, plant.tables, [])
    lists: dict[str, Any] = {"methods": [], "parked": [], "reworked": []}
    lists |= {"orders": changed_orders(before.tables, plant.tables), "breaches": breaches_in(plant, plant.tables)}
    return _outcome(
        before.schedule, schedule, situation, [], distance_of([]), limits, algorithm=algorithm, optimal=optimal, **lists
    )


def _explain(report: Report, plant: Plant, situation: Situation) -> None:
    index = plant.activities.index
    concerned = flags_for([index[name] for name in situation.concerned if name in index], plant.activities.count)
    Causes(report, concerned, plant.resource_index.get(situation.broken, NONE)).fill_in()


def _carried_on(
    plant: Plant,
    situation: Situation,
    activities: list[Activity],
    left: dict[str, Placement],
    tables: Tables,
    reflagged: list[int],
) -> Schedule:
    """`reflagged` are the activities that may have lost or regained a pin."""
    left_routes = routes_left(plant.schedule.choices, tables.choices.models) if plant.schedule.stopgaps else {}
    stopgaps, old = remembering(situation, left, tables, left_routes), plant.schedule.activities
    repinned = [(old[a], activities[a]) for a in reflagged if old[a].pinned != activities[a].pinned]
    baseline = noted(plant.schedule.baseline or NO_BASELINE, "activities", repinned).or_none()
    schedule = plant.schedule.model_copy(
        update={
            "activities": activities,
            "choices": list(tables.choices.models),
            "stopgaps": stopgaps,
            "baseline": baseline,
        }
    )
    if schedule.format > 1 or repinned:  # else a repair cannot change it
        schedule = restamped(schedule, tables.least_format())
    keep(schedule, tables).feasible_as = plant.circumstances()
    return schedule


def _outcome(
    before: Schedule,
    schedule: Schedule,
    situation: Situation,
    changes: list[Change],
    distance: Distance,
    limits: Limits,
    **fields: Any,
) -> Outcome:
    """Add the changes that the event itself made."""
    index = work_of(schedule).activities.index if situation.removed else {}
    made_anew = [activity for activity in situation.removed if activity.id in index]  # as a remake after a rest
    if own := _own_changes(schedule, [*made_anew, *situation.placed]):
        others = (change for change in changes if change.activity not in own)
        changes = [*(change for change in reversed(own.values()) if change.before != change.after), *others]
        distance = distance_of(changes)
    if schedule.choices and (changes or not are_the_same(before.choices, schedule.choices)):
        blame_the_routes(changes, before.choices, schedule.choices)
        distance = distance.model_copy(update={"rerouted": rerouted_between(before, schedule)})
    as_before = {activity.id: activity for activity in situation.placed}
    removed = (
        old
        for gone in situation.removed
        if gone.id not in index and (old := as_before.get(gone.id, gone)).start is not None
    )
    changes = changes + [Change(activity.id, placement_of(activity), None, BY_THE_EVENT) for activity in removed]
    return Outcome.model_construct(
        status="partial" if fields["parked"] else "recovered" if changes else "unchanged",
        cutoff_reached=limits.reached,
        distance=distance,
        changes=changes,
        corrections=list(situation.corrections),
        edits=list(situation.merge.edits if situation.merge else ()),
        disagreements=list(situation.merge.disagreements if situation.merge else ()),
        schedule=schedule,
        elapsed_ms=round(1000 * (perf_counter() - limits.begun), 3),
        **fields,
    )


def _own_changes(schedule: Schedule, placed: list[Activity]) -> dict[str, Change]:
    index, changes = work_of(schedule).activities.index if placed else {}, {}
    for old in (activity for activity in placed if activity.id in index):
        place = placement_of(schedule.activities[index[old.id]])
        changes[old.id] = Change(old.id, placement_of(old), place, BY_THE_EVENT if place else PARKED)
    return changes


def _given_the_rework(group: Parked, at_stake: set[str]) -> Parked:
    if group.reason in ("no_resource", "contradictory_lags", "held") or at_stake.isdisjoint(group.activities):
        return group
    return group.model_copy(update={"proven": False, "message": f"{group.message}. No rework was found that helps"})
