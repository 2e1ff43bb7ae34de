"""What it costs to do a row's work on a machine."""

from functools import partial

from reknit._files.plain import Document, holds_of
from reknit._files.tables.applying.table import Table
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.spelling import cells

_FIELD = "machine_cost"


def add_costs(table: Table, timing: Timing, rows: dict[int, Document]) -> None:
    """A plain cost is that of the row's machine. A list such as `M2 [30]` names the machines."""
    if _FIELD not in table.columns:
        return
    cost_of = timing.cost_reader(table, _FIELD)

    def parse(text: str) -> int | dict[str, int]:
        if "[" not in text:
            return cost_of(text)
        if not all(details for _, details in cells.split(text)):
            raise ValueError("should be like `M2 [30]; M3 [45]`")
        return {name: cost_of(details) for name, details in cells.split(text)}

    costs, machines = table.values(_FIELD, parse), table.texts("machine")
    for i, row in rows.items():
        if isinstance(own := costs[i], dict):
            spelt = partial(_as_in_the_row, table, i, row)
            row["costs"] = own if table.exact else {spelt(name): cost for name, cost in own.items()}
        elif own:
            planned = [name for name in row["resources"] if cells.loosely(name) == cells.loosely(machines[i])]
            row["costs"] = dict.fromkeys(planned or row["resources"], own)


def _as_in_the_row(table: Table, i: int, row: Document, name: str) -> str:
    names = [own for hold in holds_of(row) for own in hold["resources"]]
    step = table.known.resources if table.known else ()  # a row need not list all that the schedule knows
    found = next((own for own in (*names, *step) if cells.loosely(own) == cells.loosely(name)), None)
    if found is None:
        table.refuse(i, _FIELD, f"{name[:60]!r} is none of this row's machines")
    return name if name in names else found
