"""Copies of orders that count pieces."""

import pytest

import reknit
from reknit_worker._orders.copies import order_copy
from tests.support.builders import event, lag, plant, task


@pytest.fixture
def schedule():
    """The steps are not listed in their order, and the very last has no quantity."""
    steps = [
        task("O-mould", 110, "M2", 30, order="O", quantity=100, fixed=10, durations={"M2": 110}),
        task("O-pack", 5, "M3", 140, order="O"),
        task("O-cut", 30, "M1", 0, order="O", quantity=15),
    ]
    lags = [lag("O-cut", "O-mould"), lag("O-mould", "O-pack", max=500, breach_cost=1)]
    return plant(steps, lags, orders=[{"id": "O"}])


def copied(schedule, **more):
    return order_copy(schedule, "O", "N", False, "order", **more)


def test_the_last_step_with_a_quantity_makes_the_pieces_and_the_others_follow(schedule):
    steps = copied(schedule, quantity=30)["activities"]
    assert [(a["id"], a.get("quantity"), a.get("fixed"), a["duration"], a["durations"]) for a in steps] == [
        ("N-mould", 30, 10, 40, {"M2": 40}),
        ("N-pack", None, None, 5, {}),
        ("N-cut", 5, None, 10, {}),
    ]


@pytest.mark.parametrize("on_shortfall", ["accept", "remake"])
def test_rests_and_shortfalls_leave_no_trace_in_a_copy(schedule, on_shortfall):
    stop = event("activity.stopped", at=80, activity="O-mould", good=40)
    finish = event("activity.finished", at=150, activity="O-mould/2", good=40, on_shortfall=on_shortfall)
    later = schedule
    for report in (stop, finish):
        later = reknit.recover(later, report, cutoff=0).schedule
        assert len(later.activities) > len(schedule.activities)
        assert [copied(later), copied(later, quantity=30)] == [copied(schedule), copied(schedule, quantity=30)]


def test_a_copy_has_the_routes_and_modes_and_leaves_them_to_be_chosen():
    modes = [{"id": "A", "resources": ["M1"]}, {"id": "B", "resources": ["M2"], "cost": 3}]
    step = task("O-cut", 10, "M1 M2", 0, order="O", costs={"M2": 1}, modes=modes)
    stopped = reknit.recover(plant([step], orders=[{"id": "O"}]), event("activity.stopped", at=5, activity="O-cut"))
    copy = copied(stopped.schedule)
    assert [(a["id"], a["costs"]) for a in copy["activities"]] == [("N-cut@A", {"M2": 1}), ("N-cut@B", {"M2": 1})]
    options = [{"id": "A", "activities": ["N-cut@A"]}, {"id": "B", "activities": ["N-cut@B"], "cost": 3}]
    assert copy["choices"] == [{"id": "N-cut", "options": options}]


def test_a_step_that_lost_all_its_pieces_is_not_copied_as_taking_no_time(schedule):
    lost = reknit.recover(schedule, event("activity.finished", at=30, activity="O-cut", good=0), cutoff=0).schedule
    with pytest.raises(reknit.InputError, match="a shortfall left 'O-mould' with no pieces"):
        copied(lost)
