"""Putting the API together, and running it."""

import socket
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from typing import Any

import structlog
import uvicorn
from anyio import CapacityLimiter
from fastapi import FastAPI

import reknit
from reknit_worker._config.logs import configure_logs
from reknit_worker._config.settings import Settings
from reknit_worker._http import dispatch, events, figures, schedules, sync, ui, ui_changes, ui_sheets
from reknit_worker._http.errors import explain_errors
from reknit_worker._http.guard import is_loopback, tokens_of
from reknit_worker._http.recent import RecentCharts, RecentVersions
from reknit_worker._http.requests import HeadAsGet, RouteByRawPath
from reknit_worker._render.schemas import definitions_of, event_schema
from reknit_worker._service.celery_app import create_app
from reknit_worker._store.connection import Store

log = structlog.get_logger()

_MOST_WAITING_CLIENTS = 1000
# A load balancer must be the one to close an idle connection, or it may send a request into one that is closing.
# Most wait 60 s, and Google's waits 600.
_KEEP_ALIVE_SECONDS = 620


def listen(settings: Settings) -> socket.socket:
    host, port = settings.http_host, settings.http_port
    tokens = [token for token, _ in tokens_of(settings)]
    if not is_loopback(host) and not tokens:
        raise reknit.InputError(
            f"setting http_host: {host} is not loopback; set REKNIT_READ_TOKEN or REKNIT_WRITE_TOKEN"
        )
    if settings.read_token is not None and settings.read_token == settings.write_token:
        raise reknit.InputError("setting read_token: it is the same as write_token, so every reader could write")
    if len(set(tokens)) < len(tokens):
        raise reknit.InputError("settings read_tokens and write_tokens: a token is given twice; each needs its own")
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise reknit.InputError(f"cannot listen on {host}:{port} (http_host, http_port): {error.strerror}") from None
    # asyncio turns Nagle's algorithm off only for sockets that name their protocol, and this one does not.
    return socket.socket(proto=socket.IPPROTO_TCP, fileno=listener.detach())


def run_server(store: Store, listener: socket.socket) -> None:
    configure_logs(store.settings)
    api = _create_api(store, lambda: server.should_exit)
    config = uvicorn.Config(api, log_config=None, timeout_graceful_shutdown=10, timeout_keep_alive=_KEEP_ALIVE_SECONDS)
    server: uvicorn.Server = uvicorn.Server(config)
    log.info("ready", host=store.settings.http_host, http_port=listener.getsockname()[1])
    with suppress(KeyboardInterrupt):
        server.run([listener])


def _create_api(store: Store, is_stopping: Callable[[], bool]) -> FastAPI:
    # The interactive documentation pages are off, since they load scripts from the internet.
    api = FastAPI(title="Reknit", version=version("reknit"), docs_url=None, redoc_url=None)
    api.state.store, api.state.celery, api.state.is_stopping = store, create_app(store.settings), is_stopping
    api.state.waiters, api.state.recent = CapacityLimiter(_MOST_WAITING_CLIENTS), RecentVersions(store)
    api.state.charts = RecentCharts()
    api.state.readers = CapacityLimiter(1)  # a large upload takes gigabytes to read, and threads would be no faster
    api.add_middleware(RouteByRawPath)
    api.add_middleware(HeadAsGet)
    for module in (events, schedules, sync, dispatch, figures, ui_changes, ui_sheets, ui):
        api.include_router(module.router)
    api.include_router(ui.data_router)

    @api.get("/healthz")
    def health() -> dict[str, bool]:
        """200 while Redis answers. Needs no token."""
        return {"redis": bool(store.redis.time())}  # with a full disk it refuses PING, but schedules can still be read

    explain_errors(api)
    _describe_bodies(api.openapi()["components"]["schemas"])
    return api


def _describe_bodies(schemas: dict[str, Any]) -> None:
    """Add what FastAPI cannot see. Models go in as they are read, which includes what is written."""
    prefix = "#/components/schemas/"
    event, definitions = event_schema(prefix)
    schemas |= definitions | definitions_of([reknit.Schedule], "validation", prefix) | {"Event": event}
    schemas["EventBatch"] = {"type": "array", "items": {"$ref": f"{prefix}Event"}}
    text = {"type": "string"}
    schemas["HTTPValidationError"] = {"type": "object", "properties": {"detail": text, "code": text}}
