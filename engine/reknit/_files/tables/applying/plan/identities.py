"""The ids of an export's rows: those that the schedule has for them, whatever an import would call them tonight."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import count, takewhile

from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.plan import sketches
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.plan.pairing import Pairing, Sketch, pair
from reknit._files.tables.applying.plan.routing import sequence_shown
from reknit._files.tables.applying.plan_table import PlanTable
from reknit._files.tables.applying.timing import Timing

# A shorter id may be the number of a step or of a row, which tells nothing outside its order.
_LEAST_SURE_ID = 5
_BY_ITS_ROW = re.compile(r"row (\d{1,9})")
_NUMBER = re.compile(r"\d{1,9}")


def give_known_ids(table: PlanTable, timing: Timing, known: Known, operations: list[Operation]) -> None:
    """Rows are known by their own id, else by their step, else by their name, machines, duration and neighbours."""
    if table.exact and any(table.texts("activity")):
        return
    operations = [operation for operation in operations if operation.name not in known.later_runs]
    if (table.profile.sequence or sequence_shown(operations)) == "start":
        operations = sorted(operations, key=lambda operation: operation.activity.get("start", 0))
    rows = sketches.of_the_rows(table, timing, operations)
    for row, operation in zip(rows, operations, strict=True):
        row.id = table.texts("activity")[operation.rows[0]]
    if table.has_orders_by_row:
        _rename_orders(operations, rows, sketches.of_the_steps(table, known, {o.id for o in known.schedule.orders}, []))
    steps = sketches.of_the_steps(table, known, {row.order for row in rows}, rows)
    _match_by_facts(rows, steps, known)
    _match(rows, steps)
    _match_the_archived(rows, known)
    names = _NewIds(known, rows)
    for row, operation in zip(rows, operations, strict=True):
        operation.activity["id"] = row.partner.id if row.partner else names.new(row, operation)


def _match_by_facts(rows: list[Sketch], steps: list[Sketch], known: Known) -> None:
    """A row that starts where and when a step was reported to start is that step, however long it has turned out.

    That does not hold for a row that fits a waiting step, since the reported one may have begun at its planned start.
    """
    if not (rows := [row for row in rows if not row.id and not row.label]):
        return
    runs = ((step, known.as_planned[step.id]) for step in steps)
    reported = {(step.order, run.resource, run.start): step for step, run in runs if run.state}
    spare = Counter(_work_of(row, row.machines[0]) for row in rows)
    spare.subtract(_work_of(step, machine) for step in steps if not step.has_started for machine in step.machines)
    for row in rows:
        step = reported.pop((row.order, row.machines[0], row.start), None)
        if step and (row.has_started or spare[_work_of(row, row.machines[0])] > 0):
            pair(row, step)


def _work_of(own: Sketch, machine: str) -> Hashable:
    return own.order, machine, own.name, own.duration, own.pieces


def _match(rows: list[Sketch], steps: list[Sketch]) -> None:
    pairing, by_id, renumbered = Pairing(rows, steps), {step.id: step for step in steps}, _renumbered(rows, steps)
    claims = [(row, by_id[row.id]) for row in rows if row.id in by_id]
    strayed = {row.order for row, step in claims if not _is_claimed(row, step)}
    for row, step in claims:
        if step.partner is None and row.order not in strayed and row.order not in renumbered:
            pair(row, step)
    pairing.by_label([row for row in rows if row.order not in renumbered], steps)
    is_free = {row: not row.label or row.order in renumbered or row.order in strayed for row in rows}
    pairing.by_likeness([row for row in rows if is_free[row] and (row.order in strayed or not _has_an_id(row))], steps)
    pairing.by_label(rows, steps)
    pairing.by_likeness([row for row in rows if not row.id], [step for step in steps if not step.label])
    pairing.untangle()


def _match_the_archived(rows: list[Sketch], known: Known) -> None:
    """Only their ids are left. Orders are archived whole, and of rows without one those at the top are the oldest."""
    archived = defaultdict[str, list[str]](list)
    for name in sorted(known.archived, key=lambda name: (len(name), name)):
        order, _, position = name.rpartition(".")
        archived[order] += [name] if _NUMBER.fullmatch(position) else []
    for order, own in _by_order([row for row in rows if not row.label]).items() if archived else ():
        oldest = takewhile(lambda row: row.partner is None, own)
        over = dict.fromkeys([*oldest, *(row for row in own if row.partner is None and row.has_started)])
        for row, name in zip(over, archived[order], strict=False):
            pair(row, replace(row, id=name))


def _has_an_id(row: Sketch) -> bool:
    return bool(row.id) and row.id != row.label


def _is_claimed(row: Sketch, step: Sketch) -> bool:
    return row.order == step.order or not row.order or not step.order or len(row.id) >= _LEAST_SURE_ID


def _renumbered(rows: list[Sketch], steps: list[Sketch]) -> set[str]:
    """Return the orders whose steps count 1, 2, 3, and in which a step has evidently got another's number."""
    theirs, ours = _by_order(rows), _by_order(steps)
    counted = (
        order for order, own in theirs.items() if {row.label for row in own} == {*map(str, range(1, len(own) + 1))}
    )
    return {order for order in counted if order and _has_shifted(theirs[order], ours.get(order, []))}


def _has_shifted(rows: list[Sketch], steps: list[Sketch]) -> bool:
    def looks(own: Sketch) -> set[Hashable]:
        return {own.name} if own.name else {(machine, own.duration) for machine in own.machines}

    theirs, ours = ({(own.label or own.id, look) for own in side for look in looks(own)} for side in (rows, steps))
    astray = [{look for _, look in one - other} for one, other in ((theirs, ours), (ours, theirs))]
    return not astray[0].isdisjoint(astray[1]) and not any(map(_has_an_id, rows))


def _by_order(own: list[Sketch]) -> dict[str, list[Sketch]]:
    members = defaultdict[str, list[Sketch]](list)
    for sketch in own:
        members[sketch.order].append(sketch)
    return members


def _rename_orders(operations: list[Operation], rows: list[Sketch], steps: list[Sketch]) -> None:
    """The orders of a wide table that names none are called after their rows. Each is known by its stages."""

    def whole(order: str, own: list[Sketch]) -> Sketch:
        stages, last = frozenset((stage.label, stage.duration) for stage in own), own[-1]
        return Sketch("", "", last.name, last.machines, last.duration, stages, own[0].has_started, id=order)

    wholes = {order: whole("", own) for order, own in _by_order(rows).items()}
    theirs, ours = list(wholes.values()), [whole(*item) for item in _by_order(steps).items()]
    pairing = Pairing(theirs, ours)
    pairing.by_likeness(theirs, ours)
    pairing.untangle()
    numbers = count(1 + max((int(m[1]) for own in ours if (m := _BY_ITS_ROW.fullmatch(own.id))), default=1))
    names = {order: own.partner.id if own.partner else f"row {next(numbers)}" for order, own in wholes.items()}
    for row, operation in zip(rows, operations, strict=True):
        row.order = operation.order = operation.activity["order"] = names[row.order]


class _NewIds:
    """A new row gets no id that a step has had, or that a later run of any step would get."""

    def __init__(self, known: Known, rows: list[Sketch]) -> None:
        self._taken = {activity.id for activity in known.schedule.activities} | known.steps.keys()
        self._with_runs = {
            name.rpartition("/")[0] for name in self._taken if _NUMBER.fullmatch(name.rpartition("/")[2])
        }
        self._last_position = defaultdict[str, int](int)
        for name in (*known.steps, *known.archived):
            order, _, position = name.rpartition(".")
            if _NUMBER.fullmatch(position):
                self._last_position[order] = max(self._last_position[order], int(position))
        self._numbers = defaultdict[str, Iterator[int]](lambda: count(2))
        ids = [row.id for row in rows if row.id]
        self._has_own_ids = len(set(ids)) == len(ids) or any(row.partner and row.partner.id == row.id for row in rows)

    def new(self, row: Sketch, operation: Operation) -> str:
        name = next(name for name in self._candidates(row, operation) if self._is_free(name))
        self._taken.add(name)
        return name

    def _candidates(self, row: Sketch, operation: Operation) -> Iterator[str]:
        prefix = f"{row.order}." if row.order else ""
        if row.id and (operation.name == row.id or (self._has_own_ids and len(row.id) >= _LEAST_SURE_ID)):
            yield row.id
        if not row.label and row.order not in self._last_position:
            yield operation.name
        while not row.label:
            self._last_position[row.order] += 1
            yield f"{prefix}{self._last_position[row.order]}"
        yield prefix + row.label
        yield from (f"{prefix}{row.label}#{number}" for number in self._numbers[prefix + row.label])

    def _is_free(self, name: str) -> bool:
        return name not in self._taken and name not in self._with_runs
