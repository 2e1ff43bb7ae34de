"""A planner at the served page, in a real browser."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.integration.worker.gantt.screen import MOVED, PLANNED, colour_of, middle_of, spot
from tests.support.builders import cloud_event, document, lag, need, task

NASTY, LATE, PERSON = "<img/src=x/onerror=alert(1)>", "<b>4712</b>", "<i>Ann"
READ, WRITE = "r" * 16, "w" * 16


def shop(**more):
    """It starts at 06:00 in Prague. When Mill1 fails, 4711/20 has to take Mill2, and that makes the next order late."""
    steps = [
        task("4711/20", 60, "Mill1 Mill2", 60, order="4711"),
        task(NASTY, 60, "Mill2", 90, order=LATE),
        task("pack", 30, "Pack1 Pack2", 150, order=LATE, needs=[need(f"{PERSON} Ben")]),
        task("spare", 60, "Mill1 Mill2", 600, order="stock"),
    ]
    orders = [{"id": "4711", "release": 60, "deadline": 120}, {"id": LATE, "release": 90, "due": 190}, {"id": "stock"}]
    about = {"origin": "2026-03-02T06:00:00+01:00", "time_zone": "Europe/Prague"} | more
    return document(steps, [lag(NASTY, "pack")], orders=orders, **about)


@pytest.fixture
def desk(page, cluster):
    def open_at(plant, **settings):
        cluster.put(plant)
        worker = cluster.start_worker(cutoff=0.3)
        page.goto(cluster.start_api(**settings))
        worker.ready()
        if settings:
            log_in(page, READ)
        expect(page.locator("#connection")).to_contain_text("Live")

    return open_at


def log_in(page, token):
    page.fill("#token", token)
    page.press("#token", "Enter")


def apply(page, version):
    page.click("#apply")
    expect(page.locator("#notice")).to_have_text(f"Applied as version {version}.")


def report(page, kind, **fields):
    page.click("#open-report")
    page.select_option("#what-if-kind", kind)
    for name, value in fields.items():
        (page.select_option if name == "resource" else page.fill)(f"#what-if-{name}", value)
    page.click("#try")


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=5)
    page.mouse.up()


def found(cluster, name):
    return next(activity for activity in cluster.get().activities if activity.id == name)


def test_a_planners_morning(page, cluster, desk):
    desk(shop(), read_token=READ, write_token=WRITE)
    cluster.send(cloud_event("machine.breakdown", resource="Mill1", at=30, until="2026-03-02T14:00:00+01:00"))
    late = page.locator("#orders .line")
    expect(late).to_have_text(f"{LATE}20 min lateDue Mon 2 Mar 09:10; ends 09:30; was 09:00")

    late.click()
    expect(page.locator("#selection h2")).to_have_text(NASTY)
    page.locator("#changes .line", has_text="pack").click()
    expect(page.locator(".why")).to_contain_text(f"It has to wait for {NASTY}, which starts 30 min later because")
    page.locator(".why a", has_text=NASTY).click()
    expect(page.locator(".why")).to_have_text(
        "Mill2 is taken by 4711/20, which left Mill1 because it is down until 14:00."
    )

    drag(page, middle_of(page, "spare"), spot(page, "Mill2", 330))
    expect(page.locator("#notice")).to_contain_text("What if spare is pinned to Mill2 at 11:00, on version 2.")
    assert (colour_of(page, "spare"), len(cluster.updates())) == (MOVED, 2)
    page.click("#apply")
    expect(page.locator("#notice")).to_contain_text("this needs the write token")
    log_in(page, "mistyped")
    expect(page.locator("#notice")).to_contain_text("a valid bearer token is needed")
    expect(page.locator("#connection")).to_contain_text("Live")
    log_in(page, WRITE)
    expect(page.locator("#login")).to_be_hidden()
    apply(page, 3)
    assert found(cluster, "spare").model_dump(include={"start", "resource", "pinned"}) == {
        "start": 300,
        "resource": "Mill2",
        "pinned": True,
    }

    page.click("#open-history")
    page.locator("#history .line", has_text="Breakdown, Mill1").click()
    expect(page.locator("#version")).to_have_text("Version 2 of 3")
    page.click("#undo")
    expect(page.locator("#notice")).to_contain_text("What if version 2 (Breakdown, Mill1) is taken back, on version 3.")
    assert len(cluster.updates()) == 3
    apply(page, 4)
    expect(page.locator("#summary h2")).to_have_text("Version 2 is taken back")
    expect(page.locator("#orders")).to_have_text("1 order is in time again.")
    expect(page.locator("#history")).to_contain_text("undone by 4")
    assert (found(cluster, "4711/20").resource, found(cluster, "spare").start) == ("Mill1", 300)

    page.click("#open-dispatch")
    page.select_option("#dispatch-resource", "Mill2")
    expect(page.locator(".sheet .activity")).to_have_text([NASTY, "spare"])
    expect(page.locator(".sheet .marked")).to_contain_text("30 min earlier; was 08:00")
    expect(page.locator(".sheet .gone")).to_contain_text("4711/20 was at 07:00; now on Mill1, 07:00")
    with page.expect_download() as download:
        page.click("#as-csv")
    assert "moved away" in download.value.path().read_text()


def test_a_bookmarked_list_follows_the_plan_fits_a_phone_and_prints_alone(page, cluster, desk):
    desk(shop())
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.goto(f"{page.url}&dispatch=Ben&since=1")
    expect(page.locator(".sheet")).to_contain_text("Nothing is planned.")
    cluster.send(cloud_event("machine.breakdown", resource=PERSON, at=0))
    expect(page.locator(".sheet .marked")).to_contain_text(f"New here; was on Pack1 + {PERSON}, 08:30")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.select_option("#dispatch-resource", "")
    expect(page.locator(".sheet")).to_have_count(6)
    expect(page.locator(".sheet").first).to_contain_text("Down from Mon 2 Mar 06:00 until further notice")
    assert page.pdf().count(b"/Type /Page\n") == 6
    page.click("#close-dispatch")
    expect(page.locator("#changes")).to_contain_text(f"{PERSON} → Ben")


def test_the_keyboard_moves_and_pins_and_a_refusal_gives_its_reason(page, cluster, desk):
    desk(shop())
    page.fill("#search", "spar")
    page.press("#search", "Enter")
    for key in ("Shift+ArrowDown", "Shift+ArrowRight", "Shift+ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#notice")).to_contain_text("What if spare is pinned to Mill2 at 16:30")
    expect(page.locator("#apply")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#pin")).to_have_text("Unpin")
    page.click("#pin")
    apply(page, 3)
    assert (found(cluster, "spare").start, found(cluster, "spare").pinned) == (630, False)

    page.click("#fit-all")
    drag(page, middle_of(page, "pack", hold=1), spot(page, "Ben", 165))
    apply(page, 4)
    assert (found(cluster, "pack").start, found(cluster, "pack").needs[0].resource) == (150, "Ben")

    drag(page, middle_of(page, "4711/20"), spot(page, "Mill1", 400))
    expect(page.locator("#notice")).to_contain_text("'4711/20' cannot be put there")
    expect(page.locator("#version")).to_have_text("Version 4 of 4")


def test_each_report_is_previewed_and_applied_with_the_plants_own_times(page, cluster, desk):
    desk(shop())
    report(page, "breakdown", resource="Pack2", start="2026-03-29T02:30")
    expect(page.locator("#notice")).to_contain_text("Down from: there is no such time")
    report(page, "breakdown", resource="Pack2", start="2026-03-29T01:30", until="2026-03-29T03:30")
    apply(page, 2)
    report(page, "breakdown", resource="Pack1")
    apply(page, 3)
    report(page, "restored", at="2026-03-02T06:20")
    expect(page.locator("#proposal")).to_contain_text("Now moves on from Mon 2 Mar 06:00 to 06:20.")
    apply(page, 4)
    report(page, "delay", activity="spare", extra="15")
    apply(page, 5)
    report(page, "overtime", resource="Ben", start="2026-03-02T22:00", until="2026-03-03T00:00")
    apply(page, 6)
    report(page, "hot", order=LATE, name="RUSH", due="2026-03-02T12:00")
    apply(page, 7)
    report(page, "rush", order="stock")
    apply(page, 8)
    report(page, "replan", after="2026-03-02T08:00")
    expect(page.locator("body")).to_contain_text("the work from 08:00 on is planned again")
    apply(page, 9)
    report(page, "restored", at="2206-03-02T06:20")
    expect(page.locator("#notice")).to_contain_text("Sun 02 Mar 2206 06:20 looks like a mistyped date")

    schedule, night = cluster.get(), 26 * 1440 + 19 * 60 + 30
    resources = {resource.id: resource for resource in schedule.resources}
    assert [(down.start, down.end) for name in ("Pack1", "Pack2") for down in resources[name].unavailable] == [
        (0, 20),
        (night, night + 60),
    ]
    assert [(hours.start, hours.end) for hours in resources["Ben"].overtime] == [(960, 1080)]
    assert [(order.id, order.due) for order in schedule.orders if order.hot] == [("stock", None), ("RUSH", 360)]
    assert (schedule.now, found(cluster, "spare").duration, len(schedule.activities)) == (20, 75, 6)


def test_a_bookmark_of_what_is_gone_says_so_and_shows_no_other_list(page, desk):
    desk(shop())
    address = page.url
    page.goto(f"{address}&dispatch=Cara")
    expect(page.locator("#notice")).to_contain_text("unknown 'Cara'")
    page.select_option("#dispatch-resource", "")
    expect(page.locator(".sheet")).to_have_count(6)
    page.goto(f"{address}-2&dispatch=Ben")
    expect(page.locator("#notice")).to_contain_text('There is no schedule "plant-2"')
    expect(page.locator(".sheet")).to_have_count(0)


def test_an_open_form_follows_now_and_a_preview_warns_before_it_rewrites_the_past(page, cluster, desk):
    desk(shop())
    cluster.send(cloud_event("machine.breakdown", resource="Mill1", at=30, until=480))
    expect(page.locator("#version")).to_have_text("Version 2 of 2")
    page.click("#open-report")
    cluster.send(cloud_event("clock.advanced", at=400))
    expect(page.locator("#what-if-start")).to_have_value("2026-03-02T12:40")
    page.click("#older")
    expect(page.locator("#version")).to_have_text("Version 2 of 3")
    page.click("#undo")
    expect(page.locator("#summary")).to_contain_text("This changes the past of 3 activities")
    assert "It changes the past of 3 activities" in cluster.cli("schedule", "undo", "plant", "--version", 2).stdout


def test_a_plan_that_is_under_way_takes_reports_at_the_real_time(page, cluster, desk):
    desk(shop(origin=(datetime.now(UTC) - timedelta(minutes=300)).isoformat(timespec="minutes")))
    report(page, "delay", activity="spare", extra="5")
    apply(page, 2)
    assert 300 <= cluster.get().now <= 303


def test_another_objective_is_compared_and_a_schedule_that_moved_on_is_previewed_again(page, cluster, desk):
    desk(document([task("A", 10, "M1", 100, order="O"), task("B", 10, "M2", 0)], orders=[{"id": "O", "due": 50}]))
    report(page, "delay", activity="B", extra="5")
    page.select_option("#compare", "tardiness")
    expect(page.locator("#proposal tr", has_text="Late orders").locator("td")).to_have_text(["1", "0"])
    cluster.send(cloud_event("clock.advanced", at=0))
    expect(page.locator("#version")).to_have_text("Preview on 1; version 2 has come since")
    page.click("#apply")
    expect(page.locator("#notice")).to_contain_text("The schedule has moved on, so nothing was applied.")

    def overtake(route):
        cluster.update_for(cluster.send(cloud_event("clock.advanced", at=0)))
        route.continue_()

    page.route("**/events?*", overtake, times=1)
    page.click("#apply")
    expect(page.locator("#notice")).to_contain_text(
        "Here is a new preview. What if B takes 5 min longer, on version 3."
    )
    apply(page, 4)
    assert (found(cluster, "A").end, found(cluster, "B").duration) == (50, 15)


def test_search_and_filters_list_what_matches_and_fade_the_rest(page, cluster, desk):
    desk(shop())
    cluster.send(cloud_event("machine.breakdown", resource="Mill1", at=30, until=480))
    cluster.send(
        cloud_event("order.added", at=30, order={"id": "odd", "deadline": 31}, activities=[task("huge", 99, "Mill2")])
    )
    expect(page.locator("#version")).to_have_text("Version 3 of 3")
    names = page.locator("#found .line b")
    for kind, listed in (("late", ["odd", LATE, "huge", NASTY, "pack"]), ("parked", ["huge"]), ("moved", [])):
        page.select_option("#filter", kind)
        expect(names).to_have_text(listed)
    page.click("#older")
    expect(names).to_have_text(["4711/20", NASTY, "pack"])
    page.select_option("#filter", "")
    for text, listed in (("mill1", ["Mill1", "spare"]), ("471", ["4711", LATE, "4711/20", NASTY, "pack"])):
        page.fill("#search", text)
        expect(names).to_have_text(listed)
    assert colour_of(page, "4711/20") == MOVED
    assert page.evaluate("view.isFaint(view.model.byId.get('spare'))")
    page.click("#found .close")
    assert colour_of(page, "spare") == PLANNED
