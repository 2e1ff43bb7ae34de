import json
from base64 import b64encode, encodebytes

import pytest
from cloudevents.core.formats.json import JSONFormat
from cloudevents.core.v1.event import CloudEvent

import reknit
from reknit._internal import validated
from tests.support.builders import cloud_event
from tests.support.shift_day import every_event

DATA = {"resource": "Fr\u00e4se", "at": 5, "note": "n" * 100}
ATTRIBUTES = {name: value for name, value in cloud_event("machine.breakdown").items() if name != "data"}


def in_base64(text):
    return b64encode(text.encode()).decode()


@pytest.mark.parametrize("event", every_event(), ids=lambda event: event["type"])
def test_an_event_that_the_sdk_writes_with_bytes_is_the_same_event(event, tmp_path):
    attributes = {name: value for name, value in event.items() if name != "data"}
    written = JSONFormat().write(CloudEvent(attributes, json.dumps(event["data"]).encode()))
    (tmp_path / "event.json").write_bytes(written)
    for read in (reknit.read_event(tmp_path / "event.json"), reknit.Event.model_validate_json(written)):
        assert (b"data_base64" in written, "data_base64" in read.model_dump(), read.data) == (
            True,
            False,
            event["data"],
        )


@pytest.mark.parametrize(
    "members",
    [
        {"data_base64": encodebytes(json.dumps(DATA).encode()).decode()},
        {"data_base64": b64encode(json.dumps(DATA, ensure_ascii=False).encode("utf-16")).decode()},
        {"data_base64": in_base64(json.dumps(DATA)), "datacontenttype": "application/octet-stream"},
        {"data_base64": in_base64(json.dumps(DATA)), "data": None},
        {"data_base64": in_base64(json.dumps(DATA)), "data": DATA},
        {"data_base64": None, "data": DATA, "time": None, "datacontenttype": None, "dataschema": None},
    ],
)
def test_the_data_is_found_however_it_is_carried(members):
    assert validated(reknit.Event, ATTRIBUTES | members).data == DATA


@pytest.mark.parametrize("members", [{"data": None}, {"data_base64": ""}, {"data_base64": in_base64("null")}])
def test_an_empty_payload_is_no_payload(members):
    tick = ATTRIBUTES | {"type": "reknit.clock.advanced", "time": "2026-03-02T06:00:00Z"}
    assert validated(reknit.Event, tick | members).data == {}


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"data_base64": "{not base64}"}, "data_base64: should be text in Base64"),
        ({"data_base64": "\u00e4"}, "data_base64: should be text in Base64"),
        ({"data_base64": {"at": 5}}, "data_base64: should be text in Base64"),
        ({"data_base64": in_base64("<a/>"), "datacontenttype": "text/xml"}, "JSON .its datacontenttype is 'text/xml'"),
        (
            {"data_base64": in_base64('{"at": 1, "at": 2}')},
            "data_base64: should hold JSON: the key 'at' is given twice",
        ),
        ({"data_base64": in_base64("[" * 5000)}, "nested too deeply"),
        ({"data_base64": in_base64("[1]")}, "data: Input should be a valid dictionary"),
        ({"data_base64": in_base64("{}"), "data": DATA}, "give only one of them"),
    ],
)
def test_a_payload_that_cannot_be_read_is_refused_with_the_cause(members, message):
    with pytest.raises(reknit.InputError, match=message):
        validated(reknit.Event, ATTRIBUTES | members)
