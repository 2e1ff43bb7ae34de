"""Why each activity moved, and which orders end at another time."""

import json
import random
from collections import Counter

import pytest

import reknit
from reknit import Cause, OrderChange
from tests.support import cause_oracle
from tests.support.builders import ALGORITHMS, OBJECTIVES, breakdown, down, event, hot, lag, need, plant, setups, task
from tests.support.random_events import is_fair_refusal, random_case


def causes(outcome):
    return {change.activity: change.cause for change in outcome.changes}


def random_outcomes(seed):
    """Yield the dumped schedule, event and outcome of each algorithm, and the options that rank."""
    rng = random.Random(seed)
    schedule, happening = random_case(rng, rng.randint(2, 16))
    ranking = {
        "objective": rng.choice(OBJECTIVES),
        "change_cost": rng.randint(0, 4),
        "lateness_cost": rng.choice([0.5, 5]),
    }
    controls = {
        "iterations": rng.choice([0, 300]),
        "frozen_window": rng.choice([0, 0, 6]),
        "never_earlier": rng.random() < 0.2,
        "on_broken_pin": rng.choice(["park", "move"]),
    }
    for algorithm in ALGORITHMS:
        try:
            outcome = reknit.recover(schedule, happening, algorithm, **ranking, **controls)
        except reknit.InputError as error:
            if not is_fair_refusal(error):
                raise
        else:
            yield schedule.model_dump(), happening.model_dump(), outcome.model_dump(), ranking


@pytest.mark.thorough
def test_every_cause_is_true_and_no_gain_could_have_been_left_alone():
    seen = Counter()
    for seed in range(300):
        for before, happening, outcome, ranking in random_outcomes(seed):
            assert cause_oracle.false_causes(before, happening, outcome, **ranking) == [], seed
            assert outcome["orders"] == cause_oracle.changed_orders(before, outcome["schedule"]), seed
            seen.update((outcome["algorithm"], change["cause"]["kind"]) for change in outcome["changes"])
    kinds = ("event", "overdue", "downtime", "taken", "lag", "gain", "parked")
    assert set(seen) == {(algorithm, kind) for algorithm in ALGORITHMS for kind in kinds}


def test_the_check_refuses_causes_that_are_not_true():
    schedule, stop = (
        plant([task("A", 10, "M1", 0), task("B", 10, "M1", 10), task("C", 5, "M2", 90)]),
        breakdown("M1", 0, until=5),
    )
    outcome = reknit.recover(schedule, stop, cutoff=0).model_dump()
    options = {"objective": "balanced", "change_cost": 1, "lateness_cost": 5}
    assert cause_oracle.false_causes(schedule.model_dump(), stop.model_dump(), outcome, **options) == []
    [change] = [change for change in outcome["changes"] if change["activity"] == "B"]
    for lie in (
        *({"kind": kind} for kind in ("event", "overdue", "gain", "parked")),
        {"kind": "downtime", "resource": "M1"},
        {"kind": "taken", "resource": "M1", "activity": "C"},
        {"kind": "lag", "activity": "A"},
    ):
        change["cause"] = lie
        assert cause_oracle.false_causes(schedule.model_dump(), stop.model_dump(), outcome, **options) == [change]


def test_causes_lead_from_another_machine_back_to_the_breakdown():
    steps = [
        task("A", 30, "M1 M2", 10, order="O1"),
        task("B", 20, "M2", 30, order="O2"),
        task("C", 10, "M3", 50, order="O2"),
    ]
    orders = [{"id": "O1", "deadline": 40}, {"id": "O2", "due": 65}]
    outcome = reknit.recover(plant(steps, [lag("B", "C")], orders=orders, now=10), breakdown("M1", 10, until=500))
    assert causes(outcome) == {
        "A": Cause("downtime", "M1"),
        "B": Cause("taken", "M2", "A"),
        "C": Cause("lag", activity="B"),
    }
    assert outcome.orders == [OrderChange("O2", 60, 70, 65)]
    document = json.loads(outcome.model_dump_json())
    assert document["changes"][0]["cause"] == {"kind": "downtime", "resource": "M1"}
    assert causes(reknit.Outcome.model_validate(document)) == causes(outcome)


def test_of_two_true_causes_the_one_nearer_the_event_is_given():
    """No wait is allowed, so B and C are each in the way of the other."""
    steps = [task("C", 10, "M3", 20), task("B", 10, "M2", 10), task("A", 10, "M1", 0)]
    schedule = plant(steps, [lag("B", "C", max=0), lag("A", "B", max=0)])
    assert causes(reknit.recover(schedule, breakdown("M1", 0, until=5))) == {
        "A": Cause("downtime", "M1"),
        "B": Cause("lag", activity="A"),
        "C": Cause("lag", activity="B"),
    }


def test_a_setup_an_operator_and_a_part_of_a_capacity_are_causes():
    machines = {"M1": {"setups": setups(red_blue=10)}}
    schedule = plant([task("A", 10, "M1", 15, family="blue")], machines=machines)
    outcome = reknit.recover(schedule, hot(0, [task("H", 10, "M1", family="red")]))
    assert causes(outcome) == {"A": Cause("taken", "M1", "H"), "H": Cause("event")}

    schedule = plant([task("A", 10, "M1", 5, needs=[need("Ann")])], machines={"M2": {}})
    assert causes(reknit.recover(schedule, hot(0, [task("H", 10, "M2", needs=[need("Ann")])])))["A"] == Cause(
        "taken", "Ann", "H"
    )

    schedule = plant([task("A", 10, "Oven", 0), task("B", 10, "Oven", 5)], machines={"Oven": {"capacity": 2}})
    assert causes(reknit.recover(schedule, breakdown("Oven", 0, until=50, units=1))) == {"B": Cause("downtime", "Oven")}


def test_the_setup_after_an_aborted_run_counts_as_the_breakdowns():
    """A leaves the machine red, where it would have been cleaned by X."""
    steps = [task("A", 10, "M1 M2", 0, family="red"), task("X", 1, "M1 M2", 10), task("B", 10, "M1", 12, family="blue")]
    schedule = plant(steps, [lag("A", "X")], machines={"M1": {"setups": setups(red_blue=9)}})
    outcome = reknit.recover(schedule, breakdown("M1", 5, until=12))
    assert causes(outcome) == {"A": Cause("event"), "X": Cause("downtime", "M1"), "B": Cause("downtime", "M1")}


def test_a_reported_run_that_is_done_again_is_not_said_to_be_in_anyones_way():
    steps = [task("A", 2, "M1", 0), task("R", 0, "M1", 0, state="running"), task("B", 5, "M2", 2)]
    stop = breakdown("M2", 1, until=20, on_expiry="rework")
    outcome = reknit.recover(plant(steps, [lag("R", "B", max=3)]), stop)
    assert causes(outcome) == {"R": Cause("overdue"), "B": Cause("downtime", "M2")}


def test_work_pulled_forward_for_its_due_date_is_a_gain():
    machines, orders = {"M1": {"unavailable": [down(0, 100, "breakdown")]}}, [{"id": "O", "due": 30}]
    schedule = plant([task("A", 10, "M1", 100, order="O")], machines=machines, orders=orders)
    outcome = reknit.recover(schedule, event("machine.restored", resource="M1", at=10), objective="delivery")
    assert (causes(outcome), outcome.orders) == ({"A": Cause("gain")}, [OrderChange("O", 110, 30, 30)])


def test_an_order_is_listed_when_nothing_moves_and_when_it_has_no_end():
    schedule = plant(
        [task("A", 10, "M1", 0, order="O"), task("B", 10, "M2", 50, order="P")], orders=[{"id": "O"}, {"id": "P"}]
    )
    overrun = reknit.recover(schedule, event("activity.delayed", activity="A", at=5, extra=7))
    assert (overrun.status, overrun.orders) == ("unchanged", [OrderChange("O", 10, 17, None)])
    for happening, kind in ((breakdown("M2", 0), "parked"), (event("order.cancelled", order="P", at=0), "event")):
        outcome = reknit.recover(schedule, happening)
        assert (causes(outcome), outcome.orders) == ({"B": Cause(kind)}, [OrderChange("P", 60, None, None)])


def test_mending_a_plan_names_what_was_wrong_with_each_place():
    steps = [task("A", 10, "M1", 0), task("B", 10, "M1", 5), task("C", 10, "M2", 0, order="O")]
    outcome = reknit.make_feasible(plant(steps, orders=[{"id": "O", "release": 4}]))
    assert causes(outcome) == {"B": Cause("taken", "M1", "A"), "C": Cause("event")}


def test_an_outcome_from_before_there_were_causes_still_opens():
    outcome = reknit.recover(plant([task("A", 10, "M1", 0)]), breakdown("M1", 0, until=5))
    old = outcome.model_dump(exclude={"orders": True, "changes": {"__all__": {"cause"}}})
    assert reknit.Outcome.model_validate(old).changes == outcome.changes
    assert causes(reknit.Outcome.model_validate(old)) == {"A": None}
