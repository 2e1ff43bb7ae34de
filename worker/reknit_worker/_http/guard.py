"""Who may do what."""

from collections.abc import Iterator
from hmac import compare_digest
from ipaddress import ip_address
from typing import Annotated, NamedTuple
from urllib.parse import urlsplit

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from reknit_worker._config.settings import Settings
from reknit_worker._http.errors import HttpError

Credentials = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


class Holder(NamedTuple):
    """Who has sent a request. Without tokens, anyone may write."""

    name: str | None = None
    may_write: bool = True
    has_a_token: bool = False


def tokens_of(settings: Settings) -> Iterator[tuple[bytes, Holder]]:
    kinds = (settings.read_token, settings.read_tokens, False), (settings.write_token, settings.write_tokens, True)
    for unnamed, named, may_write in kinds:
        for name, token in ((None, unnamed), *named.items()):
            if token is not None:
                yield token.get_secret_value().encode(), Holder(name, may_write, True)


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


async def may_read(request: Request, credentials: Credentials) -> None:
    tokens, given = list(tokens_of(request.app.state.store.settings)), credentials.credentials if credentials else ""
    holders = [holder for token, holder in tokens if compare_digest(token, given.encode())]
    if not tokens:
        _refuse_other_sites(request)
    elif not holders:
        raise HttpError(
            401, "unauthorized", "Authorization: a valid bearer token is needed", {"WWW-Authenticate": "Bearer"}
        )
    request.state.holder = holders[0] if tokens else Holder()


async def may_write(request: Request, credentials: Credentials) -> None:
    await may_read(request, credentials)
    require_a_writer(request)


def holder_of(request: Request) -> Holder:
    holder: Holder = request.state.holder
    return holder


def require_a_writer(request: Request) -> None:
    if not holder_of(request).may_write:
        raise HttpError(403, "read_only", "Authorization: this needs the write token")


def _refuse_other_sites(request: Request) -> None:
    """Without tokens, only this keeps a web page from using an operator's browser. With them, it lacks the token."""
    host, origin = request.headers.get("host", ""), request.headers.get("origin")
    try:
        name = urlsplit(f"//{host}").hostname or ""
    except ValueError:
        name = ""
    # A site can point its own name at 127.0.0.1, but the browser still sends that name.
    if not is_loopback(name):
        raise HTTPException(403, "Host: without a token, only localhost and loopback addresses are served")
    if origin is not None and origin.partition("://")[2] != host:
        raise HTTPException(403, "Origin: requests from other sites are refused")
