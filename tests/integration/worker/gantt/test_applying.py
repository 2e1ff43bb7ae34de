"""What the page has shown is what it publishes, once, whatever the floor and the network do."""

import signal

from playwright.sync_api import expect

from tests.integration.worker.gantt.planner import (
    apply,
    found,
    places_on_screen,
    report,
    send,
    shop,
    stored_places,
)
from tests.support.builders import cloud_event, document, task
from tests.support.floor import busy_shop, on_plan_reports

SENDING = "**/events?dry_run=false"


def previewed(page):
    expect(page.locator("#apply")).to_be_visible()
    return places_on_screen(page)


def test_the_places_shown_are_published_at_once_and_after_ten_reports(page, cluster, desk):
    desk(busy_shop(), cutoff=0.1)
    report(page, "breakdown", resource="M0", until="300")
    shown = previewed(page)
    apply(page, 2)
    assert stored_places(cluster) == shown

    report(page, "breakdown", resource="M1", until="250")
    page.select_option("#compare", "max_shift")
    expect(page.locator("#proposal")).to_contain_text("The shaded one is drawn")
    shown = previewed(page)
    send(page, cluster, *on_plan_reports())
    expect(page.locator("#version")).to_have_text("Preview on 2; version 12 has come since")
    apply(page, 13)
    expect(page.locator("#notice")).to_contain_text("10 reports from the floor; all unstarted work is as it was shown.")
    assert stored_places(cluster) == shown


def test_only_a_difference_that_matters_is_asked_about_and_it_is_shown(page, cluster, desk):
    steps = [task("A", 10, "M1", 100, order="O"), task("B", 10, "M2", 0)]
    desk(document(steps, orders=[{"id": "O", "due": 50}]))
    report(page, "delay", activity="B", extra="5")
    page.select_option("#compare", "tardiness")
    on_time = page.locator("#proposal tr", has_text="Orders on time").locator("td")
    expect(on_time).to_have_text(["0 of 1", "0 of 1", "1 of 1"])
    send(page, cluster, cloud_event("machine.breakdown", resource="M1", at=0, until=45))
    page.click("#apply")
    expect(page.locator("#notice")).to_contain_text(
        "Not applied yet. Meanwhile came version 2 (Breakdown, M1), and order O is worse off than in the preview."
    )
    expect(page.locator(".since-preview")).to_contain_text("O5 min lateDue 50; ends 55; was 50")
    send(page, cluster, cloud_event("machine.breakdown", resource="M1", at=0, until=47))
    apply(page, 4)
    expect(page.locator("#notice")).to_contain_text("1 activity differs from the preview, by at most 2 min.")
    assert (found(cluster, "A").start, found(cluster, "B").duration) == (47, 15)

    report(page, "delay", activity="B", extra="5")
    previewed(page)
    send(page, cluster, cloud_event("activity.delayed", at=0, activity="B", extra=5))
    page.click("#apply")
    expect(page.locator("#notice")).to_contain_text("version 5 (Delay, B), and your change would come on top of that.")


def test_a_lost_answer_has_no_second_effect_and_a_late_rejection_is_said(page, cluster, desk):
    worker, _ = desk(shop())
    report(page, "delay", activity="spare", extra="15")
    previewed(page)

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    worker.signal_all(signal.SIGSTOP)
    page.route(SENDING, lose_the_answer, times=2)
    page.click("#apply")
    expect(page.locator("#notice")).to_contain_text("it may or may not be applied")
    expect(page.locator("#notice")).to_contain_text("It is accepted")
    worker.signal_all(signal.SIGCONT)
    expect(page.locator("#notice")).to_contain_text("Applied as version 2.")
    assert send(page, cluster, cloud_event("clock.advanced", at=0))["version"] == 3
    assert found(cluster, "spare").duration == 75

    def overtake(route):
        cluster.send(cloud_event("order.cancelled", at=0, order="stock"))
        route.continue_()

    worker.ready()
    report(page, "delay", activity="spare", extra="15")
    page.route(SENDING, overtake, times=1)
    page.click("#apply")
    expect(page.locator("#notice")).to_contain_text(
        "It was rejected, and nothing was applied: unknown activity 'spare'"
    )


def test_a_preview_that_is_gone_is_shown_anew_before_anything_is_applied(page, cluster, desk):
    desk(shop())
    report(page, "delay", activity="spare", extra="15")
    previewed(page)
    cluster.server.redis.delete("reknit:previews", "reknit:preview-order")
    page.click("#apply")
    expect(page.locator("#notice")).to_contain_text("The preview was too old, so nothing was applied.")
    apply(page, 2)
    assert found(cluster, "spare").duration == 75

    report(page, "breakdown", resource="Pack2", start="2026-03-02T09:00", until="2026-03-02T10:00")
    previewed(page)
    cluster.put(shop(origin="2026-03-02T05:00:00+01:00"))
    page.click("#apply")
    expect(page.locator("#notice")).to_contain_text("A new plan has been stored meanwhile, so nothing was applied.")
    expect(page.locator("#apply")).to_have_count(0)
    page.click("#edit")
    expect(page.locator("#version")).to_have_text("Version 3 of 3")
    page.click("#try")
    apply(page, 4)
    assert [(down.start, down.end) for r in cluster.get().resources for down in r.unavailable] == [(240, 300)]


def test_an_undo_keeps_the_past_and_the_server_refuses_it_after_an_unseen_change(page, cluster, desk):
    desk(shop())
    send(page, cluster, cloud_event("machine.breakdown", resource="Mill1", at=30, until=650))
    send(page, cluster, cloud_event("clock.advanced", at=400))
    ran = {name: place for name, place in stored_places(cluster).items() if name != "spare"}
    page.goto(f"{page.url}&version=2")
    page.click("#undo")
    page.select_option("#compare", "other")
    expect(page.locator("#summary")).to_contain_text("This changes the past of 3 activities")
    page.get_by_role("button", name="Keep the past").click()
    expect(page.locator("#summary")).not_to_contain_text("This changes the past")

    def overtake(route):
        cluster.send(cloud_event("activity.delayed", at=400, activity="spare", extra=1))
        route.continue_()

    page.route("**/undo?*dry_run=false*", overtake, times=1)
    page.click("#apply")
    expect(page.locator("#notice")).to_contain_text("Another change came first, so nothing was applied.")
    send(page, cluster, cloud_event("clock.advanced", at=401))
    apply(page, 6)
    assert (cluster.get().now, stored_places(cluster)) == (401, ran | {"spare": [600, "Mill1"]})
    assert "It changes the past of" in cluster.cli("schedule", "undo", "plant", "--version", 4).stdout
