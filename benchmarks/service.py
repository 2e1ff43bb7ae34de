"""The service's latency, throughput, scaling and memory, beside an empty Celery task, and on a shared queue."""

import argparse
import json
import random
import statistics
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, sleep
from typing import Any

from celery import Celery

from benchmarks import cases, empty_task, plants
from benchmarks.report import at_least, at_most
from tests.support.servers import Cluster, Process, environment, eventually

_numbers = count()


def main() -> None:
    parts = {"latency": latency, "throughput": throughput, "scaling": scaling, "memory": memory, "sharing": sharing}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    parser.add_argument("--fsync", choices=["always", "everysec"], default="everysec")
    arguments = parser.parse_args()
    for name, part in parts.items():
        if arguments.only in (None, name):
            with TemporaryDirectory() as folder, Cluster(Path(folder)) as cluster:
                cluster.start_server("--appendonly", "yes", "--appendfsync", arguments.fsync)
                part(cluster)


def latency(cluster: Cluster) -> None:
    """Both are timed by the client, taking turns, so that both meet the same machine."""
    document, rng = plants.parallel_machines(2072, seed=1), random.Random(1)
    cluster.put(document)
    cluster.start_worker(concurrency=2).ready()
    round_trips, overheads, redis = [], [], cluster.server.redis
    with stock_celery(cluster) as app:
        for _ in range(500):
            begun = perf_counter()
            app.send_task("empty").get(timeout=10)
            round_trips.append(perf_counter() - begun)
            position, event = redis.xrevrange("reknit:updates", count=1)[0][0], json.dumps(nudge(document, rng))
            begun = perf_counter()
            redis.xadd("reknit:events", {"event": event})
            ((_, [(_, fields)]),) = redis.xread({"reknit:updates": position}, block=4000)
            overheads.append(perf_counter() - begun - json.loads(fields[b"event"])["data"]["elapsed_ms"] / 1000)
    empty, median, p99 = (
        statistics.median(round_trips),
        statistics.median(overheads),
        statistics.quantiles(overheads, n=100)[-1],
    )
    note = f"median {1000 * median:.1f} ms, p99 {1000 * p99:.1f} ms, empty task {1000 * empty:.1f} ms"
    at_most("Latency less the engine, over an empty task's round trip", median / empty, 5, note)


def throughput(cluster: Cluster) -> None:
    """Both queues are filled first and then drained by two processes, so the producer's speed does not count."""
    documents, redis = small_plants(cluster, 40), cluster.server.redis
    with stock_celery(cluster) as app:
        results = cluster.store(redis_url=cluster.url[:-1] + "1").redis
        app.control.cancel_consumer("celery", reply=True)
        before = results.dbsize()
        for _ in range(3000):
            app.send_task("empty")
        app.control.add_consumer("celery")
        eventually(lambda: results.dbsize() > before + 100)
        begun, done = perf_counter(), results.dbsize()
        eventually(lambda: results.llen("celery") == 0, 120)
        empty_rate = (results.dbsize() - done) / (perf_counter() - begun)
    cluster.start_worker(concurrency=2).ready()
    cpu = redis_cpu(cluster)
    rate = drain(cluster, [nudge(documents[i % 40], random.Random(i)) for i in range(3000)])
    note = (
        f"{rate:.0f} against {empty_rate:.0f} a second; Redis's CPU per event {(redis_cpu(cluster) - cpu) / 3:.2f} ms"
    )
    at_least("Throughput over the empty-task rate", rate / empty_rate, 0.25, note)
    print(f"  Redis holds {redis.info('memory')['used_memory'] / 2**20:.0f} MB after those events")


def scaling(cluster: Cluster) -> None:
    """Each event loses a machine, which takes the whole cut-off; the backlog is not allowed to shorten that."""
    documents, rates = small_plants(cluster, 120), []
    for processes in (1, 2):
        worker = cluster.start_worker(concurrency=processes, cutoff=0.1, shorten_under_backlog=False).ready()
        batch = documents[60 * (processes - 1) : 60 * processes]
        rates.append(drain(cluster, [cases.loss(d, random.Random(1)) | {"id": str(next(_numbers))} for d in batch]))
        worker.kill()
    at_least(
        "Two processes over one, at a cut-off of 0.1 s",
        rates[1] / rates[0],
        1.7,
        f"{rates[0]:.1f} and {rates[1]:.1f} a second",
    )


def memory(cluster: Cluster) -> None:
    """Retention is set so that it is reached within the first quarter."""
    documents = small_plants(cluster, 20)
    worker = cluster.start_worker(
        concurrency=2, keep_versions=50, keep_updates=2000, keep_seen=4000, log_level="info"
    ).ready()
    readings = []
    for quarter in range(4):
        for batch in range(5):
            drain(
                cluster,
                [nudge(documents[i % 20], random.Random(f"{quarter} {batch} {i}"), extra=0) for i in range(1000)],
            )
        pids = ",".join(map(str, [worker.process.pid, *worker.children()]))
        resident = sum(map(int, subprocess.check_output(["ps", "-o", "rss=", "-p", pids]).split())) / 1024
        readings.append((resident, cluster.server.redis.info("memory")["used_memory"] / 2**20))
    for what, values in zip(("the worker", "Redis"), zip(*readings, strict=True), strict=True):
        note = ", ".join(f"{value:.1f}" for value in values) + " MB"
        at_most(f"Memory of {what} after 20,000 events, over after 5,000", values[-1] / values[0], 1.05, note)


def sharing(cluster: Cluster) -> None:
    """Tasks on Celery's default queue, when it is otherwise empty and when another application has a backlog there."""
    (document,), redis, figures = small_plants(cluster, 1), cluster.server.redis, []
    cluster.start_worker(concurrency=2).ready()
    with Celery(broker=cluster.url) as app:
        app.send_task("other", ["x" * 100])
        theirs = redis.rpop("celery")
        for backlog in (0, 1, 100_000):
            for batch in range(0, backlog, 1000):
                numbers = range(batch, min(backlog, batch + 1000))
                redis.lpush("celery", *(theirs.replace(b"x" * 100, b"%0100d" % number) for number in numbers))
            waits = [submit_and_wait(cluster, app, nudge(document, random.Random(i), extra=0)) for i in range(100)]
            begun = redis_cpu(cluster)
            sleep(5)
            figures.append((1000 * statistics.median(waits), 100 * (redis_cpu(cluster) - begun) / 5))
    titles = ("A task's latency", "Redis's CPU when idle")
    for what, unit, values in zip(titles, ("ms", "%"), zip(*figures, strict=True), strict=True):
        note = f"{', '.join(f'{value:.1f}' for value in values)} {unit} behind none, one and 100,000"
        at_most(f"{what} behind 100,000 other tasks, over one", values[2] / values[1], 1.5, note)


def submit_and_wait(cluster: Cluster, app: Celery, event: dict[str, Any]) -> float:
    sleep(random.uniform(0, 0.05))  # so as not to keep step with the worker's polling
    position, begun = cluster.server.redis.xrevrange("reknit:updates", count=1)[0][0], perf_counter()
    app.send_task("reknit.submit", [event])
    eventually(lambda: cluster.server.redis.xread({"reknit:updates": position}, block=4000))
    return perf_counter() - begun


def nudge(document: dict[str, Any], rng: random.Random, extra: int = 2) -> dict[str, Any]:
    """A local disruption: one activity will take a little longer."""
    activity = rng.choice(document["activities"])["id"]
    return cases.cloud_event("activity.delayed", document["id"], next(_numbers), activity=activity, at=0, extra=extra)


def small_plants(cluster: Cluster, number: int) -> list[dict[str, Any]]:
    documents = [plants.parallel_machines(200, seed) | {"id": f"plant-{seed}"} for seed in range(number)]
    for document in documents:
        cluster.put(document)
    return documents


def drain(cluster: Cluster, events: list[dict[str, Any]]) -> float:
    """Return the events settled per second, from sending the first to publishing the last."""
    redis = cluster.server.redis
    pipeline, published = redis.pipeline(), redis.xinfo_stream("reknit:updates")["entries-added"]
    for event in events:
        pipeline.xadd("reknit:events", {"event": json.dumps(event)})
    begun = perf_counter()
    pipeline.execute()
    eventually(lambda: redis.xinfo_stream("reknit:updates")["entries-added"] == published + len(events), 300)
    return len(events) / (perf_counter() - begun)


def redis_cpu(cluster: Cluster) -> float:
    info = cluster.server.redis.info("cpu")
    return float(info["used_cpu_sys"] + info["used_cpu_user"])


@contextmanager
def stock_celery(cluster: Cluster) -> Iterator[Any]:
    url = cluster.url[:-1] + "1"
    command = [sys.executable, "-m", "celery", "-A", "benchmarks.empty_task", "worker", "--concurrency", "2"]
    worker = Process(
        cluster, [*command, "--without-gossip", "--without-mingle"], environment() | {"EMPTY_TASK_URL": url}
    )
    with empty_task.create(url) as app:
        app.send_task("empty").get(timeout=30)
        yield app
    worker.kill()


if __name__ == "__main__":
    main()
