"""How long a row's work takes. The time from its start to its end may only be where the plan has put it."""

from collections.abc import Iterator
from functools import cache

from reknit._files.notes import Caution
from reknit._files.plain import Document, duration_on
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.plan.pauses import paused
from reknit._files.tables.applying.reading import Reading
from reknit._model.downtime import calendars_of
from reknit._model.parts import BREAKDOWN, Activity, at_speed, held_throughout
from reknit._model.schedule import Schedule
from reknit._time.clock import UNIT_SECONDS
from reknit._time.windows import Window, merged


class Durations:
    def __init__(self, reading: Reading, known: Known) -> None:
        self._table, self._timing, self._known = reading.tables.plan, reading.assembly.timing, known
        self._scale, self._starts, self._ends = self._timing.of_the_schedule, *map(self._timing.ticks, ("start", "end"))
        self._stated, self._runs = map(self._timing.ticks, ("duration", "run"))
        operations = reading.assembly.operations
        self._tells_machines_apart = any(o.activity["durations"] for o in operations)
        self._tells_machines_apart |= self._table.exact or "option" in self._table.columns
        self._shares_the_origin = reading.schedule.origin == known.schedule.origin
        self._pauses = [_Pauses(known.schedule), _Pauses(_without_breakdowns(known.schedule))]
        self._goes_by_spans = not reading.has_a_saved_profile and self._are_spans_known(operations)
        self._unusual = {run.id: run for run in known.schedule.activities if run.state or run.durations}
        self._at_odds: list[int] = []

    def of(self, operation: Operation, step: Activity | None, lists_machines: bool) -> Document:
        row, i = operation.activity, operation.rows[0]
        duration, durations, span = row["duration"], row["durations"], self._span(i)
        if self._is_what_it_took(row):
            return {}
        if span is not None and (self._stated[i] is None or self._goes_by_spans) and len(operation.rows) == 1:
            if step is not None and self._is_only_a_place(i, row, step):
                return {"duration": duration} if self._is(duration, step.duration) else {}
            if self._goes_by_spans or (step is not None and step.interruptible and "interruptible" not in row):
                duration = self._timing.speeds.duration_for(list(self._works(i, row, step))[-1], row.get("resource"))
        elif span is not None and span != self._timing.speeds.work_on(row, row.get("resource")):
            if step is not None and self._is(span, step.duration) and self._is_rounded(duration, span):
                return {"duration": span}
            is_news = step is None or not self._is_known(row, step)
            self._at_odds += [i] if is_news and not row.get("interruptible") and "state" not in row else []
        if step is not None and self._is_known(row | {"duration": duration}, step):
            return {"duration": duration} if self._is(duration, step.duration) else {}
        says_all = lists_machines and (self._tells_machines_apart or len(operation.rows) > 1)
        return {"duration": duration} | ({"durations": durations} if durations or says_all else {})

    def note(self) -> None:
        title = self._table.title("duration")
        if self._goes_by_spans:
            self._table.notes.append(Caution(f"Left out: {title!r}, since the schedule goes by the starts and ends."))
        elif self._at_odds:
            rows = self._table.some_rows(self._at_odds)
            self._table.notes.append(f"{title!r} counts where it differs from the time between start and end: {rows}.")

    def _span(self, i: int) -> int | None:
        start, end = self._starts[i], self._ends[i]
        return None if start is None or end is None else end - start

    def _is(self, ticks: int, known: int) -> bool:
        return -(-ticks // self._scale) == known

    def _is_what_it_took(self, row: Document) -> bool:
        """Writing back gives a row the time that its work took, or takes on its machine. That is no news."""
        if (run := self._unusual.get(row["id"])) is None or row["durations"]:
            return False
        took = (run.end or 0) - (run.start or 0) if run.state else run.durations.get(row.get("resource") or "")
        return took is not None and took != run.duration and self._is(row["duration"], took)

    def _is_rounded(self, duration: int, span: int) -> bool:
        """An import takes 0.12 hours for 7 minutes if the plan shows that."""
        is_in_hours = self._table.units.get("duration") == UNIT_SECONDS["hour"]
        return is_in_hours and abs(duration - span) * UNIT_SECONDS[self._timing.unit] < UNIT_SECONDS["minute"] / 2

    def _is_known(self, row: Document, step: Activity) -> bool:
        """The same durations can be written with any machine's as the usual one."""
        return all(self._is(duration_on(row, m), step.durations.get(m, step.duration)) for m in row["resources"])

    def _is_only_a_place(self, i: int, row: Document, step: Activity) -> bool:
        if step.state is not None or len(self._known.runs[step.id]) > 1:
            return self._runs[i] is None or row["duration"] != self._runs[i]
        machine = row.get("resource") or ""
        speed, versions = self._timing.speeds.of(machine), (step, self._known.runs[step.id][0])
        known = [at_speed(own.durations.get(machine, own.duration), speed) for own in versions]
        return any(self._is(own, work) for own in self._works(i, row, step) for work in known)

    def _works(self, i: int, row: Document, step: Activity | None) -> Iterator[int]:
        """Give the time from start to end, then that less all pauses, and last less only the planned ones."""
        start, end = self._starts[i] or 0, self._ends[i] or 0
        yield end - start
        if step is not None and step.interruptible and self._shares_the_origin:
            held = frozenset([row.get("resource") or "", *held_throughout(step)[1:]])
            for pauses in self._pauses:
                yield end - start - self._scale * paused(pauses.of(held), start // self._scale, end // self._scale)

    def _are_spans_known(self, operations: list[Operation]) -> bool:
        """An import leaves out durations that contradict the plan. Most of its steps then show that."""
        steps = self._known.steps
        both = [(o, span) for o in operations if (span := self._span(o.rows[0])) is not None]
        both = [(o, span) for o, span in both if self._stated[o.rows[0]] is not None and o.activity["id"] in steps]
        by_span = sum(
            self._is(span, known) and not self._is(o.activity["duration"], known)
            for o, span in both
            for known in [steps[o.activity["id"]].duration]
        )
        return by_span > max(1, len(both) / 2)


class _Pauses:
    """The shifts are laid out only if a row asks for them."""

    def __init__(self, schedule: Schedule) -> None:
        self._index = {resource.id: r for r, resource in enumerate(schedule.resources)}
        self._calendars = cache(lambda: calendars_of(schedule))
        self._windows: dict[frozenset[str], list[Window]] = {}

    def of(self, held: frozenset[str]) -> list[Window]:
        if held not in self._windows:
            positions = [self._index[name] for name in held if name in self._index]
            self._windows[held] = merged(window for r in positions for window in self._calendars().windows(r))
        return self._windows[held]


def _without_breakdowns(schedule: Schedule) -> Schedule:
    resources = [
        resource.model_copy(update={"unavailable": [down for down in resource.unavailable if down.reason != BREAKDOWN]})
        for resource in schedule.resources
    ]
    return schedule.model_copy(update={"resources": resources})
