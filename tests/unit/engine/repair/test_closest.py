"""Repairs that aim at a plan which was shown, and undoing with the past kept."""

import random
from contextlib import suppress

import pytest

import reknit
from reknit._internal import has_started, interrupted_between, is_finished, keeping_the_past, recover_toward
from tests.support import oracle
from tests.support.builders import breakdown, event, hot, lag, plant, task
from tests.support.random_events import random_case, random_event

CASES = 40
QUICK = {"iterations": 200, "cutoff": 5}


def places(schedule):
    return {a.id: (a.start, a.resource, *(need.resource for need in a.needs)) for a in schedule.activities}


def after(schedule, *events):
    for one in events:
        schedule = reknit.recover(schedule, one, **QUICK).schedule
    return schedule


def tick(at):
    return event("clock.advanced", at=at)


def later_events(rng, schedule, count):
    events = []
    for _ in range(count):
        with suppress(reknit.InputError):
            one = reknit.Event.model_validate(random_event(rng, schedule, most_new=1))
            schedule = reknit.recover(schedule, one, cutoff=0).schedule
            events.append(one)
    return schedule, events


@pytest.mark.parametrize("algorithm", ["auto", "right-shift-affected", "stn-recovery", "reschedule"])
def test_a_plan_that_is_still_feasible_is_given_as_it_was_shown(algorithm):
    for seed in range(CASES):
        rng = random.Random(seed)
        schedule, disruption = random_case(rng, rng.randint(2, 12))
        objective = rng.choice(["balanced", "moved", "tardiness", "delivery"])
        options = QUICK | {"algorithm": algorithm, "objective": objective, "frozen_window": rng.choice([0, 0, 9])}
        options |= {"never_earlier": rng.random() < 0.2}
        try:
            shown = reknit.recover(schedule, disruption, seed=1, **options).schedule
        except reknit.InputError:
            continue
        assert places(recover_toward(shown, schedule, disruption, seed=2, **options).schedule) == places(shown), seed


def test_after_other_events_the_plan_is_feasible_and_has_all_their_facts():
    for seed in range(2 * CASES):
        rng = random.Random(seed)
        schedule, disruption = random_case(rng, rng.randint(2, 12))
        shown, (moved_on, _) = after(schedule, disruption), later_events(rng, schedule, 3)
        try:
            usual = after(moved_on, disruption)
            given = recover_toward(shown, moved_on, disruption, **QUICK).schedule
        except reknit.InputError:
            continue
        assert oracle.faults(given.model_dump()) == [], seed
        assert (given.now, given.orders, places(given).keys()) == (usual.now, usual.orders, places(usual).keys()), seed


def test_only_what_a_later_event_rules_out_differs_from_the_plan_shown():
    steps = [task("A", 10, "M1 M2 M3", 100), task("B", 10, "M1 M2 M3", 110), task("C", 10, "M2", 50)]
    schedule, failure = plant(steps), breakdown("M1", 0, until=900)
    shown = after(schedule, failure, event("activity.moved", at=0, activity="A", start=400, resource="M3"))
    shown = after(shown, event("activity.moved", at=0, activity="B", start=70, resource="M2"))
    given = recover_toward(shown, after(schedule, event("activity.delayed", at=0, activity="C", extra=13)), failure)
    assert places(given.schedule) == {"A": (400, "M3"), "B": (70, "M3"), "C": (50, "M2")}
    assert {change.activity: change.before.start for change in given.changes} == {"A": 100, "B": 110}


def test_a_hot_order_that_came_in_between_is_not_pushed_out_by_the_plan_shown():
    schedule = plant([task("A", 10, "M1", 0), task("B", 10, "M1", 10), task("C", 10, "M2", 0)])
    delay = event("activity.delayed", at=0, activity="C", extra=1)
    given = recover_toward(after(schedule, delay), after(schedule, hot(0, [task("H", 10, "M1")])), delay)
    assert places(given.schedule)["H"] == (0, "M1")


def test_keeping_the_past_changes_no_started_work_and_gives_a_feasible_plan():
    for seed in range(3 * CASES):
        rng = random.Random(seed)
        wanted, mistake = random_case(rng, rng.randint(2, 12))
        actual, events = later_events(rng, reknit.recover(wanted, mistake, cutoff=0).schedule, rng.randint(0, 4))
        for one in events:
            with suppress(reknit.InputError):
                wanted = reknit.recover(wanted, one, cutoff=0).schedule
        kept = keeping_the_past(wanted, actual, **QUICK).schedule
        assert (kept.now, oracle.faults(kept.model_dump()), reknit.check(kept)) == (actual.now, [], []), seed
        new, begun = {a.id: a for a in kept.activities}, {a.id for a in actual.activities if has_started(a, actual)}
        for old in (a for a in actual.activities if a.id in begun):
            if is_finished(old, actual):
                assert (places(kept)[old.id], new[old.id].end) == (places(actual)[old.id], old.end), seed
            elif old.state or not any(down.end is None for r in kept.resources for down in r.unavailable):
                assert places(kept)[old.id] == places(actual)[old.id], seed
        assert not [a.id for a in new.values() if has_started(a, kept) and a.id not in begun and not a.state], seed
        reknit.recover(kept, tick(kept.now + 5), cutoff=0)


def line():
    return plant([task(name, 10, "M1", start) for name, start in zip("ABCD", (10, 20, 30, 100), strict=True)])


def test_work_that_has_run_since_stays_and_the_rest_goes_back_as_far_as_it_can():
    actual = after(line(), breakdown("M1", 0, until=25), tick(30))
    ran = [name for name, (start, _) in places(actual).items() if start < 30]
    kept = keeping_the_past(after(line(), tick(30)), actual).schedule
    assert (kept.now, kept.resources[0].unavailable, places(kept)["D"]) == (30, [], (100, "M1"))
    assert [places(kept)[name] for name in ran] == [(25, "M1")]
    assert sorted(start for start, _ in places(kept).values()) == [25, 35, 45, 100]


@pytest.mark.parametrize(("now", "end"), [(12, 20), (60, 50)])
def test_a_wrong_delay_is_taken_from_a_run_unless_that_is_over(now, end):
    actual = after(line(), event("activity.delayed", at=11, activity="A", extra=30), tick(now))
    first = keeping_the_past(after(line(), tick(now)), actual).schedule.activities[0]
    assert (first.start, first.end) == (10, end)


def test_work_that_paused_for_a_wrong_breakdown_keeps_its_end():
    actual = after(line(), breakdown("M1", 15, until=18, running="resume"), tick(60))
    first = keeping_the_past(after(line(), tick(60)), actual).schedule.activities[0]
    assert (first.start, first.end) == (10, 23)


def test_only_a_run_that_the_event_has_interrupted_can_go_on():
    actual = after(line(), breakdown("M1", 15, until=500))
    assert (interrupted_between(line(), actual), interrupted_between(actual, after(actual, tick(999)))) == (
        {"A"},
        set(),
    )
    kept = [keeping_the_past(line(), actual, going_on).schedule for going_on in ({"A"}, set())]
    assert [(schedule.now, schedule.activities[0].start == 10) for schedule in kept] == [(15, True), (15, False)]


def test_a_run_that_a_wrong_change_has_lengthened_and_given_more_machines_gets_its_data_back():
    wanted = plant([task("A", 10, "M1", 10), task("B", 10, "M2", 10)])
    actual = after(
        wanted, event("activity.changed", at=0, activity="A", duration=900, resources=["M1", "M2"]), tick(12)
    )
    assert keeping_the_past(wanted, actual).schedule.activities == wanted.activities


def test_work_that_came_since_the_preview_gives_way_to_it():
    schedule = plant([task("A", 10, "M1", 0), task("B", 30, "M2", 10)], [lag("A", "B")])
    delay = event("activity.delayed", at=0, activity="A", extra=10)
    added = event("order.added", at=0, order={"id": "N", "release": 40}, activities=[task("N1", 10, "M2")])
    given = recover_toward(after(schedule, delay), after(schedule, added), delay).schedule
    assert (places(given)["B"], places(given)["N1"]) == ((20, "M2"), (50, "M2"))


def test_a_wrong_order_keeps_what_was_made_of_it():
    order = hot(0, [task("H1", 5, "M1"), task("H2", 5, "M1")], [lag("H1", "H2")])
    kept = keeping_the_past(after(line(), tick(3)), after(line(), order, tick(3))).schedule
    assert (places(kept).keys() - set("ABCD"), kept.orders[-1].hot) == ({"H1"}, False)


def test_a_run_that_a_wrong_breakdown_split_stays_split_and_its_rest_comes_forward():
    steps = [task("mould", 100, "M1", 0, quantity=100), task("pack", 10, "M2", 100)]
    counted = after(
        plant(steps, [lag("mould", "pack")]), event("activity.progressed", at=40, activity="mould", good=40)
    )
    actual = after(counted, breakdown("M1", 40, until=900), tick(45))
    kept = keeping_the_past(after(counted, tick(45)), actual).schedule
    assert [(a.id, a.start, a.quantity) for a in kept.activities] == [
        ("mould", 0, 40),
        ("pack", 105, None),
        ("mould/2", 45, 60),
    ]
