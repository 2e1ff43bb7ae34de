"""What the time from a row's start to its end tells of its work. It may only be where the plan has put the row."""

from collections.abc import Iterator
from functools import cache

from reknit._files.notes import Caution
from reknit._files.plain import Document
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.plan.pauses import paused
from reknit._files.tables.applying.reading import Reading
from reknit._model.downtime import calendars_of
from reknit._model.parts import BREAKDOWN, Activity, at_speed, held_throughout
from reknit._model.quantities import with_quantity
from reknit._model.schedule import Schedule
from reknit._time.windows import Window, merged

_DOUBTS = {
    "pauses": "Start to end is no measure of work that may pause, so these keep their durations: {}."
    " To change one, add a column of durations.",
    "pieces": "The time for the pieces counts where start to end differs from it: {}.",
    "span": "Start to end counts where the time for the pieces differs from it: {}."
    " To go by a row's pieces, clear its end.",
}


class Spans:
    """With `are_the_measure`, they count even beside a column of durations."""

    def __init__(self, reading: Reading, known: Known) -> None:
        self._table, self._timing, self._known = reading.tables.plan, reading.assembly.timing, known
        self._scale, ticks = self._timing.of_the_schedule, self._timing.ticks
        self._starts, self._ends, self._runs, self._setups = map(ticks, ("start", "end", "run", "setup_time"))
        self._shares_the_origin = reading.schedule.origin == known.schedule.origin
        self._pauses = [_Pauses(known.schedule), _Pauses(_without_breakdowns(known.schedule))]
        self._doubts: dict[str, list[int]] = {doubt: [] for doubt in _DOUBTS}
        self.are_the_measure = not reading.has_a_saved_profile and self._are_known(reading)

    def of(self, i: int) -> int | None:
        start, end = self._starts[i], self._ends[i]
        return None if start is None or end is None else end - start

    def duration(self, i: int, row: Document, step: Activity | None) -> int | None:
        """Return None if the row says nothing of it."""
        if step is None:
            return self._measured(i, row, step)
        if step.state is not None or len(self._known.runs.get(step.id, ())) > 1:
            return self._by_pieces(i) if row["duration"] == self._by_pieces(i) else None
        planned, by_pieces = self._known.as_planned[step.id], self._by_pieces(i)
        fitting = next((own for own in (step, planned) if self._explains(own, i, row)), None)
        is_recounted = row.get("quantity") not in (None, step.quantity, planned.quantity)
        if by_pieces is not None and (self._timing.comes_to(by_pieces, step.duration) or (is_recounted and fitting)):
            self._doubt("pieces", i, fitting is None and not step.interruptible)
            return by_pieces
        if fitting is None and row.get("interruptible", step.interruptible):
            fitting = self._with_pauses(i, row, step, planned)
        if fitting is None:
            return self._measured(i, row, step)
        self._doubt("span", i, by_pieces is not None and not self._timing.comes_to(by_pieces, fitting.duration))
        return None if row.get("resource") in fitting.durations else fitting.duration * self._scale

    def note(self) -> None:
        for doubt, rows in self._doubts.items():
            if rows:
                self._table.notes.append(Caution(_DOUBTS[doubt].format(self._table.some_rows(rows))))

    def _with_pauses(self, i: int, row: Document, step: Activity, planned: Activity) -> Activity | None:
        """The hours may have changed since the row got its times, so whatever is left over can be a pause."""
        own = planned if row.get("quantity") == planned.quantity != step.quantity else step
        own = with_quantity(own, row["quantity"]) if row.get("quantity") not in (None, own.quantity) else own
        if (self.of(i) or 0) < self._scale * min(*self._times_for(own, row), *self._times_for(planned, row)):
            return None
        self._doubt("pauses", i, not self._explains(own, i, row))
        return own

    def _measured(self, i: int, row: Document, step: Activity | None) -> int:
        """The reading has taken off the pauses only if the table itself says that the row has some."""
        if self.are_the_measure or (step is not None and step.interruptible and "interruptible" not in row):
            return self._timing.speeds.duration_for(list(self._works(i, row, step))[-1], row.get("resource"))
        duration: int = row["duration"]
        return duration

    def _doubt(self, doubt: str, i: int, is_in_doubt: bool) -> None:
        self._doubts[doubt] += [i] if is_in_doubt else []

    def _by_pieces(self, i: int) -> int | None:
        return None if (run := self._runs[i]) is None or self.are_the_measure else run + (self._setups[i] or 0)

    def _times_for(self, activity: Activity, row: Document) -> list[int]:
        """The row may have its times from before a change of speed, as far as the schedule keeps those."""
        machine = row.get("resource") or ""
        speeds, resource = [self._timing.speeds.of(machine)], self._known.resources.get(machine)
        if resource is not None and self._known.schedule.now > 0:
            speeds += [resource.speed, *(era.speed for era in resource.former)]
        return [at_speed(activity.durations.get(machine, activity.duration), speed) for speed in speeds]

    def _explains(self, activity: Activity, i: int, row: Document) -> bool:
        times = self._times_for(activity, row)
        return any(self._timing.comes_to(own, time) for own in self._works(i, row, activity) for time in times)

    def _works(self, i: int, row: Document, step: Activity | None) -> Iterator[int]:
        """Give the time from start to end, then that less all pauses, and last less only the planned ones."""
        start, end = self._starts[i] or 0, self._ends[i] or 0
        yield end - start
        if step is not None and step.interruptible and self._shares_the_origin:
            held = frozenset([row.get("resource") or "", *held_throughout(step)[1:]])
            for pauses in self._pauses:
                yield end - start - self._scale * paused(pauses.of(held), start // self._scale, end // self._scale)

    def _are_known(self, reading: Reading) -> bool:
        """An import leaves out durations that contradict the plan. Most of its steps then show that."""
        steps, stated = self._known.steps, self._timing.ticks("duration")
        both = [(o, span) for o in reading.assembly.operations if (span := self.of(o.rows[0])) is not None]
        both = [(o, span) for o, span in both if stated[o.rows[0]] is not None and o.activity["id"] in steps]
        by_span = sum(
            self._timing.comes_to(span, known) and not self._timing.comes_to(o.activity["duration"], known)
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
