"""What a what-if has shown is what is published, through real workers."""

import random

import pytest

import reknit
from reknit_worker._store import keys, overview, previews
from tests.support import oracle
from tests.support.api import connect
from tests.support.builders import cloud_event, overrun, small_plant, task
from tests.support.floor import busy_shop, on_plan_reports
from tests.support.random_events import random_event, random_tracking
from tests.support.random_plants import random_plant
from tests.support.servers import eventually


@pytest.fixture
def api(cluster):
    cluster.start_worker(cutoff=0.05, date_guard="false")
    client = connect(cluster)
    eventually(lambda: overview.workers(cluster.store()))
    return client


def stored(cluster, version=None):
    return cluster.get(version=version).model_dump(mode="json")


def unstarted(schedule, among):
    names = {a["id"] for a in among["activities"] if not a.get("state")}
    return [(a["id"], a["start"], a["resource"]) for a in schedule["activities"] if a["id"] in names]


def published(api, event, shown):
    return api.post("/events?wait=30", json=event | {"reknitpreview": shown["preview"]}).json()["data"]


def test_any_event_publishes_the_very_schedule_and_outcome_that_were_shown(cluster, api):
    rng, kinds = random.Random(0), set()
    for _ in range(8):
        cluster.put(random_plant(rng, 10) | random_tracking(rng))
        for _ in range(8):
            event = random_event(rng, cluster.get())
            if (answer := api.post("/what-if", json=event)).status_code == 200:
                shown, data = answer.json(), published(api, event, answer.json())
                assert (stored(cluster), data["changes"]) == (shown["schedule"], shown["changes"])
                assert (data["previewed_on"], data["preview_changes"]) == (shown["version"], [])
                kinds.add(event["type"])
    assert len(kinds) >= 12


def test_a_preview_holds_on_the_stream_with_a_backlog_behind_it_and_after_ten_reports(cluster, api):
    for reports_before in (False, True):
        cluster.put(busy_shop())
        event = cloud_event("machine.breakdown", resource="M0", at=0, until=300)
        # Under another objective, no search of the worker's own would find the same plan.
        shown = api.post("/what-if", json=event | {"reknitobjective": "max_shift"}).json()
        approved = event | {"reknitpreview": shown["preview"]}
        events = [*on_plan_reports(), approved] if reports_before else [approved, *on_plan_reports()]
        cluster.update_for([cluster.send(one) for one in events][-1])
        data = cluster.update_for(event)["data"]
        given = stored(cluster, data["version"])
        assert unstarted(given, given) == unstarted(shown["schedule"], given)
        assert (data["version"] - shown["version"], data["preview_changes"]) == (1 + 10 * reports_before, [])
        assert shown["distance"]["changed"] > 3


def test_after_another_disruption_the_nearest_feasible_plan_is_published_with_its_differences(cluster, api):
    cluster.put(busy_shop())
    event = cloud_event("machine.breakdown", resource="M0", at=0, until=300)
    shown = api.post("/what-if", json=event).json()
    last = max(shown["schedule"]["activities"], key=lambda a: a["end"])
    stop = {"resource": last["resource"], "start": last["end"] - 1, "until": last["end"]}
    cluster.update_for(cluster.send(cloud_event("machine.breakdown", at=0, **stop)))
    data = published(api, event, shown)
    assert oracle.faults(stored(cluster)) == []
    assert [change.activity for change in reknit.changes(shown["schedule"], cluster.get())] == [last["id"]]
    assert [(c["activity"], c["before"]["start"]) for c in data["preview_changes"]] == [(last["id"], last["start"])]


def test_an_upload_is_published_as_its_dry_run_showed_though_time_has_passed(cluster, api):
    cluster.put(small_plant())
    export = small_plant() | {"activities": [*small_plant()["activities"], task("D", 5, "M2")]}
    shown = api.post("/schedules/plant/sync?dry_run=true", json=export).json()
    cluster.update_for(cluster.send(cloud_event("clock.advanced", at=1)))
    answer = api.post("/schedules/plant/sync?wait=30", json=export, headers={"ce-reknitpreview": shown["preview"]})
    assert [(c["activity"], c["after"]["start"]) for c in answer.json()["data"]["preview_changes"]] == [("D", 1)]


def test_a_preview_that_cannot_be_used_is_rejected_with_a_code(cluster, api):
    cluster.put(small_plant())
    shown, other = api.post("/what-if", json=overrun()).json(), cloud_event("clock.advanced", at=0)
    assert published(api, other, shown)["code"] == "preview_mismatch"
    assert [published(api, overrun(), {"preview": text})["code"] for text in ("bytes", 7, "0" * 32)] == [
        "invalid",
        "invalid",
        "preview_expired",
    ]
    cluster.put(small_plant() | {"time_unit": "hour"})
    assert "counts time differently" in published(api, overrun(), shown)["error"]
    shown = api.post("/what-if", json=other).json()
    cluster.server.redis.delete(*cluster.server.redis.keys("reknit:schedule:*"))
    cluster.put(small_plant())
    assert "its version 2 is no longer kept" in published(api, other, shown)["error"]

    overview.announce(cluster.store(), "elder", host="hall", seen=2**40)
    answer = api.post("/events", json=overrun(reknitpreview=shown["preview"]))
    assert "worker elder on hall is of a release that cannot publish a preview" in answer.json()["detail"]


def test_only_the_latest_previews_are_kept(cluster):
    store, redis = cluster.store(), cluster.server.redis
    for token, size in (("a", 4), ("b", 4), ("b", 4), ("c", 4), ("d", 1), ("e", 1)):
        store.run("keep_preview", token, b"x" * size, 3, 10, 60)
    assert (sorted(redis.hkeys(keys.PREVIEWS)), redis.hget(keys.PREVIEWS, "bytes")) == (
        [b"bytes", b"c", b"d", b"e"],
        b"6",
    )
    store.run("keep_preview", "huge", b"x" * 99, 3, 10, 60)
    assert (redis.ttl(keys.PREVIEWS) > 0, previews.drop_all(store), redis.keys("reknit:preview*")) == (True, 1, [])
