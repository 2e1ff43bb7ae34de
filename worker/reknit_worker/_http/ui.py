"""The page, and the data that it shows. These routes serve only the page, and are no part of the API."""

from contextlib import suppress
from functools import partial
from typing import Any

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import HTMLResponse, JSONResponse
from pydantic_core import to_json

import reknit
from reknit._internal import REPORTS, shipped_profiles
from reknit_worker._gantt.chart import chart
from reknit_worker._gantt.figures import figures_for
from reknit_worker._gantt.page import page
from reknit_worker._gantt.wording import facts_of
from reknit_worker._http.dispatch import Version
from reknit_worker._http.guard import holder_of, may_read
from reknit_worker._http.recent import RecentVersions
from reknit_worker._http.requests import Recent, ScheduleId, TheStore
from reknit_worker._http.schedules import Number, list_schedules
from reknit_worker._messages.syncs import SYNCED
from reknit_worker._store import versions
from reknit_worker._store.connection import Store
from reknit_worker._store.pulse import Pulse, pulse_of

router = APIRouter(include_in_schema=False)
data_router = APIRouter(prefix="/ui", include_in_schema=False, dependencies=[Depends(may_read)])

_REMARKS = ("name", "note", "attributes", "attributes_omitted")


@router.get("/")
def index() -> HTMLResponse:
    """The page holds no data, so it needs no token; it asks for one."""
    return HTMLResponse(page(None), headers={"X-Frame-Options": "DENY"})


@data_router.get("")
def welcome(request: Request, store: TheStore) -> JSONResponse:
    schedules = [state.id for state in list_schedules(store)]
    return JSONResponse(holder_of(request)._asdict() | {"schedules": schedules, "profiles": sorted(shipped_profiles())})


@data_router.get("/{id}")
def pulse(store: TheStore, schedule: ScheduleId, version: Version = None) -> Pulse:
    return pulse_of(store, schedule, version)


@data_router.get("/{id}/{number}")
def stored_chart(request: Request, store: TheStore, recent: Recent, schedule: ScheduleId, number: Number) -> Response:
    stamp, make = versions.stamp(store, schedule, number), partial(_chart_of, store, recent, schedule, number)
    return Response(request.app.state.charts.of(stamp, make), media_type="application/json")


def _chart_of(store: Store, recent: RecentVersions, schedule: str, number: int) -> bytes:
    outcome, before = versions.outcome(store, schedule, number), None
    with suppress(versions.NotStoredError):
        before = recent.load(schedule, number - 1) if outcome["changes"] is not None else None
    after, summary = recent.load(schedule, number), versions.summary(store, schedule, number)
    drawn = chart((before or after).schedule, after.schedule, outcome, summary["type"])
    return to_json(drawn | {"stamp": after.stamp, "entry": _entries(store, after.schedule, [summary])[0]})


@data_router.get("/{id}/{number}/history")
def history(store: TheStore, recent: Recent, schedule: ScheduleId, number: Number, reports: bool) -> JSONResponse:
    """A reporting floor makes thousands of versions, so its reports are listed only if asked for."""
    summaries = versions.history(store, schedule)
    listed = [summary for summary in summaries if reports or summary["type"] not in REPORTS]
    entries = _entries(store, recent.load(schedule, number).schedule, listed)
    return JSONResponse({"entries": entries, "unlisted": len(summaries) - len(listed)})


@data_router.get("/{id}/{number}/figures")
def figures(recent: Recent, schedule: ScheduleId, number: Number) -> JSONResponse:
    return JSONResponse(figures_for(recent.load(schedule, number).schedule))


def _entries(store: Store, schedule: reknit.Schedule, summaries: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Add the facts of each event but an export. Those from before a put may count by another clock, and are left out.

    Remarks go as text, so that long numbers stay exact.
    """
    put = max((summary["version"] for summary in summaries if summary["type"] == "put"), default=0)
    numbers = [summary["version"] for summary in summaries if summary["type"] != SYNCED and summary["version"] > put]
    bodies, entries = dict(zip(numbers, versions.events(store, schedule.id, numbers), strict=True)), []
    for summary in summaries:
        entry = {key: value for key, value in summary.items() if key not in _REMARKS}
        entry["remarks"] = to_json({key: summary[key] for key in _REMARKS if key in summary}).decode()
        if body := bodies.get(summary["version"]):
            with suppress(reknit.InputError):  # it is a later release's
                entry["facts"] = facts_of(versions.event_in(body), schedule)
        entries.append(entry)
    return entries
