"""Quantities, fixed times, speeds, teams and soft limits in a planner's own tables."""

import pytest

import reknit


def pieces(imported):
    return [(a.duration, a.quantity, a.fixed) for a in imported.schedule.activities]


def times(imported):
    return [(a.duration, a.resource, a.start, a.end) for a in imported.schedule.activities]


def is_noted(imported, words):
    return any(words in note for note in imported.notes)


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Qty,Setup (min),Cycle time (min)", "20,30,4", (110, 20, 30)),
        ("Qty,Setup (min),Rate (pcs/h)", "50 pcs,10,200", (25, 50, 10)),
        ("Qty,Setup (min),Run time (min)", "20,30,80", (110, 20, 30)),
        ("Setup (min),Run time (min)", "30,80", (110, None, 0)),
        ("Qty,Setup (min),Duration (min)", "20,30,80", (80, 20, 0)),
        ("Qty,Setup (min),Cycle time (min),Start,End", "20,30,4,0,110", (110, 20, 30)),
        ("Qty,Setup (min),Cycle time (min),Start,End", "20,30,4,0,25", (25, 20, 0)),
        ("Qty,Setup (min),Cycle time (min),Alternatives", "20,30,4,N [12]", (110, 20, 12)),
        ("Qty,Setup (min),Cycle time (min)", "2.5,30,4", (40, None, 30)),
        ("Menge,Start,End", "20.0,0,5", (5, 20, 0)),
        ("Count,Start,End", "20,0,5", (5, None, 0)),
        ("Qty,Order quantity,Start,End", "20,30,0,5", (5, None, 0)),
    ],
)
def test_a_quantity_is_kept_and_a_setup_within_the_duration_is_fixed(load, header, cells, expected):
    assert pieces(load(f"Machine,{header}\nM,{cells}")) == [expected]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("2.5", "is not a whole"),
        ("-1", "is not a whole"),
        ("lots", "is not a number"),
        ("1.000", "could have decimals"),
    ],
)
def test_a_quantity_that_is_no_whole_number_is_not_kept_and_a_note_says_so(load, cell, cause):
    imported = load(f"Machine,Qty,Duration (min)\nM,7,5\nM,{cell},5")
    assert pieces(imported) == [(5, 7, 0), (5, None, 0)]
    assert is_noted(imported, f"'Qty' was not kept in row 3: '{cell}' {cause}")


def test_a_quantity_that_gives_no_duration_cannot_spoil_the_plan(load):
    assert pieces(load("Anlage,Menge,Dauer (min)\nM,#REF!,5")) == [(5, None, 0)]
    with pytest.raises(reknit.InputError, match="could have decimals or thousands"):
        load("Machine;Qty;Duration (min)\nM;2,5;1.500")


def test_the_rows_of_one_operation_share_the_least_setup_and_must_agree_on_the_quantity(load):
    rows = "A,1,M,10,30,1\nA,1,N,10,5,1\nB,1,M,10,5,1\nB,1,N,12,5,1"
    imported = load(f"Order,Step,Machine,Qty,Setup (min),Cycle time (min)\n{rows}")
    assert pieces(imported) == [(40, 10, 5), (15, None, 5)]
    assert is_noted(imported, "'Qty' was not kept in rows 4 and 5")


@pytest.mark.parametrize(
    ("header", "cells", "speed", "expected"),
    [
        ("Start,Duration (min)", "0,60", 2, (60, "M", 0, 30)),
        ("Start,End,Duration (min)", "0,30,60", 2, (60, "M", 0, 30)),
        ("End,Duration (min)", "100,60", 2, (60, "M", 70, 100)),
        ("Start,End", "0,30", 0.7, (21, "M", 0, 30)),
        ("Start,End", "0,5", 0.5, (2, "M", 0, 4)),
        ("Start,End,Qty,Cycle time (min)", "0,4,7,1", 2, (7, "M", 0, 4)),
        ("Start,Duration (min),Actual end", "0,60,100", 2, (60, "M", 70, 100)),
    ],
)
def test_a_duration_is_at_speed_1_and_a_start_and_an_end_are_at_the_machines(load, header, cells, speed, expected):
    imported = load({"Plan": f"Machine,{header}\nM,{cells}", "Machines": f"Machine,Speed factor\nm,{speed}"})
    assert times(imported) == [expected]
    assert is_noted(imported, "end a little earlier") == (speed == 0.5)


def test_a_speed_counts_in_pauses_and_in_the_choice_of_a_free_machine(load):
    plan = "Machine,Start,End,Interruptible\nM1,0,40,yes\nM1/M2,40,50,"
    sheets = {"Resources": "Resource,Speed factor\nM1,2\nM2,", "Downtime": "Resource,Start,End\nM1,10,20"}
    assert times(load({"Plan": plan, **sheets}))[0] == (60, "M1", 0, 40)
    plan = "Machine,Start,Duration (min)\nM1,0,60\nM1/M2,30,10"
    assert times(load({"Plan": plan, "Resources": sheets["Resources"]})) == [(60, "M1", 0, 30), (10, "M1", 30, 35)]


def test_a_plain_speed_is_not_read(load):
    imported = load({"Plan": "Machine,Start,Duration (min)\nM,0,60", "Machines": "Machine,Speed\nM,120"})
    assert (times(imported), is_noted(imported, "'Speed'")) == ([(60, "M", 0, 60)], True)


def test_a_team_follows_its_members_shifts_and_not_the_plants(load):
    sheets = {
        "Plan": "Order,Machine,Operator,Start,Duration (h),Interruptible\nA,Press,Crew,2026-03-16 06:00,12,yes",
        "Resources": "Resource,Members,Repair time (h)\nCrew,ann; Ben\nAnn\nBen\nPress,,1.5",
        "Shifts": "Resource,Days,Start,End,Units\n,Mon,06:00,10:00,2\nPress,daily,00:00,24:00\n"
        "Ann,Mon,06:00,14:00\nBen,Mon,14:00,22:00",
        "Orders": "Order,Held,Breach cost\nA,no,2.5",
        "Settings": "Repair time,2 h",
    }
    schedule = load(sheets).schedule
    crew, press = schedule.resources[0], schedule.resources[3]
    assert (crew.members, crew.capacity, crew.calendar, schedule.activities[0].end) == (
        ["Ann", "Ben"],
        2,
        None,
        18 * 60,
    )
    assert (press.repair_time, schedule.policy.repair_time, schedule.orders[0].breach_cost) == (90, 120, 2.5)
    assert schedule.calendars[0].shifts[0].units == 2


@pytest.mark.parametrize(
    ("title", "rows", "complaint"),
    [
        ("Resources", "Resource,Speed factor\nM,0", "row 2, Speed factor: '0' should be from 0.001 to 1000"),
        ("Resources", "Resource,Speed factor\nM,2", "30 min at the speed of M, but start to end"),
        ("Resources", "Resource,Members\nCrew,Anne\nAnn", "row 2, Members: 'Anne' names no known .* 'Ann'"),
        ("Resources", "Resource,Members,Capacity\nCrew,Ann,3\nAnn", "row 2, Capacity: a team's is the number of its"),
        ("Resources", "Resource,Repair time (min)\nM,0", "resource 'M', repair_time"),
        ("Downtime", "Resource,Start,Forecast\nM,90,yes", "row 2, Forecast: a forecast needs an end"),
        ("Orders", "Order,Breach cost\nA,high", "row 2, Breach cost: 'high' is not a number"),
        ("Stopgaps", "Stopgap,Activity\n1,A", "row 2, Stopgap: this needs either"),
        ("Stopgaps", "Stopgap,Order held,Activity,Old start\n1,A,A.1,5", "row 2, old machine: this is missing"),
    ],
)
def test_a_fault_is_refused_with_its_place(load, title, rows, complaint):
    with pytest.raises(reknit.InputError, match=complaint):
        load({"Plan": "Order,Machine,Start,End,Duration (min)\nA,M,0,60,60", title: rows}, insist=True)


def test_a_teams_capacity_cannot_be_set_by_a_flag(load):
    sheets = {"Plan": "Machine,Duration (min)\nM,5", "Resources": "Resource,Members\nCrew,Ann\nAnn"}
    with pytest.raises(reknit.InputError, match="--capacity: 'Crew' is a team"):
        load(sheets, capacities={"Crew": 3}, insist=True)


def test_a_breach_cost_needs_a_maximum_lag(load):
    plan = "Activity,Machine,Duration (min),Predecessors\nA,M,5,\nB,M,5,A [end_to_start 0..{} breach cost 2.5]"
    assert load(plan.format(60)).schedule.constraints[0].breach_cost == 2.5
    with pytest.raises(reknit.InputError, match=r"row 3, Predecessors: .* needs a maximum lag"):
        load(plan.format(""))
