"""Routes, through a real worker."""

from reknit_worker._store import versions
from reknit_worker._store.overview import overview
from tests.integration.worker.service.test_undo import undo
from tests.support.builders import cloud_event
from tests.unit.engine.events.test_route_events import works


def test_a_rerouting_is_stored_as_a_delta_parks_nothing_and_is_undone(cluster):
    cluster.put(works())
    cluster.start_worker()
    cluster.update_for(cluster.send(cloud_event("clock.advanced", at=1)))
    broken = cluster.update_for(cluster.send(cloud_event("machine.breakdown", resource="Furnace", at=2)))["data"]
    assert (broken["status"], broken["distance"]["rerouted"]) == ("recovered", 3)
    rerouted = cluster.get()
    assert (rerouted.choices[0].chosen, rerouted.stopgaps[0].routes) == ("outside", {"finish": "own"})
    assert cluster.stored_as("snapshot") == [1]

    undo(cluster, 3)
    assert cluster.get() == cluster.get(version=2)
    undone = versions.outcome(cluster.store(), "plant", 4)
    causes = {change["activity"]: change["cause"].get("choice") for change in undone["changes"]}
    assert causes == {"harden": "finish", "grind": "finish", "send": "finish", "pack": None}
    assert (undone["status"], undone["distance"]["rerouted"]) == ("recovered", 3)
    assert [entry["parked"] for entry in versions.history(cluster.store(), "plant")] == [0] * 4
    assert [own.parked for own in overview(cluster.store()).schedules] == [0]
