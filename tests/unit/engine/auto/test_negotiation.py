"""Negotiation and rerouting, held against the tests' own oracle."""

import random

import pytest

import reknit
from reknit._auto import tuning
from reknit._auto.negotiation.identical_machines import IdenticalMachines
from reknit._auto.negotiation.method import Negotiation, Rerouting
from reknit._board.board import Board
from reknit._board.loading import copy_of, disturbed_components
from reknit._events.situation import Situation
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import Tables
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
            board = self.run.best.score.board
            assert copy_of(board).placed_weight == board.placed_weight
            assert disturbed_components(board) == [] or self.run.best.score.rank().parking
            seen.append(self.name)

        return round

    monkeypatch.setattr(tuning, "SHARE_FOR_A_QUICK_ROUND", 0)
    monkeypatch.setattr(tuning, "LONG_CHAIN", 1)
    monkeypatch.setattr(tuning, "STEPS_TO_NEGOTIATE", 300)
    for method in (Negotiation, Rerouting):
        monkeypatch.setattr(method, "round", checked(method.round))
    return seen


@pytest.mark.parametrize("cells", [11, 1], ids=["a cell a tick", "coarse cells"])
def test_every_round_leaves_a_feasible_board_on_plants_with_every_feature(rounds, monkeypatch, cells):
    for manner in ("FOR_LONG_CHAINS", "FOR_SHORT_CHAINS", "FOR_POOLS"):
        monkeypatch.setattr(tuning, manner, getattr(tuning, manner)._replace(cells=cells))
    rng = random.Random(cells)
    for _ in range(100):
        schedule = reknit.Schedule.model_validate(random_plant(rng, rng.randint(8, 30)))
        event = reknit.Event.model_validate(random_disruption(rng, schedule))
        options = {"objective": rng.choice(OBJECTIVES), "never_earlier": rng.random() < 0.2, "iterations": 6000}
        try:
            outcome = reknit.recover(schedule, event, frozen_window=rng.choice([0, 0, 6]), **options)
        except reknit.InputError as error:
            if is_fair_refusal(error):
                continue
            raise
        assert oracle.faults(outcome.schedule.model_dump()) == []
    assert rounds.count("negotiation") > 20
    assert rounds.count("rerouting") > 20


def test_twins_may_differ_only_in_their_running_work_and_the_first_that_is_free_stands_for_them():
    machines = {"M3": {"unavailable": [down(4, 9)]}, "M5": {"setups": setups(red_blue=2)}}
    work = [task("running", 7, "M0", 0), task("A", 3, "M0 M1 M2 M3 M4 M5 M6", 9, durations={"M4": 9})]
    schedule = plant([*work, task("B", 3, "M6", 9)], machines=machines, now=1)
    board = Board(pose(Plant(schedule, Tables(schedule)), Situation(schedule), reknit.Options()))
    assert list(IdenticalMachines(board, True).row) == [1, 1, 1, 3, 4, 5, 6]
    assert list(IdenticalMachines(board, False).row) == list(range(7))
