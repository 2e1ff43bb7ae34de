"""Finding a profile's tables in tonight's files, or saying how those differ."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from reknit._explain.words import series
from reknit._files.tables.further_fields import KINDS
from reknit._files.tables.profile.model import Profile, TableProfile
from reknit._files.tables.sheets import matrices
from reknit._files.tables.sheets.book import PLAN, Book, Layout
from reknit._files.tables.sheets.grids import ROWS_BEFORE_THE_HEADER, Grid, Likeness, Row, Sheet, grid_at, plain
from reknit._support.errors import InputError

WITHOUT_NUMBERS = ("resources", "orders", "shifts", "choices")
"""The rows of these tables may be all text."""


def likeness_in(profile: Profile, kind: str) -> Likeness:
    """Any file may hold any table, unless its kind is known."""
    tables = [table for own, table in profile.tables.items() if kind in (PLAN, own)]
    labels = {plain(label) for table in tables for label in (*table.read(), *table.unread)}

    def likeness(row: Sequence[str]) -> tuple[bool, int]:
        return False, len(labels.intersection(map(plain, row)))

    return likeness


def layout_of(profile: Profile, book: Book, named: Mapping[str, str]) -> Layout:
    """`named` has the sheets and files that flags name. A table that has no name is the sheet with its columns."""
    layout: Layout = {}
    for kind, table in profile.tables.items():
        if named.get(kind):
            layout[kind] = book.source(kind, named[kind])
        elif sheet := book.called(table.sheet or ""):
            layout[kind] = sheet
        elif table.sheet:
            raise misfit([f"there is no sheet {table.sheet!r}, but only {book.names()}"])
        elif path := book.beside(kind):
            layout[kind] = book.opened(path, kind)
    free = [sheet for sheet in book.others(layout) if sheet.name not in profile.unread_sheets]
    # Settings and matrices have no columns to be known by, so they take what is left.
    for kind in sorted(
        profile.tables.keys() - layout.keys(), key=lambda kind: (not _has_a_header(profile, kind), kind != PLAN, kind)
    ):
        fitting = {
            sheet: _best_header(sheet.rows, profile.tables[kind], kind)[0] for sheet in free if not sheet.is_hidden
        }
        if not fitting:
            lack = (
                "the table is empty"
                if kind == PLAN
                else f"its table of {kind} is missing; --table {kind}= does without it"
            )
            raise misfit([lack])
        if kind == PLAN and "orders" in profile.tables.keys() - layout.keys() and _are_orders(profile, fitting):
            raise misfit(
                ["this is its table of orders, and the routings are missing; give them with --table routings="]
            )
        free.remove(layout.setdefault(kind, max(fitting, key=fitting.__getitem__)))
    dropped = {*profile.unread_sheets, *named}
    strays = [str(sheet) for sheet in free if not sheet.is_hidden]
    strays += [path.name for kind in KINDS if kind not in {*layout, *dropped} and (path := book.beside(kind))]
    if strays:
        raise misfit([f"{series(strays)} is new; give it a table in the profile, or list it in `unread_sheets`"])
    return {kind: layout[kind] for kind in profile.tables}


def grid_of(profile: Profile, kind: str, sheet: Sheet) -> Grid:
    table = profile.tables[kind]
    if kind == "settings":
        return matrices.turned(sheet.rows)
    if table.matrix:
        grid = matrices.listed(sheet.rows, table.matrix)
    else:
        position = _best_header(sheet.rows, table, kind)[1]
        grid = grid_at(sheet.rows, position, kind not in WITHOUT_NUMBERS, table.header_rows)
    if profile.hidden_rows == "skip" and sheet.hidden_rows:
        grid = replace(grid, rows=[row for row in grid.rows if row[0] not in sheet.hidden_rows])
    return replace(grid, counts_from_1904=sheet.counts_from_1904)


def require_fit(profile: Profile, layout: Layout, grids: Mapping[str, Grid]) -> None:
    """Columns may change places, and an unread one may go."""
    differences = []
    for kind, grid in ((kind, grid) for kind, grid in grids.items() if kind != "settings"):
        table, where = profile.tables[kind], f" in {layout[kind]}" if len(layout) > 1 else ""
        missing = {c: field for _, field, use in table.uses() for c in use.column if grid.column_of(c) is None}
        known = set(map(grid.column_of, (*table.read(), *table.unread)))
        if missing:
            differences.append(f"missing{where}: {', '.join(f'{c!r} ({field})' for c, field in missing.items())}")
        if new := [repr(label[:60]) for column, label in grid.labels.items() if column not in known]:
            differences.append(f"new{where}: {', '.join(new[:60])}")
    if differences:
        raise misfit([*differences, "give each column a field in the profile, or list it in `unread`"])


def misfit(differences: list[str]) -> InputError:
    return InputError(f"the file does not fit the profile: {'; '.join(differences)}")


def _are_orders(profile: Profile, fitting: Mapping[Sheet, int]) -> bool:
    """Tell whether each sheet fits the orders better than the plan, for which `fitting` has its columns."""
    return all(_best_header(sheet.rows, profile.tables["orders"], "orders")[0] > own for sheet, own in fitting.items())


def _has_a_header(profile: Profile, kind: str) -> bool:
    return kind != "settings" and not profile.tables[kind].matrix


def _best_header(rows: list[Row], table: TableProfile, kind: str) -> tuple[int, int]:
    """Return how many of the profile's columns the best row has, and its position."""
    labels = {plain(label) for label in (*table.read(), *table.unread)}
    first = rows[: ROWS_BEFORE_THE_HEADER + 1]
    headers = (grid_at(first, k, kind not in WITHOUT_NUMBERS, table.header_rows).header for k in range(len(first)))
    counts = [sum(plain(title) in labels for title in header) for header in headers] or [0]
    return max(counts), counts.index(max(counts))
