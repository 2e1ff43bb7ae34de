"""The schedules that a process has worked on, kept parsed."""

from collections import OrderedDict

from reknit_worker._store import versions
from reknit_worker._store.connection import Store
from reknit_worker._store.versions import Version


class ScheduleCache:
    """It holds one version of each, and drops the least recently used."""

    def __init__(self, store: Store) -> None:
        self._store, self._activities = store, 0
        self._held: OrderedDict[str, Version] = OrderedDict()

    def load(self, schedule: str, number: int | None = None, stamp: str | None = None) -> Version:
        held = self._held.get(schedule)
        if held is None or held.stamp != stamp:
            held = versions.load(self._store, schedule, number, held)
            self.keep(held)
        return held

    def keep(self, version: Version) -> None:
        if old := self._held.pop(version.schedule.id, None):
            self._activities -= _size(old)
        self._held[version.schedule.id] = version
        self._activities += _size(version)
        while self._activities > self._store.settings.cached_activities and len(self._held) > 1:
            self._activities -= _size(self._held.popitem(last=False)[1])


def _size(version: Version) -> int:
    return len(version.schedule.activities) + 10
