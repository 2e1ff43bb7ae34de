"""What an export changes of the activities that the schedule has already."""

from reknit._events.activities import lengthened
from reknit._events.sync.ledger import Fields, Ledger, built
from reknit._events.sync.sizes import SIZE, resized
from reknit._model.baseline import as_json
from reknit._model.export import PLACE
from reknit._model.parts import Activity, Need, fixed_fault, progress_of, with_progress
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started, is_finished
from reknit._problem.plant_tables import ends_of
from reknit._support.errors import InputError

_OF_FINISHED_WORK = frozenset({"order", "name", "attributes"})
_OF_STARTED_WORK = _OF_FINISHED_WORK | {"resources", "costs"}
# While a run goes on these stay news, so that its rest or its restart gets them from a later sync.
_FOR_THE_NEXT_RUN = frozenset({"needs", "units", "family"})


def merged_step(
    schedule: Schedule, runs: list[Activity], row: Activity, said: Fields, ledger: Ledger
) -> list[Activity]:
    """Return the runs that the export's row changes. The past stays, so finished work is at most renamed."""
    first, merged = runs[0], runs
    if news := ledger.news("activities", first, said):
        if {"fixed", "duration"} <= said.keys() and (fault := fixed_fault(row)):
            raise InputError(f"{PLACE}: {fault}")
        last = next((run for run in reversed(runs) if not is_finished(run, schedule)), None)
        merged = [_merged_run(schedule, run, runs, run is last, said, news, ledger) for run in runs]
        merged = [ledger.changed("activities", old, new) for old, new in zip(runs, merged, strict=True)]
    withheld = _FOR_THE_NEXT_RUN.intersection(news) if any(_is_running(run, schedule) for run in runs) else ()
    ledger.remember("activities", merged[0], {field: said[field] for field in said if field not in withheld})
    if len(runs) == 1 or all(is_finished(run, schedule) for run in runs):
        ledger.compare("activities", first, merged[0], _worth_telling(schedule, merged[0], said, news), news)
    if news.get("pinned") in (True, "time") and merged[0].pinned and row.start not in (None, first.start):
        ledger.disagree("activity", first.id, "start", row.start, first.start)
    return [new for old, new in zip(runs, merged, strict=True) if new is not old]


def new_activity(row: Activity, said: Fields, ledger: Ledger) -> Activity:
    """It has no place yet, and so nothing to pin."""
    needs = [need.model_copy(update={"resource": None}) for need in row.needs]
    activity = built(Activity, said | {"id": row.id, "needs": needs, "pinned": False})
    ledger.added("activities", row.id)
    if row.pinned:
        ledger.remember("activities", activity, {"pinned": row.pinned})
        ledger.disagree("activity", row.id, "pinned", row.pinned, False)
    return activity


def _merged_run(
    schedule: Schedule, run: Activity, runs: list[Activity], is_last: bool, said: Fields, news: Fields, ledger: Ledger
) -> Activity:
    if is_finished(run, schedule):
        return run.model_copy(update={field: news[field] for field in _OF_FINISHED_WORK.intersection(news)})
    new = run if SIZE.isdisjoint(news) else resized(run, runs, is_last, said, news, ledger)
    differing = (field for field, value in news.items() if as_json(field, value) != as_json(field, getattr(run, field)))
    update = {field: news[field] for field in differing if field not in SIZE}
    if has_started(run, schedule):
        new = lengthened(run, new, ends_of(schedule))
        update = {field: value for field, value in update.items() if field in _OF_STARTED_WORK}
        if run.state is None and run.resource not in update.get("resources", run.resources):
            update["resources"] = [*update["resources"], run.resource]
    elif "needs" in update:
        update["needs"] = _staffed(run, update["needs"])
        if progress_of(run).crews or progress_of(run).interrupted:  # these name a resource for each old need
            new = with_progress(new, crews=[], interrupted=None)
    if run.start is None:
        update.pop("pinned", None)
    return built(Activity, new.__dict__ | update)


def _is_running(run: Activity, schedule: Schedule) -> bool:
    return has_started(run, schedule) and not is_finished(run, schedule)


def _staffed(run: Activity, needs: list[Need]) -> list[Need]:
    """Placed work keeps those of its crew that still serve. The repair mends whatever else this chooses."""
    free, held = [need.resource for need in run.needs], [run.resource]
    for need in needs if run.start is not None else ():
        kept = next((name for name in free if name in need.resources), None)
        if kept is not None:
            free.remove(kept)
        held.append(kept or next((name for name in need.resources if name not in held), need.resources[0]))
    names = held[1:] or [None] * len(needs)
    return [need.model_copy(update={"resource": name}) for need, name in zip(needs, names, strict=True)]


def _worth_telling(schedule: Schedule, activity: Activity, said: Fields, news: Fields) -> Fields:
    """Leave out what merely follows from something else, and for finished work all that was told before."""
    follows = set() if "interruptible" in news else {"interruptible"}
    if said.get("quantity", activity.quantity) != activity.quantity:
        follows |= {"duration", "durations"}
    fields = news if is_finished(activity, schedule) else said
    return {field: value for field, value in fields.items() if field not in follows}
