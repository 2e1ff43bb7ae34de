import gc
import random
import threading
import time

import pytest

import reknit
from benchmarks import cases, crew_cases, crew_plants, plants
from reknit._auto import cooling, rounds, search, tuning
from reknit._auto.annealing import Annealing
from reknit._auto.effort import Effort
from reknit._board.budget import Budget
from reknit._support.collector import CollectorPaused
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


def test_each_thread_searches_under_a_seed_of_its_own(monkeypatch):
    case, improve, found = disturbed("machines"), search.improve, {}

    def noting(start, options, *more):
        result = improve(start, options, *more)
        found[options.seed] = result.score.rank().objective
        return result

    monkeypatch.setattr(search, "improve", noting)
    outcome = reknit.recover(case.schedule, case.event, objective="total_shift", iterations=2000, threads=3, seed=7)
    assert (len(found), 7 in found, outcome.distance.total_shift) == (3, True, min(found.values()))


def test_the_kernel_searches_without_the_interpreters_lock(monkeypatch):
    """The first stage goes on until another thread sees it under way, which a held lock would prevent."""
    case, long_stage, annealers = disturbed("machines"), Budget(deadline=time.perf_counter() + 60), []
    stages, usual, annealer = iter([long_stage]), Effort.budget, cooling.Annealer

    def end_it():
        while long_stage.spent == 0:
            time.sleep(0.001)
        annealers[0].most_moves = 0

    monkeypatch.setattr(Effort, "budget", lambda effort, steps: next(stages, None) or usual(effort, steps))
    monkeypatch.setattr(cooling, "Annealer", lambda *parts: annealers.append(annealer(*parts)) or annealers[0])
    monkeypatch.setattr(rounds, "METHODS", [Annealing])
    monkeypatch.setattr(tuning, "PATIENCE_BY_SIZE", 0)
    threading.Thread(target=end_it, daemon=True).start()
    reknit.recover(case.schedule, case.event, iterations=10**12)
    assert (long_stage.spent > 0, long_stage.late) == (True, False)


@pytest.mark.parametrize("moment", ["as it looks", "while it works"])
def test_overlapping_calls_leave_the_garbage_collector_on(monkeypatch, moment):
    first, second, is_enabled = CollectorPaused(), CollectorPaused(), gc.isenabled

    def looking():
        seen = is_enabled()
        first.__exit__()
        return seen

    first.__enter__()
    if moment == "as it looks":
        monkeypatch.setattr(gc, "isenabled", looking)
    with second:
        if moment == "while it works":
            first.__exit__()
    assert is_enabled()


@pytest.mark.parametrize("failing", [0, 1], ids=["the calling thread", "another"])
def test_a_failure_in_one_thread_ends_the_others_and_is_raised(monkeypatch, failing):
    schedule, improve = reknit.Schedule.model_validate(plants.parallel_machines(3000, seed=1)), search.improve

    def faulty(start, options, *more):
        if bool(options.seed) == failing:
            raise MemoryError
        return improve(start, options, *more)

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
    outage = breakdown("M1", 0, until=50)
    assert [reknit.recover(s, outage, cutoff=0).schedule.format for s in (plain, threaded, edited)] == [3, 4, 4]
    assert "threads" not in plain.model_dump_json()
