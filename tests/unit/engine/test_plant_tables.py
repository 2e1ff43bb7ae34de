"""What is carried over from one version of a schedule to the next must never show in an answer."""

import copy
import gc
import pickle
import random
import weakref

import pytest

import reknit
from benchmarks import growth, plants
from reknit import _recover
from reknit._explain import check
from reknit._problem import plant_tables
from reknit._problem.plant_tables import Tables, tables_of
from tests.support import oracle
from tests.support.builders import ALGORITHMS, OBJECTIVES, breakdown, down, event, lag, plant, task
from tests.support.random_events import is_fair_refusal, random_event, random_tracking
from tests.support.random_plants import random_plant


@pytest.fixture(autouse=True)
def carry_even_small_schedules(monkeypatch):
    monkeypatch.setattr(check, "_LEAST_CARRIED", 0)


def reread(schedule):
    return reknit.Schedule.model_validate_json(schedule.model_dump_json())


def contents(tables):
    table, lags = tables.activities, tables.lags
    columns = "duration order pausing pinned reported running format release time resource owner next_hold units length"
    options = [
        [(table.option_resource[k], table.option_work[k]) for k in range(table.first_option[h], table.last_option[h])]
        for h in range(table.holds)
    ]
    return (
        {name: list(getattr(table, name)) for name in columns.split()},
        [list(table.family).index(family) for family in table.family],  # they are numbered as they are first seen
        (options, table.index, table.total_duration),
        [list(column) for column in (lags.source, lags.target, lags.least, lags.most, lags.soft)],
        [tables.calendars.windows(r) for r in range(len(tables.resource_index))],
    )


def attempt(schedule, happening, options):
    try:
        return reknit.recover(schedule, happening, **options)
    except reknit.InputError as error:
        if not is_fair_refusal(error):
            raise
        return str(error)


def facts(outcome):
    return outcome if isinstance(outcome, str) else outcome.model_dump(exclude={"elapsed_ms", "optimal", "methods"})


@pytest.mark.parametrize("seed", range(2))
def test_a_chain_gives_the_outcomes_of_reading_everything_afresh_and_always_searching(seed, monkeypatch):
    rng, standing = random.Random(seed), 0
    for _ in range(25):
        schedule = reknit.Schedule.model_validate(random_plant(rng, rng.randint(3, 16)) | random_tracking(rng))
        for _ in range(10):
            happening = reknit.Event.model_validate(random_event(rng, schedule))
            options = {"algorithm": rng.choice(ALGORITHMS), "objective": rng.choice(OBJECTIVES), "iterations": 100}
            outcome = attempt(schedule, happening, options)
            with monkeypatch.context() as patch:
                patch.setattr(_recover, "standing_plan", lambda *_: None)
                patch.setattr(plant_tables, "_held_by", lambda _: None)
                assert facts(outcome) == facts(attempt(reread(schedule), happening, options))
            if not isinstance(outcome, str):
                schedule, standing = outcome.schedule, standing + (outcome.status == "unchanged")
                assert contents(tables_of(schedule)) == contents(Tables(schedule))
                assert schedule.format == reread(schedule).format
    assert standing > 20


def test_an_event_that_moves_nothing_reads_no_activity_again_and_makes_no_board(monkeypatch):
    schedule = reknit.Schedule.model_validate(plants.planned(plants.on_shifts(10, 6, seed=1)))
    before = reknit.recover(schedule, event("clock.advanced", at=5)).schedule
    monkeypatch.setattr("reknit._repair.solve.pose", None)
    outcome = reknit.recover(before, breakdown("M1", 9, start=90_000, until=90_100))
    assert (outcome.status, outcome.optimal) == ("unchanged", True)
    assert tables_of(outcome.schedule).activities is tables_of(before).activities


def test_in_a_chain_on_shifts_every_version_is_feasible_as_the_horizon_moves():
    rng, schedule = random.Random(1), reknit.Schedule.model_validate(plants.planned(plants.on_shifts(8, 4, seed=1)))
    for week in range(1, 9):
        happening = breakdown(f"M{rng.randrange(4)}", 300 * week, until=300 * week + rng.choice([10, 10_080 * week]))
        schedule = reknit.recover(schedule, happening, iterations=500).schedule
        assert reknit.check(reread(schedule)) == []
        assert contents(tables_of(schedule)) == contents(Tables(schedule))


def lengthen(schedule):
    schedule.activities[0] = schedule.activities[0].model_copy(update={"duration": 9, "end": 19})


EDITS = {
    "an activity": lengthen,
    "downtime": lambda s: s.resources[0].unavailable.append(reknit.Downtime(**down(11, 12))),
    "a setup": lambda s: s.resources[0].setups.append(reknit.Setup(before="red", after="red", duration=3)),
    "a lag": lambda s: s.constraints.append(reknit.Constraint(**lag("B", "A"))),
    "an order": lambda s: s.orders.__setitem__(0, reknit.Order(id="O", deadline=12)),
}


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
def test_an_edit_in_a_schedules_own_lists_is_noticed(edit):
    work = [task("A", 5, "M1", 10, family="red", order="O"), task("B", 5, "M1", 15, family="red")]
    schedule = reknit.recover(plant(work, orders=[{"id": "O"}]), event("clock.advanced", at=1)).schedule
    edit(schedule)
    assert oracle.faults(schedule.model_dump())
    with pytest.raises(reknit.InputError, match="the schedule is infeasible"):
        reknit.recover(schedule, event("clock.advanced", at=2))


def test_two_plants_with_one_id_do_not_mix():
    one, other = plant([task("A", 5, "M1 M2", 10)]), plant([task("B", 7, "M2 M3", 3), task("A", 2, "M2", 10)])
    outcomes = [reknit.recover(schedule, breakdown("M2", 0, until=11)) for schedule in (one, other, one)]
    assert [outcome.distance.changed for outcome in outcomes] == [0, 2, 0]


def test_a_refused_schedule_with_duplicate_ids_does_not_spoil_its_corrected_version():
    good = plant([task(name, 5, "M1", 10 * i) for i, name in enumerate("ABC", 1)], [lag("B", "C")])
    faulty = good.model_copy(update={"activities": good.activities[:1] * 1000 + good.activities})
    with pytest.raises(reknit.InputError, match="duplicate id"):
        reknit.recover(faulty, event("clock.advanced", at=1))
    assert contents(tables_of(good)) == contents(Tables(good))


def test_tables_go_with_the_last_schedule_that_they_belong_to():
    schedule = reknit.recover(plant([task("A", 5, "M1 M2", 10)]), breakdown("M1", 0)).schedule
    tables = weakref.ref(plant_tables.work_of(schedule))
    gc.collect()
    assert tables() is not None
    del schedule
    gc.collect()
    assert tables() is None


def test_a_schedule_with_tables_compares_copies_and_pickles_as_one_without():
    schedule = reknit.recover(plant([task("A", 5, "M1 M2", 10)]), breakdown("M1", 0)).schedule
    assert reread(schedule) == schedule == copy.deepcopy(schedule) == pickle.loads(pickle.dumps(schedule))


def test_however_many_rosters_a_small_plant_has_an_event_lays_none_out_again(monkeypatch):
    document, outage = growth.rosters(70)
    schedule = reknit.recover(document, event("clock.advanced", at=1)).schedule
    monkeypatch.setattr(check, "_LEAST_CARRIED", 1000)
    monkeypatch.setattr("reknit._model.downtime.closed_hours", None)
    assert reknit.recover(schedule, event("clock.advanced", at=outage["data"]["at"])).status == "unchanged"


def test_a_sync_compares_the_lists_no_more_often_for_many_reports_than_for_one(monkeypatch):
    schedule = plant([task(f"a{k}", 1, "M", k, quantity=9) for k in range(40)], tracking="reported")
    compared, compare = [], Tables.has_the_work_of
    monkeypatch.setattr(Tables, "has_the_work_of", lambda *both: compared.append(1) or compare(*both))

    def comparisons(reports):
        rows = [{"id": f"a{k}", "state": "done", "end": k + 1, "progress": {"good": 8}} for k in range(reports)]
        compared.clear()
        synced = event("plant.synced", at=40, partial=True, export={"id": schedule.id, "activities": rows})
        assert len(reknit.recover(reread(schedule), synced, cutoff=0).edits) == reports
        return len(compared)

    assert comparisons(30) == comparisons(1)


def test_lists_are_compared_again_once_the_promise_to_leave_them_alone_has_ended():
    schedule = plant([task("a", 1, "M", 0), task("b", 1, "M", 1)])
    with plant_tables.compared_once():
        assert plant_tables.work_of(schedule).activities.count == 2
    schedule.activities.pop()
    assert plant_tables.work_of(schedule).activities.count == 1
