"""What `auto` makes of its time: two threads beside one for twice as long, and when it stops on the demo's plant."""

import argparse
import statistics
from collections.abc import Iterable
from typing import Any

import reknit
from benchmarks import cases
from benchmarks.cases import Case
from benchmarks.compare import score
from benchmarks.report import at_most
from reknit_worker._demo.plant import pump_works, sample_events

DISRUPTIONS = ("breakdown", "absence", "partial-outage", "hot-order")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    seeds = range(parser.parse_args().seeds)
    chosen = list(cases.generated(seed=2026))
    ratio = closeness(chosen, seeds, cutoff=0.5, threads=2) / closeness(chosen, seeds, cutoff=1)
    at_most("Two threads at 0.5 s, over one at 1 s", ratio, 1.05)
    schedule = pump_works()
    events = {name: reknit.Event.model_validate(event) for name, event in sample_events(schedule).items()}
    for kind, names in (("events", list(events)), ("four disruptions", DISRUPTIONS)):
        times = [reknit.recover(schedule, events[name], seed=seed).elapsed_ms for name in names for seed in seeds]
        at_most(f"The demo's {kind}: median time over the cut-off", statistics.median(times) / 1000, 0.2)


def closeness(chosen: list[Case], seeds: Iterable[int], **options: Any) -> float:
    return statistics.geometric_mean(
        1 + score(case, reknit.recover(case.schedule, case.event, objective=case.objective, seed=seed, **options))[1]
        for seed in seeds
        for case in chosen
    )


if __name__ == "__main__":
    main()
