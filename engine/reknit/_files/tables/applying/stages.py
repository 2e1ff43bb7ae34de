"""A wide table, with columns for each stage or machine, as a plan with a row for each operation."""

import re
from collections import Counter
from collections.abc import Mapping

from reknit._files.tables.applying.plan_table import Reshaped
from reknit._files.tables.applying.table import THE_PLAN, Table
from reknit._files.tables.profile.model import Profile, Use
from reknit._files.tables.sheets.grids import Grid, Row
from reknit._files.tables.spelling.quantities import is_number
from reknit._support.errors import InputError

_WORK = ("duration", "cycle_time", "rate")
_ZERO = re.compile(r"0*([.,]0*)?")


class _Wide(Table):
    def _holds_data(self, row: Row) -> bool:
        return super()._holds_data(row) and not self._is_a_total(row)


def unpivoted(grid: Grid, profile: Profile, notes: list[str], source: str) -> Reshaped:
    """A stage without a column of machines is its own machine. A row passes over a stage at which it has no work."""
    common = _Wide(grid, profile.plan.columns, False, notes, source)
    stages = {name: _Wide(grid, uses, False, notes, source) for name, uses in profile.plan.stages.items()}
    visits = [(i, name) for i in range(len(common.rows)) for name, stage in stages.items() if _has_work(stage, i)]
    visited = {i for i, _ in visits}
    common.skipped |= {n: "no work at any stage" for i, n in enumerate(common.row_numbers) if i not in visited}
    texts, titles, like = dict[str, list[str]](), dict[str, list[str]](), dict[str, Use]()
    for field in dict.fromkeys(field for _, field, _ in profile.plan.uses()):
        tables = {name: stage if field in stage.uses else common for name, stage in stages.items()}
        like[field], cells = _in_one_unit(field, tables)
        headers = {name: table.title(field) for name, table in tables.items()}
        texts[field], titles[field] = [cells[name][i] for i, name in visits], [headers[name] for _, name in visits]
    are_named = {name: {"machine", "alternatives"} & {*common.uses, *stage.uses} for name, stage in stages.items()}
    machines = texts.get("machine") or [""] * len(visits)
    texts["machine"] = [
        machine if are_named[name] else name for machine, (_, name) in zip(machines, visits, strict=True)
    ]
    titles.setdefault("duration", [name for _, name in visits])
    texts |= _identities(common, visits, profile.stages_are == "alternatives")
    plan = Reshaped(common, profile, [common.row_numbers[i] for i, _ in visits], texts, titles, like)
    plan.stages = [name for _, name in visits]
    plan.has_orders_by_row = not _names_its_rows(common, profile.stages_are == "alternatives")
    return plan


def _has_work(stage: Table, i: int) -> bool:
    is_timed = any(stage.texts(field)[i] for field in ("start", "end"))
    return is_timed or not all(_ZERO.fullmatch(stage.texts(field)[i]) for field in _WORK)


def _in_one_unit(field: str, tables: Mapping[str, Table]) -> tuple[Use, dict[str, list[str]]]:
    """Where the stages count in different units, each number gets its unit."""
    uses = {name: table.uses[field] for name, table in tables.items() if field in table.uses}
    cells, first = {name: table.texts(field) for name, table in tables.items()}, next(iter(uses.values()))
    is_mixed = any(use.unit != first.unit for use in uses.values())
    if any((use.factor, use.utc_offset) != (first.factor, first.utc_offset) for use in uses.values()) or (
        is_mixed and field == "rate"
    ):
        raise InputError(f"the stages' columns for the {field} count in different measures; give them all in one")
    for name, use in uses.items() if is_mixed else ():
        cells[name] = [f"{text} {use.unit}" if use.unit and is_number(text) else text for text in cells[name]]
    return first.but(unit=None) if is_mixed else first, cells


def _require_one_row_each(common: Table) -> None:
    """Two rows of one order would wait for each other, or pass for copies."""
    field, first = "product" if "product" in common.uses else "order", dict[tuple[str, str], int]()
    for i, key in enumerate(zip(common.texts(field), common.texts("step"), strict=True)):
        if key[0] and first.setdefault(key, i) != i:
            advice = f"if another column tells them apart, join the two with --column '{field}=A + B'"
            common.refuse(i, field, f"{key[0][:60]!r} is in an earlier row already; {advice}", THE_PLAN)


def _names_its_rows(common: Table, are_alternatives: bool) -> bool:
    return "order" in common.uses or "product" in common.uses or (are_alternatives and "activity" in common.uses)


def _identities(common: Table, visits: list[tuple[int, str]], are_alternatives: bool) -> dict[str, list[str]]:
    """A row is an order, or with alternatives one step of an order. The join gives a routing its orders."""
    orders, steps = common.texts("order"), common.texts("step")
    orders = orders if _names_its_rows(common, are_alternatives) else [f"row {number}" for number in common.row_numbers]
    if not are_alternatives:
        _require_one_row_each(common)
    if are_alternatives and not any(steps) and "activity" not in common.uses:
        steps, counts = [], Counter[str]()
        for order in map("".join, zip(orders, common.texts("product"), strict=True)):
            counts[order] += 1
            steps.append(str(counts[order]))
    labels = [steps[i] if are_alternatives else ".".join(filter(None, (steps[i], name))) for i, name in visits]
    return ({"step": labels} if any(labels) else {}) | (
        {"order": [orders[i] for i, _ in visits]} if any(orders) else {}
    )
