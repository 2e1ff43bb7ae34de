"""The part of the CP-SAT model that belongs to one resource: its capacity and its setups."""

from typing import NamedTuple

from ortools.sat.python import cp_model

from reknit._exact.cpsat_hours import Hours, open_time_before
from reknit._problem.problem import Problem
from reknit._support.constants import LAST_TIME, UNLIMITED
from reknit._time.windows import Window


class Hold(NamedTuple):
    activity: int
    start: cp_model.IntVar
    end: cp_model.LinearExpr
    interval: cp_model.IntervalVar
    present: cp_model.IntVar
    units: int


def add_load(
    model: cp_model.CpModel, problem: Problem, r: int, holds: list[Hold], taken: dict[Window, int], hours: Hours
) -> None:
    capacity = problem.plant.capacity[r]
    for hold in holds:
        if hold.units > capacity:
            model.add_bool_or([~hold.present])
    if capacity == 1:
        model.add_no_overlap([hold.interval for hold in holds])
        if problem.plant.schedule.resources[r].setups:
            _add_setups(model, problem, r, holds, hours)
    elif capacity != UNLIMITED:
        fixed = [model.new_fixed_size_interval_var(start, end - start, "") for start, end in taken]
        units = [*(hold.units for hold in holds), *taken.values()]
        model.add_cumulative([*(hold.interval for hold in holds), *fixed], units, capacity)


def _add_setups(model: cp_model.CpModel, problem: Problem, r: int, holds: list[Hold], hours: Hours) -> None:
    """Only consecutive holds owe a setup, so the sequence is a circuit through node 0, the history."""
    arcs: list[tuple[int, int, cp_model.LiteralT]] = [(0, 0, idle := model.new_bool_var(""))]
    counts_work = problem.setups.counts_work[r] and hours != ((problem.now, LAST_TIME),)
    up = [_up_times(model, problem, hold, hours) for hold in holds] if counts_work else []
    for i, (a, start, end, _, present, _) in enumerate(holds, 1):
        first = model.new_bool_var("")
        arcs += [(i, i, ~present), (0, i, first), (i, 0, model.new_bool_var(""))]
        model.add_implication(present, ~idle)
        if problem.setups.between(r, problem.ready_family[r], problem.family[a]):
            ready = problem.plant.changeovers.over_at(r, problem.ready_family[r], problem.family[a], problem.ready[r])
            model.add(start >= min(ready, problem.calendars.horizon, LAST_TIME + 1)).only_enforce_if(first)
        for j, other in enumerate(holds, 1):
            if i != j:
                arcs.append((i, j, follows := model.new_bool_var("")))
                setup = problem.setups.between(r, problem.family[a], problem.family[other.activity])
                model.add(other.start >= end + setup).only_enforce_if(follows)
                if up and problem.setups.is_working(r, problem.family[a], problem.family[other.activity]):
                    model.add(up[j - 1][0] >= up[i - 1][1] + setup).only_enforce_if(follows)
    model.add_circuit(arcs)


def _up_times(model: cp_model.CpModel, problem: Problem, hold: Hold, hours: Hours) -> list[cp_model.IntVar]:
    """Return how long the resource has been up at a hold's start and at its end."""
    points = (hold.start, False), (hold.end, True)
    return [open_time_before(model, *point, hours, hold.present, LAST_TIME - problem.now) for point in points]
