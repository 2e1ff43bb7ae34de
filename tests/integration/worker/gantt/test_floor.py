"""Reports and everyday events on the Gantt page."""

import re

from playwright.sync_api import expect

from tests.integration.worker.gantt.planner import send
from tests.integration.worker.gantt.screen import PLANNED, colour_of, colours_at, middle_of, spot
from tests.support.shift_day import every_event, reporting_plant

DONE, RUNNING, OVERDUE, OVERTIME = "#98a2ad", "#1d7a4f", "#ffe3dc", "#f3ecc9"


def test_the_page_follows_a_reporting_floor_through_every_event(page, cluster):
    cluster.put(reporting_plant())
    cluster.start_worker()
    page.goto(cluster.start_api())
    expect(page.locator("#connection")).to_contain_text("Live")
    headings = {}
    for version, event in enumerate(every_event(), start=2):
        send(page, cluster, event)
        expect(page.locator("#version")).to_have_text(f"Version {version} of {version}")
        expect(page.locator("#summary")).to_contain_text(f"from tests as event {event['id']}")
        words = page.locator("#summary .event").inner_text()
        assert not re.search("undefined|NaN|null", words)
        headings[event["type"]] = words.split(":")[0].split(",")[0]
    assert len(set(headings.values())) == len(headings) >= 14
    assert not [heading for heading in headings.values() if heading.startswith("reknit.")]

    page.evaluate("view.fitAll()")
    assert [colour_of(page, name) for name in ("A", "A2", "B2")] == [DONE, RUNNING, PLANNED]
    assert OVERDUE in colours_at(page, middle_of(page, "H"), 9, 9)
    assert colours_at(page, spot(page, "M2", 484)) == {OVERTIME}
    expect(page.locator("#summary")).to_contain_text("1 order late")
    page.mouse.click(*middle_of(page, "H"))
    expect(page.locator("#selection")).to_contain_text("Overdue: it was to start at 80")
