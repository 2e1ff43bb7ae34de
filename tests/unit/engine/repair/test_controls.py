"""The frozen window, and never earlier than planned."""

import random

import pytest

import reknit
from tests.support.builders import ALGORITHMS, breakdown, hot, lag, places, plant, task
from tests.support.random_plants import random_plant

QUEUE = plant([task("A", 10, "M1", 0), task("B", 10, "M1", 10), task("C", 10, "M1", 20)])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_hot_order_waits_for_the_frozen_work(algorithm):
    outcome = reknit.recover(QUEUE, hot(0, [task("H", 5, "M1")]), algorithm, frozen_window=15)
    assert (places(outcome)["A"], places(outcome)["B"]) == ((0, "M1"), (10, "M1"))
    assert not any(activity.pinned for activity in outcome.schedule.activities)


def test_a_hot_order_goes_right_behind_the_window():
    assert places(reknit.recover(QUEUE, hot(0, [task("H", 5, "M1")]), frozen_window=15))["H"] == (20, "M1")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_what_the_event_forces_moves_and_the_rest_of_the_window_does_not(algorithm):
    steps = [task("A", 5, "M1 M2", 0), task("after", 5, "M3", 5), task("bystander", 8, "M2", 1)]
    outcome = reknit.recover(plant(steps, [lag("A", "after")]), breakdown("M1", 0), algorithm, frozen_window=30)
    assert places(outcome) == {"A": (9, "M2"), "after": (14, "M3"), "bystander": (1, "M2")}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_window_gives_way_before_work_is_parked(algorithm):
    outcome = reknit.recover(QUEUE, hot(0, [task("H", 5, "M1")], deadline=6), algorithm, frozen_window=15)
    assert outcome.status == "recovered"


def test_later_work_does_not_move_into_the_window():
    schedule, maintenance = plant([task("A", 10, "M1", 20)]), breakdown("M1", 0, start=25, until=90)
    assert places(reknit.recover(schedule, maintenance))["A"] == (15, "M1")
    assert places(reknit.recover(schedule, maintenance, frozen_window=18))["A"] == (90, "M1")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_nothing_starts_earlier_than_planned_if_that_is_ruled_out(algorithm):
    rng, earlier = random.Random(3), {False: 0, True: 0}
    for _ in range(60):
        schedule = reknit.Schedule.model_validate(random_plant(rng, 8))
        maintenance = breakdown("M0", 0, start=rng.randint(3, 15), until=40)
        for setting in earlier:
            changes = reknit.recover(schedule, maintenance, algorithm, iterations=300, never_earlier=setting).changes
            earlier[setting] += sum(c.after.start < c.before.start for c in changes if c.before and c.after)
    assert earlier[True] == 0
    assert earlier[False] > 0 or algorithm == "right-shift-affected"
