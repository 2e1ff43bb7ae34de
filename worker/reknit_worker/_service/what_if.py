"""The outcome of an event or an undo, computed by a worker with nothing committed."""

import json
import zlib
from collections.abc import Callable
from math import ceil
from time import monotonic
from typing import Any
from uuid import uuid4

from celery import Celery
from kombu.exceptions import OperationalError
from pydantic_core import to_json
from redis import RedisError

import reknit
from reknit._internal import CollectorPaused
from reknit_worker._messages.errors import CodedError, code_of
from reknit_worker._messages.syncs import SYNCED
from reknit_worker._service.admission import admit
from reknit_worker._service.cache import ScheduleCache
from reknit_worker._service.celery_app import WHAT_IF_STORED_TASK, WHAT_IF_TASK, WHAT_IF_UNDONE_TASK
from reknit_worker._service.commands import require_able_workers, submission_for_workers
from reknit_worker._service.previewed import plan_for, plan_for_an_undo, question_of, question_of_an_undo
from reknit_worker._store import keys, overview, previews
from reknit_worker._store.connection import Store
from reknit_worker._store.intake import Undo, undo_command
from reknit_worker._store.previews import Plan, Question
from reknit_worker._store.versions import Version, event_in

_ANSWER_KEPT_SECONDS, _LONGEST_CAUSE = 60, 1000


class WhatIfFailedError(Exception):
    """Nothing is wrong with the question, but the engine failed on it."""


def ask_what_if(store: Store, app: Celery, event: reknit.Event, seconds: float) -> dict[str, Any] | None:
    """Return the outcome with its `preview` and the `version` before; None if no worker answers in time."""
    submission = submission_for_workers(store, event)
    if event.type != SYNCED:
        return _ask(store, app, WHAT_IF_TASK, [submission.body.decode()], seconds)
    # Celery would copy an export many times over on its way to a process.
    key, packed, seconds = (
        keys.question(uuid4().hex),
        zlib.compress(submission.body, 1),
        seconds + submission.extra_seconds,
    )
    store.redis_for(len(packed)).set(key, packed, ex=ceil(seconds))
    try:
        return _ask(store, app, WHAT_IF_STORED_TASK, [key], seconds)
    finally:
        store.redis.delete(key)


def ask_what_if_undone(store: Store, app: Celery, schedule: str, asked: Undo, seconds: float) -> dict[str, Any] | None:
    require_able_workers(store, undo_command(schedule, *asked))
    options = asked[1:] if any(asked[1:]) else ()  # an older worker takes none
    return _ask(store, app, WHAT_IF_UNDONE_TASK, [schedule, asked.version, *options], seconds)


def _ask(store: Store, app: Celery, task: str, arguments: list[Any], seconds: float) -> dict[str, Any] | None:
    token, deadline = uuid4().hex, monotonic() + seconds
    if not overview.workers(store):
        store.redis.ping()  # fails if the disk is full, and then that is why no worker has been heard from
        return None
    try:
        app.send_task(task, [token, *arguments], queue=keys.WHAT_IF_QUEUE, expires=seconds)
    except OperationalError as error:
        raise RedisError(str(error)) from error
    while monotonic() < deadline:
        if reply := store.redis.blpop([keys.answer(token)], 1):
            with CollectorPaused():
                answer: dict[str, Any] = json.loads(zlib.decompress(reply[1]), object_hook=_letting_others_run)
            if answer.get("has_failed"):
                raise WhatIfFailedError(answer["error"])
            if "error" in answer:
                raise CodedError(answer["error"], answer.get("code"))
            return answer
        if not overview.workers(store):
            break
    return None


def _letting_others_run(members: dict[str, Any]) -> dict[str, Any]:
    """Without a call into Python, parsing a large schedule would keep the API's loop waiting for seconds."""
    return members


def answer_what_if(store: Store, cache: ScheduleCache, token: str, encoded_event: str) -> None:
    _answer_for(store, cache, token, reknit.Event.model_validate_json(encoded_event))


def answer_what_if_stored(store: Store, cache: ScheduleCache, token: str, key: str) -> None:
    if packed := store.redis.get(key):  # or else nobody waits any more
        _answer_for(store, cache, token, event_in(packed))


def _answer_for(store: Store, cache: ScheduleCache, token: str, event: reknit.Event) -> None:
    def work_out(version: Version) -> tuple[Plan, Question]:
        admit(event, version, store.settings)
        return plan_for(store, version, event), question_of(event)

    _answer(store, cache, token, event.subject, work_out)


def answer_what_if_undone(store: Store, cache: ScheduleCache, token: str, schedule: str, *asked: Any) -> None:
    def work_out(version: Version) -> tuple[Plan, Question]:
        return plan_for_an_undo(store, version, Undo(*asked)), question_of_an_undo(store, schedule, Undo(*asked))

    _answer(store, cache, token, schedule, work_out)


def _answer(
    store: Store,
    cache: ScheduleCache,
    token: str,
    schedule: str,
    work_out: Callable[[Version], tuple[Plan, Question]],
) -> None:
    try:
        plan, question = work_out(version := cache.load(schedule))
        preview = previews.keep(store, version, question, plan)
        answer = {"version": version.number, "preview": preview, **plan.outcome, "schedule": plan.schedule}
    except reknit.InputError as error:
        answer = {"error": str(error), "code": code_of(error)}
    _reply(store, token, answer)


def answer_failure(store: Store, token: str, error: BaseException) -> None:
    cause = f"{type(error).__name__}: {error}"[:_LONGEST_CAUSE].encode(errors="backslashreplace").decode()
    _reply(store, token, {"error": f"the engine failed on this what-if, with {cause}", "has_failed": True})


def _reply(store: Store, token: str, answer: dict[str, Any]) -> None:
    store.run("answer", keys.answer(token), zlib.compress(to_json(answer), 1), _ANSWER_KEPT_SECONDS)
