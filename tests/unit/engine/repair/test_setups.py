"""Setups that count only working time, and rows that leave a family out."""

import pytest

import reknit
from tests.support.builders import ALGORITHMS, breakdown, down, event, lag, need, places, plant, task
from tests.support.refusals import refusal

WEEKDAYS = {"days": ["mon", "tue", "wed", "thu", "fri"], "start": "08:00", "end": "16:00"}
DAYS = {"origin": "2026-03-02T00:00:00Z", "calendars": [{"id": "days", "time_zone": "UTC", "shifts": [WEEKDAYS]}]}
RED_TO_WHITE = {"before": "red", "after": "white", "duration": 90}


def pair(setups, second=None, before="red", after="white", **machine):
    steps = [task("a", 10, "M", 0, family=before), task("b", 10, "M", second, family=after)]
    return plant(steps, [lag("a", "b")], {"M": {"setups": setups, **machine}}, now=1)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(("working", "start"), [(False, 1920), (True, 2010)])
def test_a_working_setup_does_not_happen_overnight(algorithm, working, start):
    steps = [task("a", 60, "M", 700, family="red"), task("b", 60, "M", 850, family="white")]
    machines = {"M": {"calendar": "days", "setups": [RED_TO_WHITE | {"working": working}]}}
    outcome = reknit.recover(plant(steps, [lag("a", "b")], machines, **DAYS), breakdown("M", 690, until=900), algorithm)
    assert places(outcome) == {"a": (900, "M"), "b": (start, "M")}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_breakdown_within_a_working_setup_moves_the_next_work_though_it_touches_none(algorithm):
    schedule = pair([RED_TO_WHITE | {"working": True}], 100)
    outcome = reknit.recover(schedule, breakdown("M", 20, until=45), algorithm)
    assert places(outcome)["b"] == (125, "M")
    assert outcome.changes[0].cause == reknit.Cause("taken", "M", "a")
    assert reknit.recover(pair([RED_TO_WHITE], 100), breakdown("M", 20, until=45)).status == "unchanged"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_tool_is_changed_over_only_while_it_is_there(algorithm):
    steps = [
        task("a", 10, "M1", 0, family="red", needs=[need("Die")]),
        task("b", 10, "M2", 100, family="white", needs=[need("Die")]),
    ]
    schedule = plant(steps, machines={"Die": {"setups": [{"duration": 90, "working": True}]}}, now=1)
    assert places(reknit.recover(schedule, breakdown("Die", 20, until=45), algorithm))["b"] == (125, "M2", "Die")


def test_a_plan_counts_the_downtime_that_a_setup_has_met_before_now():
    schedule = pair([RED_TO_WHITE | {"working": True}], unavailable=[down(15, 40)]).model_copy(update={"now": 50})
    assert places(reknit.plan(schedule, 1))["b"] == (125, "M")


def test_a_violation_says_that_the_setup_counts_working_time():
    (violation,) = reknit.check(pair([RED_TO_WHITE | {"working": True}], 100, unavailable=[down(20, 21)]))
    assert (violation.rule, violation.activities) == ("setup", ["a", "b"])
    assert violation.message.endswith("within the setup of 90 after a, which counts only while M is up")


ROWS = [
    {"duration": 5},
    {"after": "white", "duration": 30},
    {"before": "black", "duration": 60},
    {"before": "grey", "duration": 20},
    {"before": "cream", "after": "white", "duration": 0},
    {"before": "glue", "after": "glue", "duration": 7},
]


@pytest.mark.parametrize(
    ("before", "after", "setup"),
    [
        ("red", "blue", 5),
        ("red", "red", 0),
        ("red", "white", 30),
        ("white", "white", 0),
        ("white", "red", 5),
        ("grey", "red", 20),
        ("black", "white", 60),
        ("grey", "white", 30),
        ("cream", "white", 0),
        ("glue", "glue", 7),
        (None, "white", 0),
        ("black", None, 0),
    ],
)
def test_the_most_specific_row_counts_and_of_two_such_the_longer(before, after, setup):
    outcome = reknit.recover(pair(ROWS, None, before, after), event("clock.advanced", at=1))
    assert places(outcome)["b"] == (10 + setup, "M")


def test_a_star_is_a_family_like_any_other_and_gets_a_warning(tmp_path):
    schedule = pair([RED_TO_WHITE | {"before": "*"}], 10)
    (tmp_path / "plant.json").write_text(schedule.model_dump_json())
    with pytest.warns(UserWarning, match=r"setups of M name the family '\*'.* leave `before` or `after` out"):
        assert reknit.check(reknit.read_schedule(tmp_path / "plant.json")) == []
    assert (schedule.format, pair(ROWS).format, pair([RED_TO_WHITE | {"working": True}]).format) == (1, 5, 5)


def test_two_rows_for_one_change_are_refused():
    document = pair(ROWS).model_dump()
    document["resources"][0]["setups"].append({"after": "white", "duration": 30, "working": True})
    assert "setups[6]: a second duration for any family to 'white'" in refusal(reknit.Schedule, document)
