"""Choices under events: they stay valid, the floor and the planner take routes, and a stopgap goes back."""

import pytest

import reknit
from reknit._events.apply import apply_event
from reknit._internal import Backlog, keeping_the_past, recover_after, recover_toward
from tests.support.builders import breakdown, event, lag, places, plant, run_through, task
from tests.support.routed import choice, chosen, loaded, works


def options(schedule):
    return {own.id: (own.chosen, {route.id: route.activities for route in own.options}) for own in schedule.choices}


def report(kind, activity, at, **more):
    return event(f"activity.{kind}", activity=activity, at=at, **more)


def test_a_rest_joins_the_option_of_its_run_and_leaves_it_again():
    stopped = run_through(loaded(), report("stopped", "harden", 30, good=4)).schedule
    assert options(stopped) == {"finish": ("own", {"own": ["harden", "grind", "harden/2"], "outside": ["send"]})}
    assert run_through(stopped, report("finished", "harden", 29, good=10)).schedule.choices == loaded().choices


def test_a_rest_takes_over_the_stay_in_the_vessel_and_the_tie():
    steps = [task("fill", 20, "T1 T2", 0), task("ferment", 10, "T1 T2", 20)]
    outcome = run_through(
        plant(steps, [lag("fill", "ferment", blocking=True, same_resource=True)]), report("stopped", "fill", 5)
    )
    links = [(c.predecessor, c.successor, c.blocking, c.same_resource) for c in outcome.schedule.constraints]
    assert links == [("fill/2", "ferment", True, True), ("fill", "fill/2", True, False)]


def test_a_shortfall_scales_spare_work_too_and_a_remake_copies_only_what_is_in_use():
    short = run_through(loaded(), report("finished", "cut", 20, good=5)).schedule
    assert [(a.quantity, a.duration) for a in short.activities] == [(5, 5), (5, 10), (5, 5), (5, 25), (5, 5)]
    remade = run_through(loaded(), report("finished", "pack", 60, good=5, on_shortfall="remake")).schedule
    assert [a.id for a in remade.activities[5:]] == ["pack/2", "cut/2", "harden/2", "grind/2"]
    assert options(remade)["finish"] == (
        "own",
        {"own": ["harden", "grind", "harden/2", "grind/2"], "outside": ["send"]},
    )


@pytest.mark.parametrize(("at", "left"), [(0, []), (25, ["cut", "harden"])])
def test_a_cancelled_order_takes_its_spare_work_and_its_choices_along(at, left):
    schedule = run_through(loaded(), event("order.cancelled", order="O", at=at)).schedule
    assert ([a.id for a in schedule.activities], schedule.choices, schedule.format) == (left, [], 7)


def test_an_order_is_archived_with_its_spare_work_once_the_rest_is_over():
    assert len(reknit.archive(works(now=55), 55).activities) == 5
    archived = reknit.archive(works(now=60), 60)
    assert (archived.activities, archived.choices, archived.orders) == ([], [], [])
    again = run_through(archived, event("plant.synced", at=60, export=works()))
    assert (again.edits, again.schedule.activities, again.schedule.choices) == ([], [], [])


def test_archiving_keeps_a_full_vessel_and_work_that_is_only_skipped_so_far():
    steps = [
        task("brew", 5, "T1", 0),
        task("fill", 5, "Line", 50),
        task("filter", 5, "Line"),
        task("old", 5, "Line", 0),
    ]
    choices = [choice("clear", "no", no="", yes="filter")]
    schedule = plant(steps, [lag("brew", "fill", blocking=True)], now=20, choices=choices)
    assert [a.id for a in reknit.archive(schedule, 20).activities] == ["brew", "fill", "filter"]


def test_a_report_on_spare_work_takes_its_route_and_what_the_plan_assumed_is_taken_back():
    situation = apply_event(loaded(now=55), report("started", "send", 54))
    assert situation.lost == {"harden", "grind", "pack"}
    outcome = run_through(loaded(now=55), report("started", "send", 54))
    assert places(outcome) == {
        "cut": (10, "Saw"),
        "harden": None,
        "grind": None,
        "send": (54, "Van"),
        "pack": (104, "Bench"),
    }
    assert (chosen(outcome), outcome.parked, outcome.distance.rerouted) == (["outside"], [], 3)
    assert {c.activity: c.cause.kind for c in outcome.changes if c.after is None} == {
        "harden": "route",
        "grind": "route",
    }


def test_a_late_finish_of_the_other_route_leaves_what_began_after_it():
    assert apply_event(loaded(now=55), report("finished", "send", 48)).lost == {"harden", "grind"}


def test_a_report_decides_the_open_choices_around_it():
    steps = [task("a", 5, "M1"), task("b", 5, "M2"), task("c", 1, "M3")]
    choices = [choice("inner", None, p="a", q="b"), choice("outer", "y", x="a b", y="c")]
    assert chosen(run_through(plant(steps, choices=choices), report("started", "b", 0))) == ["q", "x"]


def test_reported_work_never_becomes_spare_and_only_the_floor_overrules_a_pin():
    running = run_through(loaded(), report("started", "harden", 20)).schedule
    refusal = "data.activity: 'send' is on the route 'outside' of 'finish', which leaves out 'harden', and that "
    with pytest.raises(reknit.InputError, match=refusal + "has been reported as started"):
        reknit.recover(running, report("started", "send", 21))
    pinned = run_through(loaded(), report("changed", "harden", 0, pinned=True)).schedule
    with pytest.raises(reknit.InputError, match=refusal + "is pinned"):
        reknit.recover(pinned, report("moved", "send", 0, start=30))
    outcome = run_through(pinned, report("started", "send", 20))
    assert (chosen(outcome), outcome.schedule.activities[1].pinned) == (["outside"], False)


def test_a_planner_takes_a_route_by_moving_its_work_there():
    outcome = run_through(loaded(), report("moved", "send", 0, start=30))
    assert [places(outcome)[name] for name in ("harden", "send", "pack")] == [None, (30, "Van"), (80, "Bench")]
    assert (outcome.status, outcome.distance.rerouted) == ("recovered", 3)


def test_an_event_sets_costs():
    schedule = plant([task("a", 5, "M1 M2", 10)])
    outcome = run_through(schedule, report("changed", "a", 0, costs={"M2": 7}))
    assert (outcome.schedule.activities[0].costs, outcome.schedule.format) == ({"M2": 7}, 8)
    with pytest.raises(reknit.InputError, match=r"data.costs: unknown resource 'M9'"):
        reknit.recover(schedule, report("changed", "a", 0, costs={"M9": 7}))


def test_old_news_of_a_run_that_was_routed_around_chooses_nothing():
    schedule = run_through(loaded(), report("started", "harden", 20), breakdown("Furnace", 25)).schedule
    assert schedule.choices[0].chosen == "outside"
    assert chosen(run_through(schedule, report("started", "harden", 20))) == ["outside"]


def test_in_a_list_the_old_route_does_not_begin_and_its_successor_waits():
    outcome = run_through(loaded(), [report("moved", "send", 0, start=30), event("clock.advanced", at=55)])
    assert [places(outcome)[name] for name in ("harden", "send", "pack")] == [None, (30, "Van"), (80, "Bench")]
    assert outcome.distance.rerouted == 3


def test_in_a_list_nothing_begins_in_a_vessel_that_cannot_be_emptied():
    steps = [task("brew", 10, "T1", 0), task("fill", 5, "Line", 10), task("next", 10, "T1", 12)]
    schedule = plant(steps, [lag("brew", "fill", blocking=True)])
    outcome = run_through(schedule, [breakdown("Line", 5, until=30), event("clock.advanced", at=15)])
    assert places(outcome) == {"brew": (0, "T1"), "fill": (30, "Line"), "next": (30, "T1")}


def test_in_a_list_work_does_not_begin_apart_from_what_it_is_tied_to():
    steps = [task("fill", 10, "T1 T2", 0), task("ferment", 5, "T1 T2", 10)]
    schedule = plant(steps, [lag("fill", "ferment", same_resource=True)])
    outcome = run_through(schedule, [report("started", "fill", 0, resource="T2"), event("clock.advanced", at=12)])
    assert places(outcome)["ferment"] == (12, "T2")


def test_a_stopgap_remembers_the_route_and_goes_back_to_it():
    down = run_through(loaded(), breakdown("Furnace", 0))
    assert (chosen(down), down.schedule.stopgaps[0].routes) == (["outside"], {"finish": "own"})
    restored = event("machine.restored", resource="Furnace", at=5)
    assert apply_event(down.schedule, restored).home_routes == {"finish": "own"}
    for happening in (restored, [event("clock.advanced", at=2), restored]):
        back = run_through(down.schedule, happening).schedule
        assert (back.activities, back.choices, back.stopgaps) == (loaded().activities, loaded().choices, [])


def test_a_stopgap_forgets_a_route_that_a_planner_has_decided_or_that_is_gone():
    down = run_through(loaded(), breakdown("Furnace", 0)).schedule
    for happening in (report("moved", "send", 0, start=30), event("order.cancelled", order="O", at=0)):
        assert run_through(down, happening).schedule.stopgaps[0].routes == {}


@pytest.mark.parametrize(("at", "route", "place"), [(28, "own", (20, "Furnace")), (45, "outside", None)])
def test_a_run_that_was_routed_around_resumes_unless_the_other_route_has_begun(at, route, place):
    plan = works()
    plan["activities"][1]["interruptible"], plan["activities"][3]["release"] = True, 40
    outcome = run_through(plan, breakdown("Furnace", 25), event("machine.restored", resource="Furnace", at=at))
    assert (chosen(outcome), places(outcome)["harden"]) == ([route], place)


def test_a_backlog_ends_on_the_routes_from_before_it():
    events = [breakdown("Furnace", 0, until=900), breakdown("Furnace", 1, until=5)]
    first = run_through(loaded(), events[0])
    last = recover_after(Backlog(loaded(), events), first.schedule, events[1], iterations=2000)
    assert (chosen(first), chosen(last), last.schedule.activities) == (["outside"], ["own"], loaded().activities)


def test_a_preview_is_published_with_its_routes_although_they_cost_more():
    shown = run_through(loaded(), report("moved", "send", 0, start=30), report("changed", "send", 0, pinned=False))
    assert chosen(shown) == ["outside"]
    outcome = recover_toward(shown.schedule, loaded(), event("clock.advanced", at=1), cutoff=0)
    assert (chosen(outcome), places(outcome)) == (["outside"], places(shown))


@pytest.mark.parametrize(("now", "route", "pack"), [(15, "own", 50), (25, "outside", 70)])
def test_keeping_the_past_restores_a_route_unless_the_other_has_begun(now, route, pack):
    actual = run_through(loaded(), breakdown("Furnace", 0, until=900), event("clock.advanced", at=now)).schedule
    outcome = keeping_the_past(loaded(), actual, iterations=2000)
    assert (chosen(outcome), places(outcome)["pack"], reknit.check(outcome.schedule)) == ([route], (pack, "Bench"), [])
