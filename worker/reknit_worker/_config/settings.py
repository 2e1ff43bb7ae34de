"""Settings, from flags, the environment and a TOML file, in that order of precedence."""

import os
import re
import tomllib
import warnings
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, PydanticBaseSettingsSource, SettingsConfigDict

from reknit import InputError, Options, Policy
from reknit._internal import chosen_options, decode_file, reading, unknown_key
from reknit_worker._config.address import Address

_PREFIX = "REKNIT_"
_LARGEST_REDIS_VALUE = 512 * 2**20


def _pairs(given: Any) -> Any:
    """In the environment, tokens are written `Ann=TOKEN,Ben=TOKEN`."""
    if not isinstance(given, str):
        return given
    pairs = [[part.strip() for part in pair.split("=", 1)] for pair in given.split(",") if pair.strip()]
    if any(len(pair) < 2 for pair in pairs) or len(dict(pairs)) < len(pairs):
        raise ValueError("should be NAME=TOKEN for each, with commas between them and no name twice")
    return dict(pairs)


def _usable(token: SecretStr) -> SecretStr:
    """A token with a space or an `=` inside is most likely two, with the wrong sign between them."""
    if not re.fullmatch(r"[!-<>-~]{16,}=*", token.get_secret_value()):
        raise ValueError("each token needs 16 ASCII characters or more, with no space, and `=` only at its end")
    return token


_Holder = Annotated[str, Field(min_length=1, max_length=100)]
_Token = Annotated[SecretStr, AfterValidator(_usable)]
NamedTokens = Annotated[dict[_Holder, _Token], NoDecode, BeforeValidator(_pairs)]


class Settings(BaseSettings, Options):
    """The engine's options, and the service's own."""

    model_config = SettingsConfigDict(env_prefix=_PREFIX, env_ignore_empty=True, frozen=True, extra="forbid")

    redis_url: SecretStr = Field(
        default=SecretStr("redis://localhost:6379/0"),
        description="A redis://, unix:// or sentinel:// URL; for TLS, rediss:// or sentinels://.",
    )
    sentinel_master: str = Field(default="mymaster", description="The name under which Sentinel knows the master.")
    sentinel_password: SecretStr | None = Field(default=None, description="The Sentinels' own password.")
    redis_disk: Path | None = Field(
        default=None, description="A folder on the disk that Redis writes to, so that a metric tells how full it is."
    )

    concurrency: int | None = Field(
        default=None,
        ge=1,
        le=1024,
        description="A worker's repair processes; by default its cores divided by `threads`.",
    )
    metrics_host: str = Field(default="127.0.0.1", description="The address of /metrics, /healthz and /readyz.")
    metrics_port: int = Field(default=9464, ge=0, le=65535, description="The port of /metrics; 0 takes a free one.")
    log_level: Literal["debug", "info", "warning", "error"] = Field(
        default="info", description="The least level logged."
    )
    log_format: Literal["auto", "json", "text"] = Field(
        default="auto", description="`auto` is text on a terminal and JSON elsewhere."
    )
    shorten_under_backlog: bool = Field(
        default=True, description="Let a schedule's waiting events share one search, and waiting schedules one cut-off."
    )
    date_guard: bool = Field(
        default=True, description="Reject an event dated past the whole plan and over a day ahead; off for simulations."
    )
    max_attempts: int = Field(default=5, ge=1, description="How often a failing event is tried before it is rejected.")
    max_tasks_per_child: int | None = Field(default=None, ge=1, description="Replace a process after so many tasks.")
    max_event_bytes: int = Field(
        default=4 * 2**20, ge=1024, description="Larger events are rejected, unless they are syncs."
    )
    max_export_bytes: int = Field(
        default=128 * 2**20, ge=1024, le=_LARGEST_REDIS_VALUE, description="Larger syncs and uploads are rejected."
    )
    cached_activities: int = Field(
        default=250_000, ge=0, description="How many activities each process keeps in memory, at about 2.5 kB each."
    )

    http_host: str = Field(default="127.0.0.1", description="The API's address; any but loopback needs a token.")
    http_port: int = Field(default=8080, ge=0, le=65535, description="The API's port; 0 takes a free one.")
    read_token: SecretStr | None = Field(
        default=None, min_length=16, description="Lets a client read, and ask for previews."
    )
    write_token: SecretStr | None = Field(default=None, min_length=16, description="Lets a client read and write.")
    read_tokens: NamedTokens = Field(default={}, description="Further read tokens, by the name of who holds each.")
    write_tokens: NamedTokens = Field(default={}, description="Further write tokens. The history gives their names.")
    max_schedule_bytes: int = Field(default=128 * 2**20, ge=1024, description="The largest put, or batch of events.")

    mqtt_url: SecretStr = Field(
        default=SecretStr("mqtt://localhost:1883"), description="The broker, as mqtt:// or mqtts://, with any login."
    )
    mqtt_version: Annotated[Literal["auto", "5", "3.1.1"], BeforeValidator(str)] = Field(
        default="auto", description="`auto` speaks MQTT 5, or 3.1.1 to a broker that refuses it."
    )
    mqtt_events_topic: str = Field(default="reknit/events/#", min_length=1, description="The topic filter for events.")
    mqtt_updates_topic: str = Field(
        default="reknit/updates", pattern=r"^[^#+]+$", description="Updates go to this topic, then / and the schedule."
    )
    mqtt_client_id: str = Field(
        default="reknit", min_length=1, description="The session's name. Each bridge needs its own."
    )
    mqtt_ca_file: Path | None = Field(
        default=None, description="The broker's certificate authority; by default the system's."
    )
    mqtt_cert_file: Path | None = Field(default=None, description="A client certificate and its key, as PEM.")

    archive_after: int | None = Field(
        default=None, ge=0, description="Archive orders this many ticks after their end; by default never."
    )
    keep_versions: int = Field(
        default=200,
        ge=2,
        description="The versions kept of each schedule; up to 49 more may stay. Ten reports count as one.",
    )
    keep_updates: int = Field(default=10_000, ge=1, description="Entries kept in reknit:updates.")
    keep_dead_letters: int = Field(default=1000, ge=1, description="Dead letters kept.")
    keep_seen: int = Field(default=200_000, ge=1, description="Events remembered, to recognise duplicates.")

    @property
    def address(self) -> Address:
        password = self.sentinel_password.get_secret_value() if self.sentinel_password else None
        return Address(self.redis_url.get_secret_value(), self.sentinel_master, password)

    def engine_options(self, policy: Policy | None, flags: Iterable[str] = ()) -> dict[str, Any]:
        """Return the keywords for `recover`. Only the settings that were given as `flags` beat a schedule's policy."""
        return chosen_options(dict(self), policy, {name: getattr(self, name) for name in flags})

    @field_validator("redis_url")
    @classmethod
    def _is_usable(cls, url: SecretStr) -> SecretStr:
        Address(url.get_secret_value()).servers()
        return url

    @classmethod
    def settings_customise_sources(
        cls, settings_cls: type[BaseSettings], init_settings: PydanticBaseSettingsSource, *args: Any, **kwargs: Any
    ) -> tuple[PydanticBaseSettingsSource, ...]:
        return init_settings, kwargs["env_settings"]


def load_settings(config: Path | None = None, **flags: Any) -> Settings:
    """Flags that are None were not given."""
    in_environment = _names_in_environment()
    from_file = {} if config is None else _read_toml(config)
    given = {name: value for name, value in flags.items() if value is not None}
    try:
        return Settings(**{name: value for name, value in from_file.items() if name not in in_environment} | given)
    except ValidationError as error:
        name = str(error.errors()[0]["loc"][0])
        flag = f"--{name.replace('_', '-')}"
        source = flag if name in given else _PREFIX + name.upper() if name in in_environment else str(config)
        # The value is left out, since it may hold a password.
        raise InputError(
            f"setting {name} ({source}): {error.errors()[0]['msg'].removeprefix('Value error, ')}"
        ) from None


def _read_toml(path: Path) -> dict[str, Any]:
    with reading(path) as data:
        try:
            values = tomllib.loads(decode_file(data, None, warnings.warn).replace("\r\n", "\n").replace("\r", "\n"))
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"not TOML: {error}") from None
        for key in values:
            if key not in Settings.model_fields:
                raise InputError(unknown_key(key, frozenset(Settings.model_fields)))
        return values


def _names_in_environment() -> set[str]:
    """A near miss is an error. Other strangers are only reported, since platforms add variables of their own."""
    known = [*Settings.model_fields, "config", "uncompiled"]  # the engine reads the last as it is imported
    names = {
        key[len(_PREFIX) :].lower() for key, value in os.environ.items() if key.upper().startswith(_PREFIX) and value
    }
    for name in sorted(names.difference(known)):
        if nearest := get_close_matches(name, known, n=1, cutoff=0.85):
            raise InputError(f"unknown setting {_PREFIX}{name.upper()} (did you mean {_PREFIX}{nearest[0].upper()}?)")
        warnings.warn(f"{_PREFIX}{name.upper()} is not a setting, and is ignored", stacklevel=1)
    return names
