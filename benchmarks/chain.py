"""A chain of events on 24,000 activities with shifts and setups: each is applied to the outcome of the one before."""

import argparse
import json
import random
import statistics
from collections import defaultdict
from time import perf_counter
from typing import Any

import reknit
from benchmarks import cases, plants
from benchmarks.report import at_most
from benchmarks.speed import timed

CUTOFF = 0.1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--objective", default="balanced")
    parser.add_argument("--rounds", type=int, default=15, help="of one event of each kind")
    arguments = parser.parse_args()
    document = plants.planned(plants.on_shifts(2000, 60, seed=1))
    document["activities"] = [step | {"quantity": step["duration"]} for step in document["activities"]]
    schedule, rng = reknit.Schedule.model_validate(document), random.Random(1)
    text, loads = schedule.model_dump_json(), []
    quiet, repairs = defaultdict[str, list[float]](list), []
    for _ in range(arguments.rounds):
        loads.append(timed(json.loads, text))
        for make in (tick, start, progress, finish, new_priority, distant_outage, breakdown):
            kind, data = make(schedule, rng)
            event = reknit.Event.model_validate(cases.cloud_event(kind, **data))
            begun = perf_counter()
            outcome = reknit.recover(schedule, event, objective=arguments.objective, cutoff=CUTOFF)
            seconds, schedule = perf_counter() - begun, outcome.schedule
            (repairs if outcome.changes else quiet[make.__name__.replace("_", " ")]).append(seconds)
            del outcome  # or the next event would be charged for freeing it
    for name, times in quiet.items():
        median = statistics.median(times)
        at_most(
            f"Nothing moves, over json.loads: {name}", median / statistics.median(loads), 0.1, f"{1000 * median:.1f} ms"
        )
    started, progressed = (statistics.median(quiet[name]) for name in ("start", "progress"))
    at_most("Nothing moves: progress over a start", progressed / started, 1)
    at_most(f"The longest of {len(repairs)} repairs at a cut-off of {CUTOFF} s, in seconds", max(repairs), 0.125)


Draft = tuple[str, dict[str, Any]]


def tick(schedule: reknit.Schedule, _: random.Random) -> Draft:
    return "clock.advanced", {"at": schedule.now + 20}


def start(schedule: reknit.Schedule, _: random.Random) -> Draft:
    at, name = min((a.start, a.id) for a in schedule.activities if a.start is not None and a.start >= schedule.now)
    return "activity.started", {"activity": name, "at": at}


def progress(schedule: reknit.Schedule, _: random.Random) -> Draft:
    """A piece takes a minute."""
    running = next(a for a in schedule.activities if a.state == "running")
    return "activity.progressed", {"activity": running.id, "at": (running.start or 0) + 1, "good": 1, "scrap": 1}


def finish(schedule: reknit.Schedule, _: random.Random) -> Draft:
    running = next(a for a in schedule.activities if a.state == "running")
    return "activity.finished", {"activity": running.id, "at": running.end}


def new_priority(schedule: reknit.Schedule, rng: random.Random) -> Draft:
    return "order.changed", {"order": rng.choice(schedule.orders).id, "at": schedule.now, "priority": rng.randint(2, 5)}


def distant_outage(schedule: reknit.Schedule, rng: random.Random) -> Draft:
    since = max(a.end or 0 for a in schedule.activities) + rng.randint(10_000, 20_000)
    times = {"at": schedule.now, "start": since, "until": since + 120}
    return "machine.breakdown", {"resource": rng.choice(schedule.resources).id, **times}


def breakdown(schedule: reknit.Schedule, rng: random.Random) -> Draft:
    soon = [a for a in schedule.activities if a.start is not None and schedule.now <= a.start < schedule.now + 5000]
    hit = rng.choice(soon)
    times = {"at": schedule.now, "start": hit.start, "until": (hit.start or 0) + 240}
    return "machine.breakdown", {"resource": hit.resource, **times}


if __name__ == "__main__":
    main()
