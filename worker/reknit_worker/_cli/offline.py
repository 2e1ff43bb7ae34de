"""Commands that run the engine without a server."""

import re
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import get_args

import click

import reknit
from reknit._internal import MOST_THREADS, PlanObjective, plain_time, policy_for
from reknit_worker import _render as render
from reknit_worker._cli import inputs
from reknit_worker._cli.common import FILE, PARTIAL, echo_json, figures_flag, json_flag, note
from reknit_worker._cli.configured import ENGINE_SETTINGS, with_settings
from reknit_worker._cli.event_flags import EventArguments, with_event
from reknit_worker._cli.inputs import ScheduleFile, with_schedule_file
from reknit_worker._cli.outputs import write_schedule, writing
from reknit_worker._cli.sync_flags import SyncArguments, with_export
from reknit_worker._config.cores import usable_cores
from reknit_worker._config.settings import Settings
from reknit_worker._gantt.chart import chart
from reknit_worker._gantt.figures import figures_for
from reknit_worker._gantt.page import page
from reknit_worker._service.admission import mistyped_date

_KEEP_IT = "\nKeep it with -o FILE."

output_flag = click.option(
    "-o", "--output", type=FILE, help="Write the new schedule to this .json, .csv or .xlsx file."
)
html_flag = click.option("--html", type=FILE, help="Write a Gantt chart, as one self-contained file.")


@click.command()
@with_schedule_file()
@partial(with_event, several=True)
@output_flag
@html_flag
@figures_flag
@json_flag
@with_settings(*ENGINE_SETTINGS)
def recover(
    source: ScheduleFile,
    disruption: EventArguments,
    output: Path | None,
    html: Path | None,
    with_figures: bool,
    as_json: bool,
    settings: Settings,
) -> None:
    """Repair a schedule after an event, without a server.

    SCHEDULE is Reknit's JSON, a CSV or xlsx table, a job shop or a project. The event is a JSON file, or one of the
    flags marked "Event". Several files, or a JSON list of events, are applied in order and repaired once. Flags beat
    the schedule's own settings. The search uses every core, unless --threads or --iterations is given. Exits with 1
    if work had to be parked.
    """
    schedule = source.read()
    found = disruption.events(schedule, source.options)
    events = [event for _, event in found]
    if source.path.suffix.lower() != ".json" and schedule.id == source.path.stem and source.options.id is None:
        schedule = schedule.model_copy(update={"id": events[0].subject})  # the file has no id to disagree with
    try:
        outcome, kinds = _recovered(schedule, events, settings), {event.type for event in events}
    except reknit.InputError as error:
        raise reknit.InputError(re.sub(r"^event\[(\d+)\]", lambda k: found[int(k[1])][0], str(error))) from None
    saved = _save(schedule, outcome, output, html, kinds.pop() if len(kinds) == 1 else None)
    _show(schedule, events, outcome, with_figures, as_json, saved)


@click.command()
@click.argument("schedule_path", metavar="SCHEDULE", type=FILE)
@with_export
@click.option("--dry-run", is_flag=True, help="Show what it would do, and leave the file of -o as it is.")
@output_flag
@html_flag
@figures_flag
@json_flag
@with_settings(*ENGINE_SETTINGS)
def sync(
    schedule_path: Path,
    export: SyncArguments,
    dry_run: bool,
    output: Path | None,
    html: Path | None,
    with_figures: bool,
    as_json: bool,
    settings: Settings,
) -> None:
    """Merge another system's export into a schedule, without a server.

    FILE is anything that `reknit import` reads, and the flags for reading apply to it. What events have set since the
    export before stays, unless this one differs there. Exits with 1 if work had to be parked, and with 2 if the export
    is refused.
    """
    schedule = ScheduleFile(schedule_path, reknit.ImportOptions()).read()
    event = export.event(schedule)
    with export.blamed():
        if export.at is None and settings.date_guard and (fault := mistyped_date(event.data["at"], schedule)):
            raise reknit.InputError(f"data.at: {fault}. If it is right, give it as --at")
        outcome = _recovered(schedule, [event], settings)
    saved = _save(schedule, outcome, None if dry_run else output, html, event.type)
    kept = "\nThis was a dry run, so no schedule was written." if dry_run else "" if output else _KEEP_IT
    _show(schedule, [event], outcome, with_figures, as_json, saved + kept)


@click.command()
@with_schedule_file()
@output_flag
@html_flag
@click.option(
    "--objective",
    type=click.Choice(get_args(PlanObjective)),
    help="The least lateness, or the earliest end.  [default: tardiness if an order has a due date, else makespan]",
)
@click.option("--cutoff", default=10.0, show_default=True, help="Seconds that planning may take.")
@click.option("--threads", type=int, envvar="REKNIT_THREADS", help="Searches to run at once; by default one a core.")
@json_flag
def plan(
    source: ScheduleFile,
    output: Path | None,
    html: Path | None,
    objective: PlanObjective | None,
    cutoff: float,
    threads: int | None,
    as_json: bool,
) -> None:
    """Plan a schedule's unstarted work from scratch, to meet its due dates or to end as soon as can be."""
    schedule = source.read()
    objective = objective or ("tardiness" if any(order.due is not None for order in schedule.orders) else "makespan")
    outcome = reknit.plan(
        schedule, cutoff, objective=objective, threads=_most_threads() if threads is None else threads
    )
    kept = _save(schedule, outcome, output, html) + ("" if output else _KEEP_IT)
    _finish(outcome, None if as_json else render.plan(outcome, objective, schedule) + kept)


@click.command()
@with_schedule_file()
@click.option("--at", metavar="TIME", help="When each resource fails.  [default: the schedule's now]")
@click.option("--length", metavar="LENGTH", help="For how long, such as 90 or 2h.  [default: until further notice]")
@click.option("--cutoff", default=0.5, show_default=True, help="Seconds for each resource's repair.")
@click.option("--proof-seconds", default=10.0, show_default=True, help="Seconds for each proof that needs CP-SAT.")
@json_flag
def audit(
    source: ScheduleFile, at: str | None, length: str | None, cutoff: float, proof_seconds: float, as_json: bool
) -> None:
    """Rank the resources by what their failure would do.

    For each: would all the planned work still fit (proven either way, or unknown), and at what cost?
    """
    from tqdm import tqdm

    schedule = source.read()
    since = schedule.now if at is None else inputs.ticks(schedule, at, "--at", source.options)
    lasting = None if length is None else inputs.length(schedule, length, "--length")
    how_long = "for good" if lasting is None else f"for {render.lasting(schedule, lasting)}"
    note(f"Each resource fails at {plain_time(schedule, since)}, {how_long}.")
    with tqdm(total=len(schedule.resources), desc="Auditing", unit="resource", leave=False) as bar:
        risks = reknit.audit(
            schedule,
            at=since,
            length=lasting,
            cutoff=cutoff,
            proof_seconds=proof_seconds,
            progress=lambda _: bar.update(),
        )
    return echo_json(risks) if as_json else click.echo(render.risks(risks, schedule))


def _recovered(schedule: reknit.Schedule, events: list[reknit.Event], settings: Settings) -> reknit.Outcome:
    flags = [name for name in ENGINE_SETTINGS if click.get_current_context().params[name] is not None]
    policy = _policy_after(schedule, events)
    options = settings.engine_options(policy, flags)
    is_chosen = "threads" in settings.model_fields_set or (policy and policy.threads)
    if not is_chosen and options.get("iterations") is None:  # a repeatable run must not depend on the machine
        options["threads"] = _most_threads()
    return reknit.recover(schedule, events if len(events) > 1 else events[0], **options)


def _policy_after(schedule: reknit.Schedule, events: list[reknit.Event]) -> reknit.Policy | None:
    """Any export among the events may set it."""
    for event in events:
        with suppress(reknit.InputError):  # the repair names the event at fault
            schedule = schedule.model_copy(update={"policy": policy_for(schedule, event)})
    return schedule.policy


def _show(
    before: reknit.Schedule,
    events: list[reknit.Event],
    outcome: reknit.Outcome,
    with_figures: bool,
    as_json: bool,
    last: str,
) -> None:
    figures = reknit.figures(outcome.schedule, before) if with_figures else None
    if as_json:
        _finish(outcome, None, figures)
    text = render.outcome(outcome.model_dump(exclude={"schedule"}), outcome.schedule, events=events, before=before)
    _finish(outcome, text + (f"\n\n{render.figures(figures, outcome.schedule)}" if figures else "") + last)


def _save(
    before: reknit.Schedule,
    outcome: reknit.Outcome,
    output: Path | None,
    html: Path | None,
    event_type: str | None = None,
) -> str:
    """Return a line that says what was written."""
    if output is not None:
        write_schedule(output, outcome.schedule)
    if html is not None:
        with writing(html) as unfinished:
            drawn = chart(before, outcome.schedule, outcome.model_dump(exclude={"schedule"}), event_type)
            unfinished.write_text(page(drawn | {"figures": figures_for(outcome.schedule, before)}), "utf-8")
    written = [str(path) for path in (output, html) if path is not None]
    return f"\nWrote {' and '.join(written)}." if written else ""


def _finish(outcome: reknit.Outcome, text: str | None, figures: reknit.Figures | None = None) -> None:
    if text is None:
        echo_json(outcome.model_dump(mode="json") | {"figures": figures} if figures else outcome)
    else:
        click.echo(text)
    sys.exit(PARTIAL if outcome.parked else 0)


def _most_threads() -> int:
    return min(usable_cores(), MOST_THREADS)
