"""CP-SAT on one window of activities after another, with the rest held where it is, on one core."""

import random
from time import perf_counter

from ortools.sat.python import cp_model

import reknit
from benchmarks.cases import Case
from benchmarks.cpsat_peer import Trace, posed
from reknit._exact.cpsat_model import Model
from reknit._problem import time_points as points
from reknit._support.constants import NONE

# A window grows after a proof and shrinks otherwise. Each gets this long, beyond what holding the rest takes.
_FIRST_WINDOW, _LEAST_WINDOW, _GROWTH, _SECONDS_PER_WINDOW = 30, 8, 1.15, 0.3
_SECONDS_PER_VARIABLE = 2e-5


def solve(case: Case, hint: reknit.Schedule, seconds: float, seed: int) -> Trace:
    begun, rng = perf_counter(), random.Random(seed)
    built, hot, value = posed(case, hint)
    hinted = built.model.proto.solution_hint
    present, size = dict(zip(hinted.vars, hinted.values, strict=True)), float(_FIRST_WINDOW)
    trace: Trace = []
    while (left := seconds - (perf_counter() - begun)) > 0:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.random_seed = 1, rng.randrange(2**31)
        solver.parameters.max_time_in_seconds = min(left, _SECONDS_PER_WINDOW + _SECONDS_PER_VARIABLE * len(present))
        status = solver.solve(_holding(built, present, _outside_a_window(built, present, int(size), rng)))
        size = max(_LEAST_WINDOW, size * _GROWTH if status == cp_model.OPTIMAL else size / _GROWTH)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            reached = solver.value(hot), solver.value(value)
            if not trace or reached <= trace[-1][1]:
                trace.append((perf_counter() - begun, reached))
                present = dict(enumerate(solver.response_proto.solution))
        if status == cp_model.OPTIMAL and size > _GROWTH * len(built.live):
            break
    return trace


def _outside_a_window(built: Model, present: dict[int, int], size: int, rng: random.Random) -> list[int]:
    """A window is the work near a moved activity's new time or its old one, perhaps with the rest of its order."""
    problem = built.problem
    start = {a: present[built.time[points.start(a)].index] for a in built.live}
    centre = rng.choice([a for a in built.live if start[a] != problem.old_start[a]] or built.live)
    time = rng.choice([start[centre], problem.wanted_start(centre)])
    order = problem.order[centre] if rng.random() < 0.5 else NONE
    nearest = sorted(
        built.live, key=lambda a: (a != centre, order == NONE or problem.order[a] != order, abs(start[a] - time))
    )
    return nearest[size:]


def _holding(built: Model, present: dict[int, int], held: list[int]) -> cp_model.CpModel:
    model = built.model.clone()
    model.clear_hints()
    model.proto.solution_hint.vars.extend(list(present))
    model.proto.solution_hint.values.extend(list(present.values()))
    for a in held:
        choices = (chosen for h in built.problem.holds_of(a) for chosen in built.uses.get(h, {}).values())
        for variable in (built.time[points.start(a)], *(chosen for chosen in choices if present[chosen.index])):
            model.add(model.get_int_var_from_proto_index(variable.index) == present[variable.index])
    return model
