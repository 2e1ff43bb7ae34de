"""Forecasts, pieces, teams, holds, soft limits and speeds on the Gantt page."""

from playwright.sync_api import expect

import reknit
from reknit_worker._gantt.chart import chart
from reknit_worker._gantt.page import page as html_of
from tests.integration.worker.gantt.screen import colours_at, middle_of, spot
from tests.support.builders import breakdown, cloud_event, document, event, lag, need, plant, task

ANN = "<img/src=x/onerror=alert(1)>Ann"
FORECAST, MADE = "#fdebdc", "#b9f5d3"


def calendar(name, *shifts):
    days = ["mon", "tue", "wed", "thu", "fri"]
    return {"id": name, "time_zone": "UTC", "shifts": [{"days": days, **shift} for shift in shifts]}


def moulding_shop():
    """It starts on a Monday at 06:00. The early shift ends at minute 480."""
    steps = [
        task("mould", 600, "Press", 0, quantity=600, interruptible=True, needs=[need("Operators")], order="A"),
        task("weld", 400, "Welder", 0, needs=[need("Dan Eve")]),
        task("saw", 200, "Saw", 0, quantity=200, order="B"),
        task("cut", 100, "Cutter", 0, quantity=100, order="C"),
        task("wash", 30, "Washer", 100, quantity=100, order="C"),
        task("paint", 60, "Booth", 150, order="C", release=140),
        task("pack", 120, "Bench Robot", 420, needs=[need("Packers")], order="D", family="steel"),
        task("drill", 90, "Drill", 300, order="E"),
    ]
    machines = {
        "Bench": {"setups": [{"duration": 15}], "aborted": {"family": "brass", "at": 0}},
        ANN: {"calendar": "early"},
        "Ben": {"calendar": "late"},
        "Cara": {"calendar": "early"},
        "Operators": {"members": [ANN, "Ben", "Cara"]},
        "Packers": {"capacity": 4, "calendar": "packing"},
        "Booth": {"repair_time": 120},
        "Robot": {"speed": 1.5},
    }
    early, late = {"start": "06:00", "end": "14:00"}, {"start": "14:00", "end": "22:00"}
    return document(
        steps,
        [lag("cut", "wash"), lag("wash", "paint", max=30, breach_cost=10)],
        machines,
        orders=[{"id": name} for name in "ABDE"] + [{"id": "C", "deadline": 240, "breach_cost": 2}],
        calendars=[calendar("early", early), calendar("late", late), calendar("packing", early, late | {"units": 2})],
        origin="2026-03-02T06:00:00Z",
    )


def morning():
    return [
        cloud_event("activity.started", activity="mould", at=0, needs=["Cara"]),
        cloud_event("activity.started", activity="weld", at=0, needs=["Dan"]),
        cloud_event("activity.progressed", activity="weld", at=90, needs=["Eve"]),
        cloud_event("activity.finished", activity="cut", at=100, good=80, scrap=20),
        cloud_event("activity.progressed", activity="mould", at=120, good=120, scrap=3, needs=[ANN]),
        cloud_event("order.changed", order="E", held=True, at=120),
        cloud_event("machine.breakdown", resource="Cutter", at=120, start=480, until=600),
        cloud_event("activity.stopped", activity="saw", at=130, good=50),
    ]


def hint_at(page, point):
    page.mouse.move(*point)
    return page.get_attribute("#chart", "title")


def bars_on(page, resource):
    return page.evaluate(
        """id => view.model.rows.find((row) => row.id === id).lanes.flat()
        .map(({ activity, start, end }) => [activity.id, start, end])""",
        resource,
    )


def details_of(page, name):
    page.evaluate("id => view.onPick(view.model.byId.get(id))", name)
    return page.inner_text("#selection")


def test_a_morning_with_pieces_teams_and_a_breakdown_without_an_end(page, cluster):
    cluster.put(moulding_shop())
    worker = cluster.start_worker(cutoff=0.05)
    page.goto(cluster.start_api())
    for report in morning():
        cluster.send(report)
    expect(page.locator("#version")).to_have_text("Version 9 of 9")
    expect(page.locator("#summary")).to_contain_text("Stop reported: saw was cut short at 08:10, 50 good pieces made")
    expect(page.locator("#parked p")).to_have_text("Held. drill: the order E is held.")
    page.click("#fit-all")

    assert [bars_on(page, name) for name in ("Dan", "Eve", "Cara", ANN, "Ben", "Operators")] == [
        [["weld", 0, 90]],
        [["weld", 90, 400]],
        [["mould", 0, 120]],
        [["mould", 120, 480]],
        [["mould", 480, 600]],
        [["mould", 0, 600]],
    ]
    assert [
        hint_at(page, spot(page, name, time, "load")) for name in ("Operators", "Packers") for time in (9, 500)
    ] == [
        "Operators: 1 held, 2 of 3 at work",
        "Operators: 1 held, 1 of 3 at work",
        "Packers: 0 held, 4 of 4 at work",
        "Packers: 1 held, 2 of 4 at work",
    ]
    assert [MADE in colours_at(page, spot(page, "Press", time, share=0), height=8) for time in (110, 140)] == [1, 0]
    for name, facts in {
        "mould": ["120 of 600 pieces made; 3 scrapped"],
        "weld": ["Since the handover at 07:30", "06:00 to 07:30"],
        "saw": ["Cut short; its rest is saw/2"],
        "saw/2": ["150 pieces", "The rest of saw", "It is the rest of saw, whose run was cut short."],
        "wash": ["80 pieces; 20 lost to a shortfall"],
        "paint": ["May not start before Mon 2 Mar 08:20"],
        "drill": ["The order E is held.", "Order E: 1 activity, held"],
    }.items():
        details = details_of(page, name)
        assert [fact for fact in facts if fact not in details] == [], details

    assert hint_at(page, (30, spot(page, "Robot", 0)[1])) == "Robot\nspeed 150%"
    page.mouse.move(*middle_of(page, "pack"))
    page.mouse.down()
    page.mouse.move(*spot(page, "Robot", 480), steps=2)
    assert page.evaluate("view.draft.end - view.draft.start") == 80
    page.keyboard.press("Escape")
    page.mouse.up()

    def preview(kind, resource=None, **fields):
        page.click("#open-report")
        page.select_option("#what-if-kind", kind)
        if resource:
            page.select_option("#what-if-resource", resource)
        for name, value in fields.items():
            page.fill(f"#what-if-{name}", value)
        page.click("#try")

    worker.ready()
    preview("breakdown", "Booth")
    expect(page.locator("#notice")).to_contain_text("Booth is down from 08:10 until about 10:10, by the forecast")
    expect(page.locator("#forecasts")).to_contain_text("until about 10:10, by the forecast")
    expect(page.locator("#breaches .line b")).to_have_text(["wash → paint", "Order C"])
    expect(page.locator("#breaches")).to_contain_text("1 h 10 min over")
    assert colours_at(page, spot(page, "Booth", 150, share=1), width=8) == {FORECAST}
    assert FORECAST not in colours_at(page, spot(page, "Cutter", 500), width=8)
    assert hint_at(page, spot(page, "Booth", 150)) == "Booth is down until about 10:10, by the forecast"
    assert "Booth is down until about 10:10, by the forecast." in details_of(page, "paint")

    preview("breakdown", "Cutter", start="2026-03-02T14:00", until="2026-03-02T15:00")
    expect(page.locator("#notice")).to_contain_text("This changes downtime that was reported earlier.")
    expect(page.locator("#corrections .remark")).to_have_text(
        ["Was: Down from Mon 2 Mar 14:00 until 16:00", "Now: Down from Mon 2 Mar 14:00 until 15:00"]
    )

    with page.expect_request("**/copy?*") as copying:
        preview("hot", order="B", name="RUSH", quantity="40")
    assert copying.value.url.endswith("copy?order=B&name=RUSH&quantity=40&hot=true")
    expect(page.locator("#notice")).to_contain_text("the hot order RUSH for 40 pieces arrives")
    assert page.evaluate("view.model.byOrder.get('RUSH').reduce((sum, a) => sum + a.quantity, 0)") == 40

    page.click("#open-history")
    expect(page.locator("#history")).to_contain_text("9. Stop reported, saw")
    page.click("#history .link")
    expect(page.locator("#history")).to_contain_text("6. Progress reported, mould")
    page.click("#discard")
    page.click("#open-dispatch")
    page.select_option("#dispatch-resource", "Press")
    expect(page.locator(".sheet .pieces")).to_have_text("120 of 600 pieces made")
    page.select_option("#dispatch-resource", "Bench")
    expect(page.locator(".sheet .setup")).to_have_text("First set up from brass to steel: 15 min")


def test_an_end_in_2099_leaves_the_rest_of_the_plan_in_sight(page, tmp_path):
    steps = [task("A", 60, "M1", 0, interruptible=True), task("B", 60, "M1", 100), task("C", 200, "M2", 30)]
    schedule = plant(steps, origin="2026-03-02T06:00:00Z")
    for news, words in [
        (breakdown("M1", 30, until="2099-12-31T00:00:00Z"), "M1 is down until Thu 31 Dec 2099 00:00."),
        (event("machine.restored", resource="M1", at=40), "It goes back to its earlier place."),
    ]:
        outcome = reknit.recover(schedule, news)
        drawn = chart(schedule, outcome.schedule, outcome.model_dump(exclude={"schedule"}), news.type)
        (tmp_path / "chart.html").write_text(html_of(drawn), "utf-8")
        page.goto((tmp_path / "chart.html").as_uri())
        assert 230 < page.evaluate("view.timeAt(view.width)") < 260
        assert words in details_of(page, "B")
        schedule = outcome.schedule
