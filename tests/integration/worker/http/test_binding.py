"""CloudEvents' binding for HTTP, against the official SDK."""

import json

import pytest
from cloudevents.core.bindings.http import HTTPMessage, from_http_event, to_binary_event, to_structured_event
from cloudevents.core.formats.json import JSONFormat
from cloudevents.core.v1.event import CloudEvent

from tests.support.api import path
from tests.support.builders import TRACE, overrun

BATCH = {"content-type": "application/cloudevents-batch+json; charset=UTF-8"}


def by_the_sdk(event, as_bytes=False):
    attributes = {name: value for name, value in event.items() if name != "data"}
    return CloudEvent(attributes, json.dumps(event["data"]).encode() if as_bytes else event["data"])


def post_binary(api, event, url="/events?wait=20", **headers):
    message = to_binary_event(by_the_sdk(event))
    return api.post(url, headers=message.headers | headers, content=message.body)


def times_applied(api, name):
    return api.get(path(name)).json()["activities"][0]["duration"] - 10


@pytest.mark.parametrize("mode", [to_structured_event, to_binary_event])
@pytest.mark.parametrize("as_bytes", [False, True], ids=["json", "bytes"])
@pytest.mark.parametrize(
    "content_type", [None, "application/octet-stream", "application/vnd.plc.v2+JSON; charset=utf-8"]
)
def test_the_official_sdk_submits_in_both_modes_and_reads_the_answer(api, name, mode, as_bytes, content_type):
    as_bytes = as_bytes or content_type == "application/octet-stream"
    event = overrun(name, line='zwei "\u00e4" 5%', **TRACE)
    event |= (
        {"datacontenttype": content_type if mode is to_binary_event else content_type.lower()} if content_type else {}
    )
    message = mode(by_the_sdk(event, as_bytes))
    assert api.post("/what-if", headers=message.headers, content=message.body).json()["status"] == "recovered"
    accepted = api.post("/events", headers=message.headers, content=message.body)
    repeated = api.post("/events?wait=20", headers=message.headers, content=message.body)
    assert (accepted.status_code, accepted.json()) == (202, {"source": "tests", "id": event["id"], "duplicate": False})
    update = from_http_event(HTTPMessage(dict(repeated.headers), repeated.content))
    assert (repeated.status_code, update.get_data()["version"], times_applied(api, name)) == (200, 2, 1)
    assert {key: update.get_extension(key) for key in TRACE} == TRACE


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (b'"two words"', "two words"),
        (rb'"a \"b\" \\ %e2%82%AC"', 'a "b" \\ \u20ac'),
        (b"%22kept%22 %2541", '"kept" %41'),
        (b'"a" and "b"', '"a" and "b"'),
        ("Stra\u00dfe 1".encode(), "Stra\u00dfe 1"),
        ("Stra\u00dfe 2".encode("latin-1"), "Stra\u00dfe 2"),
    ],
)
def test_a_headers_value_is_unquoted_and_then_percent_decoded(api, name, written, meant):
    answer = post_binary(api, overrun(name), **{"ce-id": written, "ce-specversion": '"1.0"'})
    assert answer.json()["data"]["cause"]["id"] == meant


def test_what_the_binding_forbids_or_we_cannot_read_is_refused_by_name(api, name):
    event = overrun(name)
    twice = [*to_binary_event(by_the_sdk(event)).headers.items(), ("ce-id", "another")]
    answers = {
        (422, "ce-id: its percent-encoded bytes"): post_binary(api, event, **{"ce-id": "%C0%A0"}),
        (422, "ce-id: the header is given twice"): api.post("/events", headers=twice, json=event["data"]),
        (415, "or end in +json"): post_binary(api, event, **{"content-type": "application/xml"}),
        (415, "only JSON is read"): post_binary(api, event, **{"content-type": "application/cloudevents+avro"}),
        (415, "batches only at /events"): api.post("/what-if", headers=BATCH, json=[event]),
        (422, "a batch should be a JSON array"): api.post("/events", headers=BATCH, json=event),
        (422, "expected one event"): api.post("/events", json=[event]),
        (413, "10,001 events"): api.post("/events", headers=BATCH, json=[{}] * 10_001),
        (422, "surrogate"): api.post(
            "/events", headers={"content-type": "application/json"}, content=json.dumps(event | {"line": "\ud800"})
        ),
    }
    assert [key for key, answer in answers.items() if answer.status_code != key[0] or key[1] not in answer.text] == []
    assert times_applied(api, name) == 0


def test_a_requests_own_trace_serves_an_event_that_has_none(api, name):
    other = TRACE["traceparent"].replace("5b8a", "0000")
    adopted, kept = (post_binary(api, overrun(name, **own), **TRACE).json() for own in ({}, {"traceparent": other}))
    assert {key: adopted[key] for key in TRACE} == TRACE
    assert (kept["traceparent"], "tracestate" in kept) == (other, False)


def test_a_batch_is_applied_in_order_and_the_answer_says_what_became_of_each_event(api, name):
    good, earlier = [overrun(name) for _ in range(3)], overrun(name)
    api.post("/events?wait=20", json=earlier)
    unknown, malformed, large = overrun("nowhere"), overrun(name, type="?"), overrun(name, padding="x" * 5000)
    in_base64 = json.loads(JSONFormat().write(by_the_sdk(good[1], as_bytes=True)))
    events = [good[0], unknown, malformed, 7, in_base64, good[0], earlier, large, good[2]]
    answer = api.post("/events?wait=20", headers=BATCH, json=events)
    receipts = answer.json()
    assert (answer.status_code, [r["status"] for r in receipts]) == (207, [200, 422, 422, 422, 200, 200, 200, 413, 200])
    assert [r["id"] for r in receipts] == [None if event == 7 else event["id"] for event in events]
    assert [number for number, r in enumerate(receipts) if r.get("duplicate")] == [5, 6]
    assert [r["update"]["data"]["version"] for r in receipts if r["status"] == 200] == [3, 4, 3, 2, 5]
    assert "unknown schedule" in receipts[1]["update"]["data"]["error"]
    assert (receipts[2]["detail"][:5], "max_event_bytes" in receipts[7]["detail"]) == ("type:", True)
    assert times_applied(api, name) == 4


def test_a_batch_of_sound_events_has_their_status_and_may_be_larger_than_one_event_or_empty(api, name):
    events = [overrun(name, padding="x" * 3000) for _ in range(3)]
    accepted, waited = (api.post(url, headers=BATCH, json=events) for url in ("/events", "/events?wait=20"))
    assert (accepted.status_code, waited.status_code, times_applied(api, name)) == (202, 200, 3)
    assert accepted.json()[0] == {"source": "tests", "id": events[0]["id"], "status": 202, "duplicate": False}
    empty = api.post("/events", headers=BATCH, json=[])
    assert (empty.status_code, empty.json()) == (202, [])


def test_a_batch_may_correct_one_of_its_own_events(api, name):
    event = overrun(name)
    wrong, other = (event | {"data": event["data"] | change} for change in ({"activity": "Z"}, {"extra": 5}))
    receipts = api.post("/events?wait=20", headers=BATCH, json=[wrong, event, other]).json()
    assert [(r["status"], r["duplicate"]) for r in receipts] == [(422, False), (200, False), (200, True)]
    assert times_applied(api, name) == 1


def test_a_whole_event_is_known_for_one_beside_a_stray_header(api, name):
    assert api.post("/events?wait=20", json=overrun(name), headers={"ce-line": "2"}).status_code == 200
