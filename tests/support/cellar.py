"""A brewery's cellar, placed by hand: one batch that waits in two vessels, and two ways to finish it."""

from tests.support.builders import document, lag, need, setups, task


def cellar(route="own", ferment=120, **more):
    """It starts at 06:00. The brew ends at 07:00, and waits in the kettle until it can `ferment`."""
    own, outside = ([start if route == name else None for start in (360, 400)] for name in ("own", "outside"))
    steps = [
        task("brew", 60, "Kettle", 0, order="B1", family="ale", needs=[need("Ann")]),
        task("ferment", 120, "Tanks", ferment, order="B1", units=2),
        task("filter", 40, "Filter Sieve", own[0], order="B1", costs={"Sieve": 15}),
        task("bottle", 30, "Line", own[1], order="B1"),
        task("send", 90, "Truck", outside[0], order="B1"),
        task("stout", 60, "Kettle", 200, order="B2", family="stout"),
    ]
    links = [
        lag("brew", "ferment", blocking=True),
        lag("ferment", "filter", blocking=True),
        lag("filter", "bottle", different_resources=True),
        lag("ferment", "send"),
    ]
    options = [
        {"id": "own", "activities": ["filter", "bottle"]},
        {"id": "outside", "activities": ["send"], "cost": 240},
    ]
    about = {
        "origin": "2026-03-02T06:00:00+01:00",
        "orders": [{"id": "B1", "due": 600}, {"id": "B2"}],
        "choices": [{"id": "finish", "chosen": route, "options": options}],
    }
    machines = {"Kettle": {"setups": setups(ale_stout=20)}, "Tanks": {"capacity": 3}}
    return document(steps, links, machines, **about | more)
