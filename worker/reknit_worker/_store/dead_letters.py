"""Rejected events, kept for a person to look at."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime

from reknit import InputError
from reknit._internal import parse_json
from reknit_worker._store import keys
from reknit_worker._store.connection import Store


@dataclass(frozen=True)
class DeadLetter:
    id: str
    time: datetime
    error: str
    event: str
    truncated: bool

    @property
    def subject(self) -> str:
        """The schedule's id, or nothing if the event does not give one."""
        try:
            return str(parse_json(self.event)["subject"])
        except (InputError, KeyError, TypeError):
            return ""


def dead_letters(store: Store) -> list[DeadLetter]:
    """Return them all, oldest first."""
    return [
        DeadLetter(
            id=entry.decode(),
            time=datetime.fromtimestamp(int(entry.partition(b"-")[0]) / 1000, UTC),
            error=fields[b"error"].decode(),
            event=fields[b"event"].decode(errors="backslashreplace"),
            truncated=int(fields[b"size"]) > len(fields[b"event"]),
        )
        for entry, fields in store.redis.xrange(keys.DEAD_LETTERS)
    ]


def retry(store: Store, letter: str) -> None:
    if not re.fullmatch(r"\d{1,19}-\d{1,19}", letter) or not store.run("retry", letter):
        raise InputError(f"there is no dead letter {letter!r} that was kept whole; `reknit dead-letters` lists them")
