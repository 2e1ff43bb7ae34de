"""Repairs with operators, tools and capacities, by every algorithm."""

import random

import pytest

import reknit
from benchmarks import crew_cases, crew_plants, plants
from reknit._events.situation import Situation
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import Tables
from reknit._repair.posing import pose
from tests.support import oracle
from tests.support.builders import ALGORITHMS, breakdown, down, hot, lag, need, places, plant, setups, task
from tests.support.random_plants import random_plant

every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


def test_a_pool_that_pins_keep_all_work_off_is_no_pool_to_the_search():
    """A compiled search would read the loads that such a board lacks, and could crash."""
    steps = [task("A", 2, "M1 Oven", 10, pinned=True, order="O")]
    schedule = plant(steps, machines={"Oven": {"capacity": 2}}, orders=[{"id": "O", "due": 5}])
    problem = pose(Plant(schedule, Tables(schedule)), Situation(schedule), reknit.Options())
    assert (problem.has_pools, list(problem.pooled)) == (False, [0, 0])


def shift(name, start, end):
    return {"id": name, "time_zone": "Europe/Prague", "shifts": [{"days": ["mon", "tue"], "start": start, "end": end}]}


def two_shifts(activities, late_start="14:00"):
    """M1 works early and Ann late. The origin is a Monday at six."""
    calendars = [shift("early", "06:00", "14:00"), shift("late", late_start, "22:00")]
    machines = {"M1": {"calendar": "early"}, "Ann": {"calendar": "late"}}
    return plant(activities, machines=machines, calendars=calendars, origin="2026-03-02T06:00:00+01:00")


@every_algorithm
def test_a_colleague_stands_in_and_that_alone_is_a_change(algorithm):
    schedule = plant([task("A", 10, "M1", 0, needs=[need("Ann Ben")])])
    outcome = reknit.recover(schedule, breakdown("Ann", 0), algorithm)
    assert outcome.changes == [
        reknit.Change("A", reknit.Placement(0, "M1", ["Ann"]), reknit.Placement(0, "M1", ["Ben"]))
    ]
    assert outcome.distance == reknit.Distance(total_shift=0, moved=0, max_shift=0, reassigned=1, changed=1)
    assert outcome.optimal == (algorithm == "auto")


def test_an_absence_runs_through_a_chain_of_exchanges_and_shifts_nothing():
    crews = ["Ann Ben", "Ben Cara", "Cara Dan"]
    schedule = plant([task(f"A{i}", 100, f"M{i}", 0, needs=[need(crew)]) for i, crew in enumerate(crews)])
    outcome = reknit.recover(schedule, breakdown("Ann", 0), change_cost=10, iterations=2000)
    assert places(outcome) == {"A0": (0, "M0", "Ben"), "A1": (0, "M1", "Cara"), "A2": (0, "M2", "Dan")}


@every_algorithm
def test_losing_two_of_six_decks_moves_only_what_no_longer_fits(algorithm):
    trays = [task(f"T{i}", 10, "Oven", 0, units=2) for i in range(3)]
    schedule = plant(trays, machines={"Oven": {"capacity": 6}})
    outcome = reknit.recover(schedule, breakdown("Oven", 0, until=50, units=2), algorithm)
    assert sorted(places(outcome).values()) == [(0, "Oven"), (0, "Oven"), (10, "Oven")]


@every_algorithm
def test_work_waits_for_started_work_that_a_partial_outage_leaves_over_the_capacity(algorithm):
    trays = [task("running", 20, "Oven", 0, units=5), task("next", 5, "Oven", 6)]
    schedule = plant(trays, machines={"Oven": {"capacity": 6}})
    outcome = reknit.recover(schedule, breakdown("Oven", 3, until=50, units=2), algorithm)
    assert places(outcome) == {"running": (0, "Oven"), "next": (20, "Oven")}


@every_algorithm
def test_a_setter_is_held_only_for_the_needs_duration(algorithm):
    steps = [task(name, 60, f"M{name}", needs=[need("Setter", duration=15)]) for name in "AB"]
    schedule = plant([], machines={"MA": {}, "MB": {}, "Setter": {}})
    outcome = reknit.recover(schedule, hot(0, steps), algorithm)
    assert sorted(activity.start for activity in outcome.schedule.activities) == [0, 15]


@every_algorithm
def test_a_tool_keeps_its_setups_between_machines(algorithm):
    red = task("A", 10, "M1", 0, family="red", needs=[need("Die")], pinned=True)
    schedule = plant([red], machines={"M2": {}, "Die": {"setups": setups(red_blue=7)}})
    outcome = reknit.recover(schedule, hot(0, [task("B", 5, "M2", family="blue", needs=[need("Die")])]), algorithm)
    assert places(outcome)["B"] == (17, "M2", "Die")


@every_algorithm
def test_interruptible_work_runs_in_the_hour_that_two_shifts_share(algorithm):
    job = task("A", 90, "M1", interruptible=True, needs=[need("Ann")])
    outcome = reknit.recover(two_shifts([], late_start="13:00"), hot(0, [job]), algorithm)
    assert (outcome.schedule.activities[0].start, outcome.schedule.activities[0].end) == (420, 1440 + 450)


def team(size, **more):
    names = [f"P{i}" for i in range(size)]
    return " ".join(names), plant([], machines={name: {} for name in ("M1", *names)} | more)


@every_algorithm
def test_a_large_team_is_shared_out_so_that_the_only_lead_is_left_to_lead(algorithm):
    people, schedule = team(12)
    job = task("A", 10, "M1", needs=[*[need(people)] * 11, need("P0")])
    _, _, *crew = places(reknit.recover(schedule, hot(0, [job]), algorithm, cutoff=0))["A"]
    assert (sorted(crew), crew[-1]) == (sorted(people.split()), "P0")


@every_algorithm
def test_a_tool_is_free_behind_other_work_before_a_long_setup_would_end(algorithm):
    def step(name, family, start=None, **more):
        return task(name, 10, f"M{name}", start, family=family, needs=[need("Die")], **more)

    steps = [step("R", "red", 0, pinned=True), step("W", "white", 10, pinned=True)]
    schedule = plant(steps, machines={"MB": {}, "Die": {"setups": setups(red_blue=50)}})
    assert places(reknit.recover(schedule, hot(0, [step("B", "blue")]), algorithm, cutoff=0))["B"][0] == 20


IMPOSSIBLE = {
    "A needs 13 of P0": (team(12)[1], task("A", 10, "M1", needs=[need(team(12)[0])] * 13)),
    "A needs M1, and 12 of P0": (
        team(12, P3={"unavailable": [down(0)]})[1],
        task("A", 10, "M1", needs=[need(team(12)[0])] * 12),
    ),
    "it needs Ann for 500 without a break, and the longest is 480": (
        two_shifts([]),
        task("A", 600, "M1", needs=[need("Ann", duration=500)], interruptible=True),
    ),
    "M1 shares no shift with Ann": (two_shifts([]), task("A", 10, "M1", needs=[need("Ann")])),
    "needs M1, and Ann: M1 shares no shift": (
        two_shifts([]),
        task("A", 9, "M1", needs=[need("Ann")], interruptible=True),
    ),
    "for at most 60 at a time, not 61": (two_shifts([], "13:00"), task("A", 61, "M1", needs=[need("Ann")])),
    "A needs 7 units of Oven, but its capacity is 6": (
        plant([], machines={"Oven": {"capacity": 6}}),
        task("A", 10, "Oven", units=7),
    ),
    "A needs 3 of Ann and Ben at once, but there are only 2": (
        plant([], machines={"M1": {}, "Ann": {}, "Ben": {}}),
        task("A", 10, "M1", needs=[need("Ann Ben")] * 3),
    ),
    "4 of Oven are down from 0 until further notice": (
        plant([], machines={"Oven": {"capacity": 6, "unavailable": [down(0, units=4)]}}),
        task("A", 10, "Oven", units=3),
    ),
}


@every_algorithm
@pytest.mark.parametrize("phrase", IMPOSSIBLE)
def test_what_no_crew_can_do_is_proven_and_explained(phrase, algorithm):
    schedule, job = IMPOSSIBLE[phrase]
    (parked,) = reknit.recover(schedule, hot(0, [job]), algorithm, cutoff=0).parked
    assert (parked.activities, parked.reason, parked.proven) == (["A"], "no_resource", True)
    assert phrase in parked.message


@every_algorithm
def test_work_that_must_start_together_and_overloads_a_capacity_is_proven_not_to_fit(algorithm):
    trays = [task(f"T{i}", 10, "Oven", 5, units=2) for i in range(3)]
    together = [lag("T0", other, type="start_to_start", max=3) for other in ("T1", "T2")]
    schedule = plant(trays, together, {"Oven": {"capacity": 6}})
    (parked,) = reknit.recover(schedule, breakdown("Oven", 0, units=1), algorithm, cutoff=0).parked
    assert (parked.activities, parked.reason, parked.proven) == (["T0", "T1", "T2"], "does_not_fit", True)


@pytest.mark.thorough
@every_algorithm
def test_no_benchmark_family_loses_work_or_breaks_a_rule(algorithm):
    for case in (case for case in crew_cases.generated(2) if len(case.schedule.activities) < 400):
        outcome = reknit.recover(case.schedule, case.event, algorithm, iterations=1000)
        assert (case.name, outcome.parked, reknit.check(outcome.schedule)) == (case.name, [], [])


def test_searching_beats_the_first_answer_when_an_operator_is_absent():
    schedule = reknit.Schedule.model_validate(plants.planned(crew_plants.crewed_shop(15, 8, 6, seed=1, choices=2)))
    first, searched = (reknit.recover(schedule, breakdown("Operator 1", 0), iterations=n).distance for n in (0, 20_000))
    assert 1.2 * searched.total_shift < first.total_shift


def test_a_crewed_plan_that_breaks_rules_is_made_feasible_and_can_be_planned_afresh():
    rng, broken = random.Random(3), 0
    for _ in range(60):
        document = random_plant(rng, 8, crews=True)
        for activity in document["activities"]:
            activity |= {"start": rng.randint(0, 10), "end": None}
        schedule = reknit.Schedule.model_validate(document)
        broken += bool(reknit.check(schedule))
        for outcome in (reknit.make_feasible(schedule, 0), reknit.plan(schedule, 0), reknit.plan(schedule, 0.05)):
            assert oracle.faults(outcome.schedule.model_dump()) == []
    assert broken > 50


def test_the_audit_tells_the_operator_whom_no_one_can_replace():
    steps = [task("A", 10, "M1", 0, needs=[need("Ann Ben")]), task("B", 10, "M1", 10, needs=[need("Ben")])]
    verdicts = {risk.resource: risk.verdict for risk in reknit.audit(plant(steps), cutoff=0)}
    assert verdicts == {"Ann": "fits", "Ben": "does_not_fit", "M1": "does_not_fit"}
