"""What commands share: common flags, messages and exit statuses."""

import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, Literal, NoReturn, get_args, get_origin

import click
from pydantic import BaseModel, SecretStr
from pydantic_core import to_json

import reknit
from reknit._internal import plainly
from reknit_worker._render import printable

PARTIAL, BAD_INPUT, NO_ANSWER = 1, 2, 3

Command = Callable[..., None]
FILE = click.Path(dir_okay=False, path_type=Path)

all_flag = click.option("--all", "in_full", is_flag=True, help="List every violation, however many there are.")
figures_flag = click.option(
    "--figures", "with_figures", is_flag=True, help="Also compare the plant's figures before and after."
)
json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")


def speaking_of(schedule: reknit.Schedule) -> reknit.Schedule:
    """Have the command's notes and errors give times and lengths by this schedule's clock."""
    click.get_current_context().meta[__name__] = schedule
    return schedule


def _schedule_in_hand() -> reknit.Schedule | None:
    return click.get_current_context().meta.get(__name__)


def fail(message: str, status: int, details: Iterable[str] = ()) -> NoReturn:
    note(message, "error")
    for text in details:
        echo_lines(text)
    sys.exit(status)


def echo_json(value: Any) -> None:
    click.echo(to_json(value, indent=2 if sys.stdout.isatty() else None))


def echo_lines(text: str) -> None:
    click.echo("\n".join(map(printable, text.split("\n"))), err=True)


def note(message: str, kind: str = "note") -> None:
    click.echo(f"{kind}: {printable(plainly(message, _schedule_in_hand()))}", err=True)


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
