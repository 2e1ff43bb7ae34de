"""The arguments that give a command its schedule and its event."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any
from uuid import uuid4

import click

import reknit
from reknit._internal import typed_length, typed_time, validated, when
from reknit_worker._cli.common import FILE, Command, flag_for, note

_TIME_HELP = "a number in the schedule's unit, a date and time, or `now` for the clock"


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


@dataclass(frozen=True)
class EventArguments:
    """An event's file, or the flags that stand for one."""

    file: Path | None
    breakdown: str | None
    hot_order: str | None
    at: str | None
    length: str | None
    due: str | None
    name: str | None

    def event(self, schedule: Callable[[], reknit.Schedule], reading: reknit.ImportOptions) -> reknit.Event:
        """The schedule is fetched only if the flags need it."""
        if self.file is not None:
            return reknit.read_event(self.file, encoding=reading.encoding)
        plant = schedule()
        at = plant.now if self.at is None else ticks(plant, self.at, "--at", reading)
        if at < plant.now:
            note(f"--at is before the schedule's now, {when(plant, plant.now)}, so this is late news.")
        kind, data = (
            ("machine.breakdown", self._breakdown(plant, at))
            if self.breakdown
            else ("order.hot", self._copy(plant, reading))
        )
        envelope = {"specversion": "1.0", "id": uuid4().hex[:12], "source": "reknit-cli", "subject": plant.id}
        return validated(reknit.Event, {**envelope, "type": f"reknit.{kind}", "data": {"at": at, **data}})

    def _breakdown(self, schedule: reknit.Schedule, at: int) -> dict[str, Any]:
        names = [resource.id for resource in schedule.resources]
        alike = [name for name in names if name.casefold() == str(self.breakdown).casefold()]
        if self.breakdown not in names and len(alike) != 1:
            raise reknit.InputError(
                f"--breakdown: unknown machine {self.breakdown!r}; there are {', '.join(names[:20])}"
            )
        machine = self.breakdown if self.breakdown in names else alike[0]
        until = None if self.length is None else at + length(schedule, self.length, "--length")
        end = "further notice" if until is None else when(schedule, until)
        note(f"{machine} is down from {when(schedule, at)} until {end}.")
        return {"resource": machine, "until": until}

    def _copy(self, schedule: reknit.Schedule, reading: reknit.ImportOptions) -> dict[str, Any]:
        steps = [activity for activity in schedule.activities if activity.order == self.hot_order]
        if not steps:
            raise reknit.InputError(f"--hot-order: the schedule has no activities of an order {self.hot_order!r}")
        taken = {order.id for order in schedule.orders}
        name = self.name or next(n for k in range(1, len(taken) + 2) if (n := f"{self.hot_order}-hot{k}") not in taken)
        old = str(self.hot_order)
        ids = {a.id: name + a.id.removeprefix(old) if a.id.startswith(old) else f"{name}.{a.id}" for a in steps}
        kept = {"duration", "resources", "durations", "family", "interruptible"}
        return {
            "order": {"id": name, "due": self.due and ticks(schedule, self.due, "--due", reading)},
            "activities": [{"id": ids[a.id], **a.model_dump(include=kept)} for a in steps],
            "constraints": [
                c.model_dump() | {"predecessor": ids[c.predecessor], "successor": ids[c.successor]}
                for c in schedule.constraints
                if c.predecessor in ids and c.successor in ids
            ],
        }


def with_schedule_file(metavar: str = "SCHEDULE") -> Callable[[Command], Command]:
    """Give a command a schedule file of any kind, with the flags for reading it, as `source`."""
    names = [name for name in reknit.ImportOptions.model_fields if name != "columns"]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(schedule_file: Path, column: tuple[str, ...], **arguments: Any) -> None:
            if not all("=" in pair for pair in column):
                raise click.UsageError("--column takes FIELD=HEADER, such as machine=Arbeitsplatz")
            columns = {
                field.strip().replace("-", "_"): header for field, _, header in (pair.partition("=") for pair in column)
            }
            options = validated(
                reknit.ImportOptions, {"columns": columns} | {name: arguments.pop(name) for name in names}
            )
            command(source=ScheduleFile(schedule_file, options), **arguments)

        about = "Which header of a table holds a field; leave HEADER empty to do without the field."
        decorated: Command = click.option("--column", metavar="FIELD=HEADER", multiple=True, help=about)(run)
        for name in reversed(names):
            decorated = flag_for(reknit.ImportOptions, name)(decorated)
        return click.argument("schedule_file", metavar=metavar, type=FILE)(decorated)

    return decorate


def with_event(command: Command) -> Command:
    """Give a command an event, as a file or as flags, as `disruption`."""

    @click.argument("event_file", metavar="[EVENT]", type=FILE, required=False)
    @click.option("--breakdown", metavar="MACHINE", help="Instead of an EVENT file: this machine fails.")
    @click.option("--hot-order", metavar="ORDER", help="Instead of an EVENT file: a copy of this order arrives.")
    @click.option("--at", metavar="TIME", help=f"When: {_TIME_HELP}.  [default: the schedule's now]")
    @click.option(
        "--length", metavar="LENGTH", help="Of the breakdown, such as 90 or 2h.  [default: until further notice]"
    )
    @click.option("--due", metavar="TIME", help="Of the hot order.  [default: as soon as can be]")
    @click.option("--name", metavar="ID", help="The hot order's id.  [default: ORDER-hot1]")
    @wraps(command)
    def run(event_file: Path | None, **arguments: Any) -> None:
        given = EventArguments(
            event_file, *map(arguments.pop, ("breakdown", "hot_order", "at", "length", "due", "name"))
        )
        if sum(map(bool, (given.file, given.breakdown, given.hot_order))) != 1:
            raise click.UsageError("give one of an EVENT file, --breakdown and --hot-order")
        if (
            (given.at and given.file)
            or (given.length and not given.breakdown)
            or ((given.due or given.name) and not given.hot_order)
        ):
            raise click.UsageError(
                "--length goes with --breakdown, --due and --name with --hot-order, and --at with either"
            )
        command(disruption=given, **arguments)

    return run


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
