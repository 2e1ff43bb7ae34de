"""What an export spells out for people: the setup before each activity, and due dates that are days."""

import csv
from datetime import datetime

import openpyxl
import pytest

import reknit
from tests.support.builders import need, plant, setups, task

PRAGUE = {"origin": "2026-03-28T00:00:00+01:00", "time_zone": "Europe/Prague"}


def columns(path, *titles):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [tuple(row[title] for title in titles) for row in csv.DictReader(file)]


def paint_shop(**more):
    work = [
        task("C", 10, "Booth", 80, family="red", needs=[need("Gun")]),
        task("A", 10, "Booth", 10, family="red"),
        task("Look", 0, "Booth", 25, family="blue"),
        task("B", 10, "Booth", 40, family="white", needs=[need("Gun")]),
        task("Parked", 10, "Booth", family="white"),
    ]
    booth = {"setups": [*setups(red_white=20), {"after": "red", "duration": 5}], "aborted": {"family": "tan", "at": 0}}
    return plant(work, machines={"Booth": booth, "Gun": {"setups": setups(white_red=30)}}, **more)


def test_an_export_labels_each_setup_and_still_imports_unchanged(tmp_path):
    reknit.export(paint_shop(), path := tmp_path / "p.csv")
    assert columns(path, "activity", "setup before (minutes)", "setup change") == [
        ("C", "30", "white to red; white to red on Gun"),
        ("A", "5", "tan to red"),
        ("Look", "", ""),
        ("B", "20", "red to white"),
        ("Parked", "", ""),
    ]
    again = reknit.import_schedule(path)
    assert (again.schedule, again.account) == (paint_shop(), "")


def test_a_dispatch_list_has_the_setups_of_its_own_resource_that_are_still_to_come(tmp_path):
    schedule = paint_shop(now=15)
    booth, gun = lists = reknit.dispatch_lists(schedule)
    assert [line.setup for line in gun.next] == [None, reknit.Setup(before="white", after="red", duration=30)]
    assert [line.setup and line.setup.duration for line in booth.next] == [None, None, 20, 5]
    reknit.export(schedule, path := tmp_path / "d.csv", dispatch=lists)
    assert columns(path, "setup before (minutes)", "setup change")[2:4] == [
        ("20", "red to white"),
        ("5", "white to red"),
    ]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_due_date_that_came_as_a_day_goes_back_as_that_day(tmp_path, suffix):
    (table := tmp_path / "in.csv").write_text(
        "Order,Machine,Start,Duration (min),Due\n"
        "A,M,2026-03-28 06:00,5,2026-03-29\nB,M,2026-03-28 07:00,5,2026-03-30 12:00"
    )
    schedule = reknit.import_schedule(table, {"time_zone": "Europe/Prague"}).schedule
    reknit.export(schedule, path := tmp_path / f"out{suffix}")
    if suffix == ".csv":
        assert columns(path, "due") == [("2026-03-29",), ("2026-03-30 12:00:00+02:00",)]
    else:
        due = next(column for column in openpyxl.load_workbook(path).active.columns if column[0].value == "due")
        assert (due[1].value, due[1].number_format) == (datetime(2026, 3, 29), "yyyy-mm-dd")
    assert reknit.import_schedule(path).schedule == schedule


def test_an_order_without_work_has_its_days_in_the_table_of_orders(tmp_path):
    schedule = plant([task("A", 5, "M", 0)], orders=[{"id": "O", "due": 1440, "deadline": 47 * 60}], **PRAGUE)
    reknit.export(schedule, path := tmp_path / "p.csv")
    assert columns(tmp_path / "p.orders.csv", "due", "deadline") == [("2026-03-28", "2026-03-29")]
    assert reknit.import_schedule(path).schedule == schedule


def test_a_midnight_in_an_older_export_stays_that_midnight(tmp_path):
    schedule = plant([task("A", 5, "M", 0, order="O")], orders=[{"id": "O", "due": 1441}], **PRAGUE)
    reknit.export(schedule, path := tmp_path / "p.xlsx")
    workbook = openpyxl.load_workbook(path)
    next(column for column in workbook.active.columns if column[0].value == "due")[1].value = datetime(2026, 3, 29)
    workbook.save(path)
    assert reknit.import_schedule(path).schedule.orders[0].due == 1440
