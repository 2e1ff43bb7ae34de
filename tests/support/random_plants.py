"""Seeded small plants that use every feature, and events for them."""

import reknit
from tests.support import oracle
from tests.support.builders import cloud_event, down, lag

FAMILIES = ["red", "blue", "white"]
LAG_TYPES = ["end_to_start", "end_to_start", "end_to_start", "start_to_start", "end_to_end", "start_to_end"]


def random_plant(rng, size, machines=3):
    """Return a feasible schedule document. The plan is laid out first, and the rules are fitted around it."""
    resources = [_random_resource(rng, f"M{r}") for r in range(rng.randint(1, machines))]
    orders = [{"id": f"O{o}", "priority": rng.randint(1, 3)} for o in range(1 + size // 3)]
    activities, last = [], {resource["id"]: (0, None) for resource in resources}
    for i in range(size):
        activity = random_activity(rng, f"A{i}", [resource["id"] for resource in resources])
        name = rng.choice(activity["resources"])
        resource, (free, family) = next(r for r in resources if r["id"] == name), last[name]
        setup = {(s["before"], s["after"]): s["duration"] for s in resource["setups"]}
        start = free + setup.get((family, activity["family"]), 0) + rng.choice([0, 0, 1, 3])
        while (end := oracle.finish(activity, resource, start)) is None:
            start += 1
        if end > start:
            last[name] = end, activity["family"]
        place = {"start": start, "resource": name, "end": end, "pinned": rng.random() < 0.1}
        activities.append({**activity, **place, "order": rng.choice(orders)["id"]})
    for order in orders:
        _date(rng, order, [a for a in activities if a["order"] == order["id"]])
    pairs = [rng.sample(activities, 2) for _ in range(rng.randint(0, size) if size > 1 else 0)]
    constraints = [_fitting_lag(rng, *sorted(pair, key=lambda a: a["start"] + rng.randint(0, 2))) for pair in pairs]
    return {
        "id": "plant",
        "resources": resources,
        "orders": orders,
        "activities": activities,
        "constraints": constraints,
    }


def random_activity(rng, name, machines):
    resources = rng.sample(machines, rng.randint(1, len(machines)))
    return {
        "id": name,
        "duration": rng.choice([0, 1, 2, 2, 3, 3, 4, 5, 6]),
        "resources": resources,
        "durations": {r: rng.randint(0, 7) for r in resources if rng.random() < 0.2},
        "family": rng.choice([None, *FAMILIES]),
        "interruptible": rng.random() < 0.3,
    }


def random_event(rng, schedule, rework=True, most_new=3):
    """Return a valid CloudEvent for a `reknit.Schedule`."""
    at = max(0, schedule.now + rng.choice([-4, -1, 0, 0, 1, 1, 2, 3, 5]))
    data = {"at": at, **({"on_expiry": "rework"} if rework and rng.random() < 0.3 else {})}
    machines, roll = [resource.id for resource in schedule.resources], rng.random()
    if roll < 0.15 and schedule.activities:
        return cloud_event(
            "activity.delayed", activity=rng.choice(schedule.activities).id, extra=rng.randint(0, 6), **data
        )
    if roll < 0.22:
        return cloud_event("order.cancelled", order=rng.choice(schedule.orders).id, **data)
    if roll < 0.36:
        return cloud_event("machine.restored", resource=rng.choice(machines), **data)
    if roll < 0.58:
        return cloud_event("order.hot", **_hot_order(rng, schedule, machines, at, most_new), **data)
    if rng.random() < 0.3:
        data["start"] = max(0, at + rng.randint(-3, 6))
    if rng.random() < 0.75:
        data["until"] = data.get("start", at) + rng.randint(1, 10)
    if rng.random() < 0.5:
        data["running"] = rng.choice(["restart", "resume"])
    return cloud_event("machine.breakdown", resource=rng.choice(machines), **data)


def random_case(rng, size, **event_options):
    """Return a schedule and an event, as models."""
    schedule = reknit.Schedule.model_validate(random_plant(rng, size))
    return schedule, reknit.Event.model_validate(random_event(rng, schedule, **event_options))


def _random_resource(rng, name):
    starts = [rng.randint(0, 25) for _ in range(rng.choice([0, 0, 1, 2]))]
    pairs = [(a, b) for a in FAMILIES for b in FAMILIES if rng.random() < 0.4] if rng.random() < 0.4 else []
    return {
        "id": name,
        "unavailable": [down(start, start + rng.randint(1, 4)) for start in starts],
        "setups": [{"before": a, "after": b, "duration": rng.randint(1, 6)} for a, b in pairs],
    }


def _date(rng, order, members):
    first, last = min((a["start"] for a in members), default=0), max((a["end"] for a in members), default=0)
    order["release"] = rng.randint(0, first) if rng.random() < 0.3 else 0
    order["due"] = last + rng.randint(-3, 4) if rng.random() < 0.7 else None
    order["deadline"] = last + rng.randint(0, 8) if rng.random() < 0.25 else None


def _fitting_lag(rng, first, second):
    kind = rng.choice(LAG_TYPES)
    source, target = kind.split("_to_")
    distance = second[target] - first[source]
    least = None if rng.random() < 0.1 else min(distance, rng.choice([0, 0, distance - rng.randint(0, 3)]))
    most = distance + rng.randint(0, 4) if rng.random() < 0.4 else None
    return lag(first["id"], second["id"], type=kind, min=least, max=most)


def _hot_order(rng, schedule, machines, at, most_new):
    name = f"H{len(schedule.orders)}"
    activities = [random_activity(rng, f"{name}.{i}", machines) for i in range(rng.randint(1, most_new))]
    names = [activity["id"] for activity in activities]
    links = [(names[i - 1], names[i]) for i in range(1, len(names)) if rng.random() < 0.8]
    if schedule.activities and rng.random() < 0.2:
        links.append(tuple(rng.sample([rng.choice(schedule.activities).id, rng.choice(names)], 2)))
    constraints = [
        lag(*link, type=rng.choice(LAG_TYPES), min=rng.randint(-1, 2), max=rng.choice([None, None, 0, 2, 5]))
        for link in links
    ]
    dates = {key: at + rng.randint(3, 18) for key, odds in (("due", 0.6), ("deadline", 0.25)) if rng.random() < odds}
    return {"order": {"id": name, **dates}, "activities": activities, "constraints": constraints}
