"""Reports from the floor: in order, late, twice, the wrong way round, or never."""

from itertools import permutations

import pytest

import reknit
from tests.support import oracle
from tests.support.builders import ALGORITHMS, breakdown, down, event, hot, lag, need, places, plant, setups, task


def line(tracking="reported", **more):
    """A and then B on M1, and C on M2 after A."""
    steps = [task("A", 10, "M1 M2", 0), task("B", 10, "M1", 10), task("C", 10, "M2", 10)]
    return plant(steps, [lag("A", "C")], tracking=tracking, **more)


def started(name, at, **more):
    return event("activity.started", activity=name, at=at, **more)


def finished(name, at):
    return event("activity.finished", activity=name, at=at)


def clock(at, **more):
    return event("clock.advanced", at=at, **more)


def after(schedule, *events, **options):
    for news in events:
        outcome = reknit.recover(schedule, news, **options)
        schedule = outcome.schedule
        assert oracle.faults(schedule.model_dump()) == reknit.check(schedule) == []
    return outcome


def run(outcome, name):
    a = next(a for a in outcome.schedule.activities if a.id == name)
    return a.state, a.start, a.end, a.resource


@pytest.mark.parametrize("tracking", ["assumed", "reported"])
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_late_start_pushes_what_waits_for_it(algorithm, tracking):
    outcome = after(line(tracking), started("A", 3), algorithm=algorithm)
    assert run(outcome, "A") == ("running", 3, 13, "M1")
    assert places(outcome) == {"A": (3, "M1"), "B": (13, "M1"), "C": (13, "M2")}
    assert (outcome.distance.total_shift, outcome.distance.changed) == (9, 3)


def test_reports_that_agree_with_the_plan_change_no_place():
    outcome = after(line(), started("A", 0), finished("A", 10), started("B", 10))
    assert (outcome.status, run(outcome, "A"), run(outcome, "B")[0]) == ("unchanged", ("done", 0, 10, "M1"), "running")


def test_no_rule_is_held_against_a_fact():
    schedule = line(machines={"M3": {"unavailable": [down(0, 50)]}})
    outcome = after(schedule, started("C", 1, resource="M3"), started("B", 1), started("A", 2, resource="M1"))
    assert [run(outcome, name) for name in "ABC"] == [
        ("running", 2, 12, "M1"),
        ("running", 1, 11, "M1"),
        ("running", 1, 11, "M3"),
    ]


def test_a_start_names_its_crew():
    schedule = plant([task("A", 10, "M1", 0, needs=[need("Ann Ben")]), task("B", 5, "Ben", 0)], tracking="reported")
    assert places(after(schedule, started("A", 0, needs=["Ben"]))) == {"A": (0, "M1", "Ben"), "B": (10, "Ben")}
    with pytest.raises(reknit.InputError, match=r"data\.needs: give one resource for each need of 'A', 1, not 2"):
        after(schedule, started("A", 0, needs=["Ann", "Ben"]))
    with pytest.raises(reknit.InputError, match=r"data.needs\[0\]: unknown resource 'Eve'"):
        after(schedule, started("A", 0, needs=["Eve"]))


@pytest.mark.parametrize("tracking", ["assumed", "reported"])
def test_every_order_of_arrival_gives_the_same_facts(tracking):
    reports = [started("A", 2), started("A", 3), finished("A", 11), finished("A", 12), started("C", 11)]
    for arrival in permutations(reports):
        outcome = after(line(tracking), *arrival, cutoff=0)
        assert run(outcome, "A")[:3] == ("done", 2, 11)
        assert run(outcome, "C")[:2] == ("running", 11)
        assert outcome.schedule.activities[0].progress is None


@pytest.mark.parametrize(
    ("events", "start"),
    [([finished("A", 12)], 0), ([clock(25), finished("A", 26)], 16), ([finished("B", 4)], 0), ([finished("B", 10)], 0)],
)
def test_a_finish_without_a_start_gets_the_likeliest_start_and_says_so(events, start):
    name = events[-1].data["activity"]
    activity = next(a for a in after(line(), *events).schedule.activities if a.id == name)
    assert (activity.state, activity.start, activity.progress.start_guessed) == ("done", start, True)


@pytest.mark.parametrize(
    ("events", "message"),
    [
        ([started("A", 5), finished("A", 4)], "data.at: 'A' cannot have finished at 4, before its start at 5"),
        ([finished("A", 4), started("A", 5)], "data.at: 'A' cannot have started at 5, since it finished at 4"),
        ([started("Z", 0)], "data.activity: unknown activity 'Z'"),
        ([started("A", 0, resource="M9")], "data.resource: unknown resource 'M9'"),
    ],
)
def test_only_what_cannot_be_true_is_refused(events, message):
    with pytest.raises(reknit.InputError, match=message):
        after(line(), *events)


def test_a_later_start_elsewhere_replaces_the_first_whichever_arrives_first():
    for arrival in permutations([started("A", 1, resource="M1"), started("A", 4, resource="M2")]):
        assert run(after(line(), *arrival), "A") == ("running", 4, 14, "M2")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_overdue_work_is_planned_again_by_every_event_and_remembers_the_start_that_it_missed(algorithm):
    outcome = after(line(), clock(4), breakdown("M2", 7, start=90, until=95), algorithm=algorithm)
    assert run(outcome, "A")[:2] == (None, 7)
    assert outcome.schedule.activities[0].progress.overdue_since == 0
    assert after(outcome.schedule, started("A", 8)).schedule.activities[0].progress is None


def test_without_reported_tracking_the_plan_is_taken_to_have_happened():
    outcome = after(line("assumed"), clock(15))
    assert (outcome.status, outcome.schedule.now, outcome.schedule.format) == ("unchanged", 15, 1)


def test_a_schedule_with_overdue_work_fails_the_check_but_can_be_repaired():
    schedule = line(now=5)
    assert [v.message for v in reknit.check(schedule)] == [
        "A is overdue: it was to start at 0, and no start is reported"
    ]
    assert places(after(schedule, clock(5)))["A"][0] == places(reknit.make_feasible(schedule))["A"][0] == 5


@pytest.mark.parametrize(("pin", "left"), [(True, False), ("time", False), ("resource", "resource")])
def test_overdue_work_is_never_parked_for_its_pin(pin, left):
    outcome = after(plant([task("A", 5, "M1 M2", 0, pinned=pin)], tracking="reported"), clock(3))
    assert (places(outcome)["A"], outcome.schedule.activities[0].pinned) == ((3, "M1"), left)


def test_an_overrun_is_given_some_room_so_that_each_minute_does_not_move_the_queue():
    schedule = plant([task("A", 60, "M1", 0), task("B", 60, "M1", 60)], tracking="reported")
    schedule, moves = after(schedule, started("A", 0)).schedule, 0
    for minute in range(61, 121):
        outcome = after(schedule, clock(minute))
        schedule, moves = outcome.schedule, moves + outcome.distance.moved
        assert minute <= run(outcome, "A")[2] <= minute + 30
    assert 1 < moves < 8


@pytest.mark.parametrize("tracking", ["assumed", "reported"])
def test_a_finish_that_never_comes_holds_nothing_up_and_is_not_restarted(tracking):
    outcome = after(line(tracking), started("A", 0), started("B", 10), finished("B", 20), breakdown("M1", 40))
    assert (run(outcome, "A"), outcome.parked) == (("running", 0, 40, "M1"), [])
    assert run(after(outcome.schedule, finished("A", 10)), "A") == ("done", 0, 10, "M1")


def test_a_breakdown_restarts_running_work_even_when_it_has_overrun():
    outcome = after(line(), started("A", 0), breakdown("M1", 12, until=90))
    assert run(outcome, "A") == (None, 12, 22, "M2")
    assert run(after(outcome.schedule, started("A", 0, resource="M1")), "A")[0] is None  # the old start, sent again
    assert run(after(outcome.schedule, started("A", 13)), "A") == ("running", 13, 23, "M2")


def test_resumed_work_stays_running_and_its_forecast_follows_the_repair():
    broken = after(line(), started("A", 0), breakdown("M1", 4, until=30, running="resume"))
    assert run(broken, "A") == ("running", 0, 36, "M1")
    assert run(after(broken.schedule, event("machine.restored", resource="M1", at=9)), "A")[2] == 15


def test_late_news_takes_no_report_back():
    reports = [started("A", 0), finished("A", 10), started("B", 10), started("C", 10), clock(15)]
    outcome = after(
        line(),
        *reports,
        breakdown("M1", 15, start=5, until=50),
        event("activity.delayed", activity="A", at=15, extra=20),
    )
    assert [run(outcome, name)[:2] for name in "ABC"] == [("done", 0), ("running", 10), ("running", 10)]
    assert run(outcome, "A")[2] == 10


def test_a_late_report_takes_back_what_was_only_assumed():
    outcome = after(line("assumed"), clock(12), started("A", 8))
    assert places(outcome) == {"A": (8, "M1"), "B": (18, "M1"), "C": (18, "M2")}


@pytest.mark.parametrize(("until", "expected"), [(30, ("running", 1, 36, "M1")), (None, (None, 5, 15, "M2"))])
def test_a_start_that_arrives_after_the_breakdown_that_caught_it(until, expected):
    assert run(after(line(), breakdown("M1", 5, until=until), started("A", 1, resource="M1")), "A") == expected


def test_rework_clears_the_state_and_the_old_reports_do_not_bring_it_back():
    steps = [task("mix", 5, "M1", 0), task("fill", 5, "M2", 5)]
    schedule = plant(steps, [lag("mix", "fill", max=3)], tracking="reported")
    outcome = after(schedule, started("mix", 0), finished("mix", 5), clock(20, on_expiry="rework"))
    assert (outcome.reworked, run(outcome, "mix")) == (["mix"], (None, 20, 25, "M1"))
    assert run(after(outcome.schedule, started("mix", 0), finished("mix", 5)), "mix")[0] is None


def test_a_cancellation_removes_overdue_work_and_keeps_reported_work():
    steps = [task("A", 10, "M1", 0, order="O"), task("B", 10, "M2", 0, order="O")]
    schedule = plant(steps, orders=[{"id": "O"}], tracking="reported")
    assert list(places(after(schedule, started("A", 0), event("order.cancelled", order="O", at=5)))) == ["A"]


@pytest.mark.parametrize(("on_broken_pin", "place"), [("park", None), ("move", (25, "M2"))])
def test_a_hot_order_is_not_blamed_for_a_pin_that_an_overdue_start_broke(on_broken_pin, place):
    steps = [task("A", 10, "M1", 0), task("B", 10, "M2", 20, pinned=True)]
    schedule = plant(steps, [lag("A", "B")], machines={"M3": {}}, tracking="reported")
    outcome = after(schedule, hot(15, [task("H", 5, "M3")]), on_broken_pin=on_broken_pin)
    assert (places(outcome)["B"], places(outcome)["H"]) == (place, (15, "M3"))


def test_a_file_may_state_facts_and_running_work_has_not_ended():
    steps = [task("A", 10, "M1", 0, state="done", end=7), task("B", 10, "M1", 5, state="running", end=15)]
    schedule = plant([*steps, task("C", 10, "M2", 12, state="done")], now=18)
    assert ([a.end for a in schedule.activities], schedule.format, reknit.check(schedule)) == ([7, 18, 18], 3, [])
    with pytest.raises(ValueError, match="'A' is done, so it needs a `start`"):
        plant([task("A", 10, "M1", state="done")])


def test_planned_work_may_not_overlap_work_that_started_just_now():
    steps = [task("A", 10, "M1", 5), task("B", 10, "M1", 5, state="running")]
    assert [(v.rule, v.activities) for v in reknit.check(plant(steps, now=5))] == [("overlap", ["B", "A"])]


@pytest.mark.parametrize("direction", [1, -1])
def test_of_two_runs_that_started_together_the_longer_counts_for_the_next_setup(direction):
    runs = [task("long", 9, "M1", 0, family="red", state="running"), task("short", 5, "M1", 0, state="running")]
    steps = [*runs[::direction], task("next", 5, "M1", 9, family="blue")]
    schedule = plant(steps, machines={"M1": {"setups": setups(red_blue=4)}})
    assert [violation.rule for violation in reknit.check(schedule)] == ["setup"]
    assert places(reknit.make_feasible(schedule))["next"] == (13, "M1")


def test_archive_takes_done_work_and_leaves_running_and_overdue_work():
    steps = [task("A", 5, "M1", 0, state="done"), task("B", 5, "M2", 0, state="running"), task("C", 5, "M3", 0)]
    assert [a.id for a in reknit.archive(plant(steps, now=50, tracking="reported"), 50).activities] == ["B", "C"]
