"""Seeded events of every type for the random plants, and plants that some of them have already happened to."""

import re
from contextlib import suppress
from itertools import count

import reknit
from tests.support import oracle
from tests.support.builders import cloud_event, format_of_its_data, lag
from tests.support.random_exports import edited, only_of
from tests.support.random_plants import LAG_TYPES, MEMBER, PINS, random_activity, random_plant

_REFUSALS = re.compile(
    "would displace the pinned|cannot be put there|cannot be moved|would never finish|so keep that one"
    "|cannot have (started|finished|been running)|`fixed` is a part|times the quantity|no time per piece"
    "|which leaves out"
)


def is_fair_refusal(error):
    """The events below are well formed, but a wish may be impossible, and a report may contradict another."""
    return bool(_REFUSALS.search(str(error)))


def random_case(rng, size, crews=None, **event_options):
    """Return a schedule and an event that applies to it, as models. Half of the schedules have a past."""
    while True:
        schedule = reknit.Schedule.model_validate(random_plant(rng, size, crews=crews) | random_tracking(rng))
        with suppress(reknit.InputError):
            for _ in range(rng.choice([0, 0, 0, 1, 2, 3])):
                past = reknit.Event.model_validate(random_event(rng, schedule, most_new=1))
                schedule = reknit.recover(schedule, past, cutoff=0).schedule
            event = reknit.Event.model_validate(random_event(rng, schedule, **event_options))
            reknit.recover(schedule, event, cutoff=0)
            return schedule, event


def random_tracking(rng):
    return {"tracking": rng.choice(["assumed", "assumed", "reported"])}


def random_event(rng, schedule, rework=True, most_new=3, syncs=True):
    """Return a CloudEvent of any type for a `reknit.Schedule`."""
    event, roll = random_disruption(rng, schedule, rework, most_new), rng.random()
    common = {key: value for key, value in event["data"].items() if key in ("at", "on_expiry")}
    if syncs and roll > 0.95:
        return cloud_event("plant.synced", **common, **_sync(rng, schedule, max(schedule.now, common["at"])))
    if not schedule.activities or roll < 0.5:
        is_ordinary = event["type"] == "reknit.order.hot" and rng.random() < 0.35
        return event | {"type": "reknit.order.added"} if is_ordinary else event
    is_report = roll < (0.85 if schedule.tracking == "reported" else 0.65)
    kind, data = (_report if is_report else _everyday)(rng, schedule, max(schedule.now, common["at"]))
    return cloud_event(kind, **common, **data)


def random_disruption(rng, schedule, rework=True, most_new=3):
    """Return a breakdown, an all-clear, an overrun, a hot order or a cancellation."""
    at = max(0, schedule.now + rng.choice([-4, -1, 0, 0, 1, 1, 2, 3, 5]))
    data = {"at": at, **({"on_expiry": "rework"} if rework and rng.random() < 0.3 else {})}
    resources, roll = {resource.id: resource.model_dump() for resource in schedule.resources}, rng.random()
    resource = rng.choice(list(resources))
    stopped = [stopgap.resource for stopgap in schedule.stopgaps if stopgap.resource]
    if stopped and rng.random() < 0.3:
        return cloud_event("machine.restored", resource=rng.choice(stopped), **data)
    if roll < 0.15 and schedule.activities:
        return cloud_event(
            "activity.delayed", activity=rng.choice(schedule.activities).id, extra=rng.randint(0, 6), **data
        )
    if roll < 0.22 and schedule.orders:
        return cloud_event("order.cancelled", order=rng.choice(schedule.orders).id, **data)
    if roll < 0.36:
        announced = [down["start"] for down in resources[resource]["unavailable"] if down["reason"] == "breakdown"]
        data |= {"start": rng.choice(announced)} if announced and rng.random() < 0.3 else {}
        return cloud_event("machine.restored", resource=resource, **data)
    if roll < 0.58:
        return cloud_event("order.hot", **_hot_order(rng, schedule, resources, at, most_new), **data)
    if rng.random() < 0.3:
        data["start"] = max(0, at + rng.randint(-3, 6))
    if rng.random() < 0.75:
        data["until"] = data.get("start", at) + rng.randint(1, 10)
    if rng.random() < 0.5:
        data["running"] = rng.choice(
            ["restart", "resume", "split"] if format_of_its_data(schedule) > 1 else ["restart", "resume"]
        )
    if rng.random() < (0.1 if oracle.capacity(resources[resource]) == 1 else 0.65):
        data["units"] = rng.choice([1, 1, 1, 2, 3])
    data |= {"note": "spindle"} if format_of_its_data(schedule) > 1 and at % 4 == 0 else {}
    return cloud_event("machine.breakdown", resource=resource, **data)


def _report(rng, schedule, _):
    """Mostly about the work that is next, but anything may be reported, on any resource."""
    unfinished = [a for a in schedule.activities if a.state != "done" and a.start is not None]
    due = sorted(unfinished, key=lambda a: a.start)[:3]
    activity, names = rng.choice(due if due and rng.random() < 0.8 else schedule.activities), schedule.resources
    if rng.random() < 0.15:
        return "clock.advanced", {}
    elsewhere = {"resource": rng.choice(names).id, "needs": [rng.choice(names).id for _ in activity.needs]}
    has_counts = format_of_its_data(schedule) == 6 or rng.random() < 0.1
    counts = {"good": rng.randint(0, (activity.quantity or 3) + 1), "scrap": rng.randint(0, 3)} if has_counts else {}
    report = {"activity": activity.id} | {key: total for key, total in counts.items() if rng.random() < 0.7}
    if has_counts and rng.random() < 0.3:
        more = {"remaining": rng.randint(0, 6), "needs": elsewhere["needs"]}
        return "activity.progressed", report | {key: value for key, value in more.items() if rng.random() < 0.3}
    if has_counts and rng.random() < 0.2:
        return "activity.stopped", report
    if rng.random() < (0.7 if activity.state else 0.2):
        return "activity.finished", report | ({"on_shortfall": "remake"} if counts and rng.random() < 0.4 else {})
    return "activity.started", {"activity": activity.id} | {k: v for k, v in elsewhere.items() if rng.random() < 0.2}


def _everyday(rng, schedule, now):
    activity, names, roll = rng.choice(schedule.activities), [r.id for r in schedule.resources], rng.random()
    machines, held = [name for name in names if not name.startswith(MEMBER)], [o.id for o in schedule.orders if o.held]

    def some_of(**fields):
        return {name: fields[name] for name in rng.sample(list(fields), rng.randint(1, 2))}

    if held and rng.random() < 0.4:
        return "order.changed", {"order": rng.choice(held), "held": False}
    if format_of_its_data(schedule) > 1 and rng.random() < 0.15:
        fields = some_of(held=True, breach_cost=rng.choice([None, 3]))
        return "order.changed", {"order": rng.choice(schedule.orders).id, **fields}
    if format_of_its_data(schedule) > 1 and rng.random() < 0.15:
        fields = some_of(release=rng.choice([None, now + rng.randint(0, 12)]), quantity=rng.randint(0, 12))
        return "activity.changed", {"activity": activity.id, **fields}
    if schedule.choices and rng.random() < 0.15:
        return "activity.changed", {
            "activity": activity.id,
            "costs": {rng.choice(activity.resources): rng.randint(0, 9)},
        }
    if roll < 0.3:
        dates = {name: rng.choice([None, now + rng.randint(0, 20)]) for name in ("release", "due", "deadline")}
        fields = some_of(**dates, priority=rng.randint(0, 4), hot=rng.random() < 0.8)
        return "order.changed", {"order": rng.choice(schedule.orders).id, **fields}
    if roll < 0.55:
        fields = some_of(
            duration=rng.randint(0, 8),
            durations={rng.choice(activity.resources): rng.randint(0, 8)},
            pinned=rng.choice([False, *PINS]),
            resources=activity.resources if activity.needs else rng.sample(machines, rng.randint(1, len(machines))),
        )
        return "activity.changed", {"activity": activity.id, **fields}
    if roll < 0.85:
        unstarted = [a for a in schedule.activities if not a.state and (a.start is None or a.start >= now)]
        activity = rng.choice(unstarted) if unstarted and rng.random() < 0.9 else activity
        elsewhere = {
            "resource": rng.choice(activity.resources),
            "needs": [rng.choice(n.resources) for n in activity.needs],
        }
        chosen = {name: value for name, value in elsewhere.items() if rng.random() < 0.5}
        return "activity.moved", {"activity": activity.id, "start": now + rng.randint(0, 15), **chosen}
    if roll > 0.94:
        objective, after = rng.choice(["makespan", "tardiness"]), rng.choice([None, now + 5])
        return "plant.replanned", some_of(objective=objective, after=after)
    start = max(0, now + rng.randint(-3, 12))
    return "machine.overtime", {"resource": rng.choice(names), "start": start, "until": start + rng.randint(1, 8)}


def _sync(rng, schedule, now):
    """The plant's own plan comes back with a change or two. A tiny plant soon loses half its work, so it is forced."""
    export = edited(rng, schedule.model_dump(mode="json"), now, most=2)
    if rng.random() < 0.3:
        export = only_of(export, {order["id"] for order in export["orders"] if rng.random() < 0.6})
        return {"export": export, "partial": True, "force": True}
    return {"export": export, "force": True}


def _ask_too_much(rng, activity, resources):
    """Valid but impossible. One resource named twice beyond its capacity would be invalid, so that is left alone."""
    claims = oracle.claims(activity)
    claim = rng.choice(claims)
    if sum(other["resources"] == claim["resources"] for other in claims) == 1:
        claim["units"] = 1 + min(9, max(oracle.capacity(resources[r]) for r in claim["resources"]))


def _hot_order(rng, schedule, resources, at, most_new):
    taken = {order.id for order in schedule.orders}
    name = next(f"H{k}" for k in count(len(taken)) if f"H{k}" not in taken)
    crews = format_of_its_data(schedule) > 1 or rng.random() < 0.05
    activities = [
        random_activity(rng, f"{name}.{i}", resources, crews, format_of_its_data(schedule) == 6)
        for i in range(rng.randint(1, most_new))
    ]
    if crews and rng.random() < 0.1:
        _ask_too_much(rng, rng.choice(activities), resources)
    names = [activity["id"] for activity in activities]
    links = [(names[i - 1], names[i]) for i in range(1, len(names)) if rng.random() < 0.8]
    if schedule.activities and rng.random() < 0.2:
        links.append(tuple(rng.sample([rng.choice(schedule.activities).id, rng.choice(names)], 2)))
    constraints = [
        lag(*link, type=rng.choice(LAG_TYPES), min=rng.randint(-1, 2), max=rng.choice([None, None, 0, 2, 5]))
        for link in links
    ]
    dates = {key: at + rng.randint(3, 18) for key, odds in (("due", 0.6), ("deadline", 0.25)) if rng.random() < odds}
    order = {"order": {"id": name, **dates}, "activities": activities, "constraints": constraints}
    if schedule.choices and rng.random() < 0.5:
        routes = [[own] for own in rng.sample(names, min(2, len(names)))] + [[]] * (rng.random() < 0.2)
        options = [{"id": f"r{k}", "activities": own, "cost": rng.randint(0, 6)} for k, own in enumerate(routes)]
        order["choices"] = [{"id": f"{name}.route", "chosen": rng.choice([None, "r0"]), "options": options}]
    return order
