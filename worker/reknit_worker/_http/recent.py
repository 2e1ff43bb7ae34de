"""The versions that the API has read lately, since a floor of phones asks for the same ones at every update."""

from collections.abc import Callable
from threading import Lock

from reknit_worker._store import versions
from reknit_worker._store.connection import Store
from reknit_worker._store.versions import Version

_MOST_VERSIONS, _MOST_CHARTS = 8, 4


class RecentVersions:
    def __init__(self, store: Store) -> None:
        self._store, self._lock = store, Lock()
        self._held: list[Version] = []

    def load(self, schedule: str, number: int | None = None) -> Version:
        """Redis is asked each time, since a number can be used again. Under the lock, one parse serves all."""
        number = versions.current_number(self._store, schedule) if number is None else number
        with self._lock:
            earlier = [held for held in self._held if held.schedule.id == schedule and held.number <= number]
            version = versions.load(self._store, schedule, number, max(earlier, key=lambda v: v.number, default=None))
            others = [held for held in self._held if (held.schedule.id, held.number) != (schedule, number)]
            self._held = [*others, version][-_MOST_VERSIONS:]
            while sum(len(held.schedule.activities) for held in self._held) > self._store.settings.cached_activities:
                del self._held[0]
        return version


class RecentCharts:
    """Every open page asks for a new version's chart at once, and a large one takes a while to make."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._held: dict[str, bytes] = {}

    def of(self, stamp: str, make: Callable[[], bytes]) -> bytes:
        with self._lock:
            chart = self._held.pop(stamp, None) or make()
            self._held = dict([*self._held.items(), (stamp, chart)][-_MOST_CHARTS:])
        return chart
