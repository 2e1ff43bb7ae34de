"""Situations from the shop floor. Every algorithm must be right in them, and `auto` must be best."""

from itertools import permutations

import pytest

import reknit
from tests.support import oracle
from tests.support.builders import ALGORITHMS, breakdown, down, event, hot, lag, places, plant, setups, task


def delayed(activity, at, extra):
    return event("activity.delayed", activity=activity, at=at, extra=extra)


WELD_THEN_GRIND = [task("weld", 40, "M1", 0), task("grind", 10, "M2", 40)], [lag("weld", "grind")]
SITUATIONS = {
    "resumed work counts what was done": (
        plant(*WELD_THEN_GRIND),
        breakdown("M1", 30, until=42, running="resume"),
        {"weld": (0, "M1"), "grind": (52, "M2")},
    ),
    "caught work restarts by default": (
        plant(*WELD_THEN_GRIND),
        breakdown("M1", 30, until=42),
        {"weld": (42, "M1"), "grind": (82, "M2")},
    ),
    "work cannot resume without an end to the repair": (
        plant([task("weld", 40, "M1 M2", 0)]),
        breakdown("M1", 30, running="resume"),
        {"weld": (30, "M2")},
    ),
    "a second report replaces the end of the first": (
        plant([task("A", 10, "M1", 50)], machines={"M1": {"unavailable": [down(5, 50, "breakdown")]}}, now=5),
        breakdown("M1", 20, until=64),
        {"A": (64, "M1")},
    ),
    "a stale report does not reopen a repair": (
        plant([task("A", 10, "M1", 50)], machines={"M1": {"unavailable": [down(5, 20, "breakdown")]}}, now=30),
        breakdown("M1", 7),
        {"A": (50, "M1")},
    ),
    "announced maintenance can be beaten by starting early": (
        plant([task("A", 10, "M1", 18)]),
        breakdown("M1", 0, start=25, until=90),
        {"A": (15, "M1")},
    ),
    "idle machines take displaced work at once": (
        plant([task("A", 8, "M1 M2", 0), task("B", 8, "M1 M3", 8)]),
        breakdown("M1", 3),
        {"A": (3, "M2"), "B": (8, "M3")},
    ),
    "a slower machine loses to a short wait": (
        plant([task("A", 10, "M1 M2", 0, durations={"M2": 60}), task("B", 5, "M3", 10)], [lag("A", "B")]),
        breakdown("M1", 0, until=4),
        {"A": (4, "M1"), "B": (14, "M3")},
    ),
    "a gap must hold both changeovers": (
        plant(
            [
                task("X", 10, "M2", 0, family="a"),
                task("Y", 10, "M2", 22, family="a"),
                task("Z", 8, "M1 M2", 10, family="b"),
            ],
            machines={"M2": {"setups": setups(a_b=3, b_a=3)}},
        ),
        breakdown("M1", 1),
        {"X": (0, "M2"), "Z": (13, "M2"), "Y": (24, "M2")},
    ),
    "cancelling work can expose a longer setup": (
        plant(
            [
                task("X", 5, "M1", 0, family="black"),
                task("Y", 2, "M1", 5, family="grey", order="O"),
                task("Z", 5, "M1", 7, family="white"),
            ],
            machines={"M1": {"setups": setups(black_white=30)}},
            orders=[{"id": "O"}],
        ),
        event("order.cancelled", at=1, order="O"),
        {"X": (0, "M1"), "Z": (35, "M1")},
    ),
    "an aborted run still needs its changeover": (
        plant(
            [
                task("X", 10, "M1 M2", 0, family="black"),
                task("Z", 5, "M1", 40, family="white"),
                task("W", 50, "M2", 14),
            ],
            machines={"M1": {"setups": setups(black_white=30)}},
        ),
        breakdown("M1", 4, until=20),
        {"X": (4, "M2"), "Z": (40, "M1"), "W": (14, "M2")},
    ),
    "an overrun moves only what it touches": (
        plant([task("A", 6, "M1", 0), task("B", 6, "M1", 6), task("C", 6, "M1", 30)]),
        delayed("A", 2, 4),
        {"A": (0, "M1"), "B": (10, "M1"), "C": (30, "M1")},
    ),
    "late news of an overrun takes back what cannot have started": (
        plant([task("A", 6, "M1", 0), task("B", 6, "M2", 6), task("C", 2, "M3", 7)], [lag("A", "B")]),
        delayed("A", 9, 8),
        {"A": (0, "M1"), "B": (14, "M2"), "C": (7, "M3")},
    ),
    "late news of a breakdown takes back work downstream": (
        plant([task("A", 4, "M1", 10), task("B", 4, "M2", 14)], [lag("A", "B")], now=16),
        breakdown("M1", 8, until=20),
        {"A": (20, "M1"), "B": (24, "M2")},
    ),
    "a breakdown that is over is only recorded": (
        plant([task("A", 4, "M1", 10), task("B", 4, "M1", 30)], now=25),
        breakdown("M1", 8, until=20),
        {"A": (10, "M1"), "B": (30, "M1")},
    ),
    "a maximum wait holds back the step before": (
        plant([task("mix", 5, "M1", 5), task("pour", 5, "M2", 10)], [lag("mix", "pour", max=2)]),
        breakdown("M2", 0, until=30),
        {"mix": (23, "M1"), "pour": (30, "M2")},
    ),
    "lags on ends hold too": (
        plant([task("A", 10, "M1", 0), task("B", 4, "M2", 6)], [lag("A", "B", type="end_to_end", max=0)]),
        breakdown("M1", 0, until=5),
        {"A": (5, "M1"), "B": (11, "M2")},
    ),
    "interruptible work pauses over a break": (
        plant(
            [task("A", 20, "M1 M2", 10, interruptible=True), task("B", 5, "M3", 30)],
            [lag("A", "B")],
            machines={"M2": {"unavailable": [down(20, 26)]}},
        ),
        breakdown("M1", 10),
        {"A": (10, "M2"), "B": (36, "M3")},
    ),
    "parked work comes back with its machine": (
        plant(
            [task("A", 5, "M1"), task("B", 5, "M2")],
            [lag("A", "B")],
            machines={"M1": {"unavailable": [down(0, None, "breakdown")]}},
        ),
        event("machine.restored", resource="M1", at=7),
        {"A": (7, "M1"), "B": (12, "M2")},
    ),
    "a hot order displaces work but not a pin": (
        plant([task("P", 10, "M1", 4, pinned=True), task("B", 10, "M1", 14)]),
        hot(1, [task("H", 6, "M1")], due=20),
        {"P": (4, "M1"), "H": (14, "M1"), "B": (20, "M1")},
    ),
    "a hot order uses its slack before it displaces anything": (
        plant([task("B", 10, "M1", 2)]),
        hot(0, [task("H", 6, "M1")], due=18),
        {"B": (2, "M1"), "H": (12, "M1")},
    ),
    "a deadline comes before other work's place": (
        plant([task("A", 10, "M1 M2", 0, order="O"), task("B", 30, "M2", 0)], orders=[{"id": "O", "deadline": 12}]),
        breakdown("M1", 0),
        {"A": (0, "M2"), "B": (10, "M2")},
    ),
}


@pytest.mark.parametrize("name", SITUATIONS)
def test_auto_finds_the_best_answer(name):
    schedule, disruption, best = SITUATIONS[name]
    assert places(reknit.recover(schedule, disruption)) == best


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", SITUATIONS)
def test_every_algorithm_places_everything_and_leaves_its_input_alone(name, algorithm):
    schedule, disruption, best = SITUATIONS[name]
    untouched = schedule.model_dump_json(), disruption.model_dump_json()
    outcome = reknit.recover(schedule, disruption, algorithm)
    assert oracle.faults(outcome.schedule.model_dump()) == []
    assert {name for name, place in places(outcome).items() if place} == set(best)
    assert (schedule.model_dump_json(), disruption.model_dump_json()) == untouched


def test_a_breakdown_records_the_downtime_and_the_aborted_run():
    outcome = reknit.recover(plant([task("X", 10, "M1", 0, family="black", pinned=True)]), breakdown("M1", 4, until=20))
    assert outcome.schedule.resources[0].unavailable == [reknit.Downtime(start=4, end=20, reason="breakdown")]
    assert outcome.schedule.resources[0].aborted == reknit.AbortedRun(family="black", at=4)
    assert not outcome.schedule.activities[0].pinned


def test_an_announcement_corrects_only_a_window_with_the_same_start():
    schedule = plant([], machines={"M1": {"unavailable": [down(50, 70, "breakdown")]}})
    corrected = reknit.recover(schedule, breakdown("M1", 0, start=50, until=60)).schedule
    added = reknit.recover(schedule, breakdown("M1", 0, start=55, until=60)).schedule
    assert [(w.start, w.end) for w in corrected.resources[0].unavailable] == [(50, 60)]
    assert [(w.start, w.end) for w in added.resources[0].unavailable] == [(50, 70), (55, 60)]


def test_a_cancelled_orders_running_work_stays_until_it_would_restart():
    schedule = plant(
        [task("A", 10, "M1", 0, order="O"), task("B", 5, "M1", 10, order="O")], [lag("A", "B")], orders=[{"id": "O"}]
    )
    cancelled = reknit.recover(schedule, event("order.cancelled", at=2, order="O"))
    assert cancelled.changes == [reknit.Change("B", reknit.Placement(10, "M1"), None)]
    assert places(reknit.recover(cancelled.schedule, breakdown("M1", 4))) == {}


def test_an_event_that_moves_nothing_is_unchanged_but_advances_the_clock():
    outcome = reknit.recover(plant([task("A", 5, "M1", 20)]), breakdown("M1", 3, until=9))
    assert (outcome.status, outcome.optimal, outcome.schedule.now) == ("unchanged", True, 3)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("arrival", list(permutations("XYZ")))
def test_three_hot_orders_are_all_placed_in_any_order_of_arrival(arrival, algorithm):
    schedule = plant(
        [task("A", 9, "M1", 0), task("B", 9, "M2", 9, pinned=True), task("C", 9, "M1", 9)], [lag("A", "B")]
    )
    routes = {"X": ("M1", "M2"), "Y": ("M2", "M1"), "Z": ("M1 M2", "M1")}
    for at, name in enumerate(arrival):
        steps = [task(f"{name}{i}", 4 + i, machines) for i, machines in enumerate(routes[name])]
        outcome = reknit.recover(schedule, hot(at, steps, [lag(f"{name}0", f"{name}1", max=1)], name), algorithm)
        schedule = outcome.schedule
    assert (outcome.status, len(schedule.activities)) == ("recovered", 9)
    assert oracle.faults(schedule.model_dump()) == []


def test_a_hot_order_that_could_only_displace_a_pin_is_refused():
    schedule = plant([task("P", 5, "M1", 3, pinned=True)])
    with pytest.raises(reknit.InputError, match="would displace the pinned 'P'"):
        reknit.recover(schedule, hot(0, [task("H", 9, "M1")], [lag("H", "P")]))


def test_plan_gives_a_first_plan_to_a_schedule_that_has_none():
    outcome = reknit.plan(plant([task("A", 5, "M1"), task("B", 5, "M1 M2"), task("C", 5, "M2")], [lag("A", "C")]))
    assert (outcome.status, outcome.algorithm) == ("recovered", "reschedule")
    assert max(activity.end for activity in outcome.schedule.activities) == 10
