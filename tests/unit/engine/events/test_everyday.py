"""Orders that arrive or change, a planner's edits, overtime, and news of machines that comes out of turn."""

import pytest

import reknit
from tests.support.builders import ALGORITHMS, breakdown, down, event, lag, need, places, plant, task

each_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


def queue(**more):
    steps = [task(name, 10, "M1", 10 * k, order=name.lower()) for k, name in enumerate("ABC")]
    return plant(steps, orders=[{"id": name, "due": 40} for name in "abc"], machines={"M2": {}}, **more)


def change_order(name, **fields):
    return event("order.changed", at=0, order=name, **fields)


def change(name, at=0, **fields):
    return event("activity.changed", at=at, activity=name, **fields)


def move(name, start, at=0, **fields):
    return event("activity.moved", at=at, activity=name, start=start, **fields)


def restored(at, **more):
    return event("machine.restored", resource="M1", at=at, **more)


def test_an_ordinary_order_waits_its_turn_and_a_hot_one_does_not():
    data = {"at": 0, "order": {"id": "new", "due": 10}, "activities": [task("N", 10, "M1")]}
    ordinary, hot = (reknit.recover(queue(), event(kind, **data)) for kind in ("order.added", "order.hot"))
    assert (places(ordinary)["N"], ordinary.distance.changed, ordinary.schedule.orders[-1].hot) == (
        (30, "M1"),
        0,
        False,
    )
    assert (places(hot)["N"], hot.schedule.orders[-1].hot) == ((0, "M1"), True)


@each_algorithm
@pytest.mark.parametrize(
    ("fields", "name", "is_kept"),
    [({"release": 15}, "A", lambda a: a.start >= 15), ({"deadline": 20}, "C", lambda a: a.end <= 20)],
)
def test_new_hard_dates_are_kept(algorithm, fields, name, is_kept):
    outcome = reknit.recover(queue(), change_order(name.lower(), **fields), algorithm)
    assert not outcome.parked
    assert is_kept(next(a for a in outcome.schedule.activities if a.id == name))


def test_a_change_sets_only_what_it_names_and_null_takes_a_date_away():
    order = reknit.recover(queue(), change_order("a", priority=3, release=None)).schedule.orders[0]
    assert (order.priority, order.due, order.release) == (3, 40, 0)
    assert reknit.recover(queue(), change_order("a", due=None)).schedule.orders[0].due is None


@pytest.mark.parametrize("cutoff", [0, 1])
def test_an_order_that_turns_hot_comes_forward_but_only_as_far_as_it_must(cutoff):
    assert places(reknit.recover(queue(), change_order("c", hot=True, due=10), cutoff=cutoff))["C"] == (0, "M1")
    assert reknit.recover(queue(), change_order("c", hot=True), cutoff=cutoff).status == "unchanged"


@each_algorithm
def test_new_durations_and_resources_are_planned_for(algorithm):
    longer = reknit.recover(queue(), change("A", duration=15), algorithm).schedule
    assert (longer.activities[0].end - longer.activities[0].start, reknit.check(longer)) == (15, [])
    elsewhere = reknit.recover(queue(), change("B", resources=["M2"], durations={"M2": 4}), algorithm).schedule
    assert (elsewhere.activities[1].resource, elsewhere.activities[1].end - elsewhere.activities[1].start) == ("M2", 4)


def test_a_new_duration_moves_the_end_of_started_work():
    assert places(reknit.recover(queue(), change("A", at=12, duration=14)))["B"][0] >= 14
    assert reknit.recover(queue(), change("A", at=5, duration=6)).schedule.activities[0].end == 6


@pytest.mark.parametrize(("on_broken_pin", "place"), [("park", None), ("move", (10, "M2"))])
def test_a_pin_on_a_resource_that_is_taken_away_is_broken(on_broken_pin, place):
    pinned = reknit.recover(queue(), change("B", pinned=True)).schedule
    outcome = reknit.recover(pinned, change("B", resources=["M2"]), on_broken_pin=on_broken_pin)
    assert (places(outcome)["B"], outcome.schedule.activities[1].pinned) == (place, False)
    assert [group.reason for group in outcome.parked] == ([] if place else ["pin"])


@each_algorithm
def test_a_moved_activity_is_pinned_and_the_rest_gives_way(algorithm):
    outcome = reknit.recover(queue(), move("C", 5), algorithm)
    assert (places(outcome)["C"], outcome.schedule.activities[2].pinned, outcome.parked) == ((5, "M1"), True, [])
    assert outcome.changes[0] == reknit.Change("C", reknit.Placement(20, "M1"), reknit.Placement(5, "M1"))
    assert outcome.distance == reknit.distance(queue(), outcome.schedule)


@each_algorithm
def test_a_move_forward_pulls_its_predecessors_along(algorithm):
    steps = [task(f"S{k}", 10, f"M{k}", 100 + 20 * k) for k in range(6)] + [task("X", 30, "M0", 0)]
    schedule = plant(steps, [lag(f"S{k}", f"S{k + 1}") for k in range(5)])
    outcome = reknit.recover(schedule, move("S5", 50), algorithm)
    assert [places(outcome)[f"S{k}"][0] for k in range(6)] == [0, 10, 20, 30, 40, 50]


def test_a_refusal_does_not_speak_of_parked_work():
    steps = [task(name, 10, "M1", start) for name, start in [("A", 0), ("B", 10), ("C", 20)]]
    schedule = plant(steps, constraints=[lag("A", "B"), lag("B", "C")])
    with pytest.raises(reknit.InputError, match=r"it cannot start before 10: it has to wait for A$"):
        reknit.recover(schedule, move("B", 4))


def test_a_move_places_parked_work_and_names_its_crew():
    schedule = plant([task("A", 10, "M1 M2", needs=[need("Ann Ben")])])
    assert places(reknit.recover(schedule, move("A", 7, resource="M2", needs=["Ben"]))) == {"A": (7, "M2", "Ben")}


@pytest.mark.parametrize(
    ("wish", "message"),
    [
        (move("R", 50), "data.activity: 'R' has started"),
        (move("A", 2), r"data.start: 2 is before now \(5\)"),
        (move("A", 20, resource="M2"), "data.resource: 'A' cannot use 'M2', only M1"),
        (move("A", 8), "'A' cannot be put there: A starts at 8 on M1, before R ends"),
        (move("A", 95), "'A' cannot be put there: A runs from 95 to 105 on M1, which is unavailable then"),
        (move("A", 55), "'A' cannot be put there: P starts at 60 on M1, before A ends"),
        (move("A", 200), "'A' cannot be put there: A ends at 210, after the deadline of order O at 150"),
        (
            move("B", 12),
            "'B' cannot be put there: B is pinned to M2 at 12, but it cannot start before 20: it has to wait for A",
        ),
        (move("A", 75), "'A' cannot be put there, since it would displace the pinned 'Q'"),
        (change("R", at=5, resources=["M2"]), "data.resources: 'R' has started on 'M1'"),
        (change("A", resources=["M9"]), "data.resources: unknown resource 'M9'"),
        (change("A", durations={"M9": 1}), "data.durations: unknown resource 'M9'"),
        (event("machine.overtime", at=5, resource="M1", start=9, until=9), "data.until: 9 is not after"),
    ],
)
@pytest.mark.parametrize("on_broken_pin", ["park", "move"])
def test_an_impossible_wish_is_refused_with_the_reason(wish, message, on_broken_pin):
    steps = [task("R", 10, "M1", 0), task("A", 10, "M1", 20, order="O"), task("B", 10, "M2", 30)]
    steps += [task("P", 10, "M1", 60, pinned=True), task("Q", 10, "M2", 90, pinned=True)]
    machines, orders = {"M1": {"unavailable": [down(100, 120)]}}, [{"id": "O", "deadline": 150}]
    schedule = plant(steps, [lag("A", "B"), lag("B", "Q")], machines, orders=orders, now=5)
    with pytest.raises(reknit.InputError, match=message):
        reknit.recover(schedule, wish, on_broken_pin=on_broken_pin)


def test_overtime_cuts_closed_hours_but_no_breakdown():
    closed = [down(10, 100, "night"), down(30, 35, "breakdown")]
    schedule = plant(
        [task("A", 10, "M1", 100, order="O")], machines={"M1": {"unavailable": closed}}, orders=[{"id": "O", "due": 45}]
    )
    outcome = reknit.recover(
        schedule, event("machine.overtime", at=25, resource="M1", start=20, until=50), objective="delivery"
    )
    assert [(d.start, d.end) for d in outcome.schedule.resources[0].unavailable] == [(10, 20), (50, 100), (30, 35)]
    assert places(outcome)["A"] == (35, "M1")


def test_overtime_extends_a_shift_for_one_resource_and_paused_work_ends_sooner():
    shifts = [{"id": "day", "time_zone": "UTC", "shifts": [{"days": ["mon", "tue"], "start": "00:00", "end": "01:00"}]}]
    steps = [task(name, 90, machine, 0, interruptible=True) for name, machine in (("A", "M1"), ("B", "M2"))]
    machines = {name: {"calendar": "day"} for name in ("M1", "M2")}
    schedule = plant(steps, machines=machines, calendars=shifts, origin="2026-03-02T00:00:00Z")
    after = reknit.recover(schedule, event("machine.overtime", at=30, resource="M1", start=60, until=120)).schedule
    assert [a.end for a in reknit.Schedule.model_validate(after.model_dump()).activities] == [90, 1470]


def test_maintenance_is_called_off_by_its_start():
    schedule = queue()
    for news in (breakdown("M1", 0, start=50, until=60), breakdown("M1", 0, start=70, until=80), restored(5, start=50)):
        schedule = reknit.recover(schedule, news).schedule
    assert ([down.start for down in schedule.resources[0].unavailable], schedule.resources[0].restored_at) == (
        [70],
        None,
    )


@pytest.mark.parametrize(("since", "end"), [(3, 8), (8, None)])
def test_an_all_clear_that_overtook_its_breakdown_still_ends_it(since, end):
    cleared = reknit.recover(queue(), restored(8)).schedule
    outcome = reknit.recover(cleared, breakdown("M1", since))
    assert (outcome.schedule.resources[0].unavailable[0].end, bool(outcome.parked)) == (end, end is None)
