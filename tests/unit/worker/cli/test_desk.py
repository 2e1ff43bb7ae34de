"""What the command line tells a planner, and hands to an operator."""

import csv
import json
import re
from pathlib import Path

import pytest

from tests.support.builders import document, down, lag, task


@pytest.fixture
def shop(run):
    steps = [
        task("A", 30, "M1 M2", 10, order="O1"),
        task("B", 20, "M2", 30, order="O2"),
        task("C", 10, "M3", 50, order="O2"),
    ]
    steps += [task("D", 10, "M1", 60, order="O3"), task("E", 5, "M3", 90, order="O4")]
    orders = [{"id": "O1", "deadline": 40}, {"id": "O2", "due": 65}, {"id": "O3"}, {"id": "O4", "due": 500}]
    Path("shop.json").write_text(json.dumps(document(steps, [lag("B", "C")], orders=orders, now=10)))


def rows_of(name):
    return list(csv.DictReader(Path(name).read_text("utf-8-sig").splitlines()))


@pytest.mark.usefixtures("shop")
def test_late_orders_come_first_then_parked_work_then_the_moves_with_their_causes(run):
    lines = [
        re.sub(r"  +", " | ", line.strip())
        for line in run("recover", "shop.json", "--breakdown", "M1").stdout.splitlines()
    ]
    assert lines[1:5] == [
        "2 orders late or later:",
        "order | due | new end | late by | was late by",
        "O3 | - | no end: work is parked | - | -",
        "O2 | 65 | 70 | 5 | in time",
    ]
    assert lines[5].startswith("Parked, 1 activity")
    causes = {line.split(" | ")[0]: line.split(" | ")[-1] for line in lines[8:]}
    assert causes == {
        "A": "M1 is down until further notice",
        "B": "M2 is taken by A",
        "C": "tied to B",
        "D": "parked",
    }


def test_of_overlapping_breakdowns_a_cause_names_the_end_of_the_last(run):
    stops = [down(700, 800, "breakdown"), down(790, 900, "breakdown"), down(2000, 2100, "breakdown")]
    plant = document([task("A", 60, "M1", 100)], machines={"M1": {"unavailable": stops}})
    Path("stops.json").write_text(json.dumps(plant))
    flags = "--breakdown", "M1", "--at", "0", "--length", "710"
    assert "M1 is down until 900" in run("recover", "stops.json", *flags).stdout


@pytest.mark.usefixtures("shop")
def test_a_cancelled_order_is_not_called_late(run):
    assert "late" not in run("recover", "shop.json", "--cancel-order", "O2").stdout


@pytest.mark.usefixtures("shop")
def test_export_writes_the_causes_and_the_dispatch_lists_of_an_outcome(run):
    Path("outcome.json").write_text(run("recover", "shop.json", "--breakdown", "M1", "--json").stdout)
    run("export", "outcome.json", "-o", "changes.csv")
    assert {row["activity"]: row["cause"] for row in rows_of("changes.csv")}["B"] == "M2 is taken by A"
    assert (
        run(
            "export", "outcome.json", "--dispatch", "--since", "shop.json", "--resource", "M2", "-o", "M2.csv"
        ).exit_code
        == 0
    )
    assert [(row["position"], row["activity"], row["change"]) for row in rows_of("M2.csv")] == [
        ("1", "A", "new"),
        ("2", "B", "later"),
    ]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("schedule.json --since 1", "go with --dispatch"),
        ("--dispatch", "either FILE, or --schedule"),
        ("schedule.json --version 2", "either FILE, or --schedule"),
        ("schedule.json --dispatch --resource Nobody", "unknown 'Nobody'"),
        ("schedule.json --dispatch --since 3", "a version's number goes with --schedule"),
        ("--schedule plant --dispatch --since old.json", "the number of a version"),
    ],
)
def test_export_says_which_flags_belong_together(run, arguments, complaint):
    result = run("export", *arguments.split(), "-o", "out.csv")
    assert (result.exit_code, complaint in result.stderr, Path("out.csv").exists()) == (2, True, False)


def test_a_time_past_the_whole_plan_is_pointed_out_with_its_year(run):
    warning = "Now is Thu 02 Mar 2062 08:00, past the end of the whole plan, so all work counts as done."
    assert warning in run("recover", "schedule.json", "--advance-clock", "--at", "2062-03-02 08:00").stdout
    assert "past the end" not in run("recover", "schedule.json", "--advance-clock", "--at", "08:00").stdout
