"""The paper's algorithms, against versions that try every tick."""

import random

import pytest

import reknit
from benchmarks import plants
from reknit._board.budget import Budget
from reknit._board.loading import old_board
from reknit._events.situation import Situation
from reknit._exact.temporal_network import TemporalNetwork
from reknit._paper.backjumping import Backjumping
from reknit._problem import time_points as points
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import Tables
from reknit._repair.posing import pose
from tests.support import oracle
from tests.support.builders import ALGORITHMS, breakdown, down, lag, places, plant, task
from tests.support.random_plants import LAG_TYPES

NEVER = 2**60


def free_resources(schedule, activity, runs, start):
    """Return (resource, end) for the resources that are free at that tick, in the order of the ESSLPE rule."""
    found = []
    for resource in (r for name in activity["resources"] for r in schedule["resources"] if r["id"] == name):
        end = oracle.finish(activity, resource, start)
        line = [run for run in runs.values() if run[2] == resource["id"]]
        if end is not None and all(run[1] <= start or end <= run[0] for run in line):
            succeeding = min((run[0] for run in line if run[0] >= end), default=NEVER)
            previous = max((run[1] for run in line if run[1] <= start), default=-NEVER)
            found.append((succeeding, -previous, len(found), resource["id"], end))
    return [entry[3:] for entry in sorted(found)]


def lags_hold(schedule, runs):
    placed = (c for c in schedule["constraints"] if c["predecessor"] in runs and c["successor"] in runs)
    return all(oracle.lag_holds(c, runs[c["predecessor"]], runs[c["successor"]]) for c in placed)


def plain_backtracking(schedule, order, min_starts, runs, deadline):
    if not order:
        return runs
    for start in range(min_starts[0], deadline):
        for resource, end in free_resources(schedule, order[0], runs, start):
            extended = {**runs, order[0]["id"]: (start, end, resource)}
            if end <= deadline and lags_hold(schedule, extended):
                solution = plain_backtracking(schedule, order[1:], min_starts[1:], extended, deadline)
                if solution:
                    return solution
    return None


def crowded_component(rng, scale=1, pauses=True):
    """A component to allocate among pins and downtime. The same draws give the same problem at any scale."""
    machines, size, activities = ["M0", "M1", "M2"][: rng.randint(1, 3)], rng.randint(2, 4), []
    for i in range(size):
        choice = rng.sample(machines, rng.randint(1, len(machines)))
        durations = {choice[0]: scale * rng.randint(1, 5)} if rng.random() < 0.3 else {}
        more = {"order": "O", "durations": durations, "interruptible": pauses and rng.random() < 0.2}
        activities.append(task(f"A{i}", scale * rng.randint(1, 4), " ".join(choice), **more))
    pins = [
        task(f"P{m}{t}", scale * rng.randint(1, 3), m, scale * t, pinned=True)
        for m in machines
        for t in range(0, 15, 3)
        if rng.random() < 0.4
    ]
    pairs = [(rng.randrange(j), j) for j in range(1, size)] + [sorted(rng.sample(range(size), 2))]
    lags = [
        lag(f"A{i}", f"A{j}", type=rng.choice(LAG_TYPES), min=scale * rng.randint(-3, 0), max=scale * rng.randint(1, 6))
        for i, j in pairs
    ]
    breaks = {m: {"unavailable": [down(scale * 16, scale * rng.randint(16, 18))]} for m in machines}
    schedule = plant(activities + pins, lags, breaks, orders=[{"id": "O", "deadline": scale * 24}])
    return schedule, size, sorted(scale * rng.randint(0, 4) for _ in range(size))


def backjump(schedule, size, min_starts, backmarking):
    problem = pose(Plant(schedule, Tables(schedule)), Situation(schedule), reknit.Options())
    board, network = old_board(problem), TemporalNetwork(problem, list(range(size)))
    search = Backjumping(board, backmarking)
    if not (network.build(Budget()) and search.allocate(network, list(range(size)), min_starts, Budget())):
        return None, search.jumps
    return [(board.time[points.start(a)], schedule.resources[board.resource[a]].id) for a in range(size)], search.jumps


@pytest.mark.thorough
def test_backjumping_with_and_without_backmarking_agrees_with_plain_backtracking():
    rng, jumped, impossible = random.Random(5), 0, 0
    for _ in range(500):
        schedule, size, min_starts = crowded_component(rng)
        data = schedule.model_dump()
        pins = {a["id"]: (a["start"], a["end"], a["resource"]) for a in data["activities"][size:]}
        runs = plain_backtracking(data, data["activities"][:size], min_starts, pins, 24)
        expected = runs and [runs[f"A{i}"][::2] for i in range(size)]
        for backmarking in (True, False):
            found, jumps = backjump(schedule, size, min_starts, backmarking)
            assert found == expected
        jumped, impossible = jumped + (jumps > 0), impossible + (expected is None)
    assert jumped > 100
    assert 20 < impossible < 300


def test_a_finer_time_unit_costs_no_more_jumps():
    for seed in range(200):
        coarse, coarse_jumps = backjump(*crowded_component(random.Random(seed), pauses=False), True)
        fine, fine_jumps = backjump(*crowded_component(random.Random(seed), scale=3600, pauses=False), True)
        assert (fine, fine_jumps) == (coarse and [(3600 * start, r) for start, r in coarse], coarse_jumps)


def right_shift_tick_by_tick(schedule, broken):
    """The paper's algorithms 1 and 2, for start-to-start lags."""
    activities = {
        a["id"]: a | {"resources": [r for r in a["resources"] if r != broken]} for a in schedule["activities"]
    }
    runs = {i: (a["start"], a["end"], a["resource"]) for i, a in activities.items() if a["resource"] != broken}
    arcs = []
    for c in schedule["constraints"]:
        arcs += [(c["predecessor"], c["successor"], c["min"])] + [
            (c["successor"], c["predecessor"], -(c["max"] or 0))
        ] * (c["max"] is not None)

    def earliest(i):
        return max([0, *(runs[tail][0] + gap for tail, head, gap in arcs if head == i and tail in runs)])

    def reallocate(i, start):
        runs.pop(i, None)
        start = max(start, earliest(i))
        while not (free := free_resources(schedule, activities[i], runs, start)):
            start += 1
        runs[i] = start, free[0][1], free[0][0]
        affected.add(i)

    affected, index = set(), list(activities).index
    for i in sorted(set(activities) - set(runs), key=lambda i: activities[i]["start"]):
        reallocate(i, activities[i]["start"])
    affected |= {i for i in runs if runs[i][0] < earliest(i)}
    while affected:
        i = max(affected, key=lambda i: (runs[i][0], -index(i)))
        affected.remove(i)
        while runs[i][0] < earliest(i) or any(t == i and runs[h][0] < runs[i][0] + gap for t, h, gap in arcs):
            for head, gap in [(i, None)] if runs[i][0] < earliest(i) else [(h, gap) for t, h, gap in arcs if t == i]:
                if gap is None or runs[head][0] < runs[i][0] + gap:
                    reallocate(head, runs[head][0])
    return {i: runs[i][::2] for i in activities}


@pytest.mark.parametrize("seed", range(15))
def test_right_shift_affected_agrees_with_a_version_that_tries_every_tick(seed):
    schedule = reknit.Schedule.model_validate(plants.parallel_machines(40, seed, component=4, resources=6))
    outcome = reknit.recover(schedule, breakdown("M2", 0), "right-shift-affected")
    assert places(outcome) == right_shift_tick_by_tick(schedule.model_dump(), "M2")


def test_the_esslpe_rule_takes_the_earliest_succeeding_start_then_the_latest_previous_end():
    around = {"R2": (8, 40), "R3": (2, 25), "R4": (6, 25)}
    others = [task(f"{r}{k}", 1, r, t) for r, (end, start) in around.items() for k, t in enumerate((end - 1, start))]
    schedule = plant([task("A", 10, "broken R1 R2 R3 R4", 10), *others])
    assert places(reknit.recover(schedule, breakdown("broken", 0), "right-shift-affected"))["A"] == (10, "R4")


def test_stn_recovery_moves_more_activities_by_less_than_right_shift_affected():
    schedule = reknit.Schedule.model_validate(plants.parallel_machines(600, seed=1))
    shifted, networked = (
        reknit.recover(schedule, breakdown("M3", 0), name, cutoff=0).distance for name in ALGORITHMS[1:3]
    )
    assert shifted.moved < networked.moved
    assert shifted.max_shift > networked.max_shift


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_search_stopped_by_the_cutoff_still_gives_a_feasible_schedule(algorithm):
    schedule = reknit.Schedule.model_validate(plants.parallel_machines(400, seed=2, component=40, resources=8))
    outcome = reknit.recover(schedule, breakdown("M3", 0), algorithm, cutoff=1e-6)
    assert reknit.check(outcome.schedule) == []
    assert {name for group in outcome.parked for name in group.activities} == {
        n for n, p in places(outcome).items() if not p
    }
