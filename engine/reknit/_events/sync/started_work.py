"""What an export's new hours, speeds and durations do to work that has started."""

from collections.abc import Iterable, Set

from reknit._events.edits import with_activities
from reknit._events.late_news import overtaken
from reknit._events.runs import started_on
from reknit._events.situation import Effect
from reknit._events.sync.ledger import Ledger
from reknit._model.parts import Activity, held_throughout, with_progress
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started, is_finished
from reknit._model.wall_clock import when
from reknit._problem.plant_tables import ends_of, tables_of


def with_new_ends(
    before: Schedule, schedule: Schedule, retimed: Set[str | None], changed: Iterable[Activity], ledger: Ledger
) -> Effect:
    """Running work goes on in its place, and pauses for new downtime if it can."""
    runs = {run.id: run for _, _, run in started_on(schedule, retimed)} if retimed else {}
    runs |= {run.id: run for run in changed if has_started(run, schedule)}
    if not runs:
        return Effect(schedule)
    old, new, now, facts = ends_of(before), ends_of(schedule), schedule.now, {}
    speeds = {resource.id: resource.speed for resource in before.resources}
    is_respeeded = {resource.id for resource in schedule.resources if resource.speed != speeds.get(resource.id)}
    for run in runs.values():
        if run.state is None and is_finished(run, schedule) and new.of_run(run) != run.end:
            facts[run.id] = run.model_copy(update={"state": "done"})  # a capacity has no past of its own
        elif run.state == "running" and run.start == now and run.resource in is_respeeded:
            facts[run.id] = with_progress(run, remaining=max(0, old.work_left(run, now)), remaining_at=now)
    going = [run for run in (runs | facts).values() if not is_finished(run, schedule)]
    _tell_of_downtime(before, schedule, [run for run in going if not run.interruptible], ledger)
    return overtaken(with_activities(schedule, facts.values()), [(run.start or 0, run.end or 0, run) for run in going])


def _tell_of_downtime(before: Schedule, schedule: Schedule, runs: list[Activity], ledger: Ledger) -> None:
    old, new = tables_of(before), tables_of(schedule)
    for run, name in [(own, name) for own in runs for name in held_throughout(own)]:
        was, down = (own.calendars.down_from(own.resource_index[name], schedule.now) for own in (old, new))
        if down < (run.end or 0) <= was:
            since, until = when(schedule, down), when(schedule, run.end or 0)
            message = (
                f"The export has {name} down from {since}, but {run.id} has started there. It runs on until {until}."
            )
            ledger.tell("activity", run.id, "end", down, run.end, message)
