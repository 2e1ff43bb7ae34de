"""Negotiation and rerouting, each held against the annealer alone or against the tests' own oracle."""

import random
import statistics

import pytest

import reknit
from benchmarks import cases, plants
from reknit._auto import tuning
from reknit._auto.negotiation.bargaining import Bargaining
from reknit._auto.negotiation.seating import Seating
from reknit._board.board import Board
from reknit._board.loading import disturbed_components
from reknit._events.situation import Situation
from reknit._problem.plant import Plant
from reknit._repair.posing import pose
from tests.support import oracle
from tests.support.builders import OBJECTIVES, down, plant, setups, task
from tests.support.random_events import is_fair_refusal, random_disruption
from tests.support.random_plants import random_plant


@pytest.fixture
def rounds(monkeypatch):
    """Let negotiation go first, and check the board that each of its rounds leaves, whether or not it is the best."""
    seen = []

    def checked(method):
        def round(self, longest):
            method(self, longest)
            assert disturbed_components(self._best.score.board) == [] or self._best.score.rank().parking
            seen.append(method.__name__)

        return round

    monkeypatch.setattr(tuning, "SHARE_FOR_A_QUICK_ROUND", 0)
    monkeypatch.setattr(tuning, "LONG_CHAIN", 1)
    monkeypatch.setattr(tuning, "STEPS_TO_NEGOTIATE", 300)
    for method in (Bargaining.negotiate, Bargaining.reroute):
        monkeypatch.setattr(Bargaining, method.__name__, checked(method))
    return seen


@pytest.mark.parametrize("cells", [11, 1], ids=["a cell a tick", "coarse cells"])
def test_every_round_leaves_a_feasible_board_on_plants_with_every_feature(rounds, monkeypatch, cells):
    monkeypatch.setattr(tuning, "CELLS_PER_DURATION", cells)
    rng = random.Random(cells)
    for _ in range(100):
        schedule = reknit.Schedule.model_validate(random_plant(rng, rng.randint(8, 30), crews=False))
        event = reknit.Event.model_validate(random_disruption(rng, schedule))
        options = {"objective": rng.choice(OBJECTIVES), "never_earlier": rng.random() < 0.2, "iterations": 6000}
        try:
            outcome = reknit.recover(schedule, event, frozen_window=rng.choice([0, 0, 6]), **options)
        except reknit.InputError as error:
            if is_fair_refusal(error):
                continue
            raise
        assert oracle.faults(outcome.schedule.model_dump()) == []
    assert rounds.count("negotiate") > 20
    assert rounds.count("reroute") > 20


def closeness(case, **options):
    distance = reknit.recover(case.schedule, case.event, objective=case.objective, **options).distance
    return 1 + (distance.moved if case.objective == "moved" else distance.total_shift + 50 * distance.changed)


def shop(seed, disrupt, **shape):
    document = plants.planned(plants.job_shop(15, 8, seed, **shape))
    return cases.case("shop", document, disrupt(document, random.Random(seed)))


def parallel(seed):
    document = plants.parallel_machines(600, seed)
    return cases.case("parallel", document, cases.loss(document, random.Random(seed)), "moved")


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: shop(seed, cases.hot_order, choices=3),
        lambda seed: shop(seed, lambda d, rng: cases.outage(d, rng, announced=True), choices=2, longest_wait=30),
        parallel,
    ],
    ids=["a hot order", "tight lags", "twin machines"],
)
def test_it_gets_closer_than_annealing_alone_with_as_many_iterations(make, monkeypatch):
    chosen = [make(seed) for seed in range(5)]
    together = statistics.geometric_mean(closeness(case, iterations=30_000) for case in chosen)
    monkeypatch.setattr(tuning, "MOST_CELLS", 0)
    assert together < 0.9 * statistics.geometric_mean(closeness(case, iterations=30_000) for case in chosen)


def test_twins_may_differ_only_in_their_running_work_and_the_first_that_is_free_stands_for_them():
    machines = {"M3": {"unavailable": [down(4, 9)]}, "M5": {"setups": setups(red_blue=2)}}
    work = [task("running", 7, "M0", 0), task("A", 3, "M0 M1 M2 M3 M4 M5 M6", 9, durations={"M4": 9})]
    schedule = plant([*work, task("B", 3, "M6", 9)], machines=machines, now=1)
    board = Board(pose(Plant(schedule), Situation(schedule), reknit.Options()))
    assert list(Seating(board, True).row) == [1, 1, 1, 3, 4, 5, 6]
    assert list(Seating(board, False).row) == list(range(7))
