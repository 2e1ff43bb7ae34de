from datetime import datetime, timedelta

import pytest
from pydantic import ValidationError

import reknit
from tests.support.builders import ALGORITHMS, breakdown, plant, task

EVERY_DAY = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


def on_shifts(activities, origin, shifts, zone="Europe/Prague", holidays=(), **more):
    listed = [{"days": days, "start": start, "end": end} for days, start, end in shifts]
    calendar = {"id": "c", "time_zone": zone, "shifts": listed, "holidays": list(holidays)}
    return plant(activities, machines={"M1": {"calendar": "c"}}, calendars=[calendar], origin=origin, **more)


def first_run(schedule):
    """Return the planned start and end of the first activity, as UTC-aware times."""
    activity = reknit.plan(schedule).schedule.activities[0]
    tick = timedelta(**{f"{schedule.time_unit}s": 1})
    return schedule.origin + activity.start * tick, schedule.origin + activity.end * tick


def moment(text):
    return datetime.fromisoformat(text)


def test_work_waits_over_the_weekend_and_a_holiday():
    shifts = [(EVERY_DAY[:5], "06:00", "14:00")]
    schedule = on_shifts([task("A", 120, "M1")], "2026-04-03T13:00:00+02:00", shifts, holidays=["2026-04-06"])
    assert first_run(schedule)[0] == moment("2026-04-07T06:00+02:00")


@pytest.mark.parametrize(
    ("origin", "zone", "expected"),
    [
        ("2026-03-28T15:00:00+01:00", "Europe/Prague", "2026-03-29T06:00+02:00"),
        ("2026-10-24T15:00:00+02:00", "Europe/Prague", "2026-10-25T06:00+01:00"),
        ("2026-03-07T15:00:00-05:00", "America/New_York", "2026-03-08T06:00-04:00"),
        ("2026-10-03T15:00:00+10:30", "Australia/Lord_Howe", "2026-10-04T06:00+11:00"),
    ],
)
def test_a_shift_keeps_its_wall_clock_when_the_clocks_change(origin, zone, expected):
    schedule = on_shifts([task("A", 60, "M1")], origin, [(EVERY_DAY, "06:00", "14:00")], zone)
    assert first_run(schedule)[0] == moment(expected)


def test_the_night_shift_is_an_hour_shorter_in_spring_and_longer_in_autumn():
    nights = [(EVERY_DAY, "22:00", "06:00")]
    full_night = on_shifts([task("A", 480, "M1")], "2026-03-28T12:00:00+01:00", nights)
    nine_hours = on_shifts([task("A", 540, "M1")], "2026-03-28T12:00:00+01:00", nights)
    assert first_run(full_night)[0] == moment("2026-03-29T22:00+02:00")
    assert first_run(nine_hours) == (moment("2026-10-24T22:00+02:00"), moment("2026-10-25T06:00+01:00"))


def test_interruptible_work_runs_on_in_the_next_shift():
    work = [task("A", 600, "M1", interruptible=True)]
    schedule = on_shifts(work, "2026-03-28T06:00:00+01:00", [(EVERY_DAY, "06:00", "14:00")])
    assert first_run(schedule)[1] == moment("2026-03-29T08:00+02:00")


def test_shifts_that_meet_between_two_ticks_leave_no_hole():
    shifts = [(EVERY_DAY, "06:00", "14:30"), (EVERY_DAY, "14:30", "24:00")]
    schedule = on_shifts([task("A", 18, "M1")], "2026-03-02T00:00:00+01:00", shifts, time_unit="hour")
    assert first_run(schedule)[0] == moment("2026-03-02T06:00+01:00")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_repair_years_ahead_still_follows_the_shifts(algorithm):
    schedule = on_shifts([task("A", 60, "M1", 0)], "2026-03-02T06:00:00+01:00", [(["mon"], "06:00", "14:00")])
    outcome = reknit.recover(schedule, breakdown("M1", 0, until="2029-07-04T00:00:00Z"), algorithm)
    assert schedule.origin + timedelta(minutes=outcome.schedule.activities[0].start) == moment("2029-07-09T06:00+02:00")


def test_work_longer_than_any_shift_is_proven_impossible():
    schedule = on_shifts([task("A", 500, "M1")], "2026-03-02T06:00:00+01:00", [(EVERY_DAY, "06:00", "14:00")])
    (group,) = reknit.plan(schedule).parked
    assert (group.reason, group.proven) == ("no_resource", True)
    assert "no shift on M1 has room for it" in group.message


def test_an_unknown_time_zone_is_named():
    with pytest.raises(ValidationError, match="unknown time zone 'Mars/Olympus'"):
        on_shifts([], "2026-03-02T06:00:00Z", [(EVERY_DAY, "06:00", "14:00")], "Mars/Olympus")
