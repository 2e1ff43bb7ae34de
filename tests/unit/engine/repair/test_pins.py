"""Pins on the time or the resource alone, and what becomes of a pin that cannot hold."""

import pytest

import reknit
from tests.support.builders import ALGORITHMS, breakdown, hot, lag, need, places, plant, task

pytestmark = pytest.mark.parametrize("algorithm", ALGORITHMS)


def pins(outcome):
    return {activity.id: activity.pinned for activity in outcome.schedule.activities}


def test_a_time_pin_changes_its_resources_and_displaces_other_work(algorithm):
    steps = [task("P", 10, "M1 M2", 5, pinned="time", needs=[need("Ann")]), task("B", 10, "M2", 0)]
    outcome = reknit.recover(plant(steps), breakdown("M1", 0), algorithm)
    assert places(outcome) == {"P": (5, "M2", "Ann"), "B": (15, "M2")}
    assert pins(outcome)["P"] == "time"


def test_a_resource_pin_waits_for_its_machine(algorithm):
    schedule = plant([task("P", 10, "M1 M2", 0, pinned="resource")])
    outcome = reknit.recover(schedule, breakdown("M1", 0, until=30), algorithm)
    assert (places(outcome), pins(outcome)) == ({"P": (30, "M1")}, {"P": "resource"})


def test_a_whole_pin_keeps_its_operator(algorithm):
    schedule = plant([task("P", 10, "M1", 0, pinned=True, needs=[need("Ann Ben")])])
    assert places(reknit.recover(schedule, breakdown("Ann", 0), algorithm)) == {"P": None}


@pytest.mark.parametrize(
    ("kind", "phrase"), [(True, "pinned to M1 at 0"), ("time", "pinned to start at 0"), ("resource", "pinned to M1;")]
)
def test_a_pin_that_cannot_hold_is_lost_and_its_work_parked_or_moved(algorithm, kind, phrase):
    schedule = plant(
        [task("P", 10, "M1 M2", 0, pinned=kind)], machines={"M2": {"unavailable": [{"start": 0, "end": 4}]}}
    )
    parked, moved = (reknit.recover(schedule, breakdown("M1", 0), algorithm, on_broken_pin=w) for w in ("park", "move"))
    assert [(group.reason, group.proven) for group in parked.parked] == [("pin", True)]
    assert phrase in parked.parked[0].message
    assert places(moved) == {"P": (4, "M2")}
    assert pins(parked) == pins(moved) == {"P": False}
    assert parked.schedule.stopgaps[0].pins == moved.schedule.stopgaps[0].pins == {"P": kind}


def test_only_the_pins_that_cannot_hold_are_released(algorithm):
    starts = {"A": 0, "B": 10, "C": 40}
    steps = [task(name, 10, f"M{name}", start, pinned=True) for name, start in starts.items()]
    schedule = plant(steps, [lag("A", "B"), lag("B", "C")])
    outcome = reknit.recover(schedule, breakdown("MA", 0, until=5), algorithm, on_broken_pin="move")
    assert places(outcome) == {"A": (5, "MA"), "B": (15, "MB"), "C": (40, "MC")}
    assert pins(outcome) == {"A": False, "B": False, "C": True}


def test_a_pin_that_rework_saves_is_not_released(algorithm):
    schedule = plant([task("A", 6, "M1", 0), task("P", 3, "M2", 6, pinned="resource")], [lag("A", "P", max=0)])
    outcome = reknit.recover(schedule, breakdown("M2", 3, until=9, on_expiry="rework"), algorithm, on_broken_pin="move")
    assert (outcome.reworked, pins(outcome)["P"]) == (["A"], "resource")


def test_work_that_restarts_loses_its_resource_pin(algorithm):
    schedule = plant([task("P", 10, "M1", 0, pinned="resource")])
    outcome = reknit.recover(schedule, breakdown("M1", 5, until=8), algorithm)
    assert (places(outcome), pins(outcome)) == ({"P": (8, "M1")}, {"P": False})


def test_a_hot_order_leaves_each_pin_what_it_keeps(algorithm):
    steps = [task("T", 10, "M1", 0, pinned="time"), task("R", 10, "M1 M2", 10, pinned="resource")]
    outcome = reknit.recover(plant(steps), hot(0, [task("H", 5, "M1")]), algorithm, on_broken_pin="move")
    assert (places(outcome)["T"], places(outcome)["R"][1]) == ((0, "M1"), "M1")
    assert pins(outcome) == {"T": "time", "R": "resource", "H": False}
