"""An export's `state`s as reports. They add to what the floor has reported, and never correct it."""

from collections.abc import Iterator
from itertools import dropwhile
from typing import Any

from reknit._events.rests import open_rest
from reknit._events.starts import interrupted_run
from reknit._events.steps import runs_of
from reknit._events.sync.ledger import Ledger
from reknit._events.sync.work import MergedWork
from reknit._events.whole_steps import counted_in
from reknit._model.event import Finished, Progressed, Started
from reknit._model.parts import Activity, progress_of, with_progress
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started, is_finished
from reknit._problem.plant_tables import ends_of

News = Started | Progressed | Finished
_COUNT = "good"


def note_counts(work: MergedWork, ledger: Ledger) -> None:
    """The floor may correct a count downwards, and the same export must not put it back."""
    for row in (row for row in work.rows.values() if row.state is not None and row.id not in work.passed_over):
        ledger.mark("activities", row.id, _COUNT, progress_of(row).good if row.state == "running" else None)


def by_run(row: Activity, runs: list[Activity], schedule: Schedule) -> list[Activity]:
    """A step ends with its last run. So an end is that of a remake, if one had begun by then behind finished runs."""
    if row.state == "running" and runs[1:] and runs[0].state is None and is_finished(runs[0], schedule):
        return []  # the step is open only for its remake, which a later step's finish has called for
    begun = [run for run in runs if row.end is not None and has_started(run, schedule) and (run.start or 0) < row.end]
    if row.state != "done" or len(begun) < 2 or not progress_of(begun[-1]).remade:
        return [row]
    if not all(is_finished(run, schedule) for run in begun[:-1]):
        return [row]
    of_the_remake = {"id": begun[-1].id, "start": None, "resource": None, "progress": None}
    return [
        row.model_copy(update={"end": None if runs[0].state else runs[0].end}),
        row.model_copy(update=of_the_remake),
    ]


def reports_in(
    schedule: Schedule, known: Activity, row: Activity, with_its_rest: bool, at: int, ledger: Ledger
) -> list[News]:
    """Return what is news in a row. What it gives no time for happened `at` the export.

    The row speaks for the run `with_its_rest`, unless that has a row of its own.
    """
    if row.state == "running" and ledger.before.activities.get(row.id, {}).get(_COUNT, ...) == progress_of(row).good:
        row = with_progress(row, good=None)
    if with_its_rest and (rest := open_rest(schedule, known)) is not None:
        return list(_of_a_rest(schedule, known, rest, row, at))
    if with_its_rest and progress_of(known).rest is not None:  # the totals of the step are no count of this run
        return []
    if known.state is not None:
        _compare(known, row, ledger)
    if _is_of_a_lost_run(known, row):
        count = Progressed.model_construct(
            at=_counted_at(known, row, at), activity=known.id, **_counts(known, row, 0, 0)
        )
        return [count] if count.good and interrupted_run(known, count, ends_of(schedule)) else []
    if row.state == "done" and is_finished(known, schedule) and row.start in (None, known.start):
        at = known.end or 0  # the plan has taken it for finished, and so has begun the work behind it
    return list(_of_a_run(known, row, at))


def _of_a_run(known: Activity, row: Activity, at: int) -> Iterator[News]:
    ours, counts = progress_of(known), _counts(known, row, 0, 0)
    is_better = ours.start_guessed and row.start != known.start and not progress_of(row).start_guessed
    if row.start is not None and (known.state is None or is_better):
        yield _start(known, row)
    if row.state == "done" and (known.state != "done" or (ours.good is None and counts)):
        end = (known.end or 0) if known.state == "done" else at if row.end is None else row.end
        yield Finished.model_construct(at=end, activity=known.id, **counts)
    elif row.state == "running" and known.state != "done" and (counts or (known.state is None and row.start is None)):
        yield Progressed.model_construct(at=_counted_at(known, row, at), activity=known.id, **counts)


def _of_a_rest(schedule: Schedule, first: Activity, rest: Activity, row: Activity, at: int) -> Iterator[News]:
    """The export counts the pieces of all the runs together. Its start is the first run's, unless that was over."""
    runs = dropwhile(lambda run: run.id != first.id, runs_of(schedule, first))
    done = [run for run in runs if run.state == "done"]
    counts = _counts(rest, row, *counted_in(done))
    if row.state == "done" and row.end is not None and row.end <= (first.end or 0):
        yield Finished.model_construct(at=row.end, activity=first.id, **_counts(first, row, 0, 0))
        return
    is_a_later_start = row.start is not None and all(
        row.start > (run.start or 0) and row.start >= (run.end or 0) for run in done
    )
    if rest.state is None and is_a_later_start:
        yield _start(rest, row)
    if row.state == "done":
        at = (rest.end or 0) if is_finished(rest, schedule) and not is_a_later_start else at
        yield Finished.model_construct(at=at if row.end is None else row.end, activity=rest.id, **counts)
    elif counts.get("good"):
        yield Progressed.model_construct(at=_counted_at(rest, row, at), activity=rest.id, **counts)


def _start(run: Activity, row: Activity) -> Started:
    names = [need.resource for need in row.needs if need.resource]
    needs = names if len(names) == len(run.needs) else None
    return Started.model_construct(at=row.start or 0, activity=run.id, resource=row.resource, needs=needs)


def _counts(known: Activity, row: Activity, good_before: int, scrap_before: int) -> dict[str, Any]:
    """An export lags behind the floor, so a lower total is an older one. A finish needs its count all the same."""
    ours, theirs, counts = progress_of(known), progress_of(row), {}
    if theirs.good is not None:
        good = max(0, theirs.good - good_before)
        if ours.good is None or good > ours.good or row.state == "done":
            counts["good"] = max(good, ours.good or 0)
    if theirs.scrap is not None and theirs.scrap - scrap_before > (ours.scrap or 0):
        counts["scrap"] = theirs.scrap - scrap_before
    return counts


def _counted_at(known: Activity, row: Activity, at: int) -> int:
    counted_at = progress_of(row).counted_at
    began = known.start if known.state is not None else row.start
    return max(time for time in (at if counted_at is None else counted_at, began) if time is not None)


def _is_of_a_lost_run(known: Activity, row: Activity) -> bool:
    """An export may go on telling of a run that has been given up. Only a later time shows that it means a new one."""
    ours = progress_of(known)
    since = [ours.reworked_at]
    if row.state == "running":
        since += [ours.restarted_at, ours.interrupted.at if ours.interrupted else None]
    time = row.start if row.state == "running" else row.end
    return any(given_up is not None and (time is None or time < given_up + (row.state == "done")) for given_up in since)


def _compare(known: Activity, row: Activity, ledger: Ledger) -> None:
    fields = [] if progress_of(known).start_guessed else ["start", "resource"]
    for field in [*fields, *(["end"] if known.state == row.state == "done" else [])]:
        if getattr(row, field) not in (None, getattr(known, field)):
            ledger.disagree("activity", known.id, field, getattr(row, field), getattr(known, field))
    ours, theirs = progress_of(known).good, progress_of(row).good
    if known.state == row.state == "done" and None not in (ours, theirs) and ours != theirs:
        ledger.disagree("activity", known.id, "good", theirs, ours)
