"""`reknit bridge`: MQTT in and out. Each side is acknowledged only once the other has the message."""

import json
import signal
import ssl
import threading
from typing import Any
from urllib.parse import unquote, urlsplit

import structlog
from paho.mqtt import client as mqtt
from paho.mqtt.enums import CallbackAPIVersion
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode
from paho.mqtt.subscribeoptions import SubscribeOptions
from redis import RedisError

from reknit import InputError
from reknit_worker._logs import configure_logs
from reknit_worker._store import intake, keys, updates
from reknit_worker._store.connection import Store

log = structlog.get_logger()

_SESSION_NEVER_EXPIRES = 0xFFFFFFFF
_RETRY_SECONDS = 0.2
_CONNECT_SECONDS = 10


class BrokerError(Exception):
    """The broker cannot be reached at start, or refuses the login or the subscription."""


class Bridge:
    def __init__(self, store: Store) -> None:
        self._store, self._settings = store, store.settings
        self._stopping, self._subscribed, self._acknowledged = (
            threading.Event(),
            threading.Event(),
            threading.Condition(),
        )
        self._results: dict[int, ReasonCode] = {}
        self._refusal: str | None = None
        self._position_key = keys.of_bridge(self._settings.mqtt_client_id, "position")
        if mqtt.topic_matches_sub(self._settings.mqtt_events_topic, f"{self._settings.mqtt_updates_topic}/schedule"):
            raise InputError("setting mqtt_events_topic: it also matches the updates, which would come back as events")
        self._client, self._host, self._port = self._make_client()

    def run(self) -> None:
        """Run until SIGTERM or Ctrl-C."""
        configure_logs(self._settings)
        for ending in (signal.SIGINT, signal.SIGTERM):
            signal.signal(ending, lambda *_: self._stopping.set())
        self._store.redis.setnx(self._position_key, updates.latest_id(self._store))
        self._connect()
        try:
            while not self._stopping.is_set():
                try:
                    self._publish_next()
                except RedisError as error:
                    log.warning("waiting for Redis", error=str(error))
                    self._stopping.wait(1)
        finally:
            self._client.disconnect()
            self._client.loop_stop()
        if self._refusal is not None:
            raise BrokerError(f"the MQTT broker at {self._host}:{self._port} {self._refusal}")

    def _make_client(self) -> tuple[mqtt.Client, str, int]:
        settings = self._settings
        try:
            url = urlsplit(settings.mqtt_url.get_secret_value())
            host, port = url.hostname, url.port or {"mqtt": 1883, "mqtts": 8883}.get(url.scheme)
        except ValueError:
            host = port = None
        if not host or not port or url.scheme not in ("mqtt", "mqtts"):
            raise InputError("setting mqtt_url: should be like mqtt://host:1883 or mqtts://user:password@host:8883")
        client = mqtt.Client(
            CallbackAPIVersion.VERSION2, settings.mqtt_client_id, protocol=mqtt.MQTTv5, manual_ack=True
        )
        if url.username is not None:
            client.username_pw_set(unquote(url.username), url.password and unquote(url.password))
        if url.scheme == "mqtts":
            try:
                context = ssl.create_default_context(cafile=settings.mqtt_ca_file)
                if settings.mqtt_cert_file is not None:
                    context.load_cert_chain(settings.mqtt_cert_file)
            except OSError as error:
                raise InputError(f"setting mqtt_ca_file or mqtt_cert_file: {error}") from None
            client.tls_set_context(context)
        client.reconnect_delay_set(1, 2)
        client.on_connect, client.on_subscribe = self._on_connect, self._on_subscribe
        client.on_message, client.on_publish = self._on_message, self._on_publish
        client.on_disconnect = lambda *_: self._stopping.is_set() or log.warning("lost the broker; reconnecting")  # type: ignore[assignment]
        return client, host, port

    def _connect(self) -> None:
        properties = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
        properties.SessionExpiryInterval = _SESSION_NEVER_EXPIRES
        try:
            self._client.connect(self._host, self._port, keepalive=30, clean_start=False, properties=properties)
        except OSError as error:
            raise BrokerError(f"cannot reach the MQTT broker at {self._host}:{self._port}: {error}") from None
        self._client.loop_start()
        if not self._subscribed.wait(_CONNECT_SECONDS):
            self._give_up("does not answer as an MQTT 5 broker")

    def _on_connect(self, client: mqtt.Client, _: Any, __: Any, reason: ReasonCode, ___: Any) -> None:
        if reason.is_failure and not self._subscribed.is_set():
            self._give_up(f"refused the connection: {reason}")
        elif not reason.is_failure:
            options = SubscribeOptions(
                qos=1, retainAsPublished=True, retainHandling=SubscribeOptions.RETAIN_SEND_IF_NEW_SUB
            )
            try:
                client.subscribe(self._settings.mqtt_events_topic, options=options)
            except ValueError as error:
                self._give_up(f"was not asked for mqtt_events_topic: {error}")

    def _on_subscribe(self, _: Any, __: Any, ___: int, reasons: list[ReasonCode], ____: Any) -> None:
        if reasons[0].value != 1:
            return self._give_up(f"did not grant {self._settings.mqtt_events_topic} at QoS 1: {reasons[0]}")
        log.info("ready", broker=f"{self._host}:{self._port}", topic=self._settings.mqtt_events_topic)
        return self._subscribed.set()

    def _give_up(self, refusal: str) -> None:
        self._refusal = refusal
        self._stopping.set()
        self._subscribed.set()

    def _on_message(self, client: mqtt.Client, _: Any, message: mqtt.MQTTMessage) -> None:
        """Blocking here while Redis is away keeps the order; the broker holds the rest."""
        while not self._stopping.is_set():
            try:
                self._accept(message)
                client.ack(message.mid, message.qos)
                return
            except RedisError:
                self._stopping.wait(_RETRY_SECONDS)

    def _accept(self, message: mqtt.MQTTMessage) -> None:
        """A retained event can outlive the memory of seen events, so the last one of each topic is noted for good."""
        retained, digest = (
            keys.of_bridge(self._settings.mqtt_client_id, "retained"),
            keys.digest(bytes(message.payload)),
        )
        if not message.payload:  # that is how a retained message is cleared
            self._store.redis.hdel(retained, message.topic)
        elif not message.retain:
            intake.submit(self._store, bytes(message.payload))
        elif self._store.redis.hget(retained, message.topic) != digest.encode():
            intake.submit(self._store, bytes(message.payload))
            self._store.redis.hset(retained, message.topic, digest)

    def _on_publish(self, _: Any, __: Any, message_id: int, reason: ReasonCode, ___: Any) -> None:
        with self._acknowledged:
            self._results[message_id] = reason
            self._acknowledged.notify()

    def _publish_next(self) -> None:
        position = (self._store.redis.get(self._position_key) or b"0-0").decode()
        batch = updates.after(self._store, position, wait_ms=500)
        if batch and updates.has_gap(self._store, position):
            log.error("updates were trimmed before the bridge could publish them; raise keep_updates")
        topics = [
            f"{self._settings.mqtt_updates_topic}/{keys.escaped(json.loads(u).get('subject', ''))}" for _, u in batch
        ]
        # While the broker is away, paho keeps these and sends them after reconnecting.
        sent = [
            self._client.publish(topic, update, qos=1).mid for topic, (_, update) in zip(topics, batch, strict=True)
        ]
        with self._acknowledged:
            while not self._acknowledged.wait_for(lambda: self._results.keys() >= set(sent), _RETRY_SECONDS):
                if self._stopping.is_set():
                    return
            refusals = [reason for reason in map(self._results.pop, sent) if reason.is_failure]
        if refusals:
            log.error("the broker refused an update; trying again", reason=str(refusals[0]))
            self._stopping.wait(5)
        elif batch:
            self._store.redis.set(self._position_key, batch[-1][0])
