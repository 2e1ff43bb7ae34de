"""Counting pieces: progress, runs that are cut short, and shortfalls."""

import re
from itertools import permutations

import pytest

import reknit
from tests.support.builders import ALGORITHMS, breakdown, down, event, lag, need, places, plant, run_through, task


def report(kind, at, activity="a", **data):
    return event(f"activity.{kind}", activity=activity, at=at, **data)


STARTED = report("started", 0)


def moulding(first=None, **more):
    """`a` takes a minute for each piece after ten for setting up. `c` packs ten pieces to a box."""
    steps = [
        task("a", 110, "M1 M2", 0, quantity=100, fixed=10, order="O") | (first or {}),
        task("b", 50, "M3", 200, quantity=100, order="O"),
        task("c", 20, "M4", 250, quantity=10, order="O"),
    ]
    return plant(steps, [lag("a", "b"), lag("b", "c")], **{"orders": [{"id": "O"}], "tracking": "reported"} | more)


def runs(outcome, *fields):
    return {a.id: tuple(getattr(a, field) for field in fields) for a in outcome.schedule.activities}


def links(outcome):
    return sorted((c.predecessor, c.successor) for c in outcome.schedule.constraints)


def first(outcome):
    return outcome.schedule.activities[0]


@pytest.mark.parametrize(
    ("data", "end"),
    [
        ({"good": 20}, 140),
        ({"good": 20, "scrap": 9}, 140),
        ({"good": 20, "remaining": 5}, 65),
        ({"scrap": 3}, 110),
        ({"good": 120}, 60),
    ],
)
def test_progress_moves_the_forecast(data, end):
    run = first(run_through(moulding(), STARTED, report("progressed", 60, **data), event("clock.advanced", at=60)))
    assert (run.end, run.progress.good, run.progress.scrap) == (end, data.get("good"), data.get("scrap"))


def test_the_forecast_counts_speed_and_pauses_and_later_changes():
    machines = {"M1": {"speed": 2, "unavailable": [down(60, 100)]}}
    at_the_break = run_through(moulding({"interruptible": True}, machines=machines), report("progressed", 60, good=20))
    assert first(at_the_break).end == 140
    for later, end in [
        (breakdown("M1", 110, until=120), 150),
        (report("delayed", 110, extra=10), 145),
        (report("changed", 110, quantity=120), 150),
    ]:
        assert first(run_through(at_the_break.schedule, later)).end == end


def test_reports_of_one_run_give_the_same_facts_in_any_order_and_twice():
    reports = [STARTED, report("progressed", 30, good=15, scrap=1), report("progressed", 60, good=20)]
    reports += [report("progressed", 70, scrap=4)]
    for order in permutations(reports):
        run = first(run_through(moulding(), *order, order[1]))
        assert (run.start, run.end, run.state, run.progress.good, run.progress.scrap) == (0, 140, "running", 20, 4)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_rest_follows_the_run_and_takes_over_what_waits_for_its_end(algorithm):
    stops = [
        report("stopped", 50, good=40, scrap=2),
        report("started", 50, "a/2"),
        report("stopped", 70, "a/2", good=5),
    ]
    outcome = run_through(moulding({"durations": {"M2": 210}}), STARTED, *stops, algorithm=algorithm)
    found = runs(outcome, "state", "quantity", "duration", "durations")
    assert [found[name] for name in ("a", "a/2", "a/3")] == [
        ("done", 40, 50, {"M2": 90}),
        ("done", 5, 15, {"M2": 20}),
        (None, 55, 65, {"M2": 120}),
    ]
    assert links(outcome) == [("a", "a/2"), ("a/2", "a/3"), ("a/3", "b"), ("b", "c")]
    assert [c.cause.kind for c in outcome.changes if c.activity == "a/3"] == ["event"]


def test_constraints_on_the_start_stay_with_the_run_and_a_taken_id_is_skipped():
    steps = [task("a", 100, "M1", 0), task("a/2", 10, "M2", 150), task("b", 10, "M3", 140), task("z", 9, "M4", 0)]
    ties = [lag("a", "a/2", type="start_to_start"), lag("a", "b", max=500), lag("z", "a", type="end_to_end")]
    outcome = run_through(plant(steps, ties), report("stopped", 30))
    assert links(outcome) == [("a", "a/2"), ("a", "a/3"), ("a/3", "b"), ("z", "a/3")]
    assert runs(outcome, "start", "end")["a/3"] == (30, 100)


def test_a_rest_keeps_within_the_longest_id():
    outcome = run_through(plant([task("x" * 256, 10, "M1", 0)]), report("stopped", 5, "x" * 256))
    assert outcome.schedule.activities[1].id == "x" * 254 + "/2"


@pytest.mark.parametrize(
    ("own", "at", "rest"),
    [
        ({}, 50, (60, 70)),
        ({}, 4, (100, 110)),
        ({"quantity": None}, 50, (None, 70)),
        ({"quantity": None}, 150, (None, 15)),
    ],
)
def test_without_a_count_the_working_time_that_is_left_remains(own, at, rest):
    assert runs(run_through(moulding(own), STARTED, report("stopped", at)), "quantity", "duration")["a/2"] == rest


def test_pauses_are_no_working_time():
    schedule = plant([task("a", 100, "M1", 0, interruptible=True)], machines={"M1": {"unavailable": [down(20, 60)]}})
    assert runs(run_through(schedule, report("stopped", 70)), "duration")["a/2"] == (70,)


def test_a_stop_with_all_the_pieces_leaves_no_rest_and_nor_does_a_cancelled_order():
    assert "a/2" not in places(run_through(moulding(), STARTED, report("stopped", 100, good=100)))
    cancelled = event("order.cancelled", order="O", at=10)
    assert list(places(run_through(moulding(), STARTED, cancelled, report("stopped", 50, good=40)))) == ["a"]


@pytest.mark.parametrize(
    ("own", "data", "pieces"),
    [
        ({}, {"until": 90}, [30, 70]),
        ({}, {"until": 90, "running": "restart"}, [100]),
        ({"interruptible": True}, {"until": 90}, [100]),
        ({"interruptible": True}, {}, [30, 70]),
        ({"interruptible": True}, {"until": 90, "running": "split"}, [30, 70]),
    ],
)
def test_a_breakdown_splits_a_run_with_good_pieces_that_cannot_resume(own, data, pieces):
    outcome = run_through(moulding(own), STARTED, report("progressed", 40, good=30), breakdown("M1", 50, **data))
    assert [a.quantity for a in outcome.schedule.activities if a.id.startswith("a")] == pieces


def test_a_restarted_run_counts_from_nothing():
    lost = [STARTED, report("progressed", 40, good=30, scrap=2), breakdown("M1", 50, until=60, running="restart")]
    assert first(run_through(moulding(), *lost)).progress.good is None
    run = first(run_through(moulding(), *lost, report("started", 60), report("progressed", 45, good=35)))
    assert (run.end, run.progress.good, run.progress.scrap) == (170, None, 2)


@pytest.mark.parametrize("last", ["progressed", "stopped"])
def test_a_breakdown_and_the_counts_before_it_give_the_same_rest_in_any_order(last):
    news = [report("progressed", 30, good=20), report(last, 50, good=40), breakdown("M1", 50, until=500)]
    for order in permutations(news):
        found = runs(run_through(moulding(), STARTED, *order, *order), "start", "end", "resource", "quantity")
        assert (found["a"], found["a/2"], len(found)) == ((0, 50, "M1", 40), (50, 120, "M2", 60), 4)


@pytest.mark.parametrize("tracking", ["assumed", "reported"])
@pytest.mark.parametrize("resources", [["M1"], ["M1", "M2"]])
@pytest.mark.parametrize("until", [None, 500])
@pytest.mark.parametrize("kind", ["progressed", "stopped"])
def test_a_count_that_is_read_just_after_a_breakdown_is_of_the_run_that_it_ended(tracking, resources, until, kind):
    started, schedule = [STARTED] * (tracking == "reported"), moulding({"resources": resources}, tracking=tracking)
    outcome = run_through(schedule, *started, breakdown("M1", 50, until=until), report(kind, 53, good=40))
    found = runs(outcome, "state", "start", "end", "resource", "quantity")
    assert (found["a"], found["a/2"][-1]) == (("done", 0, 50, "M1", 40), 60)


def test_a_count_that_the_new_run_can_have_made_is_of_the_new_run():
    outcome = run_through(moulding(tracking="assumed"), breakdown("M1", 50), report("progressed", 90, good=30))
    assert runs(outcome, "state", "start", "end", "resource")["a"] == ("running", 50, 160, "M2")


def test_the_rest_of_a_run_goes_on_where_that_ended_when_its_machine_returns():
    steps = [task("a", 110, "M1 M2", 0, quantity=100, fixed=10), task("other", 60, "M1", 110)]
    news = [
        STARTED,
        report("progressed", 50, good=40),
        breakdown("M1", 50),
        event("machine.restored", resource="M1", at=51),
    ]
    assert places(run_through(plant(steps, tracking="reported"), *news))["a/2"][0] == 51


def test_a_final_count_that_comes_after_all_is_done_is_a_shortfall():
    late = [report("stopped", 90), report("finished", 120, "a/2", good=20), report("stopped", 90, good=30)]
    assert runs(run_through(moulding(), STARTED, *late), "quantity")["b"] == (50,)
    late = [report("finished", 110), report("progressed", 100, good=70), report("progressed", 111, good=80)]
    assert runs(run_through(moulding(), STARTED, *late), "quantity")["b"] == (80,)


def test_the_rest_of_started_work_has_only_the_pieces_that_reached_it():
    news = [report("started", 105, "b"), report("finished", 110, good=20), report("stopped", 115, "b", good=10)]
    found = runs(run_through(moulding(), STARTED, *news), "quantity")
    assert [found[name] for name in ("b", "b/2", "c")] == [(10,), (10,), (2,)]


@pytest.mark.parametrize(("at", "end"), [(4, 110), (30, 130)])
def test_no_pieces_yet_leaves_time_for_setting_up(at, end):
    assert first(run_through(moulding(), STARTED, report("progressed", at, good=0))).end == end


def test_a_stop_that_the_breakdown_overtook_still_gives_the_runs_end():
    split = [STARTED, report("progressed", 30, good=20), breakdown("M1", 50, until=500)]
    assert runs(run_through(moulding(), *split, report("stopped", 45, good=35)), "end", "quantity")["a"] == (45, 35)


def test_a_finish_that_the_breakdown_overtook_takes_the_rest_away():
    split = [STARTED, report("progressed", 90, good=80), breakdown("M1", 110, until=500)]
    outcome = run_through(moulding(), *split, report("finished", 108))
    assert runs(outcome, "quantity") == {"a": (100,), "b": (100,), "c": (10,)}
    assert (first(outcome).end, links(outcome)) == (108, [("a", "b"), ("b", "c")])
    assert [(change.activity, change.after) for change in outcome.changes] == [("a/2", None)]


def test_an_accepted_shortfall_scales_what_is_downstream_once():
    short = run_through(
        moulding(), STARTED, report("finished", 110, good=75, scrap=25), report("finished", 111, good=75)
    )
    assert runs(short, "quantity", "duration") == {"a": (75, 85), "b": (75, 38), "c": (8, 16)}
    assert runs(run_through(short.schedule, report("finished", 240, "b", good=60)), "quantity")["c"] == (6,)
    both = [report("started", 105, "b"), report("finished", 110, good=75), report("finished", 160, "b", good=75)]
    for order in (both, both[::-1]):
        assert runs(run_through(moulding(), STARTED, *order), "quantity") == {"a": (75,), "b": (75,), "c": (8,)}


def test_the_shortfall_of_a_rest_is_a_share_of_the_whole_step():
    outcome = run_through(moulding(), STARTED, report("stopped", 50, good=40), report("finished", 120, "a/2", good=50))
    assert runs(outcome, "quantity")["b"] == (90,)


def test_a_count_that_follows_a_bare_finish_still_counts():
    outcome = run_through(moulding(), STARTED, report("finished", 110), report("finished", 115, good=80))
    assert (first(outcome).end, runs(outcome, "quantity")["b"]) == (110, (80,))


def test_a_step_that_is_left_without_pieces_needs_a_duration_to_get_some():
    nothing = run_through(moulding(), STARTED, report("finished", 110, good=0))
    assert runs(nothing, "quantity", "duration")["b"] == (0, 0)
    with pytest.raises(reknit.InputError, match="'b' has no pieces, and so no time per piece; give its `duration` too"):
        reknit.recover(nothing.schedule, report("changed", 110, "b", quantity=50))


def test_the_guessed_start_of_a_rest_is_not_before_the_end_of_its_run():
    events = [report("stopped", 50, good=40), breakdown("M1", 50, until=80), report("finished", 70, "a/2")]
    assert runs(run_through(moulding({"resources": ["M1"]}), *events), "start", "end")["a/2"] == (50, 70)


def test_a_shortfall_leaves_other_orders_alone():
    steps = [task("a", 10, "M1", 0, quantity=10, order="O"), task("b", 10, "M1", 10, quantity=10, order="P")]
    schedule = plant(steps, [lag("a", "b")], orders=[{"id": "O"}, {"id": "P"}])
    assert runs(run_through(schedule, report("finished", 10, good=5)), "quantity")["b"] == (10,)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_missing_pieces_are_made_again_from_the_first_step_on(algorithm):
    remake = report("finished", 250, "b", good=80, on_shortfall="remake")
    outcome = run_through(moulding(), STARTED, report("finished", 110), remake, remake, algorithm=algorithm)
    found = runs(outcome, "quantity", "start", "end")
    assert [found[name] for name in ("a/2", "b/2", "c")] == [(20, 250, 280), (20, 280, 290), (10, 290, 310)]
    assert links(outcome) == [("a", "b"), ("a/2", "b/2"), ("b", "b/2"), ("b/2", "c")]


def test_a_quantity_alone_scales_the_durations():
    def changed(**data):
        return runs(
            run_through(moulding({"durations": {"M2": 43}}), report("changed", 0, **data)), "duration", "durations"
        )

    assert changed(quantity=50)["a"] == (60, {"M2": 27})
    assert changed(quantity=50, duration=90)["a"] == (90, {"M2": 27})


@pytest.mark.parametrize(
    ("kind", "at", "data", "message"),
    [
        ("progressed", 20, {"good": -1}, "data.good: Input should be greater than or equal to 0"),
        ("stopped", 20, {"scrap": -1}, "data.scrap: Input should be greater than or equal to 0"),
        ("finished", 20, {"good": 1.5}, "data.good: Input should be a valid integer"),
        ("progressed", 20, {"good": True}, "data.good: should be a number"),
        ("progressed", 20, {"remaining": -5}, "data.remaining: Input should be greater than or equal to 0"),
        ("progressed", 20, {"remaining": 10**12}, "data.remaining: 'a' would last beyond"),
        *(
            (kind, 20, {"good": 1000}, "1,000 is more than 5 times the quantity of 'a', 100")
            for kind in ("progressed", "stopped", "finished")
        ),
        ("progressed", 20, {"activity": "q"}, "data.activity: unknown activity 'q'"),
        ("stopped", 20, {"activity": "q"}, "data.activity: unknown activity 'q'"),
        ("progressed", 20, {"needs": ["M2"]}, "give one resource for each need of 'a', 0, not 1"),
        ("stopped", 2, {}, "cannot have been running at 2, before its start at 5"),
        ("changed", 20, {"duration": 9}, "`fixed` is a part of each duration of 'a', but 10 is more than 9"),
        ("changed", 20, {"quantity": 10**12}, "data.quantity: 'a' would last beyond"),
    ],
)
def test_impossible_numbers_are_refused_with_the_cause(kind, at, data, message):
    running = run_through(moulding(), report("started", 5)).schedule
    with pytest.raises(ValueError, match=re.escape(message)):
        reknit.recover(running, report(kind, at, **data))


@pytest.mark.parametrize("kind", ["started", "progressed", "finished"])
def test_a_later_report_on_a_run_that_was_cut_short_is_pointed_to_its_rest(kind):
    with pytest.raises(reknit.InputError, match="it was cut short at 50; report on its rest, 'a/2'"):
        run_through(moulding(), STARTED, report("stopped", 50, good=40), report(kind, 80))


@pytest.mark.parametrize("algorithm", ALGORITHMS[:3])
@pytest.mark.parametrize(
    ("late", "free_from"),
    [(report("finished", 18), 18), (report("progressed", 18, remaining=4), 22), (report("progressed", 18), 18)],
)
@pytest.mark.parametrize("before", [[], [STARTED, event("clock.advanced", at=15)]])
def test_under_assumed_tracking_a_late_run_moves_the_work_behind_it(algorithm, late, free_from, before):
    steps = [
        task("a", 10, "M1", 0),
        task("b", 5, "M2", 10),
        task("c", 5, "M1", 10),
        task("d", 5, "M3", 15),
        task("e", 5, "M4", 12),
    ]
    outcome = run_through(plant(steps, [lag("a", "b"), lag("c", "d")]), *before, late, algorithm=algorithm)
    assert runs(outcome, "start") == {
        "a": (0,),
        "b": (free_from,),
        "c": (free_from,),
        "d": (free_from + 5,),
        "e": (12,),
    }


def test_a_late_finish_leaves_the_work_that_began_after_it():
    schedule = plant([task("a", 10, "M1", 0), task("b", 5, "M1", 20)], [lag("a", "b")], now=30)
    assert places(run_through(schedule, report("finished", 18)))["b"] == (20, "M1")


def test_under_assumed_tracking_what_waits_for_a_rest_cannot_have_begun():
    schedule = plant([task("a", 10, "M1", 0), task("b", 5, "M2", 10)], [lag("a", "b")], now=12)
    assert places(run_through(schedule, report("stopped", 6))) == {"a": (0, "M1"), "a/2": (12, "M1"), "b": (16, "M2")}


def two_operators(**more):
    """Ann leaves at 60 and Ben comes then."""
    steps = [task("a", 100, "M1", 0, interruptible=True, needs=[need("Ann Ben Cy")]), task("b", 10, "Ben", 70)]
    machines = {"Ann": {"unavailable": [down(60, 500)]}, "Ben": {"unavailable": [down(0, 60)]}}
    return plant(steps, machines=machines, **{"tracking": "reported"} | more)


def test_after_a_handover_the_run_holds_the_new_operator_and_keeps_to_their_hours():
    outcome = run_through(two_operators(), STARTED, report("progressed", 60, needs=["Ben"]))
    assert (places(outcome), first(outcome).end) == ({"a": (0, "M1", "Ben"), "b": (100, "Ben")}, 100)
    assert [(c.before.needs, c.after.needs) for c in outcome.changes if c.activity == "a"] == [(["Ann"], ["Ben"])]
    assert first(run_through(outcome.schedule, breakdown("Ann", 70, until=80))).end == 100
    assert first(run_through(outcome.schedule, breakdown("Ben", 70, until=80))).end == 110


def test_handovers_give_the_same_crews_in_any_order():
    news = [report("started", 0, needs=["Ann"]), report("progressed", 50, good=1)]
    news += [report("progressed", 65, needs=["Ben"]), report("progressed", 80, needs=["Cy"])]
    for order in permutations(news):
        run = first(run_through(two_operators(), *order, *order))
        assert [(crew.at, *crew.needs) for crew in run.progress.crews] == [(0, "Ann"), (65, "Ben"), (80, "Cy")]
        assert (run.needs[0].resource, run.end) == ("Cy", 105)


def test_under_assumed_tracking_the_new_operator_cannot_have_begun_other_work():
    outcome = run_through(two_operators(tracking="assumed", now=75), report("progressed", 60, needs=["Ben"]))
    assert places(outcome)["b"] == (100, "Ben")


def test_a_bare_finish_in_the_tick_of_a_counted_stop_does_not_drop_the_missing_pieces():
    stop = event("activity.stopped", activity="mould", at=40, good=40)
    finish = event("activity.finished", activity="mould", at=40)
    schedule = run_through(plant([task("mould", 100, "M1", 0, quantity=100)]), stop, finish).schedule
    assert [(a.id, a.quantity) for a in schedule.activities] == [("mould", 40), ("mould/2", 60)]
