"""Which methods run depends on the work that can still move, and on nothing else."""

import copy
import random

import pytest

import reknit
from benchmarks import cases, crew_plants, plants
from reknit._auto import rounds
from reknit._auto.features import Feature, features_of
from reknit._board.board import Board
from reknit._events.situation import Situation
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import Tables
from reknit._repair.posing import pose
from tests.support.builders import ALGORITHMS, breakdown, down, event, lag, need, plant, setups, task

FAR = 10**7


def add_an_idle_oven(document):
    document["resources"].append({"id": "Oven", "capacity": 2})


def add_a_far_deadline(document):
    document["orders"] = [order | {"deadline": FAR} for order in document.get("orders", [])]


def add_far_downtime(document):
    for resource in document["resources"]:
        resource["unavailable"] = [*resource.get("unavailable", []), down(FAR, FAR + 1)]


def add_an_idle_roster(document):
    shifts = [{"days": ["mon"], "start": "06:00", "end": "14:00"}]
    document |= {"origin": "2026-03-02T06:00:00Z", "calendars": [{"id": "C", "time_zone": "UTC", "shifts": shifts}]}
    document["resources"].append({"id": "Spare", "calendar": "C", "setups": setups(red_blue=5)})


def add_finished_work_with_a_crew(document):
    document["resources"].append({"id": "Press"})
    helper = document["resources"][0]["id"]
    document["activities"].append(task("done", 5, "Press", -10, needs=[{"resources": [helper]}], interruptible=True))


def add_an_unused_choice(document):
    """Its work is done, so the other route is closed."""
    document["resources"].append({"id": "Kiln"})
    anywhere = {"resources": [resource["id"] for resource in document["resources"][:2]], "interruptible": True}
    document["activities"] += [task("fired", 5, "Kiln", -10), task("sent", 0, "Kiln") | anywhere]
    document["constraints"].append(lag("sent", document["activities"][0]["id"], max=3, blocking=True))
    options = [{"id": "own", "activities": ["fired"]}, {"id": "outside", "activities": ["sent"], "cost": 9}]
    document["choices"] = [{"id": "firing", "chosen": "own", "options": options}]


def add_an_open_choice_that_is_of_no_use(document):
    document["resources"].append({"id": "Kiln"})
    document["activities"] += [task("fired", 5, "Kiln", 10**5), task("sent", 9, "Kiln")]
    options = [{"id": "own", "activities": ["fired"]}, {"id": "outside", "activities": ["sent"], "cost": 9}]
    document["choices"] = [{"id": "firing", "chosen": "own", "options": options}]


BYSTANDERS = [
    add_an_idle_oven,
    add_a_far_deadline,
    add_far_downtime,
    add_an_idle_roster,
    add_finished_work_with_a_crew,
    add_an_unused_choice,
    add_an_open_choice_that_is_of_no_use,
]
PLANTS = {
    "a job shop": lambda seed: plants.planned(plants.job_shop(8, 8, seed)),
    "a flexible shop": lambda seed: plants.planned(plants.job_shop(8, 8, seed, choices=2)),
    "crews": lambda seed: plants.planned(crew_plants.crewed_shop(6, 6, 4, seed)),
    "a project": lambda seed: crew_plants.project(40, seed, maximum_lags=True),
}


@pytest.fixture
def offered(monkeypatch):
    """Return the methods that would take part in a call, whether or not the search lasts until each has run."""
    names = set()

    def noting(share):
        return lambda method: (usual := share(method), usual and names.add(method.name))[0]

    for kind in rounds.METHODS:
        monkeypatch.setattr(kind, "share", noting(kind.share))

    def of(call, *arguments):
        names.clear()
        assert set(call(*arguments, iterations=15_000).methods) <= {"construction", *names}
        return set(names)

    return of


@pytest.mark.parametrize("kind", PLANTS)
def test_data_that_cannot_matter_changes_no_method(offered, kind):
    document = PLANTS[kind](seed=3)
    outage = cases.outage(document, random.Random(1), announced=True)
    alone = offered(reknit.recover, document, outage), offered(reknit.plan, document)
    assert all("annealing" in names for names in alone)
    for add in BYSTANDERS:
        add(crowded := copy.deepcopy(document))
        assert (offered(reknit.recover, crowded, outage), offered(reknit.plan, crowded)) == alone, add.__name__


@pytest.mark.parametrize(
    ("more", "feature"),
    [
        ({}, Feature(0)),
        ({"A": {"resources": ["M1", "M2"]}}, Feature.ALTERNATIVES),
        ({"A": {"needs": [need("M2")]}}, Feature.POOLS),
        ({"A": {"family": "red"}, "M1": {"setups": setups(red_blue=2)}}, Feature.SETUPS),
        ({"M1": {"unavailable": [down(90, 95)]}}, Feature.DOWNTIME),
        ({"M1": {"unavailable": [down(100, 105)]}, "A": {"interruptible": True}}, Feature(0)),
        ({"M1": {"unavailable": [down(90, 95)]}, "A": {"interruptible": True}}, Feature.DOWNTIME | Feature.PAUSES),
        ({"O": {"deadline": 99}}, Feature.LATEST_TIMES),
        ({"lag": {"type": "start_to_start"}}, Feature.OVERLAPS),
        ({"lag": {"max": 3}}, Feature.MAXIMUM_LAGS | Feature.OVERLAPS),
        ({"A": {"duration": 0}}, Feature.MILESTONES),
    ],
)
def test_each_rule_is_noticed_within_the_horizon(more, feature):
    work = [task("A", 4, "M1", order="O") | more.get("A", {}), task("B", 4, "M2")]
    orders, machines = [{"id": "O", **more.get("O", {})}], {"M1": more.get("M1", {})}
    schedule = plant(work, [lag("A", "B", **more.get("lag", {}))], machines, orders=orders)
    board = Board(pose(Plant(schedule, Tables(schedule)), Situation(schedule), reknit.Options()))
    assert features_of(board, 100) == feature


def test_the_outcome_names_the_methods_that_ran():
    shop = plants.job_shop(8, 8, seed=1)
    assert reknit.plan(shop, iterations=2000).methods[:2] == ["construction", "tabu-search"]
    schedule = plant([task("A", 5, "M1", 0), task("B", 5, "M1", 5)])
    assert reknit.recover(schedule, event("clock.advanced", at=1)).methods == []
    named = [
        reknit.recover(schedule, breakdown("M1", 0, until=3), algorithm, cutoff=0).methods for algorithm in ALGORITHMS
    ]
    assert named == [["construction"], *([algorithm] for algorithm in ALGORITHMS[1:])]
