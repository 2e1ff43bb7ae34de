"""The Gantt page, in a real browser."""

import json
import re

import pytest
from playwright.sync_api import expect

from reknit_worker._demo.plant import pump_works, sample_events
from tests.integration.worker.gantt.screen import MOVED, PLANNED, colour_of, middle_of, spot
from tests.support.builders import cloud_event, document, down, lag, task
from tests.support.servers import Service, eventually

NASTY, SERIAL = "</script><img/src=x/onerror=alert(1)>", 12345678901234567891


def test_a_breakdown_arrives_live_and_the_planner_steps_back_and_tries_another(page, cluster):
    schedule, token = pump_works(), "r" * 16
    cluster.put(schedule.model_dump())
    worker = cluster.start_worker()
    page.goto(cluster.start_api(read_token=token))
    page.fill("#token", token)
    page.press("#token", "Enter")
    expect(page.locator("#version")).to_have_text("Version 1 of 1")
    expect(page.locator("#connection")).to_contain_text("Live")
    assert colour_of(page, "P103-turn") == PLANNED

    cluster.send(sample_events(schedule)["breakdown"])
    expect(page.locator("#version")).to_have_text("Version 2 of 2")
    expect(page.locator("#changes")).to_contain_text("P103-turn")
    assert colour_of(page, "P103-turn") == MOVED
    page.mouse.click(*middle_of(page, "P103-paint"))
    expect(page.locator("#selection")).to_contain_text("Order P103: 7 activities")
    expect(page.locator("#selection")).to_contain_text("P103-paint must start 0 min to 1 h after P103-wash ends")

    page.click("#older")
    expect(page.locator("#summary")).to_contain_text("Stored plan")
    page.click("#latest")
    expect(page.locator("#version")).to_have_text("Version 2 of 2")
    worker.ready()
    page.click("#open-report")
    page.select_option("#what-if-resource", "Furnace")
    page.click("#try")
    expect(page.locator("#parked")).to_contain_text("Furnace is down from Mon 02 Mar 07:35 until")
    expect(page.locator("#notice")).to_contain_text("Nothing is committed")
    assert len(cluster.updates()) == 2


def test_the_file_stands_alone_treats_ids_as_text_and_zooms_and_pans(page, bare_cluster, tmp_path):
    nasty = "</script><img/src=x/onerror=alert(1)>$chart"
    steps = [task(nasty, 10, "__proto__ M2", 0), task("B", 10, "__proto__", 10)]
    event = cloud_event("machine.breakdown", "<b>x", resource="__proto__", at=0)
    files = bare_cluster.file(document(steps, [lag(nasty, "B")], id="<b>x")), bare_cluster.file(event)
    assert bare_cluster.cli("recover", *files, "--html", tmp_path / "chart.html", redis_url="").returncode == 1
    page.goto((tmp_path / "chart.html").as_uri())
    expect(page.locator("h1")).to_have_text("<b>x")
    page.locator("#changes button", has_text=nasty).click()
    expect(page.locator("#selection h2")).to_have_text(nasty)
    expect(page.locator("#parked")).to_contain_text("Impossible. B can only run on __proto__")
    scale, (x, y) = page.evaluate("view.scale"), middle_of(page, nasty)
    page.mouse.move(x, y)
    page.mouse.wheel(0, -200)
    eventually(lambda: page.evaluate("view.scale") > 1.5 * scale)
    page.mouse.down()
    page.mouse.move(x + 100, y)
    page.mouse.up()
    assert middle_of(page, nasty)[0] == pytest.approx(x + 100, abs=3)


def test_the_axis_shows_the_plants_wall_clock_across_a_change_of_the_clocks(page, bare_cluster, tmp_path):
    schedule = pump_works()
    files = (
        bare_cluster.file(json.loads(schedule.model_dump_json())),
        bare_cluster.file(sample_events(schedule)["restored"]),
    )
    bare_cluster.cli("recover", *files, "--html", tmp_path / "chart.html", redis_url="")
    page.goto((tmp_path / "chart.html").as_uri())
    midnight = 26 * 1440 + 18 * 60  # on 29 March, when 02:00 does not happen in Prague
    ticks = page.evaluate(f"view.clock.ticks({midnight}, {midnight + 180}, 60)")
    assert [(tick["time"] - midnight, tick["label"]) for tick in ticks] == [
        (0, "00:00"),
        (60, "01:00"),
        (120, "03:00"),
        (180, "04:00"),
    ]


def test_the_demo_keeps_serving_its_plant(page, bare_cluster):
    demo = Service(bare_cluster, "demo --serve --http-port 0")
    page.goto(eventually(lambda: re.search(r"chart is at (\S+)", demo.log.read_text()), 60)[1])
    expect(page.locator("#changes")).to_contain_text("RUSH-saw")
    demo.process.terminate()
    demo.process.wait(30)
    expect(page.locator("#connection")).to_contain_text("Not live")


def named_shop():
    """Its calendar has only a holiday, and M2 needs a setup before anything blue."""
    steps = [
        task("A", 60, "M1 M2", 60, order="O1", family="red", attributes={"lot": [SERIAL]}) | {"name": f"Mill {NASTY}"},
        task("B", 60, "M2", 120, order="O2", family="blue", attributes={"W" * 999: "W" * 999}) | {"name": "W" * 4000},
    ]
    machines = {
        "M1": {"name": "Hermle C42", "attributes": {"hall": "North"}, "unavailable": [down(130, 150, note="Oiling")]},
        "M2": {"name": "W" * 4000, "calendar": "C", "setups": [{"after": "blue", "duration": 20, "working": True}]},
    }
    orders = [
        {"id": "O1", "release": 60, "deadline": 120, "name": "Pumps", "attributes": {"for": "Acme"}},
        {"id": "O2"},
    ]
    calendars = [{"id": "C", "time_zone": "Europe/Prague", "holidays": ["2026-03-03"]}]
    return document(steps, machines=machines, orders=orders, calendars=calendars, origin="2026-03-02T06:00")


def test_names_and_notes_are_shown_as_text_found_and_kept_within_the_layout(page, cluster, tmp_path):
    cluster.put(named_shop())
    worker = cluster.start_worker(cutoff=0.1)
    page.goto(cluster.start_api())
    expect(page.locator("#version")).to_have_text("Version 1 of 1")
    assert page.evaluate("view.model.rows[1].closed") == [[1080, 2520]]
    x, y = spot(page, "M1", 140)
    for point, hint in (
        ((x, y), "M1 is down (Oiling)"),
        ((30, y), "M1 · Hermle C42\nhall: North"),
        (middle_of(page, "A"), f'A · Mill {NASTY}\nlot: ["{SERIAL}"]\nOrder O1 · Pumps\nfor: Acme'),
    ):
        page.mouse.move(*point)
        expect(page.locator("#chart")).to_have_attribute("title", hint)
    for text, first in (("north", "M1 Hermle C42"), ("acme", "O1 Pumps"), (str(SERIAL), f"A Mill {NASTY}")):
        page.fill("#search", text)
        expect(page.locator("#found .line b").first).to_have_text(first)
    page.press("#search", "Enter")
    for words in (NASTY, str(SERIAL), "Pumps", "for: Acme", "Hermle C42", "hall: North"):
        expect(page.locator("#selection")).to_contain_text(words)

    worker.ready()
    page.click("#open-report")
    page.fill("#what-if-note", NASTY)
    page.click("#try")
    page.click("#apply")
    expect(page.locator("#summary")).to_contain_text(NASTY)
    page.locator("#changes .line", has_text="B WWW").click()
    expect(page.locator(".why")).to_have_text(
        f"M2 needs time for the setup next to A, which left M1 because it is down until further notice ({NASTY})."
    )
    cluster.send(cloud_event("machine.restored", resource="M1", at=900, name="Fixed", attributes={"ticket": SERIAL}))
    page.click("#open-history")
    expect(page.locator("#history .remark")).to_have_text(["Fixed", f"ticket: {SERIAL}", NASTY])
    assert page.evaluate("[...document.querySelectorAll('aside, aside > *')].every((e) => e.scrollWidth <= 360)")

    cluster.put(named_shop())
    cluster.send(cloud_event("machine.breakdown", resource="M1", at=0, note="Spindle"))
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(f"{page.url}&dispatch=")
    expect(page.locator(".sheet").first).to_contain_text("until further notice (Spindle)")
    expect(page.locator(".sheet h2").first).to_have_text("M1 · Hermle C42")
    expect(page.locator(".sheet .name:not(.setup)")).to_have_text([f"Mill {NASTY}", "W" * 159 + "…"])
    assert page.evaluate("document.documentElement.scrollWidth") == 360

    flags = "--breakdown", "M1", "--at", 0, "--cutoff", 0, "--html", tmp_path / "chart.html"
    assert f"Mill {NASTY[:20]}" in cluster.cli("recover", cluster.file(named_shop()), *flags).stdout
    page.goto((tmp_path / "chart.html").as_uri())
    page.fill("#search", "pumps")
    expect(page.locator("#found .line b")).to_have_text(["O1 Pumps", f"A Mill {NASTY}"])
