"""Reading stored versions."""

import json
import zlib
from dataclasses import dataclass
from typing import Any

from reknit import Event, Schedule
from reknit._internal import CollectorPaused, decode, parse_json, validated
from reknit_worker._messages.errors import CodedError
from reknit_worker._store import keys
from reknit_worker._store.connection import Store
from reknit_worker._store.delta import with_delta
from reknit_worker._store.formats import unpacked

# A reporting floor makes some thirty times as many versions. Counted in full, they would push every disruption out of
# the history within hours, and fill Redis with snapshots. So a version has an *age*: its number in tenths, less a
# discount for each report up to it. settle.lua keeps versions by age too.
_TENTHS, REPORT_DISCOUNT = 10, 9
_SNAPSHOT_EVERY = 50 * _TENTHS


class NotStoredError(CodedError):
    """There is no such schedule or version."""

    code = "not_found"


@dataclass(frozen=True)
class Version:
    number: int
    stamp: str
    schedule: Schedule


def is_due_a_snapshot(parent: int, parents_discount: int, discount: int) -> bool:
    age = _TENTHS * parent - parents_discount
    return (_TENTHS * (parent + 1) - discount) // _SNAPSHOT_EVERY > age // _SNAPSHOT_EVERY


def load(store: Store, schedule: str, number: int | None = None, held: Version | None = None) -> Version:
    """Return a version, by default the current one. With an older one in hand, only the deltas are read."""
    number = current_number(store, schedule) if number is None else number
    reply = store.run("load", keys.escaped(schedule), number, held.number if held else 0, held.stamp if held else "")
    if reply is None:
        raise _missing(store, schedule, number)
    stamp, snapshot, deltas = reply
    result = held.schedule if held and snapshot is None else unpacked(schedule, snapshot)
    for delta in deltas:
        result = with_delta(result, zlib.decompress(delta))
    return Version(number, stamp.decode(), result)


def current_number(store: Store, schedule: str) -> int:
    number = store.redis.hget(keys.of_schedule(schedule, "state"), "version")
    if number is None:
        raise NotStoredError(f"unknown schedule {schedule!r}; store it with `reknit schedule put`")
    return int(number)


def outcome(store: Store, schedule: str, number: int | None = None) -> dict[str, Any]:
    """Return the data of a version's update, with all of its lists."""
    number = current_number(store, schedule) if number is None else number
    data: dict[str, Any] = json.loads(zlib.decompress(_part(store, schedule, number, "outcome")))
    return data


def summary(store: Store, schedule: str, number: int) -> dict[str, Any]:
    data: dict[str, Any] = json.loads(_part(store, schedule, number, "summary"))
    return data


def stamp(store: Store, schedule: str, number: int) -> str:
    return _part(store, schedule, number, "stamp").decode()


def history(store: Store, schedule: str, first: int = 1) -> list[dict[str, Any]]:
    """Return a summary of each kept version, oldest first."""
    fields = [f"{number}:summary" for number in kept(store, schedule) if number >= first]
    texts = store.redis.hmget(keys.of_schedule(schedule, "versions"), fields) if fields else []
    return [json.loads(text) for text in texts if text]


def events(store: Store, schedule: str, numbers: list[int]) -> list[bytes | None]:
    """Return the event that made each version, compressed; None if none did, or it was not stored."""
    fields = [f"{number}:event" for number in numbers]
    return list(store.redis.hmget(keys.of_schedule(schedule, "versions"), fields)) if fields else []


def event_in(compressed: bytes) -> Event:
    """Exports are large, so events are unpacked only one at a time."""
    with CollectorPaused():
        return validated(Event, parse_json(decode(zlib.decompress(compressed))))


def _part(store: Store, schedule: str, number: int, name: str) -> bytes:
    value: bytes | None = store.redis.hget(keys.of_schedule(schedule, "versions"), f"{number}:{name}")
    if value is None:
        raise _missing(store, schedule, number)
    return value


def kept(store: Store, schedule: str) -> range:
    newest = current_number(store, schedule)
    return range(int(store.redis.lindex(keys.of_schedule(schedule, "snapshots"), 0)), newest + 1)


def _missing(store: Store, schedule: str, number: int) -> NotStoredError:
    there = kept(store, schedule)
    return NotStoredError(f"schedule {schedule!r} has no version {number}; versions {there[0]} to {there[-1]} are kept")
