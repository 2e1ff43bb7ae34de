"""A small shop, and what a planner does at its page."""

from playwright.sync_api import expect

from tests.support.builders import document, lag, need, task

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


def log_in(page, token):
    page.fill("#token", token)
    page.press("#token", "Enter")


def apply(page, version):
    page.click("#apply")
    expect(page.locator("#notice")).to_contain_text(f"Applied as version {version}.")


def report(page, kind, **fields):
    page.click("#open-report")
    page.select_option("#what-if-kind", kind)
    for name, value in fields.items():
        field = page.locator(f"#what-if-{name.replace('need_', 'need-')}")
        (field.select_option if field.evaluate("field => field.options !== undefined") else field.fill)(value)
    page.click("#try")


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=5)
    page.mouse.up()


def found(cluster, name):
    return next(activity for activity in cluster.get().activities if activity.id == name)


def look_again(page):
    """Spare the wait for the page's next look, as a network that has come back does."""
    page.evaluate("dispatchEvent(new Event('online'))")


def send(page, cluster, *events):
    update = cluster.update_for([cluster.send(event) for event in events][-1])
    look_again(page)
    return update["data"]


def places_on_screen(page):
    return page.evaluate("""Object.fromEntries(view.model.activities.map(({ id, holds }) =>
        [id, holds.length ? [holds[0].start, ...holds.map(({ row }) => view.model.rows[row].id)] : null]))""")


def stored_places(cluster):
    return {
        a.id: None if a.start is None else [a.start, a.resource, *(need.resource for need in a.needs)]
        for a in cluster.get().activities
    }
