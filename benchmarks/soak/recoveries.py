"""How long the service takes to go on after a fault."""

import json
import os
import random
import signal
import time
from typing import Any

from benchmarks.report import at_most
from benchmarks.soak.site import Site
from tests.support import faulty_worker
from tests.support.builders import overrun, small_plant
from tests.support.servers import Worker, eventually


def time_the_recoveries(site: Site, rng: random.Random) -> None:
    cluster = site.cluster
    cluster.put(small_plant())
    for victim in ("child", "worker"):
        event = cluster.send(overrun(fault="slow"))
        ((worker, pid),) = eventually(lambda event=event: _working_on(site, event))
        begun = time.monotonic()
        worker.kill() if victim == "worker" else os.kill(pid, signal.SIGKILL)
        seconds = _published_at(site, event) - begun - faulty_worker.SLOW_SECONDS
        at_most(f"Seconds to finish the event of a killed {victim}, less the repair", seconds, 5)
    waits = []
    for _ in range(10):
        cluster.server.kill()
        time.sleep(rng.uniform(0, 1.5))
        cluster.server.start()
        begun = time.monotonic()
        waits.append(_published_at(site, cluster.send(overrun())) - begun)
    at_most("Seconds to go on after Redis restarts, worst of 10", max(waits), 2)


def _working_on(site: Site, event: dict[str, Any]) -> list[tuple[Worker, int]]:
    return [(w, line["pid"]) for w in site.workers for line in w.logged("repairing") if line["event_id"] == event["id"]]


def _published_at(site: Site, event: dict[str, Any]) -> float:
    def is_the_latest() -> bool:
        ((_, fields),) = site.redis.xrevrange("reknit:updates", count=1)
        return (json.loads(fields[b"event"])["data"]["cause"] or {}).get("id") == event["id"]

    eventually(is_the_latest)
    return time.monotonic()
