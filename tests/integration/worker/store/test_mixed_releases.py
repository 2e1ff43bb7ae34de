"""Sharing one Redis with workers of an earlier or a later release."""

import json
import zlib

import httpx
import pytest

from reknit._internal import LATEST_FORMAT
from reknit_worker._store import intake, overview
from tests.support.bakery import crewed_bakery
from tests.support.builders import cloud_event, overrun, small_plant, task
from tests.support.servers import eventually

VERSIONS = "reknit:schedule:plant:versions"
LATER = LATEST_FORMAT + 1
REFUSAL = f"schedule 'plant' is stored in format {LATER}, and this release reads formats 1 to {LATEST_FORMAT}"


def as_a_later_release_writes(document):
    return zlib.compress(json.dumps(document | {"format": LATER, "novelty": True}).encode())


def test_a_change_of_format_is_a_snapshot_with_no_delta_to_misread(cluster):
    cluster.put(small_plant())
    cluster.start_worker()
    crewed = task("H", 5, "M1", needs=[{"resources": ["M2"]}])
    added = cloud_event("order.added", at=0, order={"id": "new"}, activities=[crewed])
    tick, cancelled = cloud_event("clock.advanced", at=0), cloud_event("order.cancelled", at=0, order="new")
    for event in (tick, added, overrun(), cancelled, overrun()):
        cluster.update_for(cluster.send(event))
    assert [cluster.get(version=number).format for number in range(1, 7)] == [1, 1, 7, 7, 7, 7]
    assert cluster.stored_as("delta") == [2, 4, 6]


def test_format_2_is_not_put_while_a_worker_runs_that_cannot_read_it(cluster):
    # Its heartbeat names no format. It is dated ahead, so that it lasts however slow the test is.
    overview.announce(cluster.store(), "elder", host="hall", seen=2**40)
    refused = cluster.cli("schedule", "put", cluster.file(crewed_bakery()))
    assert (refused.returncode, "needs format 2, which worker elder on hall cannot" in refused.stderr) == (2, True)
    assert cluster.put(small_plant())["version"] == 1
    cluster.start_worker()
    eventually(lambda: len(overview.workers(cluster.store())) == 2)
    workers = json.loads(cluster.cli("status", "--json").stdout)["workers"]
    assert {worker["reads_format"]: worker.get("takes_tasks") for worker in workers} == {1: None, LATEST_FORMAT: True}
    overview.withdraw(cluster.store(), "elder")
    assert cluster.put(crewed_bakery())["version"] == 1


def test_the_events_of_a_later_format_wait_in_order_while_other_schedules_go_on(cluster):
    redis = cluster.server.redis
    for name in ("plant", "other"):
        cluster.put(small_plant(name))
    readable = redis.hget(VERSIONS, "1:snapshot")
    redis.hset(VERSIONS, "1:snapshot", as_a_later_release_writes(small_plant()))
    events = [cluster.send(event) for event in (overrun(type="reknit.novelty"), overrun(), overrun())]
    worker = cluster.start_worker(max_attempts=1)
    eventually(lambda: worker.logged("left for a worker of a later release"))
    due = redis.zscore("reknit:waiting", "plant")
    cluster.update_for(cluster.send(overrun("other")))
    eventually(lambda: redis.zscore("reknit:waiting", "plant") != due)
    assert REFUSAL in cluster.cli("schedule", "get", "plant").stderr
    assert (redis.xlen("reknit:schedule:plant:inbox"), redis.xlen("reknit:dead-letters")) == (3, 0)
    assert [REFUSAL in entry["error"] for entry in worker.logged("left for")] == [True]

    redis.hset(VERSIONS, "1:snapshot", readable)  # the worker now stands for one that can read it
    cluster.update_for(events[-1])
    assert cluster.causes() == [event["id"] for event in events[1:]]


def test_a_put_of_a_later_format_stays_queued(cluster):
    token = intake.submit_command(cluster.store(), intake.Command("put", "plant", as_a_later_release_writes({})))
    worker = cluster.start_worker()
    assert REFUSAL in eventually(lambda: worker.logged("left for a worker of a later release"))[0]["error"]
    assert (intake.read_command(cluster.store(), token).kind, cluster.updates()) == ("put", [])


@pytest.mark.parametrize("part", ["1:snapshot", "2:delta"])
def test_the_api_says_that_it_cannot_serve_a_later_format(cluster, part):
    cluster.put(small_plant())
    cluster.server.redis.hset(VERSIONS, mapping={"2:stamp": "later", part: as_a_later_release_writes({"now": 0})})
    url = f"{cluster.start_api()}/schedules/plant/versions/{part[0]}"
    answer = httpx.get(url, trust_env=False, timeout=30)
    assert (answer.status_code, REFUSAL in answer.json()["detail"]) == (503, True)
