import io
import json

import openpyxl

import reknit
from tests.support.api import path
from tests.support.builders import cloud_event


def test_a_what_if_has_the_figures_that_its_version_then_has(service, api, name):
    event, route = cloud_event("machine.breakdown", name, resource="M1", at=0), f"{path(name)}/figures"
    plain, asked = (api.post(url, json=event).json() for url in ("/what-if", "/what-if?figures=true"))
    assert (list(asked), api.get(route).headers["reknit-version"]) == ([*plain, "figures"], "1")
    api.post("/events?wait=20", json=event)
    old, new = (api.get(f"{path(name)}/versions/{number}").json() for number in (1, 2))
    assert api.get(f"{route}?since=1").json() == asked["figures"] == reknit.figures(new, old).model_dump(mode="json")
    assert api.get(f"{route}?version=1").json() == reknit.figures(old).model_dump(mode="json")
    printed = service[0].cli("figures", "--schedule", name, "--version", "2", "--since", "1", "--json").stdout
    assert json.loads(printed) == asked["figures"]


def test_figures_come_as_sheets_and_bad_requests_are_refused(api, name):
    route = f"{path(name)}/figures"
    book, orders, days = (api.get(f"{route}?format={kind}") for kind in ("xlsx", "csv", "csv&table=days"))
    assert openpyxl.load_workbook(io.BytesIO(book.content)).sheetnames == ["Totals", "Orders", "Resources", "Days"]
    assert orders.headers["content-disposition"] == 'attachment; filename="figures-1.orders.csv"'
    assert days.text.splitlines()[1] == "M1,0,1440,20,0,0.0139"
    urls = [f"{route}?since=9", "/schedules/nowhere/figures", f"{route}?table=days", f"{route}?version=0"]
    assert [api.get(url).status_code for url in urls] == [404, 404, 422, 422]
    assert api.get(route, headers={"origin": "http://other.example"}).status_code == 403
