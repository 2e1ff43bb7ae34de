"""The plans that what-ifs have shown, kept so that the very same one can be published."""

import re
import zlib
from typing import Any, NamedTuple
from uuid import uuid4

from pydantic_core import from_json, to_json

from reknit import Schedule
from reknit_worker._messages.attributes import PREVIEW
from reknit_worker._messages.errors import CodedError
from reknit_worker._store import keys, versions
from reknit_worker._store.connection import Store
from reknit_worker._store.delta import delta_between, with_delta
from reknit_worker._store.formats import schedule_in
from reknit_worker._store.versions import Version

_FORMAT = 1
_MOST_PREVIEWS, _MOST_BYTES, _SECONDS_KEPT = 2000, 32 * 2**20, 86_400
_TOKEN = re.compile(r"[0-9a-f]{32}")


class Plan(NamedTuple):
    """What a version is made of. `outcome` is as it is published, and `facts` are for the metrics."""

    schedule: Schedule
    outcome: dict[str, Any]
    facts: dict[str, Any]


class Question(NamedTuple):
    """What a what-if asked. An event that is only dated otherwise has the same `digest`."""

    digest: str
    at: str = ""


class Preview(NamedTuple):
    version: int
    stamp: str
    question: Question
    plan: Plan


def keep(store: Store, base: Version, question: Question, plan: Plan) -> str:
    """Return the text by which an event can ask for the plan."""
    token, delta = uuid4().hex, delta_between(base.schedule, plan.schedule)
    about = {"format": _FORMAT, "version": base.number, "stamp": base.stamp, "question": question}
    about |= {"outcome": plan.outcome, "facts": plan.facts, "is_delta": delta is not None}
    packed = zlib.compress(to_json(about) + b"\n" + (delta or to_json(plan.schedule)), 1)
    store.run("keep_preview", token, packed, _MOST_PREVIEWS, _MOST_BYTES, _SECONDS_KEPT)
    return token


def load(store: Store, token: Any, current: Version, question: Question) -> Preview:
    if not isinstance(token, str) or not _TOKEN.fullmatch(token):
        raise CodedError(f"{PREVIEW}: should be the text that a what-if gave as its `preview`")
    if not (packed := store.redis.hget(keys.PREVIEWS, token)):
        raise expired("it is no longer kept")
    heading, _, body = zlib.decompress(packed).partition(b"\n")
    about = from_json(heading)
    if about["format"] > _FORMAT:
        raise expired("a later release made it")
    if (asked := Question(*about["question"])).digest != question.digest:
        raise CodedError(f"{PREVIEW}: that preview is of another event; send what was previewed", "preview_mismatch")
    if about["is_delta"]:
        schedule = with_delta(_base(store, current, about["version"], about["stamp"]), body)
    else:
        schedule = schedule_in(current.schedule.id, body)
    return Preview(about["version"], about["stamp"], asked, Plan(schedule, about["outcome"], about["facts"]))


def drop_all(store: Store) -> int:
    count: int = store.redis.llen(keys.PREVIEW_ORDER)
    store.redis.delete(keys.PREVIEWS, keys.PREVIEW_ORDER)
    return count


def expired(cause: str) -> CodedError:
    return CodedError(f"{PREVIEW}: the preview cannot be used, since {cause}; preview it again", "preview_expired")


def _base(store: Store, current: Version, number: int, stamp: str) -> Schedule:
    try:
        base = current if stamp == current.stamp else versions.load(store, current.schedule.id, number)
    except versions.NotStoredError:
        base = None
    if base is None or base.stamp != stamp:
        raise expired(f"its version {number} is no longer kept")
    return base.schedule
