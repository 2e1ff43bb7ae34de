import pytest

import reknit
from tests.support import oracle
from tests.support.builders import ALGORITHMS, breakdown, event, lag, places, plant, task


def bakery(longest_rest):
    steps = [task("weigh", 5, "M0", 0), task("knead", 5, "M1", 5), task("bake", 10, "oven", 12)]
    return plant(steps, [lag("weigh", "knead", max=longest_rest), lag("knead", "bake", max=5)], now=11)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(("longest_rest", "redone"), [(None, ["knead"]), (60, ["knead"]), (3, ["weigh", "knead"])])
def test_only_as_much_is_redone_as_the_lags_demand(longest_rest, redone, algorithm):
    outcome = reknit.recover(bakery(longest_rest), breakdown("oven", 11, until=40, on_expiry="rework"), algorithm)
    assert (outcome.status, outcome.reworked) == ("recovered", redone)
    assert oracle.faults(outcome.schedule.model_dump()) == []


def test_nothing_is_redone_without_leave():
    outcome = reknit.recover(bakery(3), breakdown("oven", 11, until=40))
    assert (outcome.reworked, outcome.parked[0].activities) == ([], ["bake"])


def test_nothing_is_redone_while_the_lag_can_still_be_met():
    outcome = reknit.recover(bakery(3), breakdown("oven", 11, until=15, on_expiry="rework"))
    assert (outcome.reworked, places(outcome)["bake"]) == ([], (15, "oven"))


def test_nothing_is_redone_in_vain_and_the_next_event_can_still_ask():
    lost = reknit.recover(bakery(None), breakdown("oven", 11, on_expiry="rework"))
    assert (lost.reworked, lost.parked[0].reason) == ([], "no_resource")
    back = reknit.recover(lost.schedule, event("machine.restored", resource="oven", at=50, on_expiry="rework"))
    assert (back.status, back.reworked) == ("recovered", ["knead"])


def test_of_two_batches_that_compete_for_one_slot_only_one_is_redone():
    steps = [
        task("mix1", 5, "M1", 0),
        task("mix2", 5, "M2", 0),
        task("pour1", 9, "F1 F2", 6),
        task("pour2", 9, "F2 F1", 6),
    ]
    schedule = plant(steps, [lag("mix1", "pour1", max=3), lag("mix2", "pour2", max=3)], now=5)
    outcome = reknit.recover(schedule, breakdown("F1", 5, on_expiry="rework"))
    assert (outcome.status, len(outcome.reworked)) == ("recovered", 1)


def test_many_expired_batches_are_each_redone_once():
    batches = range(12)
    steps = [task(f"mix{i}", 5, f"M{i}", 0) for i in batches] + [task(f"pour{i}", 1, "F", 6 + i) for i in batches]
    schedule = plant(steps, [lag(f"mix{i}", f"pour{i}", max=13 if i % 2 else 500) for i in batches], now=5)
    outcome = reknit.recover(schedule, breakdown("F", 5, until=40, on_expiry="rework"), iterations=0)
    assert (outcome.status, outcome.reworked) == ("recovered", [f"mix{i}" for i in batches if i % 2])
