"""The edits to a table whose rows are operations."""

from reknit._files.tables.sheets.book import PLAN
from reknit._files.tables.writing_back.columns import add_column, relate
from reknit._files.tables.writing_back.draft import Draft
from reknit._files.tables.writing_back.durations import Durations
from reknit._files.tables.writing_back.jobs import Jobs
from reknit._files.tables.writing_back.lines import Entry, Stage, entries_of
from reknit._files.tables.writing_back.places import Place
from reknit._files.tables.writing_back.placing import Job, Placing
from reknit._files.tables.writing_back.resources import Crews, Machines
from reknit._files.tables.writing_back.setups import Setups
from reknit._files.tables.writing_back.source import Source
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError


class OperationsDraft(Draft):
    """`jobs` are the places that the table is to have for the schedule's activities."""

    def __init__(self, schedule: Schedule, source: Source, new_rows: bool) -> None:
        super().__init__(schedule, source, PLAN)
        self._entries, self._durations, self._setups = entries_of(source), Durations(source), Setups(self.places)
        if not self._entries:
            raise InputError("the table has no operations to write into; export without --like")
        self._stages = list(dict.fromkeys(line.stage for entry in self._entries for line in entry.lines))
        for stage in self._stages:
            self._prepare(stage)
        jobs = Jobs(self, self._entries, self._setups, new_rows)
        self.jobs = jobs.own
        to_come = (job.entry for job in jobs.own if self.places.is_to_come(job.new))
        self.planned_rows = {line.row for entry in to_come for line in (*entry.lines, *entry.helpers)}
        if self.edits.new_rows or any(job.is_a_change for job in jobs.own + jobs.others):
            self._write(jobs.own + jobs.others)
        self.notes += self.remarks.notes()

    def _prepare(self, stage: Stage) -> None:
        relate(stage, self.edits)
        for name, (use, columns) in stage.fields.items():
            if use.fill_down or (name == "machine" and self.source.reading.profile.without_machine == "above"):
                self.edits.fill_down(columns[0])

    def _write(self, jobs: list[Job]) -> None:
        """An order without a change is left alone, unless its cells would now mean something else."""
        machines = Machines(self.schedule, self._entries, self.edits, self.header, self.unread)
        crews = Crews(self.schedule, self._entries, self.edits)
        for stage in self._stages:
            self._add_columns(stage, [job for job in jobs if job.new.machine and job.entry.is_at(stage)])
        self.times.with_times = not self._are_days([job.new for job in jobs])
        took_days = self._takes_in_days([job.old for job in jobs])
        by_days = took_days and not self.times.with_times and all(job.new.span for job in jobs)
        placing = Placing(self.edits, self.times, self._durations, machines, crews, self.remarks, by_days)
        changed = {job.entry.order or job.name for job in jobs if job.is_a_change or job.pieces is not None}
        changed |= {job.entry.order or job.name for job in jobs if job.entry.was is None}
        is_for_all = bool(self.edits.new_columns) or took_days != by_days
        for job in sorted(jobs, key=lambda job: job.new.start or 0):
            if is_for_all or (job.entry.order or job.name) in changed or _leaves_a_choice(job.entry):
                placing.write(job)
        self._write_setups(placing)
        self.edits.spell_out_the_implied()
        self.finish(machines.companions)

    def _write_setups(self, placing: Placing) -> None:
        is_free = not self._durations.are_setups_within(self._entries)
        if title := self._setups.take_column(self._stages[0], self.header, self.unread, is_free):
            for job in self.jobs:
                self._setups.write(job, placing)
            self.notes.append(f"{title!r} has the setup before each operation, on machines that have setups.")

    def _add_columns(self, stage: Stage, placed: list[Job]) -> None:
        """A wide table's stage is its own machine, until some work is on another."""
        fields = stage.fields.keys()
        is_elsewhere = any(not any(line.machines.own == job.new.machine for line in job.entry.lines) for job in placed)
        is_timeless = fields.isdisjoint(("start", "end"))
        needs_an_end = "duration" not in fields and any(self._durations.differs(job.entry, job.new) for job in placed)
        lacks = {"machine": is_elsewhere or not stage.name, "start": is_timeless, "end": is_timeless or needs_an_end}
        for field in (field for field, is_lacking in lacks.items() if is_lacking and placed):
            add_column(stage, field, self.edits, self.times)

    def _takes_in_days(self, places: list[Place]) -> bool:
        """Only a table of nothing but days takes in the day of each end."""
        is_said = bool(self.source.timing.shown.get("ends_take_the_day"))
        return is_said and "duration" not in self._stages[0].fields and self._are_days(places)

    def _are_days(self, places: list[Place]) -> bool:
        return self.times.are_midnights(self._entries[0].lines[0], (point for place in places for point in place[:2]))


def _leaves_a_choice(entry: Entry) -> bool:
    """The import gives such a row the first that is free, which may now be another."""
    needs = entry.was.needs if entry.was else []
    return not all(line.machines.own for line in entry.lines) or any(len(need.resources) > 1 for need in needs)
