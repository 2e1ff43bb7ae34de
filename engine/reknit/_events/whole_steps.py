"""Reports from a system that knows a step, but not the runs into which it has been split."""

from collections.abc import Sequence

from reknit._events.edits import activity_with_id
from reknit._events.steps import runs_of
from reknit._model.event import Counted, Report, Started
from reknit._model.parts import Activity, progress_of
from reknit._model.schedule import Schedule


def of_its_run(report: Report, schedule: Schedule) -> Report:
    """Return the report for the first run that was not over by then, with the pieces of that run alone."""
    runs = runs_of(schedule, activity_with_id(schedule, report.activity))
    over_by = report.at if isinstance(report, Started) else report.at - 1
    k = next((k for k, run in enumerate(runs) if run.state != "done" or (run.end or 0) > over_by), len(runs) - 1)
    update: dict[str, object] = {"activity": runs[k].id}
    if isinstance(report, Counted):
        totals = zip(("good", "scrap"), (report.good, report.scrap), counted_in(runs[:k]), strict=True)
        update |= {field: max(0, total - earlier) for field, total, earlier in totals if total is not None}
    return report.model_copy(update=update)


def counted_in(done: Sequence[Activity]) -> tuple[int, int]:
    """Return the good and the scrapped pieces. A run that was never counted has made its quantity."""
    counts = list(map(progress_of, done))
    good = ((run.quantity or 0) if own.good is None else own.good for run, own in zip(done, counts, strict=True))
    return sum(good), sum(own.scrap or 0 for own in counts)
