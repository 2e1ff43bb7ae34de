"""Whether each method earns its place: results without it, over results with it, on the plants that it suits."""

import argparse
import random
import statistics
from collections.abc import Callable, Iterator
from functools import partial
from unittest.mock import patch

import reknit
from benchmarks import cases, crew_plants, plants, whole_plants
from benchmarks.cases import Case
from benchmarks.compare import score
from benchmarks.plants import Document
from benchmarks.report import at_least
from reknit._auto import rounds

Trial = Callable[[], float]
LEAST_MARGIN = 1.01


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cutoff", type=float, default=1)
    parser.add_argument("--plants", type=int, default=5)
    arguments = parser.parse_args()
    kinds = zip(*(trials(seed, arguments.cutoff) for seed in range(arguments.plants)), strict=True)
    for alike in kinds:
        method, name, _ = alike[0]
        with_it = statistics.geometric_mean(trial() for _, _, trial in alike)
        with patch.object(rounds, "METHODS", [other for other in rounds.METHODS if other.name != method]):
            without = statistics.geometric_mean(trial() for _, _, trial in alike)
        at_least(f"Without {method}, {name}", without / with_it, LEAST_MARGIN)


def trials(seed: int, cutoff: float) -> Iterator[tuple[str, str, Trial]]:
    rng = random.Random(seed)

    def repair(document: Document, event: Document, objective: str = "balanced") -> Trial:
        return partial(closeness, cases.case("", document, event, objective), cutoff)

    whole = whole_plants.running(whole_plants.whole_plant(2000, seed, load=0.75))
    yield "negotiation", "a stop in a whole plant", repair(whole, whole_plants.stop(), "delivery")
    flexible = plants.planned(plants.job_shop(30, 10, seed, choices=3))
    yield "negotiation", "a hot order in a flexible shop", repair(flexible, cases.hot_order(flexible, rng))
    tight = plants.planned(plants.job_shop(30, 10, seed, longest_wait=25))
    yield "rerouting", "an outage under maximum waits", repair(tight, cases.outage(tight, rng, announced=True))
    large = plants.planned(plants.job_shop(200, 10, seed))
    yield "rerouting", "an outage in a large job shop", repair(large, cases.outage(large, rng))
    project = crew_plants.project(100, seed, maximum_lags=True)
    yield "clause-learning", "an outage in a project", repair(project, cases.outage(project, rng, announced=True))
    yield "clause-learning", "a project's first plan", partial(makespan, project, cutoff)
    yield "tabu-search", "a job shop's first plan", partial(makespan, plants.job_shop(20, 15, seed), cutoff)


def closeness(case: Case, cutoff: float) -> float:
    return 1 + score(case, reknit.recover(case.schedule, case.event, objective=case.objective, cutoff=cutoff))[1]


def makespan(document: Document, cutoff: float) -> float:
    return max(activity.end or 0 for activity in reknit.plan(document, cutoff).schedule.activities)


if __name__ == "__main__":
    main()
