"""Taking an event back: the schedule from before it, with all that came later applied again."""

from time import perf_counter
from typing import Any

import reknit
from reknit._internal import (
    BREAKDOWN,
    breaches_of,
    distance_of,
    left_out_by,
    named_by,
    order_changes,
    recover_toward,
    rerouted_between,
)
from reknit_worker._messages.errors import CodedError, code_of
from reknit_worker._service.past import Past
from reknit_worker._service.replay import Replayer, options_in, replay_without
from reknit_worker._store import versions
from reknit_worker._store.connection import Store
from reknit_worker._store.intake import Undo
from reknit_worker._store.versions import Version


def undo(
    store: Store, current: Version, asked: Undo, attempt: int, shown: reknit.Schedule | None = None
) -> tuple[reknit.Outcome, dict[str, Any]]:
    """Return the step from the current version to the new one, and what names the version undone."""
    begun, name, number = perf_counter(), current.schedule.id, asked.version
    history = {entry["version"]: entry for entry in versions.history(store, name) if entry["version"] <= current.number}
    try:
        replay = replay_without(number, history)
        past = Past(store, name, replay.undone) if asked.keep_past else None
        schedule, parked = Replayer(store, name, replay, attempt, past).run()
        options, last = options_in(store, schedule), None
        if past is not None:
            last = past.joined(schedule, current.schedule, options | ({"cutoff": 0} if shown else {}))
        if shown is not None:
            freely = options | {"never_earlier": False}
            last = recover_toward(shown, last.schedule if last else schedule, None, **freely)
        if last is not None:
            schedule, parked = last.schedule, last.parked
    except reknit.InputError as error:
        raise CodedError(f"version {number} of {name!r} cannot be undone: {error}", code_of(error)) from None
    changes, unplaced = reknit.changes(current.schedule, schedule), {a for group in parked for a in group.activities}
    by_route = _causes_by_route(current.schedule, schedule)
    for change in changes:
        is_parked = change.activity in unplaced
        change.cause = reknit.Cause("parked") if is_parked else by_route.get(change.activity, reknit.Cause("event"))
    outcome = reknit.Outcome.model_construct(
        status="partial" if parked else "recovered" if changes else "unchanged",
        algorithm=options["algorithm"],
        optimal=False,
        distance=distance_of(changes, rerouted_between(current.schedule, schedule)),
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


def _causes_by_route(old: reknit.Schedule, new: reknit.Schedule) -> dict[str, reknit.Cause]:
    """Return the cause for the work that leaves the plan or comes into it, as a choice takes another option."""
    known = {choice.id: choice for choice in old.choices}
    return {
        name: reknit.Cause("route", choice=choice.id)
        for choice in new.choices
        if known.get(choice.id, choice).chosen != choice.chosen
        for name in (left_out_by(known[choice.id]) ^ left_out_by(choice))
        & named_by(known[choice.id])
        & named_by(choice)
    }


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
