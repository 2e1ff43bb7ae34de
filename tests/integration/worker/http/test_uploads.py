"""Exports over HTTP: as events, and as files."""

import io

import openpyxl
import pytest

from tests.support.api import connect, path
from tests.support.builders import cloud_event, overrun, small_plant
from tests.support.servers import eventually

TABLE = "activity,machine,duration (min)\nA,M1,10\nB,M1,20\nC,M2,10\nD,M2,5\n"
MERGED = {"A": 10, "B": 20, "C": 10, "D": 5}
PROFILE = 'format = 1\nduration_unit = "minute"\n[plan]\nactivity = "x"\nmachine = "y"\nduration = "z"\n'


@pytest.fixture(autouse=True)
def _a_worker_is_known(service):
    eventually(lambda: service[0].server.redis.hlen("reknit:workers"))


def durations(schedule):
    return {activity["id"]: activity["duration"] for activity in schedule["activities"]}


def workbook():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for line in TABLE.splitlines():
        book.active.append(line.split(","))
    book.save(saved)
    return saved.getvalue()


def test_a_file_is_previewed_and_merged_and_a_retry_has_no_second_effect(api, name):
    previewed = api.post(f"{path(name)}/sync?dry_run=true&figures=true", content=workbook()).json()
    assert "figures" in previewed
    assert (previewed["version"], durations(previewed["schedule"])) == (1, MERGED)
    headers = {"content-type": "text/csv", "ce-id": "night 1"}
    first, again = (api.post(f"{path(name)}/sync?wait=20", content=TABLE, headers=headers) for _ in range(2))
    assert (first.status_code, again.json()) == (200, first.json())
    assert first.json()["data"]["cause"] == {"source": "reknit-http", "id": "night 1"}
    assert api.post(f"{path(name)}/sync", content=TABLE, headers=headers).json()["duplicate"] is True
    current = api.get(path(name))
    assert (current.headers["reknit-version"], durations(current.json())) == ("2", MERGED)


def test_a_form_has_several_files_and_a_profile(api, name):
    files = [
        ("file", ("C:\\exports\\night.csv", TABLE.replace("activity,machine,duration (min)", "x,y,z"))),
        ("file", ("../../machines.csv", "m,n\nM1,Saw\nM2,Mill\n")),
        ("profile", ("erp.toml", PROFILE + '[resources]\nresource = "m"\nname = "n"\n')),
    ]
    answer = api.post(f"{path(name)}/sync?wait=20", files=files)
    assert answer.status_code == 200, answer.text
    schedule = api.get(path(name)).json()
    assert (durations(schedule), [resource["name"] for resource in schedule["resources"]]) == (MERGED, ["Saw", "Mill"])
    assert api.get(f"{path(name)}/versions").json()[-1]["name"] == "night.csv, machines.csv"


def test_refusals_name_the_cause_and_change_nothing(api, name, tmp_path):
    def upload(query="", **body):
        return api.post(f"{path(name)}/sync?wait=20&{query}", **body or {"content": TABLE})

    (tmp_path / "shifts.csv").write_text("machine,days,start,end\nM1,Mon,06:00,14:00\n")
    form = api.build_request("POST", "/", files=[("file", ("a.csv", TABLE)), ("file", ("b.csv", TABLE))])
    answers = {
        (422, "dryrun: Extra inputs"): upload("dryrun=true"),
        (422, "profile: Reknit comes with"): upload(f"profile={tmp_path}/erp.toml"),
        (422, "does not fit"): upload("profile=odoo-18"),
        (422, "shifts.csv: no file of that name was uploaded"): upload(f"tables=shifts={tmp_path}/shifts.csv"),
        (422, "README.md: no file of that name was uploaded"): upload("tables=routings=README.md"),
        (422, "columns: each should be FIELD=HEADER"): upload("columns=due"),
        (422, "give one with `duration_unit`"): upload(content=TABLE.replace(" (min)", "")),
        (422, "may be cut short"): upload(
            "duration_unit=minute&columns=duration=t", content="activity,machine,t\nA,M1,10\n"
        ),
        (422, "data.at: "): upload("at=soon"),
        (422, "data.exported_at: "): upload("exported_at=2026-03-02"),
        (422, '"export: the file is empty'): upload(content=b""),
        (422, "an export of 'renamed'"): upload("id=renamed", json=small_plant(name)),
        (422, "an export of 'other'"): upload(json=small_plant("other")),
        (422, "is at version 1, not 7"): upload(content=TABLE, headers={"ce-reknitifversion": "7"}),
        (422, "'force' is no file"): upload(files={"file": ("a.csv", TABLE)}, data={"force": "true"}),
        (422, "'..' cannot be the name"): upload(files={"file": ("..", TABLE)}),
        (422, "two files are named"): upload(files=[("file", ("a.csv", TABLE)), ("file", ("b/a.csv", TABLE))]),
        (422, "no file to merge"): upload(files={"profile": ("erp.toml", PROFILE)}),
        (422, "the form is cut short"): upload(
            content=form.read()[:-60], headers={"content-type": form.headers["content-type"]}
        ),
        (404, "unknown schedule"): api.post("/schedules/nowhere/sync", content=TABLE),
    }
    assert [(key, a.text) for key, a in answers.items() if a.status_code != key[0] or key[1] not in a.text] == []
    assert api.get(path(name)).headers["reknit-version"] == "1"


def test_a_sync_may_be_larger_than_other_events_in_every_mode(api, name):
    def large():
        return cloud_event("plant.synced", name, at=0, export=small_plant(name), attributes={"padding": "x" * 6000})

    binary = large()
    headers = {f"ce-{key}": value for key, value in binary.items() if key != "data"}
    posing = overrun(name, note="reknit.plant.synced" + "x" * 6000)
    batched = {"content-type": "application/cloudevents-batch+json"}
    assert api.post("/what-if", json=large()).status_code == 200
    assert api.post("/events?wait=20", json=large()).status_code == 200
    assert api.post("/events?wait=20", json=binary["data"], headers=headers).status_code == 200
    assert [r["status"] for r in api.post("/events", json=[large(), posing], headers=batched).json()] == [202, 413]
    assert "max_event_bytes" in api.post("/events", json=posing).json()["detail"]


def test_an_upload_keeps_to_its_limit_and_takes_the_write_token_unless_it_is_a_dry_run(service, name):
    api = connect(service[0], max_export_bytes=1024, read_token="r" * 16, write_token="w" * 16)

    def status(token, query="", content=TABLE):
        headers = {"authorization": f"Bearer {token * 16}"}
        return api.post(f"{path(name)}/sync?{query}", content=content, headers=headers).status_code

    assert [status("x", "dry_run=true"), status("r"), status("r", "dry_run=true"), status("w")] == [401, 403, 200, 202]
    assert status("w", content=TABLE * 30) == 413
    described = api.get("/openapi.json").json()["paths"]["/schedules/{id}/sync"]["post"]
    assert {"dry_run", "date_order", "ce-id"} < {parameter["name"] for parameter in described["parameters"]}
