"""Taking an entry from an inbox under a lease, and settling it."""

import json
import zlib
from dataclasses import astuple, dataclass, field
from typing import Any, Literal

from reknit_worker._store import keys
from reknit_worker._store.connection import LIMITS, Store
from reknit_worker._store.intake import COMMAND_FIELD
from reknit_worker._store.standing import Standing

LEASE_SECONDS = 3
# Nothing renews a lease while the entry is on its way, and parsing it keeps the renewing thread waiting.
BYTES_FOR_A_LEASE_SECOND = 4_000_000

Result = Literal["stored", "rejected", "duplicate", "fenced"]


@dataclass(frozen=True)
class Claim:
    token: str
    schedule: str
    entry: str
    field: str
    body: bytes
    size: int
    fault: str
    """Why the router kept only the beginning of the body. An older release does not say."""
    identity: str
    version: int
    """The schedule's current version; 0 if it has none."""
    stamp: str
    attempt: int
    behind: int
    """How many other entries are waiting for a process."""
    seen: str | None
    accepted_ms: float
    claimed_ms: float
    discount: int
    """By how much the reports so far make the current version count as younger; see `versions`."""

    @property
    def is_command(self) -> bool:
        return self.field == COMMAND_FIELD and bool(self.identity)

    @property
    def is_duplicate(self) -> bool:
        return keys.is_repeat(self.seen, self.body)


@dataclass(frozen=True)
class Settlement:
    """What is to be committed. `facts` are for the metrics, which count it only if the commit goes through."""

    result: Result
    facts: dict[str, Any] = field(default_factory=dict)
    update: bytes = b""
    error: str = ""
    is_kept_whole: bool = True
    """Whether a dead letter has all that the inbox has of the event."""
    snapshot: bytes = b""
    delta: bytes = b""
    outcome: bytes = b""
    summary: bytes = b""
    event: bytes = b""
    parked: int = 0
    standing: Standing = field(default_factory=Standing)
    discount: int = 0
    archive_before: int | None = None
    """If set, an archiving is to follow the commit."""


def claim(store: Store, token: str, previous_token: str = "", only: tuple[str, str] | None = None) -> Claim | None:
    """`only` is a schedule and a command's token: take that command if it is next, and nothing else."""
    wanted = (keys.escaped(only[0]), only[1]) if only else ()
    reply = store.run("claim", token, LEASE_SECONDS * 1000, previous_token, BYTES_FOR_A_LEASE_SECOND // 1000, *wanted)
    if reply is None:
        return None
    name, entry, pairs, version, stamp, attempt, behind, seen, now, discount = reply
    fields = dict(zip(pairs[::2], pairs[1::2], strict=True))
    return Claim(
        token=token,
        schedule=keys.unescaped(name),
        entry=entry.decode(),
        field=fields[b"field"].decode(errors="replace"),
        body=fields[b"body"],
        size=int(fields[b"size"]),
        fault=fields.get(b"fault", b"").decode(),
        identity=fields[b"identity"].decode(),
        version=int(version or 0),
        stamp=(stamp or b"").decode(),
        attempt=int(attempt),
        behind=behind,
        seen=seen and seen.decode(),
        accepted_ms=float(fields[b"accepted"]),
        claimed_ms=float(now),
        discount=int(discount or 0),
    )


def renew(store: Store, held: Claim, seconds: float) -> bool:
    """Make the lease end that long from now; a short time gives the entry up for another try."""
    return bool(store.run("renew", keys.escaped(held.schedule), held.token, round(1000 * seconds)))


def pass_on(store: Store, held: Claim, seconds: float) -> None:
    """Leave the entry, that long from now, to whoever claims it next. This claim does not count as a try."""
    store.run("pass", keys.escaped(held.schedule), held.token, round(1000 * seconds))


def settle(store: Store, held: Claim, settlement: Settlement, worker: str | None = None) -> Result:
    particulars = {
        "name": keys.escaped(held.schedule),
        "token": held.token,
        "entry": held.entry,
        "parent": held.version,
        "identity": held.identity,
        "digest": keys.digest(held.body),
        "command": keys.command(held.identity) if held.is_command else "",
        "result": settlement.result,
        "is_kept_whole": settlement.is_kept_whole,
        "parked": settlement.parked,
        "standing": json.dumps(astuple(settlement.standing)),
        "discount": settlement.discount,
        "observations": keys.of_worker(worker, "observations") if worker and not held.is_command else "",
        "facts": json.dumps({**settlement.facts, "accepted_ms": held.accepted_ms, "claimed_ms": held.claimed_ms}),
        **{name: getattr(store.settings, name) for name in LIMITS},
    }
    parts = (settlement.snapshot, settlement.delta, settlement.outcome, settlement.event)
    blobs = [zlib.compress(part, 1) if part else b"" for part in parts]
    last = settlement.summary or settlement.error
    result: Result = store.run("settle", json.dumps(particulars), settlement.update, *blobs, last).decode()
    return result
