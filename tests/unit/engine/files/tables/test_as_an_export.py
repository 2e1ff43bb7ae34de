"""Files as the export of a schedule: a table gives what it says, and no guess."""

import json

import pytest

import reknit
from tests.support.builders import down, lag, need, plant, task
from tests.support.erp import ids

ORIGIN = "2026-05-04T00:00:00+02:00"
ROUTING = "Order,Step,Machine,Minutes\nA,10,Saw,30\nA,20,Mill,45\n"
DAYS = [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "14:00"}]


def known_plant():
    """It knows much that `ROUTING` has no column for."""
    saw = task("A.10", 30, "Saw Saw2", 360, order="A", durations={"Saw2": 50}, pinned=True, family="red")
    mill = task("A.20", 45, "Mill", 400, order="A", interruptible=True, needs=[need("Ann Ben", resource="Ann")])
    resources = [
        {"id": "Saw", "calendar": "days", "unavailable": [down(5000, 5100)], "setups": [{"duration": 5}]},
        {"id": "Mill", "calendar": "days", "capacity": 2},
        *({"id": name} for name in ("Saw2", "Ann", "Ben")),
    ]
    return plant(
        [saw, mill],
        [lag("A.10", "A.20", min=10, max=9000)],
        resources=resources,
        orders=[{"id": "A", "due": 900, "priority": 3}],
        calendars=[{"id": "days", "time_zone": "Europe/Prague", "shifts": DAYS, "holidays": ["2026-05-08"]}],
        origin=ORIGIN,
    )


@pytest.fixture
def known(erp):
    erp.schedule = known_plant()
    return erp


def test_a_column_that_is_not_there_gives_no_key(known):
    with pytest.warns(UserWarning, match="Columns read|follow each other"):
        export = reknit.read_export(known.written(ROUTING), known.schedule)
    assert export == {
        "id": "plant",
        "time_unit": "minute",
        "origin": ORIGIN,
        "resources": [{"id": "Mill"}, {"id": "Saw"}, {"id": "Saw2"}],
        "orders": [{"id": "A"}],
        "activities": [
            {"id": "A.10", "order": "A", "resources": ["Saw", "Saw2"], "duration": 30},
            {"id": "A.20", "order": "A", "resources": ["Mill"], "duration": 45},
        ],
        "constraints": [{"predecessor": "A.10", "successor": "A.20"}],
    }
    assert known.sync(ROUTING) == []


def test_an_empty_cell_clears(known):
    table = "Order,Step,Machine,Minutes,Due,Family,Max wait (min)\nA,10,Saw,30,,,\nA,20,Mill,45,,,\n"
    columns = {"due": "Due", "family": "Family", "max_wait": "Max wait (min)"}
    edits = known.sync(table, {"columns": columns})
    assert edits == ["changed A due", "changed A.10 -> A.20 max", "changed A.10 family"]
    assert (known.schedule.orders[0].due, known.schedule.constraints[0].min) == (None, 10)


def test_a_column_that_is_empty_tonight_clears_without_a_flag(known):
    assert known.sync("Order,Step,Machine,Minutes,Due date\nA,10,Saw,30,\nA,20,Mill,45,\n") == ["changed A due"]


def test_times_are_in_the_schedules_zone_and_on_its_clock(known):
    row = "Order,Step,Machine,Minutes,Due\nA,10,Saw,30,2026-11-02 12:00\n"
    alone, beside = known.export(row), known.export(f"{row}B,10,Saw,5,2026-01-01 10:00\n")
    assert alone["orders"][0] == beside["orders"][0] == {"id": "A", "due": 182 * 1440 + 13 * 60}
    assert known.export(row, {"time_zone": "UTC"})["orders"][0]["due"] == 182 * 1440 + 14 * 60
    assert ("now" in alone, known.export(row, {"now": "2026-05-04 07:00"})["now"]) == (False, 420)


@pytest.mark.parametrize(("unit", "duration", "cell"), [("hour", 3, "3"), ("second", 90, "90"), ("second", 90, "1.5")])
def test_plain_numbers_count_as_they_do_in_the_schedule(erp, unit, duration, cell):
    erp.schedule = plant([task("A.1", duration, "Saw", 0, order="A")], orders=[{"id": "A"}], time_unit=unit)
    assert erp.sync(f"Order,Step,Machine,Start,Duration\nA,1,Saw,0,{cell}\n") == []


def test_the_planned_machine_does_not_narrow_the_choice(known):
    assert known.sync(ROUTING.replace("Saw,30", "saw2,50")) == []
    assert known.sync(ROUTING.replace("Saw", "Laser").replace("Mill", "Lathe"))[2:] == [
        "changed A.10 resources",
        "changed A.20 resources",
    ]
    assert [own.resources for own in known.schedule.activities] == [["Saw", "Saw2", "Laser"], ["Lathe"]]


def test_a_list_of_machines_is_taken_at_its_word(known):
    known.sync("Order,Step,Machine,Alternatives,Minutes\nA,10,Saw,,30\nA,20,Mill,Saw2,45\n")
    assert [own.resources for own in known.schedule.activities] == [["Saw"], ["Mill", "Saw2"]]


def test_a_row_written_back_on_its_alternative_keeps_its_first_machine(erp):
    erp.put("Order,Machine,Alternatives,Minutes\nA,M1,M2,30\nB,M1,M2,30\n")
    assert erp.sync("Order,Machine,Alternatives,Minutes\nA,M2,M2,30\nB,M1,M2,30\n") == []


def test_names_are_read_as_the_schedule_has_them_whoever_else_has_work(erp):
    erp.put("Order,Machine,Operator,Minutes\nA,Saw/Drill,1,30\nB,Saw,2,5\nC,1,2,5\n")
    assert erp.sync("Order,Machine,Operator,Minutes\nA,Saw/Drill,1,30\n") == [
        f"removed {name}" for name in ("B", "B.1", "C", "C.1")
    ]


def test_the_planned_operator_does_not_narrow_the_need(known):
    table = "Order,Step,Machine,Minutes,Operator\nA,10,Saw,30,\nA,20,Mill,45,Ben\n"
    assert known.sync(table) == []
    assert known.sync(table.replace("Ben", "Cem")) == ["added Cem", "changed A.20 needs"]


def test_a_guessed_capacity_is_only_for_a_new_resource(erp):
    header = "schedule id,schedule time unit,activity,machine,machine units,duration\n"
    erp.schedule = plant([task("a", 5, "Oven", 0, units=2)], resources=[{"id": "Oven", "capacity": 6}])
    export = erp.export(f"{header}plant,minute,a,Oven,2,5\n,,b,Bath,3,5\n")
    assert export["resources"] == [{"id": "Bath", "capacity": 3}, {"id": "Oven"}]
    assert erp.sync(f"{header}plant,minute,a,Oven,2,5\n", {"capacities": {"Oven": 4}}) == ["changed Oven capacity"]


@pytest.mark.parametrize("minutes", ["", ",Minutes"])
def test_pauses_in_a_row_that_was_written_back_are_no_work(known, minutes):
    def table(end, work):
        rows = ["A,10,Saw2,2026-05-04 06:00,2026-05-04 06:50", f"A,20,Mill,2026-05-04 13:45,2026-05-05 {end}"]
        rows = [f"{row},{own}" for row, own in zip(rows, (30, work), strict=True)] if minutes else rows
        return "\n".join([f"Order,Step,Machine,Start,End{minutes}", *rows, ""])

    assert known.sync(table("06:30", 45)) == []
    assert not known.says("is no measure")
    known.sync(table("07:00", 75))
    assert (known.activity("A.20").duration, known.says("is no measure")) == ((75, False) if minutes else (45, True))


PAUSING = "Order,Step,Machine,Start,End,Interruptible\nA,10,Saw,2026-05-04 15:00,{},yes\n"


def test_new_shifts_do_not_turn_the_pauses_of_an_unchanged_row_into_work(erp):
    table, shifts = PAUSING.format("2026-05-05 09:00"), "Days,Start,End\nMon-Fri,{}\n"
    erp.put(table, shifts=shifts.format("08:00,16:00"))
    erp.sync(table, shifts=shifts.format("06:00,22:00"))
    assert erp.activity("A.10").duration == 120


def test_a_pause_that_was_written_back_and_then_called_off_is_no_work_but_a_shorter_row_counts(erp):
    erp.put(PAUSING.format("2026-05-04 17:00"))
    assert erp.sync(PAUSING.format("2026-05-04 22:00")) == []
    assert (erp.sync(PAUSING.format("2026-05-04 16:30")), erp.activity("A.10").duration) == (
        ["changed A.10 duration"],
        90,
    )


PACED = "Order,Step,Machine,Quantity,Setup (min),Cycle time (min),Start,End\nA,10,Saw,{},10,{},0,210\n"


def test_a_new_quantity_takes_longer_though_its_end_is_the_old_one(erp):
    erp.put(PACED.format(100, 2))
    assert erp.sync(PACED.format(200, 2)) == ["changed A.10 duration quantity"]
    assert (erp.activity("A.10").duration, erp.activity("A.10").fixed) == (410, 10)


def test_a_new_cycle_time_beside_the_old_end_gets_a_warning(erp):
    erp.put(PACED.format(100, 2))
    assert (erp.sync(PACED.format(100, 3)), erp.says("To go by a row's pieces, clear its end")) == ([], True)
    assert (erp.sync(PACED.format(100, 3).replace(",210", ",")), erp.activity("A.10").duration) == (
        ["changed A.10 duration"],
        310,
    )


def test_a_delay_that_was_written_back_is_no_news_after_the_next_delay(erp):
    table = "Order,Machine,Start,End\nA,Saw,10,{}\n"
    erp.put(table.format(40))
    erp.happen("activity.delayed", activity="A.1", extra=15, at=10)
    assert (erp.sync(table.format(40)), erp.sync(table.format(55))) == ([], [])
    erp.happen("activity.delayed", activity="A.1", extra=5, at=10)
    assert (erp.sync(table.format(55)), erp.activity("A.1").duration) == ([], 50)


def test_a_new_duration_counts_though_its_end_is_the_old_one(erp):
    table = "Order,Machine,Start,End,Minutes\nA,Saw,10,40,{}\nB,Mill,0,5,5\n"
    erp.put(table.format(30))
    assert (erp.sync(table.format(50)), erp.activity("A.1").duration) == (["changed A.1 duration"], 50)


def test_only_hours_are_taken_for_rounded_minutes(erp):
    table = "Machine,Start,End,Duration ({})\nSaw,2026-05-04 06:00,2026-05-04 06:07,{}\n"
    erp.put(table.format("h", 0.12))
    assert (erp.sync(table.format("h", 0.12)), erp.sync(table.format("s", 432))) == ([], ["changed 1 duration"])


def test_a_new_row_does_not_change_how_the_others_hours_are_rounded(erp):
    table = "Order,Machine,Hours\nA,Saw,0.33\nB,Saw,0.67\nC,Saw,1.17\nD,Saw,1.83\nE,Saw,0.42\n"
    erp.put(table)
    assert (erp.activity("B.1").duration, erp.sync(f"{table}F,Saw,0.51\n")) == (40, ["added F", "added F.1"])


def test_durations_that_the_import_left_out_stay_out(erp):
    table = "Order,Machine,Start,End,Machining minutes\nA,Saw,10,40,3\nB,Mill,0,5,1\n"
    erp.put(table)
    assert (erp.sync(table), erp.says("Left out: 'Machining minutes'")) == ([], True)


def test_further_tables_speak_for_resources_without_work_tonight(known):
    downtime = "Resource,Start,End\nSaw2,2026-05-06 08:00,2026-05-06 09:00\n"
    assert known.sync(ROUTING, downtime=downtime) == ["changed Saw unavailable", "changed Saw2 unavailable"]
    assert known.sync(ROUTING, downtime="Resource,Start,End\n") == ["changed Saw2 unavailable"]
    known.sync(ROUTING, setups="From,To,Minutes\nRed,blue,20\n")
    assert {own.id: own.setups[0].before for own in known.schedule.resources if own.setups} == {
        "Saw": "red",
        "Saw2": "red",
    }


def test_shifts_and_holidays_each_leave_the_other_and_the_followers(known):
    assert known.sync(ROUTING, holidays="Date\n2026-05-12\n") == ["changed days holidays"]
    assert known.sync(ROUTING, shifts="Calendar,Days,Start,End\ndays,Mon-Fri,06:00,22:00\n") == ["changed days shifts"]
    assert known.sync(ROUTING, resources="Resource,Calendar\nAnn,Days\nMill,\n") == [
        "changed Ann calendar",
        "changed Mill calendar",
    ]
    assert known.schedule.calendars[0].time_zone == "Europe/Prague"


def test_a_sequence_keeps_the_schedules_lags(erp):
    work = [task(f"A.{k}", 5, f"M{k}", 5 * (k == 3), order="A") for k in (1, 2, 3)] + [
        task("B.1", 5, "M1", 10, order="B")
    ]
    links = [lag("A.1", "A.3"), lag("A.2", "A.3", type="start_to_start", min=2), lag("A.3", "B.1")]
    erp.schedule = plant(work, links, orders=[{"id": "A"}, {"id": "B"}])
    table = "Order,Step,Machine,Minutes\nA,1,M1,5\nA,2,M2,5\nA,3,M3,5\nB,1,M1,5\n"
    assert erp.sync(table) == []
    assert (erp.sync(f"{table}A,4,M1,5\n"), erp.links()[-2:]) == (
        ["added A.3 -> A.4", "added A.4"],
        ["A.3 > A.4", "A.3 > B.1"],
    )


def test_step_numbers_change_the_sequence_and_planned_times_do_not(erp):
    erp.put("Id,Order,Step,Machine,Minutes\nop-71,A,10,Saw,5\nop-72,A,20,Mill,7\n")
    erp.sync("Id,Order,Step,Machine,Minutes\nop-71,A,30,Saw,5\nop-72,A,20,Mill,7\n")
    assert erp.links() == ["op-72 > op-71"]
    erp.put("Order,Machine,Start,Minutes\nA,Saw,0,5\nA,Mill,5,7\n")
    assert erp.sync("Order,Machine,Start,Minutes\nA,Saw,20,5\nA,Mill,5,7\n") == []
    assert erp.says("keep the schedule's sequence")


def test_a_predecessor_may_have_been_dropped(erp):
    erp.put("Order,Step,Machine,Minutes,Predecessors\nA,10,Saw,5,\nA,20,Mill,7,10\n")
    erp.happen("activity.finished", activity="A.10", at=5)
    assert erp.sync("Order,Step,Machine,Minutes,Predecessors\nA,20,Mill,7,10\n") == []


def test_a_status_without_times_is_a_report_without_a_place(erp):
    table = "Order,Step,Machine,Minutes,Status\nA,10,Saw,30,{}\nA,20,Mill,45,{}\nA,30,Saw,5,{}\nB,10,Saw,5,done\n"
    erp.put(table.format("open", "open", "open"))
    tonight = table.format("done", "running", "cancelled")
    rows = erp.export(tonight)["activities"]
    assert [(row["id"], row["state"], "start" in row) for row in rows] == [
        ("A.10", "done", False),
        ("A.20", "running", False),
    ]
    assert erp.sync(tonight, at=20) == ["changed A.10 state", "changed A.20 state", "removed A.30"]
    assert erp.activity("A.10").end == 20


def test_a_report_has_only_the_times_that_the_row_gives(erp):
    table = "Order,Machine,Start,Minutes,Actual start,Actual end\nA,Saw,0,30,{},\nB,Mill,0,30,,{}\n"
    erp.put(table.format("", ""))
    rows = erp.export(table.format(4, 35))["activities"]
    assert [(row["state"], row.get("start"), row.get("end")) for row in rows] == [
        ("running", 4, None),
        ("done", None, 35),
    ]


def test_planned_times_beside_a_status_do_not_contradict_the_floor(erp):
    table = "Order,Machine,Start,End,Status\nA,Saw,10,40,{}\n"
    erp.put(table.format("open"))
    erp.happen("activity.started", activity="A.1", at=12)
    erp.happen("activity.finished", activity="A.1", at=45)
    assert erp.happen("plant.synced", export=erp.export(table.format("done")), at=50).disagreements == []


ORDERS = "Order,Status\nA,{}\nB,{}\nC,{}\nD,Draft\n"
FOUR = "Order,Machine,Start,Minutes\nA,M1,10,5\nB,M2,10,5\nC,M3,10,5\nD,M4,10,5\n"


def test_an_import_reads_the_status_of_orders(load):
    imported = load({"Plan": FOUR, "Orders": ORDERS.format("Closed", "Cancelled", "On hold")})
    schedule = imported.schedule
    assert [(a.id, a.start) for a in schedule.activities] == [("C.1", None), ("D.1", 10)]
    assert ([(o.id, o.held) for o in schedule.orders], reknit.check(schedule)) == ([("C", True), ("D", False)], [])
    assert "Orders whose 'Status' is 'Draft' were read as open." in imported.notes


def test_an_export_closes_cancels_holds_and_releases_orders(erp):
    erp.put(FOUR, orders=ORDERS.format("Open", "Open", "Open"))
    edits = erp.sync(FOUR, orders=ORDERS.format("Closed", "Cancelled", "On hold"))
    assert edits == ["changed A.1 state", "changed B cancelled", "changed C held", "removed B.1"]
    assert (erp.activity("A.1").state, erp.activity("C.1").start) == ("done", None)
    assert erp.sync(FOUR, orders=ORDERS.format("Closed", "Cancelled", "Released")) == ["changed C held"]


def test_a_closed_order_needs_no_routing(load):
    orders = "Order,Product,Status\nA,Shaft,Open\nB,Old part,Closed"
    imported = load({"Orders": orders, "Routings": "Product,Step,Machine,Minutes\nShaft,10,Saw,5"})
    assert [order.id for order in imported.schedule.orders] == ["A"]


@pytest.mark.parametrize(
    ("plan", "tables", "cause"),
    [
        ("", {}, "the file is empty"),
        ("Order,Step,Machine,Minutes\n", {}, "no operations below the header"),
        (f"{ROUTING}B,10,Sa", {}, "cut off in the middle of row 4, after 3 of 4 cells"),
        (f"{ROUTING}B", {}, "cut off in the middle of row 4, after 1 of 4 cells"),
        (f'{ROUTING}"B","10","Saw","12', {}, "cut off in the middle of row 4: a quotation mark is left open"),
        (f'{ROUTING}"B","10"', {}, "cut off in the middle of row 4"),
        (f'{ROUTING}"', {}, "cut off after row 3"),
        ("Order,Step,Mach", {}, "has only its header, or was cut off in it"),
        (
            "Machine,Minutes,Due\nSaw,5,2026-05-04\nSaw,5,2026-0",
            {},
            "Row 3 of plan.csv has no line end. If the file was cut",
        ),
        (ROUTING, {"orders": ""}, "plan.orders.csv: the file is empty"),
        (ROUTING, {"orders": "Order,Due\n"}, "plan.orders.csv has only its header"),
        (ROUTING, {"downtime": "Resource,Start,End\nSaw,2026-05-06 08:00"}, "downtime.csv: the file was cut off"),
    ],
)
def test_a_file_that_is_not_whole_is_refused(known, plan, tables, cause):
    with pytest.raises(reknit.InputError, match=cause):
        known.export(plan, **tables)


def test_a_last_row_without_a_line_end_is_read_with_a_warning(known):
    assert (ids(known.export(ROUTING.rstrip())), known.says("Row 3 of plan.csv has no line end")) == (
        ["A.10", "A.20"],
        True,
    )
    assert (ids(known.export(f"{ROUTING}Total")), known.says("no line end")) == (["A.10", "A.20"], False)


def test_another_plants_file_stays_recognisable(known):
    assert known.export(ROUTING, {"id": "other"})["id"] == "other"
    export = known.export("Order,Machine,Minutes\nX,Kiln,5\n", downtime="Resource,Start,End\n")
    with pytest.raises(reknit.InputError, match="another plant's"):
        known.happen("plant.synced", export=export, at=0)


def test_json_is_passed_on_as_it_is_written(tmp_path):
    (path := tmp_path / "part.json").write_text(
        json.dumps(part := {"id": "other", "orders": [{"id": "A", "due": None}]})
    )
    assert reknit.read_export(path, known_plant()) == part
    assert reknit.read_export([path], known_plant(), {"id": "plant"}) == part | {"id": "plant"}
    path.write_text("[1]")
    with pytest.raises(reknit.InputError, match="should be a JSON object"):
        reknit.read_export(path, known_plant())


@pytest.mark.parametrize("name", ["own.csv", "own.xlsx"])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_reknits_own_table_changes_nothing(known, name):
    known.happen("machine.breakdown", resource="Mill", at=410)
    reknit.export(known.schedule, known.folder / name)
    outcome = known.happen("plant.synced", export=reknit.read_export(known.folder / name, known.schedule), at=410)
    assert (outcome.edits, outcome.changes) == ([], [])


PIECES = "Order,Step,Machine,Minutes,Quantity\nA,10,Saw,100,100\nA,20,Mill,45,100\nB,10,Drill,5,1\n"


def test_a_step_whose_row_was_missing_for_a_night_gets_its_rest_and_its_lag_back(erp):
    erp.put(PIECES)
    erp.happen("activity.stopped", activity="A.10", at=40, good=40)
    erp.sync(PIECES.replace("A,10,Saw,100,100\n", ""))
    erp.sync(PIECES)
    assert (erp.links(), erp.activity("A.10/2").quantity) == (["A.10 > A.10/2", "A.10/2 > A.20"], 60)


def test_a_rest_that_has_a_row_keeps_its_machines_and_follows_its_step(erp):
    table = "Order,Machine,Minutes,Quantity\nA,Saw,{0},{0}\nA,Mill,45,100\nB,Saw,5,1\nC,Laser,5,1\n"
    erp.put(table.format(100).replace("A,Saw", "A,Saw/Laser"))
    erp.happen("activity.stopped", activity="A.1", at=40, good=40)
    assert erp.sync(table.format(40) + "A,Saw,60,60\n") == []
    assert (erp.sync(table.format(60)), erp.activity("A.1/2").resources) == ([], ["Saw", "Laser"])


def test_a_delayed_row_is_not_taken_for_a_finished_step_that_it_has_come_to_resemble(erp):
    erp.put("Order,Machine,Minutes\nA,Saw,60\nA,Mill,60\nA,Saw,30\n")
    erp.happen("activity.finished", activity="A.1", at=60)
    erp.happen("activity.delayed", activity="A.3", at=60, extra=30)
    assert ids(erp.export("Order,Machine,Minutes\nA,Mill,60\nA,Saw,60\n")) == ["A.2", "A.3"]


@pytest.mark.parametrize("quantity", ["", "30"])
def test_a_waiting_row_is_not_taken_for_the_rest_that_began_at_its_planned_start(erp, quantity):
    table = f"Order,Machine,Quantity,Start,End\nA,Saw,{quantity},0,40\nA,Saw,{quantity},40,170\n"
    erp.put(table)
    erp.happen("activity.stopped", activity="A.1", at=10)
    erp.happen("activity.started", activity="A.1/2", at=40)
    assert ids(erp.export(table)) == ["A.1", "A.2"]


STATUSES = "Order,Step,Machine,Quantity,Minutes,Start,End,Status\nA,10,Saw,100,100,0,{}\nA,20,Mill,100,200,100,{}\n"


def runs_in(erp):
    return {own.id: (own.start, own.end, own.state) for own in erp.schedule.activities}


@pytest.mark.parametrize(("end", "expected"), [(100, 100), (95, 95), ("", 100)])
def test_a_rest_that_was_assumed_to_run_ends_as_its_steps_row_says_or_else_as_planned(erp, end, expected):
    erp.put(STATUSES.format("100,open", "300,open"))
    erp.happen("activity.stopped", activity="A.10", at=40, good=40)
    erp.sync(STATUSES.format(f"{end},done", "300,open"), at=900)
    assert (runs_in(erp)["A.10/2"], runs_in(erp)["A.20"]) == ((40, expected, "done"), (100, 300, None))


@pytest.fixture
def remade(erp):
    """Twenty pieces are sawn again from 300 to 320, and milled until 360."""
    erp.put(STATUSES.format("100,open", "300,open"))
    erp.happen("activity.finished", activity="A.20", at=300, good=80, on_shortfall="remake")
    return erp


def test_the_end_of_a_step_is_that_of_its_remake_once_that_has_begun(remade):
    remade.sync(STATUSES.format("320,done", "360,done"), at=900)
    assert runs_in(remade) == {
        **{"A.10": (0, 100, "done"), "A.10/2": (300, 320, "done")},
        **{"A.20": (100, 300, "done"), "A.20/2": (320, 360, "done")},
    }


def test_a_step_that_is_open_for_its_remake_does_not_set_its_first_run_going_again(remade):
    assert remade.sync(STATUSES.format("320,running", "360,running"), at=310) == []


def test_remakes_keep_their_sequence_when_a_step_is_put_between_their_first_runs(remade):
    remade.sync(STATUSES.format("100,open", "300,open") + "A,15,Wash,100,30,,,open\n")
    assert ("A.10/2 > A.20/2" in remade.links(), "A.10 > A.20" in remade.links()) == (True, False)


def test_a_new_wait_holds_for_remakes_too(remade):
    remade.sync("Order,Step,Machine,Minutes,Min wait (min)\nA,10,Saw,100,\nA,20,Mill,200,90\n")
    assert remade.activity("A.20/2").start == 410


def test_a_new_speed_is_not_cancelled_out_by_the_old_start_and_end(erp):
    table, speeds = (
        "Order,Machine,Start,End\nA,Saw,2026-05-04 06:00,2026-05-04 07:00\n",
        "Resource,Speed factor\nSaw,{}\n",
    )
    erp.put(table, resources=speeds.format(1))
    assert erp.sync(table, resources=speeds.format(0.5)) == ["changed Saw speed"]
    assert runs_in(erp) == {"A.1": (360, 480, None)}


def test_a_new_first_row_waits_for_the_running_step_that_the_table_has_dropped(erp):
    erp.put(PIECES)
    erp.sync(PIECES.replace("A,10,Saw,100", "A,15,Drill,10"), at=20)
    assert (erp.activity("A.15").start, erp.activity("A.20").start) == (100, 110)


def test_operators_count_although_the_erps_own_times_would_have_them_in_two_places(erp):
    plan = "Order,Machine,Operator,Start,End\nA,Saw,Ann,0,30\nB,Mill,Ben,0,30\n"
    erp.put(plan)
    erp.sync(plan + "C,Drill,Ann,10,40\n")
    assert (erp.activity("C.1").start, erp.activity("C.1").needs[0].resource) == (30, "Ann")


def test_an_order_whose_rows_are_all_cancelled_is_cancelled_until_they_come_back(erp):
    plan = "Order,Step,Machine,Minutes,Status\nA,10,Saw,30,open\nA,20,Mill,45,open\nB,10,Saw,5,on hold\n"
    erp.put(plan)
    export = erp.export(plan.replace("open", "cancelled"))
    assert erp.says("on hold are planned like any others: B")
    assert [order.cancelled for order in erp.happen("plant.synced", at=0, export=export).schedule.orders] == [
        True,
        False,
    ]
    assert erp.sync(plan) == ["added A.10", "added A.20", "changed A cancelled"]
