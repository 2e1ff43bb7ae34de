"""Exports on their way through real workers."""

import json
import os

import pytest
from celery import Celery

from reknit_worker._service.commands import take_back
from reknit_worker._store import intake, overview, versions
from tests.support import faulty_worker
from tests.support.builders import cloud_event, document, overrun, small_plant, task
from tests.support.servers import Cluster, eventually

LIMITS = {"max_event_bytes": 2000, "max_export_bytes": 400_000}


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("syncs"), forks=True) as cluster:
        cluster.start_server()
        cluster.start_worker(**LIMITS)
        eventually(lambda: overview.workers(cluster.store()))
        yield cluster


@pytest.fixture
def name(service, request):
    service.put(small_plant(request.node.name))
    return request.node.name


def export(name, *more, **durations):
    """`small_plant` as an ERP has it, with further steps and other durations."""
    plant = small_plant(name)
    steps = [step | {"duration": durations.get(step["id"], step["duration"])} for step in plant["activities"]]
    return plant | {"activities": steps + [task(step, 5, "M2") for step in more]}


def sync(plant, padding=0, **data):
    """The type comes last, so that the beginning does not tell it."""
    padded = {"data": {"at": 0, "export": plant, "attributes": {"padding": "x" * padding}, **data}}
    return padded | {key: value for key, value in cloud_event("plant.synced", plant["id"]).items() if key != "data"}


def durations(cluster, name):
    return {activity.id: activity.duration for activity in cluster.get(name).activities}


def result(cluster, event):
    return cluster.update_for(cluster.send(event))["data"]


def test_a_sync_has_a_limit_of_its_own_and_other_events_keep_theirs(service, name):
    assert result(service, sync(export(name, "D"), 300_000))["version"] == 2
    by_celery = sync(export(name, "D", "E"), 300_000)
    with Celery(broker=service.url, set_as_current=False) as app:
        app.send_task("reknit.submit", [by_celery], queue="reknit:submit")
    assert service.update_for(by_celery)["data"]["edits"] == [{"kind": "activity", "id": "E", "action": "added"}]
    earlier = service.server.redis.xlen("reknit:dead-letters")
    posing = overrun(name, note="reknit.plant.synced" + "x" * 3000)
    for event in (sync(export(name), 400_000), posing, json.dumps(sync(export(name), 9000)).encode()[:-1]):
        service.send(event)
    assert result(service, overrun(name))["version"] == 4
    eventually(lambda: service.server.redis.xlen("reknit:dead-letters") == earlier + 3)
    letters = service.server.redis.xrevrange("reknit:dead-letters", count=3)
    causes = ("not JSON", "limit of 2000 (max_event_bytes)", "limit of 400000 (max_export_bytes)")
    for cause, (_, letter) in zip(causes, letters, strict=True):
        assert (cause in letter[b"error"].decode(), len(letter[b"event"])) == (True, 1024)
    refused = service.cli("send", service.file(sync(export(name), 400_000)), "--wait")
    assert (refused.returncode, "(max_export_bytes)" in refused.stderr) == (2, True)


def test_only_a_small_refused_export_is_kept_whole(service, name):
    for padding, is_whole in ((10_000, True), (300_000, False)):
        assert "may be cut short" in result(service, sync(document([task("A", 10, "M1")], id=name), padding))["error"]
        ((_, letter),) = service.server.redis.xrevrange("reknit:dead-letters", count=1)
        assert (len(letter[b"event"]) == int(letter[b"size"])) == is_whole
        assert (b"only the beginning" in letter[b"error"]) != is_whole


def test_the_router_takes_a_large_export_alone(cluster):
    large = sync(export("plant"), 5 * 2**20)
    for event in (overrun(), overrun(), large, large, overrun()):
        cluster.send(event)
    store = cluster.store()
    assert [intake.route(store)[0] for _ in range(5)] == [2, 1, 1, 1, 0]
    assert cluster.server.redis.xlen("reknit:schedule:plant:inbox") == 5


def test_the_exports_policy_counts_for_its_own_repair(service, name):
    data = result(service, sync(export(name, A=15) | {"policy": {"algorithm": "right-shift-affected"}}))
    assert data["algorithm"] == "right-shift-affected"


def test_a_sync_and_the_events_before_it_can_be_undone_and_the_next_merges_against_what_is_left(service, name):
    for event in (overrun(name), sync(export(name, "D", B=20)), sync(export(name, "D", "E", B=30))):
        result(service, event)
    assert durations(service, name) == {"A": 11, "B": 30, "C": 10, "D": 5, "E": 5}
    take_back(service.store(), name, 2, 30)
    assert durations(service, name) == {"A": 10, "B": 30, "C": 10, "D": 5, "E": 5}
    take_back(service.store(), name, 4, 30)
    assert durations(service, name) == {"A": 10, "B": 20, "C": 10, "D": 5}
    result(service, cloud_event("activity.changed", name, at=0, activity="B", duration=25))
    assert "edits" not in result(service, sync(export(name, "D", B=20)))
    assert durations(service, name)["B"] == 25
    result(service, sync(export(name, "D", "E", B=30)))
    assert durations(service, name) == {"A": 10, "B": 30, "C": 10, "D": 5, "E": 5}


def test_a_long_list_of_edits_is_left_out_of_the_update_and_read_by_version(service, name):
    data = result(service, sync(export(name, *(f"{'long name ' * 20}{k}" for k in range(300)))))
    assert (data["edits"], len(versions.outcome(service.store(), name)["edits"])) == (None, 300)
    assert versions.history(service.store(), name)[-1]["about"] == "added 300 activities"


def test_the_command_previews_merges_and_refuses(service, name, tmp_path):
    table = tmp_path / "night.csv"
    table.write_text("activity,machine,duration (min)\nA,M1,10\nB,M1,20\nD,M2,5\n")
    result(service, overrun(name))
    previewed = service.cli("schedule", "sync", name, table, "--dry-run")
    assert (previewed.returncode, versions.current_number(service.store(), name)) == (0, 2), previewed.stderr
    merged = service.cli("schedule", "sync", name, table, "--if-version", 2)
    for line in ("  added activity: D", "  removed activity: C", "`duration` is 10 in the export and 11 on the floor"):
        assert (line in previewed.stdout, line in merged.stdout) == (True, True), merged.stdout
    assert durations(service, name) == {"A": 11, "B": 20, "D": 5}

    os.utime(table, (10**9, 10**9))
    stale = service.cli("schedule", "sync", name, table)
    assert (stale.returncode, "night.csv: " in stale.stderr, "--force" in stale.stderr) == (2, True, True)
    assert json.loads(service.cli("schedule", "sync", name, table, "--force", "--json").stdout)["version"] == 4
    assert (
        "changed nothing; 1 disagreement with the floor: night.csv" in service.cli("schedule", "history", name).stdout
    )


def test_no_export_is_sent_while_a_worker_runs_that_would_reject_it(cluster):
    cluster.put(small_plant())
    overview.announce(cluster.store(), "elder", host="hall", seen=2**40, reads_format=6)
    refused = cluster.cli("schedule", "sync", "plant", cluster.file(export("plant")))
    assert (refused.returncode, "worker elder on hall is of a release that cannot merge" in refused.stderr) == (2, True)
    assert cluster.server.redis.xlen("reknit:events") == 0


def test_events_that_arrive_during_a_sync_count_once_though_its_worker_is_killed(cluster):
    cluster.put(small_plant())
    doomed = cluster.start_worker(program=faulty_worker.PROGRAM, concurrency=2)
    events = [cluster.send(sync(export("plant", "D", B=20)) | {"fault": "slow"})]
    eventually(lambda: doomed.logged("repairing"))
    events += [cluster.send(overrun()) for _ in range(3)]
    doomed.kill()
    cluster.send(events[0])
    cluster.start_worker()
    events.append(cluster.send(overrun()))
    cluster.update_for(events[-1])
    assert cluster.causes() == [event["id"] for event in events]
    assert durations(cluster, "plant") == {"A": 14, "B": 20, "C": 10, "D": 5}
