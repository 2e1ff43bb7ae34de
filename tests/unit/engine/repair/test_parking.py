import random

import pytest

import reknit
from benchmarks import plants
from tests.support import oracle
from tests.support.brute_force import BruteForce
from tests.support.builders import ALGORITHMS, breakdown, hot, lag, places, plant, task
from tests.support.random_events import random_case


def all_at_once(count, duration=10):
    """One activity on each machine, all tied to start together."""
    machines = [f"M{i}" for i in range(count)]
    activities = [task(f"A{i}", duration, " ".join(machines[i:] + machines[:i]), 20) for i in range(count)]
    history = [task(f"old{i}", 3 + i % 15, machine, 0) for i, machine in enumerate(machines)]
    return plant(
        activities + history, [lag("A0", f"A{i}", type="start_to_start", max=0) for i in range(1, count)], now=1
    )


PROVABLE = {
    "no_resource": (
        plant([task("A", 5, "M1", 5), task("B", 5, "M2", 10), task("C", 5, "M1", 15)], [lag("A", "B"), lag("B", "C")]),
        breakdown("M2", 0),
        ["B", "C"],
        ["B can only run on M2", "down from 0 until further notice", "by their lags: C"],
    ),
    "expired_lag": (
        plant(
            [task("mix", 8, "M1", 0), task("pour", 8, "M2", 9), task("next", 5, "M1", 20)], [lag("mix", "pour", max=4)]
        ),
        breakdown("M2", 8, until=30),
        ["pour"],
        ["pour must start 0 to 4 after mix ends, so by 12", "M2 is down from 8 until 30"],
    ),
    "pin": (
        plant([task("A", 5, "M1", 5), task("P", 5, "M2", 12, pinned=True)], [lag("A", "P")]),
        breakdown("M1", 0, until=9),
        ["P"],
        ["P is pinned to M2 at 12", "wait for A", "M1 is down from 0 until 9"],
    ),
    "deadline": (
        plant([task("A", 5, "M1", 5, order="O")], orders=[{"id": "O", "deadline": 20}]),
        breakdown("M1", 0, until=16),
        ["A"],
        ["A must end by 20, the deadline of O", "cannot end before 21", "M1 is down from 0 until 16"],
    ),
    "contradictory_lags": (
        plant([task("A", 5, "M1", 5)]),
        hot(0, [task(name, 5, "M1") for name in "XYZ"], [lag("X", "Y"), lag("Y", "Z"), lag("X", "Z", max=4)]),
        ["X", "Y", "Z"],
        ["the cycle", "Z must start 0 to 4 after X ends", "Y must not start before X ends"],
    ),
    "does_not_fit": (
        all_at_once(3),
        breakdown("M0", 3),
        ["A0", "A1", "A2"],
        ["A0, A1 and A2 cannot all fit", "A1 must start exactly 0 after A0 starts", "M0 is down from 3"],
    ),
}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("reason", PROVABLE)
def test_a_provable_case_is_decided_without_the_clock_and_explained(reason, algorithm):
    schedule, disruption, parked, phrases = PROVABLE[reason]
    outcome = reknit.recover(schedule, disruption, algorithm, cutoff=3600)
    (group,) = outcome.parked
    assert (outcome.status, group.activities, group.reason, group.proven) == ("partial", parked, reason, True)
    assert [phrase for phrase in phrases if phrase not in group.message] == []
    assert oracle.faults(outcome.schedule.model_dump()) == []


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_thirty_at_once_on_twenty_nine_machines_is_proven_by_counting(algorithm):
    (group,) = reknit.recover(all_at_once(30), breakdown("M0", 3), algorithm, cutoff=3600).parked
    assert (len(group.activities), group.reason, group.proven) == (30, "does_not_fit", True)


def test_more_work_than_time_before_a_deadline_is_proven_by_counting():
    activities = [task(f"A{i}", 5 + i % 3, "M1 M2" if i % 2 else "M2 M1", i // 2 * 7, order="O") for i in range(24)]
    ties = [lag("A0", f"A{i}", type="start_to_start", min=-200, max=200) for i in range(1, 24)]
    (group,) = reknit.recover(plant(activities, ties, orders=[{"id": "O", "deadline": 140}]), breakdown("M1", 0)).parked
    assert (len(group.activities), group.proven) == (24, True)


def test_a_precedence_cycle_is_named():
    steps = [task(name, 5, "M1") for name in "XY"]
    (group,) = reknit.recover(plant([task("A", 5, "M1", 5)]), hot(0, steps, [lag("X", "Y"), lag("Y", "X")])).parked
    assert "X -> Y -> X" in group.message or "Y -> X -> Y" in group.message


def test_a_parked_pin_loses_its_pin_and_comes_back_with_the_next_event():
    schedule, disruption, *_ = PROVABLE["pin"]
    parked = reknit.recover(schedule, disruption).schedule
    assert not parked.activities[1].pinned
    assert places(reknit.recover(parked, breakdown("M1", 1, until=9)))["P"] == (14, "M2")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_when_orders_compete_the_smaller_is_parked_and_not_called_impossible(algorithm):
    chain = [task("B1", 4, "M1 M2", 0, order="O"), task("B2", 4, "M1 M2", 4, order="O")]
    schedule = plant(
        [task("A", 8, "M2", 0, order="O"), *chain], [lag("B1", "B2", max=0)], orders=[{"id": "O", "deadline": 9}]
    )
    (group,) = reknit.recover(schedule, breakdown("M1", 0), algorithm, cutoff=3600).parked
    assert (group.activities, group.reason, group.proven) == (["A"], "not_found", False)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_part_of_an_order_that_can_be_done_stays_planned(algorithm):
    steps = [task("cut", 5, "M1", 0), task("X", 5, "M2 M3", 5), task("Y", 5, "M3 M2", 5)]
    schedule = plant(steps, [lag("cut", "X"), lag("X", "Y", type="start_to_start", max=0)])
    assert places(reknit.recover(schedule, breakdown("M2", 0), algorithm)) == {"cut": (0, "M1"), "X": None, "Y": None}


@pytest.mark.thorough
def test_proven_is_never_wrong_and_no_algorithm_parks_more_than_it_must():
    rng, proofs = random.Random(7), 0
    while proofs < 250:
        schedule, disruption = random_case(rng, rng.randint(2, 4), rework=False, most_new=2)
        try:
            outcome = reknit.recover(schedule, disruption, rng.choice(ALGORITHMS))
        except reknit.InputError:
            continue
        if not outcome.parked or len((exact := BruteForce(schedule, disruption, outcome)).open) > 4:
            continue
        for name in (name for group in outcome.parked if group.proven for name in group.activities):
            assert not exact.can_place(name)
            proofs += 1
        if not all(group.proven for group in outcome.parked):
            assert exact.rank(exact.theirs)[:2] == exact.best_rank()[:2]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_plant_that_lags_tie_into_one_piece_is_not_parked_when_everything_can_give_a_little(algorithm):
    schedule = reknit.Schedule.model_validate(plants.parallel_machines(500, seed=1, component=500))
    assert reknit.recover(schedule, breakdown("M3", 0), algorithm, cutoff=0).status == "recovered"
