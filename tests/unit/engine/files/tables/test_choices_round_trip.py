"""Choices, costs and the rules of vessels go into an export, and come back."""

import csv
from pathlib import Path

import pytest

import reknit
from reknit._files.tables.exporting.handouts import dispatch_rows
from tests.support.hardening_shop import hardening_shop
from tests.support.writing_back import with_places

STORED = Path(__file__).parents[4] / "stored"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_they_come_back_unchanged_from_a_new_export_and_from_a_stored_one(tmp_path, suffix):
    reknit.export(schedule := hardening_shop(), path := tmp_path / f"p{suffix}")
    imported = reknit.import_schedule(path)
    assert (imported.schedule, imported.notes) == (schedule, [])
    (profile := tmp_path / "p.toml").write_text(imported.profile)
    assert reknit.import_schedule(path, {"profile": profile}).schedule == schedule
    assert reknit.read_schedule(STORED / f"plant-8{suffix}") == schedule


def test_an_export_marks_spare_rows_and_states_its_choices(tmp_path):
    reknit.export(schedule := hardening_shop(), path := tmp_path / "p.csv")
    rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    assert [row["activity"] for row in rows if row["spare"]] == ["harden", "wet", "dry"]
    export = reknit.read_export(path, schedule)
    assert [choice["id"] for choice in export["choices"]] == ["A.finish", "A.grind", "Total"]
    assert export["activities"][0]["costs"] == {"Saw2": 15, "Saw": 0}


@pytest.mark.parametrize(
    ("file", "old", "new", "complaint"),
    [
        ("p.choices.csv", "send; check", "sent; check", "p.choices.csv, row 3, activities: 'sent' is no activity"),
        ("p.choices.csv", "own,,", "own,yes,", "p.choices.csv, row 3, chosen: an earlier row of 'A.finish' has 'own'"),
        (
            "p.choices.csv",
            "wet; dry; ",
            "wet; ",
            "p.choices.csv, row 4, activities: 'A.grind' and 'A.finish' both name",
        ),
        ("p.choices.csv", ",240,", ",-1,", r"p.choices.csv, row 3, cost \(minutes\): '-1' should be 0 or more"),
        ("p.stopgaps.csv", "A.finish,own", "A.finish,", "p.stopgaps.csv, row 3, old option: this is missing"),
        ("p.csv", "[blocking]", "[blocked]", r"row 4, predecessors: \[blocked\] should be like"),
        ("p.csv", "[blocking]", "[same_resource different_resources]", "row 4, predecessors: .* keep one of"),
    ],
)
def test_a_slip_in_editing_them_is_named(tmp_path, file, old, new, complaint):
    reknit.export(hardening_shop(), tmp_path / "p.csv")
    (tmp_path / file).write_text((tmp_path / file).read_text().replace(old, new))
    with pytest.raises(reknit.InputError, match=complaint):
        reknit.import_schedule(tmp_path / "p.csv")


def test_a_dispatch_list_calls_the_work_of_the_old_route_spare():
    old = hardening_shop()
    routes = [old.choices[0].model_copy(update={"chosen": "own"}), *old.choices[1:]]
    new = with_places(old, {"send": None}).model_copy(update={"choices": routes})
    rows = dispatch_rows(new, reknit.dispatch_lists(new, since=old))
    assert [row[rows[0].index("change")] for row in rows if row[2] == "send"] == ["spare"]


def test_a_sheet_of_drop_down_lists_is_no_table_of_choices(load):
    imported = load({"Plan": [["Order", "Machine", "Minutes"], ["A", "M", 5]], "Choices": [["Status"], ["open"]]})
    assert "Sheets ignored: 'Choices'." in imported.account
