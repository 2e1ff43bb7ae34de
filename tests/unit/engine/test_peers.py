"""The benchmarks' peers are built on the engine's insides, so a change there can break them unseen."""

import random

import pytest

import reknit
from benchmarks import cases, cpsat_peer, plants, windows_peer
from benchmarks.compare import score
from benchmarks.right_shift_peer import right_shift


@pytest.fixture
def case():
    document = plants.planned(plants.job_shop(3, 3, seed=1))
    return cases.case("", document, cases.outage(document, random.Random(1), announced=True), "balanced")


def test_right_shift_repairs_and_moves_nothing_earlier(case):
    after = right_shift(case.schedule, case.event).schedule
    assert not reknit.check(after)
    assert min(new.start - old.start for old, new in zip(case.schedule.activities, after.activities, strict=True)) >= 0


@pytest.mark.parametrize("peer", [cpsat_peer, windows_peer])
def test_a_solver_reaches_what_the_search_finds_on_a_tiny_shop(case, peer):
    hint = reknit.recover(case.schedule, case.event, "stn-recovery")
    found = [score(case, hint), *(value for _, value in peer.solve(case, hint.schedule, 1, 0))]
    assert min(found) == score(case, reknit.recover(case.schedule, case.event, iterations=5000))
