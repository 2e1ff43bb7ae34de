"""The search that learns, against CP-SAT and against trying every start."""

import random
from itertools import product

import pytest

import reknit
from benchmarks import crew_plants
from reknit._board.budget import Budget
from reknit._board.loading import board_with_starts
from reknit._events.situation import Situation
from reknit._exact.cpsat import search_for_proof
from reknit._exact.learning.project import Project
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import Tables
from reknit._repair.posing import pose
from tests.support import oracle
from tests.support.builders import breakdown, down, lag, need, plant, task


def tied_project(rng, size, **more):
    """Unplanned work under two capacities, with lags drawn so that some have no schedule."""
    steps = [
        task(f"A{i}", rng.randint(1, 4), "R", units=rng.randint(1, 4), order="O")
        | {"needs": [need("S", units=rng.randint(1, 3), duration=rng.choice([None, 2]))]}
        for i in range(size)
    ]
    pairs = [sorted(rng.sample(range(size), 2)) for _ in range(size)]
    lags = [
        lag(f"A{i}", f"A{j}", type="start_to_start", min=rng.randint(-2, 2), max=rng.randint(2, 7)) for i, j in pairs
    ]
    pools = {
        "R": {"capacity": 5, "unavailable": [down(2, rng.randint(2, 6), units=2)]},
        "S": {"capacity": 4, "unavailable": [down(7, rng.randint(7, 9))]},
    }
    return plant(steps, lags, pools, orders=[{"id": "O", **more}])


def every_plan(schedule, before):
    """Yield the starts of each feasible plan that starts everything before that time."""
    data = schedule.model_dump()
    for starts in product(range(before), repeat=len(data["activities"])):
        for activity, start in zip(data["activities"], starts, strict=True):
            activity |= {"start": start, "end": start + activity["duration"], "resource": "R"}
            activity["needs"][0]["resource"] = "S"
        if not oracle.faults(data):
            yield starts


@pytest.mark.thorough
def test_a_plan_is_the_shortest_or_proven_impossible():
    rng, impossible = random.Random(1), 0
    for _ in range(25):
        schedule = tied_project(rng, 3, deadline=9)
        durations = [activity.duration for activity in schedule.activities]
        ends = [max(map(sum, zip(starts, durations, strict=True))) for starts in every_plan(schedule, 9)]
        outcome = reknit.plan(schedule, cutoff=60)
        if ends:
            assert (max(a.end for a in outcome.schedule.activities), outcome.optimal) == (min(ends), True)
        else:
            assert any(group.proven for group in outcome.parked)
        impossible += not ends
    assert 2 < impossible < 20


@pytest.mark.thorough
def test_it_agrees_with_cp_sat_on_whether_there_is_a_schedule():
    rng, impossible = random.Random(2), 0
    for _ in range(60):
        schedule = tied_project(rng, rng.randint(4, 9))
        problem = pose(Plant(schedule, Tables(schedule)), Situation(schedule), reknit.Options())
        project = Project(problem, problem.live(), Budget())
        starts = project.find(Budget())
        assert (starts is None) == (search_for_proof(problem, 60) == "impossible")
        assert starts is None or board_with_starts(problem, starts, problem.routes.start)
        impossible += starts is None
    assert 10 < impossible < 50


@pytest.mark.thorough
def test_a_repair_of_a_tied_project_that_is_called_optimal_is_the_closest():
    rng, proven = random.Random(3), 0
    while proven < 8:
        planned = reknit.plan(tied_project(rng, 3, deadline=13), cutoff=60)
        if planned.parked:
            continue
        old = [activity.start for activity in planned.schedule.activities]
        outcome = reknit.recover(planned.schedule, breakdown("R", 0, until=2, units=4), change_cost=3, iterations=2000)
        if outcome.optimal and not outcome.parked:
            shifts = ([abs(a - b) for a, b in zip(old, new, strict=True)] for new in every_plan(outcome.schedule, 13))
            least = min(sum(shift + 3 for shift in plan if shift) for plan in shifts)
            assert outcome.distance.total_shift + 3 * outcome.distance.changed == least
            proven += 1


def test_a_tied_project_of_fifty_is_repaired_far_closer_than_by_shifting():
    schedule = reknit.Schedule.model_validate(crew_plants.project(50, 2, pools=5, maximum_lags=True))
    outage = breakdown(schedule.resources[0].id, 0, start=20, until=26)
    shifted, searched = (
        reknit.recover(schedule, outage, name, iterations=3000) for name in ("right-shift-affected", "auto")
    )
    assert shifted.parked == searched.parked == []
    assert 2 * searched.distance.total_shift < shifted.distance.total_shift
