"""With an origin, the command line gives dates, clock times, and hours and minutes. JSON keeps its ticks."""

import json
import random
import re
from pathlib import Path

import pytest

import reknit
from reknit._explain.plain_messages import plainly
from reknit._files.typed_times import typed_length, typed_time
from reknit._model.wall_clock import plain_length, plain_time
from tests.support.builders import document, down, lag, setups, task
from tests.support.random_events import random_event
from tests.support.random_plants import random_plant

ORIGIN = {"origin": "2026-03-02T06:00:00+01:00", "time_zone": "Europe/Prague"}
SPOKEN = r"\w{3} \d\d \w{3} \d\d:\d\d|-?\d+ (h|min|s)\b"
COUNTS = r"\d+ (units|of|more)\b|(load|capacity) is \d+|only \d+|of the \d+|\[\d+\]"


def schedule_of(activities=(), constraints=(), **more):
    return reknit.Schedule.model_validate(document(list(activities), list(constraints), **ORIGIN | more))


def bare_numbers(text):
    return re.findall(r"(?<![\w./-])\d+\b", re.sub(f"{SPOKEN}|{COUNTS}", "", text))


@pytest.mark.parametrize(
    ("unit", "length", "text"),
    [
        ("minute", 130, "2 h 10 min"),
        ("minute", 45, "45 min"),
        ("hour", 50, "50 h"),
        ("hour", 1500, "1,500 h"),
        ("second", 7800, "2 h 10 min"),
        ("second", 3605, "1 h 5 s"),
        ("minute", -61, "-1 h 1 min"),
        ("second", 0, "0 min"),
    ],
)
def test_lengths_are_hours_and_minutes(unit, length, text):
    assert plain_length(schedule_of(time_unit=unit), length) == text


def test_a_length_that_is_shown_can_be_typed_again():
    schedule = schedule_of(time_unit="second")
    assert [typed_length(schedule, plain_length(schedule, n)) for n in (5, 60, 3605, 7830)] == [5, 60, 3605, 7830]


def test_a_time_that_is_shown_can_be_typed_again():
    schedule, times = schedule_of(time_unit="second"), [0, 5430, 86_400 * 40, 86_400 * 400]
    assert [typed_time(schedule, plain_time(schedule, time), reknit.ImportOptions()) for time in times] == times


def test_a_time_has_its_seconds_year_or_zone_where_they_matter():
    schedule = schedule_of(time_unit="second", origin="2026-10-25T00:00:00+02:00")
    hours = [0, 1 / 120, 2.5, 3.5, 24 * 100]
    assert [plain_time(schedule, round(3600 * hour)) for hour in hours] == [
        "Sun 25 Oct 00:00",
        "Sun 25 Oct 00:00:30",
        "Sun 25 Oct 02:30 CEST",
        "Sun 25 Oct 02:30 CET",
        "Mon 01 Feb 2027 23:00",
    ]


def messages_about(rng):
    """Violations, reasons for parking and refusals, on a random plant that has an origin."""
    plant = random_plant(rng, rng.randint(2, 10)) | ORIGIN
    schedule = reknit.Schedule.model_validate(plant)
    shaken = [a | {"start": max(0, a["start"] + rng.randint(-4, 4)), "end": None} for a in plant["activities"]]
    found = [v.message for v in reknit.check(reknit.Schedule.model_validate(plant | {"activities": shaken}))]
    for _ in range(4):
        try:
            outcome = reknit.recover(schedule, random_event(rng, schedule), cutoff=0)
            schedule, found = outcome.schedule, found + [group.message for group in outcome.parked]
        except reknit.InputError as error:
            found.append(str(error))
    return schedule, found


def test_no_message_keeps_a_tick():
    rng, reworded = random.Random(26), 0
    for _ in range(250):
        schedule, messages = messages_about(rng)
        for message in messages:
            assert bare_numbers(plainly(message, schedule)) == [], message
            reworded += bool(bare_numbers(message))
    assert reworded > 500


@pytest.mark.parametrize(
    ("downtime", "words"),
    [
        ({"Ann": [down(90, None)]}, "needs Ann for 2 h 10 min without a break, and the longest is 1 h 30 min"),
        (
            {"Ann": [down(200, None)], "M1": [down(0, 100), down(300, None)]},
            "at most 1 h 40 min at a time, not 2 h 10 min",
        ),
    ],
)
def test_a_crew_that_is_too_short_of_time_is_explained_in_hours(downtime, words):
    resources = [{"id": name, "unavailable": downtime.get(name, [])} for name in ("M1", "Ann")]
    work = {"id": "A", "duration": 130, "resources": ["M1"], "needs": [{"resources": ["Ann"]}]}
    outcome = reknit.plan({"id": "plant", "resources": resources, "activities": [work]} | ORIGIN, cutoff=0)
    assert words in plainly(outcome.parked[0].message, outcome.schedule)


def test_violations_are_spoken_in_text_and_in_errors_and_stay_as_they_are_in_json(run):
    work = [task("A", 60, "M1", 0, family="red"), task("B", 30, "M1", 70, family="blue")]
    plant = document(work, [lag("A", "B", min=130)], **ORIGIN)
    plant["resources"][0]["setups"] = setups(red_blue=75)
    Path("plant.json").write_text(json.dumps(plant))
    for text in (run("check", "plant.json").stdout, run("recover", "plant.json", "--advance-clock").stderr):
        assert "B starts at Mon 02 Mar 07:10 on M1, within the setup of 1 h 15 min after A" in text
        assert "B must start at least 2 h 10 min after A ends, but the lag is 10 min" in text
    assert {violation["message"] for violation in json.loads(run("check", "plant.json", "--json").stdout)} == {
        "B starts at 70 (Mon 02 Mar 07:10) on M1, within the setup of 75 after A",
        "B must start at least 130 after A ends, but the lag is 10",
    }


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("recover schedule.json --breakdown Washer --at 10:15", "Washer is down from Mon 02 Mar 10:15"),
        ("recover schedule.json --hot-order P101 --due 07:00", " min late"),
        ("recover schedule.json --move P110-saw --at 08:00 --start 07:00", "07:00 is before now (Mon 02 Mar 08:00)"),
        ("recover schedule.json breakdown.json", "Lathe 1 broke down as it ran"),
        ("recover schedule.json --hot-order NEW", "give the new order's id with --name"),
        ("audit schedule.json --length 130", "for 2 h 10 min"),
        ("plan schedule.json", "The last ends at Mon 02 Mar"),
    ],
)
def test_commands_speak_of_dates_and_hours(run, command, words):
    done = run(*command.split(), "--cutoff", 0)
    assert words in done.output
    assert not re.search(r"\d \(Mon|\d minutes|[+-]\d+  ", done.output)
