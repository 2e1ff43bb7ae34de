"""Pieces, teams, soft limits and stopgaps go out to tables, and come back unchanged."""

import csv
import random
from contextlib import suppress

import openpyxl
import pytest

import reknit
from reknit._internal import write_workbook_to_fill_in
from reknit._model.progress import Progress
from tests.support.builders import breakdown, document, event, lag, need, plant, task
from tests.support.servers import ROOT
from tests.unit.engine.files.tables.test_round_trip import AWKWARD, CLOCKS, SUFFIXES, back, keys_in

DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
PRICES = [0, 2, 1.234, 1 / 3, 1e-7, 1e6]


def moulding_shop(rng, clock):
    machines = {name: {"speed": rng.choice([1, 2, 0.7, 1.234]), "repair_time": rng.choice([None, 9])} for name in "MN"}
    machines |= {"Crew": {"members": ["Ann", "Ben"]}, "Ann": {}, "Ben": {}, "Pool": {"capacity": 3}}
    work, lags = [], []
    for order in "abc":
        crew = [need(rng.choice(["Crew", "Cy Di", "Pool"]))]
        pieces = {"quantity": rng.choice([10, 20]), "fixed": rng.choice([0, 2]), "order": order}
        work.append(task(order, 12, "M N", needs=crew, interruptible=rng.random() < 0.5, **pieces))
        work.append(task(f"{order}2", 5, "N M", release=rng.choice([None, 0, 7]), **pieces))
        lags.append(lag(order, f"{order}2", max=3, breach_cost=rng.choice(PRICES)))
    orders = [{"id": order, "deadline": 30, "breach_cost": rng.choice(PRICES)} for order in "abc"]
    shop = document(work, lags, machines, orders=orders, tracking="reported", **clock)
    if "origin" in shop:
        shifts = [{"days": DAYS, "start": "00:00", "end": "24:00", "units": 2}]
        shop["calendars"] = [{"id": "thin", "time_zone": "Europe/Prague", "shifts": shifts}]
        next(resource for resource in shop["resources"] if resource["id"] == "Pool")["calendar"] = "thin"
    return reknit.plan(shop | ({"policy": {"repair_time": 6}} if rng.random() < 0.3 else {}), cutoff=0).schedule


def news(rng, schedule):
    at, activity = schedule.now + rng.randint(0, 2), rng.choice(schedule.activities)
    about, crew = {"at": at, "activity": activity.id}, [rng.choice(held.resources) for held in activity.needs]
    return rng.choice(
        [
            event("activity.started", **about),
            event("activity.progressed", **about, good=rng.randint(0, 4), scrap=1, remaining=5),
            event("activity.progressed", **about, needs=crew, good=0),
            event("activity.stopped", **about, good=5),
            event("activity.finished", **about, good=6, on_shortfall=rng.choice(["accept", "remake"])),
            event("activity.changed", **about, pinned=rng.choice([True, "time", "resource"])),
            event("order.changed", at=at, order=activity.order, held=rng.random() < 0.7),
            breakdown(rng.choice("MN"), at),
        ]
    )


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_shop_comes_back_unchanged_after_any_news_from_the_floor(tmp_path, suffix):
    rng, seen = random.Random(6), set()
    for _ in range(25):
        schedule = moulding_shop(rng, rng.choice(CLOCKS))
        for _ in range(12):
            with suppress(reknit.InputError):
                schedule = reknit.recover(schedule, news(rng, schedule), cutoff=0).schedule
        again = back(schedule, tmp_path / f"out{suffix}")
        assert again.schedule.model_dump_json() == schedule.model_dump_json()
        assert not any("ignored" in note and "not exported" not in note for note in again.notes)
        seen |= keys_in(schedule.model_dump(exclude_defaults=True))
    assert {"held", "forecast", "repair_time", "places", "crews", "interrupted", "rest", "remade", "missing"} <= seen


def remembering(name="A", **more):
    """A plant with every field of `progress` and of a stopgap."""
    progress = dict.fromkeys(Progress.model_fields, 1) | {"start_guessed": True, "remade": True, "good": 0}
    progress |= {"rest": name, "rest_of": name, "crews": [{"at": 1, "needs": [name]}, {"at": 2, "needs": ["M"]}]}
    progress["interrupted"] = {"start": 1, "resource": "M", "needs": [name], "at": 2, "resumable": True}
    places = {name: {"start": 3, "resource": name, "needs": [name, "M"]}, "gone": {"start": 0, "resource": "M"}}
    stopgaps = [{"resource": name, "start": 0, "places": places, "pins": {"gone": "time", name: True, "B": False}}]
    work = [task("B", 4, "M", 0, progress=progress, quantity=10**12, fixed=1, needs=[need("Ann")])]
    return plant(work, machines={"M": {"speed": 2}, name: {}}, stopgaps=[*stopgaps, *[{"order": name}] * 2], **more)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_all_that_is_remembered_comes_back_with_any_text(tmp_path, suffix):
    for k, name in enumerate(AWKWARD):
        schedule = remembering(name, **CLOCKS[k % len(CLOCKS)])
        assert back(schedule, tmp_path / f"out{suffix}").schedule.model_dump_json() == schedule.model_dump_json()


def test_what_is_remembered_follows_an_edited_workbook_into_a_finer_unit(tmp_path):
    reknit.export(remembering(time_unit="hour", policy={"repair_time": 2}), path := tmp_path / "p.xlsx")
    workbook = openpyxl.load_workbook(path)
    workbook["Downtime"].append(["M", 5, 5.5])
    workbook.save(path)
    edited = reknit.import_schedule(path).schedule
    progress, place = edited.activities[0].progress, edited.stopgaps[0].places["A"]
    assert (edited.policy.repair_time, edited.activities[0].fixed, place.start) == (120, 60, 180)
    assert (progress.remaining, progress.counted_at, progress.crews[1].at, progress.scrap) == (60, 60, 120, 1)
    assert (progress.interrupted.start, progress.interrupted.at) == (60, 120)


def test_the_plan_keeps_its_times_without_the_table_of_resources(tmp_path):
    schedule = remembering()
    reknit.export(schedule, tmp_path / "p.csv")
    (tmp_path / "p.resources.csv").unlink()
    assert reknit.import_schedule(tmp_path / "p.csv").schedule == schedule


def test_a_spoilt_record_is_refused_with_its_place(tmp_path):
    reknit.export(remembering(), path := tmp_path / "p.csv")
    path.write_text(path.read_text().replace("resumable", "resumed"))
    with pytest.raises(reknit.InputError, match=r"row 2, interrupted: .* is not as an export writes it .*'resumed'"):
        reknit.import_schedule(path)


def test_the_workbook_to_fill_in_has_the_columns_too(tmp_path):
    schedule = moulding_shop(random.Random(1), CLOCKS[3]).model_copy(update={"policy": reknit.Policy(repair_time=6)})
    write_workbook_to_fill_in(schedule, tmp_path / "p.xlsx")
    again = reknit.import_schedule(tmp_path / "p.xlsx").schedule
    parts = {"activities", "resources", "orders", "constraints", "calendars", "policy"}
    assert again.model_dump(include=parts) == schedule.model_dump(include=parts)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_stored_export_of_format_6_opens_whole(suffix):
    stored = ROOT / "tests/stored/plant-6"
    assert reknit.read_schedule(stored.with_suffix(suffix)) == reknit.read_schedule(stored.with_suffix(".json"))


def test_counts_are_shown_and_a_rest_is_in_the_changes(tmp_path):
    schedule = plant([task("A", 110, "M", 0, quantity=100, fixed=10)])
    outcome = reknit.recover(schedule, event("activity.stopped", at=50, activity="A", good=40, scrap=2), cutoff=0)

    def rows(source, *columns):
        reknit.export(source, path := tmp_path / "p.csv")
        return [[row[c] for c in columns] for row in csv.DictReader(path.read_text("utf-8-sig").splitlines())]

    shown = rows(outcome.schedule, "activity", "quantity", "fixed time (minutes)", "good", "scrap", "rest of")
    assert shown == [["A", "40", "10", "40", "2", ""], ["A/2", "60", "10", "", "", "A"]]
    assert ["A/2", "50"] in rows(outcome, "activity", "new start")
