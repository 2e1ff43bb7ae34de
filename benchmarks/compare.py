"""`auto` beside the paper's algorithms and CP-SAT, in one run: a table, and quality against time."""

import argparse
import statistics
from pathlib import Path

import matplotlib.pyplot as plt
from tqdm import tqdm

import reknit
from benchmarks import cases, cpsat_peer, crew_cases, windows_peer
from benchmarks.cases import Case
from benchmarks.cpsat_peer import Trace
from benchmarks.report import RESULTS

GREEDY = ("right-shift-affected", "stn-recovery", "reschedule")
CUTOFFS = (0, 0.03, 0.1, 0.3, 1)
_LINE_STYLES = (":", "-.", (0, (1, 4)), "--", (0, (8, 2, 1, 2, 1, 2)), "-")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--cases", type=Path, help=cases.FOLDER_HELP)
    source.add_argument("--crews", action="store_true", help="generate plants with operators, tools and capacities")
    parser.add_argument("--seed", type=int, default=2026, help="for the generated cases")
    parser.add_argument("--seeds", type=int, default=3, help="runs of each search, of which the median is given")
    parser.add_argument("--solver-seconds", type=float, default=10)
    parser.add_argument("--output", type=Path, help="the chart (default: quality.png or quality-crews.png in results)")
    arguments = parser.parse_args()
    generated = crew_cases.generated if arguments.crews else cases.generated
    chosen = list(generated(arguments.seed) if arguments.cases is None else cases.from_folder(arguments.cases))
    seeds, seconds = range(arguments.seeds), arguments.solver_seconds
    runs = {f"{case.name}, {case.objective}": run(case, seconds, seeds) for case in tqdm(chosen, leave=False)}
    tabulate(runs, seconds)
    chart = arguments.output or RESULTS / ("quality-crews.png" if arguments.crews else "quality.png")
    draw([by_method for by_seed in runs.values() for by_method in by_seed], seconds, chart)


def run(case: Case, solver_seconds: float, seeds: range) -> list[dict[str, Trace]]:
    """Return each method's trace, for each seed."""

    def point(outcome: reknit.Outcome) -> Trace:
        return [] if outcome.parked else [(outcome.elapsed_ms / 1000, score(case, outcome))]

    def auto(cutoff: float, seed: int) -> Trace:
        unseen = case.schedule.model_copy(deep=True)
        return point(reknit.recover(unseen, case.event, "auto", case.objective, cutoff, seed))

    greedy = {name: reknit.recover(case.schedule, case.event, name, cutoff=5) for name in GREEDY}
    best = min(greedy.values(), key=lambda outcome: (bool(outcome.parked), score(case, outcome)))
    hint = None if best.parked else best.schedule
    # The solvers are credited with their hint from the start.
    return [
        {name: point(outcome) for name, outcome in greedy.items()}
        | {
            "auto": [reached for cutoff in CUTOFFS for reached in auto(cutoff, seed)],
            "CP-SAT": point(best) + cpsat_peer.solve(case, hint, solver_seconds, seed),
            "windows": point(best) + (windows_peer.solve(case, hint, solver_seconds, seed) if hint else []),
        }
        for seed in seeds
    ]


def score(case: Case, outcome: reknit.Outcome) -> tuple[int, int]:
    after, distance, done = outcome.schedule, outcome.distance, {}
    for activity in after.activities:
        done[activity.order] = max(done.get(activity.order, 0), activity.end or 0)
    late = {o.id: max(0, done.get(o.id, 0) - (after.now if o.due is None else o.due)) for o in after.orders}
    change_cost = max(1, sum(a.duration for a in case.schedule.activities) // len(case.schedule.activities))
    values = distance.model_dump() | {
        "balanced": distance.total_shift + change_cost * distance.changed,
        "tardiness": sum(round(o.priority) * late[o.id] for o in after.orders if o.due is not None),
    }
    values["delivery"] = values["balanced"] + 5 * values["tardiness"]
    return late[case.event.data["order"]["id"]] if case.event.type == "reknit.order.hot" else 0, values[case.objective]


def reached(trace: Trace, seconds: float) -> tuple[int, int] | None:
    return min((value for elapsed, value in trace if elapsed <= 1.05 * seconds + 0.02), default=None)


def median(by_seed: list[dict[str, Trace]], method: str, seconds: float) -> tuple[int, int] | None:
    """Of two in the middle it is the worse. No answer is worse than any."""
    values = [reached(by_method[method], seconds) for by_method in by_seed]
    return sorted(values, key=lambda value: (value is None, value))[len(values) // 2]


def tabulate(runs: dict[str, list[dict[str, Trace]]], solver_seconds: float) -> None:
    columns = [(name, 5.0) for name in GREEDY] + [("CP-SAT", 1), ("CP-SAT", solver_seconds)]
    columns += [("windows", solver_seconds), ("auto", 0.1), ("auto", 1)]
    headings = (name if name in GREEDY else f"{name}, {limit:g} s" for name, limit in columns)
    print("| Case | " + " | ".join(headings) + " |\n" + "| --- " * (1 + len(columns)) + "|")
    ahead = 0
    for case, by_seed in runs.items():
        values = [median(by_seed, name, limit) for name, limit in columns]
        cells = ["-" if v is None else f"{v[1]:,}" + (f" (late {v[0]})" if v[0] else "") for v in values]
        best = min(filter(None, values), default=None)
        marked = (f"**{cell}**" if v and v == best else cell for cell, v in zip(cells, values, strict=True))
        print(f"| {case} | " + " | ".join(marked) + " |")
        ours, theirs = median(by_seed, "auto", 1), median(by_seed, "CP-SAT", solver_seconds)
        ahead += ours is not None and (theirs is None or ours <= theirs)
    print(f"\nauto at 1 s is as close as CP-SAT at {solver_seconds:g} s, or closer, in {ahead} of {len(runs)} rows.")


def draw(traces: list[dict[str, Trace]], solver_seconds: float, output: Path) -> None:
    """Cases with a hot order are left out, since two terms make no single ratio."""
    plain = [t for t in traces if all(trace and all(v[0] == 0 for _, v in trace) for trace in t.values())]
    figure, panel = plt.subplots(figsize=(8, 4.5), layout="constrained")
    for method, style in zip((*GREEDY, "CP-SAT", "windows", "auto"), _LINE_STYLES, strict=True):
        first = max(t[method][0][0] for t in plain)
        times = sorted({max(first, elapsed) for t in plain for elapsed, _ in t[method]} | {solver_seconds})
        ratios = [statistics.geometric_mean(_ratio(t, method, seconds) for t in plain) for seconds in times]
        panel.step(times, ratios, where="post", linestyle=style, label=method)
    panel.set(xscale="log", yscale="log", xlabel="seconds", ylabel="objective over the run's best (geometric mean)")
    panel.legend()
    output.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(output, dpi=90)
    print(f"Drew {output}.")


def _ratio(by_method: dict[str, Trace], method: str, seconds: float) -> float:
    best = min(value[1] for trace in by_method.values() for _, value in trace)
    return (1 + min(value[1] for elapsed, value in by_method[method] if elapsed <= seconds)) / (1 + best)


if __name__ == "__main__":
    main()
