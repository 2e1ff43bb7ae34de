"""A small plant whose floor reports, and a day with every kind of event, for the service's tests."""

from tests.support.builders import cloud_event, document, down, lag, need, task


def reporting_plant(name="plant", **more):
    """Order `a` just meets its due date. Order `p` counts pieces, and has resources of its own."""
    steps = [task("A", 60, "M1 M2", 0, order="a"), task("A2", 60, "M2", 60, order="a")]
    steps += [task("B", 60, "M1", 60, order="b"), task("B2", 30, "M1 M2", 200, order="b")]
    steps += [task("mould", 110, "Press", 72, order="p", quantity=100, fixed=10, needs=[need("Team")])]
    steps += [task("trim", 50, "Trimmer", 200, order="p", quantity=100)]
    orders = [{"id": "a", "due": 120, "priority": 2}, {"id": "b", "due": 400}, {"id": "p"}]
    lags = [lag("A", "A2"), lag("B", "B2"), lag("mould", "trim", max=60, breach_cost=2)]
    machines = {"M2": {"unavailable": [down(480, 960, "night")]}, "Press": {"repair_time": 30}, "Trimmer": {"speed": 2}}
    machines |= {"Team": {"members": ["Tom", "Una"]}, "Tom": {}, "Una": {}}
    settings = {"id": name, "orders": orders, "tracking": "reported", "policy": {"objective": "delivery"}}
    return document(steps, lags, machines, **settings | more)


def every_event(subject="plant"):
    def order(name):
        return {"order": {"id": name, "due": 300}, "activities": [task(name.upper(), 20, "M1 M2")]}

    day = [
        ("activity.started", {"at": 2, "activity": "A", "resource": "M1"}),
        ("activity.delayed", {"at": 30, "activity": "A", "extra": 5}),
        ("activity.finished", {"at": 66, "activity": "A"}),
        ("clock.advanced", {"at": 70}),
        ("activity.started", {"at": 70, "activity": "A2"}),
        ("activity.started", {"at": 72, "activity": "mould", "needs": ["Tom"]}),
        ("machine.breakdown", {"at": 75, "resource": "M1"}),
        ("machine.restored", {"at": 80, "resource": "M1"}),
        ("order.hot", {"at": 80, **order("h")}),
        ("order.added", {"at": 81, **order("n")}),
        ("order.changed", {"at": 82, "order": "b", "due": 600}),
        ("activity.changed", {"at": 83, "activity": "B2", "duration": 40}),
        ("machine.overtime", {"at": 84, "resource": "M2", "start": 480, "until": 540}),
        ("activity.moved", {"at": 85, "activity": "B2", "start": 490, "resource": "M2"}),
        ("order.cancelled", {"at": 86, "order": "n"}),
        ("activity.progressed", {"at": 86, "activity": "mould", "good": 4, "remaining": 99, "needs": ["Una"]}),
        ("activity.stopped", {"at": 86, "activity": "mould", "good": 5, "scrap": 1}),
        ("activity.started", {"at": 86, "activity": "mould/2"}),
        ("machine.breakdown", {"at": 87, "resource": "Press", "running": "split"}),
        ("activity.finished", {"at": 87, "activity": "mould/3", "good": 90, "on_shortfall": "remake"}),
        ("activity.changed", {"at": 87, "activity": "trim", "quantity": 90, "release": 300}),
        ("order.changed", {"at": 87, "order": "p", "held": True, "deadline": 250, "breach_cost": 1}),
        ("machine.restored", {"at": 87, "resource": "Press"}),
        ("order.changed", {"at": 87, "order": "p", "held": False}),
        (
            "plant.synced",
            {"at": 87, "partial": True, "export": {"id": subject, "resources": [{"id": "M1", "speed": 2}]}},
        ),
        ("plant.replanned", {"at": 87, "after": 100}),
    ]
    return [cloud_event(kind, subject, **data) for kind, data in day]
