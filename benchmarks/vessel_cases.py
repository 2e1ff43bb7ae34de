"""Shops without buffers and breweries, each paired with a disruption."""

import random
from collections.abc import Iterator
from itertools import pairwise, permutations

from benchmarks import cases, laying_out, plants
from benchmarks.cases import Case
from benchmarks.plants import Document

_BEERS = ("lager", "ale", "stout", "wheat")


def blocking_shop(jobs: int, machines: int, seed: int, choices: int = 1) -> Document:
    """A job shop in which each job stays on its machine until the next one takes it."""
    document = plants.job_shop(jobs, machines, seed, choices)
    for constraint in document["constraints"]:
        constraint["blocking"] = True
    return _laid_out(document)


def brewery(batches: int, lines: int, seed: int) -> Document:
    """A batch is always in some vessel, and ferments in the tank that it filled. Another beer needs a cleaning.

    A crew begins four of the seven steps. No cleaning is longer than two others together.
    """
    rng, sizes = random.Random(seed), {"Tun": 1, "Kettle": 1, "Tank": 5, "Filter": 1, "Bright": 2, "Filler": 1}
    pools = {kind: [f"{kind}{k}" for k in range(size * lines)] for kind, size in sizes.items()}
    resources: list[Document] = [{"id": "Crew", "capacity": lines + 1}]
    for kind, names in pools.items():
        rows = [{"before": a, "after": b, "duration": rng.randint(6, 12)} for a, b in permutations(_BEERS, 2)]
        resources += [{"id": name, "setups": rows if kind in ("Tank", "Bright", "Filler") else []} for name in names]
    activities, constraints = [], []
    for b in range(batches):
        beer, tanks, steps = rng.choice(_BEERS), rng.sample(pools["Tank"], 4), []
        for name, vessels, shortest, longest, crewed in (
            ("mash", pools["Tun"], 15, 30, 8),
            ("boil", pools["Kettle"], 15, 30, 0),
            ("fill", tanks, 8, 12, 8),
            ("ferment", tanks, 70, 160, 0),
            ("filter", pools["Filter"], 12, 28, 10),
            ("rest", pools["Bright"], 20, 50, 0),
            ("bottle", pools["Filler"], 12, 26, 12),
        ):
            step = {"id": f"B{b}.{name}", "order": f"B{b}", "duration": rng.randint(shortest, longest), "family": beer}
            needs = [{"resources": ["Crew"], "duration": crewed}] if crewed else []
            steps.append(step | {"resources": vessels, "needs": needs})
        activities += steps
        for first, second in pairwise(step["id"] for step in steps):
            rules = {"blocking": True, "same_resource": first.endswith(".fill")}
            constraints.append({"predecessor": first, "successor": second, **rules})
    orders = [{"id": f"B{b}"} for b in range(batches)]
    return _laid_out(
        {"id": "plant", "resources": resources, "orders": orders, "activities": activities, "constraints": constraints}
    )


def outage(document: Document, rng: random.Random) -> Document:
    """A quarter of the way through, a resource that is at work goes down for a tenth of the plan."""
    at, span = cases.span(document) // 4, cases.span(document)
    resource = rng.choice(_running(document, at))["resource"]
    return cases.cloud_event("machine.breakdown", resource=resource, at=at, until=at + span // 10)


def overrun(document: Document, rng: random.Random) -> Document:
    """A quarter of the way through, the longest step that is running turns out to need about twice its time."""
    at = cases.span(document) // 4
    late = max(_running(document, at), key=lambda activity: activity["duration"])
    return cases.cloud_event(
        "activity.delayed", activity=late["id"], at=at, extra=late["duration"] + rng.randint(0, 20)
    )


def filter_down(document: Document, _: random.Random) -> Document:
    """The full tanks have to wait, or share another filter."""
    span = cases.span(document)
    return cases.cloud_event("machine.breakdown", resource="Filter0", at=span // 3, until=span // 3 + span // 8)


def generated(seed: int) -> Iterator[Case]:
    rng = random.Random(seed)
    for name, build, disrupt in (
        ("blocking-outage", lambda s: blocking_shop(10, 10, s), outage),
        ("blocking-overrun", lambda s: blocking_shop(15, 10, s), overrun),
        ("blocking-hot", lambda s: blocking_shop(20, 10, s), cases.hot_order),
        ("blocking-flexible-outage", lambda s: blocking_shop(30, 10, s, choices=2), outage),
        ("blocking-outage", lambda s: blocking_shop(50, 15, s), outage),
        ("brewery-outage", lambda s: brewery(16, 1, s), outage),
        ("brewery-hot", lambda s: brewery(25, 1, s), cases.hot_order),
        ("brewery-overrun", lambda s: brewery(40, 2, s), overrun),
        ("brewery-filter-down", lambda s: brewery(60, 2, s), filter_down),
        ("brewery-outage", lambda s: brewery(140, 3, s), outage),
    ):
        document = build(rng.randrange(2**32))
        yield cases.case(f"{name}-{len(document['activities'])}", document, disrupt(document, rng))


def _running(document: Document, at: int) -> list[Document]:
    return [a for a in document["activities"] if a["start"] < at < a["start"] + a["duration"]]


def _laid_out(document: Document) -> Document:
    chains = [[a for a in document["activities"] if a["order"] == order["id"]] for order in document["orders"]]
    laying_out.thread(document, chains)
    return document
