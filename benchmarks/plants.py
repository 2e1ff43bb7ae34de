"""Seeded plants to measure on, as schedule documents with a feasible plan."""

import random
from itertools import pairwise, permutations
from typing import Any

import reknit

Document = dict[str, Any]


def parallel_machines(size: int, seed: int, component: int = 8, resources: int = 20) -> Document:
    """The kind that Barták and Vlk measured: one group of resources, and components tied by start-to-start lags.

    They give no more than that, so the rest is chosen here: durations of 1 to 20, about 90 % load, and up to 14
    lags (28 inequalities) in a component of 8, each with up to 15 of slack either way.
    """
    rng = random.Random(seed)
    machines = [f"M{r}" for r in range(resources)]
    free_at = dict.fromkeys(machines, 0)
    activities: list[Document] = []
    for i in range(size):
        machine = min(machines, key=free_at.__getitem__)
        start, duration = free_at[machine] + int(rng.expovariate(0.62)), rng.randint(1, 20)
        free_at[machine] = start + duration
        activities.append(
            {"id": f"A{i}", "duration": duration, "resources": machines, "start": start, "resource": machine}
        )
    # A component's members are drawn from one stretch of the plan.
    stretch, shuffled = 8 * component, []
    for first in range(0, size, stretch):
        shuffled += rng.sample(activities[first : first + stretch], len(activities[first : first + stretch]))
    orders, constraints = [], []
    for first in range(0, size, component):
        orders.append({"id": f"O{first // component}"})
        members = sorted(shuffled[first : first + component], key=lambda activity: activity["start"])
        for position, later in enumerate(members):
            later["order"] = orders[-1]["id"]
            constraints += [
                _loose_lag(rng, earlier, later)
                for earlier in rng.sample(members[:position], min(position, rng.choice([1, 2, 2])))
            ]
    return _document(machines, orders, activities, constraints)


def job_shop(jobs: int, machines: int, seed: int, choices: int = 1, longest_wait: int | None = None) -> Document:
    """Each job visits `machines` steps of 1 to 99; a step may use `choices` resources."""
    rng = random.Random(seed)
    names = [f"M{r}" for r in range(machines)]
    activities, constraints = [], []
    for j in range(jobs):
        steps = [
            {
                "id": f"J{j}.{k}",
                "order": f"J{j}",
                "duration": rng.randint(1, 99),
                "resources": [machine, *rng.sample([m for m in names if m != machine], choices - 1)],
            }
            for k, machine in enumerate(rng.sample(names, machines))
        ]
        activities += steps
        constraints += [{"predecessor": a["id"], "successor": b["id"], "max": longest_wait} for a, b in pairwise(steps)]
    return _document(names, [{"id": f"J{j}"} for j in range(jobs)], activities, constraints)


def shop_floor(jobs: int, machines: int, seed: int) -> Document:
    """A flexible job shop with breaks, interruptible work, setups, durations by resource and some maximum waits."""
    rng, document = random.Random(seed), job_shop(jobs, machines, seed, choices=3)
    for resource in document["resources"]:
        resource["unavailable"] = [{"start": start, "end": start + 30} for start in range(450, 200 * jobs, 480)]
    for resource in document["resources"][::3]:
        resource["setups"] = [
            {"before": a, "after": b, "duration": rng.randint(5, 25)} for a, b in permutations("wxyz", 2)
        ]
    for activity in document["activities"]:
        activity |= {"family": rng.choice("wxyz"), "interruptible": rng.random() < 0.5}
        activity["durations"] = {activity["resources"][-1]: activity["duration"] * 3 // 2}
    for constraint in rng.sample(document["constraints"], len(document["constraints"]) // 10):
        constraint["max"] = 90
    return document


def on_shifts(jobs: int, machines: int, seed: int) -> Document:
    """Orders of twelve steps, with two shifts on weekdays and setups everywhere. Half of the work may pause."""
    rng, document = random.Random(seed), job_shop(jobs, 12, seed)
    names, weekdays = [f"M{r}" for r in range(machines)], ["mon", "tue", "wed", "thu", "fri"]
    shifts = [{"days": weekdays, "start": start, "end": end} for start, end in (("06:00", "14:00"), ("14:30", "22:00"))]
    changeovers = [{"before": a, "after": b, "duration": rng.randint(5, 25)} for a, b in permutations("wxyz", 2)]
    for activity in document["activities"]:
        activity |= {
            "resources": rng.sample(names, 3),
            "family": rng.choice("wxyz"),
            "interruptible": rng.random() < 0.5,
        }
    return document | {
        "origin": "2026-03-02T06:00:00+01:00",
        "calendars": [{"id": "two shifts", "time_zone": "Europe/Prague", "shifts": shifts}],
        "resources": [{"id": name, "calendar": "two shifts", "setups": changeovers} for name in names],
    }


def planned(document: Document) -> Document:
    """Return the document with a plan, and due dates that it just meets."""
    schedule = reknit.plan(reknit.Schedule.model_validate(document), cutoff=0).schedule
    ends: dict[str | None, int] = {}
    for activity in schedule.activities:
        ends[activity.order] = max(ends.get(activity.order, 0), activity.end or 0)
    result = schedule.model_dump(mode="json", exclude_defaults=True)
    return result | {"orders": [{"id": order.id, "due": ends[order.id]} for order in schedule.orders]}


def _loose_lag(rng: random.Random, earlier: Document, later: Document) -> Document:
    distance = later["start"] - earlier["start"]
    return {
        "predecessor": earlier["id"],
        "successor": later["id"],
        "type": "start_to_start",
        "min": distance - rng.randint(0, min(15, distance)),
        "max": distance + rng.randint(0, 15) if rng.randrange(10) < 7 else None,
    }


def _document(
    machines: list[str], orders: list[Document], activities: list[Document], lags: list[Document]
) -> Document:
    resources = [{"id": name} for name in machines]
    return {"id": "plant", "resources": resources, "orders": orders, "activities": activities, "constraints": lags}
