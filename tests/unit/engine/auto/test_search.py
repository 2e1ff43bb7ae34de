import random

import pytest

import reknit
from benchmarks import cases, plants
from benchmarks.tiny import disturbed_case
from reknit._auto import tuning
from reknit._internal import REPORTS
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
            assert exact.rank(exact.theirs) == exact.best_rank()


def test_the_same_seed_and_iterations_give_the_same_schedule_and_another_seed_does_not():
    schedule = reknit.Schedule.model_validate(plants.parallel_machines(200, seed=1))
    first, again, other = (
        reknit.recover(schedule, breakdown("M1", 0), seed=seed, iterations=5000) for seed in (1, 1, 2)
    )
    assert first.schedule == again.schedule != other.schedule


def test_more_iterations_beat_the_first_answer_and_that_beats_the_papers_algorithms():
    schedule, event = reknit.Schedule.model_validate(plants.parallel_machines(400, seed=1)), breakdown("M1", 0)
    runs = [{"iterations": 50_000}, {"cutoff": 0}, {"algorithm": "stn-recovery"}, {"algorithm": "right-shift-affected"}]
    distances = [reknit.recover(schedule, event, **options).distance for options in runs]
    searched, first, *papers = (d.total_shift + 10 * d.changed for d in distances)
    assert 1.3 * searched < first < min(papers)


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


def test_a_calm_first_round_makes_short_searches_disturb_less_and_hardly_later(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_CELLS", 0)  # a search that can negotiate has no calm rounds
    documents = [plants.planned(plants.job_shop(20, 8, seed, choices=2)) for seed in range(40)]
    shops = [cases.case("shop", d, cases.outage(d, random.Random(1), announced=False)) for d in documents]

    def totals():
        shift = tardiness = 0
        for shop in shops:
            outcome = reknit.recover(shop.schedule, shop.event, objective="delivery", iterations=3000)
            shift += outcome.distance.total_shift
            for order in outcome.schedule.orders:
                end = max(a.end for a in outcome.schedule.activities if a.order == order.id)
                tardiness += max(0, end - order.due)
        return shift, tardiness

    calm_shift, calm_tardiness = totals()
    monkeypatch.setattr(tuning, "CALM_LATENESS_SHARE", 1)
    shift, tardiness = totals()
    assert calm_shift < 0.98 * shift
    assert calm_tardiness < 1.25 * tardiness


def test_a_forced_answer_is_proven_optimal():
    schedule = plant([task("A", 5, "M1", 0), task("B", 5, "M2", 5)], [lag("A", "B")])
    outcome = reknit.recover(schedule, breakdown("M1", 0, until=3), cutoff=3600)
    assert (outcome.optimal, outcome.cutoff_reached) == (True, False)


def test_a_small_disruption_ends_long_before_a_generous_cutoff():
    schedule = reknit.Schedule.model_validate(plants.parallel_machines(3000, seed=1))
    outcome = reknit.recover(schedule, breakdown("M1", 0, start=700, until=725), cutoff=3600)
    assert (outcome.status, outcome.optimal, outcome.cutoff_reached) == ("recovered", False, False)


def test_a_small_plant_ends_long_before_a_generous_cutoff_however_great_the_damage():
    queue = plant([task(f"A{i}", 5 + i % 7, "M1", 12 * i) for i in range(30)])
    outcome = reknit.recover(queue, breakdown("M1", 0, until=100_000), cutoff=3600)
    assert (outcome.optimal, outcome.cutoff_reached) == (False, False)


def test_a_large_disruption_reports_that_it_reached_the_cutoff():
    schedule = reknit.Schedule.model_validate(plants.parallel_machines(3000, seed=1))
    assert reknit.recover(schedule, breakdown("M1", 0), cutoff=0.3).cutoff_reached
