"""Every version reads back whole, whatever changed."""

import json
import random
import zlib
from datetime import UTC
from uuid import uuid4

import pytest

import reknit
from reknit_worker._service.decisions import Decider
from reknit_worker._store import inbox, intake, versions
from reknit_worker._store.delta import delta_between, with_delta
from tests.support.builders import cloud_event, document, event, plant, task
from tests.support.random_events import random_event, random_tracking
from tests.support.random_plants import random_plant

CALENDAR = {"id": "days", "time_zone": "UTC", "shifts": [{"days": ["mon"], "start": "00:00", "end": "23:00"}]}


def settled(store, decider, happening):
    """What a worker's process does. Returns the engine's own schedule, or None after a rejection."""
    intake.submit(store, json.dumps(happening).encode())
    intake.route(store)
    claim = inbox.claim(store, uuid4().hex)
    is_stored = inbox.settle(store, claim, decider.decide(claim)) == "stored"
    return decider.cache.load("plant", stamp=claim.token).schedule if is_stored else None


def random_sync(rng, schedule, export):
    """The ERP edits its own copy of the plant."""
    activities, roll = export["activities"], rng.random()
    if roll < 0.25:
        export["policy"] = {"lateness_cost": rng.randint(1, 9)}
    elif roll < 0.4:
        export["calendars"] = [CALENDAR | {"shifts": [CALENDAR["shifts"][0] | {"end": f"{rng.randint(12, 23)}:00"}]}]
    elif roll < 0.55:
        rng.choice(export["resources"])["speed"] = rng.choice([0.5, 1, 2])
    elif roll < 0.7:
        rng.choice(activities)["attributes"] = {"checked": rng.choice([1, True, 1.0])}
    else:
        activities.append(task(f"new{rng.random()}", 2, export["resources"][0]["id"]))
        gone = activities.pop(0)["id"] if roll < 0.85 else None
        export["constraints"] = [c for c in export["constraints"] if gone not in (c["predecessor"], c["successor"])]
    return cloud_event("plant.synced", at=schedule.now, export=export, force=True)


def test_every_version_of_random_chains_of_events_and_syncs_is_the_engines_own(cluster):
    store, syncs = cluster.store(cutoff=0, date_guard=False), 0
    for seed in range(4):
        rng, decider = random.Random(seed), Decider(store)
        export = random_plant(rng, 6) | random_tracking(rng) | {"origin": "2026-03-02T06:00:00Z"}
        first = cluster.put(export)["version"]
        made = [cluster.get()]
        export.pop("now", None)
        for _ in range(14):
            is_a_sync = rng.random() < 0.4
            happening = random_sync(rng, made[-1], export) if is_a_sync else random_event(rng, made[-1])
            if schedule := settled(store, decider, happening):
                made.append(schedule)
                syncs += is_a_sync
        held = None
        for number, schedule in enumerate(made, first):
            held = versions.load(store, "plant", number, held)
            for read in (held.schedule, cluster.get(version=number)):
                assert read.model_dump_json() == schedule.model_dump_json(), (seed, number)
    assert (syncs > 15, len(cluster.stored_as("delta")) > 12) == (True, True)


def test_a_change_of_any_field_is_in_the_delta_or_takes_a_snapshot():
    steps = [task("A", 10, "M1", 100, attributes={"checked": 1})]
    old = plant(steps, origin="2026-03-02T06:00:00+01:00", calendars=[CALENDAR], policy={"seed": 1})
    other = plant(
        [task("B", 5, "M2", 0, order="O"), task("C", 5, "M2", 5)],
        [{"predecessor": "B", "successor": "C"}],
        orders=[{"id": "O"}],
        id="other",
        now=1,
        time_unit="hour",
        time_zone="UTC",
        tracking="reported",
        choices=[{"id": "way", "chosen": "x", "options": [{"id": "x", "activities": ["B"]}]}],
        stopgaps=[{"order": "O"}],
        baseline={"at": 0},
    ).model_copy(update={"origin": old.origin.astimezone(UTC)})
    updates = [{name: value} for name, value in other]
    updates.append({"activities": [old.activities[0].model_copy(update={"attributes": {"checked": True}})]})
    for update in updates:
        new = old.model_copy(update=update)
        assert new.model_dump_json() != old.model_dump_json(), f"give `other` its own {list(update)}"
        delta = delta_between(old, new)
        assert delta is None or with_delta(old, delta).model_dump_json() == new.model_dump_json()


@pytest.mark.parametrize("extra", [3, 0])
def test_a_delta_holds_only_the_entries_of_the_baseline_that_changed(extra):
    steps = [task(f"A{k}", 10, "M1", 100 + 20 * k) for k in range(200)]
    old = plant(steps, baseline={"activities": {step["id"]: {"duration": 10 - 1} for step in steps}})
    new = reknit.recover(
        old, event("activity.changed", at=0, activity="A7", duration=9 + extra, pinned=bool(extra)), cutoff=0
    ).schedule
    delta = delta_between(old, new)
    assert (len(delta) < 600, new.baseline != old.baseline, with_delta(old, delta) == new) == (True, True, True)


def test_a_sync_that_shifts_a_long_list_takes_a_snapshot(cluster):
    steps = [task(f"A{k}", 10, "M1", 100 + 20 * k) for k in range(300)]
    cluster.put(document(steps))
    store = cluster.store(cutoff=0)
    for listed in (steps, [*steps, task("new", 5, "M1")], [*steps[1:], task("new", 5, "M1"), task("newer", 5, "M1")]):
        assert settled(store, Decider(store), cloud_event("plant.synced", at=0, export=document(listed)))
    assert (cluster.stored_as("snapshot"), cluster.stored_as("delta")) == ([1, 2, 4], [3])
    delta = json.loads(zlib.decompress(cluster.server.redis.hget("reknit:schedule:plant:versions", "3:delta")))
    assert (delta["format"], [index for index, _ in delta["activities"]]) == (7, [300])
