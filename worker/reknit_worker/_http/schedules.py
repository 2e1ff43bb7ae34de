"""Routes for stored schedules and their versions."""

from difflib import get_close_matches
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Header, HTTPException, Path, Query, Request, Response
from fastapi.responses import JSONResponse

import reknit
from reknit._internal import advice, feasible_schedule, validated
from reknit_worker._http.errors import HttpError
from reknit_worker._http.guard import holder_of, may_read, may_write
from reknit_worker._http.requests import ScheduleId, TheStore, body_of, json_body, waiting
from reknit_worker._service.commands import RefusedError, execute, take_back
from reknit_worker._store import overview, versions
from reknit_worker._store.connection import Store
from reknit_worker._store.intake import put_command

router = APIRouter(prefix="/schedules", dependencies=[Depends(may_read)])

_COMMAND_SECONDS = 30
_A_SCHEDULE: dict[int | str, dict[str, Any]] = {
    200: {"model": reknit.Schedule},
    304: {"description": "The ETag still matches."},
}

Number = Annotated[int, Path(ge=1, le=2**53)]
Condition = Annotated[str | None, Header()]


@router.get("")
def list_schedules(store: TheStore) -> list[overview.ScheduleState]:
    return [state for state in overview.overview(store).schedules if state.version]


@router.get("/{id}", responses=_A_SCHEDULE)
def get_schedule(store: TheStore, schedule: ScheduleId, if_none_match: Condition = None) -> Response:
    """The current version. Its number is in the header `Reknit-Version`."""
    return get_version(store, schedule, versions.current_number(store, schedule), if_none_match)


@router.put("/{id}", dependencies=[Depends(may_write)], openapi_extra=body_of({"application/json": "Schedule"}))
async def put_schedule(
    request: Request, store: TheStore, schedule: ScheduleId, if_match: Condition = None, if_none_match: Condition = None
) -> Response:
    """Store a feasible schedule as the next version, after the events accepted so far.

    `If-Match: ETAG` or `If-None-Match: *` makes it conditional (412). 202 means that it still waits behind events.
    `notes`, if there are any, point out what is valid but seldom meant.
    """
    document = await json_body(request, store.settings.max_schedule_bytes, "max_schedule_bytes")
    return await waiting(request, _put, store, schedule, document, if_match, if_none_match, holder_of(request).name)


@router.get("/{id}/versions")
def list_versions(store: TheStore, schedule: ScheduleId) -> list[dict[str, Any]]:
    """A summary of each kept version, oldest first."""
    return versions.history(store, schedule)


@router.get("/{id}/versions/{number}", responses=_A_SCHEDULE)
def get_version(store: TheStore, schedule: ScheduleId, number: Number, if_none_match: Condition = None) -> Response:
    headers = _headers(store, schedule, number)
    if if_none_match is not None and _matches(if_none_match, headers["ETag"]):
        return Response(status_code=304, headers=headers)
    return Response(versions.load(store, schedule, number).schedule.model_dump_json(), 200, headers, "application/json")


@router.get("/{id}/versions/{number}/outcome")
def get_outcome(store: TheStore, schedule: ScheduleId, number: Number) -> JSONResponse:
    """The data of the version's update, with the lists that were too long to publish."""
    return JSONResponse(versions.outcome(store, schedule, number))


@router.post("/{id}/versions/{number}/undo", dependencies=[Depends(may_write)])
async def undo_version(
    request: Request,
    store: TheStore,
    schedule: ScheduleId,
    number: Number,
    keep_past: Annotated[bool, Query(description="Keep now and all started work as they are.")] = False,
    if_match: Condition = None,
) -> JSONResponse:
    """Publish a new version as if the event that made this one had never come. The later events still count.

    200 with the data of its update, 409 with the reason for a refusal, or 202 while it waits for a worker.
    `If-Match: ETAG` makes it conditional on the current version (412).
    """
    for name in request.query_params:
        if name != "keep_past" and get_close_matches(name.lower(), ["keep_past"], cutoff=0.7):
            raise reknit.InputError(f"{name}: did you mean keep_past? Without it, the past would be rewritten")
    expected = await waiting(request, _matching_version, store, schedule, if_match) if if_match else None
    options = {"keep_past": keep_past, "if_version": expected, "sender": holder_of(request).name}
    try:
        data = await waiting(request, lambda: take_back(store, schedule, number, _COMMAND_SECONDS, **options))
    except RefusedError as error:
        raise HttpError(412 if error.code == "version_conflict" else 409, error.code, str(error)) from None
    return JSONResponse({"version": None}, 202) if data is None else JSONResponse(data)


def _put(
    store: Store, name: str, document: Any, if_match: str | None, if_none_match: str | None, sender: str | None
) -> Response:
    schedule = feasible_schedule(validated(reknit.Schedule, document))
    if schedule.id != name:
        raise reknit.InputError(f"id: the body is schedule {schedule.id!r}, but the path names {name!r}")
    if if_none_match not in (None, "*"):
        raise reknit.InputError("If-None-Match: on a put, only * is supported")
    expected = _matching_version(store, name, if_match) if if_match else 0 if if_none_match else None
    try:
        stored = execute(store, put_command(schedule, expected, sender), _COMMAND_SECONDS)
    except RefusedError as error:
        raise HTTPException(412, str(error)) from None
    notes = {"notes": found} if (found := advice(schedule)) else {}
    if stored is None:
        return JSONResponse({"version": None} | notes, 202)
    number = stored["version"]
    return JSONResponse({"version": number} | notes, 201 if number == 1 else 200, _headers(store, name, number))


def _matching_version(store: Store, schedule: str, if_match: str) -> int | None:
    try:
        number = versions.current_number(store, schedule)
    except versions.NotStoredError as error:
        raise HTTPException(412, f"If-Match: {error}") from None
    if not _matches(if_match, _headers(store, schedule, number)["ETag"]):
        raise HTTPException(412, f"If-Match: schedule {schedule!r} is at version {number} now")
    return None if if_match == "*" else number


def _headers(store: Store, schedule: str, number: int) -> dict[str, str]:
    etag = f'"{number}-{versions.stamp(store, schedule, number)[:12]}"'
    return {"ETag": etag, "Reknit-Version": str(number), "Cache-Control": "no-cache"}


def _matches(condition: str, etag: str) -> bool:
    return condition == "*" or etag in (tag.strip().removeprefix("W/") for tag in condition.split(","))
