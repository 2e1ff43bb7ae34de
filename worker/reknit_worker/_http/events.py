"""Routes for events in, updates out, and what-if."""

import json
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Header, Query, Request
from fastapi.responses import JSONResponse, StreamingResponse
from redis import RedisError

import reknit
from reknit_worker._http.binding import TheEvent, batch, one_event
from reknit_worker._http.errors import HttpError
from reknit_worker._http.figures import with_figures
from reknit_worker._http.guard import may_read, may_write
from reknit_worker._http.requests import Recent, TheStore, body_of, media_type_of, waiting
from reknit_worker._http.submitting import submit_batch, submit_one
from reknit_worker._messages.media_types import BATCHED, STRUCTURED
from reknit_worker._service.what_if import ask_what_if
from reknit_worker._store import updates, versions
from reknit_worker._store.connection import Store

router = APIRouter()

_EVENT_BODY = body_of({STRUCTURED: "Event"})
_EVENTS_BODY = body_of({STRUCTURED: "Event", BATCHED: "EventBatch"})
_WHAT_IF_SECONDS = 60
_POSITION = r"^\d{1,19}-\d{1,19}$"


@router.post("/events", status_code=202, dependencies=[Depends(may_write)], openapi_extra=_EVENTS_BODY)
async def submit_event(
    request: Request,
    store: TheStore,
    wait: Annotated[float, Query(ge=0, le=300, description="Seconds to wait for the result.")] = 0,
) -> JSONResponse:
    """Submit a CloudEvent in structured or binary mode, or a batch of them.

    202 once Redis has it. With `wait`: 200 and its update, 422 and its rejection, or still 202 if there is no
    result in time. A duplicate has no second effect, and gets the first one's result.

    A batch is answered with a list that has each event's `status`, and its `update` or the `detail` of its refusal.
    The answer's own status is 202 or 200 if that is every event's, and else 207.
    """
    if media_type_of(request) == BATCHED:
        return await waiting(request, submit_batch, store, request, await batch(request, store), wait)
    return await waiting(request, submit_one, store, await one_event(request, store), wait)


@router.post(
    "/what-if", dependencies=[Depends(may_read)], openapi_extra=_EVENT_BODY, responses={200: {"model": reknit.Outcome}}
)
async def what_if(
    request: Request,
    store: TheStore,
    recent: Recent,
    event: TheEvent,
    figures: Annotated[bool, Query(description="Add the key `figures`, which compares them with `version`'s.")] = False,
) -> JSONResponse:
    """The outcome that an event would have on the current `version`, computed by a worker. Nothing is committed.

    To publish this very plan, send the same event with the answer's `preview` as its attribute `reknitpreview`.
    """
    outcome = await outcome_if(request, store, event.subject, ask_what_if, event)
    if figures:
        return await waiting(request, with_figures, recent, event.subject, outcome)
    return await waiting(request, JSONResponse, outcome)


@router.get("/updates", dependencies=[Depends(may_read)], response_class=StreamingResponse)
async def follow_updates(
    request: Request,
    store: TheStore,
    schedule: Annotated[str | None, Query(description="Only this schedule's updates.")] = None,
    last_event_id: Annotated[str | None, Header(pattern=_POSITION, description="Resume after this id.")] = None,
) -> StreamingResponse:
    """Server-sent events, each holding one CloudEvent. An event named `gap` says that some are gone."""
    position = last_event_id or await waiting(request, updates.latest_id, store)
    headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
    return StreamingResponse(
        _stream(request, store, position, schedule), headers=headers, media_type="text/event-stream"
    )


async def outcome_if(
    request: Request, store: Store, schedule: str, ask: Callable[..., dict[str, Any] | None], *question: Any
) -> dict[str, Any]:
    await waiting(request, versions.current_number, store, schedule)
    answer = await waiting(request, ask, store, request.app.state.celery, *question, _WHAT_IF_SECONDS)
    if answer is None:
        raise HttpError(503, "no_worker", "no worker answered; does `reknit status` show one?")
    return answer


async def _stream(request: Request, store: Store, position: str, schedule: str | None) -> AsyncIterator[bytes]:
    """Ends if Redis fails or the server stops; the client then resumes from the last id."""
    yield f"retry: 1000\nid: {position}\n\n".encode()
    with suppress(RedisError):
        while not request.app.state.is_stopping() and not request.scope.get("is_head"):
            resumes_at, batch = await waiting(request, updates.follow, store, position, 1000)
            if resumes_at is not None:
                position = resumes_at
                yield f"event: gap\nid: {position}\ndata: {{}}\n\n".encode()
            for entry, update in batch:
                if schedule in (None, json.loads(update).get("subject")):
                    yield b"id: %s\ndata: %s\n\n" % (entry.encode(), update)
                position = entry
            yield b":\n\n"  # keeps proxies from closing a quiet stream
