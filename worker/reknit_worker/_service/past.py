"""What really happened on the floor, for an undo that is to keep it."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import reknit
from reknit._internal import interrupted_between, keeping_the_past, restamped, spare_in
from reknit_worker._store import versions
from reknit_worker._store.connection import Store
from reknit_worker._store.versions import Version


class Past:
    """Ask for versions in their order, so that each is read as a few deltas."""

    def __init__(self, store: Store, schedule: str, undone: Iterable[int]) -> None:
        self._store, self._schedule = store, schedule
        self._held: Version | None = None
        self._interrupted_at = defaultdict[int, set[str]](set)
        for number in sorted(undone):
            before, after = self.version(number - 1), self.version(number)
            self._interrupted_at[after.now] |= interrupted_between(before, after)

    def at(self, number: int, now: int) -> reknit.Schedule:
        """Return a version as it stood at a later time."""
        actual = self.version(number)
        return actual.model_copy(update={"now": max(actual.now, now)})

    def joined(self, wanted: reknit.Schedule, actual: reknit.Schedule, options: dict[str, Any]) -> reknit.Outcome:
        return keeping_the_past(wanted, actual, self._interrupted_at[actual.now], **options)

    def with_the_archived_done(self, wanted: reknit.Schedule, archiving: int) -> reknit.Schedule:
        """Some of it may have to stay in the wanted plan, and no later version tells that it has run."""
        before, after = ({a.id for a in self.version(number).activities} for number in (archiving - 1, archiving))
        gone = before - after - spare_in(wanted.choices)
        activities = [a.model_copy(update={"state": "done"}) if a.id in gone else a for a in wanted.activities]
        return restamped(wanted.model_copy(update={"activities": activities}))

    def version(self, number: int) -> reknit.Schedule:
        held = self._held if self._held and self._held.number <= number else None
        self._held = versions.load(self._store, self._schedule, number, held)
        return self._held.schedule
