"""Celery programs as producers, and other Celery applications on the same Redis database."""

import json
import random
import sys
from datetime import UTC, datetime
from math import inf

import pytest
from celery import Celery

from reknit_worker._service.celery_app import create_app, wake
from reknit_worker._store import task_lists
from tests.support import other_application
from tests.support.builders import overrun, small_plant
from tests.support.servers import Process, environment, eventually

OWN, SHARED = "reknit:submit", "celery"


@pytest.fixture
def app(cluster):
    with Celery(broker=cluster.url, set_as_current=False) as app:
        yield app


def message(task, *arguments):
    """What Celery puts on a list, less what no reader here looks at."""
    return json.dumps({"body": json.dumps([arguments, {}, {}]), "headers": {"task": task}, "properties": {}})


def in_the_stream(cluster):
    return [json.loads(fields[b"event"]) for _, fields in cluster.server.redis.xrange("reknit:events")]


def test_another_applications_tasks_stay_in_order_and_its_worker_runs_them_all(cluster, app):
    cluster.put(small_plant())
    redis, events, worker = cluster.server.redis, [overrun() for _ in range(5)], cluster.start_worker()
    for number, event in enumerate(events):
        app.send_task("note", [f"{number} is no reknit.submit"])
        app.send_task("reknit.submit", [event])
    cluster.update_for(events[-1])
    assert (cluster.causes(), redis.llen(SHARED)) == ([event["id"] for event in events], 5)
    assert worker.ready().logged("retrying") == []

    Process(cluster, [sys.executable, other_application.__file__], environment() | {"BROKER_URL": cluster.url})
    eventually(lambda: redis.llen("notes") == 5, 60)
    assert redis.lrange("notes", 0, -1) == [b"%d is no reknit.submit" % number for number in range(5)]
    beside_it = [overrun() for _ in range(10)]
    for event in beside_it:
        app.send_task("reknit.submit", [event], queue=OWN)
    cluster.update_for(beside_it[-1])
    assert cluster.causes() == [event["id"] for event in events + beside_it]


def test_the_worker_keeps_out_of_celerys_shared_keys(cluster):
    cluster.put(small_plant())
    with cluster.server.redis.monitor() as monitor:
        cluster.start_worker()
        cluster.update_for(cluster.send(overrun()))
        cluster.server.redis.echo("over")
        commands = list(iter(lambda: monitor.next_command()["command"], "ECHO over"))
    consumed = {word for command in commands if command.startswith("BRPOP") for word in command.split()}
    assert ("reknit:wake" in consumed, SHARED in consumed) == (True, False)
    assert [command for command in commands if "unacked" in command] == []


def test_a_wake_up_in_hand_is_simply_dropped_when_redis_goes_away(cluster, caplog):
    with create_app(cluster.store().settings) as app, app.connection_for_read() as connection:
        wake(app)
        assert connection.default_channel.basic_get("reknit:wake").headers["task"] == "reknit.wake"
        cluster.server.kill()
    assert [record.message for record in caplog.records if record.levelname == "ERROR"] == []


@pytest.mark.parametrize("queue", [OWN, SHARED])
def test_tasks_take_effect_once_and_in_order_through_killed_workers(cluster, app, queue):
    cluster.put(small_plant())
    workers, events = [cluster.start_worker() for _ in range(3)], [overrun() for _ in range(150)]
    for worker in workers:
        worker.started()
    for number, event in enumerate(events):
        app.send_task("reknit.submit", [event], queue=queue)
        if number in (40, 90):
            workers.pop().kill()
    cluster.update_for(events[-1])
    assert cluster.causes() == [event["id"] for event in events]
    assert workers[0].metric("reknit_events_total", status="duplicate") == 0


def test_every_way_of_sending_is_read(cluster, app):
    moment = datetime(2026, 3, 2, tzinfo=UTC)
    with Celery(broker=cluster.url, set_as_current=False) as old_app:
        old_app.conf.task_protocol = 1
        old_app.send_task("note", [{"id": "not ours"}])
        old_app.send_task("reknit.submit", [{"id": "protocol 1"}])
    app.send_task("reknit.submit", kwargs={"event": {"id": "keyword", "time": moment}})
    app.send_task("reknit.submit", ['{"id": "text"}'])
    app.send_task("reknit.submit", [b'{"id": "bytes"}'], countdown=60)
    app.send_task("reknit.submit", [{"id": "compressed"}], compression="zlib")
    app.send_task("reknit.submit", [{"id": "unhurried"}], priority=7)
    assert task_lists.take_tasks(cluster.store(), SHARED, inf)
    events = in_the_stream(cluster)
    assert [event["id"] for event in events] == ["protocol 1", "keyword", "text", "bytes", "compressed", "unhurried"]
    assert (events[1]["time"], cluster.server.redis.llen(SHARED)) == ("2026-03-02T00:00:00+00:00", 1)


def test_what_is_meant_for_us_and_holds_no_event_is_a_dead_letter(cluster, app):
    redis = cluster.server.redis
    app.send_task("reknit.submit", ["too", "many"])
    app.send_task("reknit.submit", [overrun()], serializer="pickle")
    app.send_task("reknit.sumbit", [overrun()], queue=OWN)
    for queue in (OWN, SHARED):
        redis.lpush(queue, "not JSON", "[1]", b"\xff", "")
    cluster.start_worker()
    eventually(lambda: redis.xlen("reknit:dead-letters") == 7)
    assert {update["data"]["error"] for update in cluster.updates()} == {
        "the Celery message should be the task reknit.submit, in JSON, with one event as its argument"
    }
    assert (redis.llen(OWN), redis.lrange(SHARED, 0, -1)) == (0, [b"", b"\xff", b"[1]", b"not JSON"])


def test_a_waiting_task_counts_as_backlog_and_comes_before_a_later_put(cluster, app):
    cluster.put(small_plant())
    app.send_task("reknit.submit", [event := overrun()], queue=OWN)
    assert "a backlog of 1 event" in cluster.cli("status").stdout
    assert cluster.put(small_plant()) is None
    cluster.start_worker()
    assert cluster.update_for(event)["data"]["version"] == 2


@pytest.mark.parametrize("seed", range(4))
def test_ours_are_found_in_order_however_the_others_come_and_go(cluster, seed):
    rng, redis, store, theirs, ours = random.Random(seed), cluster.server.redis, cluster.store(), [], []
    for turn in range(40):
        del theirs[: len(redis.rpop(SHARED, rng.choice([0, 0, 1, 30, 900])) or [])]
        share, pushed = rng.choice([0, 0.01, 0.5, 1]), []
        for number in range(rng.choice([1, 5, 40, 1200])):
            is_ours = rng.random() < share
            pushed.append(message("reknit.submit" if is_ours else "note", [turn, number]))
            ours += [[turn, number]] if is_ours else []
            theirs += [] if is_ours else [pushed[-1].encode()]
        redis.lpush(SHARED, *pushed)
        while not task_lists.take_tasks(store, SHARED, deadline=rng.choice([0, inf])):
            pass
        assert redis.lrange(SHARED, 0, -1)[::-1] == theirs
    assert in_the_stream(cluster) == ours


def test_a_long_list_is_read_once_and_even_identical_messages_hide_nothing(cluster):
    redis, store, theirs = cluster.server.redis, cluster.store(), message("note")
    for count in (1, 19_999):
        redis.lpush(SHARED, *[theirs] * count)
        assert task_lists.take_tasks(store, SHARED, inf)
    assert redis.ttl("reknit:bookmark:celery") > 60
    with redis.monitor() as monitor:
        for number in range(10):
            redis.lpush(SHARED, theirs, message("reknit.submit", number), theirs)
            assert task_lists.take_tasks(store, SHARED, inf)
        redis.echo("over")
        commands = [command.split() for command in iter(lambda: monitor.next_command()["command"], "ECHO over")]
    assert 30 <= sum(int(words[3]) - int(words[2]) + 1 for words in commands if words[0] == "LRANGE") < 100
    assert (in_the_stream(cluster), redis.llen(SHARED)) == (list(range(10)), 20_020)


def test_large_messages_are_read_a_few_at_a_time_and_seldom_again(cluster):
    redis, store = cluster.server.redis, cluster.store()
    redis.lpush(SHARED, message("note"), *(message("note", number, "x" * 300_000) for number in range(100)))
    redis.lpush(SHARED, message("reknit.submit", {"note": "\u017e" * 10}))
    calls = 1
    while not task_lists.take_tasks(store, SHARED, deadline=0):
        calls += 1
    ((_, fields),) = redis.xrange("reknit:events")
    assert (calls > 30, redis.ttl("reknit:bookmark:celery") > 100) == (True, True)
    assert fields[b"event"].decode() == '{"note": "' + "\u017e" * 10 + '"}'


def test_a_task_that_is_put_back_at_the_old_end_is_found(cluster):
    redis, store = cluster.server.redis, cluster.store()
    redis.lpush(SHARED, *(message("note", number) for number in range(5)))
    task_lists.take_tasks(store, SHARED, inf)
    redis.rpush(SHARED, message("reknit.submit", 1))
    task_lists.take_tasks(store, SHARED, inf)
    assert in_the_stream(cluster) == [1]
    redis.lset(SHARED, -1, message("reknit.submit", 2))
    assert 0 < redis.pttl("reknit:bookmark:celery") <= 10_000
    redis.pexpire("reknit:bookmark:celery", 1)
    eventually(lambda: task_lists.take_tasks(store, SHARED, inf) and len(in_the_stream(cluster)) == 2)
