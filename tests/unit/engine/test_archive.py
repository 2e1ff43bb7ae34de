import random

import pytest

import reknit
from tests.support.builders import down, lag, plant, setups, task
from tests.support.random_plants import random_event, random_plant


def test_finished_orders_and_past_downtime_go_and_what_matters_stays():
    steps = [
        task("done", 5, "M1", 0, order="old"),
        task("first", 5, "M1", 30, order="open"),
        task("second", 5, "M1", 90, order="open"),
    ]
    steps += [task("tied", 5, "M1", 40), task("dirty", 5, "M2", 22, family="black"), task("older", 5, "M2", 0)]
    machines = {"M1": {"unavailable": [down(10, 20), down(70, 80)]}, "M2": {"setups": setups(black_white=99)}}
    schedule = plant(steps, [lag("tied", "second", max=60)], machines, orders=[{"id": "old"}, {"id": "open"}], now=60)
    lean = reknit.archive(schedule, 60)
    assert [a.id for a in lean.activities] == ["first", "second", "tied", "dirty"]
    assert ([o.id for o in lean.orders], len(lean.resources[0].unavailable)) == (["open"], 1)


def test_the_future_cannot_be_archived():
    with pytest.raises(reknit.InputError, match="before: 5 is after the schedule's now"):
        reknit.archive(plant([]), 5)


def test_archiving_changes_no_later_repair():
    rng, shrunk = random.Random(4), 0
    for _ in range(150):
        full = reknit.Schedule.model_validate(random_plant(rng, 12) | {"now": 18})
        lean = reknit.Schedule.model_validate_json(reknit.archive(full, 12).model_dump_json())
        shrunk += len(lean.activities) < len(full.activities)
        event = random_event(rng, full)
        if event["type"] == "reknit.machine.breakdown":
            outcomes = [
                reknit.recover(s, reknit.Event.model_validate(event), "right-shift-affected") for s in (full, lean)
            ]
            assert outcomes[0].changes == outcomes[1].changes
    assert shrunk > 10
