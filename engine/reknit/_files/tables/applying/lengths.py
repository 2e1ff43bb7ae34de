"""Lengths of time from a table's cells, in seconds."""

import math
from collections.abc import Callable

from reknit._files.tables.applying.table import Table
from reknit._files.tables.fields import has_a_rate
from reknit._files.tables.spelling import quantities
from reknit._support.constants import LAST_TIME
from reknit._time.clock import UNIT_SECONDS, TimeUnit

Column = list[int | None]

# What floating point adds to a whole number of seconds.
_NOISE = 0.001


class Lengths:
    """A plain number is in the unit of its column, else in the one that was `named`, else in the usual one."""

    def __init__(self, decimal_mark: str | None, named: TimeUnit | None, nearest_minute: bool) -> None:
        self._mark, self._named = decimal_mark, UNIT_SECONDS[named] if named else None
        self._nearest_minute = nearest_minute

    def of(self, table: Table, field: str, usual_unit: int | None) -> Column:
        exact = self._exactly(table, field, usual_unit)
        meant = self._exactly(table, field, usual_unit, True) if self._nearest_minute else exact
        whole = [None if seconds is None else round(seconds) for seconds in meant]
        _note_rounding(table, field, exact, whole)
        return whole

    def runs(self, plan: Table) -> Column:
        """Return what each row's quantity takes, rounded up."""
        if not has_a_rate(plan.columns):
            return []
        pieces = plan.values("quantity", lambda text: quantities.count(text, self._mark) * plan.factor("quantity"))
        bases = plan.values("base_quantity", lambda text: quantities.positive(text, self._mark))
        runs: list[float | None] = []
        for i, (count, cycle, base) in enumerate(zip(pieces, self._cycles(plan), bases, strict=True)):
            run = None if count is None or cycle is None else count * cycle / (base or 1) / plan.factor("base_quantity")
            if run is not None and not 0 <= run <= LAST_TIME:
                plan.refuse(i, "quantity", "times the time per piece, this is negative or too long")
            runs.append(run)
        whole = [None if run is None else math.ceil(round(run, 3)) for run in runs]
        _note_rounding(plan, "cycle_time" if "cycle_time" in plan.columns else "rate", runs, whole)
        return whole

    def _cycles(self, plan: Table) -> list[float | None]:
        if "cycle_time" in plan.columns:
            return self._exactly(plan, "cycle_time", None)
        period = plan.units["rate"] = plan.unit("rate") or 3600
        return plan.values("rate", lambda text: period / quantities.positive(text, self._mark) / plan.factor("rate"))

    def _exactly(
        self, table: Table, field: str, usual_unit: int | None, to_minutes: bool = False
    ) -> list[float | None]:
        return table.values(field, self.reader(table, field, usual_unit, to_minutes))

    def reader(
        self, table: Table, field: str, usual_unit: int | None, to_minutes: bool = False
    ) -> Callable[[str], float]:
        unit, factor = table.unit(field) or self._named or usual_unit, table.factor(field)

        def parse(text: str) -> float:
            has_two_parts = field == "cycle_time" and text.count(":") == 1
            if has_two_parts and not unit:
                raise ValueError("could be hours or minutes; put `(h)` or `(mm:ss)` in the header")
            seconds = quantities.seconds(text, self._mark, unit, to_minutes)
            if abs(seconds) > LAST_TIME * (unit or 1):
                raise ValueError("is too large")
            if unit and field not in table.units and quantities.is_number(text):
                table.units[field] = unit
            return factor * (seconds / 60 if has_two_parts and unit in (1, 60) else seconds)

        return parse


def _note_rounding(table: Table, field: str, exact: list[float | None], whole: Column) -> None:
    pairs = zip(exact, whole, strict=True)
    if rounded := [i for i, (old, new) in enumerate(pairs) if old != new and abs((old or 0) - (new or 0)) > _NOISE]:
        example = f"{exact[rounded[0]]:.9g} s became {whole[rounded[0]]} s"
        rows = table.source + table.some_rows(rounded)
        table.notes.append(f"Times from {table.title(field)!r} were rounded in {rows}: {example}.")
