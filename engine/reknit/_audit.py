"""The audit: each resource's failure, tried on the side."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from time import perf_counter
from typing import Any, Literal, get_args

from pydantic import BaseModel, ConfigDict

from reknit._events.apply import apply_event
from reknit._exact.cpsat import search_for_proof
from reknit._explain.check import feasible_plant, feasible_schedule
from reknit._model.base import given, validated
from reknit._model.choice_edits import pruned
from reknit._model.choices import spare_in
from reknit._model.event import Event, data_of
from reknit._model.options import Options
from reknit._model.outcome import Distance, Outcome, Parked
from reknit._model.schedule import Schedule
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import tables_of
from reknit._recover import answer, checked_options, default_change_cost
from reknit._repair.posing import pose
from reknit._repair.solve import solve
from reknit._support.errors import InputError

Verdict = Literal["does_not_fit", "unknown", "fits"]
"""The riskiest comes first."""


class Risk(BaseModel):
    """What one resource's failure would do. `fits` and `does_not_fit` are both proven.

    `cost` (the `balanced` objective), `distance` and `parked` describe the best repair that was found.
    """

    model_config = ConfigDict(frozen=True)

    resource: str
    verdict: Verdict
    cost: int
    distance: Distance
    parked: list[Parked]


def audit(
    schedule: Schedule | dict[str, Any],
    *,
    at: int | str | datetime | None = None,
    length: int | None = None,
    cutoff: float = 0.5,
    proof_seconds: float = 10.0,
    progress: Callable[[Risk], object] | None = None,
) -> list[Risk]:
    """Tell for each resource whether the planned work would still fit if it failed; the riskiest come first.

    The failure is `at` a time (by default now) and lasts `length` (by default until further notice). Each resource
    gets a repair of up to `cutoff` seconds, and where that settles nothing, CP-SAT gets up to `proof_seconds`.
    """
    if length is not None and length <= 0:
        raise InputError(f"length: should be greater than 0 (found {length})")
    options = checked_options(cutoff=cutoff)
    schedule = feasible_schedule(given(Schedule, schedule))
    before = feasible_plant(_without_repair_times(_without_parked(schedule)))
    options = options.model_copy(update={"change_cost": default_change_cost(before)})
    risks = []
    for resource in schedule.resources:
        risks.append(_assess(before, _failure(schedule, resource.id, at, length), options, proof_seconds))
        if progress is not None:
            progress(risks[-1])
    order = get_args(Verdict)
    return sorted(risks, key=lambda r: (order.index(r.verdict), -sum(len(g.activities) for g in r.parked), -r.cost))


def _without_parked(schedule: Schedule) -> Schedule:
    """Work that is parked already is no fault of any failure."""
    parked = {activity.id for activity in schedule.activities if activity.start is None} - spare_in(schedule.choices)
    placed = {activity.id for activity in schedule.activities} - parked
    activities = [activity for activity in schedule.activities if activity.id in placed]
    constraints = [c for c in schedule.constraints if c.predecessor in placed and c.successor in placed]
    choices = pruned(schedule.choices, parked)
    return schedule.model_copy(update={"activities": activities, "constraints": constraints, "choices": choices})


def _without_repair_times(schedule: Schedule) -> Schedule:
    """A failure that is tried until further notice must not be cut short by a forecast."""
    resources = [resource.model_copy(update={"repair_time": None}) for resource in schedule.resources]
    policy = schedule.policy and schedule.policy.model_copy(update={"repair_time": None})
    return schedule.model_copy(update={"resources": resources, "policy": policy, "stopgaps": []})


def _failure(schedule: Schedule, resource: str, at: int | str | datetime | None, length: int | None) -> Event:
    envelope = {"specversion": "1.0", "id": "audit", "source": "audit", "subject": schedule.id}
    data = {"resource": resource, "at": schedule.now if at is None else at}
    event = validated(Event, {**envelope, "type": "reknit.machine.breakdown", "data": data})
    until = None if length is None else data_of(event, schedule).at + length
    return event.model_copy(update={"data": {**data, "until": until}})


def _assess(before: Plant, failure: Event, options: Options, proof_seconds: float) -> Risk:
    situation = apply_event(before.schedule, failure)
    outcome = answer(before, situation, options, perf_counter())
    verdict = _verdict(outcome)
    if verdict == "unknown":
        plant = Plant(situation.schedule, tables_of(situation.schedule))
        found = search_for_proof(pose(plant, situation, options), proof_seconds)
        if found == "impossible":
            verdict = "does_not_fit"
        elif not isinstance(found, str):
            outcome = answer(before, situation, options, perf_counter(), partial(solve, known=found))
            verdict = _verdict(outcome)
    cost = outcome.distance.total_shift + (options.change_cost or 0) * (
        outcome.distance.changed + outcome.distance.rerouted
    )
    return Risk(
        resource=failure.data["resource"], verdict=verdict, cost=cost, distance=outcome.distance, parked=outcome.parked
    )


def _verdict(outcome: Outcome) -> Verdict:
    if not outcome.parked:
        return "fits"
    return "does_not_fit" if any(group.proven for group in outcome.parked) else "unknown"
