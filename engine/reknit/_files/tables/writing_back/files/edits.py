"""The changes that are to be made to a sheet, as texts."""

from collections.abc import Set
from dataclasses import dataclass
from itertools import count

from reknit._files.tables.sheets.grids import Grid, Sheet, plain

Cell = tuple[int, int]
"""A row's number, and a column's position from 0."""


@dataclass(frozen=True)
class NewRow:
    """It looks like the row `model`. If it `is_a_copy`, it also has its contents."""

    model: int
    is_a_copy: bool


class Edits:
    """`rows` are the numbers of the rows of data. New rows are numbered on from the sheet's last.

    An empty cell is spelt like the first filled one of its column, or else like that of the column's `relatives`.
    """

    def __init__(self, sheet: Sheet, grid: Grid, rows: list[int], header_rows: int) -> None:
        self.sheet, self.grid, self.rows = sheet, grid, rows
        self.cells: dict[Cell, str] = {}
        self.new_rows: dict[int, NewRow] = {}
        self.new_columns: dict[int, str] = {}
        self.left_out: Set[int] = frozenset()
        self.relatives: dict[int, list[int]] = {}
        self.width = max(grid.labels) + 1
        self._old, self._implied, self._first = dict(sheet.rows), dict[Cell, str](), dict[int, Cell | None]()
        self.title_row = [number for number in self._old if number <= grid.header_row][-header_rows:][0]

    def written(self, cell: Cell) -> str:
        """Return what the file has."""
        row, column = cell
        if new := self.new_rows.get(row):
            return self.written((new.model, column)) if new.is_a_copy else ""
        cells = self._old.get(row, ())
        return cells[column] if column < len(cells) else ""

    def text(self, cell: Cell) -> str:
        """Return what the cell will mean."""
        return self.cells.get(cell, self._implied.get(cell) or self.written(cell))

    def set(self, cell: Cell, text: str) -> None:
        if text.strip() != self.text(cell).strip():
            self.cells[cell] = text

    def model_of(self, cell: Cell) -> Cell | None:
        row, column = cell
        if any(map(str.isalnum, self.written(cell))):
            return (self.new_rows[row].model if row in self.new_rows else row), column
        return next(filter(None, map(self._first_filled, [column, *self.relatives.get(column, ())])), None)

    def sample(self, cell: Cell) -> str:
        model = self.model_of(cell)
        return self.written(model).strip() if model else ""

    def add_column(self, title: str) -> int:
        taken = set(map(plain, self.grid.header))
        titles = (title if k == 0 else f"Planned {title.lower()}" + f" {k}" * (k > 1) for k in count())
        column = self.width + len(self.new_columns)
        self.new_columns[column] = self.cells[self.title_row, column] = next(t for t in titles if plain(t) not in taken)
        return column

    def add_row(self, model: int, is_a_copy: bool) -> int:
        row = self.sheet.rows[-1][0] + 1 + len(self.new_rows)
        self.new_rows[row] = NewRow(model, is_a_copy)
        for column in range(self.width) if is_a_copy else ():
            if (model, column) in self._implied or column in self.sheet.merged_columns:
                self.cells[row, column] = self._implied.get((model, column)) or self.written((model, column))
        return row

    def fill_down(self, column: int) -> None:
        """From now on, an empty cell of the column means what the one above does."""
        above = ""
        for cell in ((row, column) for row in self.rows):
            if any(map(str.isalnum, self.written(cell))):
                above = self.written(cell)
            elif above:
                self._implied[cell] = above

    def spell_out_the_implied(self) -> None:
        """Write those in which the cell above no longer says the same."""
        for column in {column for _, column in self._implied}:
            above = ""
            for cell in ((row, column) for row in self.rows):
                if cell in self._implied and cell not in self.cells and self._implied[cell] != above:
                    self.cells[cell] = self._implied[cell]
                above = self.text(cell) or above

    def keep_only(self, rows: Set[int]) -> None:
        """The row above may be gone then, so no cell is left to repeat it."""
        self.left_out = frozenset(self.rows) - rows
        self.cells = self._implied | self.cells

    def by_row(self) -> dict[int, dict[int, str]]:
        rows: dict[int, dict[int, str]] = {row: {} for row in self.new_rows}
        for (row, column), text in self.cells.items():
            rows.setdefault(row, {})[column] = text
        return rows

    def _first_filled(self, column: int) -> Cell | None:
        if column not in self._first:
            cells = ((row, column) for row in self.rows)
            self._first[column] = next((cell for cell in cells if any(map(str.isalnum, self.written(cell)))), None)
        return self._first[column]
