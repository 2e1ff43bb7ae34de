"""Undoing an event without rewriting what has run since, through real workers."""

import json

import pytest

from reknit_worker._service.commands import RefusedError, execute, take_back
from reknit_worker._store import intake, overview, versions
from tests.support.api import connect
from tests.support.builders import cloud_event, document, lag, task
from tests.support.floor import busy_shop
from tests.support.servers import eventually


def starts(cluster):
    return {a.id: a.start for a in cluster.get().activities}


def after_a_mistake(cluster, mistake, *later):
    steps = [task(name, 10, "M1", start, order=name) for name, start in (("A", 10), ("B", 20), ("C", 200))]
    cluster.put(document(steps, orders=[{"id": name} for name in "ABC"]))
    cluster.start_worker(cutoff=0.1)
    for event in (mistake, *later):
        cluster.update_for(cluster.send(event))
    eventually(lambda: overview.workers(cluster.store()))


def test_the_command_keeps_now_and_started_work_and_can_name_the_version_it_expects(cluster):
    wrong = cloud_event("machine.breakdown", resource="M1", at=0, until=195)
    after_a_mistake(cluster, wrong, cloud_event("clock.advanced", at=60))
    undo = "schedule", "undo", "plant", "--version", 2, "--keep-past", "--json", "--if-version"
    assert "is at version 3, not 2" in cluster.cli(*undo, 2).stderr
    assert json.loads(cluster.cli(*undo, 3).stdout)["undone"]["keep_past"]
    assert (cluster.get().now, sorted(starts(cluster).values())) == (60, [60, 70, 200])

    overview.announce(cluster.store(), "elder", host="hall", seen=2**40, undoes=True)
    assert "cannot keep the past" in cluster.cli(*undo, 4).stderr


def test_the_route_checks_the_version_and_what_was_archived_is_not_planned_again(cluster):
    early = cloud_event("activity.changed", at=0, activity="B", duration=1)
    after_a_mistake(cluster, early, cloud_event("clock.advanced", at=25))
    api = connect(cluster)
    old = api.get("/schedules/plant").headers["ETag"]
    execute(cluster.store(), intake.archive_command("plant", 25), 30)
    refused = api.post("/schedules/plant/versions/2/undo?keep_past=true", headers={"If-Match": old})
    assert (refused.status_code, refused.json()["code"]) == (412, "version_conflict")
    assert api.post("/schedules/plant/versions/2/undo?keep-past=true").status_code == 422
    assert api.post("/schedules/plant/versions/9/undo").json()["code"] == "not_found"
    current = api.get("/schedules/plant").headers["ETag"]
    assert api.post("/schedules/plant/versions/2/undo?keep_past=true", headers={"If-Match": current}).is_success
    assert starts(cluster) == {"C": 200}


def test_reports_on_a_wrong_order_stand_and_do_not_stop_the_undo(cluster):
    work = {"activities": [task("H1", 15, "M1"), task("H2", 15, "M1")], "constraints": [lag("H1", "H2")]}
    wrong = cloud_event("order.hot", at=0, order={"id": "H"}, **work)
    after_a_mistake(cluster, wrong, cloud_event("activity.started", at=1, activity="H1"))
    with pytest.raises(RefusedError, match="depends on it"):
        take_back(cluster.store(), "plant", 2, 30)
    take_back(cluster.store(), "plant", 2, 30, keep_past=True)
    assert (starts(cluster)["H1"], "H2" in starts(cluster)) == (1, False)


def tick(at):
    return cloud_event("clock.advanced", at=at)


def moulding():
    steps = [task("mould", 100, "M", 10, order="O", quantity=100), task("pack", 50, "P", 110, order="O", quantity=100)]
    return document(steps, [lag("mould", "pack")], orders=[{"id": "O"}, {"id": "Q"}])


def stop(at, **more):
    return cloud_event("machine.breakdown", at=at, **{"resource": "M"} | more)


def with_order_h():
    plant, steps = moulding(), [task("h1", 10, "P", order="H"), task("h2", 10, "P", order="H")]
    more = {"activities": steps, "constraints": [lag("h1", "h2")], "orders": [{"id": "H"}]}
    return plant | {key: plant[key] + values for key, values in more.items()}


# Each has events, with numbers for the versions to undo and "archive"; and then each activity's start and quantity.
HISTORIES = {
    "a second undo does not bring back the past that the first has replaced": (
        [stop(5, until=300), tick(150), cloud_event("order.changed", at=150, order="Q", priority=2), 2, 4],
        {"mould": (150, 100), "pack": (250, 100)},
    ),
    "what ran and was archived with a cancelled order does not run again": (
        [cloud_event("order.cancelled", at=50, order="O"), tick(115), "archive", 2],
        {"mould": (10, 100), "pack": (115, 100)},
    ),
    "a later breakdown does not split a run that never began": (
        [cloud_event("order.cancelled", at=5, order="O"), stop(50, until=60, running="split"), 2],
        {"mould": (60, 100), "pack": (160, 100)},
    ),
    "a shortfall on a rest that only the mistake made still counts": (
        [stop(50, until=60, running="split"), cloud_event("activity.finished", at=120, activity="mould/2", good=30), 2],
        {"mould": (10, 40), "mould/2": (60, 30), "pack": (120, 70)},
    ),
    "the runs of a split step keep all its pieces": (
        [cloud_event("activity.delayed", at=20, activity="mould", extra=100), stop(60, until=70, running="split"), 2],
        {"mould": (10, 25), "mould/2": (70, 75), "pack": (220, 100)},
    ),
    "a shortfall still shrinks the step that the mistake held up": (
        [
            stop(5, until=200, resource="P"),
            tick(115),
            cloud_event("activity.finished", at=110, activity="mould", good=80),
            2,
        ],
        {"mould": (10, 80), "pack": (115, 80)},
    ),
    "a run that an earlier undo let go on is not interrupted again": (
        [
            stop(0, start=9000, until=9001),
            stop(50, until=150, running="restart"),
            stop(50, start=9100, until=9101),
            3,
            tick(60),
            2,
        ],
        {"mould": (10, 100), "pack": (110, 100)},
    ),
    "a later pin holds the place that the planner saw": (
        [
            stop(0, resource="P", start=100, until=130),
            cloud_event("activity.changed", at=0, activity="pack", pinned=True),
            2,
        ],
        {"mould": (10, 100), "pack": (130, 100)},
    ),
    "work that the mistake held up could be moved": (
        [stop(5, until=60), cloud_event("activity.moved", at=30, activity="mould", start=70), 2],
        {"mould": (70, 100), "pack": (170, 100)},
    ),
    "a run goes on if the mistake is taken back at once": (
        [stop(50, until=900, running="split"), 2],
        {"mould": (10, 100), "pack": (110, 100)},
    ),
    "an export can bring an order again whose first step has stayed": (
        [
            cloud_event("plant.synced", at=0, export=with_order_h()),
            tick(5),
            2,
            cloud_event("plant.synced", at=5, export=with_order_h()),
        ],
        {"mould": (10, 100), "pack": (110, 100), "h1": (0, None), "h2": (10, None)},
    ),
}


def test_later_events_meet_the_floor_as_it_really_stood(cluster):
    cluster.start_worker(cutoff=0.05)
    eventually(lambda: overview.workers(cluster.store()))
    for k, (what, (steps, expected)) in enumerate(HISTORIES.items()):
        cluster.put(moulding() | {"id": (name := f"plant {k}")})
        for step in steps:
            if step == "archive":
                execute(cluster.store(), intake.archive_command(name, cluster.get(name).now), 30)
            elif isinstance(step, int):
                take_back(cluster.store(), name, step, 30, keep_past=True)
            else:
                export = {"export": step["data"]["export"] | {"id": name}} if "export" in step["data"] else {}
                cluster.update_for(cluster.send(step | {"subject": name, "data": step["data"] | export}))
        assert {a.id: (a.start, a.quantity) for a in cluster.get(name).activities} == expected, what


def test_taking_back_a_harmless_event_keeps_what_later_searches_have_found(cluster):
    cluster.put(busy_shop())
    searching = cluster.start_worker(iterations=3000, cutoff=30)
    for event in (stop(0, resource="Saw", start=9000, until=9001), stop(0, resource="M0", until=300)):
        cluster.update_for(cluster.send(event))
    searching.kill()
    cluster.start_worker(cutoff=0).ready()
    assert take_back(cluster.store(), "plant", 2, 30, keep_past=True)["changes"] == []


def test_a_move_at_the_end_of_a_storm_meets_the_floor_as_it_really_stood(cluster):
    cluster.put(moulding())
    move = cloud_event("activity.moved", at=112, activity="pack", start=400)
    for event in (stop(5, until=200, resource="P"), tick(105), tick(112), move):
        cluster.send(event)
    cluster.start_worker(cutoff=0.1).ready()
    cluster.update_for(move)
    assert versions.summary(cluster.store(), "plant", 5)["storm_since"] == 1
    take_back(cluster.store(), "plant", 2, 30, keep_past=True)
    assert (starts(cluster), cluster.get().resources[1].unavailable) == ({"mould": 10, "pack": 400}, [])
