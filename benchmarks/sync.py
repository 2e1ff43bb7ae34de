"""A sync at a cut-off of 0, in which one activity in a hundred has changed, against validating the same export."""

import argparse
import copy
import gc
import random
import statistics
from collections.abc import Callable
from datetime import datetime, timedelta
from itertools import pairwise

import reknit
from benchmarks import cases, plants
from benchmarks.plants import Document
from benchmarks.report import at_most
from benchmarks.speed import timed

STEPS = 12
Change = Callable[[Document, Document], int]
"""Changes an export of a plan, and returns the time of the sync."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--activities", type=int, default=20_000)
    size = parser.parse_args().activities
    small, tenfold = (plants.planned(plants.on_shifts(n // STEPS + 1, n // 400, seed=1)) for n in (size, 10 * size))
    for change in (new_data, another_clock, reports, shortfalls):
        (sync, validation, edits), (larger, its_validation, _) = (
            measured(small, change, 7),
            measured(tenfold, change, 3),
        )
        name = change.__name__.replace("_", " ")
        at_most(f"Sync over validation: {name}", sync / validation, 3, f"{1000 * sync:.0f} ms, {edits} edits")
        note = f"{larger:.1f} s; validation grows {its_validation / validation:.1f} times"
        at_most(f"Growth for 10 times the activities: {name}", larger / sync, 13, note)


def measured(plan: Document, change: Change, times: int) -> tuple[float, float, int]:
    """Every call gets a schedule that it has not seen, and the event as a plain document. Medians."""
    export = copy.deepcopy(plan)
    for activity in export["activities"]:
        del activity["start"], activity["resource"], activity["end"]
    plan = plan | {"tracking": "reported" if change in (reports, shortfalls) else "assumed"}
    event = cases.cloud_event("plant.synced", at=change(export, plan), export=export)
    syncs, validations = [], []
    for _ in range(times):
        validations.append(timed(validated, export))
        syncs.append(timed(reknit.recover, reknit.Schedule.model_validate(plan), event, cutoff=0))
    return statistics.median(syncs), statistics.median(validations), len(reknit.recover(plan, event, cutoff=0).edits)


def validated(export: Document) -> reknit.Schedule:
    """A repair pauses the collector too. Left on, it would make this side slower the more the process holds."""
    gc.disable()
    try:
        return reknit.Schedule.model_validate(export)
    finally:
        gc.enable()


def new_data(export: Document, _: Document) -> int:
    """A third of the changes are other durations, a third are in orders that go, and a third in orders that come."""
    rng, third = random.Random(1), len(export["activities"]) // 300
    gone = {order["id"] for order in rng.sample(export["orders"], round(third / STEPS))}
    old = [activity for activity in export["activities"] if activity["order"] in gone]
    names = {activity["id"] for activity in old}
    export["orders"] = [
        order | {"id": f"new {order['id']}"} if order["id"] in gone else order for order in export["orders"]
    ]
    export["activities"] = [activity for activity in export["activities"] if activity["id"] not in names]
    export["constraints"] = [link for link in export["constraints"] if link["successor"] not in names]
    for activity in rng.sample(export["activities"], third):
        activity["duration"] += rng.randint(1, 20)
    new = [activity | {key: f"new {activity[key]}" for key in ("id", "order")} for activity in old]
    export["activities"] += new
    export["constraints"] += [
        {"predecessor": a["id"], "successor": b["id"]} for a, b in pairwise(new) if a["order"] == b["order"]
    ]
    return 0


def another_clock(export: Document, plan: Document) -> int:
    """The same changes, in seconds from a day later."""
    new_data(export, plan)
    export |= {
        "origin": (datetime.fromisoformat(export["origin"]) + timedelta(days=1)).isoformat(),
        "time_unit": "second",
    }
    for order in export["orders"]:
        order["due"] = 60 * (order["due"] - 1440)
    setups = [setup for resource in export["resources"] for setup in resource["setups"]]
    for part in {id(part): part for part in (*export["activities"], *setups)}.values():
        part["duration"] *= 60
    return 0


def reports(export: Document, plan: Document) -> int:
    """The first hundredth of the plan has run."""
    at = sorted(activity["start"] for activity in plan["activities"])[len(plan["activities"]) // 100]
    for activity, planned in zip(export["activities"], plan["activities"], strict=True):
        if planned["start"] < at:
            state = {"state": "done", "end": planned["end"]} if planned["end"] <= at else {"state": "running"}
            activity.update(state, start=planned["start"], resource=planned["resource"])
    return at


def shortfalls(export: Document, plan: Document) -> int:
    """The same, with pieces. Every tenth finish is short of some, so the later steps of its order shrink too."""
    for own in (export, plan):
        own["activities"] = [activity | {"quantity": 100} for activity in own["activities"]]
    at = reports(export, plan)
    for k, activity in enumerate(own for own in export["activities"] if own.get("state") == "done"):
        activity["progress"] = {"good": 100 if k % 10 else 97}
    return at


if __name__ == "__main__":
    main()
