"""Giving up the oldest history, so that a full Redis takes events again."""

from collections.abc import Callable, Iterator
from math import inf
from time import monotonic

import structlog

from reknit_worker._store import keys, overview, previews
from reknit_worker._store.connection import Store
from reknit_worker._store.room import Room, room_in

log = structlog.get_logger()

# The least missed comes first. Each of the others has its keys, how to count it, and how many of it always stay.
_LOGS = {
    "updates": ([keys.UPDATES], "XLEN", 100),
    "seen": ([keys.SEEN, keys.SEEN_ORDER], "HLEN", 1000),
    "dead_letters": ([keys.DEAD_LETTERS], "XLEN", 1),
}
_HISTORY = ("versions", *_LOGS)
KINDS = ("previews", *_HISTORY)

_FULL_SHARE, _ROOMY_SHARE = 0.98, 0.9
# Redis counts a request's own buffers, so it refuses a large one sooner. Nothing tells how large that was.
_SHARE_FOR_A_REFUSAL, _LEAST_SHARE = 0.1, 0.5
# A full Redis still lets an event in now and then.
_FEW_EVENTS = 10
_SECONDS_FOR_READERS, _SECONDS_AFTER_A_FAILURE = 10, 5


class RoomMaker:
    """Waiting events and current versions are never touched."""

    def __init__(self, store: Store, count: Callable[[str, int], None]) -> None:
        self._store, self._count = store, count
        self._last: Room | None = None
        self._failed_at, self._drained_at = -inf, inf

    def look(self) -> None:
        last, self._last = self._last, room_in(self._store)
        if (room := self._last) is None:
            return
        was_full = last is not None and last.share_used >= _FULL_SHARE
        if room.share_used >= _FULL_SHARE:
            if not was_full:
                log.warning("Redis has reached maxmemory, and refuses new events")
            if monotonic() - self._failed_at > _SECONDS_AFTER_A_FAILURE:
                self._make_room(room.used, room.limit)
            return
        self._failed_at, self._drained_at = -inf, inf
        if last is not None and not was_full and room.refusals > last.refusals and room.share_used > _LEAST_SHARE:
            state = overview.overview(self._store)
            goal = max(last.share_used - _SHARE_FOR_A_REFUSAL, _LEAST_SHARE) * room.limit + self._backlog_bytes(state)
            if room.used > goal:
                self._trim("versions", self._shedding_versions(self._histories(state)), goal)

    def _make_room(self, used: int, limit: int) -> None:
        state = overview.overview(self._store)
        backlog = self._backlog_bytes(state)
        self._drained_at = inf if state.backlog > _FEW_EVENTS else min(self._drained_at, monotonic())
        if used - backlog < _FULL_SHARE * limit:  # draining may be enough
            return
        if dropped := previews.drop_all(self._store):  # they can be made again
            self._trim("previews", iter([dropped]), inf)
            return
        histories = self._histories(state)
        sizes = {"versions": sum(histories.values())} | {kind: self._bytes_of_old(kind) for kind in _LOGS}
        if used - backlog - sum(sizes.values()) > limit:
            if self._failed_at == -inf:
                log.error("Redis is full, and trimming the history would not be enough; raise maxmemory", bytes=used)
            self._failed_at = monotonic()
            return
        for kind in _HISTORY:
            excess = self._used() - backlog - _FULL_SHARE * limit
            if excess < 0 or (kind in _LOGS and monotonic() - self._drained_at < _SECONDS_FOR_READERS):
                return
            # What could hardly help is spared while something else can.
            if sizes[kind] > min(excess, max(sizes.values())) / 10:
                steps = self._shedding_versions(histories) if kind == "versions" else self._shedding(kind)
                self._trim(kind, steps, backlog + _ROOMY_SHARE * limit)
            sizes[kind] = 0

    def _trim(self, kind: str, steps: Iterator[int], goal: float) -> None:
        dropped = 0
        for count in steps:
            dropped += count
            self._count(kind, count)
            if self._used() < goal:
                break
        if dropped:
            log.warning("Redis is full, so its oldest history was trimmed; raise maxmemory", kind=kind, count=dropped)

    def _shedding_versions(self, histories: dict[str, int]) -> Iterator[int]:
        """The schedule with the largest history gives first."""
        while histories:
            name = max(histories, key=histories.__getitem__)
            if count := self._store.run("shed", "versions", keys.escaped(name)):
                histories[name] = self._bytes_of_old_versions(name)
                yield count
            else:
                del histories[name]

    def _shedding(self, kind: str) -> Iterator[int]:
        least = _LOGS[kind][2]
        while count := self._store.run("shed", kind, 1 + least // 10, least):
            yield count

    def _backlog_bytes(self, state: overview.Overview) -> int:
        inboxes = [keys.of_schedule(schedule.id, "inbox") for schedule in state.schedules if schedule.backlog]
        return self._bytes_in([keys.EVENTS, *keys.lists_of(keys.SUBMIT_QUEUE), *inboxes])

    def _histories(self, state: overview.Overview) -> dict[str, int]:
        return {schedule.id: self._bytes_of_old_versions(schedule.id) for schedule in state.schedules}

    def _bytes_of_old(self, kind: str) -> int:
        names, counting, least = _LOGS[kind]
        length: int = self._store.redis.execute_command(counting, names[0])
        return self._bytes_in(names) * (length - least) // length if length > least else 0

    def _used(self) -> int:
        room = room_in(self._store)
        return room.used if room else 0

    def _bytes_of_old_versions(self, schedule: str) -> int:
        """The versions from the last snapshot on have to stay."""
        snapshots: int = self._store.redis.llen(keys.of_schedule(schedule, "snapshots"))
        return snapshots and self._bytes_in([keys.of_schedule(schedule, "versions")]) * (snapshots - 1) // snapshots

    def _bytes_in(self, names: list[str]) -> int:
        return sum(self._store.redis.memory_usage(name, samples=10_000) or 0 for name in names)
