"""First plans for a real enzyme plant, checked against its own rules, beside PyJobShop with CP-SAT."""

import argparse
import gzip
import json
from pathlib import Path

import reknit
from benchmarks.enzyme_plant import Translation, broken_rules
from benchmarks.report import at_most


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="plans such as o5_s1.json, which may be gzipped")
    parser.add_argument("--cutoff", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--peer-seconds", type=float, default=60, help="0 leaves the peer out")
    parser.add_argument("--peer-workers", type=int, default=1)
    arguments = parser.parse_args()
    for path in arguments.files:
        text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()
        translation = Translation(problem := json.loads(text))
        outcome = reknit.plan(translation.schedule(), arguments.cutoff, seed=arguments.seed)
        runs = translation.runs(outcome.schedule)
        faults, end = broken_rules(problem, runs), max(run.end for run in runs.values())
        at_most(f"{path.name}: rules broken", len(faults), 0, faults[0] if faults else f"it ends at {end}")
        if arguments.peer_seconds > 0:
            peers = _by_the_peer(text, arguments.peer_seconds, arguments.peer_workers)
            at_most(f"{path.name}: makespan over the peer's", end / peers, 1, f"{end} against {peers:g}")


def _by_the_peer(text: str, seconds: float, workers: int) -> float:
    """Return infinity if it finds no plan."""
    import pyjobshop

    problem = pyjobshop.ProblemData.from_json(text)
    return float(pyjobshop.solve(problem, time_limit=seconds, num_workers=workers, display=False).objective)


if __name__ == "__main__":
    main()
