"""Open hours in the CP-SAT model."""

from itertools import accumulate

from ortools.sat.python import cp_model

from reknit._time.windows import Window

Hours = tuple[Window, ...]


def open_time_before(
    model: cp_model.CpModel, point: cp_model.LinearExpr, is_end: bool, hours: Hours, present: cp_model.IntVar, most: int
) -> cp_model.IntVar:
    """If `present`, the start or the end of some work lies in an open stretch. Return the open time up to it."""
    worked, inside = model.new_int_var(0, most, ""), [model.new_bool_var("") for _ in hours]
    model.add_exactly_one([*inside, ~present])
    open_before = accumulate((hi - lo for lo, hi in hours), initial=0)
    for (lo, hi), before, literal in zip(hours, open_before, inside, strict=False):
        model.add_linear_constraint(point, lo + is_end, hi - 1 + is_end).only_enforce_if(literal)
        model.add(worked == before + point - lo).only_enforce_if(literal)
    return worked
