"""The arguments that give a command its schedule, and typed times and lengths."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any

import click

import reknit
from reknit._internal import typed_length, typed_time, validated
from reknit_worker._cli.common import FILE, Command, flag_for, note


@dataclass(frozen=True)
class ScheduleFile:
    path: Path
    options: reknit.ImportOptions

    def imported(self) -> reknit.Imported:
        imported = reknit.import_schedule(self.path, self.options)
        for message in imported.notes:
            note(message)
        return imported

    def read(self) -> reknit.Schedule:
        return self.imported().schedule


def with_schedule_file(metavar: str = "SCHEDULE", required: bool = True) -> Callable[[Command], Command]:
    """Give a command a schedule file of any kind, with the flags for reading it, as `source`."""
    names = [name for name in reknit.ImportOptions.model_fields if name != "columns"]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(schedule_file: Path | None, column: tuple[str, ...], **arguments: Any) -> None:
            if not all("=" in pair for pair in column):
                raise click.UsageError("--column takes FIELD=HEADER, such as machine=Arbeitsplatz")
            columns = {
                field.strip().replace("-", "_"): header for field, _, header in (pair.partition("=") for pair in column)
            }
            options = validated(
                reknit.ImportOptions, {"columns": columns} | {name: arguments.pop(name) for name in names}
            )
            command(source=schedule_file and ScheduleFile(schedule_file, options), **arguments)

        about = "Which header of a table holds a field; leave HEADER empty to do without the field."
        decorated: Command = click.option("--column", metavar="FIELD=HEADER", multiple=True, help=about)(run)
        for name in reversed(names):
            decorated = flag_for(reknit.ImportOptions, name)(decorated)
        return click.argument("schedule_file", metavar=metavar, type=FILE, required=required)(decorated)

    return decorate


def ticks(schedule: reknit.Schedule, text: str, flag: str, reading: reknit.ImportOptions | None = None) -> int:
    with _blaming(flag, text):
        return typed_time(schedule, text, reading or reknit.ImportOptions())


def length(schedule: reknit.Schedule, text: str, flag: str) -> int:
    with _blaming(flag, text):
        return typed_length(schedule, text)


@contextmanager
def _blaming(flag: str, text: str) -> Iterator[None]:
    """Name the flag and its value in the error, without the advice after the semicolon, which is meant for tables."""
    try:
        yield
    except (ValueError, OverflowError) as error:
        raise reknit.InputError(f"{flag}: {text!r} {str(error).partition(';')[0]}") from None
