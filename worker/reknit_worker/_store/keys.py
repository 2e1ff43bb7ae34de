"""The names of things in Redis. lua/prelude.lua holds those that scripts use."""

from hashlib import blake2b
from urllib.parse import quote, unquote

FORMAT = 1

FORMAT_KEY = "reknit:format"
EVENTS = "reknit:events"
UPDATES = "reknit:updates"
DEAD_LETTERS = "reknit:dead-letters"
SEEN = "reknit:seen"
SEEN_ORDER = "reknit:seen-order"
PREVIEWS = "reknit:previews"
PREVIEW_ORDER = "reknit:preview-order"
LIMITS = "reknit:limits"
WORKERS = "reknit:workers"
WAKE_QUEUE = "reknit:wake"
WHAT_IF_QUEUE = "reknit:what-if"
SUBMIT_QUEUE = "reknit:submit"
SHARED_QUEUE = "celery"
"""Celery's default queue, which other applications may use too."""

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


def lists_of(queue: str) -> list[str]:
    """Celery keeps a queue in one list for each step of priority."""
    return [queue, *(f"{queue}\x06\x16{priority}" for priority in (3, 6, 9))]


def bookmark(task_list: str) -> str:
    return f"reknit:bookmark:{escaped(task_list)}"


def question(token: str) -> str:
    return f"reknit:question:{token}"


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
