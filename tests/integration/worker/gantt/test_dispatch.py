"""An operator's dispatch list, on a phone."""

from playwright.sync_api import expect

from tests.integration.worker.gantt.planner import PERSON, look_again, send, shop
from tests.support.builders import cloud_event, task


def test_a_bookmarked_list_follows_the_plan_fits_a_phone_and_prints_alone(page, cluster, desk):
    desk(shop())
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.click("#open-dispatch")
    page.select_option("#dispatch-resource", "Ben")
    expect(page.locator(".sheet")).to_contain_text("Nothing is planned.")
    bookmark = page.url
    send(page, cluster, cloud_event("machine.breakdown", resource=PERSON, at=0))
    expect(page.locator(".sheet .marked")).to_contain_text(f"New here; was on Pack1 + {PERSON}, 08:30")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.click("#seen")
    page.goto(bookmark)
    expect(page.locator(".sheet")).to_contain_text("Times are in Europe/Prague. Changes since version 2 are marked.")
    expect(page.locator(".sheet .marked")).to_have_count(0)
    page.select_option("#dispatch-resource", "")
    expect(page.locator(".sheet")).to_have_count(6)
    expect(page.locator(".sheet").first).to_contain_text("Down from Mon 2 Mar 06:00 until further notice")
    assert page.pdf().count(b"/Type /Page\n") == 6
    page.click("#close-dispatch")
    expect(page.locator("#changes")).to_contain_text(f"{PERSON} → Ben")


def test_marks_are_against_what_was_last_seen_through_a_failure_and_the_next_days_plan(page, cluster, desk):
    desk(shop())
    page.goto(f"{page.url}&dispatch=Mill1")
    expect(page.locator(".sheet .activity")).to_have_text(["4711/20", "spare"])
    address = page.url
    page.goto("data:,")
    for event in (
        cloud_event("activity.moved", at=0, activity="spare", start=1500),
        cloud_event("clock.advanced", at=200),
    ):
        cluster.update_for(cluster.send(event))
    page.goto(address)
    expect(page.locator("#unseen")).to_contain_text("1 change since you last looked.")
    page.click("#seen")
    expect(page.locator("#unseen")).to_be_hidden()

    page.route("**/dispatch?*", lambda route: route.abort())
    tomorrow = [task("spare", 60, "Mill1", 90), task("fresh", 10, "Mill1", 0)]
    cluster.put(shop() | {"origin": "2026-03-03T06:00:00+01:00", "activities": tomorrow, "constraints": []})
    look_again(page)
    expect(page.locator("#stale")).to_contain_text("What you see may be out of date.")
    expect(page.locator(".sheet .activity")).to_have_text(["spare"])
    page.unroute("**/dispatch?*")
    expect(page.locator(".sheet .marked td:last-child")).to_have_text(["New here", "30 min later; was 07:00"])

    cluster.server.redis.flushall()
    cluster.put(shop())
    expect(page.locator("#unseen")).to_contain_text("Version 3 can no longer be compared")
    expect(page.locator(".sheet .activity")).to_have_text(["4711/20", "spare"])


def test_a_bookmark_of_what_is_gone_says_so_and_shows_no_other_list(page, desk):
    desk(shop())
    address = page.url
    page.goto(f"{address}&dispatch=Cara")
    expect(page.locator("#sheets")).to_contain_text('This plan has no resource "Cara"')
    page.select_option("#dispatch-resource", "")
    expect(page.locator(".sheet")).to_have_count(6)
    page.goto(f"{address}-2&dispatch=Ben")
    expect(page.locator("#stale")).to_contain_text('There is no schedule "plant-2"')
    expect(page.locator(".sheet")).to_have_count(0)
