"""Crews, capacities and partial pins through a real worker, and back out of the store."""

import json
import zlib

import reknit
from tests.support.bakery import KNEADING_GOES_TO_BEN, absence, crewed_bakery, crewed_hot_order, partial_outage
from tests.support.builders import cloud_event


def test_every_version_of_a_crewed_schedule_is_read_back_from_deltas(cluster):
    def breakdown(resource, **data):
        return cloud_event("machine.breakdown", "bakery", resource=resource, at=0, **data)

    events = [
        absence(),
        partial_outage(),
        crewed_hot_order(),
        breakdown("Mixer", start=295, until=320),
        breakdown("Table", start=135, until=150),
        breakdown("Ben"),
        cloud_event("machine.restored", "bakery", resource="Ann", at=10),
        cloud_event("activity.delayed", "bakery", activity="bake rye", at=20, extra=5),
    ]
    expected = [reknit.Schedule.model_validate(crewed_bakery())]
    cluster.put(crewed_bakery())
    cluster.start_worker(concurrency=2, on_broken_pin="move")
    for event in events:
        outcome = reknit.recover(expected[-1], reknit.Event.model_validate(event), cutoff=0, on_broken_pin="move")
        expected.append(outcome.schedule)
        assert cluster.update_for(cluster.send(event))["data"]["changes"] == outcome.model_dump()["changes"]
    assert [cluster.get("bakery", number) for number in range(1, len(expected) + 1)] == expected

    def of(activity):
        return [next(a for a in version.activities if a.id == activity) for version in expected]

    assert [knead.needs[0].resource for knead in of("knead")] == ["Ann", *["Ben"] * 5, None, "Ann", "Ann"]
    assert [shape.pinned for shape in of("shape")[4:6]] == ["time", False]
    assert [(clean.pinned, clean.start == 300) for clean in of("clean")[3:5]] == [(True, True), (False, False)]
    # An absence without an end changes the format, and so does a hot order.
    assert cluster.stored_as("snapshot", "bakery") == [1, 2, 4]
    delta = json.loads(zlib.decompress(cluster.server.redis.hget("reknit:schedule:bakery:versions", "8:delta")))
    assert (delta["format"], delta["activities"]) == (7, [])
    assert [0, 100, "Mixer", 120, "Ann"] in delta["places"]


def test_an_absence_and_a_partial_outage_are_sent_by_flags(cluster):
    cluster.put(crewed_bakery())
    cluster.start_worker()
    assert "Mixer + Ann at 100  Mixer + Ben at 100" in cluster.cli("send", "--breakdown", "Ann", "--wait").stdout
    places = {key: value for key, value in KNEADING_GOES_TO_BEN.items() if key != "cause"}
    assert json.loads(cluster.cli("schedule", "diff", "bakery", "--json").stdout)["changes"] == [places]
    outage = cluster.cli("send", "--breakdown", "Oven", "--units", 2, "--length", "5h", "--wait")
    assert (outage.returncode, "3 x Oven + 2 x Loaders at 16" in outage.stdout) == (0, True)
    oven = cluster.get("bakery").resources[2]
    assert oven.unavailable == [reknit.Downtime(start=0, end=300, reason="breakdown", units=2)]
