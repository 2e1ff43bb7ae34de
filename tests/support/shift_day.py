"""A small plant whose floor reports, and a day with every kind of event, for the service's tests."""

from tests.support.builders import cloud_event, document, down, lag, task


def reporting_plant(name="plant", **more):
    """Order `a` just meets its due date."""
    steps = [task("A", 60, "M1 M2", 0, order="a"), task("A2", 60, "M2", 60, order="a")]
    steps += [task("B", 60, "M1", 60, order="b"), task("B2", 30, "M1 M2", 200, order="b")]
    orders = [{"id": "a", "due": 120, "priority": 2}, {"id": "b", "due": 400}]
    machines = {"M2": {"unavailable": [down(480, 960, "night")]}}
    settings = {"id": name, "orders": orders, "tracking": "reported", "policy": {"objective": "delivery"}}
    return document(steps, [lag("A", "A2"), lag("B", "B2")], machines, **settings | more)


def every_event(subject="plant"):
    def order(name):
        return {"order": {"id": name, "due": 300}, "activities": [task(name.upper(), 20, "M1 M2")]}

    day = [
        ("activity.started", {"at": 2, "activity": "A", "resource": "M1"}),
        ("activity.delayed", {"at": 30, "activity": "A", "extra": 5}),
        ("activity.finished", {"at": 66, "activity": "A"}),
        ("clock.advanced", {"at": 70}),
        ("activity.started", {"at": 70, "activity": "A2"}),
        ("machine.breakdown", {"at": 75, "resource": "M1"}),
        ("machine.restored", {"at": 80, "resource": "M1"}),
        ("order.hot", {"at": 80, **order("h")}),
        ("order.added", {"at": 81, **order("n")}),
        ("order.changed", {"at": 82, "order": "b", "due": 600}),
        ("activity.changed", {"at": 83, "activity": "B2", "duration": 40}),
        ("machine.overtime", {"at": 84, "resource": "M2", "start": 480, "until": 540}),
        ("activity.moved", {"at": 85, "activity": "B2", "start": 490, "resource": "M2"}),
        ("order.cancelled", {"at": 86, "order": "n"}),
        ("plant.replanned", {"at": 87, "after": 100}),
    ]
    return [cloud_event(kind, subject, **data) for kind, data in day]
