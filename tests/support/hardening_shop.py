"""A plant with every kind of choice, cost and rule of vessels. The stored exports of format 8 are of it."""

from tests.support.builders import down, lag, plant, task


def hardening_shop():
    work = [
        task("saw", 30, "Saw Saw2", 0, order="A", costs={"Saw2": 15, "Saw": 0}),
        task("harden", 60, "Furnace", order="A"),
        task("send", 200, "Van", 30, order="A"),
        task("check", 10, "Bench", 230, order="A"),
        task("wet", 20, "Bench", order="A"),
        task("dry", 25, "Bench", order="A"),
        task("polish", 5, "Bench Saw", order="A"),
    ]
    lags = [
        lag("saw", "send", blocking=True),
        lag("saw", "harden", min=5, max=20, breach_cost=2.5, blocking=True, different_resources=True),
        lag("harden", "check"),
        lag("check", "polish", type="start_to_start", same_resource=True, blocking=True),
    ]
    own = {"id": "own", "activities": ["harden", "wet", "dry", "check"], "name": "In house", "attributes": {"erp": 1}}
    outside = {"id": "outside", "activities": ["send", "check"], "cost": 240}
    grinding = [{"id": "wet", "activities": ["wet"]}, {"id": "dry; cold", "activities": ["dry"], "name": ""}]
    extra = [{"id": "none", "activities": [], "cost": 7}, {"id": "=yes", "activities": ["polish"]}]
    choices = [
        {"id": "A.finish", "chosen": "outside", "options": [own, outside], "name": "Hardening", "attributes": {}},
        {"id": "A.grind", "chosen": "wet", "options": grinding},
        {"id": "Total", "chosen": None, "options": extra},
    ]
    stopgap = {"resource": "Furnace", "start": 0, "routes": {"A.finish": "own"}}
    stopgap["places"] = {"harden": {"start": 35, "resource": "Furnace"}}
    machines = {"Furnace": {"unavailable": [down(0, None, "breakdown")]}}
    more = {"choices": choices, "stopgaps": [stopgap], "origin": "2026-03-02T06:00:00Z"}
    return plant(work, lags, machines=machines, orders=[{"id": "A"}], **more)
