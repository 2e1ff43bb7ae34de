"""Reading CloudEvents from a request, in the structured, the binary and the batched mode."""

import re
from contextlib import suppress
from typing import Annotated, Any
from urllib.parse import unquote

from anyio import to_thread
from fastapi import Depends, HTTPException, Request

import reknit
from reknit._internal import validated
from reknit_worker._config.settings import Settings
from reknit_worker._http.guard import holder_of
from reknit_worker._http.requests import TheStore, body, json_body, media_type_of, parsed, require_json, require_within
from reknit_worker._messages.attributes import SENDER
from reknit_worker._messages.media_types import STRUCTURED, holds_whole_events, is_a_whole_event, is_json
from reknit_worker._messages.syncs import SYNCED
from reknit_worker._store.envelope import Envelope, limit_for, may_be_a_sync

_MOST_IN_A_BATCH = 10_000
_UNLABELLED = ("", "application/octet-stream")
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"')


async def one_event(request: Request, store: TheStore) -> reknit.Event:
    media, settings = media_type_of(request), store.settings
    if media == STRUCTURED or (not holds_whole_events(media) and not _attribute_headers(request)):
        require_json(request)
        document = await parsed(data := await _event_body(request, settings, None))
    elif holds_whole_events(media):
        raise HTTPException(
            415, f"Content-Type: should be {STRUCTURED}; only JSON is read, and batches only at /events"
        )
    else:
        document = attributes_of(request)
        if data := await _event_body(request, settings, document.get("type")):  # a tick of the clock needs none
            if media not in _UNLABELLED and not is_json(media):
                raise HTTPException(415, "Content-Type: an event's data should be application/json, or end in +json")
            content = await parsed(data)
            document = content if is_a_whole_event(content) else document | {"data": content}
    require_within(len(data), *limit_for(Envelope(document).attribute("type"), settings))
    return await to_thread.run_sync(event_in, request, document)


TheEvent = Annotated[reknit.Event, Depends(one_event)]


async def batch(request: Request, store: TheStore) -> list[Any]:
    documents = await json_body(request, store.settings.max_schedule_bytes, "max_schedule_bytes")
    if not isinstance(documents, list):
        raise reknit.InputError("a batch should be a JSON array of events")
    if len(documents) > _MOST_IN_A_BATCH:
        raise HTTPException(413, f"the batch has {len(documents):,} events, over the limit of {_MOST_IN_A_BATCH:,}")
    return documents


def event_in(request: Request, document: Any) -> reknit.Event:
    return validated(reknit.Event, with_the_requests_own(request, document))


def with_the_requests_own(request: Request, document: Any) -> Any:
    """An event without a trace context of its own takes the request's. Only a token can say who has sent it."""
    if not isinstance(document, dict):
        return document
    if (holder := holder_of(request)).has_a_token:
        document = {name: value for name, value in document.items() if name != SENDER}
        document |= {SENDER: holder.name} if holder.name else {}
    if document.get("traceparent") is None and "traceparent" in request.headers:
        states = ",".join(request.headers.getlist("tracestate"))
        document = document | {"traceparent": request.headers["traceparent"], "tracestate": states or None}
    return document


async def _event_body(request: Request, settings: Settings, kind: str | None) -> bytes:
    """Without a header that gives the type, only the body tells which limit holds."""
    limits = [limit_for(kind, settings)] if kind else [limit_for(None, settings), limit_for(SYNCED, settings)]
    data = await body(request, *max(limits))
    if len(data) > settings.max_event_bytes and not kind and not await to_thread.run_sync(may_be_a_sync, data):
        require_within(len(data), *limit_for(None, settings))
    return data


def _attribute_headers(request: Request) -> list[tuple[str, str]]:
    return [(name, value) for name, value in request.headers.items() if name.startswith("ce-")]


def attributes_of(request: Request) -> dict[str, Any]:
    attributes: dict[str, Any] = {}
    for header, written in _attribute_headers(request):
        value = _header_value(header, written)
        if attributes.setdefault(header.removeprefix("ce-"), value) != value:
            raise reknit.InputError(f"{header}: the header is given twice, with different values")
    content_type = request.headers.get("content-type")
    return attributes | ({"datacontenttype": content_type} if content_type else {})


def _header_value(header: str, written: str) -> str:
    if quoted := _QUOTED.fullmatch(written):
        written = re.sub(r"\\(.)", r"\1", quoted[1])
    # Headers arrive as Latin-1. Senders that skip the percent-encoding mostly write UTF-8.
    with suppress(UnicodeDecodeError):
        written = written.encode("latin-1").decode()
    try:
        return unquote(written, errors="strict")
    except UnicodeDecodeError:
        raise reknit.InputError(f"{header}: its percent-encoded bytes are not valid UTF-8") from None
