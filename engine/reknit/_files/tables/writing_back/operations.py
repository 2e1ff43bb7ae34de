"""The edits to a table whose rows are operations."""

from dataclasses import replace

from reknit._explain.words import series
from reknit._files.notes import Caution
from reknit._files.tables.sheets.book import PLAN
from reknit._files.tables.writing_back.columns import add_column, relate
from reknit._files.tables.writing_back.draft import Draft
from reknit._files.tables.writing_back.durations import Durations
from reknit._files.tables.writing_back.lines import Entry, Stage, entries_of
from reknit._files.tables.writing_back.matching import matched
from reknit._files.tables.writing_back.new_rows import NewRows
from reknit._files.tables.writing_back.places import Place
from reknit._files.tables.writing_back.placing import Job, Placing
from reknit._files.tables.writing_back.resources import Crews, Machines
from reknit._files.tables.writing_back.setups import Setups
from reknit._files.tables.writing_back.source import Source
from reknit._model.parts import Activity, progress_of
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import is_finished
from reknit._support.errors import InputError

_REMARKS = {
    "parked": "Parked work has no times: {}.",
    "cancelled": "The rows of cancelled orders have no times: {}.",
    "over": "Finished work that the schedule no longer has stays as it was: {}.",
    "unknown": Caution("The schedule does not have these operations, so their rows stay as they were: {}."),
    "ahead": Caution(
        "The table says that these have begun or are off, unlike the schedule, so they stay as they were: {}."
    ),
    "added": "Work that the table lacked has new rows at its end: {}.",
    "runs": "Each later run of a step has a new row, with its own pieces: {}.",
    "joined": Caution("These steps have several runs, and show the first start and the last end: {}."),
    "omitted": "Finished work that the table lacks got no row: {}.",
    "lacking": Caution("The table has no row for this work, so it is missing: {}."),
    "resized": "The duration was changed to fit the start and the end: {}.",
    "paused": Caution(
        "These pause, so their duration is less than start to end, and `import` needs --column end=: {}."
    ),
    "narrowed": "These rows now name their machine, and no longer all that could do the work: {}.",
}


class OperationsDraft(Draft):
    """`jobs` are the places that the table is to have."""

    def __init__(self, schedule: Schedule, source: Source, new_rows: bool) -> None:
        super().__init__(schedule, source, PLAN)
        self._entries, self._may_add = entries_of(source), new_rows and "product" not in source.plan.uses
        if not self._entries:
            raise InputError("the table has no operations to write into; export without --like")
        self._stages = list(dict.fromkeys(line.stage for entry in self._entries for line in entry.lines))
        self._remarks: dict[str, list[str]] = {key: [] for key in _REMARKS}
        self._durations, self._setups = Durations(source), Setups(self.places)
        self._matching = matched(self._entries, schedule)
        self._rows = NewRows(source, self._entries, self.edits, self.times, self.places)
        self._prepare_the_columns()
        self.jobs = [job for entry in self._entries for job in self._jobs_for(entry)]
        others = self._for_other_rows()
        self.jobs += [job for runs in self._matching.lacking.values() for job in self._jobs_without_a_row(runs)]
        if self.edits.new_rows or any(job.is_a_change for job in self.jobs + others):
            self._write(self.jobs + others)
        self._remarks["parked"] = [job.name for job in self.jobs if job.new.start is None]
        self.notes += [type(_REMARKS[k])(_REMARKS[k].format(series(own))) for k, own in self._remarks.items() if own]

    def _prepare_the_columns(self) -> None:
        for stage in self._stages:
            relate(stage, self.edits)
            for name, (use, columns) in stage.fields.items():
                if use.fill_down or (name == "machine" and self.source.reading.profile.without_machine == "above"):
                    self.edits.fill_down(columns[0])

    def _old(self, entry: Entry) -> Place:
        """Where a row's end and its duration differ, the end counts here."""
        place, ends = self.old_places.of([entry.was]) if entry.was else Place(), self.source.timing.ticks("end")
        stated = (ends[line.position] for line in entry.lines if line.position is not None)
        end = None if place.state else next((end for end in stated if end is not None), None)
        return place if end is None else place._replace(end=self.old_places.seconds(end))

    def _job(self, entry: Entry, runs: list[Activity]) -> Job:
        length = sum(run.duration for run in runs) * self.places.unit
        return Job(runs[0].id, entry, self._old(entry), self.places.of(runs), length, self.places.unit)

    def _jobs_for(self, entry: Entry) -> list[Job]:
        activity = self._matching.found.get(entry.id)
        if activity is None:
            return []
        progress = progress_of(activity)
        is_redone = progress.restarted_at is not None or progress.reworked_at is not None
        if entry.was is None or _is_further(entry.was, activity, is_redone):
            self._remarks["ahead"].append(activity.id)
            return []
        return self._jobs_for_runs(entry, [activity, *self._matching.later_runs.get(activity.id, ())])

    def _jobs_for_runs(self, entry: Entry, runs: list[Activity]) -> list[Job]:
        copies = [self._rows.for_a_run(entry, run) for run in runs[1:]] if self._may_add else []
        if not any(copies):
            self._remarks["joined"] += [runs[0].id] * (len(runs) > 1)
            return [self._job(entry, runs)]
        self._remarks["runs"] += [run.id for run in runs[1:]]
        jobs = [self._job(own, [run]) for own, run in zip((entry, *filter(None, copies)), runs, strict=True)]
        for job, run in zip(jobs, runs, strict=True):
            for line in job.entry.lines:
                self._rows.write_quantity(line, run)
        return [jobs[0], *(replace(job, old=Place()) for job in jobs[1:])]

    def _jobs_without_a_row(self, runs: list[Activity]) -> list[Job]:
        if all(is_finished(run, self.schedule) for run in runs):
            self._remarks["omitted"].append(runs[0].id)
            return []
        entries = [self._rows.for_a_step(run) if self._may_add else None for run in runs]
        for entry, run in zip(entries, runs, strict=True):
            self._remarks["added" if entry else "lacking"].append(run.id)
        return [self._job(entry, [run]) for entry, run in zip(entries, runs, strict=True) if entry]

    def _for_other_rows(self) -> list[Job]:
        """Return the jobs of the rows that are no activity: setups, and what is cancelled or stays as it is."""
        cancelled, now = {o.id for o in self.schedule.orders if o.cancelled}, self.places.seconds(self.schedule.now)
        if not self._matching.found and cancelled.isdisjoint(entry.order for entry in self._entries):
            theirs, ours = (
                series([e.id for e in self._entries[:3]]),
                series([a.id for a in self.schedule.activities[:3]]),
            )
            raise InputError(
                f"none of its operations, such as {theirs}, is in the schedule, which has {ours or 'none'}"
            )
        rows = [(e, self._old(e)) for e in self._entries if e.was and e.id not in self._matching.found]
        jobs = {job.name: job for job in self._setups.rows_among(rows, self.jobs)}
        for entry, old in (row for row in rows if row[0].id not in jobs):
            is_over = old.state == "done" or (old.end is not None and old.end <= (now or 0))
            fate = "cancelled" if entry.order in cancelled and not old.state else "over" if is_over else "unknown"
            length = entry.was.duration * self.old_places.unit if entry.was else 0
            jobs[entry.id] = Job(entry.id, entry, old, Place() if fate == "cancelled" else old, length)
            self._remarks[fate].append(entry.id)
        return list(jobs.values())

    def _write(self, jobs: list[Job]) -> None:
        """An order without a change is left alone, unless its cells would now mean something else."""
        source, entries = self.source, self._entries
        machines = Machines(self.schedule, entries, self.edits, self.header, self.unread)
        placing = Placing(self.edits, self.times, self._durations, machines, Crews(self.schedule, entries, self.edits))
        for stage in self._stages:
            self._add_columns(
                stage, [job for job in jobs if job.entry.lines[0].stage is stage or len(job.entry.lines) > 1]
            )
        self.times.with_times = not self._are_days([job.new for job in jobs])
        # Only a table of nothing but days takes in the day of each end.
        takes_the_day = source.timing.shown.get("ends_take_the_day") and not entries[0].lines[0].has("duration")
        takes_the_day = bool(takes_the_day) and self._are_days([job.old for job in jobs])
        placing.by_days = takes_the_day and not self.times.with_times and all(job.new.span for job in jobs)
        changed = {job.entry.order or job.name for job in jobs if job.is_a_change or job.entry.was is None}
        is_for_all = self.edits.new_columns or takes_the_day != placing.by_days
        title = self._setups.add_column(
            self._stages[0], self.header, self.unread, not self._durations.are_setups_within(entries)
        )
        for job in sorted(jobs, key=lambda job: job.new.start or 0):
            if is_for_all or (job.entry.order or job.name) in changed or _leaves_a_choice(job.entry):
                placing.write(job)
        for job in self.jobs if title else ():
            self._setups.write(job, placing)
        self.edits.spell_out_the_implied()
        self._remarks |= {"resized": placing.resized, "paused": placing.paused, "narrowed": placing.narrowed}
        self.notes += [f"{title!r} has the setup before each operation, on machines that have setups."] * bool(title)
        self.finish(machines.companions)

    def _add_columns(self, stage: Stage, jobs: list[Job]) -> None:
        fields, placed = stage.fields.keys(), [job for job in jobs if job.new.machine]
        is_elsewhere = any(
            job.entry.lines[0].machines.own != job.new.machine for job in placed if len(job.entry.lines) == 1
        )
        is_timeless = bool(placed) and fields.isdisjoint(("start", "end"))
        needs_an_end = "duration" not in fields and any(self._durations.differs(job.entry, job.new) for job in placed)
        lacks = {"machine": bool(placed) and (is_elsewhere or not stage.name), "start": is_timeless}
        for field, is_lacking in (lacks | {"end": is_timeless or needs_an_end}).items():
            if is_lacking:
                add_column(stage, field, self.edits, self.times)

    def _are_days(self, places: list[Place]) -> bool:
        return self.times.are_midnights(self._entries[0].lines[0], (point for place in places for point in place[:2]))


def _leaves_a_choice(entry: Entry) -> bool:
    """The import gives such a row the first that is free, which may now be another."""
    needs = entry.was.needs if entry.was else []
    return not all(line.machines.own for line in entry.lines) or any(len(need.resources) > 1 for need in needs)


def _is_further(was: Activity, activity: Activity, is_redone: bool) -> bool:
    steps = [None, "running", "done"]
    return steps.index(was.state) > steps.index(activity.state) and not is_redone
