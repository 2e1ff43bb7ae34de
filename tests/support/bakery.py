"""A small plant that uses all of format 2, and a morning of events, for the service's tests."""

from tests.support.builders import cloud_event, lag, task

_BAKERS = ["Ann", "Ben"]


def _baker(name=None):
    return {"resources": _BAKERS, "resource": name}


def crewed_bakery(name="bakery"):
    loaders = {"resources": ["Loaders"], "units": 2, "duration": 5}
    resources = [{"id": "Mixer"}, {"id": "Table"}, {"id": "Oven", "capacity": 6}, {"id": "Ann"}, {"id": "Ben"}]
    resources += [
        {"id": "Loaders", "capacity": 3, "unavailable": [{"start": 0, "end": 480, "units": 1}]},
        {"id": "Rack", "capacity": "unlimited"},
    ]
    activities = [
        task("knead", 20, "Mixer", 100, needs=[_baker("Ann")]),
        task("shape", 10, "Table", 140, needs=[_baker("Ben")], pinned="time"),
        task("bake rye", 40, "Oven", 160, units=3, needs=[loaders]),
        task("bake rolls", 30, "Oven", 165, units=3, needs=[loaders], pinned="resource"),
        task("cool", 60, "Rack", 200),
        task("clean", 10, "Mixer", 300, pinned=True),
    ]
    constraints = [lag("knead", "shape"), lag("shape", "bake rye"), lag("bake rye", "cool")]
    return {"id": name, "resources": resources, "activities": activities, "constraints": constraints}


def absence(subject="bakery"):
    """Ben takes the kneading over, and nothing else changes."""
    return cloud_event("machine.breakdown", subject, resource="Ann", at=0)


def partial_outage(subject="bakery"):
    """The rye and the rolls no longer fit in the oven together."""
    return cloud_event("machine.breakdown", subject, resource="Oven", units=2, at=0, until=400)


def crewed_hot_order(subject="bakery"):
    steps = [task("knead cake", 15, "Mixer", needs=[_baker()]), task("bake cake", 20, "Oven", units=2)]
    order = {"order": {"id": "cake"}, "activities": steps, "constraints": [lag("knead cake", "bake cake")]}
    return cloud_event("order.hot", subject, at=0, **order)


KNEADING_GOES_TO_BEN = {
    "activity": "knead",
    "before": {"start": 100, "resource": "Mixer", "needs": ["Ann"]},
    "after": {"start": 100, "resource": "Mixer", "needs": ["Ben"]},
    "cause": {"kind": "downtime", "resource": "Ann"},
}
