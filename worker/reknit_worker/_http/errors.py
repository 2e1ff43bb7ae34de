"""Every error's answer: a `detail` for people, and a `code` for programs."""

from collections.abc import Mapping

import structlog
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from redis import RedisError
from starlette.exceptions import HTTPException

import reknit
from reknit_worker._http.requests import explained
from reknit_worker._messages.errors import Code, code_of
from reknit_worker._service.commands import TooLargeError
from reknit_worker._service.what_if import WhatIfFailedError
from reknit_worker._store.formats import LaterFormatError
from reknit_worker._store.room import lack_of_room
from reknit_worker._store.versions import NotStoredError

log = structlog.get_logger()

_STATUSES: dict[type[Exception], int] = {NotStoredError: 404, TooLargeError: 413, LaterFormatError: 503}
_CODES: dict[int, Code] = {403: "forbidden", 404: "not_found", 412: "version_conflict", 413: "too_large"}


class HttpError(HTTPException):
    """For a status that does not tell the code."""

    def __init__(self, status: int, code: Code, detail: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(status, detail, headers)
        self.code = code


def explain_errors(api: FastAPI) -> None:
    for kind in (HTTPException, reknit.InputError, RequestValidationError, RedisError, WhatIfFailedError, Exception):
        api.add_exception_handler(kind, _explain)


def status_of(error: reknit.InputError) -> int:
    return _STATUSES.get(type(error), 422)


def _explain(request: Request, error: Exception) -> JSONResponse:
    match error:
        case HTTPException():
            code = error.code if isinstance(error, HttpError) else _CODES.get(error.status_code, "invalid")
            return _answer(error.status_code, code, error.detail, error.headers)
        case RedisError():
            log.warning("Redis is unavailable", error=lack_of_room(error) or str(error))
            detail = f"{lack_of_room(error) or 'Redis is unavailable'}; repeating the request is safe"
            return _answer(503, "redis_unavailable", detail, {"Retry-After": "1"})
        case RequestValidationError():
            return _answer(422, "invalid", "; ".join(f"{e['loc'][-1]}: {e['msg']}" for e in error.errors()))
        case WhatIfFailedError():
            return _answer(500, "engine_failed", explained(error))
        case reknit.InputError():
            return _answer(status_of(error), code_of(error), explained(error))
    return _answer(500, "internal", "the server failed on this request; see its log")


def _answer(status: int, code: Code, detail: str, headers: Mapping[str, str] | None = None) -> JSONResponse:
    return JSONResponse({"detail": detail, "code": code}, status, headers)
