"""A plan's rows, less its totals and remarks, with what a person would read from the cells around."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from unicodedata import normalize

from reknit._explain.words import series
from reknit._files.tables.applying.table import THE_PLAN, CellError, Table, dated
from reknit._files.tables.fields import CLOCK_TIMES, NEED_FIELDS
from reknit._files.tables.profile.model import Profile, Use, Uses
from reknit._files.tables.sheets.grids import Grid, Row
from reknit._files.tables.spelling.cells import is_a_footer
from reknit._files.tables.spelling.clock_times import respelt
from reknit._files.tables.spelling.dates import TIME_OF_DAY
from reknit._files.tables.spelling.quantities import is_number
from reknit._files.tables.spelling.statuses import OrderStatus
from reknit._support.errors import InputError

Columns = Mapping[str, list[str]]
"""A text for each row, by field."""

NO_MACHINE = "no machine"
"""The resource of the rows that need none."""

_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d\d")


class PlanTable(Table):
    """An export of a schedule without activities has one row, which `is_bare`. Routings may have `idle` machines.

    If it was made from a wide table, `stages` has the stage of each row, and it may be that it `has_orders_by_row`.
    """

    def __init__(self, grid: Grid, uses: Uses, profile: Profile, notes: list[str], source: str) -> None:
        self.is_bare, self.profile = False, profile
        self.idle: set[str] = set()
        self.stages: list[str] = []
        self.has_orders_by_row = False
        self.order_statuses: dict[str, OrderStatus] = {}
        self._undated: dict[str, list[str]] = {}
        if profile.without_machine == "above" and "machine" in uses:
            uses = uses | {"machine": uses["machine"].but(fill_down=True)}
        super().__init__(grid, uses, profile.exact, notes, source)
        if not self.rows:
            raise InputError(f"{self.source}there are no operations below the header in row {grid.header_row}")
        self.needs = [fields for fields in NEED_FIELDS if not uses.keys().isdisjoint(fields)]

    def is_by_the_clock(self, i: int, field: str) -> bool:
        return field in self._undated and TIME_OF_DAY.fullmatch(self._undated[field][i]) is not None

    def _completed(self, field: str, texts: list[str]) -> list[str]:
        if field == "step":
            whole = {text: _whole(text) for text in set(texts)}
            return list(map(whole.__getitem__, texts))
        if field in CLOCK_TIMES and field in self.columns:
            return self._with_dates(field, texts)
        if field == "order" and (rounded := next(filter(_ROUNDED_ID.fullmatch, texts), None)):
            self.notes.append(f"A spreadsheet has rounded orders such as {rounded}, so several may have become one.")
        return texts

    def _with_dates(self, field: str, texts: list[str]) -> list[str]:
        if (clock := self.profile.clock) and clock != "none":
            texts = [respelt(text, clock) for text in texts]
        if not any(map(TIME_OF_DAY.fullmatch, set(texts))):
            if field == "start" and "date" in self.columns and all(map(is_number, set(texts) - {""})):
                self.notes.append(f"{self.title('date')!r} does not count, since the starts are plain numbers.")
            return texts
        self._undated[field] = texts
        pairs = zip(self._days(), texts, strict=True)
        return [dated(day, text) if TIME_OF_DAY.fullmatch(text) else text for day, text in pairs]

    def _days(self) -> list[str]:
        if "date" in self.columns or "start" not in self.columns:
            return self.texts("date")
        days = [TIME_OF_DAY.sub("", text).strip() for text in self.cells("start", self.columns["start"][0])]
        return [day if len(day) > len("08.30") else "" for day in days]

    def _rows_of_data(self) -> list[Row]:
        machines = [*self.columns.get("machine", ()), *self.columns.get("alternatives", ())]
        if self.exact and len(self.grid.rows) == 1:
            self.is_bare = not any(self.grid.cells(c)[0] for c in (self.columns.get("activity", [0])[0], *machines))
        is_named = cache(lambda text: bool(self.clean(text)))
        rows = []
        for number, texts in super()._rows_of_data():
            filled = list(filter(None, map(str.strip, texts)))
            if self.is_bare or (len(filled) > 1 and any(is_named(texts[c]) for c in machines if c < len(texts))):
                rows.append((number, texts))
            elif len(filled) < 2 or is_a_footer(filled[0]):
                self.skipped[number] = repr(filled[0][:40])
            elif self.profile.without_machine == "skip":
                self.skipped[number] = "no machine"
            elif self.profile.without_machine:
                rows.append((number, texts))
            else:
                place = f"{self.source}row {number}, {self.title('machine')}"
                advice = "if that is meant, use --without-machine above, unlimited or skip"
                raise CellError(f"{place}: the machine is missing; {advice}", THE_PLAN, "without_machine")
        return rows


class Reshaped(PlanTable):
    """A plan with a row for each operation, made from the texts of a table of another shape.

    `titles` has the header from which each cell came, and `like` the uses of those columns.
    """

    def __init__(
        self, old: Table, profile: Profile, numbers: list[int], texts: Columns, titles: Columns, like: Uses
    ) -> None:
        self._titles = titles
        rows = list(zip(numbers, map(list, zip(*texts.values(), strict=True)), strict=True))
        grid = replace(old.grid, header=list(texts), rows=rows)
        uses = {field: Use(column=[field]) for field in texts}
        uses |= {
            field: uses[field].but(unit=use.unit, factor=use.factor, utc_offset=use.utc_offset)
            for field, use in like.items()
        }
        super().__init__(grid, uses, profile, old.notes, "")
        self.source, self.skipped = old.source, old.skipped

    def title(self, field: str) -> str:
        return series(list(dict.fromkeys(self._titles.get(field, [field]))))

    def title_at(self, i: int, field: str) -> str:
        return self._titles[field][i] if field in self._titles else field

    def _rows_of_data(self) -> list[Row]:
        return self.grid.rows


def _whole(step: str) -> str:
    """A step's number may have passed through a float on its way: 10.0 and 1.0E+01 are 10."""
    step = normalize("NFKC", step)
    is_a_float = re.fullmatch(r"\d{1,15}[.,]0+|\d[.,]\d+[eE]\+?0?\d", step)
    return f"{float(step.replace(',', '.')):.0f}" if is_a_float else step
