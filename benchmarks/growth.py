"""Looking for cliffs: each dimension of a plant grows tenfold, and the time of an event should not grow much more."""

import argparse
import random
from collections.abc import Callable
from functools import partial
from itertools import pairwise, permutations

import reknit
from benchmarks import cases, plants, whole_plants
from benchmarks.plants import Document
from benchmarks.report import at_most
from benchmarks.speed import timed

Disturbed = tuple[Document, Document]
MOST_GROWTH = 15


def whole_plant(size: int) -> Disturbed:
    return whole_plants.running(whole_plants.whole_plant(size, seed=1)), whole_plants.stop()


def machines(count: int) -> Disturbed:
    document = plants.parallel_machines(2000, seed=1, resources=count)
    return document, cases.loss(document, random.Random(1))


def rosters(count: int) -> Disturbed:
    """Each machine has a calendar of its own."""
    document = plants.on_shifts(40, count, seed=1)
    calendar = document["calendars"][0]
    document["calendars"] = [
        calendar
        | {
            "id": f"R{k}",
            "shifts": [{"days": whole_plants.WEEKDAYS, "start": "06:00", "end": f"{18 + k % 6}:{k % 60:02}"}],
        }
        for k in range(count)
    ]
    for k, resource in enumerate(document["resources"]):
        resource["calendar"] = f"R{k}"
    return plants.planned(document), cases.cloud_event("machine.breakdown", resource="M1", at=600, until=630)


def capacity(size: int) -> Disturbed:
    """A full pool with a twentieth as many units as activities loses half of them."""
    rng, free = random.Random(1), [0] * (size // 20)
    activities = []
    for i in range(size):
        start, duration = free[i % len(free)], rng.randint(300, 3600)
        activities.append({"id": f"A{i}", "duration": duration, "resources": ["P"], "start": start, "resource": "P"})
        free[i % len(free)] += duration
    document = {"id": "plant", "resources": [{"id": "P", "capacity": len(free)}], "activities": activities}
    return document, cases.cloud_event("machine.breakdown", resource="P", at=1000, units=len(free) // 2)


def families(count: int) -> Disturbed:
    """The rows of setups are the dimension, so the families grow by its root."""
    rng, document = random.Random(1), plants.job_shop(100, 10, seed=1, choices=2)
    names = [f"F{k}" for k in range(round(count**0.5))]
    for resource in document["resources"]:
        resource["setups"] = [
            {"before": a, "after": b, "duration": rng.randint(5, 25)} for a, b in permutations(names, 2)
        ]
    for activity in document["activities"]:
        activity["family"] = rng.choice(names)
    return _with_an_outage(document)


def downtime(count: int) -> Disturbed:
    document = plants.job_shop(100, 10, seed=1, choices=2)
    for resource in document["resources"]:
        resource["unavailable"] = [{"start": 480 * k + 450, "end": 480 * k + 480} for k in range(count)]
    return _with_an_outage(document)


def steps(count: int) -> Disturbed:
    """Twenty orders of so many steps."""
    document = plants.job_shop(2 * count, 10, seed=1, choices=2)
    document["orders"] = document["orders"][:20]
    for i, activity in enumerate(document["activities"]):
        activity["order"] = f"J{i // count}"
    links = pairwise(document["activities"])
    document["constraints"] = [
        {"predecessor": a["id"], "successor": b["id"]} for a, b in links if a["order"] == b["order"]
    ]
    return _with_an_outage(document)


def parked(jobs: int) -> Disturbed:
    """Every order has a deadline that it just meets, and a machine is down for a tenth of the plan."""
    document, event = _with_an_outage(plants.job_shop(jobs, 10, seed=1, choices=2))
    return document | {"orders": [{"id": order["id"], "deadline": order["due"]} for order in document["orders"]]}, event


def _with_an_outage(unplanned: Document) -> Disturbed:
    document = plants.planned(unplanned)
    return document, cases.outage(document, random.Random(1))


DIMENSIONS: dict[str, tuple[Callable[[int], Disturbed], int]] = {
    "activities of a whole plant": (whole_plant, 5000),
    "machines": (machines, 20),
    "rosters": (rosters, 20),
    "activities in a pool of a twentieth": (capacity, 2000),
    "rows of setups": (families, 100),
    "windows of downtime": (downtime, 100),
    "steps of an order": (steps, 50),
    "orders, with work parked": (parked, 40),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="a word from the name of a dimension")
    only = parser.parse_args().only
    for name, (make, size) in DIMENSIONS.items():
        if only in name:
            small, large = make(size), make(10 * size)
            first, tenfold = seconds(small, cutoff=0), seconds(large, cutoff=0)
            note = f"{1000 * first:.0f} ms, {1000 * tenfold:.0f} ms"
            at_most(f"{10 * size:,} {name} over {size:,}", tenfold / first, MOST_GROWTH, note)
            at_most("  and the call over a cut-off of 1 s", seconds(large, cutoff=1), 1.07)
    if only in "rosters":
        at_most("65 rosters over 64", seconds(rosters(65), cutoff=0) / seconds(rosters(64), cutoff=0), 1.5)
    if only in "parked":
        at_most("With work parked, no cut-off over 0.2 s", seconds(parked(200), cutoff=0) / 0.2, 1)
    if only in "whole plant":
        small_cost, large_cost = cost(whole_plant(5000)), cost(whole_plant(50_000))
        at_most("The cost of one stop, among 50,000 over 5,000", large_cost / small_cost, 1.5, f"{small_cost:,.0f}")


def seconds(disturbed: Disturbed, cutoff: float) -> float:
    """The least of three calls, each on a schedule that it has not seen."""
    repair = partial(reknit.recover, event=reknit.Event.model_validate(disturbed[1]), cutoff=cutoff)
    return min(timed(repair, reknit.Schedule.model_validate(disturbed[0])) for _ in range(3))


def cost(disturbed: Disturbed) -> float:
    """The two plants begin alike, so the stop is the same."""
    outcome = reknit.recover(reknit.Schedule.model_validate(disturbed[0]), disturbed[1], objective="delivery")
    priority = {order.id: order.priority for order in outcome.schedule.orders}
    late = sum(priority[o.order] * max(0, (o.after or 0) - (o.due or 0)) for o in outcome.orders)
    return outcome.distance.total_shift + 50 * outcome.distance.changed + 5 * late


if __name__ == "__main__":
    main()
