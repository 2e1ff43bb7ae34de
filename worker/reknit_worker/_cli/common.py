"""What commands share: flags made from the settings, the connection, and exit statuses."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NoReturn, get_args, get_origin

import click
from pydantic import BaseModel, SecretStr
from pydantic_core import to_json

import reknit
from reknit_worker._render import printable
from reknit_worker._settings import Settings, load_settings

if TYPE_CHECKING:
    from reknit_worker._store.connection import Store

PARTIAL, BAD_INPUT, NO_ANSWER = 1, 2, 3

ENGINE_SETTINGS = tuple(reknit.Options.model_fields)
REDIS_SETTINGS = ("redis_url", "sentinel_master")

Command = Callable[..., None]
FILE = click.Path(dir_okay=False, path_type=Path)

all_flag = click.option("--all", "in_full", is_flag=True, help="List every violation, however many there are.")
json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")


def with_settings(*names: str) -> Callable[[Command], Command]:
    """Give a command `--config` and a flag for each named setting, and pass it the `settings`."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(config: Path | None, **arguments: Any) -> None:
            flags = {name: arguments.pop(name) for name in names}
            command(settings=load_settings(config, **flags), **arguments)

        about = "A TOML file of settings. The environment (REKNIT_CUTOFF, ...) overrules it, and flags overrule both."
        decorated: Command = click.option("--config", type=FILE, envvar="REKNIT_CONFIG", help=about)(run)
        for name in reversed(names):
            decorated = flag_for(Settings, name)(decorated)
        return decorated

    return decorate


@contextmanager
def connected(settings: Settings) -> Iterator[Store]:
    from redis import RedisError

    from reknit_worker._store.connection import open_store

    try:
        yield open_store(settings)
    except RedisError as error:
        fail(f"cannot use Redis at {settings.address}: {settings.address.redacted(str(error))}", NO_ANSWER)


def fail(message: str, status: int) -> NoReturn:
    click.echo(f"error: {printable(message)}", err=True)
    sys.exit(status)


def echo_json(value: Any) -> None:
    click.echo(to_json(value, indent=2 if sys.stdout.isatty() else None))


def note(message: str) -> None:
    click.echo(f"note: {printable(message)}", err=True)


def flag_for(model: type[BaseModel], name: str) -> Callable[[Command], Command]:
    """Make a field into a flag, which is None unless it is given; the model does the validating."""
    field, flag = model.model_fields[name], f"--{name.replace('_', '-')}"
    default = field.default.get_secret_value() if isinstance(field.default, SecretStr) else field.default
    about = field.description if default is None else f"{field.description}  [default: {str(default).lower()}]"
    if field.annotation is bool:
        return click.option(f"{flag}/--no-{flag[2:]}", name, default=None, help=about)
    for kind in (field.annotation, *get_args(field.annotation)):
        if get_origin(kind) is Literal:
            return click.option(flag, name, type=click.Choice(get_args(kind)), help=about)
    is_number = re.search(r"\b(int|float)\b", str(field.annotation))
    return click.option(flag, name, metavar="N" if is_number else "TEXT", help=about)
