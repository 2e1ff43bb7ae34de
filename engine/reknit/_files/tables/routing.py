"""A table's lags: from its predecessors, or else from the order of each order's steps."""

import re
from itertools import pairwise
from typing import Any

from reknit._files.tables import cells
from reknit._files.tables.table import Table
from reknit._files.tables.timing import Timing

Lag = dict[str, Any]

_DETAILS = re.compile(r"((?:start|end)_to_(?:start|end)) (-?\d+)?\.\.(-?\d+)?")


def lags(table: Table, timing: Timing, names: list[str], orders: list[str]) -> list[Lag]:
    """A row's waits belong to the lags into it."""
    stated = table.exact or any(table.texts("predecessors"))
    links = _stated(table, names, orders) if stated else _in_sequence(table, timing, orders)
    least, most = timing.ticks["min_wait"], timing.ticks["max_wait"]
    waiting = {i for i in range(len(names)) if least[i] or most[i] is not None}
    if waiting:
        table.notes.append("A wait runs from the end of a row's predecessors to its own start.")
    if unused := sorted(waiting - {later for _, later, _ in links}):
        table.notes.append(
            f"Waits of rows without a predecessor were ignored, first in row {table.row_numbers[unused[0]]}."
        )
    return [
        {
            "predecessor": names[earlier],
            "successor": names[later],
            "min": least[later] or 0,
            "max": most[later],
            **details,
        }
        for earlier, later, details in links
    ]


def _stated(table: Table, names: list[str], orders: list[str]) -> list[tuple[int, int, Lag]]:
    """A predecessor is a step of the same order, or any activity's id."""
    by_id = {name.casefold(): i for i, name in enumerate(names)} | {name: i for i, name in enumerate(names)}
    by_step = {
        (order, _step_key(step)): i for i, (order, step) in enumerate(zip(orders, table.texts("step"), strict=True))
    }
    links = []
    for i, items in enumerate(table.values("predecessors", cells.split)):
        for name, details in items or ():
            found = by_step.get((orders[i], _step_key(name)), by_id.get(name, by_id.get(name.casefold())))
            if found is None or found == i:
                table.refuse(i, "predecessors", f"{name!r} is neither another step of this order nor an activity's id")
            links.append((found, i, _details(table, i, details)))
    return links


def _details(table: Table, i: int, text: str) -> Lag:
    if not text:
        return {}
    match = _DETAILS.fullmatch(text)
    if match is None:
        table.refuse(i, "predecessors", f"[{text}] should be like [end_to_start 0..15]")
    return {"type": match[1], "min": match[2] and int(match[2]), "max": match[3] and int(match[3])}


def _in_sequence(table: Table, timing: Timing, orders: list[str]) -> list[tuple[int, int, Lag]]:
    members: dict[str, list[int]] = {}
    for i, order in enumerate(orders):
        members.setdefault(order, []).append(i)
    members.pop("", None)
    numbered = [re.fullmatch(r"(\D*)(\d+(?:[.,]\d+)?)", step.casefold()) for step in table.texts("step")]
    keys: list[Any] = list(range(len(orders)))
    basis = "the order of the rows"
    if all(numbered) and len({match[1] for match in numbered if match}) == 1:
        keys, basis = (
            [float(match[2].replace(",", ".")) for match in numbered if match],
            f"their numbers in {table.title('step')!r}",
        )
    elif None not in timing.ticks["start"]:
        keys, basis = timing.ticks["start"], "their starts"
    table.notes.append(
        f"An order's steps follow each other, by {basis}." if members else "No lags: no orders or predecessors."
    )
    return [(a, b, {}) for rows in members.values() for a, b in pairwise(sorted(rows, key=keys.__getitem__))]


def _step_key(step: str) -> str:
    return re.sub(r"^0+(?=\d)|\.0+$", "", step.casefold())
