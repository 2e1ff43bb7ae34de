"""`reknit figures`, and `reknit recover --figures`."""

import csv
import json
import re
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from tests.support.builders import document, setups, task

OUTAGE = ("shop.json", "--breakdown", "M1", "--length", "30", "--cutoff", "0")


@pytest.fixture(autouse=True)
def shop(run):
    steps = [task("A", 30, "M1", 0, order="=O1", family="red"), task("B", 20, "M1", 40, order="O2", family="blue")]
    orders = [{"id": "=O1", "due": 40, "priority": 2}, {"id": "O2", "due": 500, "name": "Caps"}]
    machines = {"M1": {"setups": setups(red_blue=10, blue_red=90)}}
    written = document(steps, machines=machines, orders=orders, origin="2026-03-02T06:00:00+01:00")
    Path("shop.json").write_text(json.dumps(written))


def lines_of(result):
    return [re.sub(r"  +", " | ", line.strip()) for line in result.stdout.splitlines()]


def rows_of(name):
    return list(csv.DictReader(Path(name).read_text("utf-8-sig").splitlines()))


def test_the_text_has_the_totals_the_orders_and_the_load(run):
    assert {
        "on-time share | 100.0 %",
        "O2 | planned | Mon 02 Mar 14:20 | Mon 02 Mar 07:00 | on time",
        "M1 | 24 h | 50 min | 10 min | 4.2 %",
        "M1 | 4.2 % (10 min)",
    } <= set(lines_of(run("figures", "shop.json")))


def test_a_what_if_is_compared_alike_by_the_flag_and_from_its_outcome(run):
    asked = run("recover", *OUTAGE, "--json", "--figures").stdout
    Path("outcome.json").write_text(asked)
    plain = json.loads(run("recover", *OUTAGE, "--json").stdout)
    assert list(json.loads(asked)) == [*plain, "figures"]
    later = run("figures", "outcome.json", "--since", "shop.json", "--json")
    assert json.loads(later.stdout) == json.loads(asked)["figures"]
    assert {
        "tardiness (lateness x priority) | 0 min | 40 min | +40 min",
        "Became late: =O1.",
        "=O1 | planned | Mon 02 Mar 06:30 | Mon 02 Mar 07:00 | +30 min | on time | 20 min",
        "M1 | 23 h 30 min (-30 min) | 50 min | 10 min | 4.3 % (+0.1 %)",
    } <= set(lines_of(run("recover", *OUTAGE, "--figures")))


def test_a_workbook_has_typed_cells_and_no_formulas(run):
    assert run("figures", "shop.json", "-o", "f.xlsx").stdout == "Wrote f.xlsx.\n"
    book = openpyxl.load_workbook("f.xlsx")
    assert book.sheetnames == ["Totals", "Orders", "Resources", "Days"]
    times = datetime(2026, 3, 2, 6, 40), datetime(2026, 3, 2, 6, 30)
    assert [cell.value for cell in book["Orders"][2]] == ["=O1", None, 2, "planned", *times, 0, "yes"]
    assert book["Orders"]["A2"].data_type == "s"
    assert list(book["Days"].values)[1] == ("M1", datetime(2026, 3, 2), 1440, 50, 10, 0.0417)


def test_csv_files_have_before_after_and_the_difference_also_of_what_only_one_plan_has(run):
    run("recover", *OUTAGE, "-o", "new.json")
    old = json.loads(Path("shop.json").read_text())
    more = {"orders": [*old["orders"], {"id": "gone"}], "resources": [*old["resources"], {"id": "sold"}]}
    Path("old.json").write_text(json.dumps(old | more))
    result = run("figures", "new.json", "--since", "old.json", "-o", "f.csv", "--json")
    assert (json.loads(result.stdout)["totals"]["late"], "f.days.csv" in result.stderr) == (1, True)
    columns = "order", "status before", "status after", "lateness difference (minutes)", "became"
    assert [tuple(map(row.get, columns)) for row in rows_of("f.csv")] == [
        ("'=O1", "planned", "planned", "20", "late"),
        ("O2", "planned", "planned", "0", ""),
        ("gone", "empty", "", "", ""),
    ]
    assert ["on time share", "1", "0.5", "-0.5"] in [list(row.values()) for row in rows_of("f.totals.csv")]
    assert [row["available difference (minutes)"] for row in rows_of("f.days.csv")] == ["-30", ""]


def test_days_that_are_left_out_are_told_of(run):
    Path("long.json").write_text(json.dumps(document([task("A", 24 * 3700, "M1", 0)], time_unit="hour")))
    assert "--json has 3,660 days; 40 more are only in the sums" in run("figures", "long.json").stdout
    run("figures", "long.json", "-o", "f.csv")
    assert rows_of("f.totals.csv")[-1] == {"figure": "days left out", "value": "40"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["shop.json", "--version", "2"], "give either FILE, or --schedule"),
        (["shop.json", "--since", "1"], "a version's number goes with --schedule"),
        (["shop.json", "-o", "f.pdf"], "should end in .csv or .xlsx"),
        (["shop.json", "-o", "nowhere/f.csv"], "nowhere/f.csv: No such file"),
    ],
)
def test_bad_arguments_are_refused_with_the_cause(run, arguments, cause):
    result = run("figures", *arguments)
    assert (result.exit_code, cause in result.stderr) == (2, True)
