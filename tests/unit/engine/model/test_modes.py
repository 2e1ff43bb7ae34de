"""A step with `modes`: how it is read, and how events and exports name it."""

import copy
import json

import jsonschema
import pytest

import reknit
from reknit._events.apply import apply_event
from reknit._internal import validated
from tests.support.builders import event, hot, lag, need, places, run_through, task
from tests.unit.engine.events.test_route_events import choice, chosen, options, report
from tests.unit.engine.events.test_sync_routes import merged, sync

MODES = [
    {"id": "A", "resources": ["M1"], "needs": [need("MouldA")], "duration": 30},
    {"id": "B", "resources": ["M1", "M2"], "needs": [need("MouldB")], "cost": 5},
]


def shop(**step):
    mould = {"id": "mould", "duration": 40, "quantity": 10, "modes": copy.deepcopy(MODES)} | step
    return {
        "id": "plant",
        "resources": [{"id": name} for name in ("M1", "M2", "MouldA", "MouldB", "Bench")],
        "activities": [mould, task("pack", 5, "Bench", 60)],
        "constraints": [lag("mould", "pack")],
    }


def planned():
    return validated(reknit.Schedule, shop(start=10, resource="M1"))


def links(schedule):
    return sorted((c.predecessor, c.successor) for c in schedule.constraints)


def test_reading_makes_an_activity_of_each_mode_and_a_choice_of_the_step():
    document = shop() | {"choices": [choice("make", "own", own="mould", skip="")]}
    given, schedule = copy.deepcopy(document), reknit.Schedule.model_validate_json(json.dumps(document))
    assert [(a.id, a.duration, a.quantity, a.resources) for a in schedule.activities[:2]] == [
        ("mould@A", 30, 10, ["M1"]),
        ("mould@B", 40, 10, ["M1", "M2"]),
    ]
    assert links(schedule) == [("mould@A", "pack"), ("mould@B", "pack")]
    assert options(schedule) == {
        "make": ("own", {"own": ["mould@A", "mould@B"], "skip": []}),
        "mould": (None, {"A": ["mould@A"], "B": ["mould@B"]}),
    }
    assert [route.cost for route in schedule.choices[1].options] == [0, 5]
    assert (validated(reknit.Schedule, document), document) == (schedule, given)
    assert validated(reknit.Schedule, schedule.model_dump()) == schedule
    jsonschema.validate(document, reknit.Schedule.model_json_schema())


@pytest.mark.parametrize(
    ("place", "mode"),
    [
        ({"resource": "M1"}, "A"),
        ({"resource": "M2"}, "B"),
        ({"resource": "M1", "end": 50}, "B"),
        ({"resource": "M1", "needs": [need("MouldA MouldB", resource="MouldB")]}, "B"),
        ({"resource": "Bench", "state": "running"}, "A"),
    ],
)
def test_a_place_picks_the_mode_that_fits_it(place, mode):
    schedule = validated(reknit.Schedule, shop(start=10, pinned=True, **place))
    assert [a.id for a in schedule.activities if a.pinned or a.start == 10] == [f"mould@{mode}"]
    assert (schedule.choices[0].chosen, reknit.check(schedule)) == (mode, [])


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ({"modes": []}, "activities[0].modes: should be a list of at least one mode"),
        ({"modes": [7]}, "activities[0].modes[0]: should be a JSON object"),
        ({"modes": [{"resources": ["M1"]}]}, "activities[0].modes[0].id: should be text or an integer"),
        ({"modes": [MODES[0]] * 2}, "activities[0].modes[1].id: duplicate id 'A'"),
        ({"modes": [MODES[0] | {"costs": 1}]}, "activities[0].modes[0]: unknown key 'costs' (did you mean 'cost'?)"),
        ({"modes": [MODES[0], {"id": 2}]}, "activities[0].modes[1].resources: Field required"),
        (
            {"modes": [MODES[0], {"id": 2, "resources": ["X"]}]},
            "activities[0].modes[1].resources: unknown resource 'X'",
        ),
        (
            {"modes": [MODES[0], MODES[1] | {"cost": -1}]},
            "activities[0].modes[1].cost: Input should be greater than or equal to 0 (found -1)",
        ),
        ({"order": "X"}, "activities[0].order: unknown order 'X'"),
        ({"id": "pack"}, "activities[0].id: duplicate id 'pack'"),
        ({"id": "other"}, "constraints[0].predecessor: unknown activity 'mould'"),
        ({"start": 0, "resource": "Bench"}, "activities[0].resource: no mode of 'mould' runs on 'Bench'"),
    ],
)
def test_an_error_names_the_place_in_the_document_as_it_was_written(step, message):
    with pytest.raises(reknit.InputError) as caught:
        validated(reknit.Schedule, shop(**step))
    assert str(caught.value) == message


def test_a_new_order_has_modes_and_waits_for_a_step_that_has_them():
    steps = [{"id": "rush", "duration": 5, "modes": MODES}, task("ship", 1, "Bench")]
    outcome = run_through(planned(), hot(0, steps, [lag("mould", "rush"), lag("rush", "ship")]))
    assert (len(outcome.schedule.constraints), chosen(outcome), outcome.parked) == (8, ["A", "B"], [])
    with pytest.raises(reknit.InputError, match=r"^data.activities\[1\].resources: unknown resource 'X'$"):
        reknit.recover(planned(), hot(0, [steps[0], task("ship", 1, "X")]))
    for step in (steps[0] | {"id": "pack"}, task("mould", 1, "M1")):
        with pytest.raises(reknit.InputError, match=r"^data.activities\[0\].id: duplicate id"):
            reknit.recover(planned(), hot(0, [step]))


@pytest.mark.parametrize(
    ("more", "mode"), [({}, "A"), ({"resource": "M1"}, "A"), ({"resource": "M2"}, "B"), ({"needs": ["MouldB"]}, "B")]
)
def test_a_report_on_the_step_is_for_the_mode_with_its_resources(more, mode):
    schedule = apply_event(planned(), report("started", "mould", 8, **more)).schedule
    assert ([a.id for a in schedule.activities if a.state], schedule.choices[0].chosen) == ([f"mould@{mode}"], mode)


def test_a_planner_moves_a_pinned_step_to_another_mode():
    moves = [report("moved", "mould", 0, start=12, resource=name) for name in ("M1", "M2")]
    assert places(run_through(planned(), *moves)) == {
        "mould@A": None,
        "mould@B": (12, "M2", "MouldB"),
        "pack": (60, "Bench"),
    }


def test_a_delay_and_a_quantity_count_for_all_modes_and_a_duration_for_one():
    def durations(happening):
        return [a.duration for a in apply_event(planned(), happening).schedule.activities[:2]]

    assert durations(report("delayed", "mould", 0, extra=2)) == [32, 42]
    assert durations(report("changed", "mould", 0, quantity=5)) == [15, 20]
    assert durations(report("changed", "mould", 0, duration=7)) == [7, 40]


@pytest.mark.parametrize("rows", [shop()["activities"], [{"id": "mould"}, {"id": "pack"}]])
def test_an_export_may_repeat_the_modes_or_name_only_the_step(rows):
    assert merged(planned(), shop() | {"activities": rows})[1] == []
    done = [rows[0] | {"state": "done", "start": 0, "end": 9, "resource": "M2"}, rows[1]]
    outcome = run_through(planned(), sync(shop() | {"activities": done}, 9))
    assert (chosen(outcome), outcome.schedule.activities[1].state) == (["B"], "done")
    archived = reknit.archive(run_through(outcome.schedule, event("clock.advanced", at=99)).schedule, 99)
    assert merged(archived, shop() | {"activities": rows}, at=99)[0].activities == []


def test_other_modes_keep_the_steps_constraints_and_its_place_in_a_route():
    schedule = validated(
        reknit.Schedule, shop(start=10, resource="M1") | {"choices": [choice("c", "x", x="mould pack", y="")]}
    )
    for step, names in [
        ({"modes": [MODES[0], {"id": "C", "resources": ["M2"]}]}, ["mould@A", "mould@C"]),
        ({"resources": ["M2"]}, ["mould"]),
        ({"modes": MODES}, ["mould@A", "mould@B"]),
    ]:
        export = {"id": "plant", "activities": [{"id": "mould", "duration": 9} | step]}
        schedule = run_through(schedule, sync(export, partial=True)).schedule
        assert sorted(a.id for a in schedule.activities) == sorted(options(schedule)["c"][1]["x"]) == [*names, "pack"]
        assert links(schedule) == [(name, "pack") for name in names]


@pytest.mark.parametrize("step", [{"modes": MODES[1:]}, {"modes": None, "resources": ["M2"]}])
def test_a_step_that_has_started_is_not_done_again_when_its_mode_is_dropped(step):
    outcome = run_through(planned(), sync(shop(**step), 15))
    assert [name for name, place in places(outcome).items() if place] == ["mould@A", "pack"]
