"""A planner at the served page, in a real browser."""

from playwright.sync_api import expect

from tests.integration.worker.gantt.planner import (
    LATE,
    NASTY,
    PERSON,
    READ,
    WRITE,
    apply,
    drag,
    found,
    log_in,
    report,
    send,
    shop,
)
from tests.integration.worker.gantt.screen import MOVED, PLANNED, colour_of, middle_of, spot
from tests.support.builders import cloud_event, document, down, small_plant, task


def test_a_planners_morning(page, cluster, desk):
    desk(shop(), read_token=READ, write_tokens=f"{PERSON}={WRITE}")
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
    expect(page.locator("#login")).to_contain_text("Your token can only read")
    log_in(page, "mistyped")
    expect(page.locator("#login")).to_contain_text("That token is not known")
    expect(page.locator("#connection")).to_contain_text("Live")
    log_in(page, WRITE)
    expect(page.locator("#login")).to_be_hidden()
    expect(page.locator("#holder-name")).to_have_text(PERSON)
    apply(page, 3)
    assert found(cluster, "spare").model_dump(include={"start", "resource", "pinned"}) == {
        "start": 300,
        "resource": "Mill2",
        "pinned": True,
    }

    page.click("#open-history")
    expect(page.locator("#history .line").first).to_contain_text("spare is pinned to Mill2 at Mon 2 Mar 11:00")
    expect(page.locator("#history .line").first).to_contain_text(f"by {PERSON} on this page")
    page.locator("#history .line", has_text="Mill1 is down from Mon 2 Mar 06:30 until Mon 2 Mar 14:00").click()
    expect(page.locator("#version")).to_have_text("Version 2 of 3")
    page.click("#undo")
    expect(page.locator("#notice")).to_contain_text("What if version 2 (Breakdown, Mill1) is taken back, keeping all")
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

    page.reload()
    page.click("#sign-out")
    expect(page.locator("#login")).to_contain_text("Sign in with the token")
    expect(page.locator(".sheet")).to_have_count(0)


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
    report(page, "move", activity=NASTY, start="2026-03-02T08:10")
    expect(page.locator("#what-if-error")).to_contain_text("; pack is pinned.")


def test_search_and_filters_list_what_matches_and_fade_the_rest(page, cluster, desk):
    desk(shop())
    cluster.send(cloud_event("machine.breakdown", resource="Mill1", at=30, until=480))
    cluster.send(
        cloud_event("order.added", at=30, order={"id": "odd", "deadline": 31}, activities=[task("huge", 99, "Mill2")])
    )
    expect(page.locator("#version")).to_have_text("Version 3 of 3")
    names = page.locator("#found .line b")
    for kind, listed in (("late", ["odd", LATE, "huge", NASTY, "pack"]), ("parked", ["odd", "huge"]), ("moved", [])):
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


def test_a_drop_that_cannot_be_gives_its_reason(page, cluster, desk):
    desk(shop(now=100))
    for name, target, reason in (
        ("spare", ("Pack1", 400), "spare cannot use Pack1, only Mill1, Mill2."),
        ("4711/20", ("Mill1", 400), "4711/20 has started, so it cannot be moved."),
    ):
        page.click("#fit-all")
        drag(page, middle_of(page, name), spot(page, *target))
        expect(page.locator("#notice")).to_contain_text(reason)
    page.click("#fit-all")
    drag(page, middle_of(page, "spare"), spot(page, "Mill2", 70))
    expect(page.locator("#notice")).to_contain_text("'spare' cannot be put there: spare starts at Mon 02 Mar 07:40 on")
    assert len(cluster.updates()) == 1


def test_the_address_holds_the_plant_the_version_and_the_selection(page, cluster, desk):
    cluster.put(small_plant("z/other"))
    desk(shop())
    send(page, cluster, cloud_event("machine.breakdown", resource="Mill1", at=30, until=480))
    page.locator("#changes .line", has_text="pack").click()
    page.click("#older")
    expect(page.locator("#connection")).to_contain_text("An earlier version")
    link = page.url
    page.select_option("#schedules", "z/other")
    expect(page.locator("#version")).to_have_text("Version 1 of 1")
    for go, version in ((page.go_back, 1), (page.go_back, 2), (lambda: page.goto(link), 1)):
        go()
        expect(page.locator("#version")).to_have_text(f"Version {version} of 2")
        expect(page.locator("#selection h2")).to_have_text("pack")


def test_parked_orders_stay_listed_and_a_cause_names_the_last_of_overlapping_stops(page, cluster, desk):
    stops = [down(700, 800, "breakdown"), down(790, 900, "breakdown")]
    steps = [task("A", 60, "M1", 100, order="Čížek"), task("B", 10, "M2", 100, order="undated")]
    desk(document(steps, machines={"M1": {"unavailable": stops}}, orders=[{"id": "Čížek"}, {"id": "undated"}]))
    send(page, cluster, cloud_event("machine.breakdown", resource="M2", at=0))
    send(page, cluster, cloud_event("machine.breakdown", resource="M1", at=0, start=50, until=710))
    expect(page.locator("#orders")).to_contain_text("Parked or held: 1 orderundatedparked")
    page.fill("#search", "cizek")
    page.press("#search", "Enter")
    expect(page.locator(".why")).to_have_text("M1 is down until 900.")
    page.click("#open-figures")
    expect(page.locator("#figures tr", has_text="Parked or held").locator("td")).to_have_text("1")
    expect(page.locator("#figures tr", has_text="M1").locator("td")).to_have_text("10%")
