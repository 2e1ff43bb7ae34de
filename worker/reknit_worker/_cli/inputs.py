"""The arguments that give a command its schedule, and typed times and lengths."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any

import click

import reknit
from reknit._internal import Caution, Summary, export_asking, import_asking, typed_length, typed_time, validated
from reknit_worker._cli.common import FILE, Command, echo_lines, flag_for, note, speaking_of

_PAIRS = {
    "columns": (
        "--column",
        "FIELD=HEADER",
        "Which header of a table holds a field, such as due or orders.due; leave HEADER empty to do without.",
    ),
    "tables": (
        "--table",
        "KIND=SOURCE",
        "The sheet or CSV file of a further table, such as shifts; or empty for none.",
    ),
    "capacities": ("--capacity", "RESOURCE=N", "How many rows of a table a resource can do at once."),
}
_WITHOUT_THE_FLAG = {
    "--date-order": "write it like 2026-03-02 06:00",
    "--repeated-hour": "add its UTC offset",
    "--decimal": "write it with two or four decimals, or with none",
}


@dataclass(frozen=True)
class ScheduleFile:
    path: Path
    options: reknit.ImportOptions
    others: tuple[Path, ...] = ()

    @property
    def paths(self) -> list[Path]:
        return [self.path, *self.others]

    def imported(self) -> reknit.Imported:
        imported = import_asking(self.paths, self.options, someone_to_ask())
        speaking_of(imported.schedule)
        _tell(imported.account, imported.notes, imported.warnings)
        return imported

    def read(self) -> reknit.Schedule:
        return self.imported().schedule

    def as_an_export_of(self, schedule: reknit.Schedule) -> dict[str, Any]:
        export = export_asking(self.paths, schedule, self.options, someone_to_ask())
        # With a profile the columns are settled, and their account would bury each night's news.
        _tell("" if self.options.profile else export.account, export.notes, export.warnings)
        return export.document


def _tell(account: str, notes: list[str], warnings: list[str]) -> None:
    if account:
        echo_lines(account)
    for message in (message for message in notes if not isinstance(message, Summary | Caution)):
        note(message)
    for message in warnings:
        note(message, "warning")


def someone_to_ask() -> Callable[[str, list[str], list[str]], int | None] | None:
    return _ask if sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty() else None


def _ask(question: str, first_rows: list[str], answers: list[str]) -> int | None:
    choices = [f"  {number}  {answer}" for number, answer in enumerate(answers, 1)]
    echo_lines("\n".join([*first_rows, f"Question: {question}", *choices, "  0  none of these"]))
    number: int = click.prompt("Answer", type=click.IntRange(0, len(answers)), err=True)
    return number - 1 if number else None


def with_schedule_file(
    metavar: str = "SCHEDULE", required: bool = True, several: bool = False, shares_flags: bool = False
) -> Callable[[Command], Command]:
    """Give a command a schedule file of any kind, with the flags for reading it, as `source`.

    `several` files are tables that belong together. With `shares_flags`, the command also gets the `flags`.
    """
    names = [name for name in reknit.ImportOptions.model_fields if name not in _PAIRS]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(schedule_file: Any, **arguments: Any) -> None:
            given = {name: arguments.pop(name) for name in names}
            given |= {name: _mapping(name, arguments.pop(name)) for name in _PAIRS}
            options = validated(reknit.ImportOptions, {name: own for name, own in given.items() if own is not None})
            path, *others = schedule_file if several else [schedule_file]
            arguments |= {"flags": options} if shares_flags else {}
            command(source=path and ScheduleFile(path, options, tuple(others)), **arguments)

        decorated: Command = run
        for name, (flag, shape, about) in reversed(_PAIRS.items()):
            decorated = click.option(flag, name, metavar=shape, multiple=True, help=about)(decorated)
        for name in reversed(names):
            decorated = _flag(name)(decorated)
        count = -1 if several else 1
        return click.argument("schedule_file", metavar=metavar, type=FILE, required=required, nargs=count)(decorated)

    return decorate


def _flag(name: str) -> Callable[[Command], Command]:
    about = reknit.ImportOptions.model_fields[name].description
    if name == "profile":
        return click.option("--profile", type=FILE, help=about)
    if name == "per_piece":
        return click.option("--per-piece/--no-per-piece", default=None, help=about)
    return flag_for(reknit.ImportOptions, name)


def _mapping(name: str, pairs: tuple[str, ...]) -> dict[str, str]:
    flag, shape, _ = _PAIRS[name]
    if not all("=" in pair for pair in pairs):
        raise click.UsageError(f"{flag} takes {shape}")
    if name == "capacities":
        return {resource: size for resource, _, size in (pair.rpartition("=") for pair in pairs)}
    return {key.strip().replace("-", "_"): value for key, _, value in (pair.partition("=") for pair in pairs)}


def ticks(schedule: reknit.Schedule, text: str, flag: str, reading: reknit.ImportOptions | None = None) -> int:
    with _blaming(flag, text):
        return typed_time(schedule, text, reading or reknit.ImportOptions())


def length(schedule: reknit.Schedule, text: str, flag: str) -> int:
    with _blaming(flag, text):
        return typed_length(schedule, text)


@contextmanager
def _blaming(flag: str, text: str) -> Iterator[None]:
    """Name the flag and its value in the error. Advice about a flag that would not help here gives way to other."""
    try:
        yield
    except (ValueError, OverflowError) as error:
        cause, _, advice = str(error).partition("; ")
        named = re.search(r"--[a-z-]+", advice)
        at_hand = {name for parameter in click.get_current_context().command.params for name in parameter.opts}
        if named and named[0] not in at_hand & {"--date-order", "--repeated-hour"}:
            advice = _WITHOUT_THE_FLAG.get(named[0], "")
        raise reknit.InputError(f"{flag}: {text!r} {'; '.join(filter(None, (cause, advice)))}") from None
