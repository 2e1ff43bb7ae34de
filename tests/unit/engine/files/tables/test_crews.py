"""Units, needs and partial pins in an exported plan that has been parted from its further tables."""

import csv
import random

import openpyxl
import pytest

import reknit
from tests.support.builders import breakdown, plant, task
from tests.support.random_plants import random_plant

STAFF = {"Ann": {}, "Ben": {}, "Setters": {"capacity": 3}, "Oven": {"capacity": 6}}
ANN = {"resources": ["Ann", "Ben"], "resource": "Ann"}
SETTERS = {"resources": ["Setters"], "units": 2, "duration": 15}


def crewed(**clock):
    activities = [
        task("mill", 60, "M1 M2", 0, needs=[ANN, SETTERS], pinned="time"),
        task("bake", 30, "Oven", 0, units=3, pinned="resource"),
        task("dry", 30, "Oven", 15, needs=[SETTERS | {"units": 1}], pinned=True),
        task("cool", 30, "Oven", 45, units=2, needs=[{"resources": ["Ben"], "duration": 0}]),
        task("wait", 10, "M2", needs=[{"resources": ["Ben", "Ann"]}]),
    ]
    return plant(activities, machines=STAFF, **clock)


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def capacities(imported):
    return {r.id: r.capacity for r in imported.schedule.resources if r.capacity != 1}


@pytest.fixture
def exported(tmp_path):
    def exported(source, suffix=".csv"):
        reknit.export(source, tmp_path / f"out{suffix}")
        for further in tmp_path.glob("out.*.csv"):
            further.unlink()
        if suffix == ".xlsx":
            workbook = openpyxl.load_workbook(tmp_path / "out.xlsx")
            del workbook["Resources"]
            workbook.save(tmp_path / "out.xlsx")
        return tmp_path / f"out{suffix}"

    return exported


@pytest.fixture
def edited(exported):
    def edited(activity, cells):
        """Import the crewed plant's export, with some cells of one row changed or added."""
        path = exported(crewed())
        rows = [row | cells if row["activity"] == activity else row for row in rows_of(path)]
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0] | cells))
            writer.writeheader()
            writer.writerows(rows)
        return reknit.import_schedule(path)

    return edited


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    "clock", [{}, {"time_unit": "hour"}, {"origin": "2026-03-02T06:00:00Z", "time_unit": "second"}]
)
def test_an_export_gives_back_units_needs_and_pins_and_is_feasible(exported, suffix, clock):
    again = reknit.import_schedule(exported(crewed(**clock), suffix))
    assert again.schedule.activities == crewed(**clock).activities
    assert (capacities(again), reknit.check(again.schedule)) == ({"Oven": 4, "Setters": 2}, [])
    assert "the least that its rows call for: Oven 4, Setters 2 and 1 for any other" in again.notes[-1]


def test_random_crewed_plans_come_back_feasible_and_with_no_more_capacity_than_they_had(exported):
    rng = random.Random(11)
    for _ in range(100):
        schedule = reknit.Schedule.model_validate(random_plant(rng, 9, crews=True))
        again = reknit.import_schedule(exported(schedule))
        # Without the downtime, pauses count as work, and at some speeds no duration gives the same end.
        plain = {resource.id for resource in schedule.resources if resource.speed == 1}
        facts = [
            [(a.units, a.needs, a.pinned, a.resource in plain and a.end) for a in s.activities]
            for s in (schedule, again.schedule)
        ]
        soft = {order.id for order in schedule.orders if order.breach_cost is not None}  # by the table of orders alone
        excused = {("deadline", a.id) for a in schedule.activities if a.order in soft}
        broken = {(violation.rule, violation.activities[0]) for violation in reknit.check(again.schedule)}
        assert facts[1] == facts[0]
        assert broken <= excused
        true = {resource.id: resource.capacity for resource in schedule.resources}
        assert all(true[name] == "unlimited" or least <= true[name] for name, least in capacities(again).items())


def test_each_need_has_columns_of_its_own(exported):
    mill = rows_of(exported(crewed()))[0]
    assert {title: cell for title, cell in mill.items() if cell and title.startswith(("need", "pinned"))} == {
        "need 1": "Ann",
        "need 1 alternatives": "Ann; Ben",
        "need 2": "Setters",
        "need 2 alternatives": "Setters",
        "need 2 units": "2",
        "need 2 duration (minutes)": "15",
        "pinned": "time",
    }


def test_only_the_columns_in_use_are_written(exported):
    plain = list(rows_of(exported(plant([task("A", 5, "M1", 0)])))[0])
    manned = list(rows_of(exported(plant([task("A", 5, "M1", 0, needs=[ANN])])))[0])
    assert (len(plain), [title for title in manned if title not in plain]) == (20, ["need 1", "need 1 alternatives"])


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("name", ["=1+1", "007", "a; b [c]", '"q"', " padded ", "'=x", "-", "ann"])
def test_an_awkward_name_of_a_need_comes_back(exported, suffix, name):
    schedule = plant(
        [task("A", 5, "M1", 0, needs=[{"resources": [name, "Ann"], "resource": name}])], [], STAFF | {name: {}}
    )
    assert reknit.import_schedule(exported(schedule, suffix)).schedule.activities == schedule.activities


def test_a_need_that_begins_like_a_formula_stays_text(exported):
    schedule = plant([task("A", 5, "M1", 0, needs=[{"resources": ["=1+1"]}])], machines={"=1+1": {}})
    row, sheet = rows_of(exported(schedule))[0], openpyxl.load_workbook(exported(schedule, ".xlsx")).active
    assert (row["need 1"], row["need 1 alternatives"]) == ("'=1+1", "'=1+1")
    assert [(sheet[cell].value, sheet[cell].data_type) for cell in ("H2", "I2")] == [("=1+1", "s")] * 2


def test_work_without_a_place_gets_the_capacity_that_it_asks_for(exported):
    schedule = plant([task("A", 5, "Oven", units=2, needs=[{"resources": ["Oven"]}, SETTERS])], machines=STAFF)
    assert capacities(reknit.import_schedule(exported(schedule))) == {"Oven": 3, "Setters": 2}


def test_an_operator_booked_twice_is_reported_and_gets_no_capacity(edited):
    again = edited("bake", {"need 1": "Ann"})
    assert "Ann" not in capacities(again)
    assert [sorted(violation.activities) for violation in reknit.check(again.schedule)] == [["bake", "mill"]]


@pytest.mark.parametrize("slip", ["ann", "Ann ", "Ann."])
def test_a_slip_in_an_edited_name_is_noted(edited, slip):
    assert f"different resources: 'Ann' / {slip!r}." in " ".join(edited("bake", {"need 1": slip}).notes)


def test_an_edited_need_is_read_like_a_machine_and_a_duration(edited):
    mill = edited("mill", {"need 1": "Cy", "need 2 duration (minutes)": "0.5 h"}).schedule.activities[0]
    assert (mill.needs[0].resources, mill.needs[0].resource, mill.needs[1].duration) == (["Cy", "Ann", "Ben"], "Cy", 30)
    unplaced = edited("mill", {"start": "", "end": "", "pinned": ""}).schedule.activities[0]
    assert [need.resource for need in unplaced.needs] == [None, None]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"machine units": "0"}, "row 2, machine units: '0' should be a whole number from 1"),
        ({"need 2 units": "1.5"}, "row 2, need 2 units: '1.5' should be a whole number from 1"),
        ({"need 2 units": "two"}, "row 2, need 2 units: 'two' is not a number"),
        ({"need 2 duration (minutes)": "-5"}, r"row 2, need 2 duration \(minutes\): should be 0 or more"),
        ({"need 1": ""}, "row 2, need 1: a row with a start should say which of the alternatives it holds"),
        ({"need 3 units": "2"}, "row 2, need 3: a need with units or a duration should name its resource"),
        ({"need 1 alternatives": "Ann [5]"}, "row 2, need 1 alternatives: .* without brackets"),
        ({"Need 1": "Ben"}, "both 'need 1' and 'Need 1' could be the need 1"),
        ({"pinned": "start"}, "row 2, pinned: 'start' should be yes or no; or time or resource"),
    ],
)
def test_a_faulty_cell_is_named(edited, cells, message):
    with pytest.raises(reknit.InputError, match=message):
        edited("mill", cells)


def test_an_exports_own_columns_count_nowhere_else(tmp_path, edited):
    path = tmp_path / "theirs.csv"
    path.write_text("Machine,Duration (min),Units,Machine units,Need 1\nM1,5,200,3,Ben\n")
    theirs = reknit.import_schedule(path)
    assert [(a.units, a.needs) for a in theirs.schedule.activities] == [(1, [])]
    assert "Columns ignored: 'Units', 'Machine units', 'Need 1'." in theirs.notes[1]
    assert edited("mill", {"Operator": "Cy", "Units": "200"}).schedule.activities == crewed().activities


def test_a_change_of_operator_shows_in_the_table_of_changes(exported):
    schedule = plant([task("A", 5, "M1", 10, needs=[ANN])], machines=STAFF)
    (row,) = rows_of(exported(reknit.recover(schedule, breakdown("Ann", 0), cutoff=0)))
    assert (row["old needs"], row["new needs"], row["shift (minutes)"]) == ("Ann", "Ben", "0")
