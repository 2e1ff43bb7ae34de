"""Capacities, units, needs and partial pins in a document."""

import json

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
    need,
    plant,
    setups,
    task,
)
from tests.support.refusals import refusal


def milling(*needs, start=None, machines=None, **more):
    return document([task("mill", 10, "M1", start, needs=list(needs), **more)], machines=machines)


def oven(**details):
    return document([], machines={"Oven": details})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            milling(need("Ann")) | {"resources": [{"id": "M1"}]},
            "activities[0].needs[0].resources: unknown resource 'Ann'",
        ),
        (milling(need("Ann", resource="Eve"), start=0), "activities[0].needs[0].resource: unknown resource 'Eve'"),
        (milling(need("")), "activities[0].needs[0].resources: List should have at least 1 item"),
        (milling(units=0), "activities[0].units: Input should be greater than or equal to 1"),
        (milling(units=True), "activities[0].units: should be a number"),
        (milling(need("Ann", units=0)), "activities[0].needs[0].units: Input should be greater than or equal to 1"),
        (milling(need("Ann", duration=-1)), "activities[0].needs[0].duration: Input should be greater than or equal"),
        (milling(need("Ann", unit=2)), "activities[0].needs[0]: unknown key 'unit' (did you mean 'units'?)"),
        (
            milling(need("Ann"), need("Ann", duration=3)),
            "activities[0].needs[1]: 'mill' needs 'Ann' 2 times at once, 2 units in all, but its capacity is 1",
        ),
        (
            milling(need("M1", units=2), units=2, machines={"M1": {"capacity": 3}}),
            "activities[0].needs[0]: 'mill' needs 'M1' 2 times at once, 4 units in all, but its capacity is 3",
        ),
        (
            milling(need("Ann Ben", resource=None), start=0),
            "activities[0]: 'mill' has a `start`, so needs[0] must say which `resource` it holds",
        ),
        (milling(need("Ann", resource="Ann")), "activities[0]: 'mill' has no `start`, so needs[0] can have no"),
        (milling(pinned="machine"), 'activities[0].pinned: should be true, false, "time" or "resource"'),
        (oven(capacity=0), "resources[0].capacity: should be a whole number from 1 to"),
        (oven(capacity=2.5), "resources[0].capacity: should be a whole number from 1 to"),
        (oven(capacity="many"), 'or "unlimited"'),
        (oven(unavailable=[down(0, 5, units=0)]), "resources[0].unavailable[0].units: Input should be greater than"),
        (
            oven(capacity=3, setups=setups(rye_wheat=5)),
            "resources[0].setups: only a resource of capacity 1 has setups, and the capacity of 'Oven' is 3",
        ),
        (oven(capacity="unlimited", setups=setups(rye_wheat=5)), "the capacity of 'Oven' is unlimited"),
    ],
)
def test_a_faulty_crew_is_refused_with_the_place_and_the_cause(data, message):
    assert message in refusal(reknit.Schedule, data)


def test_a_breakdown_of_no_units_is_refused():
    bad = cloud_event("machine.breakdown", resource="M1", at=1, units=0)
    assert "data.units: Input should be greater than or equal to 1" in refusal(reknit.Event, bad)


@pytest.mark.parametrize(
    ("needs", "message"),
    [
        ([need("Eve")], "data.activities[0].needs[0].resources: unknown resource 'Eve'"),
        ([need("M1")], "data.activities[0].needs[0]: 'H' needs 'M1' 2 times at once"),
    ],
)
def test_a_hot_orders_needs_are_checked_against_the_plant(needs, message):
    with pytest.raises(reknit.InputError) as caught:
        reknit.recover(plant([task("A", 5, "M1", 0)]), hot(0, [task("H", 5, "M1", needs=needs)]))
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "data",
    [
        milling(need("Setters"), need("Setters", units=2), machines={"Setters": {"capacity": 3}}),
        milling(need("Racks", units=500), need("Racks", units=500), machines={"Racks": {"capacity": "unlimited"}}),
        milling(need("Ann Ben"), need("Ann Ben")),
        milling(need("Ann"), need("Ann", duration=0)),
    ],
    ids=["within the capacity", "unlimited", "with a choice", "for no time"],
)
def test_one_resource_may_be_named_twice_where_that_can_work(data):
    assert reknit.plan(reknit.Schedule.model_validate(data), cutoff=0).status == "recovered"


def test_placed_work_need_not_name_the_only_candidate():
    schedule = reknit.Schedule.model_validate(milling(need("Ann", resource=None), start=0))
    assert schedule.activities[0].needs == [reknit.Need(resources=["Ann"], resource="Ann")]


@pytest.mark.parametrize(
    ("wanted", "helper", "end"),
    [
        (need("Ann"), {"unavailable": [down(6, 8)]}, 15),
        (need("Ann"), {"unavailable": [down(3, 7)]}, 15),
        (need("Ann", duration=1), {"unavailable": [down(6, 8)]}, 13),
        (need("Ann"), {"capacity": 2, "unavailable": [down(6, 8, units=1)]}, 13),
        (need("Ann"), {"capacity": 2, "unavailable": [down(6, 8, units=2)]}, 15),
    ],
    ids=["after the machine", "overlapping the machine", "a short need", "a part", "all the units"],
)
def test_work_pauses_while_anything_that_it_holds_to_its_end_is_wholly_down(wanted, helper, end):
    machines = {"M1": {"unavailable": [down(2, 5)]}, "Ann": helper}
    schedule = reknit.Schedule.model_validate(milling(wanted, start=0, machines=machines, interruptible=True))
    assert schedule.activities[0].end == end


def test_another_operator_is_a_reassignment_and_is_listed_in_the_change():
    before, after = (plant([task("mill", 10, "M1", 0, needs=[need(crew)])]) for crew in ("Ann Ben", "Ben Ann"))
    assert reknit.distance(before, after) == reknit.Distance(
        total_shift=0, moved=0, max_shift=0, reassigned=1, changed=1
    )
    assert reknit.changes(before, after) == [
        reknit.Change("mill", reknit.Placement(0, "M1", ["Ann"]), reknit.Placement(0, "M1", ["Ben"]))
    ]


@pytest.mark.parametrize(
    "data",
    [
        oven(capacity=2),
        oven(capacity="unlimited"),
        oven(unavailable=[down(0, 5, units=1)]),
        milling(units=2),
        milling(need("Ann")),
        milling(start=0, pinned="time"),
        milling(start=0, pinned="resource"),
    ],
)
def test_each_thing_that_format_1_lacks_makes_it_format_2(data):
    schedule = reknit.Schedule.model_validate(data | {"format": 1})
    assert schedule.format == 2
    assert reknit.Schedule.model_validate_json(schedule.model_dump_json()) == schedule


def test_a_schedule_that_only_spells_out_the_defaults_is_written_as_format_1():
    machines = {"M1": {"capacity": 1, "unavailable": [down(20, 25, units=None)]}}
    data = milling(start=0, machines=machines, units=1, pinned=True) | {"format": 2}
    written = reknit.Schedule.model_validate(data).model_dump_json()
    assert json.loads(written)["format"] == 1
    assert [key for key in ("capacity", "units", "needs") if key in written] == []


def test_the_format_follows_the_needs_that_events_bring_and_take_away():
    plain = plant([task("A", 5, "M1", 10)], machines={"Ann": {}})
    added = event("order.added", at=0, order={"id": "new"}, activities=[task("N", 5, "M1", needs=[need("Ann")])])
    crewed = reknit.recover(plain, added).schedule
    cancelled = reknit.recover(crewed, event("order.cancelled", at=0, order="new")).schedule
    assert list(map(format_of_its_data, (plain, crewed, cancelled))) == [1, 2, 1]


def test_the_format_goes_back_when_the_last_partial_pin_is_lost():
    schedule = plant([task("A", 5, "M1", 10, pinned="time")])
    assert format_of_its_data(reknit.recover(schedule, breakdown("M1", 0, until=20)).schedule) == 1


def test_a_breakdown_of_the_only_unit_leaves_the_whole_outcome_in_format_1():
    outcome = reknit.recover(plant([task("A", 5, "M1", 0)]), breakdown("M1", 0, until=3, units=1))
    assert (outcome.schedule.format, len(outcome.changes)) == (1, 1)
    assert [key for key in ("capacity", "units", "needs") if key in outcome.model_dump_json()] == []
