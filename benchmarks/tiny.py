"""How often `auto` finds the exhaustive optimum of a tiny problem with all the features."""

import argparse
import random
import statistics
from collections import Counter
from functools import partial

from tqdm import trange

import reknit
from tests.support import oracle
from tests.support.brute_force import BruteForce
from tests.support.builders import OBJECTIVES
from tests.support.random_events import random_case
from tests.support.random_rule_cases import random_rule_case


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--crews", action=argparse.BooleanOptionalAction, help="only plants with crews, or without (default: both)"
    )
    parser.add_argument("--routes", action="store_true", help="plants with choices and costs")
    parser.add_argument("--vessels", action="store_true", help="plants with blocking and ties between resources")
    arguments = parser.parse_args()
    rules = {"routes": arguments.routes, "vessels": arguments.vessels}
    rng, tally, milliseconds = random.Random(arguments.seed), Counter[str](), []
    for number in trange(arguments.count, leave=False):
        objective = OBJECTIVES[number % len(OBJECTIVES)]
        exact, outcome = disturbed_case(rng, objective, crews=arguments.crews, **rules)
        found, best = exact.rank(exact.theirs), exact.best_rank()
        tally.update(optimal=found == best, claimed=outcome.optimal, false_claims=outcome.optimal and found != best)
        proofs = [name for group in outcome.parked if group.proven for name in group.activities]
        placeable = [name for name in proofs if exact.can_place(name)]
        tally.update(proofs=len(proofs), false_proofs=len(placeable))
        milliseconds.append(outcome.elapsed_ms)
        if placeable:
            print(f"problem {number} ({objective}): {', '.join(placeable)} can be placed, against a proof")
        if found != best:
            print(f"problem {number} ({objective}): found {found}, the optimum is {best}")
    print(f"Optimal in {tally['optimal']} of {arguments.count} (target: 99 %); proven so in {tally['claimed']}.")
    print(
        f"False claims: {tally['false_claims']}. False proofs: {tally['false_proofs']} of {tally['proofs']}."
        f" Time: median {statistics.median(milliseconds):.1f} ms, longest {max(milliseconds):.0f} ms."
    )


def disturbed_case(
    rng: random.Random, objective: str, most_open: int = 5, crews: bool | None = None, **rules: bool
) -> tuple[BruteForce, reknit.Outcome]:
    """Draw until the event changes something, and leaves at least two activities to place."""
    while True:
        draw = partial(random_rule_case, **rules) if any(rules.values()) else random_case
        schedule, event = draw(rng, rng.randint(3, 6), crews, rework=False, most_new=2)
        first = reknit.recover(schedule, event, cutoff=0)
        after = first.schedule.model_dump()
        unstarted = sum(not oracle.has_started(after, a) for a in after["activities"]) - len(oracle.spare(after))
        is_whole = event.data.get("after") is None  # the exhaustive search knows no frozen stretch
        if is_whole and any(change.after for change in first.changes) and 2 <= unstarted <= most_open:
            outcome = reknit.recover(schedule, event, objective=objective)
            if (exact := BruteForce(schedule, event, outcome, objective)).most_open() <= most_open:
                return exact, outcome


if __name__ == "__main__":
    main()
