"""Applying all that came after an event again, to the schedule from before it."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from time import perf_counter
from typing import Any

import reknit
from reknit._internal import REPORTS, Backlog, as_id, data_of, has_the_past_of, mode_id, spare_in
from reknit_worker._service.past import Past
from reknit_worker._service.repair import longest_cutoff, repair
from reknit_worker._store import versions
from reknit_worker._store.connection import Store

Summary = dict[str, Any]

# The schedule's new events wait meanwhile, so the later disruptions share this much searching.
_CUTOFFS_FOR_ALL, _MOST_SECONDS_FOR_ALL = 10, 20


@dataclass(frozen=True)
class Replay:
    base: int
    steps: list[Summary]
    """The later versions whose event or archiving still counts, oldest first."""
    undone: set[int]


def options_in(store: Store, schedule: reknit.Schedule) -> dict[str, Any]:
    options = store.settings.engine_options(schedule.policy)
    return options | {"cutoff": min(options["cutoff"], _MOST_SECONDS_FOR_ALL)}


def replay_without(number: int, history: dict[int, Summary]) -> Replay:
    """Walk back from the newest version to one that holds nothing undone. An undo that is undone does not count."""
    if number not in history:
        raise versions.NotStoredError(f"only versions {min(history)} to {max(history)} are kept")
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
    return Replay(version, steps[::-1], undone)


class Replayer:
    """With a `past`, each disruption meets the floor as it really stood then, and not as it would have."""

    def __init__(self, store: Store, name: str, replay: Replay, attempt: int, past: Past | None) -> None:
        self._store, self._name, self._steps, self._attempt, self._past = store, name, replay.steps, attempt, past
        self._schedule = versions.load(store, name, replay.base).schedule
        self._parked = _parked_in(self._schedule, versions.outcome(store, name, replay.base).get("parked"), replay.base)
        self._storms = [list(steps) for _, steps in groupby(replay.steps, _storm_of)]
        seconds = min(_CUTOFFS_FOR_ALL * options_in(store, self._schedule)["cutoff"], _MOST_SECONDS_FOR_ALL)
        self._share = seconds / max(1, sum(map(_disrupts, self._storms)))

    def run(self) -> tuple[reknit.Schedule, list[reknit.Parked]]:
        numbers = [step["version"] for step in self._steps]
        bodies = dict(zip(numbers, versions.events(self._store, self._name, numbers), strict=True))
        for step in self._steps:
            if bodies[step["version"]] is None and "before" not in step:
                raise reknit.InputError(f"an older release stored version {step['version']} without its event")
        deadline = perf_counter() + longest_cutoff(self._store.settings)
        for storm in self._storms:
            before, events = self._schedule, list[reknit.Event]()
            for step in storm:
                if perf_counter() > deadline:
                    raise reknit.InputError(
                        f"the {len(self._steps):,} events since take too long to apply again; send one that corrects it"
                    )
                if (body := bodies[step["version"]]) is None:
                    self._archive(step)
                    continue
                events.append(event := versions.event_in(body))
                if self._past is not None and _depends_on_the_past(event, self._schedule):
                    self._join_the_past(step, data_of(event, self._schedule).at)
                before = self._schedule if step is storm[0] else before
                backlog = Backlog(before, events) if step is storm[-1] and len(events) > 1 else None
                self._apply(step, event, self._share if step is storm[-1] else 0, backlog)
        return self._schedule, self._parked

    def _archive(self, step: Summary) -> None:
        """It is left out if it rested on a `now` that is taken back."""
        self._join_the_past(step, self._schedule.now)
        if step["before"] <= self._schedule.now:
            self._schedule = reknit.archive(self._schedule, step["before"])
        if self._past is not None:
            self._schedule = self._past.with_the_archived_done(self._schedule, step["version"])

    def _apply(self, step: Summary, event: reknit.Event, seconds: float, backlog: Backlog | None) -> None:
        """A report may be on work that only the past has. If it fails even then, the past keeps its facts."""
        is_of_the_past = self._past is not None and event.type in REPORTS
        # A short search alone would lose what the real one had time to find.
        hint = self._past.version(step["version"]) if self._past and event.type not in REPORTS else None
        if hint is not None and (move := _move_meant_by(event, hint)) is not None:
            with suppress(reknit.InputError):  # then it is pinned where it would have been
                self._repair(move, seconds, None, hint)
        for is_last_try in (not is_of_the_past, True):
            try:
                self._repair(event, seconds, backlog, hint)
                return
            except reknit.InputError as error:
                if not is_of_the_past:
                    later = f"version {step['version']} ({event.type}, {event.id} from {event.source})"
                    raise reknit.InputError(f"{later} depends on it, and should be undone first: {error}") from None
                if not is_last_try:
                    self._join_the_past(step, data_of(event, self._schedule).at)

    def _repair(
        self, event: reknit.Event, seconds: float, backlog: Backlog | None, hint: reknit.Schedule | None
    ) -> None:
        settings = self._store.settings
        outcome, _ = repair(
            self._schedule, event, settings, self._attempt, most_seconds=seconds, aim=backlog, hint=hint
        )
        self._schedule, self._parked = outcome.schedule, outcome.parked

    def _join_the_past(self, step: Summary, now: int) -> None:
        if self._past is None:
            return
        actual = self._past.at(step["version"] - 1, now)
        if actual.now <= max(now, self._schedule.now) and has_the_past_of(self._schedule, actual):
            return
        options = options_in(self._store, self._schedule)
        outcome = self._past.joined(
            self._schedule, actual, options | {"cutoff": min(options["cutoff"], self._share / 2)}
        )
        self._schedule, self._parked = outcome.schedule, outcome.parked


def _move_meant_by(event: reknit.Event, published: reknit.Schedule) -> reknit.Event | None:
    """Who pins an activity means the place that they see."""
    if event.type != "reknit.activity.changed" or not event.data.get("pinned"):
        return None
    pinned = _activity_of(event, published)
    if pinned is None or pinned.start is None:
        return None
    place = {"start": pinned.start, "resource": pinned.resource, "needs": [need.resource for need in pinned.needs]}
    data = {"at": published.now, "activity": pinned.id, **place}
    return event.model_copy(update={"type": "reknit.activity.moved", "data": data})


def _depends_on_the_past(event: reknit.Event, schedule: reknit.Schedule) -> bool:
    """Of the floor's many reports only a shortfall does, since it spares the later steps that have started."""
    data = data_of(event, schedule) if event.type == "reknit.activity.finished" else None
    if (good := getattr(data, "good", None)) is None:
        return event.type not in REPORTS
    finished = _activity_of(event, schedule)
    return finished is not None and finished.quantity not in (None, good)


def _activity_of(event: reknit.Event, schedule: reknit.Schedule) -> reknit.Activity | None:
    """A step with modes stands for its chosen one."""
    name = as_id(event.data["activity"])
    names = [name, *(mode_id(name, own.chosen) for own in schedule.choices if own.id == name and own.chosen)]
    return next((activity for activity in schedule.activities if activity.id in names), None)


def _disrupts(storm: list[Summary]) -> bool:
    return any(step["type"] not in REPORTS for step in storm)


def _storm_of(step: Summary) -> int:
    """A version that was in no storm is one by itself."""
    return int(step.get("storm_since", step["version"] - 1))


def _parked_in(schedule: reknit.Schedule, groups: Iterable[Any] | None, number: int) -> list[reknit.Parked]:
    """A put or an archiving records no reasons."""
    if groups is not None:
        return [reknit.Parked.model_validate(group) for group in groups]
    held, unplaced = {order.id for order in schedule.orders if order.held}, dict[str | None, list[str]]()
    spare = spare_in(schedule.choices)
    for activity in schedule.activities:
        if activity.start is None and activity.id not in spare:
            unplaced.setdefault(activity.order if activity.order in held else None, []).append(activity.id)
    message = f"This work had no place in version {number}"
    return [
        reknit.Parked(activities=names, reason="not_found", proven=False, message=message)
        if order is None
        else reknit.Parked(activities=names, reason="held", proven=True, message=f"the order {order} is held")
        for order, names in unplaced.items()
    ]
