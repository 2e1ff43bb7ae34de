"""A resource's downtime and overtime after an export. What lies before `now` stays as it is."""

from typing import Any

from pydantic_core import to_json

from reknit._events.sync.ledger import Ledger
from reknit._model.base import validated
from reknit._model.downtime import has_no_end
from reknit._model.event import Breakdown
from reknit._model.parts import BREAKDOWN, Downtime, Overtime, Resource, is_partial
from reknit._model.schedule import Schedule
from reknit._support.constants import NEVER
from reknit._time.windows import merged, without


def merged_downtime(known: Resource, theirs: list[Downtime], last_said: Any, now: int) -> list[Downtime]:
    """Breakdowns stay. A window that the export still has stays as overtime has left it."""
    stated, fresh = [down for down in theirs if down.reason != BREAKDOWN], _fresh(theirs, last_said)
    standing, listed, result = [down for down in stated if down not in fresh], set(stated), []
    for own in known.unavailable:
        if own.reason == BREAKDOWN or own in listed or _end(own) <= now or any(_is_within(own, d) for d in standing):
            result.append(own)
        elif own.start < now:
            result.append(own.model_copy(update={"end": now}))
    present = set(result)
    for down in (down for down in stated if down in fresh and down not in present and _end(down) > now):
        if (begun := down.model_copy(update={"end": now})) in present:
            result[result.index(begun)] = down
            present.remove(begun)
        else:
            result.append(down.model_copy(update={"start": max(down.start, now)}))
    return result


def merged_overtime(known: Resource, theirs: list[Overtime], last_said: Any, now: int) -> list[Overtime]:
    earlier = [validated(Overtime, hours) for hours in _listed(last_said)]
    ours, new, old = (merged((hours.start, hours.end) for hours in own) for own in (known.overtime, theirs, earlier))
    past = (-NEVER, now)
    result = merged([*without(ours, without(old, [*new, past])), *without(new, [*old, past])])
    return known.overtime if result == ours else [Overtime(start=start, end=end) for start, end in result]


def reported_breakdowns(
    schedule: Schedule, known: Resource, theirs: list[Downtime], ledger: Ledger, at: int
) -> list[Breakdown]:
    """An export may tell of a breakdown, give one an end, and correct an end that it gave. It takes none away."""
    last_said, reports = ledger.last_said("resources", known, "unavailable"), []
    told = {
        down.get("start") for down in _listed(last_said) if isinstance(down, dict) and down.get("reason") == BREAKDOWN
    }
    fresh = _fresh(theirs, last_said).difference(known.unavailable)
    for down in (down for down in theirs if down.reason == BREAKDOWN and down in fresh):
        same = next((own for own in known.unavailable if _is_the_same_stop(own, down, known, schedule.now)), None)
        is_open, was_open = has_no_end(down, schedule), same is not None and has_no_end(same, schedule)
        if same is None or (not is_open and (was_open or down.start in told)):
            start = down.start if same is None else same.start
            facts = {"start": start, "until": None if down.forecast else down.end, "units": down.units}
            reports.append(Breakdown.model_validate({"at": at, "resource": known.id, "note": down.note, **facts}))
        elif not was_open and same.end != down.end:
            ledger.disagree("resource", known.id, "until", down.end, same.end)
    return reports


def _fresh(theirs: list[Downtime], last_said: Any) -> set[Downtime]:
    known = set(map(to_json, _listed(last_said)))
    return {down for down in theirs if to_json(down) not in known}


def _listed(last_said: Any) -> list[Any]:
    return last_said if isinstance(last_said, list) else []


def _end(down: Downtime) -> int:
    return NEVER if down.end is None else down.end


def _is_within(piece: Downtime, down: Downtime) -> bool:
    return down.start <= piece.start and _end(piece) <= _end(down) and piece.units == down.units


def _is_the_same_stop(own: Downtime, down: Downtime, resource: Resource, now: int) -> bool:
    """Two systems seldom agree on the minute at which a machine stopped."""
    is_alike = own.reason == BREAKDOWN and is_partial(own.units, resource) == is_partial(down.units, resource)
    overlaps = own.start < _end(down) and down.start < _end(own)
    return is_alike and (own.start == down.start or (own.start <= max(now, down.start) and overlaps))
