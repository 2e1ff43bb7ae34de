"""The arguments that give a command an export to merge."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import wraps
from pathlib import Path
from typing import Any

import click

import reknit
from reknit_worker._cli.common import Command, note
from reknit_worker._cli.inputs import ScheduleFile, ticks, with_schedule_file
from reknit_worker._service.exports import sync_event

_AS_FLAGS = {"`force`": "--force", "`partial`": "--partial"}


@dataclass(frozen=True)
class SyncArguments:
    source: ScheduleFile
    partial: bool
    force: bool
    at: str | None

    def event(self, schedule: reknit.Schedule, **attributes: Any) -> reknit.Event:
        at = None if self.at is None else ticks(schedule, self.at, "--at", self.source.options)
        # First, so that a file which is replaced meanwhile cannot lend its date to the one that was read.
        data = {"at": at, "partial": self.partial, "force": self.force, "exported_at": self._last_modified()}
        export, names = self.source.as_an_export_of(schedule), [path.name for path in self.source.paths]
        event, notes = sync_event(schedule, export, names, data, {"source": "reknit-cli", **attributes})
        for message in notes:
            note(message)
        return event

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Have a refusal speak of the user's files and flags, and not of an event's fields."""
        try:
            yield
        except reknit.InputError as error:
            message, files = str(error), ", ".join(map(str, self.source.paths))
            places = {"data.exported_at": files, "data.export.": f"{files}: ", "data.export": files}
            places |= {"data.at": "--at" if self.at else f"{files}: its latest time", "reknitifversion": "--if-version"}
            if place := next((place for place in places if message.startswith(place)), None):
                message = places[place] + message.removeprefix(place)
            for field, flag in _AS_FLAGS.items():
                message = message.replace(field, flag)
            raise reknit.InputError(message) from None

    def _last_modified(self) -> str | None:
        """A pipe has no date, and the reader names a missing file. A date to come would lock later files out."""
        times = []
        for path in (*self.source.paths, *map(Path, self.source.options.tables.values())):
            with suppress(OSError, ValueError, OverflowError):
                times += [datetime.fromtimestamp(path.stat().st_mtime, UTC)] if path.is_file() else []
        return min(max(times), datetime.now(UTC)).isoformat() if times else None


def with_export(command: Command) -> Command:
    """Give a command an export's files, with the flags for reading and merging them, as `export`."""

    @click.option("--partial", is_flag=True, help="The export speaks only for what it names.")
    @click.option("--force", is_flag=True, help="Merge an export that looks cut short, stale or another plant's.")
    @click.option(
        "--at",
        metavar="TIME",
        help="When it counts from, or `now` for the clock."
        "  [default: the schedule's now, or the export's own now or latest report if that is later]",
    )
    @wraps(command)
    def run(source: ScheduleFile, partial: bool, force: bool, at: str | None, **arguments: Any) -> None:
        command(export=SyncArguments(source, partial, force, at), **arguments)

    return with_schedule_file("FILE...", several=True)(run)
