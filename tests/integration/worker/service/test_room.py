"""A Redis without memory or without disk refuses producers clearly, and the service recovers by itself."""

import json
import random
import resource
import signal
from contextlib import suppress

import pytest
import redis

from reknit_worker._service import making_room
from reknit_worker._store import versions
from reknit_worker._store.room import room_in
from tests.support.api import connect
from tests.support.builders import overrun, small_plant
from tests.support.servers import eventually, fetch


def limit_to(cluster, share_used):
    cluster.server.redis.config_set("maxmemory", int(room_in(cluster.store()).used / share_used))


def sent_until_refused(cluster, make):
    events = []
    try:
        while True:
            events.append(cluster.send(make()))
    except redis.OutOfMemoryError:
        return events


def test_a_worker_starts_on_a_full_redis_and_drains_it_while_producers_are_told_why(bare_cluster):
    cluster = bare_cluster
    cluster.start_server()
    cluster.put(small_plant())
    api = connect(cluster)
    limit_to(cluster, 0.4)
    events = sent_until_refused(cluster, lambda: overrun(padding=" " * 50_000))
    cluster.server.redis.config_set("maxmemory", room_in(cluster.store()).used - 300_000)
    refusal, sent = api.post("/events", json=overrun()), cluster.cli("send", cluster.file(overrun()))
    assert (refusal.status_code, refusal.json()["detail"][:13], sent.returncode) == (503, "Redis is full", 3)
    assert ("Redis is full" in sent.stderr, "% of its maxmemory" in cluster.cli("status").stderr) == (True, True)

    worker = cluster.start_worker(cutoff=0.1).ready()
    cluster.update_for(events[-1])
    events.append(eventually(lambda: cluster.send(overrun())))
    cluster.update_for(events[-1])
    assert cluster.causes() == [event["id"] for event in events]
    assert (worker.metric("reknit_events_total"), worker.metric("reknit_trimmed_total")) == (len(events), 0)


def test_workers_go_on_while_redis_stays_full_and_trim_nothing_in_vain(cluster):
    cluster.put(small_plant())
    api, events = connect(cluster), [cluster.send(overrun()) for _ in range(60)]
    cluster.server.redis.config_set("maxmemory", 1)
    worker = cluster.start_worker().ready()
    cluster.update_for(events[-1])
    eventually(lambda: worker.logged("Redis is full, and trimming the history would not be enough"))
    assert (cluster.causes(), cluster.get(version=1).id) == ([event["id"] for event in events], "plant")
    assert (worker.metric("reknit_redis_memory_used_ratio") > 1, worker.logged("retrying")) == (True, [])
    assert api.post("/what-if", json=overrun()).json()["detail"].startswith("Redis is full")


def bulky_plant(seed):
    """Its snapshots cannot be compressed."""
    rng, plant = random.Random(seed), small_plant()
    return plant | {"orders": [{"id": rng.randbytes(100).hex()} for _ in range(1000)]}


def test_a_redis_that_is_full_of_history_loses_its_oldest_versions_and_nothing_else(bare_cluster):
    cluster = bare_cluster
    cluster.start_server()
    for seed in range(30):
        cluster.put(bulky_plant(seed))
    waiting = cluster.send(overrun())
    limit_to(cluster, 1.2)
    worker = cluster.start_worker()
    cluster.update_for(waiting)
    cluster.update_for(later := eventually(lambda: cluster.send(overrun())))
    eventually(lambda: worker.logged("Redis is full, so its oldest history was trimmed"))
    kept = versions.kept(cluster.store(), "plant")
    assert (cluster.causes(), kept[-1], 5 < len(kept) < 25) == ([waiting["id"], later["id"]], 32, True)
    assert (
        worker.metric("reknit_trimmed_total") == worker.metric("reknit_trimmed_total", kind="versions") == kept[0] - 1
    )
    assert cluster.get(version=kept[0]).id == "plant"


def test_previews_are_given_up_before_any_history(bare_cluster):
    cluster, counted = bare_cluster, []
    cluster.start_server()
    cluster.put(small_plant())
    for token in "abc":
        cluster.store().run("keep_preview", token, b" " * 2**19, 9, 2**30, 60)
    limit_to(cluster, 1.1)
    making_room.RoomMaker(cluster.store(), lambda *trimmed: counted.append(trimmed)).look()
    assert (counted, room_in(cluster.store()).share_used < 0.9) == ([("previews", 3)], True)


@pytest.mark.parametrize("kind", ["updates", "seen", "dead_letters"])
def test_the_other_logs_are_trimmed_once_their_readers_have_had_time(bare_cluster, monkeypatch, kind):
    cluster, counted = bare_cluster, []
    filling = cluster.start_server().redis.pipeline(transaction=False)
    cluster.put(small_plant())
    for number in range(15_000 if kind == "seen" else 300):
        if kind == "seen":
            filling.hset("reknit:seen", f"{number:032}", "1-0").zadd("reknit:seen-order", {f"{number:032}": number})
        else:
            filling.xadd(f"reknit:{kind.replace('_', '-')}", {"event": json.dumps(" " * 10_000)})
    filling.execute()
    limit_to(cluster, 1.1)
    maker = making_room.RoomMaker(cluster.store(), lambda *trimmed: counted.append(trimmed))
    maker.look()
    assert counted == []
    monkeypatch.setattr(making_room, "_SECONDS_FOR_READERS", 0)
    cluster.store().insist("XADD", "reknit:events", "*", "event", "one that has slipped in")
    maker.look()
    assert ({name for name, _ in counted}, 0.8 < room_in(cluster.store()).share_used < 0.95) == ({kind}, True)


def test_an_event_that_is_refused_for_its_size_has_versions_trimmed_but_never_below_half(bare_cluster):
    cluster = bare_cluster
    cluster.start_server()
    for seed in range(60):
        cluster.put(bulky_plant(seed))
    limit_to(cluster, 0.85)
    store = cluster.store()
    maker, limit = making_room.RoomMaker(store, lambda *_: None), room_in(store).limit

    def is_taken(share):
        maker.look()
        with redis.from_url(cluster.url) as producer, suppress(redis.OutOfMemoryError):
            return bool(
                producer.xdel("reknit:events", producer.xadd("reknit:events", {"event": bytes(int(share * limit))}))
            )
        return False

    assert (is_taken(0.12), any(is_taken(0.12) for _ in range(5))) == (False, True)
    assert (any(is_taken(0.9) for _ in range(8)), 0.4 < room_in(store).share_used < 0.55) == (False, True)


def test_what_must_stay_does_not_count_as_room_to_be_made(bare_cluster):
    cluster = bare_cluster
    cluster.start_server().redis.xadd("reknit:dead-letters", {"event": bytes(4 * 2**20)})
    for seed in range(5):
        cluster.put(bulky_plant(seed))
    limit_to(cluster, 1.5)
    making_room.RoomMaker(cluster.store(), lambda *_: None).look()
    assert versions.kept(cluster.store(), "plant") == range(1, 6)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="it takes Linux to limit another process's files")
def test_a_full_disk_is_named_to_producers_and_in_the_metrics_and_workers_wait_it_out(bare_cluster):
    """A limit on the size of Redis's files fails its writes as a full disk does, and needs no root."""
    cluster = bare_cluster
    server = cluster.start_server("--appendonly", "yes", "--appendfsync", "everysec")
    server.command = ["sh", "-c", f'trap "" {signal.SIGXFSZ.name[3:]}; exec "$@"', "sh", *server.command]
    server.start()
    cluster.put(small_plant())
    api, running = connect(cluster), cluster.start_worker(redis_disk=server.folder).ready()
    assert (running.metric("reknit_redis_saving"), 0 < running.metric("reknit_redis_disk_used_ratio") < 1) == (1, True)
    running.signal_all(signal.SIGSTOP)
    accepted = cluster.send(overrun())
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (1, resource.RLIM_INFINITY))
    running.signal_all(signal.SIGCONT)
    eventually(lambda: running.metric("reknit_redis_up") and not running.metric("reknit_redis_saving"))
    refusal, cause = api.post("/events", json=overrun()), "Redis cannot write to its disk"
    assert (refusal.status_code, cause in refusal.text, cause in running.get("/readyz")[1]) == (503, True, True)
    assert (api.get("/schedules/plant").status_code, cause in cluster.cli("status").stderr) == (200, True)

    starting, stopped = cluster.start_worker(), cluster.start_worker()
    eventually(lambda: stopped.logged("waiting for Redis"))
    stopped.process.terminate()
    assert (stopped.process.wait(30), cause in api.post("/what-if", json=overrun()).text) == (0, True)
    (waiting,) = eventually(lambda: starting.logged("waiting for Redis"))
    assert "reknit_redis_saving 0.0" in fetch(f"http://127.0.0.1:{waiting['metrics_port']}/metrics")[1]
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    later = eventually(lambda: cluster.send(overrun()))
    starting.ready(), running.ready(), cluster.update_for(later)
    assert cluster.causes() == [accepted["id"], later["id"]]
