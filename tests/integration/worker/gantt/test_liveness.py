"""The page never calls an old or a wrong plan live, and recovers by itself."""

import signal

from playwright.sync_api import expect

from tests.integration.worker.gantt.planner import look_again, places_on_screen, send, shop
from tests.support.builders import cloud_event, overrun, small_plant


def is_not_live(page, why):
    expect(page.locator("#connection")).to_contain_text("Not live")
    expect(page.locator("#stale")).to_contain_text(why)


def is_live(page):
    expect(page.locator("#connection")).to_contain_text("● Live")
    expect(page.locator("#stale")).to_be_hidden()


def test_each_fault_is_said_and_passes_by_itself(page, cluster, desk):
    worker, api = desk(shop())
    api.signal_all(signal.SIGSTOP)
    is_not_live(page, "The server does not answer. What you see may be out of date.")
    api.signal_all(signal.SIGCONT)
    is_live(page)

    cluster.server.kill()
    page.reload()
    is_not_live(page, "The server cannot use Redis.")
    cluster.server.start()
    is_live(page)
    assert "spare" in places_on_screen(page)

    worker.kill()
    cluster.server.redis.flushall()
    is_not_live(page, "No schedule is stored")
    cluster.put(small_plant())
    is_live(page)
    assert places_on_screen(page).keys() == set("ABC")
    cluster.send(overrun())
    is_not_live(page, "Events are waiting, and no worker is running.")


def test_a_slow_answer_for_one_plant_is_not_shown_for_the_next_and_twelve_tabs_stay_live(page, cluster, desk):
    for name in ("slow", "third"):
        cluster.put(small_plant(name))
    desk(shop())
    held = []
    page.route("**/ui/slow/1", lambda route: held.append(route))
    with page.expect_request("**/ui/slow/1"):
        page.select_option("#schedules", "slow")
    expect(page.locator("#connection")).to_contain_text("Connecting")
    assert page.evaluate("view.model") is None
    page.select_option("#schedules", "plant")
    is_live(page)
    held[0].continue_()

    tabs = [page, *(page.context.new_page() for _ in range(11))]
    for tab in tabs[1:]:
        tab.goto(page.url)
    cluster.send(cloud_event("clock.advanced", at=1))
    for tab in tabs:
        expect(tab.locator("#version")).to_have_text("Version 2 of 2")
        is_live(tab)
    assert page.evaluate("view.model.id") == "plant"


def test_a_chart_that_cannot_be_fetched_and_a_fault_of_the_page_are_each_called_what_they_are(browser, cluster):
    cluster.put(shop())
    cluster.start_worker()
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(cluster.start_api())
        is_live(page)
        page.route("**/ui/plant/2", lambda route: route.fulfill(status=502, body="<h1>Bad gateway"))
        send(page, cluster, cloud_event("clock.advanced", at=1))
        is_not_live(page, "The server answered 502.")
        page.route("**/ui/plant/2", lambda route: route.fulfill(json={}))
        look_again(page)
        is_not_live(page, "This page has a fault of its own (TypeError")
