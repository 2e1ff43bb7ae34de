"""Plants paired with a disruption."""

import gzip
import json
import random
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import reknit
from benchmarks import plants
from benchmarks.plants import Document

FOLDER_HELP = (
    'a folder of cases (*.json.gz, each {"schedule": ..., "event": ...}) or of job shop files, which get an outage'
)


@dataclass(frozen=True)
class Case:
    name: str
    schedule: reknit.Schedule
    event: reknit.Event
    objective: Any = "balanced"


def cloud_event(kind: str, subject: str = "plant", number: int = 1, **data: Any) -> Document:
    envelope = {"specversion": "1.0", "id": str(number), "source": "benchmark", "subject": subject}
    return {**envelope, "type": f"reknit.{kind}", "data": data}


def loss(document: Document, rng: random.Random, after: float = 0) -> Document:
    """A resource fails for good, that share of the way through the plan."""
    used = sorted({activity["resource"] for activity in document["activities"]})
    return cloud_event("machine.breakdown", document["id"], resource=rng.choice(used), at=int(after * span(document)))


def outage(document: Document, rng: random.Random, announced: bool = False) -> Document:
    """One of the busier resources is down for a tenth of the plan, a quarter of the way through."""
    load = Counter[str]()
    for activity in _placed(document):
        load[activity["resource"]] += activity["duration"]
    resource, _ = rng.choice(load.most_common(len(load) // 2 + 1))
    start, length = (
        span(document) // 4,
        min(span(document) // 10, 20 * max(a["duration"] for a in document["activities"])),
    )
    times = {"at": 0 if announced else start, "start": start, "until": start + length}
    return cloud_event("machine.breakdown", document["id"], resource=resource, **times)


def hot_order(document: Document, rng: random.Random) -> Document:
    """A copy of an order arrives a fifth of the way through, and is due in 1.3 times its own work.

    Its routes are left to the repair.
    """
    order, at = rng.choice(document["orders"])["id"], span(document) // 5
    steps = {a["id"]: a for a in document["activities"] if a["order"] == order}
    kept = ("duration", "durations", "costs", "resources", "family", "interruptible", "units", "needs")
    activities = [{"id": f"hot-{name}"} | {key: a[key] for key in kept if key in a} for name, a in steps.items()]
    for activity in (a for a in activities if "needs" in a):
        activity["needs"] = [need | {"resource": None} for need in activity["needs"]]
    constraints = [
        c | {"predecessor": f"hot-{c['predecessor']}", "successor": f"hot-{c['successor']}"}
        for c in document["constraints"]
        if c["successor"] in steps
    ]
    choices = [
        {
            "id": f"hot-{c['id']}",
            "options": [o | {"activities": [f"hot-{i}" for i in o["activities"]]} for o in c["options"]],
        }
        for c in document.get("choices", [])
        if any(i in steps for option in c["options"] for i in option["activities"])
    ]
    due = at + int(1.3 * sum(a["duration"] for a in _placed(document) if a["id"] in steps))
    return cloud_event(
        "order.hot",
        document["id"],
        at=at,
        order={"id": "hot", "due": due},
        activities=activities,
        constraints=constraints,
        **({"choices": choices} if choices else {}),
    )


def case(name: str, document: Document, event: Document, objective: str = "balanced") -> Case:
    return Case(name, reknit.Schedule.model_validate(document), reknit.Event.model_validate(event), objective)


def generated(seed: int) -> Iterator[Case]:
    rng = random.Random(seed)
    parallel, large = plants.parallel_machines(200, seed), plants.parallel_machines(2072, seed)
    failure = loss(parallel, rng)
    for objective in ("balanced", "total_shift", "moved", "max_shift"):
        yield case("parallel-200", parallel, failure, objective)
    yield case("parallel-2072", large, loss(large, rng))
    yield case("parallel-2072-outage", large, outage(large, rng, announced=True))

    def announced(document: Document, rng: random.Random) -> Document:
        return outage(document, rng, announced=True)

    shops: list[tuple[str, Document, Callable[[Document, random.Random], Document], str]] = [
        ("job-shop-400", plants.job_shop(20, 20, seed), outage, "balanced"),
        ("job-shop-400", plants.job_shop(20, 20, seed), outage, "tardiness"),
        ("job-shop-2000", plants.job_shop(100, 20, seed), outage, "balanced"),
        ("job-shop-hot", plants.job_shop(20, 15, seed), hot_order, "balanced"),
        ("flexible-lost", plants.job_shop(30, 10, seed, choices=4), lambda d, r: loss(d, r, after=0.2), "balanced"),
        ("flexible-hot", plants.job_shop(30, 10, seed, choices=3), hot_order, "balanced"),
        ("flexible-max-lag", plants.job_shop(20, 10, seed, choices=2, longest_wait=45), announced, "balanced"),
        ("max-lag", plants.job_shop(30, 10, seed, longest_wait=25), announced, "balanced"),
        ("no-wait", plants.job_shop(15, 10, seed, longest_wait=0), announced, "balanced"),
        ("shop-floor", plants.shop_floor(15, 8, seed), announced, "balanced"),
    ]
    for name, unplanned, disrupt, objective in shops:
        document = plants.planned(unplanned)
        yield case(name, document, disrupt(document, rng), objective)


def from_folder(folder: Path) -> Iterator[Case]:
    for path in sorted(folder.iterdir()):
        if path.name.endswith(".json.gz"):
            stored = json.loads(gzip.decompress(path.read_bytes()))
            yield case(path.name.removesuffix(".json.gz"), stored["schedule"], stored["event"])
        elif path.is_file() and path.suffix not in (".csv", ".json", ".md"):
            document = plants.planned(reknit.read_schedule(path).model_dump(mode="json"))
            yield case(path.stem, document, outage(document, random.Random(path.stem)))


def span(document: Document) -> int:
    return int(max(activity["start"] + activity["duration"] for activity in _placed(document)))


def _placed(document: Document) -> list[Document]:
    return [activity for activity in document["activities"] if activity.get("start") is not None]
