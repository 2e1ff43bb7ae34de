import json

import jsonschema

from reknit_worker._demo.plant import pump_works, sample_events
from tests.support.servers import ROOT, eventually
from tests.support.shift_day import every_event, reporting_plant

DOCUMENT = json.loads((ROOT / "docs/schemas/asyncapi.json").read_text())


def test_the_asyncapi_document_fits_the_specification(asyncapi_specification):
    jsonschema.Draft7Validator(asyncapi_specification).validate(DOCUMENT)


def test_what_goes_over_the_streams_fits_the_asyncapi_document(cluster):
    document, events = DOCUMENT, [*sample_events(pump_works()).values(), *every_event()]
    cluster.put(pump_works().model_dump())
    cluster.put(reporting_plant())
    cluster.start_worker()
    for event in [*events, b"garbage"]:
        cluster.send(event)
    eventually(lambda: len(cluster.updates()) == len(events) + 3)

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
