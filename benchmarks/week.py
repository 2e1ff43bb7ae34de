"""Whole weeks: how late each method ends them, and how much it disturbs the floor on the way."""

import argparse
import json
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any, NamedTuple

import reknit
from benchmarks.report import RESULTS, at_most
from benchmarks.right_shift_peer import right_shift
from benchmarks.week_play import play
from benchmarks.weeks import Week, week, with_true_ends, without_ends
from tests.support.builders import OBJECTIVES
from tests.support.servers import Cluster, eventually

METHODS = {
    "right shift": {"repair": right_shift},
    "the paper's Right Shift Affected": {"algorithm": "right-shift-affected"},
    "the paper's STN-Recovery": {"algorithm": "stn-recovery"},
    **{objective: {"objective": objective} for objective in OBJECTIVES},
}
TITLES = {"assumed": "The floor keeps to the plan", "reported": "The floor reports every start and finish"}


class Costs(NamedTuple):
    tardiness: float
    disturbance: float
    ms_an_event: float


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2026, help="of the first week")
    parser.add_argument("--weeks", type=int, default=3)
    parser.add_argument("--cutoff", type=float, default=0.1)
    parser.add_argument("--worker", action="store_true", help="instead, replay a reported week through a real worker")
    parser.add_argument("--ends", action="store_true", help="only compare known ends of breakdowns with unknown ones")
    parser.add_argument("--output", type=Path, default=RESULTS / "week.png")
    arguments = parser.parse_args()
    weeks = [week(arguments.seed + k) for k in range(arguments.weeks)]
    if arguments.worker:
        return through_a_worker(weeks[0], arguments.cutoff)
    compare_ends(weeks, arguments.cutoff)
    if arguments.ends:
        return None
    costs = {tracking: compare(weeks, tracking, arguments.cutoff) for tracking in TITLES}
    planned, reported = costs.values()
    per_event = reported["delivery"].ms_an_event / 1000
    for what, figure, target in [
        ("delivery's tardiness over that of `tardiness`", _ratio(planned, "tardiness").tardiness, 1.1),
        ("delivery's disturbance over that of `balanced`", _ratio(planned, "balanced").disturbance, 1.3),
        ("Reported: delivery's tardiness over right shift's", _ratio(reported, "right shift").tardiness, 0.08),
        ("Reported: delivery's disturbance over right shift's", _ratio(reported, "right shift").disturbance, 0.15),
        ("Reported: delivery's time an event over the cut-off", per_event / arguments.cutoff, 0.2),
    ]:
        at_most(what, figure, target)
    return draw(costs, arguments.output)


def compare(weeks: list[Week], tracking: str, cutoff: float) -> dict[str, Costs]:
    print(f"\n{TITLES[tracking]}\n| Method | Tardiness | Disturbance | ms an event |\n| --- | --- | --- | --- |")
    costs = {}
    for name, options in METHODS.items():
        late, disturbed, ms = costs[name] = _mean_costs(weeks, tracking, cutoff=cutoff, **options)
        print(f"| {name} | {late:,.0f} | {disturbed:,.0f} | {ms:.1f} |", flush=True)
    return costs


def compare_ends(weeks: list[Week], cutoff: float) -> None:
    """The same weeks under `delivery`, with the true end of each breakdown and with no `until` at all."""
    for tracking in TITLES:
        known = _mean_costs([with_true_ends(one) for one in weeks], tracking, objective="delivery", cutoff=cutoff)
        print(f"{tracking}, known ends: tardiness {known.tardiness:,.0f}, disturbance {known.disturbance:,.0f}")
        for has_repair_time, name in ((True, "with a repair time"), (False, "without one")):
            blind = [without_ends(one, has_repair_time) for one in weeks]
            late, disturbed, _ = _mean_costs(blind, tracking, objective="delivery", cutoff=cutoff)
            note = f"tardiness {late:,.0f}, disturbance {disturbed:,.0f}"
            at_most(f"  Tardiness with no ends, {name}, over that", late / known.tardiness, 1.2, note)


def through_a_worker(one: Week, cutoff: float) -> None:
    with TemporaryDirectory() as folder, Cluster(Path(folder)) as cluster:
        cluster.start_server("--appendonly", "yes")
        events, faults, seconds = replay(cluster, one, cutoff)
        megabytes = cluster.server.redis.memory_usage("reknit:schedule:plant:versions", samples=0) / 2**20
    note = f"{events} events in {seconds:.1f} s; the history takes {megabytes:.1f} MB"
    at_most("Faults in a reported week through a worker", len(faults), 0, "; ".join([note, *faults[:5]]))


def replay(cluster: Cluster, one: Week, cutoff: float) -> tuple[int, list[str], float]:
    """Send a week's events all at once, and each tenth twice. Return their number, what went wrong, and the time."""
    office = play(one, "reported", objective="delivery", cutoff=cutoff)
    cluster.put(one.document | {"tracking": "reported", "policy": {"objective": "delivery", "cutoff": cutoff}})
    cluster.start_worker(concurrency=2).ready()
    begun, redis = perf_counter(), cluster.server.redis
    for number, event in enumerate(office.events):
        for _ in range(1 if number % 10 else 2):
            cluster.send(event)
    eventually(lambda: redis.xlen("reknit:updates") > len(office.events), seconds=600)
    seconds, final = perf_counter() - begun, cluster.get()
    faults = [violation.message for violation in reknit.check(final)]
    faults += [json.dumps(u["data"]) for u in cluster.updates() if u["type"] == "reknit.event.rejected"]
    if cluster.causes() != [event["id"] for event in office.events]:
        faults.append("the versions are not the events, once each and in order")
    faults += [f"{fact} is not as reported" for fact in _facts(final) ^ _facts(office.schedule)]
    return len(office.events), faults, seconds


def draw(costs: dict[str, dict[str, Costs]], output: Path) -> None:
    import matplotlib.pyplot as plt  # the tests replay a week, and need no charts

    figure, panels = plt.subplots(1, 2, figsize=(11, 4.6), layout="constrained", sharex=True, sharey=True)
    for panel, (tracking, by_method) in zip(panels, costs.items(), strict=True):
        for (name, cost), marker in zip(by_method.items(), "sXDov^<>*", strict=True):
            panel.scatter(
                cost.disturbance, cost.tardiness, 260 if name == "delivery" else 70, marker=marker, label=name
            )
        panel.set(xscale="log", yscale="log", title=TITLES[tracking], xlabel="disturbance in the week (less is calmer)")
        panel.grid(alpha=0.3, which="both")
    panels[0].set_ylabel("tardiness at the week's end (less is more punctual)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center", labelspacing=1.1)
    output.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(output, dpi=90)
    print(f"Drew {output}.")


def _mean_costs(weeks: list[Week], tracking: str, **options: Any) -> Costs:
    offices = [play(one, tracking, **options) for one in weeks]
    each = [(o.tardiness(), o.disturbance, 1000 * o.seconds / len(o.events)) for o in offices]
    return Costs(*map(fmean, zip(*each, strict=True)))


def _ratio(costs: dict[str, Costs], other: str) -> Costs:
    return Costs(*(ours / theirs for ours, theirs in zip(costs["delivery"], costs[other], strict=True)))


def _facts(schedule: reknit.Schedule) -> set[tuple[object, ...]]:
    return {(a.id, a.state, a.start, a.end, a.resource) for a in schedule.activities}


if __name__ == "__main__":
    main()
