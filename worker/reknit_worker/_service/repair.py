"""Running the engine for the service: a shorter search while others wait, and a simpler algorithm after a failure."""

from math import inf
from time import perf_counter
from typing import Any

import structlog

import reknit
from reknit._internal import Backlog, check_a_version, policy_for, recover_after, recover_toward
from reknit_worker._config.settings import Settings
from reknit_worker._service.admission import own_options

log = structlog.get_logger()

_SIMPLEST = {"algorithm": "right-shift-affected", "cutoff": 0, "iterations": None}
_SHORTEST_USEFUL_CUTOFF = 0.005
_SECONDS_FOR_A_POLICY = 60
# These are refused if the search finds no place for pinned work.
_WISHES = ("reknit.activity.moved", "reknit.order.hot")

Aim = Backlog | reknit.Schedule | None
"""What to stay close to, if not the last version: the plan from before a backlog, or one that was previewed."""


def repair(
    schedule: reknit.Schedule,
    event: reknit.Event,
    settings: Settings,
    attempt: int = 1,
    other_schedules: int = 0,
    most_seconds: float = inf,
    aim: Aim = None,
    hint: reknit.Schedule | None = None,
) -> tuple[reknit.Outcome, dict[str, Any]]:
    """Return a checked outcome, and the facts that the metrics want of it. `other_schedules` are waiting."""
    begun, options = perf_counter(), options_for(schedule, event, settings)
    options["cutoff"] = min(options["cutoff"], longest_cutoff(settings), most_seconds)
    if other_schedules and settings.shorten_under_backlog:
        # Then n schedules take about ln(n) cut-offs instead of n.
        share = options["cutoff"] / (1 + other_schedules)
        options["cutoff"] = share if share >= _SHORTEST_USEFUL_CUTOFF else 0
    # Two processes have died on this event, perhaps inside the algorithm.
    fell_back = attempt > 2
    if fell_back:
        log.warning("falling back to a simpler algorithm", attempt=attempt)
    try:
        if fell_back:
            outcome = _checked(schedule, event, options | _SIMPLEST)
        else:
            outcome = _checked(schedule, event, options, aim, hint)
    except reknit.InputError:
        raise
    except Exception:
        if fell_back:
            raise
        log.exception("falling back to a simpler algorithm", failed=options["algorithm"])
        outcome, fell_back = _checked(schedule, event, options | _SIMPLEST), True
    facts = {
        "status": outcome.status,
        "engine_seconds": perf_counter() - begun,
        "cutoff_reached": outcome.cutoff_reached,
        "fell_back": fell_back,
        "distance": outcome.distance.model_dump(),
        "parked": [(group.reason, len(group.activities)) for group in outcome.parked],
    }
    return outcome, facts


def options_for(schedule: reknit.Schedule, event: reknit.Event, settings: Settings) -> dict[str, Any]:
    return settings.engine_options(policy_for(schedule, event)) | own_options(event)


def longest_cutoff(settings: Settings) -> float:
    """A policy may ask for more than the worker's cut-off, but Celery's time limit is fixed when the worker starts."""
    return 2 * settings.cutoff + _SECONDS_FOR_A_POLICY


def published(outcome: reknit.Outcome) -> dict[str, Any]:
    """Return all but the schedule. Only the model's own dump leaves out the `needs` of a place that has none."""
    return outcome.model_dump(exclude={"schedule"})


def _recovered(
    schedule: reknit.Schedule, event: reknit.Event, options: dict[str, Any], aim: Aim, hint: reknit.Schedule | None
) -> reknit.Outcome:
    """A rejection is final, so a backlog or a stall must not cause one: the last word has a search without a clock."""
    try:
        if isinstance(aim, reknit.Schedule):
            return recover_toward(aim, schedule, event, **options)
        if aim or hint:
            return recover_after(aim, schedule, event, hint, **options)
        return reknit.recover(schedule, event, **options)
    except reknit.InputError:
        if event.type not in _WISHES or not (options["cutoff"] or aim):
            raise
    unhurried: dict[str, Any] = options | {"cutoff": 0}
    return reknit.recover(schedule, event, **unhurried)


def _checked(
    schedule: reknit.Schedule,
    event: reknit.Event,
    options: dict[str, Any],
    aim: Aim = None,
    hint: reknit.Schedule | None = None,
) -> reknit.Outcome:
    """The engine checks its placements; this checks the models that will be published."""
    outcome = _recovered(schedule, event, options, aim, hint)
    try:
        violations = [violation.message for violation in check_a_version(outcome.schedule)]
    except reknit.InputError as error:
        violations = [str(error)]
    if violations:
        raise RuntimeError(f"{outcome.algorithm} returned an infeasible schedule: {violations[0]}")
    return outcome
