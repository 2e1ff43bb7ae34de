"""What an export changes, what it leaves, and when it is refused."""

import copy

import pytest

import reknit
from tests.support.builders import (
    ALGORITHMS,
    breakdown,
    document,
    down,
    event,
    hot,
    lag,
    need,
    places,
    run_through,
    task,
)
from tests.support.random_exports import export_of, only_of

ORIGIN = "2026-03-02T06:00:00Z"


def shop(**more):
    """O is a and then b. P is c, behind a. Q is d, much later."""
    work = [
        task("a", 10, "M1", 0, order="O"),
        task("b", 10, "M2", 10, order="O"),
        task("c", 10, "M1 M2", 10, order="P"),
    ]
    work.append(task("d", 10, "M2", 100, order="Q"))
    return reknit.Schedule.model_validate(
        document(work, [lag("a", "b")], orders=[{"id": name} for name in "OPQ"], **more)
    )


def changed(export, **parts):
    """`changed(export, a={"duration": 5}, P=None)`: an order takes its work with it."""
    export = copy.deepcopy(export)
    gone = {name for name, fields in parts.items() if fields is None}
    gone |= {activity["id"] for activity in export["activities"] if activity.get("order") in gone}
    for kind in ("resources", "orders", "activities"):
        export[kind] = [part | parts.get(part["id"], {}) for part in export[kind] if part["id"] not in gone]
    export["constraints"] = [c for c in export["constraints"] if gone.isdisjoint((c["predecessor"], c["successor"]))]
    return export


def sync(export, at=0, **more):
    return event("plant.synced", at=at, export=export, **more)


def partial(at=0, **lists):
    return sync({"id": "plant", **lists}, at, partial=True)


def part(outcome, name):
    schedule = outcome.schedule
    return next(own for own in (*schedule.activities, *schedule.orders, *schedule.resources) if own.id == name)


def told(outcome):
    return [(d.id, d.field, d.export, d.floor, d.kept) for d in outcome.disagreements]


def done(outcome):
    return [(edit.action, edit.id, *edit.fields) for edit in outcome.edits]


ERP = export_of(shop())


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_outcome_says_what_was_added_changed_and_removed(algorithm):
    export = changed(ERP, a={"duration": 15}, O={"due": 40}, Q=None)
    export["orders"].append({"id": "N"})
    export["activities"].append(task("n", 5, "M3", order="N"))
    export["resources"].append({"id": "M3"})
    outcome = run_through(shop(), sync(export), algorithm=algorithm)
    assert set(done(outcome)) == {
        *(("added", name) for name in ("M3", "N", "n")),
        *(("removed", name) for name in "Qd"),
        ("changed", "O", "due"),
        ("changed", "a", "duration"),
    }
    causes = {change.activity: change.cause.kind for change in outcome.changes}
    assert (places(outcome)["n"], causes["n"], causes["d"], outcome.disagreements) == ((0, "M3"), "event", "event", [])


def test_what_an_event_has_set_stands_until_the_export_changes_there():
    events = [event("order.changed", at=0, order="O", due=50), event("activity.delayed", at=0, activity="a", extra=5)]
    first = run_through(shop(), *events, sync(changed(ERP, O={"priority": 3}, a={"name": "Saw"})))
    assert (part(first, "O").due, part(first, "O").priority, part(first, "a").duration) == (50, 3, 15)
    assert told(first) == [("O", "due", None, 50, "floor"), ("a", "duration", 10, 15, "floor")]
    second = run_through(first.schedule, sync(changed(ERP, O={"priority": 3, "due": 70}, a={"duration": 15})))
    assert (part(second, "O").due, told(second)) == (70, [("O", "due", 70, 50, "export")])
    assert second.disagreements[0].message == (
        "For order O, `due` is 70 in the export and 50 on the floor. The export's is new, and counts."
    )
    assert (second.schedule.baseline.activities, second.schedule.baseline.orders) == ({}, {})


def test_a_key_that_is_left_out_is_kept_and_null_gives_the_default():
    first = run_through(shop(), sync(changed(ERP, O={"due": 40, "priority": 2}, a={"family": "red"})))
    bare = {"id": "plant", "orders": [{"id": "O", "priority": None}, {"id": "P"}, {"id": "Q"}]}
    outcome = run_through(first.schedule, sync(bare | {"activities": [{"id": name} for name in "abcd"]}))
    assert done(outcome) == [("changed", "O", "priority")]
    assert (part(outcome, "O").due, part(outcome, "a").family, len(outcome.schedule.constraints)) == (40, "red", 1)


def test_a_pin_that_was_lost_is_not_brought_back_and_one_that_the_export_lifts_is_gone():
    pinned = changed(ERP, c={"pinned": True}, d={"pinned": True})
    stop = breakdown("M1", 0, start=12, until=30)
    outcome = run_through(shop(), sync(pinned), stop, sync(changed(pinned, d={"pinned": False})), on_broken_pin="move")
    assert (part(outcome, "c").pinned, part(outcome, "d").pinned) == (False, False)
    assert told(outcome) == [("c", "pinned", True, False, "floor")]


def test_pinned_work_that_the_export_lacks_is_removed_with_a_word():
    outcome = run_through(shop(), event("activity.moved", at=0, activity="d", start=50), sync(changed(ERP, Q=None)))
    assert ("d" in places(outcome), told(outcome)) == (False, [("d", "listed", False, True, "export")])


def test_a_cancelled_order_stays_cancelled_until_the_export_takes_that_back():
    first = run_through(shop(), event("order.cancelled", at=0, order="O"), sync(changed(ERP, O={"due": 5})))
    assert (set(places(first)), told(first)) == ({"c", "d"}, [("O", "cancelled", False, True, "floor")])
    again = run_through(first.schedule, sync(changed(ERP, O={"cancelled": True})), sync(ERP))
    assert (places(again)["a"], places(again)["b"]) == ((0, "M1"), (10, "M2"))


def test_an_order_that_came_by_event_is_the_exports_once_that_gives_it_a_routing():
    first = run_through(shop(), hot(0, [task("guess", 5, "M1")]), sync(ERP))
    assert told(first) == [("HOT", "listed", False, True, "floor")]
    export = ERP | {"orders": [*ERP["orders"], {"id": "HOT", "hot": False}]}
    second = run_through(first.schedule, sync(export))
    assert "guess" in places(second)
    third = run_through(
        second.schedule, sync(export | {"activities": [*ERP["activities"], task("h", 5, "M1", order="HOT")]})
    )
    assert (done(third), part(third, "HOT").hot) == ([("added", "h"), ("removed", "guess")], True)
    assert done(run_through(third.schedule, sync(ERP))) == [("removed", "h"), ("removed", "HOT")]


def test_work_still_waits_for_a_running_step_that_the_export_has_dropped():
    late = event("activity.delayed", at=5, activity="a", extra=20)
    outcome = run_through(shop(), sync(changed(ERP, a=None), at=5), late)
    assert (places(outcome)["a"], places(outcome)["b"]) == ((0, "M1"), (30, "M2"))
    assert told(run_through(shop(), sync(changed(ERP, a=None), at=5))) == [("a", "listed", False, True, "floor")]


def test_finished_work_keeps_its_data_and_running_work_takes_a_new_duration():
    outcome = run_through(shop(), sync(changed(ERP, a={"duration": 3}, b={"duration": 30, "resources": ["M1"]}), at=15))
    assert [(own.duration, own.end, own.resource) for own in outcome.schedule.activities[:2]] == [
        (10, 10, "M1"),
        (30, 40, "M2"),
    ]
    assert told(outcome) == [("a", "duration", 3, 10, "floor"), ("b", "resources", ["M1"], ["M1", "M2"], "floor")]


def test_constraints_are_matched_by_their_ends_and_keep_what_is_left_out():
    first = run_through(shop(), sync(ERP | {"constraints": [lag("a", "b", min=2, max=9), lag("c", "d")]}))
    assert done(first) == [("changed", "a -> b", "min", "max"), ("added", "c -> d")]
    second = run_through(first.schedule, sync(ERP | {"constraints": [lag("a", "b", min=3)]}))
    assert [(c.min, c.max) for c in second.schedule.constraints] == [(3, 9)]


def test_a_constraint_that_an_event_added_between_known_work_stands():
    outcome = run_through(shop(), hot(0, [task("h", 1, "M2")], [lag("b", "d")]), sync(ERP))
    assert (outcome.edits, len(outcome.schedule.constraints)) == ([], 2)


def test_placed_work_gets_a_crew_for_a_new_need():
    export = changed(ERP, a={"needs": [need("Ann")]}, d={"needs": [need("Ann")]})
    outcome = run_through(shop(), sync(export | {"resources": [{"id": "Ann"}]}, force=True))
    assert (places(outcome)["a"], outcome.distance.reassigned) == ((0, "M1", "Ann"), 2)


def test_a_partial_export_speaks_only_for_the_orders_that_it_lists():
    assert done(run_through(shop(), sync(only_of(changed(ERP, b=None), {"O"}), partial=True))) == [("removed", "b")]
    assert done(run_through(shop(), partial(orders=[{"id": "O", "due": 9}]))) == [("changed", "O", "due")]
    bare = {"id": "plant", "orders": [{"id": "Q"}], "activities": []}
    assert told(run_through(shop(), sync(bare, partial=True))) == [("Q", "listed", False, True, "floor")]
    assert done(run_through(shop(), sync(bare, partial=True, force=True))) == [("removed", "d")]
    step = partial(activities=[task("x", 5, "M2", order="O")], constraints=[lag("b", "x")])
    outcome = run_through(shop(), step)
    assert (done(outcome), places(outcome)["x"]) == ([("added", "x"), ("added", "b -> x")], (20, "M2"))


def test_a_policy_counts_for_its_own_repair_and_outlives_an_export_that_has_not_changed_there():
    late = ERP | {"policy": {"objective": "balanced"}}
    first = run_through(shop(policy={"objective": "balanced"}), sync(changed(late, Q={"due": 30})))
    second = run_through(first.schedule, partial(policy={"objective": "tardiness"}))
    assert (places(first)["d"][0], places(second)["d"][0]) == (100, 20)
    assert run_through(second.schedule, sync(late)).schedule.policy.objective == "tardiness"
    assert (
        run_through(second.schedule, sync(ERP | {"policy": {"objective": "moved"}})).schedule.policy.objective
        == "moved"
    )


def test_orders_that_an_export_makes_hot_come_first():
    outcome = run_through(shop(), sync(changed(ERP, Q={"hot": True}, P={"hot": True})))
    assert (places(outcome)["c"], places(outcome)["d"]) == ((0, "M1"), (0, "M2"))


def test_orders_that_an_export_holds_go_back_to_their_places_one_by_one():
    held = changed(ERP, P={"held": True}, Q={"held": True})
    first = run_through(shop(), sync(held), sync(changed(held, P={"held": False})))
    assert (places(first)["c"], places(first)["d"]) == ((10, "M1"), None)
    assert places(run_through(first.schedule, sync(changed(ERP, Q={"held": False}))))["d"] == (100, "M2")


def test_what_is_archived_does_not_come_back_and_is_forgotten_a_week_after_the_last_export_that_has_it():
    lean = reknit.archive(run_through(shop(), event("order.cancelled", at=50, order="Q")).schedule, 50)
    first = run_through(lean, sync(ERP, at=50))
    assert (first.schedule.activities, first.schedule.orders, first.edits) == ([], [], [])
    rework = ERP | {"activities": [*ERP["activities"], task("x", 5, "M1", order="O")], "constraints": [lag("b", "x")]}
    assert done(run_through(first.schedule, sync(rework, at=50))) == [("added", "O"), ("added", "x")]
    bare, week = changed(ERP, O=None, P=None, Q=None), 7 * 1440
    assert run_through(first.schedule, sync(bare, at=50), sync(ERP, at=week), sync(ERP, at=3 * week)).edits == []
    last = run_through(first.schedule, sync(bare, at=50), sync(bare, at=51 + week))
    assert last.schedule.baseline.model_dump() == {"at": 51 + week}


def test_an_order_that_came_by_event_and_is_archived_is_not_done_again_when_the_erp_hears_of_it():
    lean = reknit.archive(run_through(shop(), hot(0, [task("h", 5, "M2")]), sync(ERP, at=50)).schedule, 50)
    late = ERP | {"orders": [*ERP["orders"], {"id": "HOT"}]}
    late["activities"] = [*ERP["activities"], task("HOT.10", 5, "M2", order="HOT")]
    assert run_through(lean, sync(ERP, at=60), sync(late, at=70)).edits == []
    later = run_through(lean, event("clock.advanced", at=20_000)).schedule
    assert "HOT" not in reknit.archive(later, 60).baseline.orders


def test_a_state_does_not_bring_back_the_work_of_a_cancelled_order():
    export = changed(ERP, a={"state": "running", "start": 0})
    events = sync(export, at=5), event("order.cancelled", at=5, order="O"), breakdown("M1", 6, until=8)
    first = run_through(shop(), *events, sync(export, at=9))
    assert (first.edits, "a" in places(first)) == ([], False)
    assert run_through(reknit.archive(first.schedule, 9), sync(export, at=9), sync(export, at=9)).edits == []


def test_a_time_without_an_offset_is_in_the_schedules_zone_whatever_the_calendars_say():
    calendar = {"id": "feasts", "time_zone": "UTC", "holidays": ["2026-12-25"]}
    news = partial(calendars=[calendar], orders=[{"id": "O", "due": "2026-03-02T08:00"}])
    assert part(run_through(shop(origin=ORIGIN, time_zone="Europe/Prague"), news), "O").due == 60


def test_a_schedule_may_be_given_as_the_export():
    assert done(reknit.recover(shop(), sync(shop()))) == []


def test_another_clock_is_rounded_to_the_safe_side():
    export = {"origin": "2026-03-02T07:00:30Z", "time_unit": "second", "constraints": [lag("a", "b", min=90, max=90)]}
    export |= {
        "orders": [{"id": "O", "release": 0, "due": 0}, {"id": "P", "release": 1, "due": "2026-03-02T10:00:00Z"}]
    }
    export |= {"resources": [{"id": "M2", "unavailable": [down(60, 61)]}]}
    outcome = run_through(
        shop(origin=ORIGIN), partial(**export), partial(time_unit="hour", activities=[{"id": "d", "duration": 2}])
    )
    assert [(order.release, order.due) for order in outcome.schedule.orders[:2]] == [(0, 60), (61, 240)]
    assert [(c.min, c.max) for c in outcome.schedule.constraints] == [(2, 2)]
    assert ([(d.start, d.end) for d in part(outcome, "M2").unavailable], part(outcome, "d").duration) == (
        [(61, 62)],
        120,
    )


@pytest.mark.parametrize(
    ("export", "complaint"),
    [
        ({}, "data.export: the export is empty"),
        ({"id": "plant"}, "data.export.activities: a whole export must list them"),
        (ERP | {"id": "mill"}, "data.export.id: this is an export of 'mill', and not of 'plant'"),
        (ERP | {"origin": ORIGIN}, "data.export.origin: the export has dates, but the schedule has no `origin`"),
        (ERP | {"activities": ERP["activities"] * 2}, "data.export.activities[4].id: duplicate id 'a'"),
        (changed(ERP, c={"duration": -1}), "data.export.activities[2].duration: "),
        (changed(ERP, c={"durration": 1}), "data.export.activities[2]: unknown key 'durration'"),
        (changed(ERP, M1={"unavailable": [down(0, 10**12)]}) | {"time_unit": "hour"}, "data.export: `end` is 10000"),
        (changed(ERP, c={"fixed": 11}), "data.export: `fixed` is a part of each duration of 'c'"),
        (changed(ERP, c={"resources": ["M9"]}), "data.export: activity 'c', resources: unknown resource 'M9'"),
        (changed(ERP, M1={"calendar": "day"}), "data.export: resource 'M1', calendar: unknown calendar 'day'"),
        (
            ERP | {"activities": [*ERP["activities"], {"id": "x"}]},
            "data.export: activity 'x', duration: Field required",
        ),
        (ERP | {"constraints": [lag("a", "x")]}, "data.export.constraints[0].successor: unknown activity 'x'"),
        (ERP | {"constraints": [lag("a", "a")]}, "data.export.constraints[0]: 'a' cannot be its own predecessor"),
        (ERP | {"orders": [reknit.Order(id="O")]}, "data.export.orders: should hold plain JSON objects"),
    ],
)
def test_a_faulty_export_is_refused_with_the_place_and_the_cause_even_by_force(export, complaint):
    with pytest.raises(reknit.InputError) as refusal:
        reknit.recover(shop(), sync(export, force=True))
    assert str(refusal.value).startswith(complaint)


OTHER = export_of(reknit.Schedule.model_validate(document([task(name, 1, "Loom") for name in "abcd"])))


@pytest.mark.parametrize(
    ("export", "more", "cause"),
    [
        (changed(ERP, O=None, P=None), {}, r"lacks 3 of the 4 unstarted activities \(a, b, c\), and may be cut short"),
        (ERP | {"activities": [], "constraints": []}, {}, "has no work at all"),
        (OTHER, {}, r"'plant' has none of its resources \(Loom\), so it may be another plant's"),
        (ERP, {"at": -6}, "data.at: the export is of -6, so it is stale"),
        (ERP | {"now": -8}, {}, "data.export.now: the export is of -8, so it is stale"),
        (ERP, {"exported_at": "2026-03-01T02:00:00Z"}, r"made at 2026-03-01T02:00:00\+00:00, so it is stale"),
    ],
)
def test_a_file_that_looks_wrong_takes_force(export, more, cause):
    schedule = run_through(shop(), sync(ERP | {"now": -7}, at=-5, exported_at="2026-03-02T02:00:00Z")).schedule
    with pytest.raises(reknit.InputError, match=f"{cause}.*merge it with `force`"):
        reknit.recover(schedule, sync(export, **more))
    forced = run_through(schedule, sync(export, force=True, **more))
    assert run_through(forced.schedule, sync(export, **more)).edits == []


def test_half_of_the_work_may_go_and_so_may_any_that_the_export_cancels():
    assert set(places(run_through(shop(), sync(changed(ERP, O=None))))) == {"c", "d"}
    assert set(places(run_through(shop(), sync(changed(ERP, a=None, b=None, O={"cancelled": True}, P=None))))) == {"d"}
