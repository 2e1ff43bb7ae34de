"""How much searching a report gets."""

import pytest

import reknit
from tests.support.builders import event, places, plant, task


def queue(length=30, unit="minute", **order):
    """Twelve activities back to back on X. Moving the second to the idle Y would spare the other ten any delay."""
    steps = [task(f"X{k}", length, "X Y", length * k, order="last" if k == 11 else None) for k in range(12)]
    settings = {"tracking": "reported", "policy": {"objective": "delivery"}, "time_unit": unit}
    return plant(steps, orders=[{"id": "last", **order}], **settings)


def late_start(schedule, at):
    return reknit.recover(schedule, event("activity.started", activity="X0", resource="X", at=at), cutoff=3600)


@pytest.mark.parametrize(("unit", "minute"), [("minute", 1), ("second", 60)])
def test_a_minutes_drift_keeps_every_sequence_even_if_an_order_could_gain(unit, minute):
    distance = late_start(queue(30 * minute, unit, due=0), minute).distance
    assert (distance.max_shift, distance.reassigned) == (minute, 0)


@pytest.mark.parametrize("at", [5, 200])
def test_a_real_delay_is_worth_a_search(at):
    outcome = late_start(queue(), at)
    assert (outcome.cutoff_reached, places(outcome)["X11"]) == (False, (330, "X"))


def test_not_even_a_minute_is_passed_on_to_a_hot_order():
    assert places(late_start(queue(due=360, hot=True), 1))["X11"][0] == 330


@pytest.mark.parametrize(("finish", "start"), [(59, 60), (20, 20)])
def test_an_early_finish_lets_a_late_order_come_forward_if_there_is_time_to_gain(finish, start):
    steps = [task("A", 60, "M1", 0, state="running"), task("B", 60, "M1", 60, order="b")]
    schedule = plant(steps, orders=[{"id": "b", "due": 60, "priority": 50}], policy={"objective": "delivery"})
    assert places(reknit.recover(schedule, event("activity.finished", activity="A", at=finish)))["B"][0] == start


def test_work_that_stays_parked_does_not_make_each_report_use_the_cutoff():
    steps = [task(f"A{k}", 10, "M1", 10 * k if k < 300 else None, order="o") for k in range(301)]
    schedule = plant(steps, orders=[{"id": "o", "deadline": 3000}], tracking="reported")
    outcome = reknit.recover(schedule, event("activity.started", activity="A0", at=0), cutoff=0.5)
    assert (outcome.status, outcome.changes, outcome.cutoff_reached) == ("partial", [], False)
