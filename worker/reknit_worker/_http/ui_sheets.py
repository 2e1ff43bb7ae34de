"""Dispatch lists for the page. An operator's phone gets its list without the whole chart."""

from fastapi import APIRouter, Depends, Response
from pydantic_core import to_json

import reknit
from reknit._internal import BREAKDOWN, on_the_clock_of
from reknit_worker._gantt.chart import frame
from reknit_worker._http.dispatch import Version, names_on
from reknit_worker._http.guard import may_read
from reknit_worker._http.recent import RecentVersions
from reknit_worker._http.requests import Recent, ScheduleId, TheStore
from reknit_worker._http.schedules import Number
from reknit_worker._store import versions
from reknit_worker._store.connection import Store

router = APIRouter(prefix="/ui", include_in_schema=False, dependencies=[Depends(may_read)])


@router.get("/{id}/{number}/dispatch")
def sheets(
    store: TheStore,
    recent: Recent,
    schedule: ScheduleId,
    number: Number,
    resource: str | None = None,
    since: Version = None,
    stamp: str | None = None,
) -> Response:
    """A resource that is gone has no list. The answer's `since` is the version that the marks are really against."""
    version = recent.load(schedule, number)
    new = version.schedule
    old = _seen(store, recent, version, since, stamp) if since else None
    is_known = resource is None or any(own.id == resource for own in new.resources)
    lists = reknit.dispatch_lists(new, old.schedule if old else None, resource) if is_known else []
    outages = [
        [own.id, [d for d in own.unavailable if d.reason == BREAKDOWN and (d.end is None or d.end > new.now)]]
        for own in new.resources
    ]
    causes = {change.cause.choice for own in lists for change in own.gone if change.cause}
    answer = frame(new) | {
        "version": number,
        "stamp": version.stamp,
        "since": old and old.number,
        "names": list(names_on(lists, new).items()),
        "resourceNames": [[own.id, own.name] for own in new.resources if own.name],
        "chosen": [[choice.id, choice.chosen] for choice in new.choices if choice.id in causes],
        "outages": outages,
        "lists": lists,
    }
    return Response(to_json(answer), media_type="application/json")


def _seen(
    store: Store, recent: RecentVersions, new: versions.Version, number: int, stamp: str | None
) -> versions.Version | None:
    """A phone can be away for longer than versions are kept, and then the oldest stands in."""
    if number > new.number:
        return None
    old = recent.load(new.schedule.id, max(number, versions.kept(store, new.schedule.id)[0]))
    if old.number == number and stamp not in (None, old.stamp):
        return None
    comparable = on_the_clock_of(new.schedule, old.schedule)
    return None if comparable is None else versions.Version(old.number, old.stamp, comparable)
