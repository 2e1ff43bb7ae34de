"""The objective `delivery`, and a schedule's policy."""

import pytest

import reknit
from tests.support.builders import ALGORITHMS, breakdown, down, event, hot, lag, places, plant, task


def waiting_for_m1(due, **more):
    steps = [task("A", 10, "M1", 100, order="a"), task("A2", 10, "M2", 110, order="a"), task("B", 10, "M1", 110)]
    machines = {"M1": {"unavailable": [down(0, 100, "breakdown")]}}
    return plant(steps, [lag("A", "A2")], machines, orders=[{"id": "a", "due": due}], **more)


BACK_EARLY = event("machine.restored", resource="M1", at=20)
STAYS = {"A": (100, "M1"), "A2": (110, "M2"), "B": (110, "M1")}
COMES_FORWARD = {"A": (50, "M1"), "A2": (60, "M2"), "B": (110, "M1")}


@pytest.mark.parametrize(
    ("due", "options", "expected"),
    [
        (70, {}, COMES_FORWARD),
        (120, {}, STAYS),
        (70, {"lateness_cost": 2}, STAYS),
        (70, {"lateness_cost": 0}, STAYS),
        (70, {"never_earlier": True}, STAYS),
    ],
)
def test_work_comes_forward_just_as_far_as_an_order_gains_by_it(due, options, expected):
    assert places(reknit.recover(waiting_for_m1(due), BACK_EARLY, objective="delivery", **options)) == expected


@pytest.mark.parametrize(("objective", "first"), [("delivery", "H"), ("tardiness", "V")])
def test_a_hot_order_stays_hot_only_under_delivery(objective, first):
    schedule = plant([task("V", 10, "M1", 10, order="v")], orders=[{"id": "v", "due": 20, "priority": 100}])
    schedule = reknit.recover(schedule, hot(0, [task("H", 10, "M1")], due=10)).schedule
    assert places(reknit.recover(schedule, breakdown("M1", 0, until=10), objective=objective))[first] == (10, "M1")


def test_the_lateness_of_all_hot_orders_counts_together():
    steps = [task("long", 30, "M1", 0, order="long"), task("short", 5, "M1", 30, order="short")]
    orders = [{"id": "long", "due": 30, "hot": True, "priority": 50}, {"id": "short", "due": 5, "hot": True}]
    outcome = reknit.recover(plant(steps, orders=orders), breakdown("M1", 0, until=1), objective="delivery")
    assert places(outcome) == {"short": (1, "M1"), "long": (6, "M1")}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("priorities", [(1, 2), (0.25, 0.5), (3, 1e6)])
def test_the_lower_priority_is_parked_first(algorithm, priorities):
    steps = [task("low", 10, "M1", 0, order="low"), task("high", 10, "M1", 10, order="high")]
    orders = [{"id": name, "deadline": 20, "priority": p} for name, p in zip(("low", "high"), priorities, strict=True)]
    outcome = reknit.recover(plant(steps, orders=orders), breakdown("M1", 0, start=10, until=20), algorithm, "delivery")
    assert places(outcome) == {"low": None, "high": (0, "M1")}


def test_no_priority_is_worth_parking_more_activities():
    steps = [
        task("a", 5, "M1", 0, order="low"),
        task("b", 5, "M1", 5, order="low"),
        task("c", 10, "M1", 10, order="high"),
    ]
    orders = [{"id": "low", "deadline": 20}, {"id": "high", "deadline": 20, "priority": 900}]
    outcome = reknit.recover(plant(steps, orders=orders), breakdown("M1", 0, start=10, until=20), objective="delivery")
    assert [group.activities for group in outcome.parked] == [["c"]]


def test_an_argument_beats_the_policy_and_the_policy_beats_the_default():
    schedule = waiting_for_m1(70, policy={"objective": "delivery", "cutoff": 0.5})
    assert places(reknit.recover(waiting_for_m1(70), BACK_EARLY)) == STAYS
    assert places(outcome := reknit.recover(schedule, BACK_EARLY)) == COMES_FORWARD
    assert places(reknit.recover(schedule, BACK_EARLY, objective="balanced")) == STAYS
    assert outcome.schedule.model_dump()["policy"] == {"objective": "delivery", "cutoff": 0.5}


def test_a_cutoff_beats_the_iterations_of_a_policy():
    schedule = waiting_for_m1(70, policy={"objective": "delivery", "iterations": 5000})
    assert places(reknit.recover(schedule, BACK_EARLY, cutoff=0)) == STAYS


def test_a_policy_takes_every_repair_setting():
    assert reknit.Policy.model_validate(reknit.Options().model_dump()).cutoff == 1
    assert set(reknit.Policy.model_fields) - set(reknit.Options.model_fields) == {"archive_after", "repair_time"}


@pytest.mark.parametrize(
    ("policy", "message"),
    [
        ({"objektive": "delivery"}, "did you mean 'objective'"),
        ({"cutoff": -1}, "policy.cutoff"),
        ({"lateness_cost": float("nan")}, "policy.lateness_cost"),
    ],
)
def test_a_wrong_policy_is_refused_by_name(policy, message):
    with pytest.raises(ValueError, match=message):
        waiting_for_m1(70, policy=policy)
