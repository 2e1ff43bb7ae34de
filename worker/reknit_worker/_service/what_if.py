"""The outcome of an event, computed by a worker with nothing committed."""

import json
import zlib
from time import monotonic
from typing import Any
from uuid import uuid4

from celery import Celery
from kombu.exceptions import OperationalError
from pydantic_core import to_json

import reknit
from reknit_worker._service.admission import admit
from reknit_worker._service.celery_app import WHAT_IF_TASK
from reknit_worker._service.decisions import Decider
from reknit_worker._service.repair import published, repair
from reknit_worker._store import keys, overview
from reknit_worker._store.connection import Store

_ANSWER_KEPT_SECONDS = 60


def ask_what_if(store: Store, app: Celery, event: reknit.Event, seconds: float) -> dict[str, Any] | None:
    """Return the outcome with the `version` that it starts from, or None if no worker answers in time."""
    token, deadline = uuid4().hex, monotonic() + seconds
    if not overview.workers(store):
        return None
    try:
        app.send_task(WHAT_IF_TASK, [token, event.model_dump_json()], queue=keys.WHAT_IF_QUEUE, expires=seconds)
    except OperationalError:
        return None
    while monotonic() < deadline:
        if reply := store.redis.blpop([keys.answer(token)], 1):
            answer: dict[str, Any] = json.loads(zlib.decompress(reply[1]))
            if "error" in answer:
                raise reknit.InputError(answer["error"])
            return answer
    return None


def answer_what_if(store: Store, decider: Decider, token: str, encoded_event: str) -> None:
    event = reknit.Event.model_validate_json(encoded_event)
    try:
        version = decider.current(event.subject)
        admit(event, version, store.settings)
        outcome, _ = repair(version.schedule, event, store.settings)
        answer = {"version": version.number, **published(outcome), "schedule": outcome.schedule}
    except reknit.InputError as error:
        answer = {"error": str(error)}
    transaction = store.redis.pipeline().rpush(keys.answer(token), zlib.compress(to_json(answer), 1))
    transaction.expire(keys.answer(token), _ANSWER_KEPT_SECONDS).execute()
