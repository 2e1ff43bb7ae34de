"""Times, ids and names as other systems send them."""

import json
from datetime import UTC, datetime

import pytest

import reknit
from tests.support.builders import (
    breakdown,
    cloud_event,
    document,
    down,
    event,
    format_of_its_data,
    hot,
    places,
    plant,
    task,
)
from tests.support.refusals import refusal

ORIGIN = "2026-03-02T00:00:00Z"
BERLIN = {"origin": ORIGIN, "time_zone": "Europe/Berlin"}


def calendar(name="days", zone="UTC", **more):
    return {"id": name, "time_zone": zone, **more}


def shift(start, end, days="mon tue wed thu fri"):
    return {"days": days.split(), "start": start, "end": end}


@pytest.mark.parametrize(
    "clock", [BERLIN, {"origin": ORIGIN, "calendars": [calendar(zone="Europe/Berlin", holidays=["2026-12-25"])]}]
)
def test_a_time_without_an_offset_is_by_the_plants_clock_in_winter_and_in_summer(clock):
    schedule = plant([task("A", 60, "M", "2026-03-02 12:40"), task("B", 5, "M", "2026-04-01T02:00:00")], **clock)
    assert [a.start for a in schedule.activities] == [700, 30 * 1440]
    outcome = reknit.recover(schedule, breakdown("M", "2026-03-02T12:30:00", until="2026-03-02 13:00"))
    assert (outcome.schedule.now, places(outcome)["A"]) == (690, (720, "M"))


def test_the_origin_may_be_local_too():
    schedule = plant([task("A", 5, "M", "2026-07-01 07:00")], origin="2026-07-01T06:00", time_zone="Europe/Berlin")
    assert (json.loads(schedule.model_dump_json())["origin"], schedule.activities[0].start) == (
        "2026-07-01T06:00:00+02:00",
        60,
    )


TWO_ZONES = [calendar(holidays=["2026-12-25"]), calendar("east", "Asia/Tokyo", holidays=["2026-01-01"])]


@pytest.mark.parametrize(
    ("clock", "at", "message"),
    [
        ({"origin": ORIGIN}, "2026-03-02T12:30", "has no UTC offset; .* or give the schedule a `time_zone`"),
        ({"origin": ORIGIN, "calendars": TWO_ZONES}, "2026-03-02T12:30", "has no UTC offset"),
        (BERLIN, "2026-03-29T02:30", "does not exist in Europe/Berlin"),
        (BERLIN, "2026-10-25T02:30", r"happens twice .* write 2026-10-25T02:30:00\+02:00 or 2026-10-25T02:30:00\+01"),
    ],
)
def test_a_local_time_that_is_not_one_moment_is_refused(clock, at, message):
    with pytest.raises(reknit.InputError, match=f"data.at: .*{message}"):
        reknit.recover(plant([], **clock), event("clock.advanced", at=at))


def test_a_date_alone_is_no_timestamp_and_a_wrong_zone_is_the_only_complaint():
    assert "has no time of day" in refusal(reknit.Schedule, document([], now="2026-03-02", **BERLIN))
    wrong = document([], now="2026-03-02 06:00", origin=ORIGIN, time_zone="Berlin")
    assert refusal(reknit.Schedule, wrong).startswith("time_zone: unknown time zone 'Berlin'")
    assert "now" not in refusal(reknit.Schedule, wrong).replace("unknown", "")


@pytest.mark.parametrize(("data", "now"), [({}, 690), ({"data": {}}, 690), ({"data": {"at": 5}}, 5)])
def test_the_events_own_time_stands_in_for_at(data, now):
    envelope = {key: value for key, value in cloud_event("clock.advanced").items() if key != "data"}
    happening = envelope | data | {"time": "2026-03-02T12:30:45.123456789+01:00"}
    assert reknit.recover(plant([], origin=ORIGIN), happening).schedule.now == now


def test_an_event_without_any_usable_time_is_refused():
    assert "data.at: Field required, unless the event has a `time`" in refusal(
        reknit.Event, cloud_event("clock.advanced")
    )
    assert "time: '17' is not an RFC 3339" in refusal(reknit.Event, cloud_event("clock.advanced") | {"time": 17})
    with pytest.raises(reknit.InputError, match=r"data\.at: .* no `origin` to count the event's `time` from"):
        reknit.recover(plant([]), cloud_event("clock.advanced") | {"time": ORIGIN})


def test_an_integer_id_is_that_text_everywhere():
    steps = [
        {"id": 1, "order": 0, "duration": 5, "resources": [7], "durations": {7: 6}, "start": 5, "resource": 7},
        {"id": "2", "duration": 5, "resources": ["7"], "family": 12, "needs": [{"resources": [8]}]},
    ]
    numbered = {"id": 3, "resources": [{"id": 7}, {"id": 8}], "orders": [{"id": 0}], "activities": steps}
    numbered["constraints"] = [{"predecessor": 1, "successor": 2}]
    move = cloud_event("activity.moved", 3, at=0, activity=1, start=9, resource=7.0) | {"id": 4711}
    assert places(reknit.recover(numbered, move)) == {"1": (9, "7"), "2": (15, "7", "8")}
    assert reknit.Event.model_validate(move).id == "4711"


@pytest.mark.parametrize("name", [7.5, True, "", "x" * 257, None, [7]])
def test_nothing_else_passes_for_an_id(name):
    message = refusal(reknit.Schedule, document([], id=name))
    assert message.startswith("id: should be text of 1 to 256 characters, or an integer")


def test_names_attributes_and_notes_outlive_repairs_and_raise_the_format_only_where_used():
    about = {"name": "Turn shaft", "attributes": {"part": "S-12", "kg": [1.5, None]}}
    plain = plant([task("A", 10, "M", 5)])
    noted = reknit.recover(plain, breakdown("M", 0, until=6, note="spindle", name="Alarm 12", attributes={"plc": 2}))
    corrected = reknit.recover(noted.schedule, breakdown("M", 1, until=8)).schedule
    assert (corrected.format, corrected.resources[0].unavailable[0].note) == (5, "spindle")
    added = reknit.recover(plain, hot(0, [task("H", 9, "M") | about], attributes={"customer": "Okafor"})).schedule
    again = reknit.Schedule.model_validate_json(added.model_dump_json())
    assert (again, format_of_its_data(again), again.orders[0].attributes) == (added, 5, {"customer": "Okafor"})
    assert again.activities[1].model_dump(include=set(about)) == about
    assert (plain.format, "name" in plain.model_dump_json()) == (1, False)


def nested(depth):
    return {"in": nested(depth - 1)} if depth else 1


@pytest.mark.parametrize("attributes", [{"kg": float("nan")}, {"set": {1}}, {"half": "\ud800"}, nested(33), []])
def test_attributes_that_could_not_be_stored_are_refused(attributes):
    assert "activities[0].attributes: " in refusal(
        reknit.Schedule, document([task("A", 1, "M", attributes=attributes)])
    )


def test_parked_work_shows_the_breakdowns_note():
    outcome = reknit.recover(plant([task("A", 10, "M", 5)]), breakdown("M", 0, note="spindle"))
    assert "until further notice (breakdown: spindle)" in outcome.parked[0].message


def test_a_calendar_of_holidays_alone_closes_those_days_and_no_others():
    closed = {"origin": ORIGIN, "calendars": [calendar(zone="Europe/Berlin", holidays=["2026-03-03"])]}
    schedule = plant([task("A", 60, "M", 1300), task("B", 9000, "M")], machines={"M": {"calendar": "days"}}, **closed)
    outcome = reknit.recover(schedule, breakdown("M", 1290, until=1370))
    assert (places(outcome), schedule.format) == ({"A": (2820, "M"), "B": (2880, "M")}, 5)
    assert "needs `shifts` or `holidays`" in refusal(
        reknit.Schedule, document([], origin=ORIGIN, calendars=[calendar()])
    )


@pytest.mark.parametrize(
    ("shifts", "is_noted"),
    [
        ([shift("00:00", "23:59")], True),
        ([shift("16:00", "23:59", "sun"), shift("0:00", "08:00", "mon")], True),
        ([shift("16:00", "23:59", "fri"), shift("00:00", "08:00", "mon")], False),
        ([shift("00:00", "24:00")], False),
    ],
)
def test_a_missing_minute_at_midnight_gets_a_note(tmp_path, shifts, is_noted):
    (tmp_path / "plant.json").write_text(json.dumps(document([], origin=ORIGIN, calendars=[calendar(shifts=shifts)])))
    notes = reknit.import_schedule(tmp_path / "plant.json").notes
    assert ["ends at 23:59" in note and "24:00" in note for note in notes] == [True] * is_noted


@pytest.mark.parametrize(("duration", "is_hinted"), [(481, True), (480, False)])
def test_work_longer_than_any_shift_is_told_that_it_could_pause(duration, is_hinted):
    days = {"origin": ORIGIN, "calendars": [calendar(shifts=[shift("08:00", "16:00")])]}
    lost = {"calendar": "days", "unavailable": [down(600)]}
    for work, machines in (
        (task("A", duration, "M", 500), {"M": lost}),
        (task("A", duration, "M", 500, needs=[{"resources": ["Ann"]}]), {"Ann": lost}),
    ):
        schedule = plant([work], machines=machines, **days)
        messages = reknit.check(schedule)[0].message, reknit.make_feasible(schedule).parked[0].message
        assert ["make it `interruptible`" in message for message in messages] == [is_hinted] * 2


def test_the_functions_take_plain_dicts_and_say_what_they_take():
    plain = document([task("A", 10, "M", 5)])
    assert places(reknit.recover(plain, cloud_event("machine.breakdown", resource="M", at=0, until=6)))["A"] == (6, "M")
    assert (reknit.check(plain), places(reknit.plan(plain, 1))["A"], len(reknit.audit(plain))) == ([], (0, "M"), 1)
    with pytest.raises(
        reknit.InputError, match=r"schedule: should be a reknit\.Schedule or its dict, not str; .*read_"
    ):
        reknit.recover("plant.json", breakdown("M", 0))
    with pytest.raises(reknit.InputError, match="event: specversion: Field required"):
        reknit.recover(plain, {"type": "reknit.clock.advanced"})


@pytest.mark.parametrize(
    "before", [15, "2026-03-02T00:15:00Z", "2026-03-02 01:15", datetime(2026, 3, 2, 0, 15, tzinfo=UTC)]
)
def test_archive_takes_a_timestamp(before):
    schedule = plant([task("A", 10, "M", 5), task("B", 1, "M", 15)], now=20, **BERLIN)
    assert [a.id for a in reknit.archive(schedule, before).activities] == ["B"]
    with pytest.raises(reknit.InputError, match="before: 'noon' is not an RFC 3339"):
        reknit.archive(schedule, "noon")
