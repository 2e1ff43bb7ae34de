"""A table's lags: from its predecessors, or else from the order of each order's steps."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise, product
from math import inf

from reknit._explain.words import series
from reknit._files.plain import Document
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.speeds import Speeds
from reknit._files.tables.applying.table import Table
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.spelling import cells
from reknit._model.parts import HIGHEST_BREACH_COST, at_speed

Link = tuple[Operation, Operation, Document]

_DETAILS = re.compile(
    r"((?:start|end)_to_(?:start|end)) (-?\d{1,20})?\.\.(-?\d{1,20})?(?: breach cost (\d+(?:\.\d+)?(?:e-\d+)?))?"
)
_LATER_RUN = re.compile(r"(.+)/(\d{1,9})")
_NUMBERED = re.compile(r"(\D*)(\d{1,30}(?:[.,]\d{1,30})?)")
# Each of a step's runs is tied to each of the next step's, so there must be few.
_MOST_SIDE_BY_SIDE = 10


def lags(
    table: Table, timing: Timing, operations: list[Operation], gone: set[int], sequence: str | None
) -> tuple[list[Document], str | None]:
    """A row's waits belong to the lags into it. `gone` has the first rows of the operations that are left out.

    Also return the sequence, which the steps show if it is not given.
    """
    if table.exact or any(table.texts("predecessors")):
        links = [link for link in _stated(table, timing, operations) if not {link[0].rows[0], link[1].rows[0]} & gone]
        if not table.exact and (loose := _unlinked(operations, links, gone)):
            alone = f"The only lags are those in {table.title('predecessors')!r}"
            table.notes.append(f"{alone}, so the steps of these orders are in no sequence: {series(loose)}.")
    else:
        later_runs = table.known.later_runs if table.known else set()  # they follow their step, wherever their rows are
        kept = [own for own in operations if own.rows[0] not in gone and own.activity["id"] not in later_runs]
        sequence = sequence or sequence_shown(kept)
        links = [] if sequence == "none" else _in_sequence(table, timing.speeds, kept, sequence)
    least, most = timing.ticks("min_wait"), timing.ticks("max_wait")
    waiting = {i for i in (operation.rows[0] for operation in operations) if least[i] or most[i] is not None}
    if waiting:
        table.notes.append("A wait runs from the end of a row's predecessors to its own start.")
    if unused := sorted(waiting - {later.rows[0] for _, later, _ in links} - gone):
        table.notes.append(f"Waits of rows without a predecessor were ignored: {table.some_rows(unused)}.")
    return [
        {"predecessor": earlier.activity["id"], "successor": later.activity["id"]}
        | {"min": least[later.rows[0]] or 0, "max": most[later.rows[0]], **details}
        for earlier, later, details in links
    ], sequence


def _stated(table: Table, timing: Timing, operations: list[Operation]) -> list[Link]:
    """A predecessor is a step of the same order, the nearest above if it is done twice; or any activity's id."""
    by_id = {o.name.casefold(): o for o in operations} | {o.name: o for o in operations}
    by_id = {o.activity["id"]: o for o in operations} | by_id if table.known else by_id
    by_step = {(o.order, _step_key(o.step)): o for o in reversed(operations) if o.step}
    lists = table.values("predecessors", cells.split if table.exact else cells.split_loosely)
    numbers, links = table.values("lag numbers", _numbers), list[tuple[float, Link]]()
    for operation in operations:
        items = [(i, *item) for i in operation.rows for item in lists[i] or ()]
        items = items if table.exact else list({item[1:]: item for item in items}.values())
        positions = iter(numbers[operation.rows[0]] or ())
        for i, name, details in items:
            found = by_step.get((operation.order, _step_key(name))) or by_id.get(name) or by_id.get(name.casefold())
            if found is None and ((name == "0" and not table.exact) or _has_gone(table, operation.order, name)):
                continue
            if found is None or found is operation:
                table.refuse(
                    i, "predecessors", f"{name[:60]!r} is neither another step of this order nor an activity's id"
                )
            links.append((next(positions, inf), (found, operation, _details(table, i, details, timing.scale))))
        by_step[operation.order, _step_key(operation.step)] = operation
    return [link for _, link in sorted(links, key=lambda pair: pair[0])]


def _has_gone(table: Table, order: str, name: str) -> bool:
    """An export may drop a finished step, and go on naming it as a predecessor."""
    return table.known is not None and any(map(table.known.has_had, (name, f"{order}.{name}")))


def _unlinked(operations: list[Operation], links: list[Link], gone: set[int]) -> list[str]:
    linked = {earlier.order for earlier, later, _ in links if earlier.order == later.order}
    sizes = Counter(operation.order for operation in operations if operation.rows[0] not in gone)
    return [order for order, size in sizes.items() if order and size > 1 and order not in linked]


def _numbers(text: str) -> list[int]:
    if not re.fullmatch(r"[\d; ]+", text):
        raise ValueError("should be like `3; 7`, or empty")
    return [int(number) for number in re.findall(r"\d{1,15}", text)]


def _details(table: Table, i: int, text: str, scale: int) -> Document:
    if not text:
        return {}
    match = _DETAILS.fullmatch(text)
    if match is None:
        forms = "[end_to_start 0..15] or [end_to_start 0..15 breach cost 2.5]"
        table.refuse(i, "predecessors", f"[{text[:60]}] should be like {forms}")
    kind, least, most, cost = match.groups()
    if cost and (not most or float(cost) > HIGHEST_BREACH_COST):
        cause = f"a breach cost needs a maximum lag, and is at most {HIGHEST_BREACH_COST:,.0f}"
        table.refuse(i, "predecessors", f"[{text[:60]}]: {cause}")
    limits = {"min": least and int(least) * scale, "max": most and int(most) * scale}
    return {"type": kind, **limits, "breach_cost": cost and float(cost)}


def sequence_shown(operations: list[Operation]) -> str | None:
    """Where no order has two steps, nothing shows."""
    orders = [operation.order for operation in operations if operation.order]
    if len(set(orders)) == len(orders):
        return None
    steps = {operation.step for operation in operations}
    if are_numbered({_run_of(step, steps)[0] for step in steps}):
        return "step"
    return "start" if all("start" in operation.activity for operation in operations) else "row"


def are_numbered(steps: Iterable[str]) -> bool:
    """They are, if all have the same text before their number, or none."""
    found = [_NUMBERED.fullmatch(step.casefold()) for step in steps]
    return all(found) and len({match[1] for match in found if match}) == 1


def _run_of(step: str, steps: set[str]) -> tuple[str, int]:
    """Where there is a step 20, `20/2` is its second run."""
    match = _LATER_RUN.fullmatch(step)
    return (match[1], int(match[2])) if match and match[1] in steps else (step, 1)


def _in_sequence(table: Table, speeds: Speeds, operations: list[Operation], sequence: str | None) -> list[Link]:
    members, field = defaultdict(list), "step" if "step" in table.columns else "activity"
    for operation in (operation for operation in operations if operation.order):
        members[operation.order].append(operation)
    if not members:
        table.notes.append("No lags: no orders or predecessors.")
    elif sequence:
        bases = {"step": f"their numbers in {table.title(field)!r}", "start": "their starts"}
        table.notes.append(f"An order's steps follow each other, by {bases.get(sequence, 'the order of the table')}.")
    numbers, known = dict[str, tuple[float, int]](), {operation.step for operation in operations}
    for operation in (o for steps in members.values() for o in steps if sequence == "step" and o.step not in numbers):
        step, run = _run_of(operation.step, known)
        if not (match := _NUMBERED.fullmatch(step)):
            table.refuse(operation.rows[0], field, f"{operation.step[:60]!r} is no number, but the steps go by theirs")
        numbers[operation.step] = float(match[2].replace(",", ".")), run
    links: list[Link] = []
    for steps in members.values():
        is_repeated = len({operation.step for operation in steps}) < len(steps)
        if (sequence == "start" or is_repeated) and all("start" in operation.activity for operation in steps):
            steps.sort(key=lambda operation: operation.activity["start"])
        elif sequence == "step":
            steps.sort(key=lambda operation: numbers[operation.step])
        links += [(a, b, {}) for stages in pairwise(_stages(steps, speeds)) for a, b in product(*stages)]
    return links


def _stages(steps: list[Operation], speeds: Speeds) -> list[list[Operation]]:
    """Runs of one step that overlap are a lot that was split, and do not wait for each other."""
    stages = [steps[:1]]
    for operation in steps[1:]:
        is_same = operation.step and operation.step == stages[-1][0].step and len(stages[-1]) < _MOST_SIDE_BY_SIDE
        if is_same and any(_overlap(other.activity, operation.activity, speeds) for other in stages[-1]):
            stages[-1].append(operation)
        else:
            stages.append([operation])
    return stages


def _overlap(first: Document, second: Document, speeds: Speeds) -> bool:
    work = at_speed(first["duration"], speeds.of(first.get("resource")))
    return "start" in first and "start" in second and second["start"] < first["start"] + work


def _step_key(step: str) -> str:
    return re.sub(r"^0+(?=\d)|\.0+$", "", step.casefold())
