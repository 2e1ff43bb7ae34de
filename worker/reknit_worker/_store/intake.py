"""The way in: accepting events and commands, and routing them to inboxes."""

import json
import zlib
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self
from uuid import uuid4

from pydantic_core import PydanticSerializationError

from reknit import Event, InputError, Schedule
from reknit_worker._store import keys, updates
from reknit_worker._store.connection import Store
from reknit_worker._store.envelope import open_envelope

COMMAND_FIELD = "command"
BYTES_MERGED_IN_A_SECOND = 2**19  # on a very slow machine
_BATCH, _BATCH_BYTES = 64, 4 * 2**20
# A release that knows no undo would take a bare number for the time of an archiving.
_VERSION = b"version "


class Undo(NamedTuple):
    version: int
    keep_past: bool = False
    preview: str | None = None


@dataclass(frozen=True)
class Command:
    """A change other than an event. It passes through the same stream, and so is ordered with the events.

    The stream holds only a token, so that a bus that may write nothing else cannot replace a schedule.
    """

    kind: Literal["put", "archive", "undo"]
    schedule: str
    argument: bytes
    if_version: int | None = None
    format: int = 1
    """The schedule format that a worker must read to carry it out. It is checked on submitting, and not stored."""
    sender: str | None = None

    @property
    def undo(self) -> Undo:
        number, _, options = self.argument.removeprefix(_VERSION).partition(b" ")
        return Undo(int(number), **json.loads(options or b"{}"))


@dataclass(frozen=True)
class Submission:
    source: str
    id: str
    body: bytes

    @property
    def extra_seconds(self) -> float:
        """How much longer than for an ordinary event it is worth waiting."""
        return len(self.body) / BYTES_MERGED_IN_A_SECOND

    @classmethod
    def of(cls, event: Event) -> Self:
        try:
            return cls(event.source, event.id, event.model_dump_json().encode())
        except PydanticSerializationError:
            raise InputError("an attribute holds half of a surrogate pair, which is no character") from None


def put_command(schedule: Schedule, if_version: int | None, sender: str | None = None) -> Command:
    compressed = zlib.compress(schedule.model_dump_json().encode(), 1)
    return Command("put", schedule.id, compressed, if_version, schedule.format, sender)


def archive_command(schedule: str, before: int) -> Command:
    return Command("archive", schedule, b"%d" % before)


def undo_command(
    schedule: str,
    version: int,
    keep_past: bool = False,
    preview: str | None = None,
    *,
    if_version: int | None = None,
    sender: str | None = None,
) -> Command:
    """The options follow the number, so that a release without them fails rather than rewrite the past."""
    options = {name: value for name, value in (("keep_past", keep_past), ("preview", preview)) if value}
    argument = _VERSION + b"%d" % version + (b" " + json.dumps(options).encode() if options else b"")
    return Command("undo", schedule, argument, if_version, sender=sender)


def submit(store: Store, event: bytes) -> None:
    store.redis_for(len(event)).xadd(keys.EVENTS, {"event": event})


def submit_event(store: Store, event: Event) -> updates.Ticket:
    """Submit an event whose result may be waited for."""
    return submit_all(store, [Submission.of(event)])[0]


def submit_all(store: Store, submissions: list[Submission]) -> list[updates.Ticket]:
    identities = [keys.identity(submission.source, submission.id) for submission in submissions]
    transaction = store.redis_for(sum(len(submission.body) for submission in submissions)).pipeline()
    tickets, earlier = [], set()
    for submission, identity, record in zip(
        submissions, identities, updates.records_of(store, identities), strict=True
    ):
        transaction.xadd(keys.EVENTS, {"event": submission.body})
        tickets.append(updates.Ticket(identity, record, identity in earlier or keys.is_repeat(record, submission.body)))
        earlier.add(identity)
    transaction.execute()
    return tickets


def submit_command(store: Store, command: Command, token: str | None = None) -> str:
    """Return the command's token, which is also its identity. A `token` that is known has no second effect."""
    if token and (store.redis.exists(keys.command(token)) or store.redis.hexists(keys.SEEN, token)):
        return token
    token = token or uuid4().hex
    condition = "" if command.if_version is None else command.if_version
    fields = {"kind": command.kind, "schedule": command.schedule, "argument": command.argument, "if_version": condition}
    fields |= {"sender": command.sender} if command.sender else {}
    transaction = store.redis.pipeline()
    transaction.hset(keys.command(token), mapping=fields).xadd(keys.EVENTS, {COMMAND_FIELD: token}).execute()
    return token


def read_command(store: Store, token: str) -> Command | None:
    fields = store.redis.hgetall(keys.command(token))
    if not fields:
        return None
    if_version = int(fields[b"if_version"]) if fields[b"if_version"] else None
    kind, schedule, sender = (fields.get(name, b"").decode() for name in (b"kind", b"schedule", b"sender"))
    return Command(kind, schedule, fields[b"argument"], if_version, sender=sender or None)


def route(store: Store, wait_ms: int | None = None) -> tuple[int, int]:
    """Move a batch into the inboxes. Return its size, and how many inboxes are due without a wake-up under way."""
    entries = _batch(store, wait_ms)
    moves = [part for entry_id, fields in entries for part in (entry_id, *_destination(store, fields))]
    return len(entries), store.run("route", store.settings.max_event_bytes, keys.WAKE_QUEUE, *moves)


def _batch(store: Store, wait_ms: int | None) -> list[tuple[bytes, dict[bytes, bytes]]]:
    """An export comes alone, so that a row of them is never in memory at once."""
    reply = store.redis.xread({keys.EVENTS: "0"}, count=1, block=wait_ms)
    if not reply:
        return []
    first_id, fields = reply[0][1][0]
    room = _BATCH_BYTES - sum(map(len, fields.values()))
    more = store.run("following", first_id, _BATCH - 1, room, keys.EVENTS) if room > 0 else []
    return [(first_id, fields), *((name, dict(zip(row[::2], row[1::2], strict=True))) for name, row in more)]


def _destination(store: Store, fields: dict[bytes, bytes]) -> tuple[str, str, bytes]:
    """Return an entry's inbox, its identity, and any fault that keeps it from being read."""
    if list(fields) == [COMMAND_FIELD.encode()]:
        token = fields[COMMAND_FIELD.encode()][:32].decode(errors="replace")
        schedule = store.redis.hget(keys.command(token), "schedule")
        return (keys.escaped(schedule.decode()), token, b"") if schedule else (keys.NO_SCHEDULE, "", b"")
    envelope = open_envelope(fields.get(b"event", b""), store.settings, with_data=False)
    fault = (envelope.error or "").encode(errors="backslashreplace")
    return keys.escaped(envelope.subject or keys.NO_SCHEDULE), envelope.identity, fault
