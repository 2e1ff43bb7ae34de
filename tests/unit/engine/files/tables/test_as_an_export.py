"""Files as the export of a schedule: a table gives what it says, and no guess."""

import json

import pytest

import reknit
from tests.support.builders import lag, plant, task
from tests.support.erp import ORIGIN, ids, known_plant

ROUTING = "Order,Step,Machine,Minutes\nA,10,Saw,30\nA,20,Mill,45\n"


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


def test_operators_count_although_the_erps_own_times_would_have_them_in_two_places(erp):
    plan = "Order,Machine,Operator,Start,End\nA,Saw,Ann,0,30\nB,Mill,Ben,0,30\n"
    erp.put(plan)
    erp.sync(plan + "C,Drill,Ann,10,40\n")
    assert (erp.activity("C.1").start, erp.activity("C.1").needs[0].resource) == (30, "Ann")
