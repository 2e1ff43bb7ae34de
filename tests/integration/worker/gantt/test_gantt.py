"""The Gantt page, in a real browser."""

import json
import re

import pytest
from playwright.sync_api import expect

from reknit_worker._demo.plant import pump_works, sample_events
from tests.integration.worker.gantt.screen import MOVED, PLANNED, colour_of, middle_of
from tests.support.builders import cloud_event, document, lag, task
from tests.support.servers import Service, eventually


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
    expect(page.locator("#selection")).to_contain_text("P103-paint must start 0 to 60 after P103-wash ends")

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
    expect(page.locator("#connection")).to_contain_text("Reconnecting")
