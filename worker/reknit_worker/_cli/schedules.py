"""`reknit schedule`: the schedules stored in Redis."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click
from pydantic import TypeAdapter

import reknit
from reknit._internal import feasible_schedule, plainly
from reknit_worker import _render as render
from reknit_worker._cli.common import FILE, NO_ANSWER, PARTIAL, echo_json, fail, json_flag, speaking_of
from reknit_worker._cli.configured import REDIS_SETTINGS, connected, for_wording, with_settings
from reknit_worker._cli.inputs import ScheduleFile, ticks, with_schedule_file
from reknit_worker._cli.outputs import write_json
from reknit_worker._cli.stored_sync import sync
from reknit_worker._config.settings import Settings

if TYPE_CHECKING:
    from reknit_worker._store.connection import Store

_WAIT_SECONDS = 60

id_argument = click.argument("schedule_id", metavar="ID")
version_flag = click.option("--version", type=click.IntRange(min=1), help="An earlier version than the current one.")


@click.group()
def schedule() -> None:
    """Store schedules in Redis, and read their versions."""


@schedule.command()
@with_schedule_file("FILE")
@click.option("--if-version", type=click.IntRange(min=0), help="Only if this is the current version; 0 for none.")
@with_settings(*REDIS_SETTINGS)
def put(source: ScheduleFile, if_version: int | None, settings: Settings) -> None:
    """Store a feasible schedule as the next version, after the events accepted so far."""
    from reknit_worker._service.commands import execute
    from reknit_worker._store.intake import put_command

    document = feasible_schedule(source.read())
    with connected(settings) as store:
        stored = execute(store, put_command(document, if_version), _WAIT_SECONDS)
    name = render.printable(document.id)
    if stored is not None:
        return click.echo(f"Stored {name} as version {stored['version']}.")
    queued = f"{name} is queued behind earlier events, and is stored when a worker reaches it"
    return click.echo(f"{queued}.") if if_version is None else fail(f"{queued}, if the version matches then", NO_ANSWER)


schedule.add_command(sync)


@schedule.command()
@id_argument
@version_flag
@with_settings(*REDIS_SETTINGS)
def get(schedule_id: str, version: int | None, settings: Settings) -> None:
    """Print a schedule as JSON."""
    from reknit_worker._store import versions

    with connected(settings) as store:
        echo_json(versions.load(store, schedule_id, version).schedule)


@schedule.command()
@id_argument
@version_flag
@with_settings(*REDIS_SETTINGS)
def outcome(schedule_id: str, version: int | None, settings: Settings) -> None:
    """Print a version's update as JSON, with the lists that were too long to publish."""
    from reknit_worker._store import versions

    with connected(settings) as store:
        echo_json(versions.outcome(store, schedule_id, version))


@schedule.command()
@id_argument
@click.option("--all", "unfolded", is_flag=True, help="Give each report from the floor a line of its own.")
@json_flag
@with_settings(*REDIS_SETTINGS)
def history(schedule_id: str, unfolded: bool, as_json: bool, settings: Settings) -> None:
    """List the kept versions, and what caused each. Reports that follow one another share a line."""
    from reknit_worker._store import versions

    with connected(settings) as store:
        summaries = versions.history(store, schedule_id)
    return echo_json(summaries) if as_json else click.echo(render.history(summaries, unfolded))


@schedule.command()
@id_argument
@click.argument("old", type=click.IntRange(min=1), required=False)
@click.argument("new", type=click.IntRange(min=1), required=False)
@json_flag
@with_settings(*REDIS_SETTINGS)
def diff(schedule_id: str, old: int | None, new: int | None, as_json: bool, settings: Settings) -> None:
    """Show what moved from version OLD to version NEW; by default, in the latest step."""
    from reknit_worker._store import versions

    with connected(settings) as store:
        after = versions.load(store, schedule_id, new)
        before = versions.load(store, schedule_id, old or max(1, after.number - 1))
    changes = TypeAdapter(list[reknit.Change]).dump_python(reknit.changes(before.schedule, after.schedule))
    distance = reknit.distance(before.schedule, after.schedule).model_dump()
    if as_json:
        return echo_json({"from": before.number, "to": after.number, "distance": distance, "changes": changes})
    listing = render.changes(changes, distance, after.schedule, render.Limit(None)) if changes else "no place changed."
    routes = render.routes(before.schedule, after.schedule, render.Limit(None))
    return click.echo("\n".join([f"Version {before.number} to {after.number}: {listing}", *routes]))


@schedule.command()
@id_argument
@click.option("-o", "--output", type=FILE, required=True, help="Where to keep the schedule as it was; a new file.")
@click.option("--before", metavar="TIME", help="Take out what was over by then.  [default: the schedule's now]")
@with_settings(*REDIS_SETTINGS)
def archive(schedule_id: str, output: Path, before: str | None, settings: Settings) -> None:
    """Take finished orders out of a schedule, so that it stops growing."""
    from reknit_worker._service.commands import execute
    from reknit_worker._store import intake, versions

    if output.exists():
        raise reknit.InputError(f"{output} exists already, and may be an earlier archive; name a new file")
    with connected(settings) as store:
        current = speaking_of(versions.load(store, schedule_id).schedule)
        time = current.now if before is None else ticks(current, before, "--before")
        write_json(output, current)  # first, so that nothing is taken out unless there is somewhere to keep it
        stored = execute(store, intake.archive_command(schedule_id, time), _WAIT_SECONDS)
        if stored is None:
            fail(f"the archiving is queued behind earlier events; {output} has the schedule before them", NO_ANSWER)
        _finish_archive(store, schedule_id, stored["version"], output)


@schedule.command()
@id_argument
@click.option("--version", type=click.IntRange(min=1), required=True, help="The version whose event to take back.")
@click.option("--keep-past", is_flag=True, help="Keep now and all started work. The rest goes back as far as it can.")
@click.option("--if-version", type=click.IntRange(min=1), help="Only if this is the current version.")
@json_flag
@with_settings(*REDIS_SETTINGS)
def undo(
    schedule_id: str, version: int, keep_past: bool, if_version: int | None, as_json: bool, settings: Settings
) -> None:
    """Publish a new version as if the event that made that one had never come. The later events still count.

    `reknit schedule history` lists the versions. Exits with 1 if work is parked, and with 2 if it is refused.
    """
    from reknit_worker._service.commands import take_back
    from reknit_worker._store import versions

    with connected(settings) as store:
        try:
            data = take_back(store, schedule_id, version, _WAIT_SECONDS, keep_past=keep_past, if_version=if_version)
        except reknit.InputError as error:
            raise reknit.InputError(plainly(str(error), for_wording(store, schedule_id))) from None
        if data is None:
            fail("the undo is queued, and takes effect when a worker reaches it; see `reknit status`", NO_ANSWER)
        if as_json:
            echo_json(data)
        else:
            after = versions.load(store, schedule_id, data["version"]).schedule
            heading = f"{render.printable(schedule_id)} is at version {data['version']}, which takes back {version}."
            before = for_wording(store, schedule_id, data["version"] - 1) if after.choices else None
            routes = render.routes(before, after) if before else []
            click.echo("\n".join([f"{heading} {render.outcome(data, after)}", *routes]))
    sys.exit(PARTIAL if data["parked"] else 0)


def _finish_archive(store: Store, schedule_id: str, number: int, output: Path) -> None:
    from reknit_worker._store import versions

    full, lean = (versions.load(store, schedule_id, n).schedule for n in (number - 1, number))
    write_json(output, full)
    gone = render.count(len(full.activities) - len(lean.activities), "activity", "activities")
    click.echo(
        f"Version {number} has {gone} fewer, and {len(lean.activities):,} left. {output} has version {number - 1}."
    )
