"""What `reknit import` says about a plant's own files, and the workbook to fill in."""

import json
from datetime import datetime
from pathlib import Path

import openpyxl

import reknit


def test_steady_overlaps_are_summed_up_and_the_suggested_capacity_ends_them(run):
    trays = "".join(f"B{k},Big oven,{10 * k},{10 * k + 30}\n" for k in range(500))
    slip = "".join(f"S{k},Saw,{10 * k},{10 * k + 10 + (k == 7)}\n" for k in range(50))
    Path("plan.csv").write_text(f"Batch,Machine,Start,End\n{trays}{slip}")
    done = run("import", "plan.csv", "-o", "plan.json")
    assert (done.exit_code, len(done.output.splitlines()) < 15, "rows on Saw" in done.output) == (1, True, False)
    assert "500 at the same time as other work, on 2 resources: Big oven (499), Saw (1)" in done.stdout
    assert "give it a capacity of 3: --capacity 'Big oven=3'" in done.stderr
    assert len(run("check", "plan.json", "--all").stdout.splitlines()) == 501
    assert "with 1 violation" in run("check", "plan.csv", "--capacity", "big oven=3").stdout


def test_overdue_work_is_no_fault_of_a_table_and_can_be_planned_again(run):
    Path("plan.csv").write_text("Job,Machine,Start,End,Actual start\nA,M1,0,30,\nB,M2,10,40,15\n")
    done = run("import", "plan.csv", "-o", "plan.json")
    assert (done.exit_code, "was to start before now, and has no report" in done.stderr) == (0, True)
    repaired = json.loads(run("import", "plan.csv", "--repair").stdout)
    assert [(a["start"], a.get("state")) for a in repaired["activities"]] == [(15, None), (15, "running")]


def test_the_example_workbook_is_the_example_schedule(run):
    ours, theirs = (reknit.import_schedule(name).schedule for name in ("plant.xlsx", "schedule.json"))
    assert ours == theirs.model_copy(update={"time_zone": "Europe/Prague"})


def test_the_example_workbook_can_be_emptied_and_filled_in(run):
    workbook = openpyxl.load_workbook("plant.xlsx")
    for title in ("Plan", "Resources", "Orders", "Holidays", "Setups"):
        workbook[title].delete_rows(2, 1000)
    for name, machine, hour in (("cut", "Laser", 7), ("bend", "press", 9)):
        workbook["Plan"].append([name, 4711, machine, datetime(2027, 1, 4, hour), None, 45])
    workbook["Downtime"].append(["Press", datetime(2027, 1, 4, 12), datetime(2027, 1, 4, 13)])
    workbook.save("mine.xlsx")
    mine = reknit.import_schedule("mine.xlsx").schedule
    assert [(c.predecessor, c.successor) for c in mine.constraints] == [("cut", "bend")]
    assert [(r.id, r.calendar, len(r.unavailable)) for r in mine.resources] == [
        ("Laser", "two shifts", 0),
        ("press", "two shifts", 1),
    ]
    assert (mine.now, reknit.check(mine)) == (mine.activities[0].start, [])
