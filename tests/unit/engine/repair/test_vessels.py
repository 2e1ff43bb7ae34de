"""A product holds its vessel until the next step starts."""

import pytest

import reknit
from tests.support.builders import (
    ALGORITHMS,
    breakdown,
    event,
    hot,
    lag,
    need,
    places,
    plant,
    run_through,
    setups,
    task,
)


def brewery(**more):
    steps = [task("rest", 20, "T1 T2", 0), task("filter", 10, "Filter", 20), task("next", 10, "T1", 20)]
    return plant(steps, [lag("rest", "filter", blocking=True)], **more)


def ring():
    """Two products that change places at 20."""
    steps = [task("a1", 10, "M1", 10), task("a2", 10, "M2", 20), task("b1", 10, "M2", 10), task("b2", 10, "M1", 20)]
    return plant(steps, [lag("a1", "a2", blocking=True), lag("b1", "b2", blocking=True)])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_next_batch_waits_until_the_vessel_is_empty(algorithm):
    outcome = run_through(brewery(), breakdown("Filter", 5, until=50), algorithm=algorithm)
    assert places(outcome) == {"rest": (0, "T1"), "filter": (50, "Filter"), "next": (50, "T1")}


def test_the_cause_names_the_product_in_the_vessel():
    changes = run_through(brewery(), breakdown("Filter", 5, until=50)).changes
    assert {change.activity: change.cause.activity for change in changes}["next"] == "rest"


def test_a_setup_begins_when_the_vessel_is_left():
    steps = [
        task("rest", 20, "T1", 0, family="red"),
        task("filter", 10, "Filter", 20),
        task("next", 10, "T1", 25, family="blue"),
    ]
    before = plant(steps, [lag("rest", "filter", blocking=True)], {"T1": {"setups": setups(red_blue=5)}})
    assert places(run_through(before, breakdown("Filter", 5, until=50)))["next"] == (55, "T1")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_products_that_change_places_do_so_later_together(algorithm):
    outcome = run_through(ring(), breakdown("M1", 0, until=15), algorithm=algorithm)
    assert outcome.parked == []
    if algorithm == "auto":
        assert places(outcome) == {"a1": (15, "M1"), "a2": (25, "M2"), "b1": (10, "M2"), "b2": (25, "M1")}


def test_a_first_plan_lets_products_change_places():
    unplaced = ring().model_dump(exclude={"activities": {"__all__": {"start", "resource", "end"}}})
    outcome = reknit.plan(reknit.Schedule.model_validate(unplaced), iterations=5000)
    assert places(outcome) == {"a1": (0, "M1"), "a2": (10, "M2"), "b1": (0, "M2"), "b2": (10, "M1")}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_successor_that_can_never_start_is_parked_with_its_reason(algorithm):
    outcome = run_through(brewery(), breakdown("Filter", 5), algorithm=algorithm)
    (parked,) = outcome.parked
    assert (parked.activities, parked.reason, parked.proven) == (["filter"], "no_resource", True)
    assert places(outcome)["rest"] == (0, "T1")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_full_vessel_that_breaks_is_still_emptied(algorithm):
    stops = breakdown("Filter", 5, until=50), breakdown("T1", 30, until=80)
    outcome = run_through(brewery(), *stops, algorithm=algorithm)
    assert places(outcome) == {"rest": (0, "T1"), "filter": (50, "Filter"), "next": (80, "T1")}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_steps_in_one_vessel_move_to_another_together(algorithm):
    steps = [task("fill", 10, "T1 T2 T3", 10), task("rest", 10, "T1 T3", 20)]
    before = plant(steps, [lag("fill", "rest", same_resource=True)])
    outcome = run_through(before, breakdown("T1", 0), algorithm=algorithm)
    assert [activity.resource for activity in outcome.schedule.activities] == ["T3", "T3"]


def test_a_step_that_is_tied_to_a_broken_vessel_says_so():
    steps = [task("fill", 10, "T1 T2", 0), task("rest", 10, "T1 T2", 20)]
    before = plant(steps, [lag("fill", "rest", same_resource=True)])
    (parked,) = run_through(before, breakdown("T1", 15)).parked
    assert (parked.activities, parked.proven) == (["rest"], True)
    assert "fill" in parked.message


def test_a_hot_order_does_not_enter_a_full_vessel():
    outcome = run_through(brewery(), breakdown("Filter", 5, until=50), hot(25, [task("rush", 5, "T1")]))
    assert places(outcome)["rush"][0] >= 50


def test_late_news_takes_back_what_was_assumed_to_enter_a_full_vessel():
    in_time = run_through(brewery(), breakdown("Filter", 15, until=50))
    late = run_through(brewery(), event("clock.advanced", at=25), breakdown("Filter", 15, until=50))
    assert places(late) == places(in_time)


def test_a_late_start_of_the_next_step_does_so_too():
    outcome = run_through(
        brewery(), event("clock.advanced", at=25), event("activity.started", activity="filter", at=25)
    )
    assert places(outcome)["next"] == (25, "T1")


def test_a_reported_start_in_that_vessel_stands():
    started = event("activity.started", activity="next", at=20)
    outcome = run_through(brewery(), started, event("clock.advanced", at=25), breakdown("Filter", 15, until=50))
    assert places(outcome)["next"] == (20, "T1")


def test_a_move_into_a_full_vessel_is_refused():
    with pytest.raises(reknit.InputError, match="'next' cannot be put there, since 'rest' stays in T1 until 'filter'"):
        run_through(
            brewery(), breakdown("Filter", 5, until=50), event("activity.moved", activity="next", start=20, at=6)
        )


def test_a_run_that_is_cut_short_keeps_its_vessel_until_its_rest_starts():
    steps = [
        task("rest", 20, "T1", 0, needs=[need("Ann")]),
        task("filter", 10, "Filter", 20),
        task("next", 5, "T1", 20),
    ]
    before = plant(steps, [lag("rest", "filter", blocking=True)])
    outcome = run_through(before, breakdown("Ann", 10, until=100, running="split"))
    assert (places(outcome)["rest/2"], places(outcome)["next"]) == ((100, "T1", "Ann"), (110, "T1"))
