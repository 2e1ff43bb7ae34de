"""Maximum lags and deadlines that may be passed at a price; and a resource's speed and a step's release."""

import random

import pytest

import reknit
from tests.support import oracle
from tests.support.builders import ALGORITHMS, breakdown, document, event, lag, places, plant, run_through, task
from tests.support.random_events import random_case
from tests.support.refusals import refusal

each_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


def wash_and_paint(price, wash_at=0):
    steps = [task("wash", 10, "Washer", wash_at), task("paint", 10, "Booth", wash_at + 10)]
    return plant(steps, [lag("wash", "paint", max=5, breach_cost=price)])


@each_algorithm
@pytest.mark.parametrize("on_expiry", ["park", "rework"])
def test_a_wait_that_cannot_be_kept_is_passed_and_reported_until_its_work_is_over(algorithm, on_expiry):
    outcome = run_through(wash_and_paint(2), breakdown("Booth", 5, until=40, on_expiry=on_expiry), algorithm=algorithm)
    assert (places(outcome)["paint"], outcome.parked, outcome.reworked) == ((40, "Booth"), [], [])
    assert outcome.model_dump()["breaches"] == [{"excess": 25, "cost": 50, "predecessor": "wash", "successor": "paint"}]
    assert outcome.optimal == (algorithm == "auto")
    for at, breaches in ((45, outcome.breaches), (51, [])):
        assert run_through(outcome.schedule, event("clock.advanced", at=at)).breaches == breaches


@pytest.mark.parametrize(("price", "wash_at"), [(0.5, 100), (1.2, 100), (2, 125)])
def test_the_price_says_whether_a_limit_is_worth_a_move(price, wash_at):
    """Moving the washing by 25 costs 35."""
    outcome = run_through(wash_and_paint(price, 100), breakdown("Booth", 0, until=140))
    assert (places(outcome)["wash"][0], len(outcome.breaches)) == (wash_at, wash_at == 100)


@pytest.mark.parametrize("algorithm", ALGORITHMS[1:])
def test_the_papers_algorithms_keep_a_soft_limit_that_can_be_kept(algorithm):
    assert run_through(wash_and_paint(2, 100), breakdown("Booth", 0, until=140), algorithm=algorithm).breaches == []


@each_algorithm
def test_a_limit_that_cannot_be_kept_does_not_take_the_others_along(algorithm):
    steps = [task("wash", 10, "Washer", 100, order="O"), task("paint", 10, "Booth", 110, order="O")]
    orders = [{"id": "O", "deadline": 130, "breach_cost": 1}]
    schedule = plant(steps, [lag("wash", "paint", max=5, breach_cost=9)], orders=orders)
    outcome = reknit.recover(schedule, breakdown("Booth", 0, until=140), algorithm, cutoff=0)
    assert outcome.breaches == [reknit.Breach(excess=20, cost=20, order="O")]


def test_a_breach_is_mended_when_there_is_room_again():
    back = event("machine.restored", resource="Booth", at=8)
    assert places(run_through(wash_and_paint(5), breakdown("Booth", 5, until=40), back))["paint"] == (15, "Booth")


def test_a_parked_successor_does_not_take_its_predecessor_along():
    assert places(run_through(wash_and_paint(2, 100), breakdown("Booth", 0))) == {
        "wash": (100, "Washer"),
        "paint": None,
    }


@each_algorithm
def test_an_order_that_is_parked_for_its_deadline_is_done_late_once_that_is_soft(algorithm):
    schedule = plant([task("a", 10, "M1", 0, order="O")], orders=[{"id": "O", "deadline": 20}])
    parked = run_through(schedule, breakdown("M1", 0, until=30), algorithm=algorithm)
    late = run_through(parked.schedule, event("order.changed", order="O", breach_cost=3, at=0), algorithm=algorithm)
    assert (places(parked), places(late)) == ({"a": None}, {"a": (30, "M1")})
    assert late.breaches == [reknit.Breach(excess=20, cost=60, order="O")]


@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_a_first_plan_keeps_a_soft_limit(objective):
    steps = [task("wash", 10, "Washer"), task("paint", 10, "Booth", release=100)]
    outcome = reknit.plan(
        plant(steps, [lag("wash", "paint", max=5, breach_cost=1)]), objective=objective, iterations=300
    )
    assert (places(outcome), outcome.breaches) == ({"wash": (85, "Washer"), "paint": (100, "Booth")}, [])


@pytest.mark.thorough
def test_the_breaches_of_random_plants_are_those_that_the_oracle_finds():
    rng, seen = random.Random(6), 0
    for _ in range(230):
        outcome = reknit.recover(*random_case(rng, 6, crews=True), iterations=50)
        after = outcome.schedule.model_dump()
        times = {a["id"]: (a["start"], a["end"]) for a in after["activities"] if a["start"] is not None}
        open_work = [a for a in after["activities"] if a["end"] is None or a["end"] >= after["now"]]
        current = {a["id"] for a in open_work} | {a["order"] for a in open_work}
        expected = [breach for limit, breach in oracle.breaches(after, times).items() if limit[-1] in current]
        assert [(breach.excess, breach.cost) for breach in outcome.breaches] == expected
        seen += len(expected)
    assert seen > 10


@pytest.mark.parametrize(("duration", "speed", "end"), [(21, 0.7, 30), (10, 3, 4), (0, 2, 0), (10, 1, 10)])
def test_a_speed_divides_durations_rounded_up(duration, speed, end):
    schedule = plant([task("a", duration, "M1", 0)], machines={"M1": {"speed": speed}})
    assert (schedule.activities[0].end, reknit.check(schedule)) == (end, [])


@each_algorithm
def test_work_that_changes_its_machine_takes_that_machines_speed(algorithm):
    schedule = plant([task("a", 10, "M1 M2", 0, durations={"M2": 30})], machines={"M2": {"speed": 2}})
    assert run_through(schedule, breakdown("M1", 0), algorithm=algorithm).schedule.activities[0].end == 15


@each_algorithm
def test_a_step_waits_for_its_own_release_until_that_is_taken_away(algorithm):
    schedule = plant(
        [task("a", 10, "M1", 0, order="O"), task("b", 10, "M1", 10, order="O")], [lag("a", "b")], orders=[{"id": "O"}]
    )
    late = run_through(schedule, event("activity.changed", activity="b", release=50, at=0), algorithm=algorithm)
    assert places(late) == {"a": (0, "M1"), "b": (50, "M1")}
    assert run_through(late.schedule, event("activity.changed", activity="b", release=None, at=0)).schedule.format == 1
    (violation,) = reknit.check(plant([task("b", 10, "M1", 10, release=50)]))
    assert violation.message == "b starts at 10, before its release at 50"


STEPS = [task("a", 10, "M1"), task("b", 10, "M1")]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (document(STEPS, [lag("a", "b", breach_cost=1)]), "`breach_cost` is the price of passing `max`"),
        (
            document(STEPS, [lag("a", "b", max=1, breach_cost=-1)]),
            "breach_cost: Input should be greater than or equal to 0",
        ),
        (document(STEPS, machines={"M1": {"speed": 0}}), "speed: Input should be greater than or equal to 0.001"),
        (document(STEPS, machines={"M1": {"speed": float("nan")}}), "speed: Input should be"),
        (
            document(STEPS, machines={"M1": {"repair_time": 0}}),
            "repair_time: Input should be greater than or equal to 1",
        ),
        (
            document(STEPS, machines={"M1": {"unavailable": [{"start": 0, "forecast": True}]}}),
            "a `forecast` needs an `end`",
        ),
        (
            document([task("a", 10, "M1", fixed=11)]),
            "`fixed` is a part of each duration of 'a', but 11 is more than 10",
        ),
        (document([task("a", 10, "M1", quantity=-1)]), "quantity: Input should be greater than or equal to 0"),
        (document([task("a", 1, "M1", progress={"crews": [{"at": 0, "needs": ["Zed"]}]})]), "unknown resource 'Zed'"),
        (document([task("a", 1, "M1", progress={"crews": [{"at": 0, "needs": ["M1"]}]})]), "activity's 0 needs"),
        (document(STEPS, stopgaps=[{"resource": "M1"}]), "needs either a `resource` and a `start`, or an `order`"),
    ],
)
def test_an_impossible_value_is_refused_with_the_cause(data, message):
    assert message in refusal(reknit.Schedule, data)
