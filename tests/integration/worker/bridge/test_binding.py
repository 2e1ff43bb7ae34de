"""CloudEvents' binding for MQTT 5. The official SDK has none, so it writes and reads only the payloads."""

import json

import pytest
from cloudevents.core.formats.json import JSONFormat
from cloudevents.core.v1.event import CloudEvent

from tests.support.builders import TRACE, cloud_event, overrun, small_plant
from tests.support.servers import Service, eventually

STRUCTURED = "application/cloudevents+json"


@pytest.fixture
def bridge(cluster, broker):
    cluster.put(small_plant() | {"origin": "2026-03-02T06:00:00Z"})
    cluster.start_worker()
    bridge = Service(cluster, "bridge", mqtt_url=broker.url)
    bridge.started()
    return bridge


def apart(event):
    return json.dumps(event["data"]), {name: value for name, value in event.items() if name != "data"}


def test_both_modes_pass_in_and_updates_go_out_as_structured_events(cluster, broker, bridge):
    heard, events = broker.listen(cluster), [overrun(**TRACE, id=f'100% "\u00e4" {number}') for number in range(6)]
    for event, content_type in zip(events, ("application/json", "application/vnd.plc+json; v=2", None), strict=False):
        data, attributes = apart(event)
        broker.send_by_5(data, content_type, attributes)
    for event, content_type in zip(events[3:], (f"{STRUCTURED}; charset=utf-8", None), strict=False):
        broker.send_by_5(json.dumps(event), content_type, apart(event)[1] | {"id": "only a copy"})
    data, attributes = apart(events[5])
    broker.send_by_5(JSONFormat().write(CloudEvent(attributes, data.encode())), STRUCTURED, {"plant": "\ufeffnorth"})
    events.append(cloud_event("clock.advanced") | {"time": "2026-03-02T06:07:00Z"})
    broker.send_by_5(b"", None, apart(events[-1])[1])
    eventually(lambda: 8 in heard)
    assert (cluster.causes(), cluster.get().now) == ([event["id"] for event in events], 7)
    assert cluster.get().activities[0].duration == 16
    assert {(message.properties.ContentType, message.qos) for message in heard.values()} == {(STRUCTURED, 1)}
    update = JSONFormat().read(None, heard[2].payload)
    assert (update.get_data()["version"], update.get_extension("traceparent")) == (2, TRACE["traceparent"])


def test_binary_data_that_is_no_json_is_rejected_with_its_cause_and_kept(cluster, broker, bridge):
    event = overrun()
    broker.send_by_5(b"<late by='1'/>", "application/xml", apart(event)[1])
    assert "should hold JSON (its datacontenttype is 'application/xml')" in cluster.update_for(event)["data"]["error"]
    (letter,) = json.loads(cluster.cli("dead-letters", "--json").stdout)
    assert JSONFormat().read(None, letter["event"]).get_data() == b"<late by='1'/>"


def test_retained_events_with_the_same_data_are_told_apart_by_their_attributes(cluster, broker, bridge):
    events = [overrun(), overrun()]
    for data, attributes in map(apart, events):
        broker.send_by_5(data, "application/json", attributes, retain=True)
    cluster.update_for(events[-1])
    assert cluster.causes() == [event["id"] for event in events]


def test_a_binary_event_that_reaches_a_bridge_by_3_1_1_is_a_dead_letter(cluster, broker):
    cluster.start_worker()
    Service(cluster, "bridge", mqtt_url=broker.url, mqtt_version="3.1.1").started()
    data, attributes = apart(overrun())
    broker.send_by_5(data, "application/json", attributes)
    (update,) = eventually(cluster.updates)
    assert "specversion: Field required" in update["data"]["error"]
    assert [letter["event"] for letter in json.loads(cluster.cli("dead-letters", "--json").stdout)] == [data]
