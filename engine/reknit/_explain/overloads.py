"""Finds where more of a capacity is taken than there is."""

from reknit._problem import time_points as points
from reknit._problem.plant import Plant
from reknit._support.arrays import Ints, copied, ints
from reknit._support.constants import NONE, UNLIMITED
from reknit._support.groups import Groups
from reknit._support.subset import Subset


def overloads(plant: Plant, occupied: Ints, since: Ints, until: Ints, started: Ints) -> list[tuple[int, int, int]]:
    """Return a hold at fault, the time and the load, for each rise of a load beyond a capacity of more than 1.

    Started work and reductions add to the load, but are never at fault. No hold is named twice.
    """
    table, holds = plant.activities, plant.activities.holds + len(plant.reductions)
    pool, key, units = ints(points.count(holds), NONE), ints(points.count(holds)), copied(table.units, holds)
    for h in range(holds):
        if h < table.holds:
            r, start, end = occupied[h], since[h], until[h]
        else:
            r, start, end, units[h] = plant.reductions[h - table.holds]
        if r != NONE and 1 < plant.capacity[r] < UNLIMITED:
            pool[points.start(h)] = pool[points.end(h)] = r
            key[points.start(h)], key[points.end(h)] = 2 * start + 1, 2 * end  # at one time, the ends come first
    steps = Groups(plant.resource_count, pool)
    steps.sort_by(key)
    found, suspects, load = [], Subset(holds), 0
    for k in range(len(steps.items)):
        point = steps.items[k]
        h = points.activity(point)
        if points.is_end(point):
            load -= units[h]
            suspects.discard(h)
            continue
        load += units[h]
        if h < table.holds and not started[table.owner[h]]:
            suspects.add(h)
        if load > plant.capacity[pool[point]] and suspects.size > 0:
            h = suspects.items[suspects.size - 1]
            suspects.discard(h)
            found.append((h, key[point] >> 1, load))
    return found
