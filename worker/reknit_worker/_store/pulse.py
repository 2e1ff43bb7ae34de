"""What an open page asks every moment: is what it shows still the latest, and are events being worked off?"""

from dataclasses import dataclass

from reknit_worker._store import keys, overview, versions
from reknit_worker._store.connection import Store


@dataclass(frozen=True)
class Pulse:
    oldest: int
    newest: int
    stamp: str
    """Of the version asked for. Its number alone may have been given anew, after a restore."""
    waiting_seconds: float
    """How long the oldest event has waited that may be for this schedule."""
    workers: int
    schedules: int


def pulse_of(store: Store, schedule: str, number: int | None) -> Pulse:
    kept = versions.kept(store, schedule)
    stamp = versions.stamp(store, schedule, number or kept[-1])
    waiting_ms, schedules = store.run("waiting", keys.escaped(schedule))
    return Pulse(kept[0], kept[-1], stamp, waiting_ms / 1000, len(overview.workers(store)), schedules)
