"""What a reading may have got wrong, though the file does not show it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from reknit._explain.words import series
from reknit._files.notes import Caution
from reknit._files.tables.applying.plan.machines import are_siblings
from reknit._files.tables.fields import has_a_rate
from reknit._files.tables.finding import vocabulary
from reknit._files.tables.finding.drafting import Draft
from reknit._files.tables.finding.header import Header
from reknit._files.tables.finding.matching import Columns
from reknit._files.tables.finding.numberings import is_a_queue
from reknit._files.tables.finding.questions import flag
from reknit._files.tables.finding.roles import HINT
from reknit._files.tables.finding.wording import UNKNOWN
from reknit._files.tables.profile.model import Profile
from reknit._files.tables.profile.printing import toml_value
from reknit._files.tables.spelling.statuses import status_of

_MOST_KINDS = 4
_MARK = re.compile(r".+([-_./ ])[^-_./ ]+")


def doubts(draft: Draft, profile: Profile) -> Iterator[Caution]:
    if profile.exact:
        return
    found = [*_for_the_whole(draft.columns, profile), *_lost_quantity(draft.columns)]
    if not profile.plan.stages and "predecessors" not in profile.plan.columns:
        found += [
            *_lost_orders(draft.columns),
            *_like_machines(draft.columns),
            *_other_routes(draft.columns),
            *_unlike_rows(draft.columns, profile),
        ]
    found += [*_of_a_routing(profile), *(_lost_stages(draft.columns) if profile.plan.stages else ())]
    if all(field not in ("start", "end") for _, field, _ in profile.plan.uses()):
        found += _hard_deadlines(draft, profile)
    if "orders" in draft.headers and "orders" in profile.tables:
        found += _of_orders(draft.headers["orders"], profile)
    yield from map(Caution, found)


def _for_the_whole(columns: Columns, profile: Profile) -> Iterator[str]:
    uses = profile.plan.columns
    quantities = columns.of.get("quantity") or columns.header.with_role("quantity", columns.free())
    is_settled = profile.per_piece is not None or has_a_rate(uses) or {"start", "end"} <= uses.keys()
    lengths = [use for _, field, use in profile.plan.uses() if field == "duration"]
    is_a_cycle = any("cycle" in columns.header.meanings(column) for column in columns.of.get("duration", ()))
    if quantities and lengths and (columns.is_run_time() or is_a_cycle or profile.plan.stages) and not is_settled:
        own, title = lengths[0].column[0], columns.header.labels[quantities[0]]
        yield f"{own!r} was read as the time for the whole {title!r}. If it is per piece, use --per-piece."


def _lost_quantity(columns: Columns) -> Iterator[str]:
    """Without a quantity, a time per piece stands in for the duration."""
    header, own = columns.header, columns.of.get("duration", [])[:1]
    is_spanned = {"start", "end"} <= columns.of.keys()
    if (
        header.with_role("cycle_time", own, HINT)
        and not is_spanned
        and not {"duration", "quantity"} & columns.chosen.keys()
    ):
        numbers = [column for column in columns.free() if header.holds_numbers(column) and "product" not in columns.of]
        advice = f"If one of {header.listed(numbers)} is, use --column quantity=HEADER." if numbers else ""
        said = f"No column is known to be the quantity, so {header.labels[own[0]]!r} is each row's whole time."
        yield f"{said} {advice}".strip()


def _lost_orders(columns: Columns) -> Iterator[str]:
    """Without orders there are no lags. An unknown column may name them, or the first part of an id such as `J1-O2`."""
    header = columns.header
    if not {"order", "product"}.isdisjoint({*columns.of, *columns.chosen}):
        return
    unknown = [
        c
        for c in columns.free()
        if header.role(c) is None and header.meanings(c) <= {UNKNOWN, "id", "number", "filler"}
    ]
    if recurring := [
        c for c in unknown if 1 < len(header.distinct(c)) < len(header.cells(c)) and not header.holds_dates(c)
    ]:
        advice = f"If one of {header.listed(recurring)} is, use --column order=HEADER"
        yield f"No column is known to be the order, so no row waits for another. {advice}."
    for column in [own[0] for field in ("activity", "step", "name") if (own := columns.of.get(field))][:1]:
        mark = _common_mark(header.first(column))
        if mark and 1 < len({text.rpartition(mark)[0] for text in header.first(column)}) < len(header.first(column)):
            line = f"order = {toml_value({'column': header.labels[column], 'before': mark})}"
            advice = f"If each {header.labels[column]!r} begins with its order, put `{line}` in a profile"
            yield f"No row waits for another. {advice}."


def _like_machines(columns: Columns) -> Iterator[str]:
    """An order's rows on `Saw-1`, `Saw-2`, `Mill-1` and `Mill-2` are likelier two steps than four."""
    header, found = columns.header, columns.of
    if not {"order", "machine"} <= found.keys() or not {"step", "start", "end"}.isdisjoint({*found, *columns.chosen}):
        return
    orders, machines = (header.first(found[field][0]) for field in ("order", "machine"))
    pairs = [(a[1], b[1]) for a, b in pairwise(zip(orders, machines, strict=False)) if a[0] == b[0]]
    alike = [pair for pair in pairs if pair[0] != pair[1] and are_siblings(list(pair))]
    if len(pairs) > len(alike) >= max(2, len(pairs) / 2):
        label, mark = header.labels[found["machine"][0]], _common_mark(machines)
        way = (
            f"put `step = {toml_value({'column': label, 'before': mark})}` in a profile"
            if mark
            else "add a column of steps"
        )
        yield f"An order's rows on {' and '.join(alike[0])} were read as two steps. If either will do, {way}."


def _other_routes(columns: Columns) -> Iterator[str]:
    """An option is another machine for a step. One with steps of its own is another route."""
    header, found = columns.header, columns.of
    owner = columns.owner()
    if owner and {"option", "step"} <= found.keys():
        steps = defaultdict[str, defaultdict[str, set[str]]](lambda: defaultdict(set))
        for name, option, step in zip(
            *map(header.cells, (owner[0], found["option"][0], found["step"][0])), strict=True
        ):
            steps[name][option].add(step)
        if mixed := [name for name, own in steps.items() if set().union(*own.values()) not in own.values()]:
            advice = f"If they are routes, use {flag('route', header.labels[found['option'][0]])}"
            yield f"The options of {series(mixed)} have different steps, and all were kept. {advice}."


def _unlike_rows(columns: Columns, profile: Profile) -> Iterator[str]:
    """Rows of one step that differ in an unread kind may be a machine and a person, or two routes or revisions."""
    header, found, uses = columns.header, columns.of, profile.plan.columns
    owner = columns.owner()
    if (
        not owner
        or not {"step", "machine"} <= uses.keys()
        or "step" not in found
        or {"option", "resource_type", "route"} & found.keys()
    ):
        return
    step, machine = [*owner, found["step"][0]], found["machine"][0]
    if header.count_of(*step) == header.count_of(*step, machine):
        return
    if is_a_queue(header, machine, step[-1]) and "step" not in columns.chosen:
        label = header.labels[step[-1]]
        advice = "If it counts each machine's rows, use --column step="
        yield f"An order's rows with the same {label!r} were read as one step. {advice}."
    for column in (c for c in columns.free() if "start" not in found and header.labels[c] in profile.plan.unread):
        is_a_kind = 1 < len(header.distinct(column)) <= _MOST_KINDS and max(map(len, header.first(column))) < 20
        is_named_so = header.has_a_word(column, f"{vocabulary.ROUTINGS} rev revision version")
        if (
            is_a_kind
            and (is_named_so or not header.holds_numbers(column))
            and header.count_of(*step, column) > header.count_of(*step)
        ):
            said = f"Rows of one step that differ in {header.labels[column]!r} were read as its alternatives"
            advice = f"If they are routes, use {flag('route', header.labels[column])}"
            yield f"{said}. {advice}. If some are people, make it the resource_type."


def _lost_stages(columns: Columns) -> Iterator[str]:
    header = columns.header
    numbers = [
        c
        for c in columns.free()
        if header.role(c) is None and header.meanings(c) == {UNKNOWN} and header.holds_lengths(c)
    ]
    if numbers:
        yield f"{header.listed(numbers)} could be a stage, and was not read. Put its unit in its header."


def _of_a_routing(profile: Profile) -> Iterator[str]:
    fields = profile.plan.columns.keys()
    if (
        "product" in fields
        and not profile.plan.stages
        and fields.isdisjoint(("step", "activity", "name", "predecessors"))
    ):
        advice = "If some are alternatives, give those one number in a column of steps"
        yield f"The routings have no steps, so a product goes through all of its rows, from the top. {advice}."


def _hard_deadlines(draft: Draft, profile: Profile) -> Iterator[str]:
    """Only a plan with starts shows whether its deadlines are kept."""
    for kind, table in profile.tables.items():
        if "deadline" in table.columns and "due" not in table.columns and "deadline" not in draft.columns.chosen:
            label = " + ".join(table.columns["deadline"].column)
            advice = f"If it may be missed, use {flag('due', label, kind)}"
            yield f"{label!r} is a hard limit, so an order that cannot keep it gets no place. {advice}."


def _of_orders(header: Header, profile: Profile) -> Iterator[str]:
    unread = [column for column, label in header.labels.items() if label in profile.tables["orders"].unread]
    for column in header.with_role("status", unread):
        if over := sorted(text for text in header.distinct(column) if status_of(text) in ("done", "cancelled")):
            yield f"{header.labels[column]!r} of the orders was not read, so the plan has the {over[0]!r} ones too."
    for column in header.with_role("quantity", unread) if "product" in profile.plan.columns else ():
        yield f"{header.labels[column]!r} of the orders was not read, so each order is one lot, with one setup a step."


def _common_mark(texts: list[str]) -> str | None:
    """Return what parts every text into two, as the hyphen of `J1-O2` does."""
    marks = {match[1] if (match := _MARK.fullmatch(text[:100])) else None for text in texts}
    return marks.pop() if len(marks) == 1 else None
