"""Repairing a backlog as one: a first answer for each event, and one search for the last that takes effect."""

from dataclasses import replace
from functools import partial
from math import inf
from time import monotonic
from typing import Any

import structlog
from redis import RedisError

import reknit
from reknit._internal import Backlog, calling_off_when, try_out, validated
from reknit_worker._config.settings import Settings
from reknit_worker._service.admission import admit, own_options
from reknit_worker._service.previewed import preview_of
from reknit_worker._service.repair import options_for, repair
from reknit_worker._store import inbox, versions
from reknit_worker._store.connection import Store
from reknit_worker._store.envelope import open_envelope
from reknit_worker._store.inbox import Claim, Storm
from reknit_worker._store.versions import Version

log = structlog.get_logger()

# A backlog that never ends must get a search now and then, and Redis keeps all the versions of a storm.
_MOST_EVENTS = 500
# The next event is tried out before its turn, which for a large export would take longer than a search.
_MOST_BYTES_TRIED = 256 * 2**10
# A search gives way to new events once they are so many, with the storm's. Fewer may be the floor's ordinary reports.
_EVENTS_OF_A_STORM, _SECONDS_BETWEEN_LOOKS = 4, 0.02
# Steady traffic must not put the search off for ever. After one cut-off, only a search just begun gives way.
_CUTOFFS_TO_GATHER, _SHARE_LITTLE_MISSED = 2, 0.1


def repair_in_turn(
    store: Store, claim: Claim, schedule: reknit.Schedule, event: reknit.Event
) -> tuple[reknit.Outcome, dict[str, Any], Storm | None]:
    """Like `repair`. Also return the storm that the new version belongs to."""
    run = partial(repair, schedule, event, store.settings, claim.attempt, claim.other_schedules)
    options = options_for(schedule, event, store.settings)
    if not _may_share_a_search(event, options, store.settings):
        return *run(), None
    storm = claim.storm or Storm(claim.version, begun_ms=int(claim.claimed_ms))
    # Trying the next event out may be what kills the process, and this one must not become a dead letter for that.
    has_tries_to_spare = claim.attempt == 1 or claim.attempt == 2 < store.settings.max_attempts
    may_go_on = has_tries_to_spare and claim.version - storm.since < _MOST_EVENTS
    if may_go_on and claim.behind:
        outcome, facts = run(most_seconds=0)
        if _is_followed(store, claim, event, outcome.schedule):
            return outcome, facts, storm
    run = partial(run, aim=claim.storm and _backlog(store, claim, storm, event))
    last = claim.storm and replace(storm, goes_on=False)
    age, cutoff = (claim.claimed_ms - storm.begun_ms) / 1000, options["cutoff"]
    if may_go_on and age < _CUTOFFS_TO_GATHER * cutoff:
        with calling_off_when(watch := _Watch(store, claim, max(cutoff - age, _SHARE_LITTLE_MISSED * cutoff))):
            outcome, facts = run()
        if not watch.has_seen_a_storm:
            return outcome, facts, last
        if _is_followed(store, claim, event, outcome.schedule):
            return outcome, facts, storm
    return *run(), last


class _Watch:
    """Tells a search whether more events have come meanwhile than it is worth going on for."""

    def __init__(self, store: Store, claim: Claim, seconds: float) -> None:
        self._store, self._claim = store, claim
        self._enough = max(1, _EVENTS_OF_A_STORM - (claim.version - claim.storm.since if claim.storm else 0))
        self._until, self._next_look = monotonic() + seconds, monotonic() + _SECONDS_BETWEEN_LOOKS
        self.has_seen_a_storm = False

    def __call__(self) -> bool:
        if self._next_look < min(monotonic(), self._until) and not self.has_seen_a_storm:
            try:
                waiting = inbox.length(self._store, self._claim.schedule) - 1
                self.has_seen_a_storm = waiting - self._claim.behind >= self._enough
                self._next_look = monotonic() + _SECONDS_BETWEEN_LOOKS
            except RedisError:  # the search needs no Redis, and must not wait for it again
                self._next_look = inf
        return self.has_seen_a_storm


def _may_share_a_search(event: reknit.Event, options: dict[str, Any], settings: Settings) -> bool:
    """A new plan has a search of its own, and so had a preview. Without a clock, no result depends on timing."""
    is_by_clock = options["cutoff"] > 0 and options.get("iterations") is None
    stands_alone = event.type == "reknit.plant.replanned" or preview_of(event) is not None
    return settings.shorten_under_backlog and is_by_clock and not stands_alone


def _is_followed(store: Store, claim: Claim, first: reknit.Event, schedule: reknit.Schedule) -> bool:
    """Tell whether a later event will take the search over. A rejected one cannot, since it makes no version."""
    for body in inbox.events_behind(store, claim, _MOST_BYTES_TRIED):
        try:
            event = validated(reknit.Event, open_envelope(body, store.settings).document)
            admit(event, Version(claim.version + 1, "", schedule), store.settings)
            options = options_for(schedule, event, store.settings)
            if own_options(event) != own_options(first) or not _may_share_a_search(event, options, store.settings):
                return False
            try_out(schedule, event, **options)
        except reknit.InputError:
            continue
        except Exception:  # it is logged, and costs a try, when that event has its turn
            return False
        return True
    return False


def _backlog(store: Store, claim: Claim, storm: Storm, last: reknit.Event) -> Backlog | None:
    bodies = versions.events(store, claim.schedule, list(range(storm.since + 1, claim.version + 1)))
    try:
        before = versions.load(store, claim.schedule, storm.since).schedule
        return Backlog(before, [*map(versions.event_in, filter(None, bodies)), last])
    except versions.NotStoredError:
        log.warning("the version from before the storm is gone, so the repair stays close to the last")
        return None
