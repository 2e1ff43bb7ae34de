"""Wishes that cannot be granted: a hot order or a planner's move that would cost a pin, or break a rule."""

from reknit._events.runs import lags_of
from reknit._events.situation import Situation
from reknit._explain.reasons import cause_alone
from reknit._explain.verify import Verifier
from reknit._explain.violations import Fault, describe
from reknit._model.outcome import Parked
from reknit._problem import time_points as points
from reknit._problem.pins import PLACE_PIN
from reknit._problem.plant import Plant
from reknit._problem.problem import Problem
from reknit._repair.solve import Solution
from reknit._support.arrays import Ints, copied, listed
from reknit._support.constants import NONE
from reknit._support.errors import InputError, first_few

_OF_THE_PLACE_ALONE = ("downtime", "endless", "resource", "held", "release", "deadline")


def refuse_a_clash(plant: Plant, name: str) -> None:
    """Hold a planner's place against what cannot give way: dates, downtime, started work and other pinned places."""
    table, started = plant.activities, plant.started()
    moved, time = table.index[name], listed(table.time)
    fixed = copied(table.resource)
    for a, (begun, pin) in enumerate(zip(listed(started), listed(table.pinned), strict=True)):
        if not begun and (pin != PLACE_PIN or time[points.start(a)] < plant.now or a == moved):
            fixed[a] = NONE

    def faults(resource: Ints) -> list[Fault]:
        return [f for f in Verifier(plant, table.time, resource, started).run() if not f[0].startswith("parked")]

    # An earlier event of a list may have ruled a pinned place out.
    for a in {table.owner[h] for rule, h, _, _ in faults(fixed) if rule in _OF_THE_PLACE_ALONE}:
        if not started[a]:
            fixed[a] = NONE
    anyway = set(faults(fixed))
    fixed[moved] = table.resource[moved]
    clashes = [describe(plant, fault) for fault in faults(fixed) if fault not in anyway]
    if messages := [clash.message for clash in clashes if name in clash.activities or clash.rule == "capacity"]:
        others = {other for clash in clashes if name in clash.activities for other in clash.activities} - {name}
        pinned = [f"{other} is pinned" for other in sorted(others) if not started[table.index[other]]]
        raise InputError(f"data.start: {name!r} cannot be put there: {first_few([*messages, *pinned])}")


def refuse_a_full_vessel(problem: Problem, situation: Situation, unplaced: list[int]) -> None:
    """Parking the next step would free the vessel in the plan alone."""
    if situation.relocated is None or not problem.vessels.exist:
        return
    table, schedule, moved = problem.plant.activities, situation.schedule, situation.relocated.id
    vessel = schedule.activities[table.index[moved]].resource
    for link in lags_of(schedule, [b for b in unplaced if table.resource[b] != NONE], onward=False):
        a = table.index[link.predecessor]
        if link.blocking and problem.started[a] and schedule.activities[a].resource == vessel:
            raise InputError(
                f"data.start: {moved!r} cannot be put there, since {link.predecessor!r} stays in {vessel} "
                f"until {link.successor!r} starts"
            )


def refuse_displaced_pins(solution: Solution, situation: Situation, unplaced: list[int], parked: list[Parked]) -> None:
    """No outcome grants the wish and keeps the pin, since parking the one would park the other with it."""
    activities, moved = situation.schedule.activities, situation.relocated and situation.relocated.id
    for a in sorted(unplaced, key=lambda a: activities[a].id != moved):
        name = activities[a].id
        if name == moved or (solution.diagnosis.problem.has_pin(a) and a not in solution.lost_to_time):
            cause = next(cause_alone(group) for group in parked if name in group.activities)
            if moved is None:
                raise InputError(f"data.constraints: the hot order would displace the pinned {name!r}: {cause}")
            obstacle = "" if name == moved else f", since it would displace the pinned {name!r}"
            raise InputError(f"data.start: {moved!r} cannot be put there{obstacle}: {cause}")
