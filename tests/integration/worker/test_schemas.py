import json

import jsonschema
import pytest

import reknit
from reknit_worker._demo.plant import pump_works, sample_events
from reknit_worker._schemas import documents
from tests.support.servers import ROOT, eventually

PUBLISHED = {path.name: json.loads(path.read_text()) for path in (ROOT / "docs/schemas").iterdir()}


def test_the_published_files_are_current():
    assert documents() == PUBLISHED, "run: reknit schemas docs/schemas"


def test_the_asyncapi_document_fits_the_specification(asyncapi_specification):
    jsonschema.Draft7Validator(asyncapi_specification).validate(PUBLISHED["asyncapi.json"])


def test_real_documents_fit_the_schemas_and_wrong_ones_do_not():
    schedule, events = pump_works(), sample_events(pump_works())
    jsonschema.validate(
        schedule.model_dump(mode="json") | {"now": "2026-03-02T06:00:00Z"}, PUBLISHED["schedule.schema.json"]
    )
    for event in events.values():
        jsonschema.validate(event, PUBLISHED["event.schema.json"])
        outcome = reknit.recover(schedule, reknit.Event.model_validate(event), cutoff=0)
        jsonschema.validate(json.loads(outcome.model_dump_json()), PUBLISHED["outcome.schema.json"])
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(events["breakdown"] | {"data": events["delayed"]["data"]}, PUBLISHED["event.schema.json"])
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(
            {"id": "x", "resources": [], "activities": [{"id": "A"}]}, PUBLISHED["schedule.schema.json"]
        )


def test_what_goes_over_the_streams_fits_the_asyncapi_document(cluster):
    document, events = PUBLISHED["asyncapi.json"], list(sample_events(pump_works()).values())
    cluster.put(pump_works().model_dump())
    cluster.start_worker()
    for event in [*events, b"garbage"]:
        cluster.send(event)
    eventually(lambda: len(cluster.updates()) == 7)

    def resolve(reference):
        found = document
        for step in reference["$ref"].split("/")[1:]:
            found = found[step]
        return found

    for operation in document["operations"].values():
        channel = resolve(operation["channel"])
        assert resolve(channel["servers"][0])["protocol"] in ("redis", "mqtt")
        payloads = [resolve(message)["payload"] for message in channel["messages"].values()]
        for message in events if operation["action"] == "receive" else cluster.updates():
            jsonschema.validate(message, {"oneOf": payloads, "components": document["components"]})
