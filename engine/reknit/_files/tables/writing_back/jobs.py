"""Which place each row is to have, and which rows are new."""

from dataclasses import replace

from reknit._explain.words import series
from reknit._files.tables.writing_back.draft import Draft
from reknit._files.tables.writing_back.durations import Durations
from reknit._files.tables.writing_back.lines import Entry
from reknit._files.tables.writing_back.matching import matched
from reknit._files.tables.writing_back.new_rows import NewRows
from reknit._files.tables.writing_back.places import Place
from reknit._files.tables.writing_back.placing import Job
from reknit._files.tables.writing_back.setups import Setups
from reknit._model.choices import spare_in
from reknit._model.parts import Activity, progress_of
from reknit._model.schedule_fields import is_finished
from reknit._support.errors import InputError

_STATES = [None, "running", "done"]


class Jobs:
    """`own` are those of the schedule's activities. The `others` are setups, and rows that it does not have."""

    def __init__(self, draft: Draft, entries: list[Entry], setups: Setups, new_rows: bool) -> None:
        self._draft, self._remarks, self._durations = draft, draft.remarks, Durations(draft.source)
        self._matching = matched(entries, draft.schedule)
        self._cancelled = {order.id for order in draft.schedule.orders if order.cancelled}
        self._spare = spare_in(draft.schedule.choices)
        self._require_a_match(entries)
        may_add = new_rows and "product" not in draft.source.plan.uses
        self._rows = NewRows(draft.source, entries, draft.edits, draft.times, draft.places) if may_add else None
        self.own = [job for entry in entries if entry.id in self._matching.found for job in self._for_an_entry(entry)]
        strays = [(e, self._old(e)) for e in entries if e.was and e.id not in self._matching.found]
        of_setups = {job.name: job for job in setups.rows_among(strays, self.own)}
        self.others = [of_setups.get(entry.id) or self._for_a_stray(entry, old) for entry, old in strays]
        self.own += [job for runs in self._matching.lacking.values() for job in self._without_a_row(runs)]
        for job in (job for job in self.own if job.new.start is None):
            self._remarks.add("spare" if job.name in self._spare else "parked", job.name)

    def _require_a_match(self, entries: list[Entry]) -> None:
        if not self._matching.found and self._cancelled.isdisjoint(entry.order for entry in entries):
            theirs = series([entry.id for entry in entries[:3]])
            ours = series([activity.id for activity in self._draft.schedule.activities[:3]]) or "none"
            raise InputError(f"none of its operations, such as {theirs}, is in the schedule, which has {ours}")

    def _old(self, entry: Entry) -> Place:
        """Where a row's end and its duration differ, the end counts here."""
        places, ends = self._draft.old_places, self._draft.source.timing.ticks("end")
        place = places.of([entry.was]) if entry.was else Place()
        stated = (ends[line.position] for line in entry.lines if line.position is not None)
        end = None if place.state else next((end for end in stated if end is not None), None)
        return place if end is None else place._replace(end=places.seconds(end))

    def _job(self, entry: Entry, runs: list[Activity]) -> Job:
        places = self._draft.places
        length = sum(run.duration for run in runs) * places.unit
        return Job(runs[0].id, entry, self._old(entry), places.of(runs), length, places.unit)

    def _in_a_new_row(self, entry: Entry, run: Activity) -> Job:
        return replace(self._job(entry, [run]), old=Place(), pieces=run.quantity)

    def _for_an_entry(self, entry: Entry) -> list[Job]:
        first = self._matching.found[entry.id]
        later = self._matching.later_runs.get(first.id, [])
        if entry.was is None or _is_further(entry.was, first):
            self._remarks.add("ahead", first.id)
            self._remarks.add("lacking", *(run.id for run in later))
            return []
        copies = [(copy, run) for run in later if self._rows and (copy := self._rows.for_a_run(entry, run))]
        if later and not copies:
            self._remarks.add("joined", first.id)
            return [self._job(entry, [first, *later])]
        job = self._job(entry, [first])
        self._remarks.add("runs", *(run.id for run in later))
        # A sync would scale a new duration once more, if the old quantity stood beside it.
        is_recounted = entry.was.quantity not in (None, first.quantity) and first.quantity is not None
        if is_recounted and (later or self._durations.differs(entry, job.new) or job.new.start is None):
            self._remarks.add("recounted", *([] if later else [first.id]))
            job = replace(job, pieces=first.quantity)
        return [job, *(self._in_a_new_row(copy, run) for copy, run in copies)]

    def _without_a_row(self, runs: list[Activity]) -> list[Job]:
        if all(is_finished(run, self._draft.schedule) for run in runs):
            self._remarks.add("omitted", runs[0].id)
            return []
        if runs[0].id in self._spare and not (self._rows and self._rows.can_name_the_route(runs[0])):
            self._remarks.add("untaken", runs[0].id)
            return []
        entries = [(self._rows.for_a_step(run) if self._rows else None, run) for run in runs]
        for entry, run in entries:
            self._remarks.add("added" if entry else "lacking", run.id)
        return [self._in_a_new_row(entry, run) for entry, run in entries if entry]

    def _for_a_stray(self, entry: Entry, old: Place) -> Job:
        now = self._draft.places.seconds(self._draft.schedule.now) or 0
        is_over = old.state == "done" or (old.end is not None and old.end <= now)
        is_cancelled = entry.order in self._cancelled and not old.state
        self._remarks.add("cancelled" if is_cancelled else "over" if is_over else "unknown", entry.id)
        length = entry.was.duration * self._draft.old_places.unit if entry.was else 0
        return Job(entry.id, entry, old, Place() if is_cancelled else old, length)


def _is_further(was: Activity, activity: Activity) -> bool:
    progress = progress_of(activity)
    is_redone = progress.restarted_at is not None or progress.reworked_at is not None
    return _STATES.index(was.state) > _STATES.index(activity.state) and not is_redone
