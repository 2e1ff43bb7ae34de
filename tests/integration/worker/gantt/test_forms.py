"""Every event has a way in on the page."""

import json
from datetime import UTC, datetime, timedelta
from typing import get_args

from playwright.sync_api import expect

from reknit._internal import EventType
from reknit_worker._store import versions
from tests.integration.worker.gantt.planner import LATE, PERSON, apply, found, report, send, shop
from tests.support.builders import cloud_event, task


def at(time):
    return f"2026-03-02T{time}"


def test_each_event_is_previewed_in_words_and_applied_with_the_plants_own_times(page, cluster, desk):
    plant = shop(tracking="reported")
    plant["activities"][0]["quantity"] = 10
    desk(plant, cutoff=0.02)
    night, step = {"start": "2026-03-29T01:30", "until": "2026-03-29T03:30"}, {"activity": "4711/20"}
    steps = [
        ("breakdown", {"resource": "Pack2", **night}, "Pack2 is down from Sun 29 Mar 01:30 until Sun 29 Mar 03:30"),
        ("breakdown", {"resource": "Pack1"}, "Pack1 is down from 06:00 until further notice"),
        ("restored", {"at": at("06:20")}, "Pack1 has been back since 06:20"),
        ("breakdown", {"resource": "Ben", "start": at("20:00"), "until": at("21:00")}, "Ben is down from 20:00"),
        ("call-off", {}, "the stop of Ben at 20:00 is called off"),
        ("delay", {"activity": "spare", "extra": "15"}, "spare takes 15 min longer"),
        ("overtime", {"resource": "Ben", "start": at("22:00"), "until": at("23:00")}, "Ben works from 22:00 until"),
        ("hot", {"order": LATE, "name": "RUSH", "due": at("12:00")}, "the hot order RUSH arrives, due 12:00"),
        ("added", {"order": "stock"}, "the order stock-new1 arrives"),
        ("cancelled", {"order": "stock-new1"}, "order stock-new1 is cancelled"),
        ("rush", {"order": "stock"}, "order stock is hot"),
        ("order", {"order": "4711", "priority": "2.5", "without": "deadline"}, "has no deadline and has priority 2.5"),
        ("held", {"order": "stock"}, "order stock is held"),
        ("released", {"order": "stock"}, "order stock is no longer held"),
        ("activity", {"activity": "spare", "resources": ["Mill2"]}, "spare can run on Mill2"),
        ("replan", {"after": at("08:00")}, "the work from 08:00 on is planned again, by due dates"),
        ("move", {"activity": "pack", "need_0": "Ben", "start": at("18:00")}, "with Ben at 18:00"),
        ("started", step | {"resource": "Mill1", "at": at("07:00")}, "4711/20 started on Mill1 at 07:00"),
        ("progressed", step | {"good": "0", "at": at("07:05")}, "is running at 07:05, 0 good pieces made"),
        ("stopped", step | {"good": "4", "at": at("07:30")}, "was cut short at 07:30, 4 good pieces made"),
        ("finished", {"activity": "4711/20/2", "scrap": "1", "at": at("09:00")}, "finished at 09:00, 1 scrapped"),
        ("clock", {"at": at("09:10")}, "the time is 09:10"),
    ]
    for version, (kind, fields, words) in enumerate(steps, start=2):
        report(page, kind, **fields)
        expect(page.locator("#notice")).to_contain_text(words)
        apply(page, version)
        expect(page.locator("#version")).to_have_text(f"Version {version} of {version}")

    schedule, night = cluster.get(), 26 * 1440 + 19 * 60 + 30
    downtime = {r.id: [(down.start, down.end) for down in r.unavailable] for r in schedule.resources if r.unavailable}
    assert downtime == {"Pack1": [(0, 20)], "Pack2": [(night, night + 60)]}
    assert [(order.id, order.due) for order in schedule.orders if order.hot] == [("stock", None), ("RUSH", 360)]
    assert (schedule.now, found(cluster, "spare").duration, found(cluster, "pack").needs[0].resource) == (
        190,
        75,
        "Ben",
    )
    sent = {entry["type"] for entry in versions.history(cluster.store(), "plant")}
    assert set(get_args(EventType)) - sent == {"reknit.plant.synced"}


def test_an_export_is_uploaded_previewed_and_merged(page, cluster, desk, tmp_path):
    desk(shop())
    export = shop() | {"activities": [*shop()["activities"], task("extra", 5, "Mill2")]}
    for content, place, words in (
        ("{", "#what-if-error", "night.json"),
        (json.dumps(export), "#edits", "Added activity extra"),
    ):
        (tmp_path / "night.json").write_text(content)
        page.click("#open-report")
        page.select_option("#what-if-kind", "upload")
        page.set_input_files("#what-if-files", tmp_path / "night.json")
        page.click("#try")
        expect(page.locator(place)).to_contain_text(words)
    (tmp_path / "night.json").write_text("changed since the preview")
    send(page, cluster, cloud_event("clock.advanced", at=1))
    apply(page, 3)
    assert found(cluster, "extra").resource == "Mill2"


def test_a_form_keeps_its_input_through_updates_refusals_and_a_preview(page, cluster, desk):
    desk(shop())
    report(page, "breakdown", resource=PERSON, note="Dentist", start="2026-03-29T02:30")
    expect(page.locator("#what-if-error")).to_contain_text("Down from: There is no such time")
    report(page, "breakdown", start=at("09:00"), at="2206-03-02T06:20")
    expect(page.locator("#what-if-error")).to_contain_text(
        "It is now: Sun 02 Mar 2206 06:20 looks like a mistyped date"
    )
    report(page, "clock", at="2026-03-03T06:00")
    expect(page.locator("#notice")).to_contain_text("What if the time is Tue 3 Mar 06:00")
    expect(page.locator("#open-dispatch")).to_be_disabled()
    page.click("#edit")
    report(page, "added", order="stock", name="4711", at=at("06:00"))
    expect(page.locator("#what-if-error")).to_contain_text("Its id: there is already an order '4711'")
    report(page, "breakdown", resource=PERSON, start=at("09:00"))
    page.click("#edit")
    report(page, "overtime", at=at("06:00"), until=at("10:00"))
    page.click("#edit")
    send(page, cluster, cloud_event("clock.advanced", at=40))
    expect(page.locator("#version")).to_have_text("Version 2 of 2")
    values = {name: page.input_value(f"#what-if-{name}") for name in ("resource", "note", "start", "at")}
    assert values == {"resource": PERSON, "note": "Dentist", "start": at("09:00"), "at": at("06:00")}


def test_a_plan_that_is_under_way_takes_reports_at_the_real_time(page, cluster, desk):
    desk(shop(origin=(datetime.now(UTC) - timedelta(minutes=300)).isoformat(timespec="minutes")))
    report(page, "delay", activity="spare", extra="5")
    apply(page, 2)
    assert 300 <= cluster.get().now <= 303
