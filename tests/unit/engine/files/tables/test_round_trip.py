"""A schedule goes to a workbook, or to CSV files, and comes back unchanged."""

import random
from contextlib import suppress

import openpyxl
import pytest

import reknit
from tests.support.builders import down, event, lag, plant, setups, task
from tests.support.hardening_shop import hardening_shop
from tests.support.random_events import random_event, random_tracking
from tests.support.random_plants import random_plant

SUFFIXES = [".xlsx", ".csv"]
CLOCKS = [
    {},
    {"time_unit": "hour"},
    {"origin": "2026-03-02T06:00:30.25-05:00", "time_unit": "second"},
    {"origin": "2026-10-25T01:50:00+02:00", "time_zone": "Europe/Prague"},
    {"origin": "2026-03-28T20:00:00Z", "time_unit": "hour"},
]
CALENDARS = [
    {"id": "feasts", "time_zone": "Europe/Lisbon", "holidays": ["2026-12-25", "2026-01-01"]},
    {
        "id": "days",
        "time_zone": "Asia/Tokyo",
        "shifts": [
            {"days": ["sun", "mon"], "start": "6:00", "end": "24:00"},
            {"days": ["sat"], "start": "22:00", "end": "05:59"},
        ],
        "holidays": ["2026-04-06"],
    },
]
POLICY = {"objective": "delivery", "cutoff": 0.1 + 0.2, "seed": 2**62, "never_earlier": False, "frozen_window": 3}
AWKWARD = ["=1+1", "007", "a; b [c]", '"q"', " padded ", "'=x", "-", "m1", "M1", "Total", "žluťoučký\nkůň", "*", "TBD"]
AWKWARD += ["#REF!", "M1/M2", "a\rb\x01", "_x000D_", "min", "1.234", "any", "甲，乙", "resource", "''", "\u00a0x"]


def lived_in_plant(rng):
    """A random plant with a clock, calendars and a policy, after some random events."""
    document = random_plant(rng, rng.randint(1, 9)) | random_tracking(rng) | rng.choice(CLOCKS)
    document |= {"policy": dict(rng.sample(sorted(POLICY.items()), 2))} if rng.random() < 0.3 else {}
    rng.choice(document["orders"])["priority"] = rng.choice([0, 1.234, 1 / 3, 1000])
    if "origin" in document and rng.random() < 0.6:
        document["calendars"] = rng.sample(CALENDARS, rng.randint(1, 2))
        rng.choice(document["resources"])["calendar"] = document["calendars"][0]["id"]
        document["activities"] = [activity | {"end": None} for activity in document["activities"]]
    schedule = reknit.make_feasible(document, 0).schedule
    for _ in range(rng.choice([0, 2, 8])):
        with suppress(reknit.InputError):
            schedule = reknit.recover(schedule, random_event(rng, schedule), cutoff=0).schedule
    if rng.random() < 0.2:
        slower = {"id": rng.choice(schedule.resources).id, "speed": 0.5, "calendar": None}
        export = {"id": schedule.id, "resources": [slower]}
        schedule = reknit.recover(schedule, event("plant.synced", at=9, export=export, partial=True), cutoff=0).schedule
    return schedule


def back(schedule, path):
    reknit.export(schedule, path)
    return reknit.import_schedule(path)


def keys_in(value):
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else []
    return {*(value if isinstance(value, dict) else ())}.union(*map(keys_in, parts))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_random_plants_with_every_feature_come_back_unchanged(tmp_path, suffix):
    rng, seen = random.Random(15), set()
    for schedule in (hardening_shop(), *(lived_in_plant(rng) for _ in range(70))):
        again = back(schedule, tmp_path / f"out{suffix}").schedule
        assert again.model_dump(mode="json") == schedule.model_dump(mode="json")
        seen |= keys_in(schedule.model_dump(exclude_defaults=True))
    models = reknit.Schedule, reknit.Resource, reknit.Order, reknit.Activity, reknit.Downtime, reknit.Setup
    assert {field for model in (*models, reknit.Calendar, reknit.Need) for field in model.model_fields} <= seen


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_any_text_comes_back_wherever_text_can_stand(tmp_path, suffix):
    texts = [*AWKWARD, "", '""']
    resources = [
        {
            "id": name,
            "calendar": name,
            "setups": [{"before": name, "duration": 1}],
            "aborted": {"family": name, "at": 0},
        }
        | {"unavailable": [down(5, 6, text, note=text) for text in texts], "overtime": [{"start": 1, "end": 2}]}
        for name in AWKWARD
    ]
    work = [
        {"id": name, "order": name, "family": name, "duration": 1, "resources": [name, "M1"], "durations": {"*": 2}}
        | {"needs": [{"resources": [name, "min"]}], "name": text, "attributes": {text: [text]}}
        for name, text in zip(AWKWARD, reversed(texts), strict=False)
    ]
    document = {"id": "=x", "origin": "2026-03-02T06:00:00Z", "resources": resources, "activities": work}
    document["calendars"] = [CALENDARS[k % 2] | {"id": name} for k, name in enumerate(AWKWARD)]
    document["orders"] = [{"id": name, "name": name} for name in reversed(AWKWARD)]
    document["constraints"] = [lag(name, "007") for name in AWKWARD if name != "007"]
    schedule = reknit.Schedule.model_validate(document)
    assert back(schedule, tmp_path / f"out{suffix}").schedule == schedule


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_plant_without_work_comes_back(tmp_path, suffix):
    schedule = plant([], machines={"M": {"unavailable": [down(3)]}}, orders=[{"id": "O", "due": 9}], now=2)
    assert back(schedule, tmp_path / f"out{suffix}").schedule == schedule


def test_only_the_files_that_say_something_are_written_and_a_stale_or_missing_one_is_named(tmp_path):
    plain = plant([task("A", 5, "M", 0)])
    rich = plant([task("A", 5, "M", 0)], machines={"M": {"unavailable": [down(9)], "setups": setups(a_b=1)}})
    assert (back(plain, tmp_path / "p.csv").notes, [path.name for path in tmp_path.iterdir()]) == ([], ["p.csv"])
    reknit.export(rich, tmp_path / "p.csv")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["p.csv", "p.downtime.csv", "p.setups.csv"]
    (tmp_path / "p.setups.csv").unlink()
    assert reknit.import_schedule(tmp_path / "p.csv").notes == [
        "p.setups.csv is missing, so the schedule lacks its setups."
    ]
    again = back(plain, tmp_path / "p.csv")
    assert (again.schedule, ["p.downtime.csv was not exported" in note for note in again.notes]) == (plain, [True])


def test_an_edited_workbook_is_read_with_its_edits_and_a_fault_in_it_is_refused(tmp_path):
    steps = [task("A", 2, "M N", 0, durations={"N": 3}), task("B", 1, "M", 3)]
    reknit.export(plant(steps, [lag("A", "B", min=1)], time_unit="hour"), path := tmp_path / "p.xlsx")
    workbook = openpyxl.load_workbook(path)
    workbook["Downtime"].append(["n", 5, 5.5])
    workbook.active["C2"] = "m "
    workbook.save(path)
    respelt = pytest.warns(UserWarning, match="Read as in sheet 'Resources': 'm ' as 'M'")
    with pytest.warns(UserWarning, match="counts in minutes"), respelt:
        edited = reknit.read_schedule(path)
    assert (edited.time_unit, edited.resources[1].unavailable) == ("minute", [reknit.Downtime(start=300, end=330)])
    first = edited.activities[0]
    assert (first.resources, first.durations, edited.constraints[0].min) == (["M", "N"], {"N": 180}, 60)
    workbook["Downtime"].append(["Q", 1])
    workbook.save(path)
    with pytest.raises(reknit.InputError, match="sheet 'Downtime', row 3, resource: 'Q' names no known resource"):
        reknit.read_schedule(path)
    workbook["Settings"]["B2"] = 99
    workbook.save(path)
    with pytest.raises(reknit.InputError, match="sheet 'Settings', format: '99' is not one of the formats 1 to"):
        reknit.read_schedule(path)


def test_text_too_long_for_a_cell_is_refused_and_the_old_file_stays(tmp_path):
    (path := tmp_path / "p.xlsx").write_text("old")
    with pytest.raises(reknit.InputError, match="longer than the 32,767 characters of a cell; export as CSV"):
        reknit.export(plant([task("A", 5, "M", attributes={"long": "x" * 40_000})]), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
