"""After a stopgap or a backlog, a repair aims at the places from before, and is reported against the last version."""

from reknit._board.board import Board
from reknit._board.loading import board_of
from reknit._events.situation import Situation
from reknit._model.parts import Activity
from reknit._model.placement import placement_of
from reknit._model.schedule import Schedule
from reknit._problem.plant import Plant
from reknit._problem.problem import Problem
from reknit._support.arrays import ints
from reknit._support.constants import NEVER, NONE

Homes = dict[int, tuple[int, list[int]]]
"""The start and the resources of each activity's holds."""


def homes_of(plant: Plant, situation: Situation) -> Homes:
    """Return the places from before of the unstarted work that is elsewhere now. A new plan aims at none."""
    if situation.goal or not (situation.homes or situation.homeless):
        return {}
    homes, started, activities = {}, plant.started(), plant.schedule.activities
    index, resources = plant.activities.index, plant.resource_index
    for name in situation.homeless - situation.homes.keys():
        if not started[new := index[name]] or name in situation.lost:
            homes[new] = NEVER, [NONE] * (1 + len(activities[new].needs))
    for name, place in situation.homes.items():
        a, held = index.get(name), [resources[r] for r in (place.resource, *place.needs) if r in resources]
        if a is None or (started[a] and name not in situation.lost) or len(held) != 1 + len(activities[a].needs):
            continue
        if place != placement_of(activities[a]):
            homes[a] = place.start, held
    return homes


def board_like(problem: Problem, hint: Schedule) -> Board:
    """Return a board with those of another plan's places that the problem allows."""
    plant = problem.plant
    starts, resources = ints(problem.count), ints(problem.holds, NONE)
    for activity in hint.activities:
        a = plant.activities.index.get(activity.id)
        if a is None or activity.start is None or not problem.is_live(a):
            continue
        held = [
            plant.resource_index.get(name, NONE) for name in (activity.resource, *(n.resource for n in activity.needs))
        ]
        if len(activity.needs) == len(plant.schedule.activities[a].needs) and problem.may_hold(a, held):
            starts[a], h = activity.start, a
            for r in held:
                resources[h], h = r, problem.next_hold[h]
    chosen = problem.routes.within_reach({choice.id: choice.chosen or "" for choice in hint.choices})
    return board_of(problem, starts, resources, chosen)


def pinned_again(activities: list[Activity], plant: Plant, situation: Situation) -> list[int]:
    """Give work the pin that the stopgap cost it, where it has again what that pin kept, and any late pin.

    Return its positions.
    """
    found = []
    for name, pin in situation.home_pins.items():
        a, home = plant.activities.index.get(name), situation.homes.get(name)
        place = None if a is None else placement_of(activities[a])
        if a is not None and home is not None and place is not None and not activities[a].pinned:
            kept = {"time": place.start == home.start, "resource": place.resource == home.resource}
            if kept.get(str(pin), place == home):
                activities[a] = activities[a].model_copy(update={"pinned": pin})
                found.append(a)
    for name, pin in situation.late_pins.items():
        if activities[a := plant.activities.index[name]].start is not None:
            activities[a] = activities[a].model_copy(update={"pinned": pin})
            found.append(a)
    return found
