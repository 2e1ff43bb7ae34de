"""Commands that need no server."""

import sys
from pathlib import Path

import click

import reknit
from reknit_worker._cli import render
from reknit_worker._cli.common import (
    ENGINE_SETTINGS,
    FILE,
    PARTIAL,
    echo_json,
    encoding_flag,
    json_flag,
    with_settings,
    write_json,
    writing,
)
from reknit_worker._demo import plant
from reknit_worker._gantt.chart import chart
from reknit_worker._gantt.page import page
from reknit_worker._settings import Settings

schedule_argument = click.argument("schedule_file", metavar="SCHEDULE", type=FILE)
output_flag = click.option("-o", "--output", type=FILE, help="Write the new schedule to this file.")


@click.command()
@schedule_argument
@click.argument("event_file", metavar="EVENT", type=FILE)
@output_flag
@click.option("--html", type=FILE, help="Write the repair as a Gantt chart, in one self-contained file.")
@json_flag
@encoding_flag
@with_settings(*ENGINE_SETTINGS)
def recover(
    schedule_file: Path,
    event_file: Path,
    output: Path | None,
    html: Path | None,
    as_json: bool,
    encoding: str | None,
    settings: Settings,
) -> None:
    """Repair a schedule after one event, without a server.

    Exits with 1 if work had to be parked.
    """
    schedule = reknit.read_schedule(schedule_file, encoding=encoding)
    event = reknit.read_event(event_file, encoding=encoding)
    outcome = reknit.recover(schedule, event, **settings.engine_options())
    if html is not None:
        with writing(html) as partial:
            partial.write_text(
                page(chart(schedule, outcome.schedule, outcome.model_dump(exclude={"schedule"}))), "utf-8"
            )
    _report(outcome, output, as_json)


@click.command()
@schedule_argument
@output_flag
@click.option("--cutoff", default=10.0, show_default=True, help="Seconds that planning may take.")
@json_flag
@encoding_flag
def plan(schedule_file: Path, output: Path | None, cutoff: float, as_json: bool, encoding: str | None) -> None:
    """Plan a schedule's unstarted work from scratch."""
    _report(reknit.plan(reknit.read_schedule(schedule_file, encoding=encoding), cutoff), output, as_json)


@click.command()
@schedule_argument
@json_flag
@encoding_flag
def check(schedule_file: Path, as_json: bool, encoding: str | None) -> None:
    """Tell whether a schedule is feasible; if not, list the violations and exit with 1."""
    schedule = reknit.read_schedule(schedule_file, encoding=encoding)
    violations = reknit.check(schedule)
    if as_json:
        echo_json(violations)
    elif violations:
        click.echo(f"Infeasible, with {render.count(len(violations), 'violation')}:")
        click.echo("\n".join(f"  {render.printable(violation.message)}" for violation in violations))
    else:
        unplaced = sum(activity.start is None for activity in schedule.activities)
        size = render.count(len(schedule.activities), "activity", "activities")
        click.echo(
            f"Feasible: {size} on {render.count(len(schedule.resources), 'resource')}, {unplaced} without a place."
        )
    sys.exit(PARTIAL if violations else 0)


@click.command()
@schedule_argument
@click.option("--at", metavar="TIME", help="When each resource fails.  [default: the schedule's now]")
@click.option("--length", type=click.IntRange(min=1), help="For how long.  [default: until further notice]")
@click.option("--cutoff", default=0.5, show_default=True, help="Seconds for each resource's repair.")
@click.option("--proof-seconds", default=10.0, show_default=True, help="Seconds for each proof that needs CP-SAT.")
@json_flag
@encoding_flag
def audit(
    schedule_file: Path,
    at: str | None,
    length: int | None,
    cutoff: float,
    proof_seconds: float,
    as_json: bool,
    encoding: str | None,
) -> None:
    """Rank the resources by what their failure would do.

    For each: would all the planned work still fit (proven either way, or unknown), and at what cost?
    """
    from tqdm import tqdm

    schedule = reknit.read_schedule(schedule_file, encoding=encoding)
    with tqdm(total=len(schedule.resources), desc="Auditing", unit="resource", leave=False) as bar:
        risks = reknit.audit(
            schedule, at=at, length=length, cutoff=cutoff, proof_seconds=proof_seconds, progress=lambda _: bar.update()
        )
    if as_json:
        return echo_json(risks)
    words = {"does_not_fit": "no (proven)", "unknown": "unknown", "fits": "yes (proven)"}
    rows = [
        (
            r.resource,
            words[r.verdict],
            sum(len(g.activities) for g in r.parked),
            r.distance.changed,
            r.distance.total_shift,
            r.cost,
        )
        for r in risks
    ]
    click.echo(render.table(["resource", "still fits", "parked", "changed", "total shift", "cost"], rows))
    for risk in filter(lambda risk: risk.parked, risks):
        click.echo(render.printable(f"Without {risk.resource}: {risk.parked[0].message}."))
    return None


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), default=".")
def example(folder: Path) -> None:
    """Write a sample schedule and one event of each type into FOLDER (by default here)."""
    schedule = plant.pump_works()
    files = {"schedule.json": schedule.model_dump(mode="json", exclude_defaults=True) | {"format": schedule.format}}
    files |= {f"{name}.json": event for name, event in plant.sample_events(schedule).items()}
    if taken := [name for name in files if (folder / name).exists()]:
        raise reknit.InputError(f"{folder / taken[0]} exists already; name another folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise reknit.InputError(f"{folder}: {error.strerror}") from None
    for name, document in files.items():
        write_json(folder / name, document)
    click.echo(
        f"Wrote {', '.join(files)}. Try:\n  reknit recover {folder / 'schedule.json'} {folder / 'breakdown.json'}"
    )


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path), default=".")
def schemas(folder: Path) -> None:
    """Write JSON Schemas of schedules, events and outcomes, and an AsyncAPI document, into FOLDER."""
    from reknit_worker._schemas import documents

    for name, document in documents().items():
        write_json(folder / name, document)
        click.echo(f"Wrote {folder / name}.")


def _report(outcome: reknit.Outcome, output: Path | None, as_json: bool) -> None:
    if output is not None:
        write_json(output, outcome.schedule)
    if as_json:
        echo_json(outcome)
    else:
        click.echo(render.outcome(outcome.model_dump(exclude={"schedule"}), outcome.schedule))
    sys.exit(PARTIAL if outcome.parked else 0)


COMMANDS = [recover, check, plan, audit, example, schemas]
