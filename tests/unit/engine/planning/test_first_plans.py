"""Plans from scratch, by `plan` and by `plant.replanned`, held against the exhaustive search and against each other."""

import random
from itertools import permutations

import pytest

import reknit
from benchmarks import plants, whole_plants
from tests.support import oracle
from tests.support.brute_force import BruteForce
from tests.support.builders import ALGORITHMS, down, event, lag, need, places, plant, setups, task
from tests.support.random_plants import random_plant

GOALS = ["makespan", "tardiness"]


def random_shop(rng):
    """Work that waits for the ends of other work, with setups, speeds, releases, and some of it running."""
    machines, size = ["M1", "M2", "M3"], rng.randint(3, 4)
    changeovers = [{"before": a, "after": b, "duration": rng.randint(1, 3)} for a, b in permutations("xyz", 2)]
    work = [task("running", 4, "M1", 0, family="x")]
    for i in range(size):
        choice = rng.sample(machines, rng.randint(1, 2))
        speeds = {name: rng.randint(1, 5) for name in choice if rng.random() < 0.3}
        details = {"durations": speeds, "family": rng.choice("xyz"), "order": rng.choice(["soon", "later"])}
        work.append(task(f"A{i}", rng.randint(1, 5), " ".join(choice), **details))
    pairs = {tuple(sorted(rng.sample(range(size + 1), 2))) for _ in range(size - 1)}
    return plant(
        work,
        [lag(work[a]["id"], work[b]["id"], min=rng.choice([0, 0, 3])) for a, b in sorted(pairs)],
        resources=[{"id": name, "setups": changeovers if rng.random() < 0.5 else []} for name in machines],
        orders=[{"id": "soon", "due": 6, "priority": 3}, {"id": "later", "release": rng.randint(0, 5), "due": 12}],
        now=1,
    )


def replanned(at=0, **data):
    return event("plant.replanned", at=at, **data)


def tardiness(schedule):
    ends = {a.order: a.end for a in sorted(schedule.activities, key=lambda a: a.end)}
    return sum(order.priority * max(0, ends[order.id] - order.due) for order in schedule.orders)


@pytest.mark.thorough
@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("kind", ["shops", "every rule"])
def test_a_tiny_plan_is_the_best_there_is(goal, kind):
    rng = random.Random(goal)
    for _ in range(15):
        schedule = random_shop(rng) if kind == "shops" else reknit.Schedule.model_validate(random_plant(rng, 3))
        outcome = reknit.plan(schedule, objective=goal, iterations=20_000)
        exact = BruteForce(schedule, replanned(schedule.now, objective=goal), outcome)
        assert exact.rank(exact.theirs)[:4] == exact.best_rank()[:4]


def test_by_tardiness_the_weightier_order_goes_first_and_by_makespan_the_setup_is_spared():
    work = [task("A", 5, "M1", order="a", family="red"), task("B", 5, "M1", order="b", family="blue")]
    orders = [{"id": "a", "due": 5, "priority": 9}, {"id": "b", "due": 5}]
    schedule = plant(work, machines={"M1": {"setups": setups(red_blue=3)}}, orders=orders)
    assert places(reknit.plan(schedule, objective="tardiness")) == {"A": (0, "M1"), "B": (8, "M1")}
    assert places(reknit.plan(schedule)) == {"A": (5, "M1"), "B": (0, "M1")}


@pytest.mark.parametrize("held", ["as its own", "as a need"])
def test_with_no_order_late_less_setup_time_counts_before_an_earlier_end(held):
    def step(name, family, **more):
        where = {"resources": "Die"} if held == "as its own" else {"resources": "M1", "needs": [need("Die")]}
        return task(name, 5, family=family, **where, **more)

    orders = [{"id": "later", "release": 20, "due": 100}]
    work = [step("A", "red"), step("B", "blue", order="later")]
    schedule = plant(work, machines={"Die": {"setups": setups(red_blue=3, blue_red=1)}}, orders=orders)
    starts = {goal: [a.start for a in reknit.plan(schedule, objective=goal).schedule.activities] for goal in GOALS}
    assert starts == {"makespan": [0, 20], "tardiness": [26, 20]}


def test_an_unknown_objective_is_refused_by_name():
    with pytest.raises(reknit.InputError, match="objective: should be 'makespan' or 'tardiness'"):
        reknit.plan(plant([task("A", 5, "M1")]), objective="balanced")
    with pytest.raises(ValueError, match="objective"):
        replanned(objective="balanced")


@pytest.mark.parametrize(
    "more",
    [
        {"constraints": [lag("A", "B", max=0)]},
        {"constraints": [lag("A", "B", type="start_to_start", min=1)]},
        {"resources": [{"id": "M1", "unavailable": [down(3, 6)]}, {"id": "M2"}]},
        {"orders": [{"id": "O", "deadline": 9}]},
    ],
    ids=["a maximum lag", "a lag between starts", "downtime", "a deadline"],
)
def test_a_small_plan_in_which_only_the_starts_are_open_is_proven_shortest(more):
    work = [task("A", 4, "M1", order="O"), task("B", 4, "M1", order="O"), task("C", 5, "M2"), task("D", 2, "M2")]
    outcome = reknit.plan(plant(work, **{"orders": [{"id": "O"}]} | more))
    assert (outcome.optimal, "tabu-search" in outcome.methods) == (True, False)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_search_shortens_a_flexible_shop(threads):
    shop = plants.job_shop(8, 6, seed=1, choices=2)
    first, searched = (reknit.plan(shop, iterations=n, threads=threads).schedule for n in (0, 2000))
    assert oracle.faults(searched.model_dump()) == []
    assert max(a.end for a in searched.activities) < max(a.end for a in first.activities)


class TestReplanned:
    def queue(self, **more):
        """`a` is late behind the others."""
        work = [task(name, 10, "M1", 10 * k, order=name.lower()) for k, name in enumerate("XYZA")]
        orders = [{"id": "x"}, {"id": "y"}, {"id": "z"}, {"id": "a", "due": 10}]
        return plant([a | more.get(a["id"], {}) for a in work], orders=orders)

    @pytest.mark.parametrize("algorithm", ALGORITHMS)
    def test_late_work_comes_forward_and_old_places_break_the_last_ties(self, algorithm):
        outcome = reknit.recover(self.queue(), replanned(), algorithm)
        assert [a.start for a in outcome.schedule.activities] == [30, 10, 20, 0]

    def test_started_work_pins_and_work_before_after_stay(self):
        assert places(reknit.recover(self.queue(), replanned(at=1)))["A"] == (10, "M1")
        assert places(reknit.recover(self.queue(X={"pinned": True}), replanned()))["A"] == (10, "M1")
        assert places(reknit.recover(self.queue(), replanned(after=11)))["A"] == (20, "M1")
        assert places(reknit.recover(self.queue(), replanned(), frozen_window=11))["A"] == (20, "M1")

    def test_nothing_moves_into_the_time_before_after(self):
        assert places(reknit.recover(plant([task("A", 5, "M1", 50)]), replanned(after=20)))["A"] == (20, "M1")

    def test_a_plan_that_cannot_be_bettered_is_left_alone(self):
        assert reknit.recover(self.queue(), replanned(objective="makespan")).status == "unchanged"

    @pytest.mark.parametrize("iterations", [0, 50])
    def test_too_little_time_never_makes_the_plan_later(self, iterations):
        document = whole_plants.whole_plant(100, seed=1, load=3, allowance=1.3)
        good = reknit.plan(document, objective="tardiness", iterations=20_000).schedule
        assert tardiness(reknit.recover(good, replanned(), iterations=iterations).schedule) <= tardiness(good)


@pytest.mark.parametrize("kind", ["clock.advanced", "machine.restored"])
def test_unplaced_work_gets_the_whole_search_under_any_event(kind):
    document = whole_plants.whole_plant(200, seed=1, load=3, allowance=1.3)
    happening = event(kind, at=0, **{"resource": "M1"} if kind == "machine.restored" else {})
    first, searched = (reknit.recover(document, happening, objective="delivery", iterations=n) for n in (0, 60_000))
    assert "negotiation" in searched.methods
    assert tardiness(searched.schedule) < tardiness(first.schedule)
