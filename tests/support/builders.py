"""Short ways to write schedules and events."""

import itertools

import reknit
from reknit._internal import restamped

ALGORITHMS = ["auto", "right-shift-affected", "stn-recovery", "reschedule"]
OBJECTIVES = ["balanced", "total_shift", "moved", "max_shift", "tardiness", "delivery"]

TRACE = {"traceparent": "00-5b8aa5a2d2c872e8321cf37308d69df2-051581bf3cb55c13-01", "tracestate": "plc=7,mes=a1"}

_ids = itertools.count(1)


def task(name, duration, resources, start=None, **more):
    """An activity on the first of its resources, which are given as "M1 M2"."""
    place = {} if start is None else {"start": start, "resource": resources.split()[0]}
    if start is not None and "needs" in more:
        more["needs"] = [{"resource": wanted["resources"][0], **wanted} for wanted in more["needs"]]
    return {"id": name, "duration": duration, "resources": resources.split(), **place, **more}


def need(resources, **more):
    """One more resource to hold, chosen from "Ann Ben". `task` gives placed work the first."""
    return {"resources": resources.split(), **more}


def lag(predecessor, successor, **more):
    return {"predecessor": predecessor, "successor": successor, **more}


def down(start, end=None, reason=None, **more):
    return {"start": start, "end": end, "reason": reason, **more}


def setups(**durations):
    """`setups(red_blue=20)`."""
    pairs = ((*key.split("_"), duration) for key, duration in durations.items())
    return [{"before": before, "after": after, "duration": duration} for before, after, duration in pairs]


def document(activities, constraints=(), machines=None, **more):
    """A schedule document with the resources that the activities name; `machines` adds details to some."""
    machines = machines or {}
    claims = [claim for activity in activities for claim in (activity, *activity.get("needs", []))]
    names = sorted({name for claim in claims for name in claim["resources"]} | set(machines))
    resources = [{"id": name, **machines.get(name, {})} for name in names]
    return {"id": "plant", "resources": resources, "activities": activities, "constraints": list(constraints), **more}


def plant(*args, **kwargs):
    return reknit.Schedule.model_validate(document(*args, **kwargs))


def format_of_its_data(schedule):
    """The format that it would have without what it remembers for exports."""
    resources = [resource.model_copy(update={"former": []}) for resource in schedule.resources]
    return restamped(schedule.model_copy(update={"baseline": None, "resources": resources})).format


def cloud_event(kind, subject="plant", **data):
    envelope = {"specversion": "1.0", "id": str(next(_ids)), "source": "tests", "subject": subject}
    return {**envelope, "type": f"reknit.{kind}", "data": data}


def event(kind, **data):
    return reknit.Event.model_validate(cloud_event(kind, **data))


def breakdown(resource, at, **more):
    return event("machine.breakdown", resource=resource, at=at, **more)


def hot(at, activities, constraints=(), name="HOT", **order):
    return event("order.hot", at=at, order={"id": name, **order}, activities=activities, constraints=list(constraints))


def run_through(schedule, *events, **options):
    """Return the last outcome. Each version is read back from its JSON, and must be feasible."""
    for happening in events:
        outcome = reknit.recover(schedule, happening, **{"iterations": 2000} | options)
        schedule = reknit.Schedule.model_validate_json(outcome.schedule.model_dump_json())
        assert schedule == outcome.schedule
        assert reknit.check(schedule) == []
    return outcome


def places(outcome):
    """Each activity's start, its resource, and then those of its needs."""
    return {
        a.id: None if a.start is None else (a.start, a.resource, *(held.resource for held in a.needs))
        for a in outcome.schedule.activities
    }


def small_plant(name="plant"):
    """A document for the service's tests, far enough in the future that no event starts its work."""
    steps = [task("A", 10, "M1 M2", 100), task("B", 10, "M1", 110), task("C", 10, "M2", 120)]
    return document(steps, [lag("A", "B")], id=name)


def overrun(subject="plant", **attributes):
    """An event that leaves a trace each time it is applied: A's duration is 10 plus the number applied."""
    return cloud_event("activity.delayed", subject, activity="A", at=0, extra=1) | attributes
