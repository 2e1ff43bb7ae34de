"""The profile of a further table."""

import re
from collections.abc import Mapping

from reknit._files.tables.applying.table import CellError
from reknit._files.tables.finding.conventions import uses_of
from reknit._files.tables.finding.header import Header
from reknit._files.tables.finding.kinds import columns_of, likeness_for
from reknit._files.tables.finding.matching import between, given_columns
from reknit._files.tables.finding.wording import unit_in, wording
from reknit._files.tables.further_fields import REQUIRED
from reknit._files.tables.profile.fitting import WITHOUT_NUMBERS
from reknit._files.tables.profile.model import TableProfile, Use, Uses
from reknit._files.tables.sheets import matrices
from reknit._files.tables.sheets.grids import Row, Sheet, best_header, grid_at
from reknit._files.tables.spelling.statuses import is_on_hold, status_of
from reknit._files.tables.spelling.words import UNITS

_LEAST_UNLIKELY_CAPACITY = 60


def header_of(kind: str, sheet: Sheet) -> Header:
    return Header(grid_at(sheet.rows, best_header(sheet.rows, likeness_for(kind))[1], kind not in WITHOUT_NUMBERS))


def further_profile(kind: str, sheet: Sheet, header: Header, chosen: Mapping[str, str], is_meant: bool) -> TableProfile:
    """A table `is_meant` for Reknit if its author has said so. Any other may be something else by the same name."""
    given = given_columns(header, chosen, kind)
    taken = {column for columns in given.values() for column in columns}
    titles = ["" if column in taken else title for column, title in enumerate(header.titles)]
    found = {field: own for field, own in columns_of(kind, titles).items() if field not in chosen}
    place = f"{sheet}, row {header.grid.header_row}: "
    if missing := sorted(REQUIRED[kind] - {*found, *given}):
        if kind == "setups" and (matrix := _matrix(sheet.rows)):
            return matrix
        advice = f"name it with --column {kind}.{missing[0]}=HEADER"
        raise CellError(
            f"{place}no column is the {missing[0]}, of {header.listed(list(header.labels))}; {advice}", kind
        )
    found = {field: _one_or_a_pair(header, kind, field, own, place) for field, own in found.items()} | given
    if kind == "orders" and {"cancelled", "held"}.isdisjoint({*found, *chosen}):
        found |= dict.fromkeys(("cancelled", "held"), own) if (own := _status(header, found)) else {}
    if kind == "resources" and not is_meant and "capacity" in found:
        _refuse_times_as_capacities(sheet, header, found["capacity"][0])
    return table_profile(header, uses_of(header, dict(sorted(found.items(), key=lambda item: item[1]))))


def table_profile(header: Header, columns: Uses, stages: dict[str, Uses] | None = None) -> TableProfile:
    table = TableProfile(columns=columns, stages=stages or {})
    read = set(table.read())
    return table.but(unread=[label for label in header.labels.values() if label not in read])


def _one_or_a_pair(header: Header, kind: str, field: str, columns: list[int], place: str) -> list[int]:
    meanings = list(map(header.meanings, columns))
    if len(columns) == 2 and sum("date" in words for words in meanings) == 1 and field != "order":
        pair = sorted(columns, key=lambda column: "date" not in header.meanings(column))
        if not header.holds_dates(pair[1]):
            return pair
    if len(columns) == 2 and sum("name" in words for words in meanings) == 1:
        return [columns["name" in meanings[0]]]
    if field == "resource":  # any other id is likelier of something else
        columns = [column for column in columns if header.meanings(column) & {"machine", "place"}] or columns
    if kind == "orders" and len(columns) > 1:
        strengths = {column: role.strength if (role := header.role(column)) else 0 for column in columns}
        columns = [column for column in columns if strengths[column] == max(strengths.values())]
    if field == "name" or all(header.say_the_same(field, columns[0], other) for other in columns[1:]):
        return columns[:1]
    raise between(header, kind, field, columns, place)


def _status(header: Header, found: Mapping[str, list[int]]) -> list[int]:
    """Of several, it is the one with the most cells that are known as a status."""
    free = [column for column in header.labels if not any(column in own for own in found.values())]
    known = {
        c: sum(bool(status_of(t) or is_on_hold(t)) for t in header.cells(c)) for c in header.with_role("status", free)
    }
    return [max(known, key=known.__getitem__)] if any(known.values()) else []


def _refuse_times_as_capacities(sheet: Sheet, header: Header, column: int) -> None:
    for text in header.cells(column):
        if re.fullmatch(r"[0-9]{1,12}", text) and int(text) >= _LEAST_UNLIKELY_CAPACITY:
            advice = "if it is how many things run at once, name the sheet with --table resources=SHEET"
            raise CellError(
                f"{sheet}, {header.labels[column]}: {text} looks like time or output; {advice}", "resources"
            )


def _matrix(rows: list[Row]) -> TableProfile | None:
    """Setups from the family at the left to the one above, perhaps with the machine in a column before."""
    at = matrices.top_of(rows)
    top = rows[at][1]
    left = int("resource" in columns_of("setups", top[:1]))
    families = {cells[left].strip() for _, cells in rows[at + 1 :] if len(cells) > left}
    if not families & {title.strip() for title in top[left + 1 :] if title}:
        return None
    unit = next(filter(None, (unit_in(text) for _, cells in rows[: at + 1] for text in cells[: left + 1])), None)
    corner = [meaning for meaning in wording(top[left]).meanings if meaning in ("from", "to")]
    ends = ("after", "before") if corner[:1] == ["to"] else ("before", "after")  # as in `To \\ From`
    labels = {"resource": matrices.MACHINE} if left else {}
    labels |= dict(zip(ends, (matrices.LEFT, matrices.TOP), strict=True))
    uses = {field: Use(column=[label]) for field, label in labels.items()}
    uses["duration"] = Use(column=[matrices.CELL], unit=UNITS[unit] if unit else None)
    return TableProfile(matrix=2 if left else 1, columns=uses)
