"""Spare work and held vessels, in dispatch lists, figures and the words for a change."""

import pytest

import reknit
from reknit._internal import Why, changed_routes
from tests.support.builders import down, lag, plant, setups, task
from tests.support.cellar import cellar


def lists_of(*plans):
    return {own.resource: own for own in reknit.dispatch_lists(*plans)}


def stays_on(own):
    return [(line.activity, line.state, line.end, line.stays_until, line.waits_for) for line in own.next]


def usage(schedule):
    return {own.resource: own for own in reknit.figures(schedule).resources}


def test_a_line_says_how_long_the_product_stays_but_only_on_the_vessels_own_list():
    lists = lists_of(cellar())
    assert stays_on(lists["Kettle"]) == [("brew", "planned", 60, 120, "ferment"), ("stout", "planned", 260, None, None)]
    assert stays_on(lists["Ann"]) == [("brew", "planned", 60, None, None)]
    assert lists["Truck"].next == []


@pytest.mark.parametrize(("now", "is_listed"), [(60, True), (120, True), (121, False)])
def test_finished_work_is_listed_until_the_next_step_has_started(now, is_listed):
    lists = lists_of(cellar(now=now))
    assert stays_on(lists["Kettle"])[:-1] == [("brew", "waiting", 60, 120, "ferment")] * is_listed
    assert lists["Ann"].next == []


@pytest.mark.parametrize("now", [0, 30, 90])
def test_a_longer_stay_is_marked_though_the_work_has_not_moved(now):
    assert lists_of(cellar(ferment=150, now=now), cellar())["Kettle"].next[0].change == "changed"
    assert lists_of(cellar(now=now), cellar())["Kettle"].next[0].change is None


def test_a_product_waits_for_the_last_of_its_placed_successors():
    steps = [
        task("A", 10, "V", 0),
        task("B", 5, "M1", 30),
        task("C", 5, "M2", 20),
        task("D", 5, "M3"),
        task("E", 5, "M4", 50),
    ]
    links = [*(lag("A", name, blocking=True) for name in "BCD"), lag("A", "E")]
    assert stays_on(lists_of(plant(steps, links))["V"]) == [("A", "planned", 10, 30, "B")]


def test_work_that_leaves_a_list_for_another_route_names_the_choice():
    after = reknit.Schedule.model_validate(cellar("outside"))
    lists = lists_of(after, cellar())
    [gone] = lists["Filter"].gone
    assert (gone.activity, gone.after, gone.cause) == ("filter", None, reknit.Cause("route", choice="finish"))
    assert lists["Truck"].next[0].change == "new"
    undone = reknit.Change("filter", gone.before, None, reknit.Cause("event"))
    assert {Why(after).of(change, None) for change in (gone, undone)} == {"finish now takes the route outside"}


def test_a_waiting_product_is_named_as_the_obstacle():
    why, cause = Why(reknit.Schedule.model_validate(cellar())), reknit.Cause("taken", "Kettle", "brew")
    changes = (
        reknit.Change("stout", reknit.Placement(start, "Kettle"), reknit.Placement(200, "Kettle"), cause)
        for start in (30, 70)
    )
    assert [why.of(change, None) for change in changes] == [
        "Kettle is taken by brew",
        "Kettle is taken by brew, which waits there for ferment",
    ]


@pytest.mark.parametrize(
    ("route", "now", "status", "end"),
    [("own", 0, "planned", 430), ("outside", 500, "done", 450), (None, 0, "parked", None)],
)
def test_an_order_ends_without_its_spare_work_once_its_routes_are_chosen(route, now, status, end):
    order = reknit.figures(cellar(route, now=now)).orders[0]
    assert (order.status, order.end) == (status, end)


def test_a_change_of_route_is_rerouted_and_leaves_nothing_unplaced():
    since = reknit.figures(cellar("outside"), cellar()).since
    assert (since.distance.rerouted, since.placed, since.unplaced) == (3, 1, 0)


def test_blocked_time_counts_by_units_and_for_the_load_only_while_the_vessel_is_up():
    document = cellar()
    next(r for r in document["resources"] if r["id"] == "Kettle")["unavailable"] = [down(70, 110)]
    found = usage(document)
    kettle, tanks = found["Kettle"], found["Tanks"]
    assert (kettle.busy, kettle.setup, kettle.blocked, kettle.load) == (120, 20, 60, (120 + 20 + 20) / 1400)
    assert (tanks.busy, tanks.blocked, tanks.days[0].blocked, found["Ann"].blocked) == (240, 240, 240, 0)


def test_a_setup_begins_when_the_vessel_is_left_also_by_a_step_that_takes_no_time():
    steps = [task("A", 0, "V", 0, family="red"), task("B", 5, "M", 30), task("C", 5, "V", 38, family="blue")]
    schedule = plant(steps, [lag("A", "B", blocking=True)], {"V": {"setups": setups(red_blue=20)}})
    assert lists_of(schedule)["V"].next[1].setup.duration == 20
    assert (usage(schedule)["V"].setup, usage(schedule)["V"].blocked) == (8, 30)


def test_a_choice_on_a_route_that_is_not_taken_has_not_changed():
    def nested(outer, inner):
        ways = [{"id": "in", "activities": ["A", "B"]}, {"id": "out", "activities": ["C"]}]
        tools = [{"id": name, "activities": [name]} for name in "AB"]
        choices = [{"id": "way", "chosen": outer, "options": ways}, {"id": "tool", "chosen": inner, "options": tools}]
        return plant([task(name, 5, "M") for name in "ABC"], choices=choices)

    def changed(before, after):
        return [(choice.id, was) for choice, was in changed_routes(nested(*before), nested(*after))]

    assert changed(("in", "A"), ("out", "B")) == [("way", "in")]
    assert changed(("out", "A"), ("in", "A")) == [("way", "out"), ("tool", None)]
    assert changed(("in", "A"), ("in", "B")) == [("tool", "A")]
