"""The Gantt page and its data. These routes serve only the page, and are no part of the API."""

from contextlib import suppress

from fastapi import APIRouter, Depends, Request
from fastapi.responses import HTMLResponse, JSONResponse

import reknit
from reknit_worker._gantt.chart import chart
from reknit_worker._gantt.page import page
from reknit_worker._http.events import outcome_if
from reknit_worker._http.guard import may_read
from reknit_worker._http.requests import ScheduleId, TheEvent, TheStore, waiting
from reknit_worker._http.schedules import Number
from reknit_worker._store import versions

router = APIRouter(include_in_schema=False)


@router.get("/")
def index() -> HTMLResponse:
    """The page holds no data, so it needs no token; it asks for one."""
    return HTMLResponse(page(None), headers={"X-Frame-Options": "DENY"})


@router.get("/ui/{id}", dependencies=[Depends(may_read)])
def kept_versions(store: TheStore, schedule: ScheduleId) -> JSONResponse:
    """The page asks at every update, and a reporting floor's whole history is long."""
    kept = versions.kept(store, schedule)
    return JSONResponse([kept[0], kept[-1]])


@router.get("/ui/{id}/{number}", dependencies=[Depends(may_read)])
def stored_chart(store: TheStore, schedule: ScheduleId, number: Number) -> JSONResponse:
    outcome, before = versions.outcome(store, schedule, number), None
    with suppress(versions.NotStoredError):
        before = versions.load(store, schedule, number - 1) if outcome["cause"] else None
    after = versions.load(store, schedule, number, before).schedule
    return JSONResponse(
        chart(before.schedule if before else after, after, outcome, versions.summary(store, schedule, number)["type"])
    )


@router.post("/ui/what-if", dependencies=[Depends(may_read)])
async def what_if_chart(request: Request, store: TheStore, event: TheEvent) -> JSONResponse:
    outcome = await outcome_if(request, store, event)

    def drawn() -> JSONResponse:
        before = versions.load(store, event.subject, outcome["version"]).schedule
        return JSONResponse(chart(before, reknit.Schedule.model_validate(outcome.pop("schedule")), outcome, event.type))

    return await waiting(request, drawn)
