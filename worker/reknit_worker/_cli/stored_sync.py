"""`reknit schedule sync`: merging an export into a stored schedule."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

import click

import reknit
from reknit._internal import CollectorPaused, validated
from reknit_worker import _render as render
from reknit_worker._cli.common import NO_ANSWER, PARTIAL, echo_json, fail, figures_flag, json_flag, note, speaking_of
from reknit_worker._cli.configured import REDIS_SETTINGS, connected, with_settings
from reknit_worker._cli.sync_flags import SyncArguments, with_export
from reknit_worker._config.settings import Settings
from reknit_worker._messages.attributes import IF_VERSION

if TYPE_CHECKING:
    from reknit_worker._store.connection import Store
    from reknit_worker._store.versions import Version


@click.command()
@click.argument("schedule_id", metavar="ID")
@with_export
@click.option("--dry-run", is_flag=True, help="Show what it would do, and store nothing.")
@click.option("--if-version", type=click.IntRange(min=1), help="Only if this is the current version.")
@click.option("--timeout", default=60.0, show_default=True, help="Seconds to wait. A large export adds 2 for each MiB.")
@figures_flag
@json_flag
@with_settings(*REDIS_SETTINGS)
def sync(
    schedule_id: str,
    export: SyncArguments,
    dry_run: bool,
    if_version: int | None,
    timeout: float,
    with_figures: bool,
    as_json: bool,
    settings: Settings,
) -> None:
    """Merge another system's export, as one new version.

    FILE is anything that `reknit import` reads. What events have set since the export before stays, unless this one
    differs there. Exits with 1 if work is parked, and with 2 if the export is refused.
    """
    from reknit_worker._store import versions

    with connected(settings) as store, CollectorPaused():
        current = versions.load(store, schedule_id)
        event = export.event(speaking_of(current.schedule), **{IF_VERSION: if_version} if if_version else {})
        with export.blamed():
            data = (_previewed if dry_run else _merged)(store, event, timeout)
        if as_json and not with_figures:
            echo_json(data)
        else:
            _show(event, data, *_before_and_after(store, current, data), with_figures, as_json)
    sys.exit(PARTIAL if data["status"] == "partial" else 0)


def _previewed(store: Store, event: reknit.Event, seconds: float) -> dict[str, Any]:
    from reknit_worker._service.celery_app import create_app
    from reknit_worker._service.what_if import WhatIfFailedError, ask_what_if

    try:
        answer = ask_what_if(store, create_app(store.settings), event, seconds)
    except WhatIfFailedError as error:
        fail(str(error), NO_ANSWER)
    return answer or fail("no worker answered; does `reknit status` show one?", NO_ANSWER)


def _merged(store: Store, event: reknit.Event, seconds: float) -> dict[str, Any]:
    from reknit_worker._service.commands import submission_for_workers
    from reknit_worker._store import intake, overview, updates

    submission = submission_for_workers(store, event)
    (ticket,) = intake.submit_all(store, [submission])
    if not overview.workers(store):
        note("No worker is running. The export is accepted, and is merged when one starts.")
    update = updates.result_of(store, ticket, seconds + submission.extra_seconds)
    if update is None:
        fail("the export is accepted, and is merged when a worker reaches it; see `reknit status`", NO_ANSWER)
    if update["type"] == updates.REJECTED:
        raise reknit.InputError(update["data"]["error"])
    data: dict[str, Any] = update["data"]
    return data


def _before_and_after(store: Store, held: Version, data: dict[str, Any]) -> tuple[reknit.Schedule, reknit.Schedule]:
    """A what-if brings its schedule, and its `version` is the one that it starts from."""
    from reknit_worker._store.versions import load

    if "schedule" in data:
        return load(store, held.schedule.id, data["version"], held).schedule, validated(
            reknit.Schedule, data["schedule"]
        )
    last = load(store, held.schedule.id, data["version"] - 1, held)
    return last.schedule, load(store, held.schedule.id, data["version"], last).schedule


def _show(
    event: reknit.Event,
    data: dict[str, Any],
    before: reknit.Schedule,
    after: reknit.Schedule,
    with_figures: bool,
    as_json: bool,
) -> None:
    figures = reknit.figures(after, before) if with_figures else None
    if as_json:
        return echo_json(data | {"figures": figures})
    name, number = render.printable(after.id), data["version"]
    heading = f"A dry run on version {number} of {name}." if "schedule" in data else f"{name} is at version {number}."
    text = render.outcome(data, after, events=[event], before=before)
    return click.echo(f"{heading} {text}" + (f"\n\n{render.figures(figures, after)}" if figures else ""))
