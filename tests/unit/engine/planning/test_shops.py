"""The tabu search for first plans, held against CP-SAT."""

import random
from itertools import permutations

import pytest

import reknit
from benchmarks import plants
from reknit._planning import tight_plan
from tests.support import oracle
from tests.support.builders import down, lag, plant, task


def random_shop(rng):
    """Work that waits for the ends of other work, with setups, speeds, releases, and some of it running."""
    machines, size = ["M1", "M2", "M3"], rng.randint(3, 9)
    changeovers = [{"before": a, "after": b, "duration": rng.randint(1, 4)} for a, b in permutations("xyz", 2)]
    work = [task("running", 4, "M1", 0, family="x")]
    for i in range(size):
        choice = rng.sample(machines, rng.randint(1, 3))
        speeds = {name: rng.randint(1, 9) for name in choice if rng.random() < 0.3}
        details = {"durations": speeds, "family": rng.choice("xyz"), "order": rng.choice(["soon", "later"])}
        work.append(task(f"A{i}", rng.randint(1, 9), " ".join(choice), **details))
    pairs = {tuple(sorted(rng.sample(range(size + 1), 2))) for _ in range(size)}
    return plant(
        work,
        [lag(work[a]["id"], work[b]["id"], min=rng.choice([0, 0, 3])) for a, b in sorted(pairs)],
        resources=[{"id": name, "setups": changeovers if rng.random() < 0.5 else []} for name in machines],
        orders=[{"id": "soon"}, {"id": "later", "release": rng.randint(0, 9)}],
        now=1,
    )


def end_of(outcome):
    assert oracle.faults(outcome.schedule.model_dump()) == []
    return max(activity.end for activity in outcome.schedule.activities if activity.id != "running")


def alone(monkeypatch):
    monkeypatch.setattr(tight_plan, "shorten", lambda *_: (None, False))


@pytest.mark.thorough
def test_it_mostly_finds_the_optimum_of_small_shops_and_never_claims_one_falsely(monkeypatch):
    rng = random.Random(1)
    shops = [random_shop(rng) for _ in range(40)]
    with monkeypatch.context() as patch:
        patch.setattr(tight_plan, "is_shop", lambda _: False)
        least = [end_of(reknit.plan(shop, cutoff=60)) for shop in shops]
    alone(monkeypatch)
    outcomes = [reknit.plan(shop, cutoff=60) for shop in shops]
    hits = [end_of(outcome) == end for outcome, end in zip(outcomes, least, strict=True)]
    assert sum(hits) >= 38
    claims = [hit for hit, outcome in zip(hits, outcomes, strict=True) if outcome.optimal]
    assert len(claims) >= 5
    assert all(claims)


@pytest.mark.parametrize("threads", [1, 2])
def test_it_shortens_a_flexible_shop_by_itself(monkeypatch, threads):
    alone(monkeypatch)
    shop = reknit.Schedule.model_validate(plants.job_shop(8, 6, seed=1, choices=2))
    assert end_of(reknit.plan(shop, cutoff=60, threads=threads)) < 0.85 * end_of(reknit.plan(shop, cutoff=0))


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
def test_plants_whose_sequences_do_not_settle_the_times_are_left_to_cp_sat(monkeypatch, more):
    monkeypatch.setattr(tight_plan, "shop_plan", None)
    work = [task("A", 4, "M1 M2", order="O"), task("B", 4, "M1", order="O"), task("C", 5, "M2")]
    assert reknit.plan(plant(work, **{"orders": [{"id": "O"}]} | more)).optimal
