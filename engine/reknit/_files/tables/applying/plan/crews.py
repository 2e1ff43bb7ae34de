"""What a row holds besides its machine: the needs of one of our own exports, or anyone's operators and tools."""

import re
from collections.abc import Iterable, Mapping, Set
from functools import partial

from reknit._files.plain import Document
from reknit._files.tables.applying.plan.machines import are_siblings
from reknit._files.tables.applying.plan_table import PlanTable
from reknit._files.tables.applying.table import Table
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.fields import MACHINE_UNITS, NeedFields
from reknit._files.tables.spelling import cells, quantities
from reknit._files.tables.spelling.cells import loosely

_BOTH = re.compile(r" ?[;+&|\n\uff1b\u3001] ?| (?:and|und) ")
_EITHER = re.compile(r" ?/ ?| (?:or|oder) ")
_NOBODY = {"0", "no", "nobody", "auto", "automatic", "unmanned", "unattended", "any", "na"}


def add_crews(table: PlanTable, timing: Timing, activities: Mapping[int, Document]) -> None:
    """`activities` go by their rows.

    An empty cell of units gives None, which tells a resource that does one thing at a time from a shared one.
    """
    units_in = partial(table.values, parse=partial(quantities.units, mark=timing.decimal_mark))
    if MACHINE_UNITS in table.columns:
        held = units_in(MACHINE_UNITS)
        for i, activity in activities.items():
            activity["units"] = held[i]
    for fields in table.needs:
        lists = table.values(fields.alternatives, _names)
        columns = table.texts(fields.resource), lists, units_in(fields.units), timing.ticks(fields.duration)
        for i, (chosen, listed, units, duration) in enumerate(zip(*columns, strict=True)):
            if i in activities and (chosen or listed or units or duration is not None):
                if duration is not None and duration < 0:
                    table.refuse(i, fields.duration, "should be 0 or more")
                choice = _choice(table, i, fields, listed or [], activities[i])
                activities[i].setdefault("needs", []).append({**choice, "units": units, "duration": duration})
    if helpers := [field for field in ("operator", "tool") if field in table.columns]:
        taken = {loosely(name) for activity in activities.values() for name in activity["resources"]}
        taken |= set(map(loosely, table.known.machines)) if table.known else set()
        for field in helpers:
            taken |= _add_helpers(table, field, activities, taken)


def _add_helpers(table: Table, field: str, activities: Mapping[int, Document], taken: Set[str]) -> set[str]:
    """Return their names. Operator 1 is not machine 1, so the field goes before names that are taken."""
    columns = [table.cells(field, column) for column in table.columns[field]]
    teams = teams_in(
        {text for column in columns for text in column}, table.known.resources.keys() if table.known else ()
    )
    spelling = table.spelling(field, (n for column in columns for text in column for need in teams[text] for n in need))
    is_unclear = not taken.isdisjoint(map(loosely, spelling))
    spelling = {old: _name(table, new, f"{field.title()} {new}", is_unclear) for old, new in spelling.items()}
    if is_unclear:
        table.notes.append(
            f"Names in {table.title(field)!r} are those of other resources too, so {field.title()!r} precedes each."
        )
    for i, activity in activities.items():
        team = dict.fromkeys(tuple(map(spelling.__getitem__, need)) for column in columns for need in teams[column[i]])
        needs = [{"resources": list(options), "resource": None} for options in team]
        activity["needs"] = activity.get("needs", []) + needs
    return set(map(loosely, spelling.values()))


def _name(table: Table, plain: str, titled: str, is_unclear: bool) -> str:
    """Whoever else is in tonight's export, a helper keeps the name that the schedule has."""
    if table.known and titled in table.known.resources:
        return titled
    is_known = table.known and plain in table.known.resources and plain not in table.known.machines
    return titled if is_unclear and not is_known else plain


def teams_in(texts: Set[str], names: Iterable[str] = ()) -> dict[str, list[list[str]]]:
    """`names` are known to be those of one resource each."""
    known = {part for text in texts for part in _BOTH.split(text)}.union(names)
    return {text: _team(text, known) for text in sorted(texts)}


def _team(text: str, known: Set[str]) -> list[list[str]]:
    """Return the options of each need. A comma parts two people only if it is evidently not that of `Smith, John`."""
    members = []
    for part in _BOTH.split(text):
        listed = [name.strip() for name in re.split("[,\uff0c]", part)]
        is_a_list = len(listed) > 2 or are_siblings(listed) or not known.isdisjoint(listed) or part[:1].isdigit()
        members += listed if is_a_list else [part]
    names = ([name for name in _options(member, known) if _is_somebody(name)] for member in members)
    return list(filter(None, names))


def _options(text: str, known: Set[str]) -> list[str]:
    parts = _EITHER.split(text)
    return parts if are_siblings(parts) or not known.isdisjoint(parts) or all(map(str.isalpha, parts)) else [text]


def _is_somebody(name: str) -> bool:
    return bool(name) and name.casefold() not in _NOBODY and not cells.is_placeholder(name)


def _choice(table: Table, i: int, fields: NeedFields, listed: list[str], activity: Document) -> Document:
    chosen, placed = table.texts(fields.resource)[i], "start" in activity
    is_listed = not chosen or chosen in listed or (activity.get("state") and listed)
    options = listed if is_listed else [chosen, *listed]
    if not options:
        table.refuse(i, fields.resource, "a need with units or a duration should name its resource")
    if placed and not chosen and len(set(options)) > 1:
        table.refuse(i, fields.resource, "a row with a start should say which of the alternatives it holds")
    return {"resources": list(options), "resource": (chosen or options[0]) if placed else None}


def _names(text: str) -> list[str]:
    items = cells.split(text)
    if any(details for _, details in items):
        raise ValueError("should be a list such as `Ann; Ben`, without brackets")
    return [name for name, _ in items]
