"""A planner's changes: previewing one, sending it, and learning what became of it. These are no part of the API."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Annotated, Any
from urllib.parse import unquote

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import JSONResponse
from fastapi.routing import APIRoute

import reknit
from reknit_worker._gantt.chart import chart
from reknit_worker._gantt.figures import figures_for
from reknit_worker._gantt.wording import facts_of, field_of, worded
from reknit_worker._http.binding import TheEvent
from reknit_worker._http.errors import status_of
from reknit_worker._http.events import outcome_if
from reknit_worker._http.guard import holder_of, may_read, require_a_writer
from reknit_worker._http.recent import RecentVersions
from reknit_worker._http.requests import Recent, ScheduleId, TheStore, explained, waiting
from reknit_worker._http.schedules import Number
from reknit_worker._http.sync import SyncQuery, uploaded
from reknit_worker._messages.errors import CodedError, code_of
from reknit_worker._messages.syncs import SYNCED
from reknit_worker._orders.copies import order_copy
from reknit_worker._service.commands import require_able_workers, submission_for_workers
from reknit_worker._service.previewed import DIFFERENCES
from reknit_worker._service.what_if import ask_what_if, ask_what_if_undone
from reknit_worker._store import intake, keys, updates
from reknit_worker._store.connection import Store

_SOURCE = "reknit/page"
# A browser has six connections for all its tabs, so none is held for long.
_SECONDS_FOR_A_RESULT = 1

EventId = Annotated[str, Query(alias="event", min_length=1, max_length=100)]


class _InPlainWords(APIRoute):
    """A refusal is worded for a planner, and names the `field` at fault apart."""

    def get_route_handler(self) -> Callable[[Request], Any]:
        handle: Callable[[Request], Awaitable[Response]] = super().get_route_handler()

        async def plainly_handled(request: Request) -> Response:
            try:
                return await handle(request)
            except reknit.InputError as error:
                schedule, message = None, explained(error)
                with suppress(reknit.InputError):
                    name = unquote(request.path_params["id"])
                    schedule = (await waiting(request, request.app.state.recent.load, name)).schedule
                answer = {"detail": worded(message, schedule), "code": code_of(error), "field": field_of(message)}
                return JSONResponse(answer, status_of(error))

        return plainly_handled


router = APIRouter(prefix="/ui", include_in_schema=False, dependencies=[Depends(may_read)], route_class=_InPlainWords)


@router.post("/{id}/events")
async def event(request: Request, store: TheStore, recent: Recent, event: TheEvent, dry_run: bool) -> Response:
    return await _previewed_or_sent(request, store, recent, event, dry_run, {})


@router.post("/{id}/sync")
async def sync(
    request: Request, store: TheStore, recent: Recent, schedule: ScheduleId, query: Annotated[SyncQuery, Query()]
) -> Response:
    event, remarks = await uploaded(request, store, recent, schedule, query, _SOURCE)
    return await _previewed_or_sent(request, store, recent, event, query.dry_run, remarks)


@router.post("/{id}/{number}/undo")
async def undo(
    request: Request,
    store: TheStore,
    recent: Recent,
    schedule: ScheduleId,
    number: Number,
    event: EventId,
    dry_run: bool,
    keep_past: bool,
    preview: str | None = None,
) -> Response:
    asked = intake.Undo(number, keep_past, preview)
    if dry_run:
        outcome = await outcome_if(request, store, schedule, ask_what_if_undone, schedule, asked)
        return await waiting(request, _chart_of, recent, schedule, outcome, None)
    require_a_writer(request)
    command = intake.undo_command(schedule, *asked, sender=holder_of(request).name)
    await waiting(request, require_able_workers, store, command)
    await waiting(request, intake.submit_command, store, command, keys.identity(_SOURCE, event))
    return JSONResponse({}, 202)


@router.get("/{id}/{number}/copy")
def copy_of_an_order(
    recent: Recent,
    schedule: ScheduleId,
    number: Number,
    order: str,
    name: str = "",
    hot: bool = True,
    quantity: Annotated[int | None, Query(ge=1, le=2**53)] = None,
) -> Response:
    stored = recent.load(schedule, number).schedule
    return JSONResponse(order_copy(stored, order, name, hot, "data.order", quantity=quantity))


@router.get("/{id}/result")
async def result(request: Request, store: TheStore, event: EventId) -> Response:
    """`version` is null while there is no result. A rejection is answered like any refusal."""
    ticket = updates.Ticket(keys.identity(_SOURCE, event), None, False)
    update = await waiting(request, updates.result_of, store, ticket, _SECONDS_FOR_A_RESULT)
    data = update["data"] if update else {}
    if "error" in data:
        raise CodedError(data["error"], data.get("code"))
    return JSONResponse({name: data.get(name) for name in ("version", *DIFFERENCES)})


async def _previewed_or_sent(
    request: Request, store: Store, recent: RecentVersions, event: reknit.Event, dry_run: bool, remarks: dict[str, Any]
) -> Response:
    if dry_run:
        outcome = await outcome_if(request, store, event.subject, ask_what_if, event)
        return await waiting(request, _chart_of, recent, event.subject, outcome | remarks, event)
    require_a_writer(request)
    await waiting(request, lambda: intake.submit_all(store, [submission_for_workers(store, event)]))
    return JSONResponse({}, 202)


def _chart_of(recent: RecentVersions, schedule: str, outcome: dict[str, Any], event: reknit.Event | None) -> Response:
    base, after = recent.load(schedule, outcome["version"]), reknit.Schedule.model_validate(outcome.pop("schedule"))
    drawn = chart(base.schedule, after, outcome, event.type if event else "undo")
    facts = facts_of(event, after) if event and event.type != SYNCED else None
    return JSONResponse(drawn | {"stamp": base.stamp, "facts": facts, "figures": figures_for(after, base.schedule)})
