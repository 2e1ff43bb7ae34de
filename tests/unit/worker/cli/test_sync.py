import json
from pathlib import Path

import pytest

import reknit
from reknit._internal import latest_time
from tests.support.builders import cloud_event, document, plant, task

ORIGIN = "2026-03-02T06:00:00Z"
STEPS = [task("A", 10, "M1", 100), task("B", 10, "M1", 110), task("C", 10, "M2", 120)]


def written(name, content):
    Path(name).write_text(json.dumps(content))
    return name


@pytest.fixture
def sync(run):
    written("plant.json", document(STEPS, origin=ORIGIN, tracking="reported"))
    return lambda export, *flags: run("sync", "plant.json", written("night.json", export), "--cutoff", 0, *flags)


def test_an_export_is_merged_and_told_as_its_event_would_be(run, sync):
    export = document([STEPS[0] | {"duration": 15}, STEPS[1], task("D", 5, "M2")])
    told = [
        "The export added 1 activity; changed 1 activity; removed 1 activity:",
        "  added activity: D",
        "  changed activity (duration): A",
        "  removed activity: C",
    ]
    assert sync(export, "--dry-run", "-o", "new.json").stdout.splitlines()[1:5] == told
    assert not Path("new.json").exists()
    assert sync(export, "-o", "new.json", "--html", "chart.html").exit_code == 0
    assert [a.id for a in reknit.read_schedule("new.json").activities] == ["A", "B", "D"]
    assert "The export changed nothing." in run("sync", "new.json", "night.json").stdout
    happening = written("event.json", cloud_event("plant.synced", at=0, export=export))
    assert run("recover", "plant.json", happening, "--cutoff", 0).stdout.splitlines()[1:5] == told


def test_a_refusal_names_the_file_and_the_flag_that_overrules_it(sync):
    short = document(STEPS[:1])
    refused = sync(short, "-o", "new.json")
    assert (refused.exit_code, Path("new.json").exists()) == (2, False)
    assert ("error: night.json: the export lacks 2 of the 3" in refused.stderr, "--force" in refused.stderr) == (
        True,
        True,
    )
    sizes = [
        len(json.loads(sync(short, flag, "--json").stdout)["schedule"]["activities"])
        for flag in ("--force", "--partial")
    ]
    assert sizes == [1, 3]


def test_now_moves_on_to_the_latest_report_unless_its_year_is_mistyped(sync):
    def reported(end):
        return document([STEPS[0] | {"state": "done", "end": end}, *STEPS[1:]], now=50)

    assert json.loads(sync(reported("2026-03-02T07:48:00Z"), "--json").stdout)["schedule"]["now"] == 108
    refused = sync(reported("2926-03-02T07:48:00Z"))
    assert (refused.exit_code, "looks like a mistyped date" in refused.stderr) == (2, True)


def test_the_exports_policy_counts_unless_a_flag_beats_it(sync):
    export = document(STEPS, policy={"algorithm": "stn-recovery"})
    chosen = [json.loads(sync(export, "--json", *flags).stdout)["algorithm"] for flags in ((), ("--algorithm", "auto"))]
    assert chosen == ["stn-recovery", "auto"]


@pytest.mark.parametrize(
    ("export", "latest"),
    [
        ({"activities": STEPS}, None),
        ({"now": 2, "origin": "2026-03-03T06:00:00Z", "time_unit": "hour"}, 26 * 60),
        ({"activities": [{"state": "running", "start": 5, "end": 900, "progress": {"counted_at": 7}}]}, 7),
        ({"now": 9, "activities": [{"state": "done", "start": 5, "end": "2026-03-02T07:30:00+01:00"}]}, 30),
        ({"now": "soon", "activities": [3, {"state": "done", "start": [], "progress": 1}]}, None),
    ],
)
def test_the_latest_time_of_an_export_is_by_the_schedules_clock(export, latest):
    assert latest_time({"id": "plant"} | export, plant(STEPS, origin=ORIGIN)) == latest
