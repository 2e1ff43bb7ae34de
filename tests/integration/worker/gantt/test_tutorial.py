"""The tutorial, with its steps on the page. Each of its pictures is the cue for those steps, and is taken of them."""

from playwright.sync_api import expect

from tests.integration.worker.gantt.screen import MOVED, colour_of, middle_of
from tests.support.manual import IS_UPDATING, Reader
from tests.support.servers import ROOT


def test_a_planner_can_follow_the_tutorial(page, bare_cluster, program):
    reader = Reader(bare_cluster, program)
    page.set_viewport_size({"width": 1200, "height": 560})

    def chart():
        page.goto((reader.folder / "repaired.html").as_uri())
        assert colour_of(page, "Cams.turn") == MOVED
        page.mouse.click(*middle_of(page, "Cams.turn"))
        page.mouse.move(0, 0)
        expect(page.locator(".why")).to_contain_text("Lathe 2 is taken by Axles.turn")

    def preview():
        page.goto(f"http://127.0.0.1:{reader.ports['8080']}/")
        expect(page.locator("#version")).to_have_text("Version 2 of 2")
        page.get_by_role("button", name="Report…").click()
        page.get_by_label("What happened").select_option(label="An order that has become hot")
        page.fill("#what-if-order", "Cams")
        page.get_by_role("button", name="Preview").click()
        expect(page.locator("#notice")).to_contain_text("What if order Cams is hot")
        expect(page.locator("#orders")).to_contain_text("Axles")

    def lists():
        page.get_by_role("button", name="Apply").click()
        expect(page.locator("#notice")).to_contain_text("Applied as version 3.")
        plan = {activity.id: activity for activity in bare_cluster.get("workshop").activities}
        assert (plan["Axles.paint"].end > 10 * 60, plan["Cams.paint"].end > 11 * 60) == (True, False)
        page.get_by_role("button", name="Dispatch lists").click()
        expect(page.locator("#sheets")).to_contain_text("earlier")

    steps = {"tutorial-chart": chart, "tutorial-preview": preview, "tutorial-lists": lists}

    def at_a_picture(path):
        steps.pop(path.stem)()
        if IS_UPDATING:
            page.screenshot(path=path)

    reader.follow(ROOT / "docs/tutorial.md", at_a_picture)
    assert steps == {}
