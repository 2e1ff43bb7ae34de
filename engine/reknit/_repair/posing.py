"""From a situation to the problem that an algorithm sees."""

from collections.abc import Set

from reknit._events.situation import Situation
from reknit._model.options import Options
from reknit._problem import time_points as points
from reknit._problem.plant import Plant
from reknit._problem.problem import Problem
from reknit._problem.terms import Terms


def pose(
    plant: Plant,
    situation: Situation,
    options: Options,
    redone: Set[int] = frozenset(),
    released: Set[int] = frozenset(),
    pins_hold: bool = False,
) -> Problem:
    """Started work that is lost or `redone` is planned again, without its pin."""
    started, index = plant.started(), plant.activities.index
    again = {*redone, *(index[name] for name in situation.lost)}
    for a in again:
        started[a] = 0
    terms = Terms(
        hot_orders={plant.order_index[name] for name in situation.hot_orders if name in plant.order_index},
        by_delivery=options.objective == "delivery",
        stays_hot=situation.stays_hot,
        never_earlier=options.never_earlier,
        released=again | released | {index[name] for name in situation.unpinned},
        pins_hold=pins_hold,
        is_plan=situation.goal is not None,
        own_shift=_own_shift(plant, situation),
        keeps_routes=options.algorithm != "auto" and situation.goal is None,
        earlier_choices=situation.earlier_choices,
    )
    return Problem(plant, started, terms)


def _own_shift(plant: Plant, situation: Situation) -> int:
    old = situation.relocated
    if old is None or old.start is None or old.id not in plant.activities.index:
        return 0
    return abs(plant.activities.time[points.start(plant.activities.index[old.id])] - old.start)
