"""The names of things in Redis. lua/prelude.lua holds those that scripts use."""

from hashlib import blake2b
from urllib.parse import quote, unquote

FORMAT = 1

FORMAT_KEY = "reknit:format"
EVENTS = "reknit:events"
UPDATES = "reknit:updates"
DEAD_LETTERS = "reknit:dead-letters"
SEEN = "reknit:seen"
LIMITS = "reknit:limits"
WORKERS = "reknit:workers"
WAKE_QUEUE = "reknit:wake"
WHAT_IF_QUEUE = "reknit:what-if"

NO_SCHEDULE = ""
"""The inbox for events whose subject cannot be read."""


def escaped(schedule: str) -> str:
    """Return a schedule's id as it stands in keys, where it can hold no separator or pattern."""
    return quote(schedule, safe="")


def unescaped(name: bytes) -> str:
    return unquote(name.decode())


def of_schedule(schedule: str, part: str) -> str:
    return f"reknit:schedule:{escaped(schedule)}:{part}"


def of_worker(worker: str, part: str) -> str:
    return f"reknit:worker:{worker}:{part}"


def of_bridge(client: str, part: str) -> str:
    return f"reknit:bridge:{escaped(client)}:{part}"


def answer(token: str) -> str:
    return f"reknit:answer:{token}"


def command(token: str) -> str:
    return f"reknit:command:{token}"


def identity(source: str, event_id: str) -> str:
    """Return the fixed-size name under which an event is remembered."""
    return digest(f"{len(source)}:{source}{event_id}".encode(errors="surrogatepass"))


def digest(data: bytes) -> str:
    return blake2b(data, digest_size=16).hexdigest()


def is_repeat(record: str | None, body: bytes) -> bool:
    """Tell from an identity's record whether this is a duplicate; settle.lua has the last word."""
    return record is not None and record.partition(" ")[2] in ("", digest(body))
