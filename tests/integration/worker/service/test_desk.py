"""Causes, dispatch lists, conditional events and the date guard, through the service."""

import csv
import io
import json
import time

import httpx
import openpyxl

from tests.support.builders import cloud_event, document, overrun, small_plant, task
from tests.support.shift_day import reporting_plant


def test_a_mistyped_year_is_a_dead_letter_that_a_simulation_can_retry(cluster):
    cluster.put(small_plant() | {"origin": "2026-03-02T06:00:00Z"})
    worker = cluster.start_worker()
    for at in ("2206-03-02T07:00:00Z", int(time.time())):
        update = cluster.update_for(cluster.send(cloud_event("clock.advanced", at=at)))
        assert (update["type"], "--no-date-guard" in update["data"]["error"]) == ("reknit.event.rejected", True)
    assert cluster.get().now == 0
    worker.kill()
    cluster.start_worker(date_guard="false")
    cluster.cli("dead-letters", "retry", "--all")
    assert cluster.update_for(cluster.send(overrun()))["data"]["version"] == 4


def test_an_event_can_name_its_version_and_its_objective(cluster):
    steps = [task("A", 10, "M1", 100, order="O")]
    cluster.put(document(steps, orders=[{"id": "O", "due": 50}]))
    cluster.start_worker(cutoff=0.2)

    def result(**attributes):
        return cluster.update_for(cluster.send(cloud_event("machine.restored", resource="M1", at=0) | attributes))[
            "data"
        ]

    assert result(reknitifversion=2)["error"] == "reknitifversion: schedule 'plant' is at version 1, not 2"
    assert result(reknitobjective=["best"])["error"].startswith("reknitobjective: should be one of balanced, ")
    assert result(reknitifversion=1)["status"] == "unchanged"
    data = result(reknitifversion="2", reknitobjective="tardiness")
    assert (data["changes"][0]["cause"], data["orders"]) == (
        {"kind": "gain"},
        [{"order": "O", "before": 110, "after": 50, "due": 50}],
    )


def test_an_update_too_long_for_its_causes_keeps_its_orders(cluster):
    steps = [task(f"step {i}", 1, "M1", i, order=f"O{i // 100}") for i in range(1000)]
    cluster.put(document(steps, orders=[{"id": f"O{o}"} for o in range(10)]))
    cluster.start_worker()
    update = cluster.update_for(cluster.send(cloud_event("machine.breakdown", resource="M1", at=0, until=2000)))
    assert (len(json.dumps(update)) < 64 * 1024, update["data"]["changes"], len(update["data"]["orders"])) == (
        True,
        None,
        10,
    )
    changes = json.loads(cluster.cli("schedule", "outcome", "plant").stdout)["changes"]
    assert [change["cause"] for change in changes] == [{"kind": "downtime", "resource": "M1"}] * 1000


def test_dispatch_lists_come_over_http_and_from_export(cluster, tmp_path):
    cluster.put(small_plant("a/b"))
    cluster.start_worker()
    api = httpx.Client(base_url=cluster.start_api(), trust_env=False, timeout=30)

    def get(**query):
        return api.get("/schedules/a%2Fb/dispatch", params=query)

    assert [[line["activity"] for line in own["next"]] for own in get().json()["lists"]] == [["A", "B"], ["C"]]
    cluster.update_for(cluster.send(cloud_event("machine.breakdown", "a/b", resource="M1", at=0, until=110)))
    answer = get(since=1).json()
    first, second = answer["lists"]
    assert (answer["version"], [change["activity"] for change in first["gone"]]) == (2, ["A"])
    assert [(line["activity"], line["change"]) for line in second["next"]] == [("A", "new"), ("C", None)]
    assert get(version=1, resource="M2").json()["lists"][0]["next"][0]["activity"] == "C"
    assert [get(resource="M9").status_code, get(since=7).status_code, get(format="pdf").status_code] == [422, 404, 422]

    flags = "--schedule", "a/b", "--dispatch", "--since", 1, "--resource", "M2", "-o", tmp_path / "M2.csv"
    assert cluster.cli("export", *flags).returncode == 0
    assert get(since=1, resource="M2", format="csv").content == (tmp_path / "M2.csv").read_bytes()
    assert [row["change"] for row in csv.DictReader((tmp_path / "M2.csv").read_text().splitlines())] == ["new", ""]
    assert openpyxl.load_workbook(io.BytesIO(get(format="xlsx").content)).active.max_row == 4

    cluster.put(reporting_plant())
    cluster.update_for(
        cluster.send(cloud_event("activity.progressed", activity="mould", at=92, good=20, needs=["Una"]))
    )
    [line] = api.get("/schedules/plant/dispatch", params={"resource": "Una"}).json()["lists"][0]["next"]
    assert (line["activity"], line["start"], line["quantity"], line["good"]) == ("mould", 92, 100, 20)
    copies = [api.get("/ui/plant/2/copy", params={"order": name, "quantity": n}) for name, n in ("p5", "p0", "a5")]
    assert [answer.status_code for answer in copies] == [200, 422, 422]
    assert [step["quantity"] for step in copies[0].json()["activities"]] == [5, 5]
