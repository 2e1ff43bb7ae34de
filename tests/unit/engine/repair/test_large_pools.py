"""A pool with many units is searched by blocks, which must give what a look at every tick gives."""

import random

import pytest

import reknit
from tests.support.builders import breakdown, places, plant, task


def full_pool(rng, capacity):
    free, work = [0] * capacity, []
    for i in range(6 * capacity):
        lanes = sorted(range(capacity), key=free.__getitem__)[: rng.choice([1, 1, 1, 2, 5])]
        start, duration = free[lanes[-1]] + rng.choice([0, 0, 1]), rng.choice([rng.randint(1, 40), 20])
        work.append(task(f"A{i}", duration, "P", start, units=len(lanes)))
        for lane in lanes:
            free[lane] = start + duration
    return plant(work, machines={"P": {"capacity": capacity}})


@pytest.mark.parametrize("seed", range(4))
def test_right_shift_puts_displaced_work_into_the_first_gap_that_a_count_of_every_tick_finds(seed):
    rng = random.Random(seed)
    capacity = rng.randint(60, 120)
    schedule = full_pool(rng, capacity)
    outcome = reknit.recover(schedule, breakdown("P", 0, units=capacity // 2), "right-shift-affected", cutoff=0)
    moved, new = {change.activity for change in outcome.changes}, places(outcome)
    load = [capacity // 2] * 5000
    displaced = sorted((a for a in schedule.activities if a.id in moved), key=lambda a: a.start)
    assert len(displaced) > capacity
    for a in [a for a in schedule.activities if a.id not in moved] + displaced:
        start = next(t for t in range(a.start, 4000) if max(load[t : t + a.duration]) + a.units <= capacity)
        assert new[a.id][0] == start
        load[start : start + a.duration] = [level + a.units for level in load[start : start + a.duration]]


@pytest.mark.parametrize("seed", range(4))
def test_a_search_keeps_a_large_pool_within_its_capacity(seed):
    rng = random.Random(seed)
    outcome = reknit.recover(full_pool(rng, 60), breakdown("P", 15, until=70, units=25), iterations=4000, seed=seed)
    assert (outcome.parked, reknit.check(outcome.schedule)) == ([], [])
