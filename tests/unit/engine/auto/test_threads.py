import random
import threading

import pytest

import reknit
from benchmarks import cases, crew_cases, crew_plants, plants
from reknit._auto import search
from reknit._board.budget import Budget
from tests.support import oracle
from tests.support.builders import breakdown


def disturbed(kind):
    if kind == "crews":
        document = plants.planned(crew_plants.shift_floor(6, 4, 4, seed=1))
        return cases.case(kind, document, crew_cases.leave(document, random.Random(1)))
    shop = plants.planned(plants.shop_floor(12, 5, seed=1))
    document = crew_plants.project(30, seed=1, maximum_lags=True) if kind == "project" else shop
    return cases.case(kind, document, cases.outage(document, random.Random(1), announced=True))


@pytest.mark.parametrize("kind", ["machines", "crews", "project"])
def test_under_iterations_threads_are_repeatable_and_never_worse_than_one(kind):
    case = disturbed(kind)
    one, three, again = (
        reknit.recover(case.schedule, case.event, objective="total_shift", iterations=3000, threads=n)
        for n in (1, 3, 3)
    )
    assert three.schedule == again.schedule
    assert three.distance.total_shift <= one.distance.total_shift
    assert oracle.faults(three.schedule.model_dump()) == []


def test_more_threads_find_closer_schedules():
    schedule, event = reknit.Schedule.model_validate(plants.parallel_machines(200, seed=1)), breakdown("M1", 0)

    def total(threads):
        runs = (reknit.recover(schedule, event, seed=seed, iterations=3000, threads=threads) for seed in range(4))
        return sum(run.distance.total_shift + 10 * run.distance.changed for run in runs)

    assert total(4) < total(1)


def test_the_kernel_searches_without_the_interpreters_lock():
    """A lock that is held cannot be taken back, so the watcher could never see a budget that is partly spent."""
    case, seen, done = disturbed("machines"), set(), threading.Event()
    budgets = [Budget()]

    def watch():
        while not done.wait(0.0001):
            seen.add(0 < budgets[-1].spent < budgets[-1].limit // 2)

    def budget(_, steps):
        budgets.append(Budget(max(int(steps), 200_000)))
        return budgets[-1]

    watcher = threading.Thread(target=watch)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("reknit._auto.effort.Effort.budget", budget)
        patch.setattr("reknit._auto.tuning.MOST_CELLS", 0)
        watcher.start()
        reknit.recover(case.schedule, case.event, cutoff=0.3)
    done.set()
    watcher.join()
    assert True in seen


@pytest.mark.parametrize("failing", [0, 1], ids=["the calling thread", "another"])
def test_a_failure_in_one_thread_ends_the_others_and_is_raised(monkeypatch, failing):
    schedule, improve = reknit.Schedule.model_validate(plants.parallel_machines(3000, seed=1)), search.improve

    def faulty(starts, options, *more):
        if bool(options.seed) == failing:
            raise MemoryError
        return improve(starts, options, *more)

    monkeypatch.setattr(search, "improve", faulty)
    with pytest.raises(MemoryError):
        reknit.recover(schedule, breakdown("M1", 0), cutoff=3600, threads=2)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("reknit-search")]


@pytest.mark.parametrize("threads", [0, 65, 1.5])
def test_a_wrong_number_of_threads_is_refused_by_name(threads):
    schedule = reknit.Schedule.model_validate(plants.parallel_machines(20, seed=1))
    with pytest.raises(reknit.InputError, match="threads"):
        reknit.recover(schedule, breakdown("M1", 0), threads=threads)
    with pytest.raises(reknit.InputError, match="threads"):
        reknit.plan(schedule, threads=threads)


def test_only_a_policy_with_threads_needs_format_4():
    document = plants.parallel_machines(20, seed=1)
    plain, threaded = (reknit.Schedule.model_validate(document | {"policy": p}) for p in ({"seed": 1}, {"threads": 2}))
    edited = plain.model_copy(update={"policy": threaded.policy})
    assert [reknit.recover(s, breakdown("M1", 0), cutoff=0).schedule.format for s in (plain, threaded, edited)] == [
        3,
        4,
        4,
    ]
    assert "threads" not in plain.model_dump_json()
