"""Teams, whose members take over from each other, and crews whose size differs by shift."""

import random

import pytest

import reknit
from reknit._internal import absences_of
from tests.support.builders import ALGORITHMS, breakdown, document, event, need, places, plant, run_through, task
from tests.support.refusals import refusal

DAYS, DAY = ["mon", "tue", "wed", "thu", "fri"], 1440


def calendar(name, *shifts):
    hours = [{"days": DAYS, "start": start, "end": end, "units": units} for start, end, units in shifts]
    return {"id": name, "time_zone": "UTC", "shifts": hours}


SHIFTS = {
    "origin": "2026-03-02T06:00:00Z",
    "calendars": [
        calendar("early", ("06:00", "14:00", None)),
        calendar("late", ("14:00", "22:00", None)),
        calendar("sized", ("06:00", "14:00", 2), ("14:00", "22:00", 1)),
    ],
}
NAMED = {"Ann": {"calendar": "early"}, "Cy": {"calendar": "early"}, "Ben": {"calendar": "late"}}
NAMED["Team"] = {"members": ["Ann", "Ben", "Cy"]}
either_spelling = pytest.mark.parametrize(
    "people", [NAMED, {"Team": {"capacity": 2, "calendar": "sized"}}], ids=["team", "crew"]
)


def run(name, duration, start=None, **more):
    return task(name, duration, f"M-{name}", start, **{"interruptible": True, "needs": [need("Team")]} | more)


def times(outcome):
    return {a.id: (a.start, a.end) for a in outcome.schedule.activities}


@either_spelling
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_long_work_goes_on_with_the_next_shift_as_far_as_that_has_people(people, algorithm):
    order = {"order": {"id": "O"}, "activities": [run("b", 600)]}
    outcome = run_through(
        plant([run("a", 1200, 0, pinned=True)], machines=people | {"M-b": {}}, **SHIFTS),
        event("order.added", at=0, **order),
        algorithm=algorithm,
    )
    assert times(outcome) == {"a": (0, DAY + 240), "b": (960 + 480, DAY + 600)}


@either_spelling
def test_a_first_plan_fills_the_larger_shift(people):
    schedule = plant([run(name, 480) for name in "abc"], machines=people, **SHIFTS)
    assert sorted(times(reknit.plan(schedule, iterations=500)).values()) == [(0, 480), (0, 480), (480, 960)]


@either_spelling
def test_too_much_work_for_the_smaller_shift_is_a_violation(people):
    (violation,) = reknit.check(plant([run("a", 600, 0), run("b", 600, 0)], machines=people, **SHIFTS))
    assert (violation.rule, "of Team at 480" in violation.message) == ("capacity", True)


def test_an_absent_member_stops_running_work_only_if_no_one_else_is_there():
    schedule = plant([run("a", 900, 0), run("b", 100, 200)], machines=NAMED, **SHIFTS)
    assert times(run_through(schedule, breakdown("Ann", 100, until=400))) == {"a": (0, 900), "b": (900, DAY + 40)}
    assert times(run_through(schedule, breakdown("Ben", 500, until=530)))["a"] == (0, 930)
    assert times(run_through(schedule, breakdown("Ben", 500), event("machine.restored", resource="Ben", at=530)))[
        "a"
    ] == (0, 930)
    whole = plant([run("a", 600, 0, interruptible=False)], machines=NAMED, **SHIFTS)
    assert times(run_through(whole, breakdown("Ben", 500, until=530)))["a"] == (DAY, DAY + 600)


def test_a_members_overtime_opens_the_team():
    schedule = plant([run("a", 1000, 0)], machines=NAMED, now=10, **SHIFTS)
    assert times(run_through(schedule, event("machine.overtime", resource="Ben", start=960, until=1020, at=10))) == {
        "a": (0, 1000)
    }


def test_reports_name_the_member_while_the_run_holds_the_team():
    schedule = plant([run("a", 900, 0)], machines=NAMED, tracking="reported", **SHIFTS)
    reports = [
        event(f"activity.{kind}", activity="a", at=at, needs=[who])
        for kind, at, who in (("started", 0, "Cy"), ("progressed", 480, "Ben"))
    ]
    outcome = run_through(schedule, *reports)
    assert (places(outcome), times(outcome), outcome.status) == (
        {"a": (0, "M-a", "Team")},
        {"a": (0, 900)},
        "unchanged",
    )
    assert [(crew.at, *crew.needs) for crew in outcome.schedule.activities[0].progress.crews] == [
        (0, "Cy"),
        (480, "Ben"),
    ]


def test_the_reason_names_the_member_who_is_missing():
    outcome = run_through(plant([run("a", 600, 0, interruptible=False)], machines=NAMED, **SHIFTS), breakdown("Ben", 0))
    assert "Ben is down from 0" in outcome.parked[0].message


@pytest.mark.parametrize(
    ("people", "needs", "message"),
    [
        ({"Team": {"members": ["Zed"]}}, [], "members: unknown resource 'Zed'"),
        ({"Team": {"members": ["Ann", "Ann"]}}, [], "'Ann' is in the team 'Team' already"),
        ({"Top": {"members": ["Team"]}}, [], "a member is one person, but 'Team' is a team or has a capacity"),
        ({"Team": {"members": ["Ann"], "capacity": 3}}, [], "has 1 `members`, so leave its `capacity` out"),
        ({}, [need("Ann")], "'a' may hold 'Ann', who is in the team 'Team'. Name the team instead"),
        ({}, [need("Ann"), need("Cy"), need("Team")], "also give it a need for 2 of the team"),
    ],
)
def test_a_team_that_cannot_be_counted_is_refused(people, needs, message):
    assert message in refusal(reknit.Schedule, document([run("a", 5, needs=needs)], machines=NAMED | people, **SHIFTS))


def test_work_for_one_member_by_name_keeps_to_that_members_shift():
    schedule = plant([run("a", 60, needs=[need("Ben"), need("Team")])], machines=NAMED, **SHIFTS)
    assert times(reknit.plan(schedule, cutoff=0)) == {"a": (480, 540)}


@pytest.mark.parametrize("unit", ["minute", "hour"])
def test_a_crew_has_at_each_tick_the_fewest_people_of_any_minute_in_it(unit):
    rng, minutes = random.Random(unit), 60 if unit == "hour" else 1
    for _ in range(15):
        shifts = [(*sorted(rng.sample(range(0, DAY, 30), 2)), rng.choice([None, 1, 2, 3])) for _ in range(3)]
        hours = [(*(f"{t // 60}:{t % 60:02}" for t in (start, end)), units) for start, end, units in shifts]
        crew = {
            "Crew": {"capacity": 4, "calendar": "c", "overtime": [{"start": 600 // minutes, "end": 660 // minutes}]}
        }
        schedule = plant(
            [], machines=crew, origin="2026-03-02T00:00:00Z", time_unit=unit, calendars=[calendar("c", *hours)]
        )
        (absent,) = absences_of(schedule, DAY)
        for tick in range(DAY // minutes):
            within = range(tick * minutes, (tick + 1) * minutes)
            present = min(sum(units or 4 for start, end, units in shifts if start <= t < end) for t in within)
            expected = 4 - present if 0 < present < 4 and not 600 <= within[0] < 660 else 0
            assert sum(units for start, end, units in absent if start <= tick < end) == expected
