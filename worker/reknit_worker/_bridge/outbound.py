"""Updates from Redis to the broker."""

import json
import threading

import structlog

from reknit_worker._bridge.session import Session
from reknit_worker._store import keys, updates
from reknit_worker._store.connection import Store

log = structlog.get_logger()

_WAIT_MS = 500
_AFTER_A_REFUSAL_SECONDS = 5


class Outbound:
    def __init__(self, store: Store, stopping: threading.Event) -> None:
        self._store, self._stopping = store, stopping
        self._position_key = keys.of_bridge(store.settings.mqtt_client_id, "position")
        store.redis.setnx(self._position_key, updates.latest_id(store))

    def publish_next(self, session: Session) -> None:
        position = (self._store.redis.get(self._position_key) or b"0-0").decode()
        # paho does not heed the broker's limit on unacknowledged messages, and a broker hangs up beyond it.
        batch = updates.after(self._store, position, _WAIT_MS)[: session.most_in_flight]
        if not batch:
            return
        if updates.has_gap(self._store, position):
            log.error("updates were trimmed before the bridge could publish them; raise keep_updates")
        refusals = session.publish([self._message(update, session) for _, update in batch])
        if refusals:
            log.error("the broker refused an update; trying again", reason=str(refusals[0]))
            self._stopping.wait(_AFTER_A_REFUSAL_SECONDS)
        elif refusals is not None:
            self._store.redis.set(self._position_key, batch[-1][0])

    def _message(self, update: bytes, session: Session) -> tuple[str, bytes]:
        document = json.loads(update)
        topic = f"{self._store.settings.mqtt_updates_topic}/{keys.escaped(document.get('subject', ''))}"
        room = session.room_for(topic)
        return topic, update if len(update) <= room else updates.fitted(document, room)
