import getpass
import json
import socket
import subprocess

import pytest
from paho.mqtt import client as mqtt
from paho.mqtt import publish

from tests.support.bakery import crewed_bakery, crewed_hot_order
from tests.support.builders import overrun, small_plant
from tests.support.servers import Process, Service, eventually, free_port
from tests.support.shift_day import every_event, reporting_plant


class Broker(Process):
    """Mosquitto, saving its state at every change so that it can be killed."""

    def __init__(self, cluster, binary, more=""):
        self.port, config = free_port(), cluster.folder / "mosquitto.conf"
        self.url = f"mqtt://127.0.0.1:{self.port}"
        lines = [f"user {getpass.getuser()}", "per_listener_settings true", "persistence true"]
        lines += [f"persistence_location {cluster.folder}/", "autosave_on_changes true", "autosave_interval 1"]
        config.write_text("\n".join([*lines, f"listener {self.port} 127.0.0.1", "allow_anonymous true", more]))
        super().__init__(cluster, [binary, "-c", str(config)])

    def start(self):
        super().start()
        eventually(lambda: socket.create_connection(("127.0.0.1", self.port)).close() is None)

    def restart(self):
        self.process.terminate()
        self.process.wait()
        self.start()

    def send(self, event, retain=False):
        publish.single("reknit/events/line-2", json.dumps(event), 1, retain, "127.0.0.1", self.port)
        return event

    def listen(self, cluster):
        """Return the topic of each version heard, by a subscriber with a lasting session."""
        heard, subscribed = {}, []
        client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2, "listener", clean_session=False)
        client.on_connect = lambda *_: client.subscribe("reknit/updates/#", 1)
        client.on_subscribe = lambda *_: subscribed.append(True)
        client.on_message = lambda _, __, message: heard.setdefault(
            json.loads(message.payload)["data"]["version"], message.topic
        )
        client.connect("127.0.0.1", self.port)
        client.loop_start()
        cluster.stack.callback(client.disconnect)
        eventually(lambda: subscribed)
        return heard


@pytest.fixture
def broker(cluster, program):
    return Broker(cluster, program("mosquitto"))


def test_nothing_is_lost_or_repeated_when_the_bridge_the_broker_and_redis_restart(cluster, broker):
    name = "hall/1 #+"
    cluster.put(small_plant(name))
    cluster.start_worker()
    bridge, heard = Service(cluster, "bridge", mqtt_url=broker.url), broker.listen(cluster)
    bridge.started()
    events = [broker.send(overrun(name))]
    eventually(lambda: 2 in heard)

    bridge.kill()
    events.append(cluster.send(overrun(name)))
    events.append(broker.send(overrun(name)))
    broker.restart()
    bridge.start()
    eventually(lambda: 4 in heard)

    broker.process.terminate()
    broker.process.wait()
    events.append(cluster.send(overrun(name)))
    cluster.update_for(events[-1])
    broker.start()
    eventually(lambda: 5 in heard)

    cluster.server.kill()
    events.append(broker.send(overrun(name)))
    eventually(lambda: bridge.logged("waiting for Redis"))
    bridge.kill()
    cluster.server.start()
    bridge.start()
    eventually(lambda: 6 in heard)
    assert cluster.causes(name) == [event["id"] for event in events]
    assert heard == dict.fromkeys(range(2, 7), "reknit/updates/hall%2F1%20%23%2B")


def test_a_retained_event_is_not_applied_again_even_once_it_is_forgotten(cluster, broker):
    cluster.put(small_plant())
    cluster.start_worker(keep_seen=1)
    events = [broker.send(overrun(), retain=True)]
    bridge = Service(cluster, "bridge", mqtt_url=broker.url)
    cluster.update_for(events[0])
    events += [broker.send(overrun()) for _ in range(2)]
    cluster.update_for(events[-1])
    bridge.process.terminate()
    assert bridge.process.wait(30) == 0
    # A new subscription makes the broker send the retained event again.
    Service(cluster, "bridge", mqtt_url=broker.url, mqtt_events_topic="reknit/events/+").started()
    events.append(broker.send(overrun()))
    cluster.update_for(events[-1])
    assert cluster.causes() == [event["id"] for event in events]


def test_credentials_and_tls_work_and_their_failures_are_named(cluster, program, certificate):
    port, passwords = free_port(), cluster.folder / "passwords"
    subprocess.run([program("mosquitto_passwd"), "-b", "-c", passwords, "plant", "p@ss"], check=True)
    secure = f"listener {port} 127.0.0.1\npassword_file {passwords}\n"
    secure += f"certfile {certificate.file}\nkeyfile {certificate.key}\n"
    broker, url = Broker(cluster, program("mosquitto"), secure), f"mqtts://plant:p%40ss@127.0.0.1:{port}"
    Service(cluster, "bridge", mqtt_url=url, mqtt_ca_file=certificate.file).started()
    broker.send(overrun())
    eventually(lambda: cluster.server.redis.xlen("reknit:events") == 1)
    wrong = cluster.cli("bridge", mqtt_url=url.replace("p%40ss", "hunter2"), mqtt_ca_file=certificate.file)
    assert (wrong.returncode, "refused the connection" in wrong.stderr, "hunter2" in wrong.stderr) == (3, True, False)
    assert "certificate verify failed" in cluster.cli("bridge", mqtt_url=url).stderr


def test_a_filter_that_would_hear_the_updates_is_refused(cluster):
    assert "also matches the updates" in cluster.cli("bridge", "--mqtt-events-topic", "reknit/#").stderr


def test_a_crewed_order_passes_in_and_its_update_out(cluster, broker):
    cluster.put(crewed_bakery())
    cluster.start_worker()
    bridge, heard = Service(cluster, "bridge", mqtt_url=broker.url), broker.listen(cluster)
    bridge.started()
    changes = cluster.update_for(broker.send(crewed_hot_order()))["data"]["changes"]
    assert [len(change["after"]["needs"]) for change in changes if change["activity"] == "knead cake"] == [1]
    eventually(lambda: 2 in heard)


def test_every_kind_of_event_passes_in(cluster, broker):
    cluster.put(reporting_plant())
    cluster.start_worker()
    Service(cluster, "bridge", mqtt_url=broker.url).started()
    events = [broker.send(event) for event in every_event()]
    cluster.update_for(events[-1])
    assert cluster.causes() == [event["id"] for event in events]
