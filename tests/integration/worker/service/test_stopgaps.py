"""Breakdowns without an end, soft limits and far dates, through real workers."""

import json

from reknit_worker._store import versions
from tests.integration.worker.service.test_undo import chain, undo
from tests.support.builders import cloud_event, document, lag, task


def starts(schedule):
    return [activity.start for activity in schedule.activities if activity.id != "old"]


def test_the_remembered_places_outlast_restarts_undos_and_archiving(cluster):
    steps = [task("old", 5, "M3", 0), task("A", 10, "M1", 100, order="O", quantity=10), task("B", 10, "M1", 110)]
    machines, orders = {"M1": {"repair_time": 200}}, [{"id": "O", "deadline": 120, "breach_cost": 2}]
    plant = document([*steps, task("C", 10, "M2", 130)], [lag("B", "C")], machines, orders=orders)
    events = [
        cloud_event("machine.breakdown", resource="M1", at=10),
        cloud_event("activity.changed", activity="C", at=20, release=400),
    ]
    cluster.put(plant)
    worker = cluster.start_worker()
    broken, _ = (cluster.update_for(cluster.send(event))["data"] for event in events)
    assert cluster.stored_as("snapshot") == [1, 3]
    assert [cluster.get(version=n) for n in (2, 3)] == [chain(plant, events[:n], cutoff=0) for n in (1, 2)]
    [stopgap] = cluster.get().stopgaps
    assert {name: place.start for name, place in stopgap.places.items()} == {"A": 100, "B": 110, "C": 130}
    breaches = [{"order": "O", "excess": 100, "cost": 200}]

    def stored(number, field):
        """The update must say the same."""
        [update] = [update["data"] for update in cluster.updates() if update["data"]["version"] == number]
        assert versions.outcome(cluster.store(), "plant", number) == update
        return update.get(field)

    assert broken["breaches"] == stored(2, "breaches") == breaches
    undo(cluster, 3)
    assert (cluster.get().stopgaps, stored(4, "breaches"), stored(4, "corrections")) == ([stopgap], breaches, None)
    assert cluster.cli("schedule", "archive", "plant", "-o", cluster.folder / "old.json").returncode == 0
    assert (len(cluster.get().activities), cluster.get().stopgaps) == (3, [stopgap])
    cluster.update_for(cluster.send(cloud_event("clock.advanced", at=25)))

    worker.kill()
    cluster.start_worker()
    said = cluster.cli("send", "--restored", "M1", "--at", 30, "--wait").stdout
    assert "ended at 30. It was to last until 210 (a forecast)." in said
    assert (starts(cluster.get()), cluster.get().stopgaps, stored(7, "breaches")) == ([100, 110, 130], [], None)
    over = {"start": 10, "end": 30, "reason": "breakdown"}
    expected = over | {"end": 210, "forecast": True}
    assert stored(7, "corrections") == [{"resource": "M1", "before": expected, "after": over}]

    undo(cluster, 7)
    assert (cluster.get().stopgaps, stored(8, "breaches")) == ([stopgap], breaches)
    assert stored(8, "corrections") == [{"resource": "M1", "before": over, "after": expected}]
    cluster.update_for(cluster.send(cloud_event("machine.restored", resource="M1", at=40)))
    assert starts(cluster.get()) == [100, 110, 130]
    said = cluster.cli("send", "--stopped", "A", "--at", 104, "--good", 4, "--wait").stdout
    assert "Added A/2, the rest of A: 6 pieces." in said

    # An undo that goes back to a put has no stored outcome to take its lists from.
    late = [task("A", 10, "M1", 200, order="O"), task("H", 10, "M1", order="H")]
    cluster.put(document(late, orders=[*orders, {"id": "H", "held": True}]))
    cluster.update_for(cluster.send(cloud_event("order.changed", order="O", at=0, deadline=None)))
    data = undo(cluster, 12)
    assert (data["breaches"][0]["excess"], [group["reason"] for group in data["parked"]]) == (90, ["held"])


def test_far_dates_on_a_plant_with_shifts_are_applied_and_read_back(cluster):
    shifts = [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "14:00"}]
    about = {"origin": "2026-03-02T06:00:00Z", "calendars": [{"id": "days", "time_zone": "UTC", "shifts": shifts}]}
    steps = [task(name, 60, f"M{k}", 0) for k, name in enumerate("ABC")]
    plant = document(steps, machines={f"M{k}": {"calendar": "days"} for k in range(3)}, **about)
    events = [
        cloud_event("machine.breakdown", resource="M0", at=0, until="2099-12-31T00:00:00Z"),
        cloud_event("activity.changed", activity="B", at=0, release="2099-12-31T00:00:00Z"),
        cloud_event("activity.delayed", activity="C", at=10, extra=40_000_000),
        cloud_event("machine.restored", resource="M0", at=20),
    ]
    cluster.put(plant)
    worker = cluster.start_worker()
    updates = [cluster.update_for(cluster.send(event))["data"] for event in events]
    assert [data.get("error") or data["status"] for data in updates] == ["partial"] * 4
    assert (cluster.get(version=5), starts(cluster.get())[:2]) == (chain(plant, events, cutoff=0), [20, None])
    read = json.loads(cluster.cli("schedule", "get", "plant", "--version", 4).stdout)
    assert read["resources"][0]["unavailable"][0]["end"] == read["activities"][1]["release"] > 70 * 365 * 1440
    assert (cluster.put(read)["version"], worker.logged("falling back")) == (6, [])
