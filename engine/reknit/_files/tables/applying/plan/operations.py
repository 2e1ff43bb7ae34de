"""Which rows are one operation, and what it is called."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

from reknit._files.plain import Document, duration_on
from reknit._files.tables.applying.table import Table
from reknit._model.parts import MOST_NEEDS

_MOST_STAND_INS = 100
_NUMBERED = re.compile(r"\D{0,40}\d[\d._-]{0,40}")


@dataclass(slots=True)
class Operation:
    """`rows` are positions among the table's. `name` is its id in an import, and `label` its step's part of that.

    It `is_open` if it has a start, and leaves its machine to be chosen. Without `routes`, it is common to all.
    """

    order: str
    step: str
    rows: list[int]
    activity: Document
    routes: tuple[str, ...] = ()
    name: str = ""
    label: str = ""
    is_open: bool = False
    _machines: set[str] | None = None

    def machines(self) -> set[str]:
        self._machines = self._machines or set(self.activity["resources"])
        return self._machines

    def add_repeat(self, i: int, row: Document) -> None:
        self._add_row(i, row, row["durations"])
        needs = self.activity.setdefault("needs", [])
        needs += [need for need in row.get("needs", ()) if len(needs) <= MOST_NEEDS and need not in needs]

    def add_alternative(self, i: int, row: Document) -> None:
        """Each machine's row may have its own operator or tool, and then any of those will do."""
        lengths = {name: duration_on(row, name) for name in row["resources"]}
        self._add_row(i, row, {name: work for name, work in lengths.items() if work != self.activity["duration"]})
        self.activity |= {key: row[key] for key in ("start", "resource") if "start" in row}
        for need, other in zip(self.activity.get("needs", ()), row.get("needs", ()), strict=False):
            names = other["resources"] + need["resources"] if "start" in row else need["resources"] + other["resources"]
            need["resources"] = list(dict.fromkeys(names))[:_MOST_STAND_INS]

    def _add_row(self, i: int, row: Document, durations: dict[str, int]) -> None:
        fresh = [name for name in row["resources"] if name not in self.machines()]
        self.rows.append(i)
        self.machines().update(fresh)
        self.activity["resources"] += fresh
        if "fixed" in self.activity:  # it must be a part of the duration on every machine
            self.activity["fixed"] = min(self.activity["fixed"], row.get("fixed", 0))
        if "costs" in row:
            self.activity["costs"] = row["costs"] | self.activity.get("costs", {})
        self.activity["durations"] |= {name: durations[name] for name in fresh if name in durations}


class Operations:
    """Rows of one step are one operation if they repeat each other, as a join makes them, or if they give it other
    machines and no second start. Any other is that step done again.

    A step with a number, or another option, is known anywhere in its order. One with only a name must be the order's
    last so far. Rows that differ in their `distinction` or their `routes` are never one.
    """

    def __init__(self, table: Table, steps: list[str], routes: list[tuple[str, ...]]) -> None:
        self._table, self._steps, self._routes = table, steps, routes
        self._ids = table.texts("activity")
        self._has_own_ids = all(self._ids) and len(set(self._ids)) == len(self._ids)
        self._is_spelt_out = table.exact or (self._has_own_ids and any(table.texts("predecessors")))
        self._repeats: list[int] = []
        self._alternatives: list[int] = []

    def of(self, activities: dict[int, Document]) -> list[Operation]:
        operations: list[Operation] = []
        by_row, by_step, by_order = dict[Any, Operation](), dict[Any, Operation](), dict[str, Operation]()
        distinctions, options = self._table.texts("distinction"), self._table.texts("option")
        for i, row in activities.items():
            order, step = row["order"] or "", self._steps[i]
            key = order, step, distinctions[i], self._routes[i]
            machines = [row["resource"]] if row.get("resource") else row["resources"]
            facts = self._ids[i], key, row.get("start"), row["duration"], *machines
            same_step = by_step.get(key) if step else None
            is_another_option = same_step and options[i] != options[same_step.rows[0]]
            if same_step and not (
                same_step is by_order[order] or (order and (is_another_option or _NUMBERED.fullmatch(step)))
            ):
                same_step = None
            operation = self._joined(i, row, by_row.get(facts), same_step)
            if operation is None:
                operations.append(operation := Operation(order, step, [i], row, self._routes[i]))
            by_row[facts] = by_step[key] = by_order[order] = operation
        self._note(self._repeats, "repeat an earlier one, as after a join, and were read with it as one operation")
        self._note(self._alternatives, "give the same step another machine, and were read as its alternatives")
        self._name(operations)
        return operations

    def _joined(self, i: int, row: Document, twin: Operation | None, same_step: Operation | None) -> Operation | None:
        if self._is_spelt_out or (not row["order"] and self._has_own_ids):
            return None
        if twin and (
            twin is same_step or ("start" in row and (row["order"] or self._ids[i] or self._are_copies(i, twin)))
        ):
            self._repeats.append(i)
            twin.add_repeat(i, row)
            return twin
        if not same_step or ("start" in row and "start" in same_step.activity):
            return None
        if not same_step.machines().isdisjoint(row["resources"]):
            return None
        self._alternatives.append(i)
        same_step.add_alternative(i, row)
        return same_step

    def _are_copies(self, i: int, twin: Operation) -> bool:
        return bool(twin.step) and self._table.rows[i][1] == self._table.rows[twin.rows[0]][1]

    def _name(self, operations: list[Operation]) -> None:
        """Use the table's own ids if they are unique, else `order.step`, and `order.step#2` for that step again."""
        table, given = self._table, [self._ids[operation.rows[0]] for operation in operations]
        if table.exact and not all(given) and any(given):
            table.refuse(operations[given.index("")].rows[0], "activity", "each row of an export needs an id")
        labels = table.texts("step") if any(table.texts("step")) else self._ids
        labels = _with_routes(table, operations, labels) if "route" in table.columns else labels
        if not all(given) or len(set(given)) < len(given):
            given, places, times = [], Counter[str](), Counter[str]()
            again: list[int] = []
            for operation in operations:
                places[operation.order] += 1
                label = labels[operation.rows[0]] or str(places[operation.order])
                name = stem = ".".join(filter(None, (operation.order, label)))
                while times[name]:
                    self._refuse_if_unclear(operation, stem)
                    times[stem] += 1
                    name = f"{stem}#{times[stem]}"
                again += operation.rows[:1] if name != stem else []
                times[name] += 1
                given.append(name)
            self._note(again, "have a step that is there already, and were read as another run of it")
        for operation, name in zip(operations, given, strict=True):
            operation.activity["id"] = operation.name = name
            operation.label = labels[operation.rows[0]]

    def _refuse_if_unclear(self, operation: Operation, name: str) -> None:
        table, i = self._table, operation.rows[0]
        field = "step" if "step" in table.columns else "activity"
        if table.exact:
            table.refuse(i, field, f"{name!r} is in an earlier row already")
        if not operation.order and "start" not in operation.activity:
            advice = "if they belong to different orders, name that column with --column order=HEADER"
            table.refuse(i, field, f"{name!r} is in an earlier row already; {advice}")

    def _note(self, rows: list[int], what: str) -> None:
        if rows:
            self._table.notes.append(f"Some rows {what}: {self._table.some_rows(rows)}.")


def _with_routes(table: Table, operations: list[Operation], labels: list[str]) -> list[str]:
    """A step that several routes have is called after its route, as in `outside.20`.

    In an export, a row keeps the label that the schedule knows it by, whichever routes have come or gone.
    """
    routes = defaultdict[tuple[str, str], set[tuple[str, ...]]](set)
    for o in operations:
        routes[o.order, labels[o.rows[0]].partition("/")[0]].add(o.routes)
    new, known, claimed = list(labels), table.known, set[str]()
    for o in (o for o in operations if o.routes and labels[o.rows[0]]):
        label = labels[o.rows[0]]
        full, plain = f"{'+'.join(o.routes)}.{label}", f"{o.order}.{label}"
        is_shared = len(routes[o.order, label.partition("/")[0]]) > 1
        if known and known.has_had(f"{o.order}.{full}"):
            is_shared = True
        elif known and plain in known.as_planned and plain not in claimed:
            is_shared = is_shared and o.machines().isdisjoint(known.as_planned[plain].resources)
        claimed.update([] if is_shared else [plain])
        new[o.rows[0]] = full if is_shared else label
    return new
