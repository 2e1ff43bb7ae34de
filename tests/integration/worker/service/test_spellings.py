"""Integer ids, local times, an event's own time, names and notes, through the service."""

import csv

import httpx

from tests.support.builders import cloud_event


def numbered_plant():
    """Machine 1 works from 06:00 to 14:00, and needs 30 working minutes before anything blue."""
    hours = {"days": ["mon", "tue"], "start": "06:00", "end": "14:00"}
    return {
        "id": 7,
        "origin": "2026-03-02T06:00",
        "calendars": [{"id": 1, "time_zone": "Europe/Prague", "shifts": [hours]}],
        "resources": [{"id": 1, "calendar": 1, "setups": [{"before": "*", "after": "blue", "duration": 30}]}],
        "activities": [
            {"id": 10, "duration": 60, "resources": [1], "resource": 1, "start": "2026-03-02T08:00", "family": "red"},
            {"id": 20, "duration": 60, "resources": [1], "resource": 1, "start": "2026-03-02T10:00", "family": "blue"},
        ],
    }


def test_a_plant_that_counts_its_ids_and_keeps_local_time(cluster):
    cluster.start_worker()
    api = httpx.Client(base_url=cluster.start_api(), trust_env=False, timeout=30)
    plant = numbered_plant()
    assert "name the family '*'" in api.put("/schedules/7", json=plant).json()["notes"][0]

    def event(kind, time, **data):
        return cloud_event(kind, 7, **data) | {"time": time}

    def starts():
        return [activity.start for activity in cluster.get("7").activities]

    noted = event("machine.breakdown", "2026-03-02T07:00", resource=1, until="2026-03-02T09:00", note=404)
    assert api.post("/what-if", json=noted).json()["schedule"]["resources"][0]["unavailable"][0]["note"] == "404"
    for _ in range(2):  # the second is a duplicate
        cluster.send(noted | {"id": 10**9})
    assert cluster.update_for({"id": str(10**9)})["subject"] == "7"

    words = {"name": "Jam", "note": "x" * 4000, "attributes": {"log": "y" * 4000}}
    binary = event("activity.delayed", "2026-03-02T06:30:00Z", activity=20, extra=5, **words)
    headers = {f"ce-{name}": str(value) for name, value in binary.items() if name != "data"}
    assert api.post("/events?wait=20", headers=headers, json=binary["data"]).json()["data"]["version"] == 3
    assert (cluster.get("7").now, cluster.get("7").format, starts()) == (90, 7, [180, 240])

    for route in ("/what-if", "/events?wait=20"):
        refusal = api.post(route, json=event("clock.advanced", "2206-03-02T07:00"))
        assert (refusal.status_code, "time: " in refusal.text, "mistyped date" in refusal.text) == (422, True, True)

    assert api.post("/schedules/7/versions/2/undo").status_code == 200
    assert (cluster.get("7").now, cluster.get("7").format, starts()) == (90, 7, [120, 240])
    put, first, second, _ = api.get("/schedules/7/versions").json()
    assert (words.keys() & put.keys(), first["about"], first["note"]) == (set(), "1", "404")
    assert (second["name"], len(second["note"]), second["attributes_omitted"]) == ("Jam", 500, True)
    assert "names" not in api.get("/schedules/7/dispatch").json()

    plant["resources"][0]["setups"] = [{"after": "blue", "duration": 30, "working": True}]
    plant["activities"][1]["name"] = "=Paint"
    assert "notes" not in api.put("/schedules/7", json=plant).json()
    late = event("activity.delayed", "2026-03-02T08:30", activity=10, extra=290)
    assert api.post("/events?wait=20", json=late).status_code == 200
    assert starts() == [120, 1440 + 20]  # ten minutes of the setup fit before the night
    tick = headers | {"ce-id": "tick", "ce-type": "reknit.clock.advanced", "ce-time": "2026-03-02T08:40"}
    assert (api.post("/events?wait=20", headers=tick).status_code, cluster.get("7").now) == (200, 160)
    assert api.get("/schedules/7/dispatch").json()["names"] == {"20": "=Paint"}
    table = csv.reader(api.get("/schedules/7/dispatch?format=csv").text.splitlines())
    assert [row[-1] for row in table] == ["name", "", "'=Paint"]
