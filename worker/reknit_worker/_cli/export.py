"""`reknit export`: a schedule, an outcome's changes or dispatch lists, as a table of Reknit's or the planner's own."""

from dataclasses import replace
from pathlib import Path

import click

import reknit
from reknit._internal import Caution, decode_file, parse_json, reading, validated, write_back
from reknit_worker._cli.common import FILE, note
from reknit_worker._cli.configured import REDIS_SETTINGS, connected, with_settings
from reknit_worker._cli.inputs import ScheduleFile, someone_to_ask, with_schedule_file
from reknit_worker._cli.outputs import blaming, write_table
from reknit_worker._settings import Settings


@click.command()
@click.option("-o", "--output", type=FILE, required=True, help="The .csv or .xlsx file to write.")
@click.option("--like", type=FILE, help="Write this table again with the new times; the flags for tables are for it.")
@click.option("--no-new-rows", is_flag=True, help="With --like, add no rows for work that the table lacks.")
@click.option("--dispatch", is_flag=True, help="Write what each machine and each person is to do next.")
@click.option("--resource", metavar="ID", help="Only this one's dispatch list.")
@click.option("--since", metavar="FILE|N", help="Mark what differs from this file, or with --schedule this version.")
@click.option("--schedule", "stored", metavar="ID", help="A schedule stored in Redis, in place of FILE.")
@click.option("--version", type=click.IntRange(min=1), help="An earlier version of it than the current one.")
@with_schedule_file("[FILE]", required=False, shares_flags=True)
@with_settings(*REDIS_SETTINGS)
def export(
    source: ScheduleFile | None,
    flags: reknit.ImportOptions,
    output: Path,
    like: Path | None,
    no_new_rows: bool,
    dispatch: bool,
    resource: str | None,
    since: str | None,
    stored: str | None,
    version: int | None,
    settings: Settings,
) -> None:
    """Write a schedule as tables; or, if FILE is an outcome from `recover --json`, its changes; or dispatch lists.

    With --like, write your own table again instead, with only its times and resources changed.
    """
    if not dispatch and (resource is not None or since is not None):
        raise click.UsageError("--resource and --since go with --dispatch")
    if (like is not None and dispatch) or (like is None and no_new_rows):
        raise click.UsageError("--like does not go with --dispatch" if like else "--no-new-rows goes with --like")
    if source is not None and like is not None and source.path.resolve() != like.resolve():
        source = replace(source, options=reknit.ImportOptions())
    if source is not None and stored is None and version is None:
        if since is not None and since.isdigit() and not Path(since).exists():
            raise click.UsageError("--since: with FILE it takes a file; a version's number goes with --schedule")
        new, old = _read(source), None if since is None else _read(replace(source, path=Path(since)))
    elif source is None and stored is not None:
        old, new = None if since is None else _load(settings, stored, _number(since)), _load(settings, stored, version)
    else:
        raise click.UsageError("give either FILE, or --schedule ID with any --version")
    if dispatch:
        lists = reknit.dispatch_lists(_schedule_of(new), _schedule_of(old) if old else None, resource)
        with blaming(output):
            reknit.export(new, output, dispatch=lists)
    elif like is not None:
        with blaming(output):
            notes = write_back(_schedule_of(new), output, like, flags, not no_new_rows, someone_to_ask())
        for message in notes:
            note(message, "warning" if isinstance(message, Caution) else "note")
    else:
        write_table(output, new)
    click.echo(f"Wrote {output}.")


def _read(source: ScheduleFile) -> reknit.Schedule | reknit.Outcome:
    if source.path.suffix.lower() == ".json":
        with reading(source.path) as data:
            document = parse_json(decode_file(data, source.options.encoding, lambda _: None))
            if isinstance(document, dict) and "changes" in document:
                return validated(reknit.Outcome, document)
    return source.read()


def _load(settings: Settings, schedule: str, number: int | None) -> reknit.Schedule:
    from reknit_worker._store import versions

    with connected(settings) as store:
        return versions.load(store, schedule, number).schedule


def _number(since: str) -> int:
    if not (since.isascii() and since.isdigit() and len(since) < 16):
        raise click.UsageError(f"--since: with --schedule it takes the number of a version, not {since!r}")
    return int(since)


def _schedule_of(source: reknit.Schedule | reknit.Outcome) -> reknit.Schedule:
    return source.schedule if isinstance(source, reknit.Outcome) else source
