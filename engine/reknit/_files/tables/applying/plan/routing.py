"""A table's lags: from its predecessors, or else from the order of each order's steps."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise, product
from math import inf

from reknit._explain.words import series
from reknit._files.notes import Caution
from reknit._files.plain import Document
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.plan.routes import Routes
from reknit._files.tables.applying.speeds import Speeds
from reknit._files.tables.applying.table import Table
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.spelling import cells
from reknit._model.parts import HIGHEST_BREACH_COST, at_speed

Link = tuple[Operation, Operation, Document]

RULES = ("blocking", "same_resource", "different_resources")
"""In a predecessor's brackets, these follow any lag."""

_DETAILS = re.compile(
    r"((?:start|end)_to_(?:start|end)) (-?\d{1,20})?\.\.(-?\d{1,20})?(?: breach cost (\d+(?:\.\d+)?(?:e-\d+)?))?"
)
_LATER_RUN = re.compile(r"(.+)/(\d{1,9})")
_NUMBERED = re.compile(r"(\D*)(\d{1,30}(?:[.,]\d{1,30})?)")
# Each of a step's runs is tied to each of the next step's, so there must be few.
_MOST_SIDE_BY_SIDE = 10


def routes_of(table: Table, operations: list[Operation], gone: set[int], sequence: str | None) -> Routes:
    if "route" not in table.columns:
        return Routes(table, {}, gone)
    routed = {operation.order: operation.rows[0] for operation in reversed(operations) if operation.routes}
    if "" in routed:
        table.refuse(routed[""], "route", "a row with a route needs an order")
    by_step = sequence in (None, "step") and sequence_shown(operations) == "step"
    operations = [operation for operation in operations if operation.order in routed]
    return Routes(table, _sequences(table, operations, "step" if by_step else "row"), gone)


def lags(
    table: Table, timing: Timing, operations: list[Operation], gone: set[int], sequence: str | None, routes: Routes
) -> tuple[list[Document], str | None]:
    """A row's waits belong to the lags into it. `gone` has the first rows of the operations that are left out.

    Also return the sequence, which the steps show if it is not given.
    """
    if table.exact or any(table.texts("predecessors")):
        stated = _stated(table, timing, operations, routes)
        links = [link for link in stated if not {link[0].rows[0], link[1].rows[0]} & gone]
        if not table.exact and (loose := _unlinked(operations, links, gone)):
            alone = f"The only lags are those in {table.title('predecessors')!r}"
            table.notes.append(f"{alone}, so the steps of these orders are in no sequence: {series(loose)}.")
    else:
        later_runs = table.known.later_runs if table.known else set()  # they follow their step, wherever their rows are
        kept = [own for own in operations if own.rows[0] not in gone and own.activity["id"] not in later_runs]
        sequence = sequence or sequence_shown(kept)
        links = [] if sequence == "none" else _in_sequence(table, timing.speeds, kept, sequence, routes)
    least, most = timing.ticks("min_wait"), timing.ticks("max_wait")
    waiting = {i for i in (operation.rows[0] for operation in operations) if least[i] or most[i] is not None}
    if waiting:
        table.notes.append("A wait runs from the end of a row's predecessors to its own start.")
    if unused := sorted(waiting - {later.rows[0] for _, later, _ in links} - gone):
        table.notes.append(f"Waits of rows without a predecessor were ignored: {table.some_rows(unused)}.")
    if not table.columns.keys().isdisjoint(RULES):
        links = _with_vessels(table, links)
    return [
        {"predecessor": earlier.activity["id"], "successor": later.activity["id"]}
        | {"min": least[later.rows[0]] or 0, "max": most[later.rows[0]], **details}
        for earlier, later, details in links
    ], sequence


def _with_vessels(table: Table, links: list[Link]) -> list[Link]:
    """A row blocks until the steps after it start, and has the same resource as those before it."""
    for side, field in enumerate(RULES[:2]):
        if field not in table.columns:
            continue
        marked = {i for i, flag in enumerate(table.values(field, cells.flag)) if flag}
        links = [(a, b, {field: not marked.isdisjoint((a, b)[side].rows)} | own) for a, b, own in links]
        for _, later, _ in (link for link in links if link[2][field] and side and link[2].get(RULES[2])):
            table.refuse(later.rows[0], field, f"its predecessor is marked {RULES[2]}")
        if idle := sorted(marked.difference(i for link in links for i in (link[0], link[1])[side].rows)):
            lacking = "before" if side else "after"
            said = f"{table.title(field)!r} says nothing where no step comes {lacking}"
            table.notes.append(f"{said}: {table.some_rows(idle)}.")
    return links


def _stated(table: Table, timing: Timing, operations: list[Operation], routes: Routes) -> list[Link]:
    """A predecessor is a step of the same order, the nearest above if it is done twice; or any activity's id."""
    by_id = {o.name.casefold(): o for o in operations} | {o.name: o for o in operations}
    by_id = {o.activity["id"]: o for o in operations} | by_id if table.known else by_id
    by_step = {(o.order, _step_key(o.step)): o for o in reversed(operations) if o.step}
    on_routes = defaultdict[tuple[str, str], list[Operation]](list)
    for operation in filter(routes.fork_of, operations) if routes else ():
        on_routes[operation.order, _step_key(operation.step)].append(operation)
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
            terms = _details(table, i, details, timing.scale)
            for earlier in _among_routes(on_routes, operation, name, items, routes) if routes else [found]:
                if not routes.go_together(earlier or found, operation):
                    table.refuse(i, "predecessors", f"{name[:60]!r} is on another route than this row")
                links.append((next(positions, inf), (earlier or found, operation, terms)))
        by_step[operation.order, _step_key(operation.step)] = operation
    return [link for _, link in sorted(links, key=lambda pair: pair[0])]


def _among_routes(
    on_routes: dict[tuple[str, str], list[Operation]],
    operation: Operation,
    name: str,
    items: list[tuple[int, str, str]],
    routes: Routes,
) -> list[Operation | None]:
    """A step that several routes have is meant in each of them, but for those of which the row names a surer one."""

    def meant(step: str) -> list[Operation]:
        found = on_routes.get((operation.order, _step_key(step)), [])
        return [other for other in found if other is not operation and routes.go_together(other, operation)]

    sure = {own[0].routes for _, other, _ in items if other != name and len(own := meant(other)) == 1}
    found = meant(name)
    return [*([other for other in found if other.routes not in sure] or found)] or [None]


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
    words = text.split(" ")
    rules = {rule: True for rule in RULES if rule in words}
    if rules.keys() >= set(RULES[1:]):
        table.refuse(i, "predecessors", f"[{text[:60]}]: keep one of {series(RULES[1:])}")
    if not (lag := " ".join(word for word in words if word not in rules)):
        return rules
    match = _DETAILS.fullmatch(lag)
    if match is None:
        forms = "[end_to_start 0..15], [end_to_start 0..15 breach cost 2.5] or [blocking same_resource]"
        table.refuse(i, "predecessors", f"[{text[:60]}] should be like {forms}")
    kind, least, most, cost = match.groups()
    if cost and (not most or float(cost) > HIGHEST_BREACH_COST):
        cause = f"a breach cost needs a maximum lag, and is at most {HIGHEST_BREACH_COST:,.0f}"
        table.refuse(i, "predecessors", f"[{text[:60]}]: {cause}")
    limits = {"min": least and int(least) * scale, "max": most and int(most) * scale}
    return {"type": kind, **limits, "breach_cost": cost and float(cost), **rules}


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


def _in_sequence(
    table: Table, speeds: Speeds, operations: list[Operation], sequence: str | None, routes: Routes
) -> list[Link]:
    members, links = _sequences(table, operations, sequence), list[Link]()
    if not members:
        table.notes.append("No lags: no orders or predecessors.")
    elif sequence:
        bases = {"step": f"their numbers in {table.title(_field_of_steps(table))!r}", "start": "their starts"}
        table.notes.append(f"An order's steps follow each other, by {bases.get(sequence, 'the order of the table')}.")
    for stages in (_stages(steps, speeds) for steps in members.values()):
        if not routes:
            links += [(a, b, {}) for pair in pairwise(stages) for a, b in product(*pair)]
            continue
        for k, n, is_always in routes.neighbours([stage[0] for stage in stages]):
            links += [(a, b, {} if is_always else _of_a_bypass(table, a, b)) for a, b in product(stages[k], stages[n])]
    return links


def _of_a_bypass(table: Table, earlier: Operation, later: Operation) -> Document:
    """The lag around a step that only some routes have holds on the others too. So it can only give the sequence."""
    is_limited = bool(table.texts("max_wait")[later.rows[0]])
    flags = table.texts("blocking")[earlier.rows[0]], table.texts("same_resource")[later.rows[0]]
    if is_limited or any(cells.is_a_flag(text) and cells.flag(text) for text in flags):
        rows = table.some_rows([earlier.rows[0], later.rows[0]])
        said = f"Only some routes have a step between {rows}, so no longest wait and no rule of vessels joins the two"
        table.notes.append(Caution(f"{said}. For that, give each route its own row of one of them."))
    return {"max": None} | {rule: False for rule in RULES if rule in table.columns}


def _field_of_steps(table: Table) -> str:
    return "step" if "step" in table.columns else "activity"


def _sequences(table: Table, operations: list[Operation], sequence: str | None) -> dict[str, list[Operation]]:
    """Return the steps of each order, in their sequence."""
    members, field = defaultdict(list), _field_of_steps(table)
    for operation in (operation for operation in operations if operation.order):
        members[operation.order].append(operation)
    numbers, known = dict[str, tuple[float, int]](), {operation.step for operation in operations}
    for operation in (o for steps in members.values() for o in steps if sequence == "step" and o.step not in numbers):
        step, run = _run_of(operation.step, known)
        if not (match := _NUMBERED.fullmatch(step)):
            table.refuse(operation.rows[0], field, f"{operation.step[:60]!r} is no number, but the steps go by theirs")
        numbers[operation.step] = float(match[2].replace(",", ".")), run
    for steps in members.values():
        is_repeated = len({operation.step for operation in steps}) < len(steps)
        if (sequence == "start" or is_repeated) and all("start" in operation.activity for operation in steps):
            steps.sort(key=lambda operation: operation.activity["start"])
        elif sequence == "step":
            steps.sort(key=lambda operation: numbers[operation.step])
    return members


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
