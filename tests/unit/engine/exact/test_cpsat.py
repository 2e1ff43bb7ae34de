import random

import pytest

import reknit
from reknit._board.loading import board_of, disturbed_components, missing
from reknit._events.apply import apply_event
from reknit._exact.cpsat import search_for_proof
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import Tables
from reknit._repair.posing import pose
from tests.support.brute_force import BruteForce
from tests.support.random_events import random_case


@pytest.mark.thorough
def test_the_solvers_model_agrees_with_exhaustive_search():
    rng, answers = random.Random(11), []
    while len(answers) < 120:
        schedule, event = random_case(rng, rng.randint(2, 4), rework=False, most_new=2)
        if any(a.pinned for a in apply_event(schedule, event).schedule.activities):
            continue
        outcome, situation = reknit.recover(schedule, event, cutoff=0), apply_event(schedule, event)
        problem = pose(Plant(situation.schedule, Tables(situation.schedule)), situation, reknit.Options())
        found = search_for_proof(problem, 60)
        answers.append(found == "impossible")
        if answers[-1]:
            assert outcome.parked
            assert BruteForce(schedule, event, outcome).best_rank()[1][0] > 0
        else:
            board = board_of(problem, *found, problem.routes.start)
            assert missing(board) == []
            assert disturbed_components(board) == []
    assert 10 < sum(answers) < 110
