"""The setups that a table has a column or rows for."""

from dataclasses import replace
from itertools import pairwise

from reknit._explain.setups import setups_of
from reknit._files.tables.exporting.rows import change_cell, longest_of
from reknit._files.tables.fields import SETUP_BEFORE, SETUP_CHANGE
from reknit._files.tables.finding.header import Header
from reknit._files.tables.finding.marks import marked
from reknit._files.tables.finding.wording import wording
from reknit._files.tables.writing_back.lines import Entry, Field, Stage
from reknit._files.tables.writing_back.places import Place, Places
from reknit._files.tables.writing_back.placing import Job, Placing, chosen_lines


class Setups:
    def __init__(self, places: Places) -> None:
        self._setups, self._unit = setups_of(places.schedule), places.unit
        self._machines = {resource.id for resource in places.schedule.resources if resource.setups}

    def rows_among(self, unknown: list[tuple[Entry, Place]], jobs: list[Job]) -> list[Job]:
        """A row that is called a setup, and is no activity, belongs to the work that follows it on its machine."""
        rows = [Job(e.id, e, old, old, old.span or 0) for e, old in unknown if self._is_a_setup(e, old)]
        names = {row.name for row in rows}
        line = sorted(rows + jobs if rows else (), key=lambda job: (job.old.machine or "", job.old.start or 0))
        return [
            replace(row, new=self._before(job))
            for row, job in pairwise(line)
            if row.name in names and job.name not in names and row.old.machine == job.old.machine
        ]

    def take_column(self, stage: Stage, header: Header, unread: list[int], may_be_read: bool) -> str | None:
        """Return the title of the column that is to have the setups. One that `may_be_read` lengthens no operation."""
        columns = [c for c in header.with_role("setup_time", unread) if header.holds_lengths(c) or not header.first(c)]
        if not self._machines or stage.name:
            return None
        if "setup_time" in stage.fields and may_be_read and {"start", "end"} <= stage.fields.keys():
            stage.fields[SETUP_BEFORE] = stage.fields["setup_time"]
        elif columns:
            stage.fields[SETUP_BEFORE] = Field(marked("setup_time", [header.labels[columns[0]]]), columns[:1])
        return stage.fields[SETUP_BEFORE].use.column[0] if SETUP_BEFORE in stage.fields else None

    def write(self, job: Job, placing: Placing) -> None:
        """A machine without a table of setups keeps what the planner wrote."""
        own = self._setups.get(job.name, {})
        for line in chosen_lines(job.entry, job.new.machine) if own or job.new.machine in self._machines else ():
            for cell in line.cells(SETUP_BEFORE)[:1]:
                if own or placing.edits.text(cell).strip():
                    placing.times.write_length(line, SETUP_BEFORE, (longest_of(own) or 0) * self._unit)
            for cell in line.cells(SETUP_CHANGE):
                placing.edits.set(cell, str(change_cell(own, job.new.machine) or ""))

    def _before(self, job: Job) -> Place:
        """Where no setup is needed any more, the row takes no time."""
        place, setup = job.new, self._setups.get(job.name, {}).get(job.new.machine or "")
        length = setup.duration * self._unit if setup else 0
        return Place() if place.start is None else Place(place.start - length, place.start, place.machine, work=length)

    def _is_a_setup(self, entry: Entry, place: Place) -> bool:
        texts = entry.step, entry.order, entry.id, entry.was.name if entry.was else None
        return place.machine in self._machines and any("setup" in wording(text).meanings for text in texts if text)
