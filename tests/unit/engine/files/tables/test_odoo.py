"""The profile that comes for Odoo, and the round trip through a stand-in that follows Odoo's rules."""

import csv
import shutil
from datetime import datetime, timedelta

import pytest

import reknit
from tests.support.servers import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ODOO = {"profile": "odoo-18"}


@pytest.fixture
def path(tmp_path):
    return shutil.copytree(ROOT / "examples/odoo", tmp_path / "odoo") / "odoo.csv"


def rows_of(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def save(path, rows):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), quoting=csv.QUOTE_ALL)
        writer.writeheader()
        writer.writerows(rows)


def test_the_three_exports_are_read(path):
    schedule = reknit.read_schedule(path, ODOO)
    (calendar,) = schedule.calendars
    assert (calendar.time_zone, len(calendar.shifts), reknit.check(schedule)) == ("Europe/Brussels", 10, [])
    assert [(shift.start, shift.end) for shift in calendar.shifts[:2]] == [("08:00", "12:00"), ("13:00", "17:00")]
    assert [(a.state, a.duration, a.interruptible) for a in schedule.activities[:3]] == [
        ("done", 120, True),
        (None, 180, True),
        ("running", 600, True),
    ]
    assert (len(schedule.constraints), schedule.orders[0].due, len(schedule.resources)) == (4, 3600, 4)


def test_finished_work_keeps_its_own_end_and_equal_sequences_stay_apart(path):
    rows = rows_of(path.with_name("tuesday.csv"))
    rows[5] |= {"Sequence": "0", "Expected Duration": "12.33"}
    save(path, rows)
    schedule = reknit.read_schedule(path, ODOO)
    late = schedule.activities[1]
    assert (len(schedule.activities), late.duration, late.end - late.start) == (8, 180 * 60, 200 * 60)


def test_an_unknown_name_is_told_which_profiles_there_are(path):
    with pytest.raises(reknit.InputError, match="odoo: there is no such profile; Reknit comes with odoo-18"):
        reknit.read_schedule(path, {"profile": "odoo"})


def test_a_week_of_round_trips(path, erp):
    """Odoo takes each night's plan, works by it, and gets a new order. Only that is news to the next sync."""
    erp.schedule = reknit.read_schedule(path, ODOO | {"id": "plant"})
    erp.happen("machine.breakdown", resource="Drill", at=erp.schedule.now)
    rows = rows_of(path)
    for night in range(1, 6):
        now = str(datetime(2026, 5, 18, 22) + timedelta(days=night))
        for row in (row for row in rows if row["Start"] and row["Start"] < now):
            row["Status"] = "Finished" if row["End"] < now else "In Progress"
        order = {"Manufacturing Order": f"WH/MO/0002{night}", "Start": "", "End": "", "Status": "Ready"}
        new = [
            rows[0] | order | {"External ID": f"__export__.wo_{night}_{k}", "Sequence": k, "Work Center": centre}
            for k, centre in enumerate(("Saw", "Welding"))
        ]
        rows = [row for row in rows if row["Status"] != "Finished" or row["End"][:10] == now[:10]]
        save(path, rows := [*rows, *(row | {"Expected Duration": "400.0"} for row in new)])
        outcome = erp.happen("plant.synced", export=reknit.read_export(path, erp.schedule, ODOO), at=now)
        news = {(edit.action, edit.id) for edit in outcome.edits if edit.fields != ["state"]}
        assert news == {("added", order["Manufacturing Order"]), *(("added", row["External ID"]) for row in new)}
        assert (outcome.disagreements, outcome.parked, reknit.check(erp.schedule)) == ([], [], [])
        reknit.export(erp.schedule, planned := path.with_name("planned.csv"), like=path, options=ODOO, rows="planned")
        waiting = [row for row in rows if row["Status"] not in ("In Progress", "Finished")]
        for row, back in zip(waiting, rows_of(planned), strict=True):
            assert row["External ID"] == back["External ID"]
            row |= {key: back[key] for key in ("Work Center", "Start", "End", "Expected Duration")}
            assert now < row["Start"] < row["End"]
    assert erp.schedule.resources[3].unavailable[0].end is None
    assert sum(activity.state == "done" for activity in erp.schedule.activities) > 8
