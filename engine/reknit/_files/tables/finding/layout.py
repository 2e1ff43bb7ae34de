"""Which sheet is the plan, and which are further tables."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from reknit._files.notes import Caution
from reknit._files.options import ImportOptions
from reknit._files.tables.fields import LISTED_TABLES, are_of_an_export, has_a_machine, plain_field, usual_field
from reknit._files.tables.finding.header import Header, likeness
from reknit._files.tables.finding.kinds import kind_named, likeness_for
from reknit._files.tables.finding.questions import SHEET, QuestionError, among
from reknit._files.tables.finding.roles import role_of
from reknit._files.tables.finding.stages import stages_in
from reknit._files.tables.further_fields import KINDS
from reknit._files.tables.sheets.book import HELP, PLAN, Book, Layout, beside
from reknit._files.tables.sheets.grids import Grid, Likeness, Sheet, best_header, grid_at
from reknit._files.tables.sheets.matrices import turned
from reknit._files.tables.spelling.quantities import is_number
from reknit._support.errors import InputError

_ENOUGH_ROWS = 200


def likeness_of(options: ImportOptions, kind: str) -> Likeness:
    chosen = {field: title for field, title in options.columns.items() if "." not in field}
    return partial(likeness, chosen=chosen) if kind == PLAN else likeness_for(kind)


class FoundLayout:
    """The tables of the `meant` kinds were made for Reknit. `spare` sheets are visible, and of no known kind.

    A workbook `is_ours` if it began as an export or as the example. `ignored` has the kinds of file left beside one.
    """

    def __init__(self, book: Book, options: ImportOptions, notes: list[str]) -> None:
        self._book, self._options, self._notes = book, options, notes
        plan = self._plan()
        self.header_rows, grid = self._grid(plan)
        self.header = Header(grid)
        given = {kind: book.source(kind, name) for kind, name in options.tables.items() if name}
        others = [sheet for sheet in book.sheets if sheet.rows and sheet is not plan and sheet not in given.values()]
        named = {kind: sheet for sheet in reversed(others) if (kind := _kind(sheet)) and kind not in options.tables}
        is_an_export = are_of_an_export(_usual_fields(grid.header))
        says_so = "settings" in named and "format" in map(plain_field, turned(named["settings"].rows).header)
        self.is_ours = not plan.is_a_file and (is_an_export or says_so)
        named = {kind: sheet for kind, sheet in named.items() if self.is_ours or not sheet.is_hidden}
        self.ignored = [kind for kind, name in options.tables.items() if not name and book.beside(kind)]
        found = named | dict(self._beside(grid if is_an_export else None, {*named, *options.tables})) | given
        self.sheets: Layout = {PLAN: plan} | {kind: found[kind] for kind in KINDS if kind in found and found[kind].rows}
        self.meant = {kind for kind, sheet in found.items() if self.is_ours or sheet.is_a_file or kind in given}
        dropped = [sheet for sheet in others if _kind(sheet) in options.tables]
        self.spare = [s for s in others if s not in (*found.values(), *dropped) and not s.is_hidden and s.name != HELP]

    def _plan(self) -> Sheet:
        """Downtime and setups look like plans too, so a sheet's name counts as well as its header."""
        book, name = self._book, self._options.sheet
        if name is not None:
            if sheet := book.called(name):
                return sheet
            raise InputError(f"--sheet: there is no sheet {name!r}; the sheets are {book.names()}")
        if not book.sheets:
            raise InputError("the workbook has no worksheet")
        if len(book.sheets) == 1:
            return book.sheets[0]
        found = {sheet: best_header(sheet.rows, likeness_of(self._options, PLAN)) for sheet in book.sheets}
        visible = [sheet for sheet in book.sheets if sheet.rows and not sheet.is_hidden] or book.sheets
        given = {Path(name).name for name in self._options.tables.values()}
        visible = [sheet for sheet in visible if sheet.name not in given] or visible
        likely = [sheet for sheet in visible if found[sheet][0][0]] or list(filter(self._is_wide, visible))
        if not likely and (hidden := [sheet for sheet in book.sheets if found[sheet][0][0] and sheet.is_hidden]):
            message = f"only the hidden sheet {hidden[0].name!r} looks like a schedule; choose a sheet with --sheet"
            raise QuestionError(message, SHEET, among(sheet.name for sheet in (*hidden, *visible)))
        likely = likely or [
            max(visible, key=lambda s: (_kind(s) is None, _names_a_machine(s, found[s][1]), found[s][0]))
        ]
        for unlikely in (set(KINDS) - {"orders"}, {"orders"}):
            likely = [sheet for sheet in likely if _kind(sheet) not in unlikely] or likely
        if len(likely) > 1:
            likely = [sheet for sheet in likely if len(_usual_fields(sheet.rows[found[sheet][1]][1])) >= 3] or likely
        if len(likely) > 1:
            names = [sheet.name for sheet in likely]
            message = f"the sheets {', '.join(map(repr, names))} all look like schedules; choose one with --sheet"
            raise QuestionError(message, SHEET, among(names))
        return likely[0]

    def _is_wide(self, sheet: Sheet) -> bool:
        return bool(sheet.rows and stages_in(Header(self._grid(Sheet("", sheet.rows[:_ENOUGH_ROWS]))[1]), ()))

    def _grid(self, sheet: Sheet) -> tuple[int, Grid]:
        """Also return how many rows the header has. It has two if `Start` recurs, each time under another title."""
        rows = sheet.rows
        (is_a_plan, *_), position = best_header(rows, likeness_of(self._options, PLAN))
        for lower in (position,) if is_a_plan else (position, position + 1):
            if (
                0 < lower < len(rows)
                and sum(map(bool, rows[lower - 1][1])) > 1
                and _has_recurring_times(rows[lower][1])
            ):
                grid = grid_at(rows, lower, header_rows=2)
                if not _has_recurring_times(grid.header):
                    return 2, grid
        return 1, grid_at(rows, position)

    def _beside(self, export: Grid | None, closed: set[str]) -> Iterator[tuple[str, Sheet]]:
        """An export lists its own files, so that one left over from an earlier export is not taken for them."""
        book = self._book
        lists = (
            [export.cells(c) for c, title in enumerate(export.header) if plain_field(title) == LISTED_TABLES]
            if export
            else []
        )
        listed = {word for cells in lists for cell in cells for word in cell.replace(";", " ").split()}
        for kind in (kind for kind in KINDS if kind not in closed and book.called(book.path.name)):
            path, name = book.beside(kind), beside(book.path, kind).name
            if path and (export is None or kind in listed):
                yield kind, book.opened(path, kind)
            elif path:
                self.ignored.append(kind)
                advice = f"--table {kind}={name} would use it"
                self._notes.append(f"{name} was not exported with this plan, and is ignored; {advice}.")
            elif kind in listed:
                self._notes.append(Caution(f"{name} is missing, so the schedule lacks its {kind}."))


def _kind(sheet: Sheet) -> str | None:
    """A file may be called `orders.csv`, or `week 12.orders.csv`."""
    kind = kind_named(Path(sheet.name).stem.rpartition(".")[2] if sheet.is_a_file else sheet.name)
    # Many a workbook keeps the values of its drop-down lists in a sheet of that name.
    return None if kind == "choices" and best_header(sheet.rows, likeness_for(kind))[0][1] < 2 else kind


def _usual_fields(header: list[str]) -> set[str]:
    return {known[0] for known in map(usual_field, header) if known}


def _names_a_machine(sheet: Sheet, position: int) -> bool:
    roles = filter(None, map(role_of, sheet.rows[position][1] if sheet.rows else ()))
    return has_a_machine({role.field for role in roles})


def _has_recurring_times(titles: list[str]) -> bool:
    timed = [title for title in titles if (role := role_of(title)) and role.field in ("start", "end", "duration")]
    return len(set(timed)) < len(timed) and min(map(len, timed)) > 1 and not any(map(is_number, titles))
