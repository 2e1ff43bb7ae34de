"""One Redis URL, spelt out for redis-py, for Celery and for error messages."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any
from urllib.parse import SplitResult, parse_qs, quote, unquote, urlsplit

if TYPE_CHECKING:
    from redis import Redis

_TIMEOUTS: dict[str, Any] = {"socket_timeout": 2, "socket_connect_timeout": 1}


@dataclass(frozen=True)
class Address:
    url: str = field(repr=False)
    sentinel_master: str = "mymaster"
    sentinel_password: str | None = field(default=None, repr=False)

    def __str__(self) -> str:
        """Say where, without any password."""
        return ", ".join(s.path if s.scheme == "unix" else f"{s.hostname}:{_port(s)}" for s in self.servers())

    def redacted(self, text: str) -> str:
        """Some errors of redis-py quote a connection's arguments."""
        given = [self.sentinel_password, *parse_qs(self.servers()[0].query).get("password", [])]
        for password in filter(None, given + [server.password for server in self.servers()]):
            text = text.replace(password, "***").replace(unquote(password), "***")
        return text

    def servers(self) -> list[SplitResult]:
        """Sentinels are given as Celery spells them, with `;` between their URLs. Errors never quote the URL."""
        try:
            servers = [
                urlsplit(url) for url in (self.url.split(";") if self.url.startswith("sentinel") else [self.url])
            ]
            usable = all(s.path if s.scheme == "unix" else s.hostname and _port(s) for s in servers)
            _database(servers[0])
        except ValueError:
            usable = False
        if not usable or not {server.scheme for server in servers} <= {"redis", "rediss", "unix", "sentinel"}:
            raise ValueError(
                "should be like redis://user:password@host:6379/0, with rediss://, unix:// or sentinel:// as other"
                " schemes, and with any of / ? # @ ; in the password percent-encoded"
            )
        return servers

    def client(self) -> Redis:
        """Return a client that fails at once; its callers know what is safe to repeat."""
        from redis import Redis
        from redis.backoff import NoBackoff
        from redis.retry import Retry
        from redis.sentinel import Sentinel

        options = {**_TIMEOUTS, "retry": Retry(NoBackoff(), 0), "protocol": 2, "max_connections": 2000}
        first = self.servers()[0]
        if first.scheme != "sentinel":
            return Redis.from_url(self.url, **options)
        sentinel = Sentinel(
            [(str(server.hostname), _port(server)) for server in self.servers()],
            sentinel_kwargs={**options, "password": self.sentinel_password},
        )
        login: dict[str, Any] = {
            "username": unquote(first.username or "") or None,
            "password": unquote(first.password or "") or None,
        }
        master: Redis = sentinel.master_for(self.sentinel_master, db=_database(first), **options | login)
        return master

    def celery_settings(self) -> dict[str, Any]:
        first = self.servers()[0]
        transport = {**_TIMEOUTS, "health_check_interval": 2}
        login = f"{first.netloc.rpartition('@')[0]}@" if "@" in first.netloc else ""
        query = {name: values[-1] for name, values in parse_qs(first.query).items()}
        if "password" in query:
            login = f"{quote(query.get('username', ''), safe='')}:{quote(query['password'], safe='')}@"
        settings: dict[str, Any] = {"broker_transport_options": transport}
        if first.scheme == "unix":
            return settings | {"broker_url": f"redis+socket://{login}{first.path}?virtual_host={_database(first)}"}
        if first.scheme == "sentinel":
            transport["master_name"] = self.sentinel_master
            transport["sentinel_kwargs"] = {**_TIMEOUTS, "password": self.sentinel_password}
        if first.scheme == "rediss":
            from redis.connection import parse_url

            # Left to itself, Celery would not verify the server's certificate.
            given = {name: value for name, value in parse_url(self.url).items() if name.startswith("ssl_")}  # type: ignore[no-untyped-call]
            settings["broker_use_ssl"] = {"ssl_cert_reqs": "required", "ssl_check_hostname": True, **given}
        scheme = "sentinel" if first.scheme == "sentinel" else "redis"
        hosts = [server.netloc.rpartition("@")[2] for server in self.servers()]
        return settings | {"broker_url": ";".join(f"{scheme}://{login}{host}/{_database(first)}" for host in hosts)}


def _port(server: SplitResult) -> int:
    return server.port or (26379 if server.scheme == "sentinel" else 6379)


def _database(server: SplitResult) -> int:
    in_path = "" if server.scheme == "unix" else server.path.strip("/")
    return int(parse_qs(server.query).get("db", [in_path or "0"])[-1])
