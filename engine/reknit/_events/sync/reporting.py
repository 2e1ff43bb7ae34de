"""Applying the reports in an export. A night may bring thousands, so the ordinary ones are applied all at once."""

from collections.abc import Callable
from itertools import chain
from typing import Any, NamedTuple

from reknit._events import reports
from reknit._events.counts import counted, refuse_an_absurd_count
from reknit._events.edits import with_activities, with_resources
from reknit._events.forecasts import forecasts
from reknit._events.routes import Rerouting, is_spare, on_its_route, waiting_for_the_route
from reknit._events.shortfalls import fall_short_together
from reknit._events.situation import Effect
from reknit._events.starts import begun, is_old_news, started_as_reported
from reknit._events.sync.ledger import Ledger
from reknit._events.sync.states import News, by_run, reports_in
from reknit._events.sync.work import MergedWork
from reknit._model.ends import Ends, expected_end
from reknit._model.event import Finished, Progressed, Started
from reknit._model.parts import Activity, progress_of
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._model.wall_clock import when
from reknit._problem.plant_tables import ends_of, work_of
from reknit._support.errors import InputError

_ONE_BY_ONE: dict[type, Callable[[Any, Schedule], Effect]] = {
    Started: reports.start,
    Progressed: reports.progress,
    Finished: reports.finish,
}


class _Reported(NamedTuple):
    known: Activity
    run: Activity
    last: News


def with_reports(effect: Effect, work: MergedWork, at: int, ledger: Ledger) -> tuple[Effect, list[Activity]]:
    """Also return the activities that were reported on, as they were. One that cannot be true is only listed."""
    schedule, ordinary, special = effect.schedule, list[_Reported](), []
    index, ends = work_of(schedule).activities.index, ends_of(schedule)
    rows = [row for row in work.rows.values() if row.state is not None and row.id in index]
    rerouting = Rerouting(schedule, {row.id for row in rows if not is_spare(schedule, row.id)})
    for row in chain.from_iterable(by_run(own, work.runs_for(own.id, schedule), schedule) for own in rows):
        known = schedule.activities[index[row.id]]
        if news := reports_in(schedule, known, row, progress_of(known).rest not in work.rows, at, ledger):
            known = schedule.activities[index[news[0].activity]]
            try:
                if (run := _ordinary_run(schedule, known, row, news, ends)) is None:
                    special.append((row, known, news))
                else:
                    if is_spare(schedule, known.id):
                        rerouting.take(known.id)
                    ordinary.append(_Reported(known, run, news[-1]))
            except InputError as error:
                _set_aside(row, known, error, ledger)
    if ordinary:
        effect = waiting_for_the_route(_with_runs(effect.then(rerouting.effect()), ordinary, ends), schedule)
    reported = [own.known for own in ordinary]
    for row, known, news in special:
        try:
            for report in news:
                effect = effect.then(on_its_route(_ONE_BY_ONE[type(report)], report, effect.schedule))
        except InputError as error:
            _set_aside(row, known, error, ledger)
        now = work_of(effect.schedule).activities
        reported += [known] if known.id not in now.index or now.models[now.index[known.id]] != known else []
    return effect, reported


def _ordinary_run(schedule: Schedule, known: Activity, row: Activity, news: list[News], ends: Ends) -> Activity | None:
    """Return None if the activity has a past, or a breakdown has come since. The events' own rules weigh those."""
    if (latest := max(report.at for report in news)) > schedule.now:
        raise InputError(f"{when(schedule, latest)} is after now, {when(schedule, schedule.now)}")
    if row.state == "done" and row.start is not None and row.end is not None and row.end < row.start:
        raise InputError("its end is before its start")
    past = progress_of(known)
    if past.rest or past.interrupted or past.restarted_at is not None or past.reworked_at is not None:
        return None
    run = known if known.state else with_resources(known, row.resource, None, schedule)
    for report in news:
        run = _after(schedule, run, report, ends)
    is_caught = run.state == "running" and reports.stoppages(schedule, run, run.start or 0, expected_end(run, ends))
    return None if is_caught else run


def _after(schedule: Schedule, run: Activity, report: News, ends: Ends) -> Activity:
    if isinstance(report, Started):
        if run.state == "done" and report.at > (run.end or 0):
            raise InputError(f"it finished at {when(schedule, run.end or 0)}, before that start")
        return run if is_old_news(run, started := started_as_reported(schedule, run, report)) else started
    refuse_an_absurd_count(schedule, run, report)
    run = run if run.state == "done" else begun(schedule, run, report, ends)
    if isinstance(report, Finished):
        return reports.finished(run, report, report.at)
    return reports.with_the_time_left(counted(run, report), report, ends)


def _with_runs(effect: Effect, reported: list[_Reported], ends: Ends) -> Effect:
    going = [own.run.model_copy(update={"end": effect.schedule.now}) for own in reported if own.run.state == "running"]
    schedule = with_activities(effect.schedule, [*(own.run for own in reported), *going])
    expected = forecasts(schedule, going, ends)
    schedule = with_activities(schedule, [run.model_copy(update={"end": expected[run.id]}) for run in going])
    lost = set(effect.lost) - {own.run.id for own in reported}
    if any(activity.state is None and has_started(activity, schedule) for activity in schedule.activities):
        for known, run, last in reported:
            ending = run.model_copy(update={"end": expected.get(run.id, run.end)})
            lost |= reports.held_up_by_a_report(schedule, known, ending, last.at)
    counts = [(run, last.good) for _, run, last in reported if isinstance(last, Finished) and last.good is not None]
    short = [(run, good) for run, good in counts if good < (run.quantity or 0)]
    return effect._replace(schedule=schedule, lost=lost).then(fall_short_together(schedule, short, lost))


def _set_aside(row: Activity, known: Activity, error: InputError, ledger: Ledger) -> None:
    cause = str(error).partition(": ")[2] if str(error).startswith("data.") else str(error)
    message = f"The export has activity {row.id} {row.state}, which was not recorded: {cause}."
    ledger.tell("activity", row.id, "state", row.state, known.state, message)
