"""Repairs of plants with routes, and with vessels: `auto` on one thread at 1 s beside CP-SAT at 20 s."""

import argparse
import hashlib
import json
from pathlib import Path

import reknit
from benchmarks import route_cases, rules_peer, vessel_cases
from benchmarks.cases import Case
from benchmarks.report import at_least
from benchmarks.rules_peer import Score, score

FAMILIES = {"routes": route_cases.generated, "vessels": vessel_cases.generated}
GREEDY = ("right-shift-affected", "stn-recovery", "reschedule")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--family", choices=FAMILIES, help="default: both")
    parser.add_argument("--only", default="", help="only the cases with this in their name")
    parser.add_argument("--seed", type=int, default=2026, help="for the generated cases")
    parser.add_argument("--seeds", type=int, default=3, help="runs of auto, of which the median is given")
    parser.add_argument("--cutoff", type=float, default=1)
    parser.add_argument("--solver-seconds", type=float, default=20)
    parser.add_argument("--solver-workers", type=int, default=8)
    parser.add_argument("--solver-results", type=Path, help="a JSON file in which CP-SAT's results are kept and reused")
    arguments = parser.parse_args()
    for family in [arguments.family] if arguments.family else FAMILIES:
        if chosen := [case for case in FAMILIES[family](arguments.seed) if arguments.only in case.name]:
            compare(family, chosen, arguments)


def compare(family: str, chosen: list[Case], arguments: argparse.Namespace) -> None:
    cutoff, seconds, ahead = arguments.cutoff, arguments.solver_seconds, 0
    print(f"\n| Case | First answer | CP-SAT, {seconds:g} s | auto, {cutoff:g} s |\n" + "| --- " * 4 + "|")
    for case in chosen:
        theirs, is_proven = by_the_peer(case, seconds, arguments.solver_workers, arguments.solver_results)
        scores = sorted(by_auto(case, cutoff, seed) for seed in range(arguments.seeds))
        ours = scores[len(scores) // 2]
        ahead += ours <= theirs
        cells = cell(by_auto(case, 0, 0)), cell(theirs, ours) + ", optimal" * is_proven, cell(ours, theirs)
        print(f"| {case.name} | {' | '.join(cells)} |", flush=True)
    print()
    what = f"{family}: auto at {cutoff:g} s is as good as CP-SAT at {seconds:g} s"
    at_least(what, ahead / len(chosen), 0.9, f"{ahead} of {len(chosen)}")


def by_auto(case: Case, cutoff: float, seed: int) -> Score:
    unseen = case.schedule.model_copy(deep=True)
    after = reknit.recover(unseen, case.event, "auto", "balanced", cutoff, seed, threads=1).schedule
    if violations := reknit.check(after):
        raise SystemExit(f"{case.name}: the repair is infeasible: {violations[0].message}")
    return score(case, after)


def by_the_peer(case: Case, seconds: float, workers: int, file: Path | None) -> tuple[Score, bool]:
    """CP-SAT starts from the best of the paper's algorithms and `auto`'s first answer, and is credited with it."""
    content = [case.schedule.model_dump(mode="json", exclude_defaults=True), case.event.type, case.event.data]
    key = hashlib.sha256(json.dumps([content, float(seconds), workers], sort_keys=True).encode()).hexdigest()
    kept = json.loads(file.read_text()) if file and file.exists() else {}
    if key not in kept:
        repairs = [reknit.recover(case.schedule, case.event, name, cutoff=1).schedule for name in GREEDY]
        repairs.append(reknit.recover(case.schedule, case.event, cutoff=0).schedule)
        first = min(repairs, key=lambda schedule: score(case, schedule))
        found, is_proven = rules_peer.solve(case, first, seconds, workers)
        kept[key] = {"case": case.name, "score": min(filter(None, (found, score(case, first)))), "optimal": is_proven}
        if file:
            file.write_text(json.dumps(kept, indent=1))
    return tuple(kept[key]["score"]), kept[key]["optimal"]


def cell(own: Score, rival: Score | None = None) -> str:
    parked, lateness, balanced = own
    text = f"{balanced:,}" + f" (late {lateness})" * bool(lateness) + f" ({parked} parked)" * bool(parked)
    return f"**{text}**" if rival and own <= rival else text


if __name__ == "__main__":
    main()
