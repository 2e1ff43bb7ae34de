import random
from dataclasses import replace
from types import SimpleNamespace

import pytest

import reknit
from benchmarks import cases, plants
from benchmarks.compare import score
from benchmarks.tiny import disturbed_case
from reknit._auto.patience import Patience
from reknit._auto.scoring import score_of
from reknit._board.incumbent import Incumbent
from reknit._board.loading import old_board
from reknit._events.situation import Situation
from reknit._internal import REPORTS
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import Tables
from reknit._repair.posing import pose
from tests.support import oracle
from tests.support.builders import OBJECTIVES, breakdown, lag, places, plant, task


@pytest.fixture(scope="module")
def shop():
    document = plants.planned(plants.shop_floor(8, 5, seed=1))
    return cases.case("shop", document, cases.outage(document, random.Random(1), announced=True))


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_tiny_problems_get_their_exhaustive_optimum(objective):
    rng = random.Random(objective)
    for _ in range(25):
        exact, outcome = disturbed_case(rng, objective, most_open=4)
        if outcome.optimal or exact.event.type not in REPORTS:  # a report of a slight drift gets no search
            terms = 4 if exact.goal and not outcome.optimal else None  # a new plan's last ties get only a short one
            assert exact.rank(exact.theirs)[:terms] == exact.best_rank()[:terms]


def test_the_same_seed_and_iterations_give_the_same_schedule_and_another_seed_does_not():
    schedule = reknit.Schedule.model_validate(plants.parallel_machines(200, seed=1))
    first, again, other = (
        reknit.recover(schedule, breakdown("M1", 0), seed=seed, iterations=5000) for seed in (1, 1, 2)
    )
    assert first.schedule == again.schedule != other.schedule


@pytest.mark.parametrize("objective", OBJECTIVES[:4])
def test_a_search_never_ends_worse_than_the_first_answer(shop, objective):
    first, searched = (
        score(
            replace(shop, objective=objective),
            reknit.recover(shop.schedule, shop.event, objective=objective, iterations=n),
        )
        for n in (0, 2000)
    )
    assert searched <= first


@pytest.mark.parametrize("iterations", [0, 3000])
@pytest.mark.parametrize("objective", OBJECTIVES[:4])
def test_no_changed_activity_could_simply_go_back(shop, objective, iterations):
    outcome = reknit.recover(shop.schedule, shop.event, objective=objective, iterations=iterations)
    assert outcome.changes
    for change in outcome.changes:
        data = outcome.schedule.model_dump()
        activity = next(a for a in data["activities"] if a["id"] == change.activity)
        resource = next(r for r in data["resources"] if r["id"] == change.before.resource)
        end = oracle.finish(activity, resource, change.before.start)
        activity |= {"start": change.before.start, "resource": resource["id"], "end": end}
        assert end is None or oracle.faults(data)


def test_each_objective_gets_its_own_answer():
    queue = [task(f"Q{i}", 4, "M2", 4 * i, order="queue") for i in range(4)]
    orders = [{"id": "urgent", "due": 3, "priority": 9}, {"id": "queue", "due": 16}]
    schedule = plant([task("A", 3, "M1 M2", 0, order="urgent"), *queue], orders=orders)
    starts = {name: places(reknit.recover(schedule, breakdown("M1", 0), objective=name))["A"][0] for name in OBJECTIVES}
    assert starts == {"balanced": 16, "total_shift": 0, "moved": 16, "max_shift": 0, "tardiness": 0, "delivery": 0}
    assert places(reknit.recover(schedule, breakdown("M1", 0), change_cost=0))["A"][0] == 0


def test_a_forced_answer_is_proven_optimal():
    schedule = plant([task("A", 5, "M1", 0), task("B", 5, "M2", 5)], [lag("A", "B")])
    outcome = reknit.recover(schedule, breakdown("M1", 0, until=3), cutoff=3600)
    assert (outcome.optimal, outcome.cutoff_reached) == (True, False)


def test_a_small_plant_ends_without_any_limit_however_great_the_damage():
    queue = plant([task(f"A{i}", 5 + i % 7, "M1", 12 * i) for i in range(30)])
    outcome = reknit.recover(queue, breakdown("M1", 0, until=100_000), iterations=10**12)
    assert (outcome.optimal, outcome.cutoff_reached) == (False, False)


def test_a_cutoff_that_is_over_before_the_search_begins_is_reported(shop):
    outcome = reknit.recover(shop.schedule, shop.event, cutoff=1e-9)
    assert (outcome.cutoff_reached, outcome.methods) == (True, ["construction"])


class TestPatience:
    @pytest.fixture
    def waiting(self):
        schedule = reknit.Schedule.model_validate(plants.parallel_machines(2000, seed=1))
        options = reknit.Options(change_cost=10)
        board = old_board(pose(Plant(schedule, Tables(schedule)), Situation(schedule), options))
        best, effort = Incumbent(score_of(board, options)), SimpleNamespace(steps=0)
        return Patience(best, effort), effort, best.rank()

    def tries_until_it_runs_out(self, waiting, agreeing_every):
        patience, effort, best = waiting
        for tries in range(1, 1000):
            effort.steps += patience.longest_round()
            patience.note_a_fresh_try(best if tries % agreeing_every == 0 else best._replace(objective=99))
            if patience.has_run_out():
                return tries
        return None

    def test_it_runs_out_soon_where_fresh_tries_reach_the_best(self, waiting):
        assert self.tries_until_it_runs_out(waiting, agreeing_every=1) < 10

    def test_it_lasts_while_none_does(self, waiting):
        assert self.tries_until_it_runs_out(waiting, agreeing_every=10_000) is None
