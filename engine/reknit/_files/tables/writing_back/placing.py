"""Writing one place into the rows of one operation."""

from dataclasses import dataclass

from reknit._files.tables.writing_back.columns import add_column
from reknit._files.tables.writing_back.durations import Durations
from reknit._files.tables.writing_back.files.edits import Edits
from reknit._files.tables.writing_back.imitating.numbers import decimals
from reknit._files.tables.writing_back.lines import Entry, Line
from reknit._files.tables.writing_back.places import Place
from reknit._files.tables.writing_back.remarks import Remarks
from reknit._files.tables.writing_back.resources import Crews, Machines, need_of
from reknit._files.tables.writing_back.times import Times
from reknit._model.parts import Need


@dataclass(frozen=True)
class Job:
    """The table has the place `old` for the activity `name`, and is to have the `new`.

    Its `length` is the time that it takes at speed 1, and `unit` the seconds in which its needs count.
    Its `pieces` are given if the row is to have them.
    """

    name: str
    entry: Entry
    old: Place
    new: Place
    length: int
    unit: int = 1
    pieces: int | None = None

    @property
    def is_a_change(self) -> bool:
        """Beside an actual start, no cell has the forecast of running work."""
        is_forecast = self.new.state == "running" and self.entry.lines[0].has("actual_start")
        return not (self.new._replace(end=self.old.end) if is_forecast else self.new).is_like(self.old)


def chosen_lines(entry: Entry, machine: str | None) -> list[Line]:
    """Of the rows of a step's alternatives, only that of its machine has times."""
    own = [line for line in entry.lines if line.offers(machine)]
    return own or [line for line in entry.lines if entry.was and line.offers(entry.was.resource)] or entry.lines[:1]


@dataclass
class Placing:
    """With `by_days`, an end is the last day of the work."""

    edits: Edits
    times: Times
    durations: Durations
    machines: Machines
    crews: Crews
    remarks: Remarks
    by_days: bool

    def write(self, job: Job) -> None:
        entry, place = job.entry, job.new
        lines = chosen_lines(entry, place.machine)
        taken = {(line.row, line.stage) for line in lines}
        for line in (line for line in entry.lines if (line.row, line.stage) not in taken):
            self._write_times(line, Place(), job.length)
        for line in lines:
            self._write_line(job, line, place, job.length)
            if line.has("duration") and self._is_planned(line, place):
                self._write_duration(job, line)
            self._write_pieces(job, line)
        if self.crews.write(lines, place.needs):
            self.remarks.add("narrowed", job.name)
        needs = list(place.needs)
        for line in entry.helpers:
            self._write_helper(job, line, needs)

    def _write_line(self, job: Job, line: Line, place: Place, length: int) -> None:
        if place.machine:
            if self._loses_a_choice(line, place.machine):
                self.remarks.add("narrowed", job.name)
            self.machines.write(line, place.machine)
        if self._is_planned(line, place):
            self._write_times(line, place, length)
        if place.state and job.is_a_change:
            self._write_facts(line, place)

    def _loses_a_choice(self, line: Line, machine: str) -> bool:
        """The machine's cell held a list, or the only mention of the old machine."""
        own, options, _ = line.machines
        is_lost = own not in (machine, *options) if own else not line.has("alternatives")
        return is_lost and bool(options) and any(c not in self.edits.new_columns for _, c in line.cells("machine"))

    def _write_times(self, line: Line, place: Place, length: int) -> None:
        self.times.write(line, "start", place.start)
        self.times.write(line, "end", place.end - 86_400 if place.end is not None and self.by_days else place.end)
        is_new, is_open = line.position is None, place.span is None or not line.has("end")
        if (is_new and line.has("duration")) or (is_open and not self.durations.is_stated(line)):
            add_column(line.stage, "duration", self.edits, self.times)
            own = self.durations.of_a_new_row(place)
            self.times.write_length(line, "duration", length if own is None else own)

    def _write_facts(self, line: Line, place: Place) -> None:
        if not (place.is_guessed and line.has("actual_end")):
            self.times.write(line, "actual_start", place.start)
        if place.state == "done":
            self.times.write(line, "actual_end", place.end)

    def _write_duration(self, job: Job, line: Line) -> None:
        if (duration := self.durations.new(job.entry, line, job.new, job.old, job.length)) is not None:
            self.times.write_length(line, "duration", duration)
            self.remarks.add("resized", job.name)
        has_pauses = job.new.may_pause and job.new.span not in (None, job.new.work)
        if has_pauses and line.has("end") and not (job.entry.was and job.entry.was.interruptible):
            self.remarks.add("paused", job.name)

    def _write_pieces(self, job: Job, line: Line) -> None:
        if job.pieces is not None and line.has("quantity"):
            cell, pieces = line.cells("quantity")[0], job.pieces / line.use("quantity").factor
            texts = decimals(pieces, self.edits.sample(cell), self.times.mark)
            self.edits.set(cell, next((t for t in texts if float(t.replace(",", ".")) == pieces), str(pieces)))

    def _write_helper(self, job: Job, line: Line, needs: list[Need]) -> None:
        need, place = need_of(line, needs), job.new
        if need and need.duration is not None and place.start is not None and place.end is not None:
            end = min(place.end, place.start + need.duration * job.unit)
            place = place._replace(end=end, work=end - place.start)
        self._write_line(job, line, place._replace(machine=need.resource if need else None), job.length)
        if place.span is not None and line.has("duration") and self.durations.is_stated(line):
            self.times.write_length(line, "duration", place.span)

    def _is_planned(self, line: Line, place: Place) -> bool:
        """Beside an actual start, the planned times of reported work stay what they were."""
        return place.state is None or not line.has("actual_start") or line.row in self.edits.new_rows
