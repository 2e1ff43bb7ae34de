"""Operators, tools and capacities on the Gantt page."""

from dataclasses import asdict

import pytest
from playwright.sync_api import expect

import reknit
from reknit_worker._gantt.chart import chart
from reknit_worker._gantt.page import page as html_of
from tests.integration.worker.gantt.screen import (
    EXCESS,
    INK,
    LOAD,
    MOVED,
    PLANNED,
    colour_of,
    colours_at,
    middle_of,
    spot,
)
from tests.support.builders import cloud_event, document, down, plant, task

BEN = "<img/src=x/onerror=alert(1)>Ben"
CREW = {"Ann": {}, BEN: {}, "Setters": {"capacity": 3}}


@pytest.fixture
def show(page, tmp_path):
    """Open the saved page of a schedule, or of the step from one to another."""

    def opened(before, after=None):
        after = after or before
        outcome = {"status": "recovered", "changes": [asdict(change) for change in reknit.changes(before, after)]}
        (tmp_path / "chart.html").write_text(html_of(chart(before, after, outcome)), "utf-8")
        page.goto((tmp_path / "chart.html").as_uri())

    return opened


def milling(operator, start=20, **more):
    needs = [
        {"resources": ["Ann", BEN], "resource": None if start is None else operator},
        {"resources": ["Setters"], "units": 2, "duration": 15},
    ]
    return [task("mill", 60, "M1", start, needs=needs, **more), task("saw", 100, "M2", 0)]


def has_ghost(page, resource, time):
    return bool(colours_at(page, spot(page, resource, time, "ghosts", share=1), width=5, height=3))


def hint_at(page, point):
    page.mouse.move(*point)
    return page.get_attribute("#chart", "title")


def test_a_need_is_a_slim_bar_on_its_resources_row_for_as_long_as_it_lasts(page, show):
    show(plant(milling("Ann"), machines=CREW))
    assert colours_at(page, spot(page, "Ann", 73)) == colours_at(page, spot(page, "M1", 73, share=0.95)) == {PLANNED}
    assert colours_at(page, spot(page, "Ann", 73, share=0.95)) == colours_at(page, spot(page, BEN, 73)) == set()
    assert colours_at(page, spot(page, "Setters", 33)) == {PLANNED}
    assert colours_at(page, spot(page, "Setters", 37)) == set()
    expect(page.locator("#crew-legend")).to_be_visible()


def test_a_click_on_a_need_outlines_and_lists_all_that_the_activity_holds(page, show):
    show(plant(milling(BEN), machines=CREW))
    page.mouse.click(*middle_of(page, "mill", hold=2))
    expect(page.locator("#selection h2")).to_have_text("mill")
    expect(page.locator("#selection .line")).to_have_text(
        [f"{BEN}1 unitThroughout; one of Ann, {BEN}", "Setters2 unitsFor the first 15 minutes"]
    )
    outlined = [
        name for name in ("M1", "M2", *CREW) if INK in colours_at(page, spot(page, name, 33, share=1), height=3)
    ]
    assert outlined == ["M1", BEN, "Setters"]


def test_the_panel_gives_the_units_and_the_kind_of_pin(page, show):
    pins = {True: ", pinned", "time": ", pinned to its time", "resource": ", pinned to its resource", False: ""}
    trays = [task(f"tray-{pin}", 10, "Oven", 0, units=2, pinned=pin) for pin in pins]
    show(plant(trays, machines={"Oven": {"capacity": 8}}))
    for pin, words in pins.items():
        page.mouse.click(*middle_of(page, f"tray-{pin}"))
        expect(page.locator("#selection p")).to_have_text(f"Oven, 0 to 10, 2 units{words}")


def test_another_operator_alone_is_a_change_with_an_old_place_on_the_first_ones_row(page, show):
    show(plant(milling("Ann"), machines=CREW), plant(milling(BEN), machines=CREW))
    expect(page.locator("#changes small")).to_have_text(f"M1, 20; Ann → {BEN}")
    assert colour_of(page, "mill") == colour_of(page, "mill", hold=1) == MOVED
    assert [name for name in ("M1", *CREW) if has_ghost(page, name, 33)] == ["Ann"]
    page.click("#changes button")
    expect(page.locator("#selection .line b").first).to_have_text(f"Ann → {BEN}")
    expect(page.locator("#selection")).not_to_contain_text("Was on")


def test_parked_work_leaves_an_old_place_on_all_that_it_held(page, show):
    show(plant(milling("Ann"), machines=CREW), plant(milling("Ann", start=None), machines=CREW))
    expect(page.locator("#changes small")).to_have_text("was M1, 20, with Ann, Setters")
    assert [name for name in ("M1", *CREW) if has_ghost(page, name, 33)] == ["M1", "Ann", "Setters"]
    page.click("#changes button")
    expect(page.locator("#selection .line").first).to_have_text(
        f"Not chosen1 unitThroughout; one of Ann, {BEN}; was Ann"
    )


def test_a_click_on_a_need_in_the_panel_brings_its_row_into_sight(page, show):
    show(plant(milling("Ann"), machines=CREW | {f"Press {i}": {} for i in range(80)}))
    page.fill("#search", "mill")
    assert middle_of(page, "mill", hold=2)[1] > page.viewport_size["height"]
    page.locator("#selection .line", has_text="Setters").click()
    assert hint_at(page, middle_of(page, "mill", hold=2)) == "mill"


def test_the_load_stands_against_what_partial_downtime_leaves_of_the_capacity(page, show):
    outages = [down(30, 100, "breakdown") | {"units": 2}, down(90, None) | {"units": 1}, down(130, 140)]
    trays = [task("A", 60, "Oven", 0, units=3), task("B", 40, "Oven", 10, units=2), task("C", 10, "Oven", 150)]
    show(plant(trays, machines={"Oven": {"capacity": 6, "unavailable": outages}}, now=30))
    assert [hint_at(page, spot(page, "Oven", time, "load")) for time in (5, 25, 45, 95, 135, 155)] == [
        "Oven: 3 of 6 held",
        "Oven: 5 of 6 held",
        "Oven: 5 of 6 held, 2 down",
        "Oven: 0 of 6 held, 3 down",
        "Oven: 0 of 6 held, all down",
        "Oven: 1 of 6 held, 1 down",
    ]

    def deck(number, time, width=1):
        return colours_at(page, spot(page, "Oven", time, "load", (number - 0.5) / 6), width)

    assert [deck(number, 25) for number in (4, 5, 6)] == [{LOAD}, {LOAD}, set()]
    assert [deck(number, 45) for number in (4, 5)] == [{LOAD}, {EXCESS}]
    assert [bool(deck(number, 75, width=8)) for number in (4, 5, 6)] == [False, True, True]
    assert colours_at(page, spot(page, "Oven", 75), width=8) == set(), "a part is lost, not the whole row"


def test_zooming_out_hides_no_peak(page, show):
    work = [task("long", 100_000, "Oven", 0), task("brief", 1, "Oven", 51_234, units=5)]
    show(plant(work, machines={"Oven": {"capacity": 6}}))
    assert LOAD in colours_at(page, spot(page, "Oven", 51_234, "load", 0.9), width=3)
    assert colours_at(page, spot(page, "Oven", 52_234, "load", 0.9), width=3) == set()


@pytest.mark.parametrize("capacity", [1000, "unlimited"])
def test_hundreds_at_once_fit_one_row_that_unfolds(page, show, capacity):
    batch = [task(f"part-{i}", 100, "Curing", i % 50) for i in range(400)]
    show(plant([*batch, task("pack", 10, "Packing", 150)], machines={"Curing": {"capacity": capacity}}))
    assert hint_at(page, middle_of(page, "pack")) == "pack"
    assert hint_at(page, spot(page, "Curing", 75, "load")).startswith("Curing: 400 ")
    reached = page.evaluate(
        """view.model.activities.filter((a) => { const [y, height] = view.barOf(a.place);
        return view.holdAt(view.x(a.place.start + 5), y + height / 2)?.activity === a; }).length"""
    )
    assert reached == 401

    name = 30, spot(page, "Curing", 0)[1]
    page.mouse.click(*name)
    page.fill("#search", "part-349")
    x, y = middle_of(page, "part-349")
    assert hint_at(page, (x, y - 5)) == hint_at(page, (x, y + 5)) == "part-349"
    page.mouse.click(*name)
    assert hint_at(page, middle_of(page, "pack")) == "pack"


def test_a_plant_without_crews_has_even_rows_and_no_legend_for_them(page, show):
    show(plant([task("A", 10, "M1", 0, pinned=True), task("B", 10, "M2", 0)]))
    expect(page.locator("#crew-legend")).to_be_hidden()
    assert page.evaluate("view.layout.bands.map((band) => band.height)") == [64, 64]


def test_an_absence_arrives_live_and_the_planner_tries_losing_some_units(page, cluster):
    cluster.put(document(milling("Ann"), machines=CREW))
    worker = cluster.start_worker()
    page.goto(cluster.start_api())
    expect(page.locator("#connection")).to_contain_text("Live")
    cluster.send(cloud_event("machine.breakdown", resource="Ann", at=0))
    expect(page.locator("#changes small")).to_have_text(f"M1, 20; Ann → {BEN}")
    assert colours_at(page, spot(page, BEN, 73)) == {MOVED}

    worker.ready()
    page.click("#open-report")
    expect(page.locator("#what-if-units")).to_be_hidden()
    page.select_option("#what-if-resource", "Setters")
    page.fill("#what-if-units", "2")
    page.fill("#what-if-until", "30")
    page.click("#try")
    expect(page.locator("#notice")).to_contain_text("What if 2 units of Setters are down from 0 until 30")
    expect(page.locator("#changes small")).to_have_text("M1, 30")
    assert hint_at(page, spot(page, "Setters", 25, "load")) == "Setters: 0 of 3 held, 2 down"
