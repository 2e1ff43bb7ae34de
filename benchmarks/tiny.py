"""How often `auto` finds the exhaustive optimum of a tiny problem with all the features."""

import argparse
import random
import statistics
from collections import Counter

from tqdm import trange

import reknit
from tests.support import oracle
from tests.support.brute_force import BruteForce
from tests.support.builders import OBJECTIVES
from tests.support.random_events import random_case


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--crews", action=argparse.BooleanOptionalAction, help="only plants with crews, or without (default: both)"
    )
    arguments = parser.parse_args()
    rng, tally, milliseconds = random.Random(arguments.seed), Counter[str](), []
    for number in trange(arguments.count, leave=False):
        objective = OBJECTIVES[number % len(OBJECTIVES)]
        exact, outcome = disturbed_case(rng, objective, crews=arguments.crews)
        found, best = exact.rank(exact.theirs), exact.best_rank()
        tally.update(optimal=found == best, claimed=outcome.optimal, false_claims=outcome.optimal and found != best)
        milliseconds.append(outcome.elapsed_ms)
        if found != best:
            print(f"problem {number} ({objective}): found {found}, the optimum is {best}")
    print(f"Optimal in {tally['optimal']} of {arguments.count} (target: 99 %); proven so in {tally['claimed']}.")
    print(
        f"False claims: {tally['false_claims']}."
        f" Time: median {statistics.median(milliseconds):.1f} ms, longest {max(milliseconds):.0f} ms."
    )


def disturbed_case(
    rng: random.Random, objective: str, most_open: int = 5, crews: bool | None = None
) -> tuple[BruteForce, reknit.Outcome]:
    """Draw until the event changes something, and leaves at least two activities to place."""
    while True:
        schedule, event = random_case(rng, rng.randint(3, 6), crews, rework=False, most_new=2)
        first = reknit.recover(schedule, event, cutoff=0)
        after = first.schedule.model_dump()
        unstarted = sum(not oracle.has_started(after, activity) for activity in after["activities"])
        is_whole = event.data.get("after") is None  # the exhaustive search knows no frozen stretch
        if is_whole and any(change.after for change in first.changes) and 2 <= unstarted <= most_open:
            outcome = reknit.recover(schedule, event, objective=objective)
            return BruteForce(schedule, event, outcome, objective), outcome


if __name__ == "__main__":
    main()
