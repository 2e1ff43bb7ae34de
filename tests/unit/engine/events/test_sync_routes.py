"""Choices, costs and the rules of vessels in an export."""

import pytest

import reknit
from reknit._events.apply import apply_event
from tests.support.builders import document, event, lag, plant, run_through, task
from tests.unit.engine.events.test_route_events import choice, chosen, loaded, options, report, works


def sync(export, at=0, **more):
    return event("plant.synced", at=at, export=export, **more)


def merged(schedule, export, **more):
    """Return the schedule before the repair, and the edits."""
    situation = apply_event(schedule, sync(export, **more))
    return situation.schedule, [(e.kind, e.id, e.action, *e.fields) for e in situation.merge.edits]


def lacking(export, *names):
    steps = [a for a in export["activities"] if a["id"] not in names]
    links = [c for c in export["constraints"] if not {c["predecessor"], c["successor"]} & {*names}]
    return export | {"activities": steps, "constraints": links}


def test_the_export_gives_the_costs_but_not_the_route_of_a_known_choice():
    export = works(time_unit="hour", origin="2026-03-02T00:00:00Z", activities=[{"id": "send", "costs": {"Van": 1}}])
    export["choices"] = [choice("finish", "outside", {"outside": 2}, outside="send", own="grind harden")]
    del export["orders"], export["constraints"]
    schedule, edits = merged(loaded(origin="2026-03-02T00:00:00Z"), export, partial=True)
    assert edits == [("activity", "send", "changed", "costs"), ("choice", "finish", "changed", "options")]
    [own] = schedule.choices
    assert (own.chosen, own.options[0].cost, schedule.activities[3].costs) == ("own", 120, {"Van": 60})
    assert merged(schedule, export, partial=True)[1] == []


def test_a_key_that_is_left_out_keeps_its_value_and_a_rest_keeps_its_option():
    stopped, export = run_through(loaded(), report("stopped", "harden", 30, good=4)).schedule, works()
    del export["choices"][0]["options"][1]["cost"]
    for own in (export, works(choices=None)):
        schedule, edits = merged(stopped, own, at=30)
        assert (schedule.choices, edits) == (stopped.choices, [])


@pytest.mark.parametrize(("wish", "route"), [("outside", "outside"), (None, "own")])
def test_a_new_choice_takes_the_exports_route_or_else_that_of_the_planned_work(wish, route):
    before, export = reknit.Schedule.model_validate(lacking(works(choices=[]), "send")), works()
    export["choices"][0]["chosen"] = wish
    assert merged(before, export)[0].choices[0].chosen == route


def test_a_new_choice_yields_to_started_work_and_says_so():
    before, export = reknit.Schedule.model_validate(lacking(works(choices=[], now=25), "send")), works()
    export["choices"][0]["chosen"] = "outside"
    outcome = run_through(before, sync(export, 25))
    assert (chosen(outcome), [(d.kind, d.field) for d in outcome.disagreements]) == (["own"], [("choice", "chosen")])


def test_a_removed_step_leaves_its_option_and_an_option_goes_with_its_last_step():
    schedule, _ = merged(loaded(), lacking(works(choices=None), "grind"))
    assert options(schedule) == {"finish": ("own", {"own": ["harden"], "outside": ["send"]})}
    outcome = run_through(schedule, sync(lacking(works(choices=None), "grind", "harden")))
    assert options(outcome.schedule) == {"finish": ("outside", {"outside": ["send"]})}


def test_an_option_may_go_on_naming_a_step_that_the_export_has_removed():
    once, _ = merged(loaded(), lacking(works(), "grind"))
    assert (options(once)["finish"][1]["own"], merged(once, lacking(works(), "grind"))) == (["harden"], (once, []))
    assert merged(once, works())[0].baseline.activities == {}


def test_the_choices_of_a_cancelled_order_do_not_come_back():
    cancelled = run_through(loaded(), event("order.cancelled", order="O", at=25)).schedule
    assert merged(cancelled, works(), at=25)[1] == []


def test_nested_choices_that_are_left_with_the_same_work_become_one():
    steps = [task("a", 5, "M1", 5), task("b", 5, "M1"), task("c", 5, "M1")]
    before = plant(steps, choices=[choice("in", "p", p="a", q="b"), choice("out", "x", x="a b", y="c", z="")])
    assert options(merged(before, document(steps[:1]), force=True)[0]) == {"out": ("x", {"x": ["a"], "z": []})}


def test_a_choice_goes_if_the_export_has_its_work_without_it():
    schedule, edits = merged(loaded(), works(choices=[]))
    assert (schedule.choices, edits) == ([], [("choice", "finish", "removed")])
    assert merged(loaded(), works(choices=[], orders=[], activities=[], constraints=[]), partial=True)[1] == []


def test_finished_work_that_the_export_has_dropped_still_holds_its_route():
    export = lacking(works(choices=[choice("finish", None, own="grind", outside="send")]), "cut", "harden")
    schedule, _ = merged(loaded(now=40), export, at=40)
    assert options(schedule) == {"finish": ("own", {"own": ["grind", "harden"], "outside": ["send"]})}


def test_a_state_on_spare_work_takes_its_route_unless_the_other_is_reported():
    export = works()
    export["activities"][3] |= {"state": "running", "start": 22, "resource": "Van"}
    outcome = run_through(loaded(), sync(export, 25))
    assert (chosen(outcome), outcome.schedule.activities[1].start) == (["outside"], None)
    export["activities"][1]["state"] = "running"
    outcome = run_through(loaded(), sync(export, 25))
    [told] = outcome.disagreements
    assert (chosen(outcome), told.id) == (["own"], "send")
    assert "leaves out 'harden'" in told.message


def test_the_rules_of_vessels_are_merged_like_other_terms():
    steps = [task("a", 5, "T1 T2", 5), task("b", 5, "T2 T1", 10)]
    before = plant(steps, [lag("a", "b", different_resources=True, blocking=True)])
    schedule, edits = merged(before, document(steps, [lag("a", "b", same_resource=True)]))
    [link] = schedule.constraints
    assert (link.blocking, link.same_resource, link.different_resources) == (True, True, False)
    assert edits == [("constraint", "a -> b", "changed", "same_resource", "different_resources")]


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        (
            [choice("finish", None, own="harden", x="nope")],
            r"export.choices\[0\].options\[1\].activities: unknown .*'nope'",
        ),
        ([choice("finish", "x", own="harden")], r"export.choices\[0\]: `chosen` is 'x'"),
        ([choice("f", None, a="cut")] * 2, r"export.choices\[1\].id: duplicate id 'f'"),
        ([*works()["choices"], choice("f", None, a="cut grind", b="pack")], "choice 'f', 'f' and 'finish' both name"),
        ([choice("finish", None, a="cut", b="harden")], "no option has all the work that has started: 'cut', 'harden'"),
    ],
)
def test_broken_choices_are_refused_with_the_place(choices, message):
    with pytest.raises(reknit.InputError, match=message):
        merged(loaded(now=25), works(choices=choices), at=25)
