"""Undoing an event without rewriting what has run since, through real workers."""

import json

import pytest

from reknit_worker._service.commands import RefusedError, execute, take_back
from reknit_worker._store import intake, overview
from tests.support.api import connect
from tests.support.builders import cloud_event, document, lag, task
from tests.support.servers import eventually


def starts(cluster):
    return {a.id: a.start for a in cluster.get().activities}


def after_a_mistake(cluster, mistake, *later):
    steps = [task(name, 10, "M1", start, order=name) for name, start in (("A", 10), ("B", 20), ("C", 200))]
    cluster.put(document(steps, orders=[{"id": name} for name in "ABC"]))
    cluster.start_worker(cutoff=0.1)
    for event in (mistake, *later):
        cluster.update_for(cluster.send(event))
    eventually(lambda: overview.workers(cluster.store()))


def test_the_command_keeps_now_and_started_work_and_can_name_the_version_it_expects(cluster):
    wrong = cloud_event("machine.breakdown", resource="M1", at=0, until=195)
    after_a_mistake(cluster, wrong, cloud_event("clock.advanced", at=60))
    undo = "schedule", "undo", "plant", "--version", 2, "--keep-past", "--json", "--if-version"
    assert "is at version 3, not 2" in cluster.cli(*undo, 2).stderr
    assert json.loads(cluster.cli(*undo, 3).stdout)["undone"]["keep_past"]
    assert (cluster.get().now, sorted(starts(cluster).values())) == (60, [60, 70, 200])

    overview.announce(cluster.store(), "elder", host="hall", seen=2**40, undoes=True)
    assert "cannot keep the past" in cluster.cli(*undo, 4).stderr


def test_the_route_checks_the_version_and_what_was_archived_is_not_planned_again(cluster):
    early = cloud_event("activity.changed", at=0, activity="B", duration=1)
    after_a_mistake(cluster, early, cloud_event("clock.advanced", at=25))
    api = connect(cluster)
    old = api.get("/schedules/plant").headers["ETag"]
    execute(cluster.store(), intake.archive_command("plant", 25), 30)
    refused = api.post("/schedules/plant/versions/2/undo?keep_past=true", headers={"If-Match": old})
    assert (refused.status_code, refused.json()["code"]) == (412, "version_conflict")
    current = api.get("/schedules/plant").headers["ETag"]
    assert api.post("/schedules/plant/versions/2/undo?keep_past=true", headers={"If-Match": current}).is_success
    assert starts(cluster) == {"C": 200}


def test_reports_on_a_wrong_order_stand_and_do_not_stop_the_undo(cluster):
    work = {"activities": [task("H1", 15, "M1"), task("H2", 15, "M1")], "constraints": [lag("H1", "H2")]}
    wrong = cloud_event("order.hot", at=0, order={"id": "H"}, **work)
    after_a_mistake(cluster, wrong, cloud_event("activity.started", at=1, activity="H1"))
    with pytest.raises(RefusedError, match="depends on it"):
        take_back(cluster.store(), "plant", 2, 30)
    take_back(cluster.store(), "plant", 2, 30, keep_past=True)
    assert (starts(cluster)["H1"], "H2" in starts(cluster), cluster.get().orders[-1].cancelled) == (1, False, True)
