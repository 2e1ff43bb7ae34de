"""How long a row's work takes."""

from reknit._files.notes import Caution
from reknit._files.plain import Document, duration_on
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.reading import Reading
from reknit._files.tables.stating.spans import Spans
from reknit._model.parts import Activity
from reknit._time.clock import UNIT_SECONDS


class Durations:
    def __init__(self, reading: Reading, known: Known) -> None:
        self._table, self._timing, self._known = reading.tables.plan, reading.assembly.timing, known
        self._stated, self._spans = self._timing.ticks("duration"), Spans(reading, known)
        self._tells_machines_apart = any(o.activity["durations"] for o in reading.assembly.operations)
        self._tells_machines_apart |= self._table.exact or "option" in self._table.columns
        self._at_odds: list[int] = []

    def of(self, operation: Operation, step: Activity | None, lists_machines: bool) -> Document:
        row, i = operation.activity, operation.rows[0]
        duration, durations, span = row["duration"], row["durations"], self._spans.of(i)
        if self._is_what_it_took(row):
            return {}
        if span is not None and (self._stated[i] is None or self._spans.are_the_measure) and len(operation.rows) == 1:
            if (duration := self._spans.duration(i, row, step)) is None:
                return {}
        elif step is not None and self._is_rounded(duration, step):
            return {"duration": step.duration * self._timing.of_the_schedule}
        elif span is not None and span != self._timing.speeds.work_on(row, row.get("resource")):
            is_news = step is None or not self._is_known(row, step)
            self._at_odds += [i] if is_news and not row.get("interruptible") and "state" not in row else []
        if step is not None and self._is_known(row | {"duration": duration}, step):
            return {"duration": duration} if self._timing.comes_to(duration, step.duration) else {}
        says_all = lists_machines and (self._tells_machines_apart or len(operation.rows) > 1)
        return {"duration": duration} | ({"durations": durations} if durations or says_all else {})

    def note(self) -> None:
        title = self._table.title("duration")
        self._spans.note()
        if self._spans.are_the_measure:
            self._table.notes.append(Caution(f"Left out: {title!r}, since the schedule goes by the starts and ends."))
        elif self._at_odds:
            rows = self._table.some_rows(self._at_odds)
            self._table.notes.append(f"{title!r} counts where it differs from the time between start and end: {rows}.")

    def _is_what_it_took(self, row: Document) -> bool:
        """Writing back gives a row the time that its work took, or takes on its machine. That is no news."""
        if (run := self._known.as_planned.get(row["id"])) is None or row["durations"]:
            return False
        took = (run.end or 0) - (run.start or 0) if run.state else run.durations.get(row.get("resource") or "")
        return took is not None and took != run.duration and self._timing.comes_to(row["duration"], took)

    def _is_rounded(self, duration: int, step: Activity) -> bool:
        """An import may have taken 0.12 hours for 7 minutes, by other rows than tonight's."""
        seconds, known, minute = duration * UNIT_SECONDS[self._timing.unit], step.duration * self._known.tick, 60
        is_in_hours = self._table.units.get("duration") == UNIT_SECONDS["hour"] and not step.durations
        return is_in_hours and known % minute == 0 and 0 < abs(seconds - known) < minute / 2

    def _is_known(self, row: Document, step: Activity) -> bool:
        """The same durations can be written with any machine's as the usual one."""
        return all(
            self._timing.comes_to(duration_on(row, m), step.durations.get(m, step.duration)) for m in row["resources"]
        )
