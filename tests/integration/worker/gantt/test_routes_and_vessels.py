"""Held vessels and routes not taken, in a real browser."""

from playwright.sync_api import expect

from tests.integration.worker.gantt.planner import apply, found, report
from tests.integration.worker.gantt.screen import colours_at, spot
from tests.support.cellar import cellar

STAY, WAITING_LOAD = "#f1e8fa", "#a583cc"


def test_a_planner_sees_what_waits_and_what_is_spare_and_changes_a_route(page, cluster, desk):
    desk(cellar(now=70), cutoff=0.05)
    details = page.locator("#selection")
    assert colours_at(page, spot(page, "Tanks", 350)) == {STAY}
    assert colours_at(page, spot(page, "Tanks", 350, "load", 0.3)) == {WAITING_LOAD}
    page.mouse.click(*spot(page, "Kettle", 110))
    expect(details).to_contain_text("Stays in Kettle until 08:00 (1 h), waiting for ferment")
    expect(details).to_contain_text("brew keeps its resource until ferment starts")
    expect(details.locator(".route")).to_have_text(["own (taken): filter, bottle", "outside (costs 4 h): send"])
    expect(page.locator("#parked")).to_be_hidden()
    expect(page.locator("#orders")).to_be_hidden()

    details.get_by_role("link", name="send").click()
    expect(details.locator(".why")).to_have_text("finish takes the route own.")
    details.get_by_role("button", name="Take this route").click()
    expect(page.locator("#what-if-start")).to_have_value("2026-03-02T10:00")
    page.click("#try")
    expect(page.locator("#proposal tr", has_text="Activities rerouted")).to_have_text("Activities rerouted3")
    apply(page, 2)
    expect(page.locator("#changes")).to_contain_text("Now takes the route outside, and no longer own")
    expect(page.locator("#changes .line > span")).to_have_text(["rerouted", "now in use", "spare", "spare"])
    expect(page.locator("#parked")).to_be_hidden()

    page.click("#open-dispatch")
    page.select_option("#dispatch-resource", "")
    expect(page.locator(".gone").first).to_contain_text("filter was at 12:00; finish now takes the route outside")
    waiting = page.locator(".sheet tr", has_text="Done, but still here")
    expect(waiting).to_contain_text("Stays until 08:00, waiting for ferment")
    expect(page.locator(".sheet .stay")).to_have_count(1)
    page.click("#close-dispatch")

    report(page, "hot", order="B1", name="H")
    apply(page, 3)
    assert found(cluster, "H.filter").costs == {"Sieve": 15}
    expect(page.locator("#changes .line", has_text="H.finish")).to_contain_text("Takes the route")
