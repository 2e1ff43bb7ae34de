"""Seeded plants with many rules at once, of any size: shifts, setups, crews, a furnace, releases and due dates."""

import random
from itertools import pairwise, permutations

import reknit
from benchmarks import cases
from benchmarks.plants import Document

STEPS, FAMILIES = 10, "uvwxyz"
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
_MINUTES_OF_WORK_A_WEEK, _WEEK = 5 * 16 * 60, 7 * 24 * 60


def whole_plant(size: int, seed: int, crews: bool = True, load: float = 0.7, allowance: float = 4) -> Document:
    """Orders of ten steps come in at a rate that keeps ten machines about that busy, before setups.

    Each is due after `allowance` times its own work, counted in working time. With `crews`, every step on a machine
    needs one of nine operators, and one step of each order takes a part of a furnace that never closes.
    """
    rng = random.Random(seed)
    machines, operators = [f"M{r}" for r in range(10)], [f"Operator {r}" for r in range(9 if crews else 0)]
    resources: list[Document] = [{"id": name, "calendar": "two shifts"} for name in machines + operators]
    for machine in resources[: len(machines)]:
        machine["setups"] = [
            {"before": a, "after": b, "duration": rng.choice([5, 10, 20, 30])} for a, b in permutations(FAMILIES, 2)
        ]
    orders, activities, constraints = [], [], []
    for number in range(size // STEPS):
        name, family = f"O{number}", rng.choice(FAMILIES)
        steps = [_step(rng, machines, operators) | {"family": family} for _ in range(STEPS)]
        if crews:
            firing = {"duration": rng.choice([120, 180, 240]), "resources": ["Furnace"], "units": rng.randint(1, 3)}
            steps[rng.randrange(STEPS)] = firing
        steps = [step | {"id": f"{name}.{k}", "order": name} for k, step in enumerate(steps)]
        release = number * 50 * STEPS / len(machines) / load
        due = release + allowance * sum(step["duration"] for step in steps)
        orders.append({"id": name, "release": _minute(release), "due": _minute(due), "priority": rng.choice([1, 2, 4])})
        activities += steps
        constraints += [{"predecessor": a["id"], "successor": b["id"]} for a, b in pairwise(steps)]
    shifts = [{"days": WEEKDAYS, "start": "06:00", "end": "22:00"}]
    return {
        "id": "plant",
        "origin": "2026-01-05T06:00:00Z",
        "calendars": [{"id": "two shifts", "time_zone": "UTC", "shifts": shifts}],
        "resources": resources + [{"id": "Furnace", "capacity": 6}] * crews,
        "orders": orders,
        "activities": activities,
        "constraints": constraints,
    }


def running(document: Document) -> Document:
    """Return the plant with a first plan, and with its due dates put off where that plan would miss them."""
    schedule = reknit.plan(document, cutoff=0, objective="tardiness").schedule
    ends = {activity.order: activity.end or 0 for activity in sorted(schedule.activities, key=lambda a: a.end or 0)}
    result = schedule.model_dump(mode="json", exclude_defaults=True)
    return result | {"orders": [order | {"due": max(order["due"], ends[order["id"]])} for order in result["orders"]]}


def stop(resource: str = "M1", day: int = 8) -> Document:
    """A resource stops for the first eight hours of a day, counted from the first Monday."""
    return cases.cloud_event("machine.breakdown", resource=resource, at=1440 * day, until=1440 * day + 480)


def _step(rng: random.Random, machines: list[str], operators: list[str]) -> Document:
    step = {"duration": rng.randint(5, 95), "resources": rng.sample(machines, rng.randint(1, 3)), "interruptible": True}
    return step | ({"needs": [{"resources": rng.sample(operators, 3)}]} if operators else {})


def _minute(worked: float) -> int:
    weeks, rest = divmod(int(worked), _MINUTES_OF_WORK_A_WEEK)
    days, minutes = divmod(rest, _MINUTES_OF_WORK_A_WEEK // 5)
    return weeks * _WEEK + days * 1440 + minutes
