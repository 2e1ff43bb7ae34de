"""A repair takes another route when that is better, and says why."""

import re

import pytest

import reknit
from tests.support.builders import ALGORITHMS, breakdown, event, hot, lag, places, plant, run_through, task
from tests.support.routed import choice, chosen, loaded


def causes(outcome):
    return {change.activity: (change.cause.kind, change.cause.choice) for change in outcome.changes}


def test_a_lasting_breakdown_sends_the_order_out_at_once():
    for budget in ({"cutoff": 0, "iterations": None}, {}):
        outcome = run_through(loaded(), breakdown("Furnace", 0), **budget)
        assert (chosen(outcome), outcome.parked, outcome.distance.rerouted) == (["outside"], [], 3)
        assert places(outcome) == {
            "cut": (10, "Saw"),
            "harden": None,
            "grind": None,
            "send": (20, "Van"),
            "pack": (70, "Bench"),
        }
        assert causes(outcome)["harden"] == causes(outcome)["send"] == ("route", "finish")


@pytest.mark.parametrize(("until", "route"), [(25, "own"), (500, "outside")])
def test_a_short_stop_is_waited_out_and_a_long_one_is_not(until, route):
    assert chosen(run_through(loaded(), breakdown("Furnace", 0, until=until))) == [route]


def test_a_route_that_costs_too_much_is_not_taken_unless_work_would_be_parked():
    dear = loaded(choices=[choice("finish", "own", {"outside": 10**6}, own="harden grind", outside="send")])
    assert chosen(run_through(dear, breakdown("Furnace", 0, until=500))) == ["own"]
    assert chosen(run_through(dear, breakdown("Furnace", 0))) == ["outside"]


def test_a_route_that_has_begun_stays_and_the_reason_says_so():
    outcome = run_through(loaded(), breakdown("Grinder", 25))
    (parked,) = outcome.parked
    assert (chosen(outcome), parked.activities, parked.proven) == (["own"], ["grind", "pack"], True)
    assert "finish keeps its route, since harden has started" in parked.message


def test_work_that_no_route_leads_to_is_parked_with_a_proof():
    outcome = run_through(loaded(), breakdown("Van", 0), breakdown("Furnace", 0))
    assert all(group.proven for group in outcome.parked)
    assert "pack" in {name for group in outcome.parked for name in group.activities}
    assert places(outcome)["cut"] == (10, "Saw")


def test_an_inner_choice_is_made_anew_when_its_step_would_come_too_late():
    steps = [
        task("own", 10, "M1", 10),
        task("dye", 5, "M2"),
        task("buy", 5, "M3"),
        task("sew", 30, "M4", 0),
    ]
    choices = [choice("outer", "own", own="own", other="dye buy"), choice("inner", "dye", dye="dye", buy="buy")]
    outcome = run_through(plant(steps, [lag("dye", "sew")], choices=choices), breakdown("M1", 5))
    assert (chosen(outcome), outcome.parked) == (["other", "buy"], [])


@pytest.mark.parametrize("algorithm", ALGORITHMS[1:])
def test_the_papers_algorithms_keep_the_route_and_prove_nothing_about_it(algorithm):
    outcome = run_through(loaded(), breakdown("Furnace", 0), algorithm=algorithm)
    assert chosen(outcome) == ["own"]
    assert [group.proven for group in outcome.parked] == [False]


def test_the_cheaper_of_two_free_machines_takes_the_work():
    for cheap, dear in (("M2", "M3"), ("M3", "M2")):
        before = plant([task("A", 10, "M1 M2 M3", 10, costs={cheap: 1, dear: 30})])
        assert places(run_through(before, breakdown("M1", 0)))["A"] == (10, cheap)


def test_a_first_plan_takes_the_quicker_route_for_one_order_and_the_other_for_the_next():
    steps = [task(f"{way}{n}", time, way) for n in (1, 2) for way, time in (("own", 10), ("van", 15))]
    choices = [choice(f"C{n}", None, own=f"own{n}", van=f"van{n}") for n in (1, 2)]
    outcome = reknit.plan(plant(steps, choices=choices), iterations=2000)
    assert sorted(chosen(outcome)) == ["own", "van"]
    assert reknit.check(outcome.schedule) == []


def test_a_hot_order_takes_the_route_that_disturbs_nothing():
    before = plant([task("A", 100, "Furnace", 5)], machines={"Van": {}})
    order = hot(0, [task("harden", 20, "Furnace"), task("send", 30, "Van")], due=30)
    data = order.data | {"choices": [choice("how", None, own="harden", outside="send")]}
    outcome = run_through(before, event("order.hot", **data))
    assert places(outcome) == {"A": (5, "Furnace"), "harden": None, "send": (0, "Van")}


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ([choice("C", "a", a="harden", b="sand")], "choices[0].options[1].activities: unknown activity 'sand'"),
        ([choice("C", "c", a="harden", b="send")], "`chosen` is 'c', but the options of 'C' are a, b"),
        ([choice("C", "a", a="harden", b="send"), choice("C", "a", a="cut", b="")], "choices[1].id: duplicate id 'C'"),
        (
            [choice("C", "a", a="harden", b="send"), choice("D", "a", a="harden", b="grind")],
            "choices[1]: 'D' and 'C' both name 'harden', but neither lies within an option of the other",
        ),
        (
            [choice("C", "a", a="harden send", b=""), choice("D", "a", a="harden send", b="")],
            "choices[1]: 'D' and 'C' form a circle",
        ),
    ],
)
def test_a_bad_choice_is_refused_with_the_place_and_the_cause(choices, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        loaded(choices=choices)


def test_a_reason_names_no_spare_work_as_parked():
    (parked,) = run_through(loaded(), breakdown("Saw", 0), algorithm="right-shift-affected").parked
    assert parked.message.endswith("Parked with it, by their lags: harden, grind and pack")
