"""Repeats figures 2 to 6 of Barták and Vlk (2015), and says which of their claims hold."""

import argparse
import random
import statistics
from collections import defaultdict
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from tqdm import tqdm

import reknit
from benchmarks import cases, plants
from benchmarks.report import RESULTS

ALGORITHMS = {
    "Right Shift Affected": "right-shift-affected",
    "STN-Recovery": "stn-recovery",
    "From scratch": "reschedule",
}
METHODS = {name: {"algorithm": algorithm} for name, algorithm in ALGORITHMS.items()}
BACKJUMPING = {
    "Backjumping": {"algorithm": "stn-recovery", "backmarking": False},
    "With backmarking": {"algorithm": "stn-recovery", "backmarking": True},
}
# What is varied, its values, the plant for each, and the methods.
SWEEPS = {
    "activities": (range(8, 2073, 48), lambda n, seed: plants.parallel_machines(n, seed), METHODS),
    "activities in one component": (
        range(1, 66, 2),
        lambda n, seed: plants.parallel_machines(520, seed, component=n),
        METHODS,
    ),
    "resources": (
        range(6, 100, 3),
        lambda n, seed: plants.parallel_machines(1000, seed, component=5, resources=n),
        BACKJUMPING,
    ),
}
FIGURES = [
    ("Figure 2: activities moved", "activities", "moved"),
    ("Figure 3: largest shift", "activities", "max_shift"),
    ("Figure 4: run time, ms", "activities", "ms"),
    ("Figure 5: run time, ms", "activities in one component", "ms"),
    ("Figure 6: run time, ms", "resources", "ms"),
    ("Total shift", "activities", "total_shift"),
]
Series = dict[tuple[str, str, str], list[float]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--output", type=Path, default=RESULTS / "paper.png")
    arguments = parser.parse_args()
    series = measure(arguments.seeds)
    draw(series, arguments.output)
    shifting, networked, scratch = ALGORITHMS
    compare(series, "Right Shift Affected moves fewer activities", "activities", "moved", shifting, networked)
    compare(series, "Right Shift Affected is faster", "activities", "ms", shifting, networked)
    compare(series, "STN-Recovery has the smaller largest shift", "activities", "max_shift", networked, shifting)
    compare(series, "STN-Recovery has the smaller total shift", "activities", "total_shift", networked, shifting)
    compare(series, "STN-Recovery is faster than from scratch", "activities in one component", "ms", networked, scratch)
    compare(series, "Backmarking pays", "resources", "ms", *reversed(BACKJUMPING))
    parked = sum(sum(values) for (_, _, what), values in series.items() if what == "parked")
    print(f"Activities parked in all the runs: {parked * arguments.seeds:.0f}. Drew {arguments.output}.")


def measure(seeds: int) -> Series:
    series: Series = defaultdict(list)
    points = [(sweep, value) for sweep, (values, _, _) in SWEEPS.items() for value in values]
    for sweep, value in tqdm(points, leave=False):
        _, make, methods = SWEEPS[sweep]
        documents = [make(value, seed) for seed in range(seeds)]
        problems = [cases.case(sweep, d, cases.loss(d, random.Random(value))) for d in documents]
        for method, options in methods.items():
            runs = [run(problem, options) for problem in problems]
            for what in runs[0]:
                series[sweep, method, what].append(statistics.fmean(r[what] for r in runs))
    return series


def run(case: cases.Case, options: dict[str, Any]) -> dict[str, float]:
    """The time is the best of two whole calls."""
    outcomes = [reknit.recover(case.schedule, case.event, cutoff=5, **options) for _ in range(2)]
    parked = sum(len(group.activities) for group in outcomes[0].parked)
    return {**outcomes[0].distance.model_dump(), "parked": parked, "ms": min(o.elapsed_ms for o in outcomes)}


def compare(series: Series, claim: str, sweep: str, what: str, winner: str, loser: str) -> None:
    ours, theirs = series[sweep, winner, what], series[sweep, loser, what]
    wins = sum(a < b for a, b in zip(ours, theirs, strict=True))
    print(f"{claim}: at {wins} of {len(ours)} points; ratio of the sums {sum(ours) / sum(theirs):.2f}")


def draw(series: Series, output: Path) -> None:
    figure, panels = plt.subplots(2, 3, figsize=(14, 7.5), layout="constrained")
    for panel, (title, sweep, what) in zip(panels.flat, FIGURES, strict=True):
        values, _, methods = SWEEPS[sweep]
        for method, style in zip(methods, ("-", "--", ":"), strict=False):
            panel.plot(values, series[sweep, method, what], style, label=method)
        panel.set(title=title, xlabel=sweep, ylim=(0, None))
        panel.legend()
    output.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(output, dpi=80)


if __name__ == "__main__":
    main()
