"""What earlier releases stored still opens whole. The samples in stored/ are never regenerated, only added to."""

import json
import zlib
from base64 import b64decode

import pytest

import reknit
from reknit._internal import LATEST_FORMAT
from reknit_worker._service.commands import RefusedError, take_back
from reknit_worker._store import versions
from reknit_worker._store.overview import overview, workers
from reknit_worker._store.standing import Standing
from tests.support.builders import cloud_event
from tests.support.servers import ROOT, eventually

STORED = ROOT / "tests/stored"


def is_within(stored, read):
    """Later releases may add fields, but lose or change none."""
    if isinstance(stored, dict):
        return all(key in read and is_within(value, read[key]) for key, value in stored.items())
    if isinstance(stored, list):
        return len(stored) == len(read) and all(map(is_within, stored, read))
    return stored == read


def sample(name):
    return json.loads((STORED / name).read_text())


def restore(cluster, name):
    for command in sample(name):
        cluster.server.redis.execute_command(
            *(b64decode(word["base64"]) if isinstance(word, dict) else word for word in command)
        )


def stored_part(cluster, field):
    return json.loads(zlib.decompress(cluster.server.redis.hget("reknit:schedule:bakery:versions", field)))


@pytest.mark.parametrize("name", [f"schedule-{number}.json" for number in range(1, LATEST_FORMAT + 1)])
def test_a_schedule_file_opens_whole(name):
    schedule = reknit.read_schedule(STORED / name)
    assert is_within(sample(name), schedule.model_dump(mode="json"))
    assert reknit.check(schedule) == []


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_export_of_a_plan_alone_opens_with_its_places_needs_and_lags(suffix):
    def facts(schedule):
        work = [a.model_dump(include={"id", "order", "start", "end", "resource", "needs"}) for a in schedule.activities]
        return schedule.id, schedule.origin, schedule.now, work, sorted(map(repr, schedule.constraints))

    opened = reknit.import_schedule(STORED / f"plan-2{suffix}").schedule
    assert facts(opened) == facts(reknit.read_schedule(STORED / "schedule-2.json"))


def test_a_workbook_of_a_whole_plant_opens_whole():
    assert is_within(sample("schedule-5.json"), reknit.read_schedule(STORED / "plant-5.xlsx").model_dump(mode="json"))


def test_a_profile_of_format_1_reads_its_tables_alike():
    schedule = reknit.import_schedule(STORED / "profile-1.csv", {"profile": STORED / "profile-1.toml"}).schedule
    assert (schedule.id, schedule.origin.isoformat()) == ("bakery", "2026-04-03T00:00:00+02:00")
    assert [(a.id, a.duration, a.quantity) for a in schedule.activities] == [
        ("A.Saw", 22, 24),
        ("A.Oven", 48, 24),
        ("B.Oven", 80, 12),
    ]
    assert [(order.id, order.due, order.priority) for order in schedule.orders] == [("A", 510, 1), ("B", 840, 0.25)]
    assert [(resource.id, resource.capacity) for resource in schedule.resources] == [("Oven", 2), ("Saw", 1)]


def test_a_redis_of_format_1_opens_whole_and_its_backlog_is_worked_off(cluster):
    restore(cluster, "redis-1.json")
    assert is_within(sample("schedule-1.json"), cluster.get("bakery", 3).model_dump(mode="json"))
    assert [
        entry["version"] for entry in json.loads(cluster.cli("schedule", "history", "bakery", "--json").stdout)
    ] == [1, 2, 3]
    assert "not JSON" in cluster.cli("dead-letters").stdout
    cluster.start_worker()
    # Waiting in it are a duplicate of the first event, a new event and a put.
    eventually(lambda: cluster.updates()[-1]["data"].get("status") == "stored")
    assert (cluster.causes("bakery"), cluster.updates()[-1]["data"]["version"]) == (["first", "second", "waiting"], 5)


def test_a_redis_of_format_2_opens_whole_and_its_backlog_is_worked_off(cluster):
    restore(cluster, "redis-2.json")
    assert is_within(sample("schedule-2.json"), cluster.get("bakery", 5).model_dump(mode="json"))
    cluster.start_worker()
    cluster.update_for({"id": "waiting"})
    assert cluster.causes("bakery") == ["absence", "outage", "hot", "broken pin", "waiting"]


def test_a_redis_of_format_3_opens_whole_and_its_backlog_is_worked_off(cluster):
    restore(cluster, "redis-3.json")
    assert is_within(sample("schedule-3.json"), cluster.get("plant", 18).model_dump(mode="json"))
    assert overview(cluster.store()).standing == Standing(late_orders=1, tardiness_seconds=1200, overdue=1)
    cluster.start_worker()
    assert cluster.update_for({"id": "waiting"})["data"]["version"] == 19
    assert cluster.get().activities[1].state == "done"
    eventually(lambda: workers(cluster.store()))
    with pytest.raises(RefusedError, match="an older release stored version 18 without its event"):
        take_back(cluster.store(), "plant", 17, 30)
    take_back(cluster.store(), "plant", 18, 30)
    assert cluster.get().activities[1].state == "done"


def test_a_redis_with_events_and_undos_opens_whole_and_its_queued_undo_is_carried_out(cluster):
    """Versions 2, 3 and 5 lengthened A by 1, 2 and 4; 4 is an archiving, and 6 undid 3. The undo of 2 waits."""
    restore(cluster, "redis-4.json")
    assert cluster.get().activities[0].duration == 15
    assert versions.outcome(cluster.store(), "plant", 5)["changes"][0]["cause"]["activity"] == "A"
    cluster.start_worker()
    eventually(lambda: cluster.updates()[-1]["data"]["version"] == 7)
    assert cluster.get().activities[0].duration == 14


def test_a_redis_with_syncs_opens_whole_and_its_waiting_export_is_merged_against_the_last(cluster):
    """Events lengthened A and B. Version 3 added D, and 5 made M2 faster. An export that has E in place of D waits."""
    restore(cluster, "redis-5.json")
    schedule = cluster.get()
    assert (schedule.format, schedule.policy.lateness_cost, len(schedule.resources[1].former)) == (7, 7, 1)
    assert schedule.baseline.activities == {"A": {"duration": 10}, "B": {"duration": 10}}
    assert cluster.get(version=3).baseline.exported_at.isoformat() == "2026-03-02T02:00:00+00:00"
    cluster.start_worker()
    assert cluster.update_for({"id": "waiting"})["data"]["version"] == 7
    assert {a.id: a.duration for a in cluster.get().activities} == {"A": 11, "B": 12, "C": 10, "E": 5}


def test_a_storm_that_an_earlier_release_began_ends_close_to_the_plan_from_before_it(cluster):
    restore(cluster, "redis-6.json")
    assert [activity.start for activity in cluster.get().activities] == [500, 510, 510]
    cluster.start_worker(cutoff=0.2)
    eventually(lambda: versions.current_number(cluster.store(), "plant") == 5)
    assert [activity.start for activity in cluster.get().activities] == [100, 110, 120]
    assert [entry.get("storm_since") for entry in versions.history(cluster.store(), "plant")] == [None, 1, 1, 1, 1]


def test_a_redis_with_a_preview_and_senders_opens_whole_and_its_queued_undo_keeps_the_past(cluster):
    """Waiting in it are a previewed breakdown, a tick to 105, and the undo of that breakdown."""
    restore(cluster, "redis-7.json")
    cluster.start_worker()
    eventually(lambda: versions.current_number(cluster.store(), "plant") == 5)
    assert cluster.update_for({"id": "previewed"})["data"]["previewed_on"] == 2
    assert [(a.start, a.resource) for a in cluster.get().activities] == [(100, "M2"), (111, "M1"), (120, "M2")]
    senders = [entry.get("sender") for entry in versions.history(cluster.store(), "plant")]
    assert senders == ["Ann", "MES", None, None, "Ben"]


def test_a_redis_with_routes_opens_whole_and_its_waiting_return_goes_back(cluster):
    """Version 3 is a delta that takes another option, and 4 one that adds a choice."""
    restore(cluster, "redis-8.json")
    assert [(choice.id, choice.chosen) for choice in cluster.get().choices] == [("finish", "outside"), ("mould", "B")]
    cluster.start_worker(cutoff=0.05)
    assert cluster.update_for({"id": "waiting"})["data"]["version"] == 5
    assert [choice.chosen for choice in cluster.get().choices] == ["own", "B"]


def test_a_schedule_of_format_4_is_stored_whole_and_repaired_in_threads(cluster):
    cluster.put(sample("schedule-4.json"))
    cluster.start_worker()
    update = cluster.update_for(cluster.send(cloud_event("machine.breakdown", resource="M1", at=125, until=135)))
    assert update["data"]["status"] == "recovered"
    assert is_within(sample("schedule-4.json"), cluster.get("plant", 1).model_dump(mode="json"))
    assert (cluster.get().format, cluster.get().policy.threads) == (4, 2)


def test_a_schedule_of_format_6_still_goes_back_to_the_places_that_it_remembers():
    schedule = reknit.read_schedule(STORED / "schedule-6.json")
    for event in (
        cloud_event("machine.restored", resource="Lathe", at=70),
        cloud_event("order.changed", order="later", at=70, held=False),
    ):
        schedule = reknit.recover(schedule, event, cutoff=0).schedule
    places = {a.id: (a.start, a.pinned) for a in schedule.activities}
    assert [places[name] for name in ("turn", "face", "drill")] == [(0, False), (200, True), (300, False)]
    assert [stopgap.resource for stopgap in schedule.stopgaps] == ["Press"]


@pytest.mark.parametrize("name", ["schedule-7.json", "plant-7.xlsx"])
def test_a_schedule_of_format_7_still_knows_the_export_before(name):
    schedule = reknit.import_schedule(STORED / name).schedule
    assert is_within(sample("schedule-7.json"), schedule.model_dump(mode="json"))
    outcome = reknit.recover(schedule, cloud_event("plant.synced", at=62, export=sample("schedule-7.export.json")))
    assert (outcome.edits, outcome.changes) == ([], [])
    assert {disagreement.id for disagreement in outcome.disagreements} == {"mill", "drill", "HOT", "C"}


def test_a_schedule_of_format_8_still_goes_back_to_the_route_that_it_remembers():
    restored = cloud_event("machine.restored", resource="Furnace", at=5)
    schedule = reknit.recover(sample("schedule-8.json"), restored, iterations=2000).schedule
    assert [choice.chosen for choice in schedule.choices] == ["own", "grind", "yes", "A"]
    assert [a.start for a in schedule.activities[:6]] == [10, 20, 40, None, None, 50]


def test_a_schedule_that_uses_nothing_new_is_stored_with_exactly_the_keys_of_format_1(cluster):
    """Format 1's readers refuse any other key, even with its default value."""
    plain, spelt_out = sample("schedule-1.json"), sample("schedule-1.json") | {"format": 2}
    spelt_out["resources"][0]["capacity"] = 1
    spelt_out["resources"][0]["unavailable"][0]["units"] = None
    spelt_out["activities"][0] |= {"units": 1, "needs": []}
    cluster.put(spelt_out)
    cluster.start_worker()
    first = plain["activities"][-1]["id"]
    cluster.send(cloud_event("activity.changed", "bakery", at=6, activity=first, pinned=False))
    all_of_it = cloud_event("machine.breakdown", "bakery", resource="oven 1", at=6, until=500, units=1)
    update = cluster.update_for(cluster.send(all_of_it))["data"]

    assert stored_part(cluster, "1:snapshot") == plain
    changed, broken = (stored_part(cluster, f"{number}:delta") for number in (2, 3))
    assert set(changed) == set(broken) == {"now", "places", "resources", "orders", "activities", "constraints"}
    oven = broken["resources"][0][1]
    assert (set(oven), set(oven["unavailable"][-1])) == (set(plain["resources"][0]), {"start", "end", "reason"})
    assert {len(place) for place in broken["places"]} == {4}
    diff = json.loads(cluster.cli("schedule", "diff", "bakery", "--json").stdout)
    for data in (update, stored_part(cluster, "3:outcome"), diff):
        assert {tuple(change["after"]) for change in data["changes"]} == {("start", "resource")}
