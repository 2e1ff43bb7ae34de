"""Random plants with routes and vessels, judged by the oracle and by exhaustive search.

`RULE_SEEDS=500` in the environment runs each test over that many seeds, and `RULE_SEEDS=17:18` over seed 17 alone.
"""

import os
import random
from collections import Counter

import pytest

import reknit
from benchmarks.tiny import disturbed_case
from tests.support import cause_oracle, oracle, outcome_oracle
from tests.support.brute_force import BruteForce
from tests.support.builders import ALGORITHMS, OBJECTIVES, cloud_event
from tests.support.random_events import is_fair_refusal
from tests.support.random_plants import random_plant
from tests.support.random_rule_cases import random_rule_case

RULES = {"routes": {"routes": True}, "vessels": {"vessels": True}, "both": {"routes": True, "vessels": True}}

pytestmark = [pytest.mark.thorough, pytest.mark.parametrize("rules", RULES.values(), ids=RULES)]


def seeded(usual):
    seeds = range(*map(int, os.environ.get("RULE_SEEDS", str(usual)).split(":")))
    return ((seed, random.Random(seed)) for seed in seeds)


def jostle(rng, data):
    """Change one thing that may break a rule."""
    jostled, roll = rng.choice([a for a in data["activities"] if "start" in a]), rng.random()
    if roll < 0.15 and data.get("choices"):
        choice = rng.choice(data["choices"])
        choice["chosen"] = rng.choice([None, *(option["id"] for option in choice["options"])])
    elif roll < 0.35 and data["constraints"]:
        rule = rng.choice(["blocking", "same_resource", "different_resources"])
        rng.choice(data["constraints"]).update({"same_resource": False, "different_resources": False, rule: True})
    elif roll < 0.5:
        jostled |= {"start": None, "end": None}
        for claim in oracle.claims(jostled):
            claim["resource"] = None
    else:
        jostled |= {"start": jostled["start"] + rng.randint(-2, 3), "end": None}
        jostled["resource"] = rng.choice([jostled["resource"], rng.choice(jostled["resources"])])


def test_check_agrees_with_the_oracle(rules):
    verdicts = Counter()
    for seed, rng in seeded(50):
        data = random_plant(rng, rng.randint(2, 6), **rules)
        jostle(rng, data)
        schedule = reknit.Schedule.model_validate(data | {"now": rng.choice([0, 0, 3])})
        is_feasible = not oracle.faults(schedule.model_dump())
        assert (not reknit.check(schedule)) == is_feasible, seed
        verdicts[is_feasible] += 1
    assert 0.2 < verdicts[True] / verdicts.total() < 0.8


def test_each_algorithms_outcome_is_correct_and_the_papers_keep_the_routes(rules):
    for seed, rng in seeded(10):
        schedule, event = random_rule_case(rng, rng.randint(2, 10), **rules)
        ranking = {"objective": rng.choice(OBJECTIVES), "change_cost": rng.randint(0, 4), "lateness_cost": 5}
        before, happening = schedule.model_dump(), event.model_dump()
        for algorithm, iterations in [("auto", 0), *((name, 4000) for name in ALGORITHMS)]:
            try:
                outcome = reknit.recover(schedule, event, algorithm, iterations=iterations, **ranking).model_dump()
            except reknit.InputError as error:
                if is_fair_refusal(error):
                    continue
                raise
            assert outcome_oracle.outcome_faults(before, happening, outcome) == [], (seed, algorithm)
            assert cause_oracle.false_causes(before, happening, outcome, **ranking) == [], (seed, algorithm)
            assert outcome["orders"] == cause_oracle.changed_orders(before, outcome["schedule"]), (seed, algorithm)
            if algorithm != "auto" and event.type != "reknit.plant.replanned":
                old, new = (
                    outcome_oracle.routes_posed(before, happening, outcome["schedule"]),
                    oracle.routes_of(outcome["schedule"]),
                )
                assert all(old[name] in (None, new[name]) for name in old.keys() & new.keys()), (seed, algorithm)


def test_a_first_plan_makes_every_choice_and_is_feasible(rules):
    for seed, rng in seeded(5):
        data = random_plant(rng, rng.randint(2, 8), **rules)
        for choice in data.get("choices", []):
            choice["chosen"] = rng.choice([None, choice["chosen"]])
        for activity in data["activities"]:
            activity |= {"start": None, "end": None, "pinned": False}
            for claim in oracle.claims(activity):
                claim["resource"] = None
        schedule = reknit.Schedule.model_validate(data)
        outcome = reknit.plan(schedule, objective=rng.choice(["makespan", "tardiness"]), iterations=500)
        assert (
            outcome_oracle.outcome_faults(schedule.model_dump(), cloud_event("plant.replanned"), outcome.model_dump())
            == []
        ), seed


def test_proven_is_never_wrong(rules):
    for seed, rng in seeded(20):
        schedule, event = random_rule_case(rng, rng.randint(2, 4), rework=False, most_new=2, **rules)
        outcome = reknit.recover(schedule, event, rng.choice(ALGORITHMS), iterations=300)
        proofs = [name for group in outcome.parked if group.proven for name in group.activities]
        if proofs and (exact := BruteForce(schedule, event, outcome)).most_open() <= 4:
            assert [name for name in proofs if exact.can_place(name)] == [], seed


def test_optimal_is_never_wrong(rules):
    for seed, rng in seeded(3):
        exact, outcome = disturbed_case(rng, rng.choice(OBJECTIVES), most_open=3, **rules)
        assert not outcome.optimal or exact.rank(exact.theirs) == exact.best_rank(), seed
