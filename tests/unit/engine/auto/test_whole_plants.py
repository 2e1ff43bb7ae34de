"""Plants with shifts, setups, crews and a furnace at once, in which a repair has to stay near its cause."""

import random

import pytest

import reknit
from benchmarks import cases, whole_plants

pytestmark = pytest.mark.thorough
WEEK = 7 * 1440


@pytest.fixture(scope="module", params=[2000, 20_000])
def document(request):
    return whole_plants.running(whole_plants.whole_plant(request.param, seed=request.param))


@pytest.fixture(scope="module")
def schedule(document):
    return reknit.Schedule.model_validate(document)


@pytest.mark.parametrize("iterations", [0, 20_000])
def test_a_repair_moves_a_few_days_of_work_however_long_the_plan(schedule, iterations):
    rng = random.Random(iterations)
    for resource in (f"M{rng.randrange(10)}", f"Operator {rng.randrange(9)}", "Furnace"):
        stop = whole_plants.stop(resource, day=7 + rng.randrange(5))
        outcome = reknit.recover(schedule, stop, objective="delivery", iterations=iterations)
        assert outcome.parked == []
        assert outcome.distance.changed < 700
    assert reknit.check(outcome.schedule) == []


def test_a_hot_order_moves_nothing_in_the_weeks_after_it(document, schedule):
    hot = cases.hot_order(document, random.Random(1))
    outcome = reknit.recover(schedule, hot, objective="delivery", iterations=20_000)
    assert outcome.parked == []
    assert max(change.before.start for change in outcome.changes if change.before) < hot["data"]["at"] + 3 * WEEK
