"""The library's entry points."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from time import perf_counter
from typing import Any, cast, get_args

from pydantic import ValidationError

from reknit._auto.scoring import may_improve
from reknit._board.limits import Limits
from reknit._events.apply import apply_event, policy_for, without_cancelled
from reknit._events.backlog import Backlog, ending
from reknit._events.situation import Situation
from reknit._explain.check import feasible_plant, repairable_plant
from reknit._model.base import given
from reknit._model.event import Event
from reknit._model.options import Algorithm, Objective, OnBrokenPin, Options, PlanObjective, Policy, chosen_options
from reknit._model.outcome import Outcome
from reknit._model.schedule import Schedule
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import tables_of, work_of
from reknit._repair.outcome import outcome_of
from reknit._repair.refusals import refuse_a_clash
from reknit._repair.series import Series
from reknit._repair.solve import Solution, solve
from reknit._repair.standing_plan import standing_plan
from reknit._support.build import COMPILED, HOW_TO_COMPILE
from reknit._support.collector import CollectorPaused
from reknit._support.errors import InputError

Search = Callable[[Plant, Situation, Options, Limits], Solution]


def recover(
    schedule: Schedule | dict[str, Any],
    event: Event | dict[str, Any] | Sequence[Event | dict[str, Any]],
    algorithm: Algorithm | None = None,
    objective: Objective | None = None,
    cutoff: float | None = None,
    seed: int | None = None,
    *,
    iterations: int | None = None,
    change_cost: int | None = None,
    lateness_cost: float | None = None,
    frozen_window: int | None = None,
    never_earlier: bool | None = None,
    on_broken_pin: OnBrokenPin | None = None,
    backmarking: bool | None = None,
    threads: int | None = None,
) -> Outcome:
    """Return a feasible schedule after the event, as close to the old one as `cutoff` seconds allow.

    Both may be given as plain dicts. A list of events is applied in order, and then repaired once. `Options` describes
    the other arguments. One that is None comes from the schedule's `policy`, or else has the default of `Options`.
    Raises `InputError` if the schedule is infeasible, an event does not apply to it, or an option is wrong. Work that
    cannot be placed is no error: it is parked.
    """
    begun = perf_counter()
    arguments = {
        "algorithm": algorithm,
        "objective": objective,
        "cutoff": cutoff,
        "seed": seed,
        "iterations": iterations,
        "change_cost": change_cost,
        "lateness_cost": lateness_cost,
        "frozen_window": frozen_window,
        "never_earlier": never_earlier,
        "on_broken_pin": on_broken_pin,
        "backmarking": backmarking,
        "threads": threads,
    }
    with CollectorPaused():
        before = feasible_plant(given(Schedule, schedule))

        def options_under(policy: Policy | None) -> Options:
            return checked_options(**chosen_options({}, policy, arguments))

        if isinstance(event, list | tuple):
            situation = _after_all(before, event, options_under)
            return answer(before, situation, options_under(situation.schedule.policy), begun)
        event = given(Event, cast(Event, event))
        options = options_under(policy_for(before.schedule, event))
        return answer(before, apply_event(before.schedule, event), options, begun)


def recover_after(
    backlog: Backlog | None, schedule: Schedule, event: Event, hint: Schedule | None = None, **options: Any
) -> Outcome:
    """Like `recover` with all its options given, but stay close to the plan from before any backlog.

    The search may start from the places in `hint`.
    """
    begun = perf_counter()
    with CollectorPaused():
        before, situation = feasible_plant(schedule), replace(apply_event(schedule, event), hint=hint)
        if backlog is not None:
            situation = ending(backlog, situation)
            if options.get("change_cost") is None:
                options["change_cost"] = work_of(backlog.before).activities.mean_duration()
        return answer(before, situation, checked_options(**options), begun)


def try_out(schedule: Schedule, event: Event, **options: Any) -> None:
    """Raise the `InputError` that `recover` would, mostly without a repair."""
    with CollectorPaused():
        situation = apply_event(schedule, event)
        if situation.may_be_refused:
            _first_answer(feasible_plant(schedule), situation, checked_options(**options))


def plan(
    schedule: Schedule | dict[str, Any],
    cutoff: float = 10.0,
    *,
    objective: PlanObjective = "makespan",
    threads: int = 1,
    seed: int = 0,
    iterations: int | None = None,
) -> Outcome:
    """Plan all unstarted, unpinned work from scratch, as well as `cutoff` seconds of search allow.

    This gives a first plan to a schedule that has none. `makespan` asks for the earliest end. `tardiness` asks for the
    least lateness times priority, then the least setup time, and then the earliest end. `cutoff=0` takes the first
    plan that is found, which for `makespan` is the paper's `reschedule`. `Options` describes the other arguments.
    """
    begun = perf_counter()
    options = checked_options(algorithm="reschedule", cutoff=cutoff, threads=threads, seed=seed, iterations=iterations)
    if objective not in get_args(PlanObjective):
        raise InputError(f"objective: should be 'makespan' or 'tardiness' (found {objective!r})")
    with CollectorPaused():
        before = repairable_plant(given(Schedule, schedule))
        goal = objective if may_improve(options) or objective != "makespan" else None
        return answer(before, replace(_as_it_stands(before), goal=goal), options, begun)


def make_feasible(schedule: Schedule | dict[str, Any], cutoff: float = 1.0) -> Outcome:
    """Return a feasible schedule as close as can be to one that breaks rules, such as a spreadsheet's."""
    begun = perf_counter()
    options = checked_options(cutoff=cutoff)
    with CollectorPaused():
        before = repairable_plant(given(Schedule, schedule))
        return answer(before, _as_it_stands(before), options, begun)


def answer(before: Plant, situation: Situation, options: Options, begun: float, search: Search = solve) -> Outcome:
    if not COMPILED:
        remedy = HOW_TO_COMPILE[0].upper() + HOW_TO_COMPILE[1:]
        warnings.warn(f"Reknit's kernel is not compiled, so repairs are slow. {remedy}.", stacklevel=3)
    if options.change_cost is None:
        options = options.model_copy(update={"change_cost": default_change_cost(before)})
    plant = Plant(situation.schedule, tables_of(situation.schedule))
    if plant.choices.count:
        situation = replace(situation, earlier_choices=before.choices)
    if situation.is_planners_move and situation.relocated is not None:
        refuse_a_clash(plant, situation.relocated.id)
    limits = Limits(options, begun, plant.activities.count)
    if search is solve and (outcome := standing_plan(before, plant, situation, options, limits)) is not None:
        return outcome
    return outcome_of(before, search(plant, situation, options, limits), situation, options.algorithm, limits)


def _after_all(before: Plant, events: Sequence[Any], options_under: Callable[[Policy | None], Options]) -> Situation:
    if not events:
        raise InputError("event: the list is empty")
    options_under(before.schedule.policy)  # so that no event is blamed for a wrong option
    series = Series(before.schedule, lambda step: _first_answer(before, step, options_under(step.schedule.policy)))
    for k, event in enumerate(events):
        try:
            if len(events) == 1:
                return apply_event(before.schedule, given(Event, event))
            series.add(given(Event, event))
        except InputError as error:
            raise InputError(f"event[{k}]: {str(error).removeprefix('event: ')}") from None
    return series.situation()


def _first_answer(before: Plant, situation: Situation, options: Options) -> Outcome:
    return answer(before, situation, options.model_copy(update={"cutoff": 0, "iterations": None}), perf_counter())


def _as_it_stands(plant: Plant) -> Situation:
    situation = without_cancelled(plant.schedule)
    pinned = (a for a in situation.schedule.activities if a.pinned and a.pinned != "time")
    return replace(situation, unpinned=frozenset(a.id for a in pinned if a.resource not in a.resources))


def default_change_cost(before: Plant) -> int:
    return before.activities.mean_duration()


def checked_options(**options: Any) -> Options:
    try:
        return Options(**options)
    except ValidationError as error:
        raise InputError.from_validation(error) from None
