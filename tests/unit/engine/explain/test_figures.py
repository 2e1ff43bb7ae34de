import math
import random
from contextlib import suppress
from dataclasses import astuple
from datetime import date
from itertools import groupby

import pydantic
import pytest

import reknit
from tests.support import oracle
from tests.support.builders import breakdown, document, down, event, lag, need, plant, run_through, setups, task
from tests.support.figures_oracle import Counted
from tests.support.random_events import random_event, random_tracking
from tests.support.random_plants import MEMBER, TEAM, random_plant

WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
CLOCKS = [
    {},
    {"origin": "2026-03-28T17:00:00+01:00", "time_zone": "Europe/Prague"},
    {"origin": "2026-10-24T15:00:00Z", "time_zone": "Europe/Prague"},
    {"origin": "2026-03-07T20:00:00-05:00", "time_zone": "America/Havana"},  # its clocks skip midnight
]


def on_random_shifts(rng, written):
    hours = [("05:00", "14:00"), ("12:00", "22:00"), ("22:00", "07:00")]
    shifts = [{"days": rng.sample(WEEK, 6), "start": a, "end": b, "units": rng.choice([None, 1, 2])} for a, b in hours]
    written["calendars"] = [{"id": "rota", "time_zone": written["time_zone"], "shifts": rng.sample(shifts, 2)}]
    for resource in written["resources"]:
        resource |= {"calendar": "rota"} if rng.random() < 0.6 and "members" not in resource else {}
    for activity in written["activities"]:
        activity |= {"end": None, "pinned": False}
    return reknit.plan(written, cutoff=0).schedule


def random_versions(seed):
    rng = random.Random(seed)
    written = random_plant(rng, rng.randint(1, 10)) | random_tracking(rng) | {"time_unit": "hour"} | rng.choice(CLOCKS)
    has_shifts = "origin" in written and rng.random() < 0.6
    versions = [on_random_shifts(rng, written) if has_shifts else reknit.Schedule.model_validate(written)]
    for _ in range(rng.randint(1, 6)):
        with suppress(reknit.InputError):
            versions.append(reknit.recover(versions[-1], random_event(rng, versions[-1]), cutoff=0).schedule)
    return versions[0], versions[-1]


def expected_amounts(counted, name, ticks):
    tallies = counted.busy, counted.setup, counted.setup_while_up
    busy, setup, setup_while_up = (sum(tally[name, tick] for tick in ticks) for tally in tallies)
    is_unlimited = oracle.capacity(counted.resources[name]) == math.inf
    available = None if is_unlimited else sum(counted.available(name, tick) for tick in ticks)
    return available, busy, setup, (busy + setup_while_up) / available if available else None


def assert_as_counted(found, counted, days):
    orders = counted.orders()
    assert {o.order: (o.status, o.end, o.lateness, o.on_time) for o in found.orders} == orders
    assert found.totals.tardiness == sum(o["priority"] * (orders[o["id"]][2] or 0) for o in counted.schedule["orders"])
    assert found.totals.setup == counted.setup.total()
    for own in found.resources:
        shown = slice(1 if own.resource.startswith(MEMBER) else 4)  # the oracle puts no members on the team's work
        assert [(day.start, day.end) for day in own.days] == [(ticks[0], ticks[-1] + 1) for ticks in days]
        for figures, ticks in [*zip(own.days, days, strict=True), (own, range(found.start, found.end))]:
            amounts = figures.available, figures.busy, figures.setup, figures.load
            assert amounts[shown] == expected_amounts(counted, own.resource, ticks)[shown]


@pytest.mark.parametrize("seeds", [range(25), range(25, 50)], ids=str)
def test_the_figures_of_random_plants_are_those_counted_tick_by_tick(seeds):
    for seed in seeds:
        before, after = random_versions(seed)
        old, new = (Counted(plan.model_dump(mode="json")) for plan in (before, after))
        used = [tick for own in (old, new) for _, tick in own.busy + own.setup] or [after.now]
        by_day = (list(ticks) for _, ticks in groupby(range(min(used) - 30, max(used) + 30), new.day_of))
        days = [ticks for ticks in by_day if ticks[-1] >= min(used) and ticks[0] <= max(used)]
        found = reknit.figures(after, before)
        assert_as_counted(found, new, days)
        assert_as_counted(found.since.before, old, days)
        assert [day.date for day in found.resources[0].days] == [after.origin and new.day_of(own[0]) for own in days]
        assert found.since.distance == reknit.distance(before, after)


def test_a_feasible_plan_overloads_nothing_and_a_teams_members_share_its_work():
    teams = 0
    for seed in range(60):
        written = random_plant(random.Random(seed), 8, crews=True)
        found = {own.resource: own for own in reknit.figures(written).resources}
        taken = [h for a in written["activities"] for h in oracle.holds(a, oracle.crew_of(a), a["start"], a["end"])]
        assert sum(own.setup for own in found.values()) == oracle.setup_time(written | {"now": 0}, taken)
        assert all(day.load <= 1 for own in found.values() for day in own.days if day.load)
        if TEAM in found and found[TEAM].busy:
            teams += 1
            assert sum(own.busy for name, own in found.items() if name.startswith(MEMBER)) == found[TEAM].busy
    assert teams > 5


def test_each_status_and_what_it_counts_for():
    steps = [
        task("done", 10, "M1", 0, order="done"),
        task("running", 30, "M1", 10, order="running"),
        task("planned", 10, "M1", 40, order="planned"),
        task("begun", 30, "M2", 0, order="parked"),
        task("stuck", 10, "M2", order="parked"),
        task("held", 10, "M2", order="held"),
        task("in vain", 27, "M3", 0, order="cancelled"),
        task("undated", 10, "M3", 50, order="undated"),
    ]
    orders = [
        {"id": name, "due": 25} for name in ("done", "running", "planned", "parked", "held", "cancelled", "empty")
    ]
    orders[1]["priority"], orders[4]["held"], orders[5]["cancelled"] = 2.5, True, True
    found = reknit.figures(document(steps, orders=[*orders, {"id": "undated"}], now=20))
    assert [(o.status, o.end, o.lateness, o.on_time) for o in found.orders] == [
        ("done", 10, 0, True),
        ("running", 40, 15, False),
        ("planned", 50, 25, False),
        ("parked", None, 5, False),
        ("held", None, None, False),
        ("cancelled", None, 2, None),
        ("empty", None, None, None),
        ("planned", 60, None, None),
    ]
    assert found.totals == reknit.Totals(
        on_time=1, late=4, on_time_share=0.2, without_end=2, lateness=47, tardiness=69.5, setup=0, last_end=60
    )


def test_a_comparison_names_the_orders_that_became_late_or_on_time():
    def version(a, b, *more):
        steps = [task("A", 10, "M1", a, order="A"), task("B", 10, "M1", b, order="B"), *more]
        return plant(steps, orders=[{"id": step["id"], "due": 10, "priority": k} for k, step in enumerate(steps, 1)])

    before = version(0, 10, task("C", 5, "M2", 0, order="C"))
    after = version(10, 0, task("C", 5, "M2", order="C"), task("D", 20, "M2", 1440, order="D"))
    found = reknit.figures(after, before)
    since = found.since
    assert (since.became_late, since.became_on_time, since.placed, since.unplaced) == (["A", "C", "D"], ["B"], 1, 1)
    assert astuple(since.difference) == (-1, 2, pytest.approx(1 / 4 - 2 / 3), 1, 1450, 5790, 0, 1440)
    assert [day.busy for day in since.before.resources[1].days] == [5, 0]
    assert reknit.Figures.model_validate_json(found.model_dump_json()) == found
    assert "since" not in reknit.figures(after).model_dump()
    with pytest.raises(pydantic.ValidationError, match="frozen"):
        found.now = 1
    with pytest.raises(reknit.InputError, match="since: the two schedules differ in `origin` or `time_unit`"):
        reknit.figures(after, before.model_copy(update={"time_unit": "hour"}))


def test_a_handover_divides_a_run_between_two_people():
    schedule = plant([task("A", 60, "M1", 0, needs=[need("Ann Ben")])], tracking="reported")
    reports = (
        event("activity.started", activity="A", at=0),
        event("activity.progressed", activity="A", at=20, needs=["Ben"]),
    )
    found = reknit.figures(run_through(schedule, *reports).schedule)
    assert {own.resource: own.busy for own in found.resources} == {"Ann": 20, "Ben": 40, "M1": 60}


@pytest.mark.parametrize(("working", "by_day"), [(True, [(20, 1), (10, 1)]), (False, [(0, 1380 / 1400), (30, 1)])])
def test_only_a_working_setup_is_spread_around_the_night(working, by_day):
    machine = {"setups": [setups(red_blue=30)[0] | {"working": working}], "unavailable": [down(1400, 1500)]}
    steps = [task("A", 1380, "M1", 0, family="red"), task("B", 1370, "M1", 1510, family="blue")]
    (found,) = reknit.figures(plant(steps, machines={"M1": machine})).resources
    assert [(day.setup, day.load) for day in found.days] == by_day


def test_a_new_shift_pattern_leaves_the_past_days_as_they_were():
    def rota(end):
        return {"id": "rota", "time_zone": "UTC", "shifts": [{"days": WEEK, "start": "06:00", "end": end}]}

    steps, machines = [task("A", 60, "M1", 360), task("B", 60, "M1", 1800)], {"M1": {"calendar": "rota"}}
    before = plant(steps, machines=machines, calendars=[rota("14:00")], origin="2026-03-02T00:00:00Z")
    synced = event("plant.synced", at=1440, partial=True, export={"id": "plant", "calendars": [rota("22:00")]})
    (found,) = reknit.figures(reknit.recover(before, synced, cutoff=0).schedule).resources
    assert [day.available for day in found.days] == [480, 960]


def test_a_plan_over_decades_lists_the_days_from_today_on_and_sums_them_all():
    steps = [task("A", 60, "M1", 0), task("B", 60, "M1", 10 * 1440)]
    schedule = plant(steps, origin="2026-03-02T00:00:00Z")
    found = reknit.figures(reknit.recover(schedule, breakdown("M1", 3 * 1440, until="2099-01-01T00:00:00Z")).schedule)
    (machine,), days = found.resources, (date(2099, 1, 2) - date(2026, 3, 2)).days
    assert (machine.days[0].date, len(machine.days), found.days_left_out) == (date(2026, 3, 5), 3660, days - 3660)
    assert (machine.busy, machine.available) == (120, 4 * 1440)


def test_many_resources_get_fewer_days(monkeypatch):
    monkeypatch.setattr("reknit._explain.figures.days.MOST_RESOURCE_DAYS", 10)
    found = reknit.figures(plant([task(name, 240, name, 0) for name in "ABC"], time_unit="hour", now=230))
    assert ([day.start for day in found.resources[0].days], found.days_left_out) == ([168, 192, 216], 7)


def test_times_beyond_any_date_and_a_plant_without_work_have_figures():
    far = plant([task("A", 60, "M1", 10**11)], origin="2026-03-02T00:00:00Z")
    assert [(day.date, day.available, day.busy) for day in reknit.figures(far).resources[0].days] == [(None, 1440, 60)]
    idle = reknit.figures(plant([], now=1500))
    assert (idle.start, idle.end, idle.totals.on_time_share, idle.totals.last_end) == (1440, 2880, None, None)


def test_a_run_whose_finish_went_unreported_counts_until_its_expected_end():
    work = [task("a", 10, "M1", 0, state="running", order="O"), task("b", 10, "M2", 12, state="done", order="O")]
    found = reknit.figures(plant(work, [lag("a", "b")], orders=[{"id": "O", "due": 30}], now=900, tracking="reported"))
    assert (found.orders[0].status, found.orders[0].end, found.totals.late, found.resources[0].busy) == (
        "done",
        22,
        0,
        10,
    )
