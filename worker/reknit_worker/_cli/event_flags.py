"""The arguments that give a command its event: a file, or flags that stand for one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any, NamedTuple, get_args
from uuid import uuid4

import click

import reknit
from reknit._internal import PlanObjective, plain_time, read_events, validated
from reknit_worker._cli import event_data as data
from reknit_worker._cli.common import FILE, Command, note
from reknit_worker._cli.event_data import Flags
from reknit_worker._cli.inputs import ticks


class _Kind(NamedTuple):
    type: str
    metavar: str | None
    about: str
    read: Callable[[Flags], dict[str, Any]]
    details: tuple[str, ...] = ()
    required: tuple[str, ...] = ()


_OF_AN_ORDER = ("release", "due", "deadline", "breach-cost", "priority")
_OF_A_COPY = ("name", "quantity", *_OF_AN_ORDER)
_COUNTS = ("good", "scrap", "whole-step")
_KINDS = {
    "breakdown": _Kind(
        "machine.breakdown",
        "RESOURCE",
        "This machine, person or tool is out.",
        data.breakdown,
        ("start", "length", "units", "running"),
    ),
    "restored": _Kind(
        "machine.restored",
        "RESOURCE",
        "It is back; with --start, its downtime from then is called off.",
        data.restored,
        ("start",),
    ),
    "overtime": _Kind(
        "machine.overtime", "RESOURCE", "It works outside its shifts.", data.overtime, ("start", "length"), ("length",)
    ),
    "hot-order": _Kind(
        "order.hot",
        "ORDER",
        "A copy of this order arrives, and is urgent.",
        data.copy_of_order,
        _OF_A_COPY,
    ),
    "add-order": _Kind("order.added", "ORDER", "A copy of this order arrives.", data.copy_of_order, _OF_A_COPY),
    "change-order": _Kind(
        "order.changed",
        "ORDER",
        "Its dates or its rank change, or it is held.",
        data.changed_order,
        (*_OF_AN_ORDER, "hot", "held"),
    ),
    "cancel-order": _Kind("order.cancelled", "ORDER", "It is cancelled.", data.cancelled),
    "started": _Kind(
        "activity.started", "ACTIVITY", "It has started.", data.placed, ("resource", "need", "whole-step")
    ),
    "progressed": _Kind(
        "activity.progressed",
        "ACTIVITY",
        "It has come this far; with --need, it is handed over.",
        data.progressed,
        (*_COUNTS, "remaining", "need"),
    ),
    "stopped": _Kind(
        "activity.stopped", "ACTIVITY", "It is cut short, and its rest is planned.", data.counted, _COUNTS
    ),
    "finished": _Kind("activity.finished", "ACTIVITY", "It is done.", data.counted, (*_COUNTS, "on-shortfall")),
    "delayed": _Kind("activity.delayed", "ACTIVITY", "It takes longer.", data.delayed, ("length",), ("length",)),
    "change-activity": _Kind(
        "activity.changed",
        "ACTIVITY",
        "Its data changes.",
        data.changed_activity,
        ("duration", "resource", "pin", "release", "quantity"),
    ),
    "move": _Kind(
        "activity.moved",
        "ACTIVITY",
        "Put it at --start, and pin it. If it is spare, its route is taken.",
        data.placed,
        ("start", "resource", "need"),
        ("start",),
    ),
    "advance-clock": _Kind("clock.advanced", None, "Only time has passed, up to --at.", lambda _: {}),
    "replan": _Kind(
        "plant.replanned", None, "Plan all unstarted, unpinned work again.", data.replanned, ("after", "plan-for")
    ),
}
_PIECES = {"metavar": "N", "type": click.IntRange(min=0)}
_DETAILS: dict[str, dict[str, Any]] = {
    "at": {
        "metavar": "TIME",
        "help": "When: a number in the schedule's unit, a time of day, a date and time, or `now` for the clock."
        "  [default: the schedule's now]",
    },
    "start": {"metavar": "TIME", "help": "Of the downtime, the overtime or the moved activity.  [default: --at]"},
    "length": {
        "metavar": "LENGTH",
        "help": "Of the breakdown, the overtime or the delay, such as 90 or 2h. A breakdown without one gets a"
        " forecast if there is a `repair_time`, and else lasts until further notice.",
    },
    "units": {
        "metavar": "N",
        "type": click.IntRange(min=1),
        "help": "How much of its capacity is out.  [default: all]",
    },
    "running": {
        "type": click.Choice(["restart", "resume", "split"]),
        "help": "What becomes of the work that the breakdown catches.  [default: it resumes if it is interruptible]",
    },
    "name": {"metavar": "ID", "help": "The new order's id.  [default: ORDER-hot1 or ORDER-new1]"},
    "quantity": {**_PIECES, "help": "The pieces that the activity makes, or the last step of the new order."},
    "release": {"metavar": "TIME", "help": "Of the order or the activity; `none` removes an activity's."},
    "due": {"metavar": "TIME", "help": "Of the order, or `none`. Without one, a hot order is wanted at once."},
    "deadline": {"metavar": "TIME", "help": "Of the order, or `none`."},
    "breach-cost": {"metavar": "N", "help": "The price of each tick past the deadline, or `none` for a hard one."},
    "priority": {"metavar": "N", "type": float, "help": "Of the order."},
    "hot": {"type": click.Choice(["yes", "no"]), "help": "Whether the order is hot."},
    "held": {"type": click.Choice(["yes", "no"]), "help": "Whether the order's unstarted work is parked on purpose."},
    "resource": {
        "metavar": "RESOURCE",
        "multiple": True,
        "help": "Where the activity runs; with --change-activity, each one that it may use.",
    },
    "need": {"metavar": "RESOURCE", "multiple": True, "help": "Who or what meets the activity's needs, once for each."},
    "good": {**_PIECES, "help": "The activity's good pieces so far."},
    "scrap": {**_PIECES, "help": "The activity's scrapped pieces so far."},
    "whole-step": {"is_flag": True, "help": "Report on the activity's current run, with the totals of all its runs."},
    "remaining": {"metavar": "LENGTH", "help": "The working time that is left.  [default: from the missing pieces]"},
    "on-shortfall": {
        "type": click.Choice(["accept", "remake"]),
        "help": "With too few good pieces, go on with those, or make the missing ones.  [default: accept]",
    },
    "duration": {
        "metavar": "[RESOURCE=]LENGTH",
        "multiple": True,
        "help": "Of the activity, or of it on one resource.",
    },
    "pin": {"type": click.Choice(["yes", "no", "time", "resource"]), "help": "What the activity keeps."},
    "after": {"metavar": "TIME", "help": "Work that starts before this is not planned again."},
    "plan-for": {"type": click.Choice(get_args(PlanObjective)), "help": "The new plan's aim.  [default: tardiness]"},
}


@dataclass(frozen=True)
class EventArguments:
    files: Sequence[Path]
    given: dict[str, Any]
    """The flags that were given, by name."""

    def events(self, schedule: reknit.Schedule, reading: reknit.ImportOptions) -> list[tuple[str, reknit.Event]]:
        """Return each with its place, for a complaint. A file may hold a list."""
        found = []
        for file in self.files:
            own = read_events(file, encoding=reading.encoding)
            found += [(f"{file}: event[{k}]" if len(own) > 1 else str(file), event) for k, event in enumerate(own)]
        return found or [("", self.event(lambda: schedule, reading))]

    def event(self, schedule: Callable[[], reknit.Schedule], reading: reknit.ImportOptions) -> reknit.Event:
        """The schedule is fetched only if the flags need it."""
        if self.files:
            return reknit.read_event(self.files[0], encoding=reading.encoding)
        plant, name = schedule(), next(name for name in self.given if name in _KINDS)
        at = ticks(plant, self.given["at"], "--at", reading) if "at" in self.given else plant.now
        if at < plant.now:
            note(f"--at is before the schedule's now, {plain_time(plant, plant.now)}, so this is late news.")
        kind = _KINDS[name]
        envelope = {"specversion": "1.0", "id": uuid4().hex[:12], "source": "reknit-cli", "subject": plant.id}
        content = {"at": at, **kind.read(Flags(plant, reading, name, at, self.given))}
        return validated(reknit.Event, {**envelope, "type": f"reknit.{kind.type}", "data": content})


def with_event(command: Command, several: bool = False) -> Command:
    """Give a command an event, as a file or as flags, as `disruption`. It may take `several` files."""

    @wraps(command)
    def run(event_file: Any, **arguments: Any) -> None:
        values = {name: arguments.pop(name.replace("-", "_")) for name in (*_KINDS, *_DETAILS)}
        given = {name: value for name, value in values.items() if value is not False and value not in (None, (), "")}
        files = list(event_file if several else filter(None, [event_file]))
        _require_one_event(files, given)
        command(disruption=EventArguments(files, given), **arguments)

    decorated: Command = run
    for name, details in reversed(_DETAILS.items()):
        decorated = click.option(f"--{name}", **details)(decorated)
    for name, kind in reversed(_KINDS.items()):
        flag = click.option(
            f"--{name}", metavar=kind.metavar, is_flag=kind.metavar is None, help=f"Event: {kind.about}"
        )
        decorated = flag(decorated)
    metavar, count = ("[EVENT]...", -1) if several else ("[EVENT]", 1)
    return click.argument("event_file", metavar=metavar, type=FILE, required=False, nargs=count)(decorated)


def _require_one_event(files: list[Path], given: dict[str, Any]) -> None:
    names = [name for name in given if name in _KINDS]
    if len(names) + bool(files) != 1:
        raise click.UsageError(f"give one of an EVENT file, {_flags(list(_KINDS), 'and')}")
    allowed = ("at", *_KINDS[names[0]].details) if names else ()
    for detail in (name for name in given if name in _DETAILS and name not in allowed):
        kinds = [name for name, kind in _KINDS.items() if detail in kind.details]
        raise click.UsageError(f"--{detail} goes with {_flags(kinds, 'or') if kinds else 'an event given by flags'}")
    for name in names:
        if lacking := [detail for detail in _KINDS[name].required if detail not in given]:
            raise click.UsageError(f"--{name} needs {_flags(lacking, 'and')}")
        if name.startswith("change-") and given.keys().isdisjoint(_KINDS[name].details):
            raise click.UsageError(f"--{name} needs {_flags(list(_KINDS[name].details), 'or')}")


def _flags(names: list[str], last_link: str) -> str:
    *others, last = (f"--{name}" for name in names)
    return f"{', '.join(others)} {last_link} {last}" if others else last
