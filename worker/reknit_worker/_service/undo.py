"""Taking an event back: the schedule from before it, with all that came later applied again."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from time import perf_counter
from typing import Any

import reknit
from reknit._internal import (
    BREAKDOWN,
    REPORTS,
    Backlog,
    breaches_of,
    distance_of,
    keeping_the_past,
    order_changes,
    recover_toward,
)
from reknit_worker._service.repair import longest_cutoff, repair
from reknit_worker._store import versions
from reknit_worker._store.connection import Store
from reknit_worker._store.intake import Undo
from reknit_worker._store.versions import Version

Summary = dict[str, Any]

# The schedule's new events wait meanwhile, so the later disruptions share this much searching.
_CUTOFFS_FOR_ALL, _MOST_SECONDS_FOR_ALL = 10, 20
_OF_THE_PAST = {*REPORTS, "reknit.activity.stopped"}


@dataclass(frozen=True)
class _Replay:
    base: int
    steps: list[Summary]
    """The later versions whose event or archiving still counts, oldest first."""


def undo(
    store: Store, current: Version, asked: Undo, attempt: int, shown: reknit.Schedule | None = None
) -> tuple[reknit.Outcome, dict[str, Any]]:
    """Return the step from the current version to the new one, and what names the version undone."""
    begun, name, number = perf_counter(), current.schedule.id, asked.version
    history = {entry["version"]: entry for entry in versions.history(store, name) if entry["version"] <= current.number}
    try:
        schedule, parked = _replayed(store, name, _replay_without(number, history), attempt, asked.keep_past)
        options, last = _options(store, schedule), None
        if asked.keep_past:
            is_at_once = versions.load(store, name, number).schedule.now == current.schedule.now
            last = keeping_the_past(
                schedule, current.schedule, is_at_once, **options | ({"cutoff": 0} if shown else {})
            )
        if shown is not None:
            last = recover_toward(
                shown, last.schedule if last else schedule, None, **options | {"never_earlier": False}
            )
        if last is not None:
            schedule, parked = last.schedule, last.parked
    except reknit.InputError as error:
        raise reknit.InputError(f"version {number} of {name!r} cannot be undone: {error}") from None
    changes, unplaced = reknit.changes(current.schedule, schedule), {a for group in parked for a in group.activities}
    for change in changes:
        change.cause = reknit.Cause("parked" if change.activity in unplaced else "event")
    outcome = reknit.Outcome.model_construct(
        status="partial" if parked else "recovered" if changes else "unchanged",
        algorithm=options["algorithm"],
        optimal=False,
        distance=distance_of(changes),
        changes=changes,
        orders=order_changes(current.schedule, schedule),
        parked=parked,
        reworked=[],
        breaches=breaches_of(schedule),
        corrections=_corrections(current.schedule, schedule),
        schedule=schedule,
        elapsed_ms=round(1000 * (perf_counter() - begun), 3),
    )
    undone = {key: history[number][key] for key in ("version", "type", "cause")}
    return outcome, undone | ({"keep_past": True} if asked.keep_past else {})


def _options(store: Store, schedule: reknit.Schedule) -> dict[str, Any]:
    options = store.settings.engine_options(schedule.policy)
    return options | {"cutoff": min(options["cutoff"], _MOST_SECONDS_FOR_ALL)}


def _corrections(old: reknit.Schedule, new: reknit.Schedule) -> list[reknit.Correction]:
    """As after an event, a forecast that only moves is not listed."""
    before, after = (
        {
            (r.id, d.start, d.units is None): d
            for r in schedule.resources
            for d in r.unavailable
            if d.reason == BREAKDOWN
        }
        for schedule in (old, new)
    )
    return [
        reknit.Correction(key[0], was, down)
        for key, was in before.items()
        if (down := after.get(key)) != was and not (down and down.forecast and was.forecast and down.units == was.units)
    ]


def _replay_without(number: int, history: dict[int, Summary]) -> _Replay:
    """Walk back from the newest version to one that holds nothing undone. An undo that is undone does not count."""
    if number not in history:
        raise reknit.InputError(f"only versions {min(history)} to {max(history)} are kept")
    if history[number]["type"] in ("put", "archive"):
        raise reknit.InputError(
            f"no event made it, but `reknit schedule {history[number]['type']}`; put an earlier one"
        )
    undone, steps, version = {number}, [], max(history)
    while version >= min(undone):
        if version - 1 not in history:
            raise reknit.InputError(f"that takes version {min(undone) - 1}, which is no longer kept (keep_versions)")
        summary = history[version]
        if summary["type"] == "put":
            raise reknit.InputError(f"version {version} has replaced the whole schedule since")
        if version not in undone:
            if summary["type"] != "undo":
                steps.append(summary)
            elif summary["undone"]["version"] == number:
                raise reknit.InputError(f"version {version} has undone it already")
            else:
                undone.add(summary["undone"]["version"])
        version -= 1
    # Within a storm, a version is only a first answer. So the storm is applied again from its beginning.
    since = history[version + 1].get("storm_since", version)
    while version > since and version - 1 in history:
        steps.append(history[version])
        version -= 1
    return _Replay(version, steps[::-1])


def _replayed(
    store: Store, name: str, replay: _Replay, attempt: int, keep_past: bool
) -> tuple[reknit.Schedule, list[reknit.Parked]]:
    settings, bodies = store.settings, versions.events(store, name, [step["version"] for step in replay.steps])
    deadline = perf_counter() + longest_cutoff(settings)
    for step, body in zip(replay.steps, bodies, strict=True):
        if body is None and "before" not in step:
            raise reknit.InputError(f"an older release stored version {step['version']} without its event")
    schedule = versions.load(store, name, replay.base).schedule
    parked = _parked_in(schedule, versions.outcome(store, name, replay.base).get("parked"), replay.base)
    cutoff = settings.engine_options(schedule.policy)["cutoff"]
    seconds = min(_CUTOFFS_FOR_ALL * cutoff, _MOST_SECONDS_FOR_ALL)
    storms = [list(steps) for _, steps in groupby(replay.steps, _storm_of)]
    share = seconds / max(1, sum(any(step["type"] not in REPORTS for step in steps) for steps in storms))
    last_ones, before, events = {steps[-1]["version"] for steps in storms}, schedule, list[reknit.Event]()
    for step, body in zip(replay.steps, bodies, strict=True):
        if not events:
            before = schedule
        if perf_counter() > deadline:
            raise reknit.InputError(
                f"the {len(replay.steps):,} events since take too long to apply again; send one that corrects it"
            )
        if body is None:  # an archiving, which is left out if it rested on a `now` that is taken back
            if keep_past:  # or else work that has run and gone could be planned again
                actual = versions.load(store, name, step["version"] - 1).schedule
                kept = keeping_the_past(schedule, actual, False, **_options(store, schedule) | {"cutoff": 0})
                schedule, parked = kept.schedule, kept.parked
            schedule = reknit.archive(schedule, step["before"]) if step["before"] <= schedule.now else schedule
            continue
        events.append(event := versions.event_in(body))
        try:
            if step["version"] in last_ones:
                backlog, events = Backlog(before, events) if len(events) > 1 else None, []
                outcome, _ = repair(schedule, event, settings, attempt, most_seconds=share, aim=backlog)
            else:
                outcome, _ = repair(schedule, event, settings, attempt, most_seconds=0)
        except reknit.InputError as error:
            if keep_past and event.type in _OF_THE_PAST:  # what it reports is kept all the same
                events = events[:-1]
                continue
            later = f"version {step['version']} ({event.type}, {event.id} from {event.source})"
            raise reknit.InputError(f"{later} depends on it, and should be undone first: {error}") from None
        schedule, parked = outcome.schedule, outcome.parked
    return schedule, parked


def _storm_of(step: Summary) -> int:
    """A version that was in no storm is one by itself."""
    return int(step.get("storm_since", step["version"] - 1))


def _parked_in(schedule: reknit.Schedule, groups: Iterable[Any] | None, number: int) -> list[reknit.Parked]:
    """A put or an archiving records no reasons."""
    if groups is not None:
        return [reknit.Parked.model_validate(group) for group in groups]
    held, unplaced = {order.id for order in schedule.orders if order.held}, dict[str | None, list[str]]()
    for activity in schedule.activities:
        if activity.start is None:
            unplaced.setdefault(activity.order if activity.order in held else None, []).append(activity.id)
    message = f"This work had no place in version {number}"
    return [
        reknit.Parked(activities=names, reason="not_found", proven=False, message=message)
        if order is None
        else reknit.Parked(activities=names, reason="held", proven=True, message=f"the order {order} is held")
        for order, names in unplaced.items()
    ]
