"""An export knows steps and their states. The floor knows runs, and knows them better."""

import random

import pytest

import reknit
from tests.support.builders import breakdown, down, event, lag, places, plant, run_through, task
from tests.support.random_events import random_tracking
from tests.support.random_exports import export_of
from tests.support.random_plants import random_plant
from tests.unit.engine.events.test_sync import changed, done, part, sync, told


def press(tracking="reported", **more):
    """A piece takes a minute on a, and then b packs them."""
    work = [task("a", 110, "M1 M2", 0, quantity=100, fixed=10), task("b", 50, "M2", 110, quantity=100)]
    work = [activity | {"order": "O", **more} for activity in work] + [
        task(name, 1, "M3", 900 + k, order="P") for k, name in enumerate("xyz")
    ]
    return plant(work, [lag("a", "b")], orders=[{"id": "O"}, {"id": "P"}], tracking=tracking)


ERP = export_of(press())
STARTED, STOPPED = (
    event("activity.started", at=0, activity="a"),
    event("activity.stopped", at=50, activity="a", good=40),
)


def sizes(outcome):
    return {a.id: (a.quantity, a.duration) for a in outcome.schedule.activities if a.order == "O"}


def test_a_step_that_was_cut_short_is_neither_doubled_nor_loses_its_rest():
    outcome = run_through(press(), STARTED, STOPPED, sync(ERP, 60))
    assert (sizes(outcome), outcome.edits, told(outcome)) == ({"a": (40, 50), "b": (100, 50), "a/2": (60, 70)}, [], [])


@pytest.mark.parametrize(
    ("fields", "rest"),
    [
        ({"quantity": 130, "duration": 140}, (90, 100)),
        ({"duration": 210}, (60, 130)),
        ({"quantity": 30, "duration": 40}, (0, 10)),
        ({"quantity": 200, "duration": None}, (160, 170)),
    ],
)
def test_the_rest_takes_up_a_change_to_the_whole_step(fields, rest):
    outcome = run_through(press(), STARTED, STOPPED, sync(changed(ERP, a=fields), 60))
    assert (sizes(outcome)["a"], sizes(outcome)["a/2"]) == ((40, 50), rest)


def test_a_duration_that_the_erp_has_taken_back_for_the_floors_pieces_is_not_scaled_again():
    short = event("activity.finished", at=110, activity="a", good=40)
    taken_back, slower = (sync(changed(ERP, b={"duration": duration}), 110) for duration in (20, 100))
    assert sizes(run_through(press(), STARTED, short, taken_back))["b"] == (40, 20)
    assert sizes(run_through(press(), STARTED, short, taken_back, slower))["b"] == (40, 40)
    fewer = event("activity.changed", at=110, activity="b", quantity=30)
    assert sizes(run_through(press(), STARTED, short, fewer, taken_back))["b"] == (30, 15)
    assert sizes(run_through(press(), STARTED, short, fewer, sync(ERP, 110), taken_back))["b"] == (30, 6)


@pytest.mark.parametrize(
    ("fields", "rest"),
    [
        ({}, (40, None, None)),
        ({"quantity": 90, "duration": 100}, (70, None, None)),
        ({"state": "done", "end": 140, "progress": {"good": 60}}, (40, "done", 40)),
    ],
)
def test_the_row_of_a_rest_speaks_for_its_own_rest_once_the_first_run_is_dropped(fields, rest):
    split = run_through(press(), STARTED, STOPPED).schedule
    export = changed(export_of(split), **{"a/2": fields})
    export["activities"] = [row for row in export["activities"] if row["id"] != "a"]
    again = event("activity.started", at=50, activity="a/2"), event("activity.stopped", at=80, activity="a/2", good=20)
    last = part(run_through(split, *again, sync(export, 150)), "a/3")
    assert (last.quantity, last.state, last.progress.good) == rest


def test_finished_work_of_an_order_that_the_erp_gives_other_ids_is_pointed_out_once():
    own = event("order.added", at=0, order={"id": "N"}, activities=[task("cut", 5, "M3", order="N")])
    theirs = ERP | {"orders": [*ERP["orders"], {"id": "N"}]}
    theirs["activities"] = [*ERP["activities"], task("N.10", 5, "M3", order="N")]
    first = run_through(press(), own, event("activity.finished", at=5, activity="cut"), sync(theirs, 5))
    assert [(one.id, "made twice" in one.message) for one in first.disagreements] == [("cut", True)]
    assert run_through(first.schedule, sync(theirs, 6)).disagreements == []


def test_the_rest_of_a_step_without_pieces_grows_by_as_much_as_the_step():
    schedule, stopped = press(quantity=None), event("activity.stopped", at=50, activity="a")
    outcome = run_through(schedule, STARTED, stopped, sync(changed(export_of(schedule), a={"duration": 130}), 60))
    assert sizes(outcome)["a/2"] == (None, 90)


def test_the_plans_own_export_and_the_erps_may_take_turns():
    own = run_through(press(), STARTED, STOPPED).schedule
    outcome = run_through(own, sync(own.model_dump(), 50), sync(ERP, 50))
    assert (outcome.schedule.activities, outcome.schedule.constraints) == (own.activities, own.constraints)


def test_a_shortfall_stands_and_a_new_duration_is_scaled_to_it():
    short = event("activity.finished", at=110, activity="a", good=80)
    outcome = run_through(press(), STARTED, short, sync(changed(ERP, b={"duration": 100}), 110))
    assert (sizes(outcome)["b"], told(outcome)) == ((80, 80), [("b", "quantity", 100, 80, "floor")])


def test_a_new_successor_waits_for_the_rest():
    outcome = run_through(
        press(), STARTED, STOPPED, sync(ERP | {"constraints": [lag("a", "b"), lag("a", "x", min=800)]}, 50)
    )
    assert places(outcome)["x"][0] == part(outcome, "a/2").end + 800


def test_an_order_that_is_missing_for_one_night_comes_back_with_the_pieces_that_were_left():
    first = run_through(press(), STARTED, STOPPED, sync(changed(ERP, O=None), 60))
    assert sizes(first) == {"a": (40, 50)}
    second = run_through(first.schedule, sync(ERP, 70))
    assert sizes(second) == {"a": (40, 50), "b": (100, 50), "a/2": (60, 70)}
    assert places(second)["b"][0] == part(second, "a/2").end


def facts(outcome, name):
    run = part(outcome, name)
    return run.state, run.start, run.resource, run.end


def test_states_count_as_reports_and_other_places_are_ignored():
    rows = {"a": {"state": "done", "start": 5, "resource": "M2", "end": 90, "progress": {"good": 80}}}
    export = changed(ERP, **rows, b={"state": "running", "start": 95}, x={"start": 7, "end": 3})
    outcome = run_through(press(), sync(export, 100))
    assert [facts(outcome, name) for name in "abx"] == [
        ("done", 5, "M2", 90),
        ("running", 95, "M2", 145),
        (None, 900, "M3", 901),
    ]
    assert (sizes(outcome)["a"], done(outcome)) == ((80, 90), [("changed", "a", "state"), ("changed", "b", "state")])
    assert {change.activity: change.cause.kind for change in outcome.changes} == {"a": "event", "b": "event"}
    assert run_through(outcome.schedule, sync(export, 120)).edits == []


def test_a_state_without_times_is_a_report_at_the_export():
    outcome = run_through(press(), sync(changed(ERP, a={"state": "done"}, b={"state": "running"}), 120))
    assert [facts(outcome, name)[:2] for name in "ab"] == [("done", 0), ("running", 110)]
    assert part(outcome, "a").end == 120


def test_what_the_floor_has_reported_is_not_corrected():
    finished = event("activity.finished", at=110, activity="a", good=100)
    row = {"state": "done", "start": 0, "resource": "M1", "end": 105, "progress": {"good": 90}}
    outcome = run_through(press(), STARTED, finished, sync(changed(ERP, a=row), 110))
    assert (facts(outcome, "a"), outcome.edits) == (("done", 0, "M1", 110), [])
    assert told(outcome) == [("a", "end", 105, 110, "floor"), ("a", "good", 90, 100, "floor")]


def test_only_a_higher_count_is_news():
    counted = event("activity.progressed", at=50, activity="a", good=40)
    behind, ahead = (changed(ERP, a={"state": "running", "start": 0, "progress": {"good": good}}) for good in (30, 70))
    assert run_through(press(), STARTED, counted, sync(behind, 60)).edits == []
    assert part(run_through(press(), STARTED, counted, sync(ahead, 60)), "a").end == 90


@pytest.mark.parametrize("start", [0, None])
def test_a_run_that_a_breakdown_ended_is_not_started_again_by_an_export_that_lags(start):
    export = changed(ERP, a={"state": "running", "start": start})
    outcome = run_through(press(), sync(export, 10), breakdown("M1", 20, until=25), sync(export, 21))
    assert (part(outcome, "a").state, outcome.edits) == (None, [])


def test_the_totals_of_a_step_finish_its_rest():
    row = {"state": "done", "start": 0, "end": 130, "progress": {"good": 95}}
    outcome = run_through(press(), STARTED, STOPPED, sync(changed(ERP, a=row), 140))
    assert (facts(outcome, "a/2")[::3], sizes(outcome)) == (
        ("done", 130),
        {"a": (40, 50), "b": (95, 48), "a/2": (55, 65)},
    )
    assert run_through(outcome.schedule, sync(changed(ERP, a=row), 150)).edits == []


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"state": "done", "start": 0, "end": 9000}, "9000 is after now, 100"),
        ({"state": "done", "start": 50, "end": 40}, "its end is before its start"),
        ({"state": "running", "start": 0, "resource": "M9"}, "unknown resource 'M9'"),
        ({"state": "done", "end": 90, "progress": {"good": 1000}}, "more than 5 times the quantity"),
    ],
)
def test_a_state_that_cannot_be_true_is_listed_and_the_rest_is_merged(row, cause):
    outcome = run_through(press(), sync(changed(ERP, a=row, O={"due": 500}), 100))
    assert (part(outcome, "a").state, done(outcome)) == (None, [("changed", "O", "due")])
    assert cause in outcome.disagreements[0].message


def test_states_come_to_the_same_facts_as_their_events_would():
    rng, compared = random.Random(29), 0
    for _ in range(120):
        schedule = reknit.Schedule.model_validate(random_plant(rng, rng.randint(2, 8)) | random_tracking(rng))
        run, at = rng.choice(schedule.activities), rng.randint(0, 20)
        row = {"state": "running", "start": rng.randint(0, at), "resource": rng.choice(run.resources)}
        events = [event("activity.started", at=row["start"], activity=run.id, resource=row["resource"])]
        if rng.random() < 0.6:
            row |= {
                "state": "done",
                "end": rng.randint(row["start"], at),
                "progress": {"good": rng.randint(0, run.quantity or 1)},
            }
            events.append(event("activity.finished", at=row["end"], activity=run.id, **row["progress"]))
        ticked = run_through(schedule, event("clock.advanced", at=at), cutoff=0, iterations=None).schedule
        by_export = run_through(ticked, sync(changed(export_of(ticked), **{run.id: row}), at), iterations=20)
        by_events = run_through(ticked, *events, iterations=20)
        assert facts(by_export, run.id) == facts(by_events, run.id)
        assert part(by_export, run.id).quantity == part(by_events, run.id).quantity
        compared += row["state"] == "done"
    assert compared > 40


def test_a_finish_without_a_count_is_no_shortfall_whatever_was_counted_on_the_way():
    counted = event("activity.progressed", at=30, activity="a", good=20)
    outcome = run_through(press(), STARTED, counted, sync(changed(ERP, a={"state": "done"}), 110))
    assert sizes(outcome) == {"a": (100, 110), "b": (100, 50)}


def test_a_shortfall_that_the_export_has_passed_on_already_counts_once():
    rows = {
        "a": {"state": "done", "start": 0, "end": 100, "progress": {"good": 80}},
        "b": {"quantity": 80, "duration": 40},
    }
    assert sizes(run_through(press(), sync(changed(ERP, **rows), 110)))["b"] == (80, 40)


def test_work_that_comes_back_after_a_shortfall_has_only_the_pieces_that_were_made():
    short = event("activity.finished", at=110, activity="a", good=80)
    assert sizes(run_through(press(), short, sync(changed(ERP, O=None), 110), sync(ERP, 110)))["b"] == (80, 40)


def test_a_remake_outlasts_the_finished_step_in_the_export_but_not_its_order():
    short = event("activity.finished", at=110, activity="a", good=80, on_shortfall="remake")
    outcome = run_through(press(), short, sync(changed(ERP, a=None), 110))
    assert (sizes(outcome)["a/2"], told(outcome)) == ((20, 30), [("a/2", "listed", False, True, "floor")])
    assert set(sizes(run_through(press(), short, sync(changed(ERP, O=None), 110)))) == {"a"}


def test_a_count_splits_the_run_that_a_breakdown_restarted():
    export = changed(ERP, a={"state": "running", "start": 0, "progress": {"good": 25, "counted_at": 29}})
    outcome = run_through(press(), STARTED, breakdown("M1", 30, until=99), sync(export, 30))
    assert (sizes(outcome)["a"][0], sizes(outcome)["a/2"][0]) == (25, 75)
    assert run_through(outcome.schedule, sync(export, 30)).edits == []
    together = changed(export, M1={"unavailable": [down(30, 99, "breakdown")]})
    assert sizes(run_through(press(), STARTED, sync(together, 30))) == sizes(outcome)


def test_a_count_that_the_floor_has_corrected_is_not_put_back():
    export = changed(ERP, a={"state": "running", "start": 0, "progress": {"good": 10}})
    corrected = event("activity.progressed", at=25, activity="a", good=5)
    assert part(run_through(press(), sync(export, 20), corrected, sync(export, 30)), "a").progress.good == 5


def test_a_later_start_is_that_of_the_rest():
    outcome = run_through(
        press(), STARTED, STOPPED, sync(changed(ERP, a={"state": "running", "start": 55, "resource": "M2"}), 60)
    )
    assert facts(outcome, "a/2") == ("running", 55, "M2", 125)


def test_a_finish_without_a_time_leaves_work_that_was_assumed_finished_as_it_was():
    outcome = run_through(press("assumed"), sync(changed(ERP, a={"state": "done"}), 500))
    assert (facts(outcome, "a"), outcome.changes) == (("done", 0, "M1", 110), [])


def test_a_family_that_changed_while_the_step_ran_reaches_its_rest():
    export = changed(ERP, a={"family": "red"})
    outcome = run_through(press(), STARTED, sync(export, 10), STOPPED, sync(export, 50))
    assert (part(outcome, "a").family, part(outcome, "a/2").family) == (None, "red")


def test_a_delay_of_a_rest_stands_when_only_the_quantity_changes():
    late = event("activity.delayed", at=50, activity="a/2", extra=30)
    assert sizes(run_through(press(), STARTED, STOPPED, late, sync(changed(ERP, a={"quantity": 101}), 50)))["a/2"] == (
        61,
        101,
    )


def test_new_work_with_the_id_of_a_rest_is_refused():
    export = ERP | {"activities": [*ERP["activities"], task("a/2", 7, "M3", order="P")]}
    with pytest.raises(reknit.InputError, match="'a/2' is of another order, but the floor has given that id to a rest"):
        run_through(press(), STARTED, STOPPED, sync(export, 50))


def test_the_own_plan_from_before_a_rest_was_rejoined_changes_nothing():
    own = run_through(press(), STARTED, STOPPED).schedule
    outcome = run_through(own, event("activity.finished", at=50, activity="a", good=100), sync(own.model_dump(), 50))
    assert [(c.predecessor, c.successor) for c in outcome.schedule.constraints] == [("a", "b")]


def test_a_part_has_one_edit_however_much_is_new_of_it():
    export = changed(ERP, a={"name": "Mould", "state": "running"})
    export["activities"].append(task("n", 5, "M3", 2, state="running"))
    assert done(run_through(press(), sync(export, 5))) == [("changed", "a", "name", "state"), ("added", "n")]


def of_the_step(kind, at, **more):
    return event(f"activity.{kind}", at=at, activity="a", whole_step=True, **more)


def test_reports_on_a_whole_step_find_its_run_and_count_its_own_pieces():
    first = [of_the_step("started", 0), of_the_step("stopped", 50, good=40, scrap=2)]
    second = [of_the_step("started", 50, resource="M2"), of_the_step("stopped", 80, good=70, scrap=5)]
    late = of_the_step("progressed", 60, good=50)
    outcome = run_through(press(), *first, *second, late, of_the_step("finished", 130, good=100, scrap=5))
    runs = [part(outcome, name) for name in ("a", "a/2", "a/3")]
    assert [(run.state, run.quantity, run.progress.good, run.progress.scrap) for run in runs] == [
        ("done", 40, 40, 2),
        ("done", 30, 30, 3),
        ("done", 30, 30, 0),
    ]
    assert (runs[1].start, runs[1].resource, "a/4" in places(outcome)) == (50, "M2", False)


def test_a_stop_of_a_whole_step_that_is_sent_twice_leaves_the_rest_alone():
    once = run_through(press(), STARTED, of_the_step("stopped", 50, good=40))
    assert run_through(once.schedule, of_the_step("stopped", 50, good=40)).schedule == once.schedule
