"""The route that merges an uploaded export."""

import os
import re
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import Annotated, Any

from anyio import to_thread
from fastapi import APIRouter, Depends, Header, Query, Request, Response
from pydantic import BaseModel, ConfigDict, Field, create_model
from pydantic_core import to_json

import reknit
from reknit._internal import export_asking, reading_only, validated
from reknit_worker._http import uploads
from reknit_worker._http.binding import attributes_of, with_the_requests_own
from reknit_worker._http.events import outcome_if
from reknit_worker._http.figures import with_figures
from reknit_worker._http.guard import may_read, require_a_writer
from reknit_worker._http.recent import RecentVersions
from reknit_worker._http.requests import Recent, ScheduleId, TheStore, body, waiting
from reknit_worker._http.submitting import submit_in_order
from reknit_worker._messages.media_types import STRUCTURED
from reknit_worker._messages.syncs import SYNCED
from reknit_worker._service.commands import submission_for_workers
from reknit_worker._service.exports import sync_event
from reknit_worker._service.what_if import ask_what_if
from reknit_worker._store.connection import Store
from reknit_worker._store.envelope import limit_for

router = APIRouter()

Remarks = dict[str, list[str]]

_PAIRS = {"columns": "FIELD=HEADER", "tables": "KIND=SOURCE", "capacities": "RESOURCE=N"}
_READING = {name: field for name, field in reknit.ImportOptions.model_fields.items() if name != "profile"}
_FLAGS = {name: name.replace("_", "-") for name in _READING} | {
    "columns": "column",
    "tables": "table",
    "capacities": "capacity",
}
_AS_OPTIONS = {f"--{flag}": f"`{name}`" for name, flag in _FLAGS.items()}
_A_FILE = {"type": "string", "format": "binary"}
_A_FORM = {"type": "object", "properties": {"file": {"type": "array", "items": _A_FILE}, "profile": _A_FILE}}
_BODY = {
    "application/json": {"schema": {"type": "object"}},
    "text/csv": {"schema": _A_FILE},
    "application/octet-stream": {"schema": _A_FILE},
    uploads.FORM: {"schema": _A_FORM | {"required": ["file"]}},
}


class _Merging(BaseModel):
    """A misspelt `dry_run` must not be ignored."""

    model_config = ConfigDict(extra="forbid")

    partial: bool = Field(default=False, description="The export speaks only for what it names.")
    force: bool = Field(default=False, description="Merge an export that looks cut short, stale or another plant's.")
    dry_run: bool = Field(default=False, description="Answer as `/what-if` does, and store nothing.")
    figures: bool = Field(default=False, description="With `dry_run`, add the key `figures`.")
    at: str | None = Field(
        default=None, description="Ticks, a timestamp or `now`; by default the schedule's now, or the export's."
    )
    exported_at: str | None = Field(default=None, description="When the file was made, so that a stale one is refused.")
    profile: str | None = Field(default=None, description="The name of a profile that comes with Reknit.")
    wait: float = Field(default=0, ge=0, le=300, description="Seconds to wait for the result.")


_OPTIONS: dict[str, Any] = {
    name: (list[str], Field(default=[], description=f"{field.description} Each is {_PAIRS[name]}."))
    if name in _PAIRS
    else (field.annotation, field)
    for name, field in _READING.items()
}
SyncQuery: Any = create_model("SyncQuery", __base__=_Merging, **_OPTIONS)


@router.post(
    "/schedules/{id}/sync",
    status_code=202,
    dependencies=[Depends(may_read)],
    openapi_extra={"requestBody": {"required": True, "content": _BODY}},
)
async def sync(
    request: Request,
    store: TheStore,
    recent: Recent,
    schedule: ScheduleId,
    query: Annotated[SyncQuery, Query()],
    ce_id: Annotated[str | None, Header(description="The event's id. With the same one, a retry is safe.")] = None,
    ce_source: Annotated[str, Header(description="The event's source.")] = "reknit-http",
) -> Response:
    """Merge an export. The body is one JSON, CSV or xlsx file, or a form with several files and a `profile`.

    It becomes one event, whose attributes may be given as `ce-` headers. The answer is that of `/events`, or with
    `dry_run` that of `/what-if`. `notes` and `warnings` in it, or in its `data`, say how the files were read.
    """
    asked: _Merging = query
    event, remarks = await uploaded(request, store, recent, schedule, asked, ce_source)
    if not asked.dry_run:
        return await waiting(request, _submitted, store, event, asked.wait, remarks)
    outcome = await outcome_if(request, store, schedule, ask_what_if, event) | remarks
    if asked.figures:
        return await waiting(request, with_figures, recent, schedule, outcome)
    return Response(await waiting(request, to_json, outcome), media_type="application/json")


async def uploaded(
    request: Request, store: Store, recent: RecentVersions, schedule: str, asked: _Merging, source: str
) -> tuple[reknit.Event, Remarks]:
    if not asked.dry_run:
        require_a_writer(request)
    if asked.figures and not asked.dry_run:
        raise reknit.InputError("figures: it goes with dry_run; a stored version's are at /schedules/{id}/figures")
    attributes = with_the_requests_own(request, {"source": source} | attributes_of(request))
    await waiting(request, recent.load, schedule)  # an unknown one is refused before its upload
    content = await body(request, *limit_for(SYNCED, store.settings))

    def read() -> tuple[reknit.Event, Remarks]:
        current = recent.load(schedule).schedule
        return _event(content, request.headers.get("content-type", ""), current, asked, attributes)

    return await to_thread.run_sync(read, limiter=request.app.state.readers)


def _event(
    content: bytes, content_type: str, schedule: reknit.Schedule, asked: _Merging, attributes: dict[str, Any]
) -> tuple[reknit.Event, Remarks]:
    with TemporaryDirectory(prefix="reknit-") as folder, reading_only(Path(folder)):
        try:
            upload = uploads.saved(content, content_type, Path(folder))
            options = _options(asked, uploads.profile_for(upload, asked.profile, Path(folder)))
            export = export_asking(upload.files, schedule, options, None)
        except reknit.InputError as error:
            raise reknit.InputError(_for_the_client(str(error), folder)) from None
    at = datetime.now(UTC).isoformat() if asked.at == "now" else asked.at or attributes.get("time")
    data = asked.model_dump(include={"partial", "force", "exported_at"}) | {"at": at}
    own = {name: value for name, value in attributes.items() if name not in ("data", "data_base64", "datacontenttype")}
    event, notes = sync_event(schedule, export.document, [path.name for path in upload.files], data, own)
    remarks = {"notes": [n for n in export.notes if n not in export.warnings] + notes, "warnings": export.warnings}
    return event, {key: [_for_the_client(line, folder) for line in lines] for key, lines in remarks.items() if lines}


def _for_the_client(message: str, folder: str) -> str:
    """The reader speaks of the server's folder, and of the command line's flags."""
    return re.sub(r"--[a-z-]+", lambda flag: _AS_OPTIONS.get(flag[0], flag[0]), message.replace(folder + os.sep, ""))


def _options(asked: _Merging, profile: Path | None) -> reknit.ImportOptions:
    given = asked.model_dump(include=set(_READING))
    for name, shape in _PAIRS.items():
        if not all("=" in pair for pair in given[name]):
            raise reknit.InputError(f"{name}: each should be {shape}")
        split = str.rpartition if name == "capacities" else str.partition
        given[name] = {key: value for key, _, value in (split(pair, "=") for pair in given[name])}
    return validated(reknit.ImportOptions, given | {"profile": profile})


def _submitted(store: Store, event: reknit.Event, wait: float, remarks: Remarks) -> Response:
    (receipt,) = submit_in_order(store, [submission_for_workers(store, event)], monotonic() + wait if wait else None)
    if update := receipt.get("update"):
        return Response(to_json(update | {"data": update["data"] | remarks}), receipt["status"], media_type=STRUCTURED)
    accepted = {name: receipt[name] for name in ("source", "id", "duplicate")}
    return Response(to_json(accepted | remarks), 202, media_type="application/json")
