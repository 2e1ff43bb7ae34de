"""Breakdowns without an end, and holds: the stopgap, and the way back from it."""

from operator import attrgetter

import pytest

import reknit
from tests.support.builders import ALGORITHMS, breakdown, event, hot, lag, need, places, plant, run_through, task

each_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS[:3])
BY_NAME = attrgetter("activity")
ORIGIN = {"origin": "2026-03-02T06:00:00Z"}
SHIFTS = ORIGIN | {
    "calendars": [
        {"id": "day", "time_zone": "UTC", "shifts": [{"days": ["mon", "tue"], "start": "06:00", "end": "14:00"}]}
    ]
}


def restored(resource, at):
    return event("machine.restored", resource=resource, at=at)


def tick(at):
    return event("clock.advanced", at=at)


def downtime(outcome, r=0):
    return [(down.start, down.end, down.forecast) for down in outcome.schedule.resources[r].unavailable]


def two_machines(**more):
    """Only M1 can do `only`, and `either` would go to M2 just before `other`."""
    steps = [task("either", 20, "M1 M2", 100), task("only", 10, "M1", 120), task("other", 10, "M2", 110)]
    return plant([*steps, task("next", 10, "M3", 130)], [lag("only", "next")], **more)


def homes(schedule):
    return {a.id: (a.start, a.resource) for a in schedule.activities}


@each_algorithm
@pytest.mark.parametrize("policy", [None, {"repair_time": 5}, {"repair_time": 500}])
@pytest.mark.parametrize("end", [restored("M1", 30), breakdown("M1", 30, until=60)], ids=["restored", "until"])
def test_a_stop_that_is_over_in_time_leaves_no_marks(algorithm, policy, end):
    schedule = two_machines(policy=policy)
    stopgap = run_through(schedule, breakdown("M1", 10), tick(20), algorithm=algorithm)
    back = run_through(stopgap.schedule, end, algorithm=algorithm)
    assert (places(stopgap) == homes(schedule)) == (policy == {"repair_time": 5})
    assert places(back) == homes(schedule)
    assert sorted(back.changes, key=BY_NAME) == sorted(reknit.changes(stopgap.schedule, back.schedule), key=BY_NAME)
    assert back.distance == reknit.distance(stopgap.schedule, back.schedule)
    assert (back.schedule.stopgaps, back.schedule.format) == ([], 1 if policy is None else 6)


def test_the_resources_own_repair_time_beats_the_policys():
    schedule = two_machines(policy={"repair_time": 5}, machines={"M1": {"repair_time": 40}})
    outcome = run_through(schedule, breakdown("M1", 10), breakdown("M2", 10))
    assert downtime(outcome, 0) + downtime(outcome, 1) == [(10, 50, True), (10, 15, True)]


def test_a_forecast_grows_once_it_has_passed_and_what_was_to_start_by_then_has_not():
    steps = [task("a", 10, "M1", 10), task("b", 10, "M2", 20)]
    schedule = plant(steps, [lag("a", "b")], {"M1": {"repair_time": 30}})
    first = run_through(schedule, breakdown("M1", 5), breakdown("M1", 20), tick(34))
    assert (downtime(first), places(first)["a"], first.corrections) == ([(5, 35, True)], (35, "M1"), [])
    second = run_through(first.schedule, tick(50))
    assert (downtime(second), places(second)) == ([(5, 80, True)], {"a": (80, "M1"), "b": (90, "M2")})
    assert downtime(run_through(second.schedule, tick(205))) == [(5, 305, True)]
    late = run_through(first.schedule, restored("M1", 60))
    assert (downtime(late), places(late)) == ([(5, 60, False)], {"a": (60, "M1"), "b": (70, "M2")})


def test_a_breakdown_that_is_heard_of_late_gets_a_forecast_that_lies_ahead():
    schedule = plant([task("a", 10, "M1", 200)], machines={"M1": {"repair_time": 30}}, now=50)
    assert downtime(run_through(schedule, breakdown("M1", 0))) == [(0, 80, True)]


def test_a_controller_that_reports_announced_maintenance_keeps_its_end_as_the_forecast():
    schedule = two_machines(policy={"repair_time": 5})
    outcome = run_through(schedule, breakdown("M1", 0, start=10, until=70), breakdown("M1", 11))
    assert downtime(outcome) == [(10, 70, True)]


def long_run(resources="M1", **more):
    steps = [task("long", 1000, resources, 0, interruptible=True, family="red"), task("short", 10, "M1", 1000)]
    return plant(steps, **more)


@each_algorithm
@pytest.mark.parametrize("tracking", ["assumed", "reported"])
@pytest.mark.parametrize("repair_time", [None, 10, 300])
def test_a_run_that_could_have_resumed_keeps_its_progress(algorithm, tracking, repair_time):
    schedule = long_run(tracking=tracking, machines={"M1": {"repair_time": repair_time}})
    reports = [event("activity.started", activity="long", at=0)] * (tracking == "reported")
    outcome = run_through(schedule, *reports, breakdown("M1", 900), tick(920), restored("M1", 930), algorithm=algorithm)
    run = outcome.schedule.activities[0]
    assert (run.start, run.end, run.state, run.progress) == (0, 1030, "running" if reports else None, None)
    assert (places(outcome)["short"], outcome.schedule.resources[0].aborted) == ((1030, "M1"), None)


def test_a_run_that_has_begun_anew_goes_on_there_and_one_that_was_only_planned_anew_comes_back():
    events = [breakdown("M1", 900), restored("M1", 930)]
    assert places(run_through(long_run("M1 M2"), *events))["long"] == (900, "M2")
    started = event("activity.started", activity="long", at=0)
    outcome = run_through(long_run("M1 M2", tracking="reported"), started, *events)
    assert (places(outcome)["long"], outcome.changes[0].cause.kind) == ((0, "M1"), "event")


@pytest.mark.parametrize(("running", "start"), [(None, 30), ("restart", 30), ("resume", 0)])
def test_work_that_may_not_pause_starts_again_unless_the_event_said_resume(running, start):
    outcome = run_through(plant([task("a", 50, "M1", 0)]), breakdown("M1", 20, running=running), restored("M1", 30))
    assert places(outcome) == {"a": (start, "M1")}


def test_a_run_waits_for_the_last_of_its_resources_and_gives_up_if_its_machine_has_gone_on():
    steps = [task("a", 100, "M1", 0, interruptible=True, needs=[need("Ann")])]
    both = run_through(plant(steps), breakdown("M1", 50), breakdown("Ann", 55), restored("M1", 60))
    assert places(both) == {"a": None}
    assert run_through(both.schedule, restored("Ann", 70)).schedule.activities[0].end == 120
    busy = run_through(plant([*steps, task("b", 10, "M1", 100)]), breakdown("Ann", 50), restored("Ann", 105))
    assert places(busy)["a"] == (110, "M1", "Ann")


@each_algorithm
@pytest.mark.parametrize("first", ["M1", "M2", "M3"])
@pytest.mark.parametrize("second", ["M1", "M2", "M3"])
def test_several_machines_may_come_back_in_any_order(algorithm, first, second):
    schedule = two_machines()
    returns = [restored(name, 20 + k) for k, name in enumerate(dict.fromkeys([first, second, "M1", "M2", "M3"]))]
    downs = [breakdown(name, 10 + k) for k, name in enumerate(["M1", "M2", "M3"])]
    outcome = run_through(schedule, *downs, *returns, algorithm=algorithm)
    assert (places(outcome), outcome.schedule.stopgaps) == (homes(schedule), [])


def test_a_short_stop_within_a_long_one_goes_back_to_the_plan_from_before_itself():
    stopgap = run_through(two_machines(), breakdown("M1", 10))
    outcome = run_through(stopgap.schedule, breakdown("M2", 20), restored("M2", 30))
    assert places(outcome) == places(stopgap)


def test_what_a_delay_pushed_in_the_stopgap_goes_back_too():
    schedule = two_machines()
    longer = event("activity.delayed", activity="other", extra=30, at=15)
    assert places(run_through(schedule, breakdown("M1", 10), longer, restored("M1", 20))) == homes(schedule)


def test_returning_work_pushes_out_neither_a_hot_order_nor_a_planners_move():
    rush = hot(15, [task("rush", 30, "M3")], release=125, due=155)
    moved = event("activity.moved", activity="either", start=300, resource="M2", at=16)
    found = places(run_through(two_machines(), breakdown("M1", 10), rush, moved, restored("M1", 20)))
    assert (found["rush"], found["either"], found["only"]) == ((125, "M3"), (300, "M2"), (120, "M1"))


@pytest.mark.parametrize("pin", [True, "time", "resource"])
def test_work_that_gets_its_place_back_gets_its_pin_back(pin):
    stopgap = run_through(plant([task("a", 10, "M1", 100, pinned=pin)]), breakdown("M1", 10))
    assert stopgap.schedule.activities[0].pinned is False
    assert run_through(stopgap.schedule, restored("M1", 20)).schedule.activities[0].pinned == pin
    late = run_through(stopgap.schedule, restored("M1", 150)).schedule.activities[0]
    assert (late.start, late.pinned) == (150, pin == "resource" and pin)


def test_a_new_plan_in_between_is_not_undone():
    replanned = run_through(two_machines(), breakdown("M1", 10), event("plant.replanned", at=11, objective="makespan"))
    outcome = run_through(replanned.schedule, restored("M1", 11))
    assert {change.activity for change in outcome.changes} == {"only", "next"}


def test_never_earlier_holds_against_the_last_version():
    schedule = plant([task("a", 10, "M1", 10)], machines={"M1": {"repair_time": 30}})
    assert places(run_through(schedule, breakdown("M1", 5), restored("M1", 20), never_earlier=True)) == {
        "a": (35, "M1")
    }


def test_the_memory_survives_archiving_and_forgets_what_is_archived():
    steps = [task("old", 5, "M1 M2", 20), task("a", 10, "M1 M2", 100)]
    stopgap = run_through(plant(steps, machines={"M1": {"repair_time": 500}}), breakdown("M1", 10), tick(50))
    archived = reknit.archive(stopgap.schedule, 50)
    assert [list(own.places) for own in archived.stopgaps] == [["a"]]
    assert places(run_through(archived, restored("M1", 60))) == {"a": (100, "M1")}


def test_an_audit_tries_a_failure_until_further_notice_whatever_the_repair_time():
    schedule = plant([task("a", 10, "M1", 10)], machines={"M1": {"repair_time": 5}}, policy={"repair_time": 5})
    assert [risk.verdict for risk in reknit.audit(schedule)] == ["does_not_fit"]


def on_hold():
    steps = [task("a", 10, "M1", 0, order="O"), task("b", 10, "M1", 100, order="O", pinned=True)]
    steps += [task("c", 10, "M2", 130, order="P"), task("d", 10, "M1", 110, order="P")]
    return plant(steps, [lag("a", "b"), lag("b", "c")], orders=[{"id": "O"}, {"id": "P"}])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_hold_parks_the_orders_unstarted_work_and_what_waits_for_it(algorithm):
    outcome = run_through(on_hold(), event("order.changed", order="O", held=True, at=5), tick(6), algorithm=algorithm)
    (group,) = outcome.parked
    assert (group.activities, group.reason, group.proven) == (["b", "c"], "held", True)
    assert group.message == "the order O is held. Parked with it, by their lags: c"
    assert places(outcome)["a"] == (0, "M1")


@each_algorithm
def test_an_order_that_is_let_go_returns_to_its_places_even_after_a_stop(algorithm):
    schedule, (hold, let_go) = on_hold(), (event("order.changed", order="O", held=h, at=20) for h in (True, False))
    for events in ([hold, let_go], [breakdown("M2", 15), hold, restored("M2", 20), let_go]):
        assert run_through(schedule, *events, algorithm=algorithm).schedule.activities == schedule.activities


def test_a_held_order_with_places_is_infeasible_and_can_be_mended():
    schedule = plant([task("a", 10, "M1", 5, order="O")], orders=[{"id": "O", "held": True}])
    assert [(v.rule, v.message) for v in reknit.check(schedule)] == [
        ("held", "a is planned although its order O is held")
    ]
    assert places(reknit.make_feasible(schedule)) == places(reknit.plan(schedule)) == {"a": None}


FAR, DECADES = "2099-12-31T00:00:00Z", 40_000_000
FAR_EVENTS = {
    "until": breakdown("M1", 5, until=FAR),
    "order": event("order.changed", order="O", release=FAR, at=0),
    "step": event("activity.changed", activity="b", release=FAR, at=0),
    "delay": event("activity.delayed", activity="a", extra=DECADES, at=5),
    "duration": event("activity.changed", activity="a", duration=DECADES, at=0),
    "quantity": event("activity.changed", activity="a", quantity=DECADES, at=0),
    "remaining": event("activity.progressed", activity="a", remaining=DECADES, at=5),
    "lag": hot(0, [task("h", 5, "M1")], [lag("a", "h", min=DECADES)]),
}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("on_shifts", ["M1", "M2"])
@pytest.mark.parametrize("name", FAR_EVENTS)
def test_work_that_would_wait_for_decades_is_parked_and_the_outcome_reads_back(name, on_shifts, algorithm):
    steps = [task("a", 10, "M1", 0, order="O", quantity=10), task("b", 10, "M1", 20, order="O"), task("c", 5, "M2", 0)]
    schedule = plant(steps, [lag("a", "b")], {on_shifts: {"calendar": "day"}}, orders=[{"id": "O"}], **SHIFTS)
    outcome = run_through(schedule, FAR_EVENTS[name], algorithm=algorithm)
    assert ("h" if name == "lag" else "b") in [name for group in outcome.parked for name in group.activities]
    assert name not in ("until", "order", "step") or "2099" in outcome.parked[0].message


@pytest.mark.parametrize("more", [ORIGIN, SHIFTS | {"machines": {"M3": {"calendar": "day"}}}], ids=["plain", "shifts"])
def test_work_comes_back_from_an_until_that_stands_for_no_end(more):
    schedule = two_machines(**more)
    assert places(run_through(schedule, breakdown("M1", 10, until=FAR), restored("M1", 20))) == homes(schedule)
    outcome = run_through(long_run(**more), breakdown("M1", 900, until=FAR), restored("M1", 930))
    assert places(outcome) == {"long": (0, "M1"), "short": (1030, "M1")}


def test_a_run_does_not_wait_for_an_until_that_stands_for_no_end():
    assert places(run_through(long_run("M1 M2", **ORIGIN), breakdown("M1", 900, until=FAR)))["long"] == (900, "M2")


def corrections(outcome):
    return [(c.resource, c.before.start, c.before.end, c.after and c.after.end) for c in outcome.corrections]


@pytest.mark.parametrize(
    ("second", "windows", "corrected"),
    [
        (breakdown("M1", 1, start=50, until=60), [(40, 80), (50, 60)], []),
        (breakdown("M1", 1, start=30, until=50), [(40, 80), (30, 50)], []),
        (breakdown("M1", 1, start=40, until=80), [(40, 80)], []),
        (breakdown("M1", 1, start=40, until=60), [(40, 60)], [("M1", 40, 80, 60)]),
        (breakdown("M1", 45, until=60), [(40, 60)], [("M1", 40, 80, 60)]),
        (restored("M1", 45), [(40, 45)], [("M1", 40, 80, 45)]),
        (event("machine.restored", resource="M1", at=1, start=40), [], [("M1", 40, 80, None)]),
    ],
)
def test_a_second_outage_replaces_the_first_only_as_a_correction_and_the_outcome_says_so(second, windows, corrected):
    outcome = run_through(two_machines(), breakdown("M1", 0, start=40, until=80), second)
    assert ([window[:2] for window in downtime(outcome)], corrections(outcome)) == (windows, corrected)
    assert ("corrections" in outcome.model_dump()) == bool(corrected)
