"""Reading requests: bounded bodies, CloudEvents in both modes, and ids in paths."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar
from urllib.parse import unquote

from anyio import to_thread
from fastapi import Depends, HTTPException, Request
from starlette.types import ASGIApp, Receive, Scope, Send

import reknit
from reknit._internal import decode, parse_json, validated
from reknit_worker._http.recent import RecentVersions
from reknit_worker._store.connection import Store

T = TypeVar("T")


class RouteByRawPath:
    """An id may hold a slash, so paths are matched before they are percent-decoded."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        raw = scope.get("raw_path")
        await self._app(scope | {"path": raw.decode("latin-1")} if raw else scope, receive, send)  # type: ignore[operator]


async def _store(request: Request) -> Store:
    store: Store = request.app.state.store
    return store


async def _recent(request: Request) -> RecentVersions:
    recent: RecentVersions = request.app.state.recent
    return recent


async def _schedule_id(id: str) -> str:
    return unquote(id)


TheStore = Annotated[Store, Depends(_store)]
Recent = Annotated[RecentVersions, Depends(_recent)]
ScheduleId = Annotated[str, Depends(_schedule_id)]


async def waiting(request: Request, function: Callable[..., T], *args: Any) -> T:
    """Block in a pool of its own, so that many waiting clients cannot keep the others from being served."""
    return await to_thread.run_sync(function, *args, limiter=request.app.state.waiters, abandon_on_cancel=True)


async def json_body(request: Request, most_bytes: int, setting: str) -> Any:
    media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    binary_mode = media_type == "" and "ce-specversion" in request.headers
    if media_type not in ("application/json", "application/cloudevents+json") and not binary_mode:
        raise HTTPException(415, "Content-Type: should be application/json or application/cloudevents+json")
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if max(len(body), int(request.headers.get("content-length", 0))) > most_bytes:
            raise HTTPException(413, f"the body is over the limit of {most_bytes} bytes ({setting})")
    if not body and "ce-specversion" in request.headers:
        return {}  # in binary mode, an event without data, such as a tick of the clock
    return await to_thread.run_sync(lambda: parse_json(decode(bytes(body))))


async def _event(request: Request, store: TheStore) -> reknit.Event:
    document = await json_body(request, store.settings.max_event_bytes, "max_event_bytes")
    attributes = {name[3:]: unquote(value) for name, value in request.headers.items() if name.startswith("ce-")}
    if attributes and "cloudevents" not in request.headers.get("content-type", "").lower():
        document = {**attributes, "data": document}
    return await to_thread.run_sync(validated, reknit.Event, document)


TheEvent = Annotated[reknit.Event, Depends(_event)]


def body_of(schema: str, *media_types: str) -> dict[str, Any]:
    """Describe, for OpenAPI, a body that the route reads itself."""
    content = {media_type: {"schema": {"$ref": f"#/components/schemas/{schema}"}} for media_type in media_types}
    return {"requestBody": {"required": True, "content": content}}
