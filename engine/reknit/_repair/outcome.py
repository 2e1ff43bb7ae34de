"""The step from placements to an outcome, the same for every algorithm."""

from time import perf_counter

from reknit._board.limits import Limits
from reknit._events.situation import Situation
from reknit._explain.check import require_feasible
from reknit._explain.compare import distance_of
from reknit._explain.report import Report
from reknit._model.options import Algorithm
from reknit._model.outcome import Change, Distance, Outcome, Parked, placement_of
from reknit._model.schedule import restamped
from reknit._repair.refusals import refuse_displaced_pins
from reknit._repair.solve import Solution


def outcome_of(solution: Solution, situation: Situation, algorithm: Algorithm, limits: Limits) -> Outcome:
    problem, report = solution.board.problem, Report(solution.board, solution.rework.redone)
    require_feasible(problem.plant, report.time, report.resource, problem.started)
    activities = situation.schedule.activities
    at_stake = {activities[a].id for a in solution.rework.at_stake}
    parked = [_given_the_rework(group, at_stake) for group in solution.diagnosis.explain(report.parked)]
    if situation.spares_pins:
        refuse_displaced_pins(solution, situation, report.parked, parked)
    changes, distance = report.changes, Distance(**{name: getattr(report, name) for name in Distance.model_fields})
    if (old := situation.relocated) is not None and (a := problem.plant.activities.index.get(old.id)) is not None:
        own = Change(old.id, placement_of(old), placement_of(report.activities[a]))
        changes = [own] * (own.before != own.after) + [change for change in changes if change.activity != old.id]
        distance = distance_of(changes)
    changes = changes + [Change(a.id, placement_of(a), None) for a in situation.removed if a.start is not None]
    schedule = situation.schedule.model_copy(update={"activities": report.activities})
    return Outcome.model_construct(
        status="partial" if parked else "recovered" if changes else "unchanged",
        algorithm=algorithm,
        optimal=solution.optimal and all(group.proven for group in parked),
        cutoff_reached=limits.reached,
        distance=distance,
        changes=changes,
        parked=parked,
        reworked=[activities[a].id for a in sorted(solution.rework.redone)],
        schedule=restamped(schedule) if schedule.format > 1 else schedule,  # a repair can only lower it
        elapsed_ms=round(1000 * (perf_counter() - limits.begun), 3),
    )


def _given_the_rework(group: Parked, at_stake: set[str]) -> Parked:
    if group.reason in ("no_resource", "contradictory_lags") or at_stake.isdisjoint(group.activities):
        return group
    return group.model_copy(update={"proven": False, "message": f"{group.message}. No rework was found that helps"})
