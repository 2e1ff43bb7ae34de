"""A seeded soak: events flow while faults are injected, and at the end the books must balance."""

import argparse
import json
import os
import random
import signal
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from redis import RedisError
from tqdm import trange

import reknit
from benchmarks.report import at_most
from tests.support import faulty_worker, oracle
from tests.support.builders import overrun, small_plant
from tests.support.proxy import LossyProxy
from tests.support.random_events import random_disruption
from tests.support.random_plants import random_plant
from tests.support.servers import ROOT, Cluster, eventually

_CUTOFF = 0.05
_KEEP_ALL = {"keep_updates": 10**6, "keep_versions": 10**6, "keep_dead_letters": 10**6}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {"seed": 0, "events": 2000, "schedules": 20, "workers": 3, "faults": 100}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder, Cluster(Path(folder)) as cluster:
        cluster.start_server(config=(ROOT / "config/redis.conf").read_text())
        soak = Soak(cluster, random.Random(arguments.seed), arguments.schedules, arguments.workers)
        for _ in trange(arguments.faults, leave=False):
            for _ in range(-(-arguments.events // arguments.faults)):
                soak.send()
            soak.inject()
        problems = soak.audit()
        print(f"{len(soak.accepted)} events, {sum(soak.injected.values())} faults: {dict(soak.injected)}")
        print(
            "\n".join(problems) or "Each took effect once and in order; every version is feasible and replays exactly."
        )
        soak.time_the_recoveries()
    sys.exit(bool(problems))


class Soak:
    def __init__(self, cluster: Cluster, rng: random.Random, schedules: int, workers: int) -> None:
        self.cluster, self.rng, self.redis = cluster, rng, cluster.server.redis
        self.first = {}
        for name in (f"plant-{i}" for i in range(schedules)):
            self.first[name] = reknit.Schedule.model_validate(random_plant(rng, 30, machines=5) | {"id": name})
            cluster.put(self.first[name].model_dump(), **_KEEP_ALL)
        self.proxy = cluster.stack.enter_context(LossyProxy(cluster.server.port, marker=b'"keep_versions"'))
        self.workers = [
            cluster.start_worker(
                program=faulty_worker.PROGRAM, cutoff=_CUTOFF, concurrency=2, redis_url=url, **_KEEP_ALL
            )
            for url in [self.proxy.url] + [cluster.url] * (workers - 1)
        ]
        self.accepted: list[dict[str, Any]] = []
        self.injected = Counter[str]()
        self.clocks = dict.fromkeys(self.first, 0)

    def send(self) -> None:
        """Like a bus: repeat until Redis answers. Some events are repeated anyway, and some are invalid or poison."""
        name = self.rng.choice(list(self.first))
        self.clocks[name] += self.rng.random() < 0.3
        event = random_disruption(self.rng, self.first[name].model_copy(update={"now": self.clocks[name]})) | {
            "subject": name
        }
        event["fault"] = self.rng.choices([None, "raise", "infeasible", "raise always", "die"], [1000, 10, 10, 2, 0.5])[
            0
        ]
        for _ in range(1 + (self.rng.random() < 0.05)):
            eventually(lambda: self.cluster.send(event))
        self.accepted.append(event)
        time.sleep(0.02)

    def inject(self) -> None:
        worker = self.rng.choice(self.workers)
        faults: dict[str, Callable[[], object]] = {
            "kill a child": lambda: [os.kill(pid, signal.SIGKILL) for pid in worker.children()[:1]],
            "kill a worker": lambda: (worker.kill(), worker.start(), worker.started()),
            "stop a worker": lambda: (
                worker.process.terminate(),
                worker.process.wait(60),
                worker.start(),
                worker.started(),
            ),
            "freeze a worker": lambda: (
                worker.signal_all(signal.SIGSTOP),
                self._meanwhile(3.5),
                worker.signal_all(signal.SIGCONT),
            ),
            "kill Redis": lambda: (self.cluster.server.kill(), self.cluster.server.start()),
            "read-only Redis": lambda: self._configure_for_a_while("min-replicas-to-write", 1, 0),
            "full Redis": lambda: self._configure_for_a_while("maxmemory", 1, 0),
            "flush scripts": self.redis.script_flush,
            "delete Celery's lists": lambda: self.redis.delete("celery", "reknit:wake"),
            "lose a reply": lambda: setattr(self.proxy, "lost", 0),
            "garbage": lambda: self.cluster.send(self.rng.randbytes(50)),
        }
        name = self.rng.choice(list(faults))
        # A burst first, so that the fault meets work in flight.
        for _ in range(3):
            eventually(lambda: self.cluster.send(self.rng.choice(self.accepted)))
        with suppress(ProcessLookupError):
            faults[name]()
        self.injected[name] += 1

    def audit(self) -> list[str]:
        eventually(lambda: not self.redis.xlen("reknit:events") and not self.redis.zcard("reknit:waiting"), 180)
        published, sent = defaultdict(list), defaultdict(list)
        for update in self.cluster.updates():
            published[update.get("subject")].append(update["data"])
        for event in self.accepted:
            sent[event["subject"]].append(event["id"])
        problems = [f"worker {w.process.pid} exited" for w in self.workers if w.process.poll() is not None]
        for name in self.first:
            if [data["cause"]["id"] for data in published[name][1:]] != sent[name]:
                problems.append(f"{name}: the updates are not the accepted events, once each and in order")
            problems += self._replay(name, [data for data in published[name][1:] if "version" in data])
        poison = {event["id"] for event in self.accepted if event["fault"] in ("die", "raise always")}
        gave_up = {d["cause"]["id"] for name in self.first for d in published[name] if "tries" in d.get("error", "")}
        return problems + [f"event {name} was given up on although it is sound" for name in gave_up - poison]

    def time_the_recoveries(self) -> None:
        self.cluster.put(small_plant(), **_KEEP_ALL)
        for worker in self.workers:
            worker.ready()
        for whole in (False, True):
            event = self.cluster.send(overrun(fault="slow"))
            ((worker, pid),) = eventually(lambda event=event: self._working_on(event))
            begun = time.monotonic()
            worker.kill() if whole else os.kill(pid, signal.SIGKILL)
            self.cluster.update_for(event)
            seconds = time.monotonic() - begun - faulty_worker.SLOW_SECONDS
            at_most(
                f"Seconds to finish the event of a killed {'worker' if whole else 'child'}, less the repair", seconds, 5
            )
        waits = []
        for _ in range(10):
            self.cluster.server.kill()
            time.sleep(self.rng.uniform(0, 1.5))
            self.cluster.server.start()
            begun = time.monotonic()
            event = self.cluster.send(overrun())
            eventually(lambda event=event: event["id"].encode() in self._latest_cause())
            waits.append(time.monotonic() - begun)
        at_most("Seconds to go on after Redis restarts, worst of 10", max(waits), 2)

    def _replay(self, name: str, updates: list[dict[str, Any]]) -> list[str]:
        problems, places = [], _places(self.first[name])
        for number, data in enumerate(updates, 2):
            for change in data["changes"]:
                if places.pop(change["activity"], None) != change["before"]:
                    problems.append(f"{name}, version {number}: {change['activity']} was not where the change says")
                places |= {change["activity"]: change["after"]} if change["after"] else {}
            stored = self.cluster.get(name, number)
            if data["version"] != number or places != _places(stored) or oracle.faults(stored.model_dump()):
                problems.append(f"{name}, version {number}: out of turn, not what the changes give, or infeasible")
        return (
            problems
            if places == _places(self.cluster.get(name))
            else [*problems, f"{name}: the final snapshot differs"]
        )

    def _working_on(self, event: dict[str, Any]) -> list[tuple[Any, int]]:
        return [(w, e["pid"]) for w in self.workers for e in w.logged("repairing") if e["event_id"] == event["id"]]

    def _latest_cause(self) -> bytes:
        ((_, fields),) = self.redis.xrevrange("reknit:updates", count=1)
        return str((json.loads(fields[b"event"])["data"]["cause"] or {}).get("id")).encode()

    def _meanwhile(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        while time.monotonic() < until:
            self.send()
            time.sleep(0.2)

    def _configure_for_a_while(self, name: str, value: int, usual: int) -> None:
        self.redis.config_set(name, value)
        with suppress(RedisError):
            self.cluster.send(self.rng.choice(self.accepted))
        time.sleep(0.5)
        self.redis.config_set(name, usual)


def _places(schedule: reknit.Schedule) -> dict[str, dict[str, Any]]:
    return {
        a.id: {"start": a.start, "resource": a.resource} | ({"needs": [n.resource for n in a.needs]} if a.needs else {})
        for a in schedule.activities
        if a.start is not None
    }


if __name__ == "__main__":
    main()
