"""An export's shifts, speeds and downtime hold from now on."""

import pytest

import reknit
from reknit._internal import downtime_of
from tests.support.builders import breakdown, down, event, need, places, plant, run_through, task
from tests.unit.engine.events.test_sync import done, part, partial, sync, told
from tests.unit.engine.files.tables.test_round_trip import SUFFIXES, back

DAY, WEEK = 1440, ["mon", "tue", "wed", "thu", "fri"]


def shifts(start, end, name="day", **more):
    return {"id": name, "time_zone": "UTC", "shifts": [{"days": WEEK, "start": start, "end": end}], **more}


def on_shifts(*work):
    machines = {"M": {"calendar": "day"}}
    return plant(list(work), machines=machines, origin="2026-03-02T00:00:00Z", calendars=[shifts("06:00", "14:00")])


def windows(outcome, name="M"):
    return [(d.start, d.end) for d in part(outcome, name).unavailable]


def machine(at, **fields):
    return partial(at, resources=[{"id": "M", **fields}])


def test_each_calendar_holds_for_its_own_time_and_running_work_pauses_by_the_new_one():
    schedule = on_shifts(task("a", 1500, "M", 360, interruptible=True))
    later = partial(DAY + 600, calendars=[shifts("06:00", "22:00")])
    other = partial(
        2 * DAY, calendars=[shifts("08:00", "12:00", "short")], resources=[{"id": "M", "calendar": "short"}]
    )
    outcome = run_through(schedule, later, other)
    closed = [window for window in downtime_of(outcome.schedule, 3 * DAY)[0] if window[1] > 360]
    assert closed == [(840, DAY + 360), (DAY + 1320, 2 * DAY + 480), (2 * DAY + 720, 3 * DAY + 480)]
    assert (places(outcome)["a"], part(outcome, "a").end) == ((360, "M"), 2 * DAY + 540)


def test_a_machine_that_loses_its_calendar_keeps_it_for_the_past_until_that_is_archived():
    schedule = on_shifts(task("a", 600, "M", 360, interruptible=True))
    export = {"id": "plant", "calendars": [], "resources": [{"id": "M", "calendar": None}], "activities": [{"id": "a"}]}
    first = run_through(schedule, sync(export, 2 * DAY))
    assert (part(first, "a").end, done(first)) == (DAY + 480, [("changed", "M", "calendar")])
    second = run_through(reknit.archive(first.schedule, 2 * DAY), sync(export, 2 * DAY))
    assert (part(second, "M").former, done(second)) == ([], [("removed", "day")])


def test_a_holiday_to_come_moves_work_and_leaves_nothing_to_remember():
    outcome = run_through(
        on_shifts(task("a", 60, "M", DAY + 360)), partial(400, calendars=[{"id": "day", "holidays": ["2026-03-03"]}])
    )
    assert (places(outcome)["a"], part(outcome, "M").former) == ((780, "M"), [])


def test_started_work_that_cannot_pause_runs_on_into_new_downtime():
    outcome = run_through(on_shifts(task("a", 200, "M", 600)), partial(610, calendars=[shifts("06:00", "12:00")]))
    assert (part(outcome, "a").end, told(outcome)) == (800, [("a", "end", 720, 800, "floor")])


def slowed():
    schedule = plant([task("a", 7, "M", 0), task("b", 7, "M", 7), task("c", 7, "M", 14)])
    return run_through(schedule, machine(10, speed=0.5))


def test_a_new_speed_leaves_started_work_as_it_was_unless_it_has_to_start_again():
    outcome = slowed()
    assert [a.end for a in outcome.schedule.activities] == [7, 14, 28]
    assert part(run_through(outcome.schedule, event("activity.delayed", at=11, activity="b", extra=2)), "b").end == 16
    again = part(run_through(outcome.schedule, breakdown("M", 11, until=12)), "b")
    assert again.end - again.start == 14


def test_a_run_that_was_reported_just_before_a_new_speed_keeps_its_end():
    started = event("activity.started", at=5, activity="a")
    outcome = run_through(
        plant([task("a", 7, "M", 5)]), started, machine(5, speed=0.5), breakdown("M", 6, start=50, until=60)
    )
    assert part(outcome, "a").end == 12


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_former_speeds_and_the_baseline_come_back_from_tables(tmp_path, suffix):
    named = event("order.added", at=10, order={"id": 'two  spaces, "=1" ' * 14}, activities=[task("n", 1, "M")])
    nights = machine(10, unavailable=[down(100 * k, 100 * k + 1) for k in range(-999, 0)])
    schedule = run_through(slowed().schedule, named, nights).schedule
    assert len(schedule.baseline.model_dump_json()) > 32_767
    assert back(schedule, tmp_path / f"out{suffix}").schedule == schedule


def test_a_table_of_memory_that_was_damaged_is_refused_and_one_of_another_clock_is_left_out(tmp_path):
    schedule = run_through(
        plant([task("a", 7, "M", 9)]), event("activity.delayed", at=0, activity="a", extra=1)
    ).schedule
    back(schedule, tmp_path / "out.csv")
    memory = tmp_path / "out.memory.csv"
    text = memory.read_text("utf-8-sig")
    memory.write_text(text.replace("minute", "hour"))
    imported = reknit.import_schedule(tmp_path / "out.csv")
    assert imported.schedule.baseline is None
    assert "another origin or time unit" in imported.warnings[0]
    memory.write_text(text.replace("baseline", "base"))
    with pytest.raises(reknit.InputError, match="no longer as it was exported"):
        reknit.import_schedule(tmp_path / "out.csv")


def test_finished_work_keeps_its_end_when_its_team_changes():
    machines = {"Crew": {"members": ["Ann"]}, "Ann": {"unavailable": [down(2, 6)]}, "Ben": {}}
    schedule = plant([task("a", 5, "M", 0, needs=[need("Crew")], interruptible=True)], machines=machines)
    outcome = run_through(schedule, partial(20, resources=[{"id": "Crew", "members": ["Ann", "Ben"]}]))
    assert (part(outcome, "a").end, part(outcome, "Crew").capacity) == (9, 2)


def test_a_new_member_is_not_credited_with_the_work_of_yesterday():
    machines = {"Crew": {"members": ["Ann"]}, "Ann": {"unavailable": [down(2, 30)]}, "Ben": {}}
    schedule = plant([task("a", 10, "M", 0, needs=[need("Crew")], interruptible=True)], machines=machines)
    joined = run_through(schedule, partial(20, resources=[{"id": "Crew", "members": ["Ann", "Ben"]}]))
    left = run_through(joined.schedule, partial(25, resources=[{"id": "Crew", "members": ["Ann"]}]))
    assert [part(own, "a").end for own in (joined, left)] == [28, 33]


def test_finished_work_keeps_its_end_when_a_loss_of_the_whole_becomes_one_of_a_part():
    machines = {"M": {"capacity": 2, "unavailable": [down(2, 6, units=2)]}}
    schedule = plant([task("a", 5, "M", 0, interruptible=True)], machines=machines)
    assert part(run_through(schedule, machine(20, capacity=3)), "a").end == 9


def test_downtime_changes_only_from_now_on():
    schedule = plant(
        [task("a", 5, "M", 200)], machines={"M": {"unavailable": [down(0, 5), down(10, 30), down(50, 60)]}}
    )
    assert windows(run_through(schedule, machine(20, unavailable=[down(15, 18), down(70, 80)]))) == [
        (0, 5),
        (10, 20),
        (70, 80),
    ]
    assert windows(run_through(schedule, machine(20, unavailable=[down(10, 40)]))) == [(0, 5), (10, 40)]
    assert windows(run_through(schedule, machine(40, unavailable=[down(35, 45)]))) == [(0, 5), (10, 30), (40, 45)]


def test_overtime_that_was_granted_stands_beside_the_exports_own():
    hours = {"unavailable": [down(10, 30)], "overtime": [{"start": 50, "end": 60}]}
    granted = event("machine.overtime", at=0, resource="M", start=15, until=20)
    news = machine(0, unavailable=[down(10, 30), down(80, 90)], overtime=[{"start": 55, "end": 70}])
    outcome = run_through(plant([task("a", 5, "M", 200)], machines={"M": hours}), granted, news)
    assert windows(outcome) == [(10, 15), (20, 30), (80, 90)]
    assert [(own.start, own.end) for own in part(outcome, "M").overtime] == [(15, 20), (55, 70)]


def test_an_export_may_tell_of_a_breakdown_and_end_it_but_takes_none_away():
    schedule = plant([task("a", 10, "M N", 0), task("b", 10, "N", 50)])
    first = run_through(schedule, machine(5, unavailable=[down(5, None, "breakdown")]), machine(5, unavailable=[]))
    assert (windows(first), places(first)["a"]) == ([(5, None)], (5, "N"))
    second = run_through(first.schedule, machine(5, unavailable=[down(5, 6, "breakdown")]))
    assert (windows(second), second.schedule.stopgaps, len(second.corrections)) == ([(5, 6)], [], 1)


@pytest.mark.parametrize(("start", "end"), [(5, 30), (3, None), (6, None)])
def test_the_floors_end_of_a_breakdown_stands_against_an_export_that_has_not_heard_of_it(start, end):
    stop, old = breakdown("M", 5, until=30), machine(9, unavailable=[down(start, end, "breakdown")])
    outcome = run_through(plant([task("a", 5, "M", 50)]), stop, event("machine.restored", resource="M", at=8), old)
    assert (windows(outcome), told(outcome)) == ([(5, 8)], [("M", "until", end, 8, "floor")])
