"""Each row's machine and its alternatives."""

import re
from typing import NamedTuple

from reknit._explain.words import series
from reknit._files.tables.applying.table import THE_PLAN, Table
from reknit._files.tables.spelling import cells

_EITHER = re.compile(r" ?[/;,|\uff0c\uff1b\u3001\n] ?| (?:or|oder|ou) ", re.IGNORECASE)


class Machines(NamedTuple):
    """`own` is empty if the row does not say which of the `options` it is on. `details` are what stood in brackets."""

    own: str
    options: list[str]
    details: dict[str, str]


def machines_of(table: Table, splits_own: bool) -> list[Machines]:
    own = _without_placeholders(table)
    lists = table.values("alternatives", cells.split if table.exact else cells.split_loosely)
    rows = list(zip(own, table.texts("alternatives"), strict=True))
    distinct = {row: items or [] for row, items in zip(rows, lists, strict=True)}
    if not table.exact:
        sure = {name.casefold() for name in table.known.resources} if table.known else set()
        known = {name.casefold() for name in own if name} | sure
        parts = {n: _parts_of_own(n, known) if splits_own and n.casefold() not in sure else [n] for n in set(own)}
        known = {name.casefold() for name in own if len(parts[name]) == 1} | sure
        is_free = not any("/" in name for name in known)
        for (name, text), items in distinct.items():
            listed = [(part, details) for item, details in items for part in _parts_listed(item, known, is_free)]
            distinct[name, text] = [(part, "") for part in parts[name] if len(parts[name]) > 1] + listed
        own = [name if len(parts[name]) == 1 else "" for name in own]
    spelling = table.spelling("machine", [*own, *(name for row in rows for name, _ in distinct[row])])
    in_use = set(map(spelling.__getitem__, own))
    in_use |= table.known.resources.keys() if table.known else set()
    if not table.exact and any(own) and (idle := sorted(set(spelling.values()) - in_use)):
        table.notes.append(f"These machines appear only as alternatives: {series(idle)}.")
    found = {
        row: Machines(spelling[name], [spelling[n] for n, _ in items], {spelling[n]: d for n, d in items if d})
        for row, name in dict(zip(rows, own, strict=True)).items()
        for items in [distinct[row]]
    }
    return list(map(found.__getitem__, rows))


def has_lists(table: Table) -> bool:
    names = set(table.texts("machine"))
    known = {name.casefold() for name in names if name}
    return not table.exact and any(len(_parts_of_own(name, known)) > 1 for name in names)


def are_siblings(names: list[str]) -> bool:
    """`M1` and `M2` are, and `Saw A` and `Saw B`; but not `I` and `O`, nor `Hall 1` and `Saw`."""
    stems = [re.fullmatch(r"(.*?[^\W\d].*?)(?:\d+[a-z]?|[ _-][a-z])", name.casefold()[:100]) for name in names]
    return all(stems) and len({stem[1] for stem in stems if stem}) == 1


def _without_placeholders(table: Table) -> list[str]:
    """A row with alternatives may leave its machine open."""
    own = table.texts("machine")
    unsettled = set() if table.exact else set(filter(cells.is_placeholder, {*own, *table.texts("alternatives")}))
    for i, pair in enumerate(zip(own, table.texts("alternatives"), strict=True) if unsettled else ()):
        for field, text in zip(("machine", "alternatives"), pair, strict=True):
            if text in unsettled and (field == "alternatives" or not pair[1]):
                advice = "name the machine, list those that could do it (`M1/M2`), or take the row out"
                table.refuse(i, field, f"{text!r} is a placeholder, and not a machine; {advice}", THE_PLAN)
    return ["" if name in unsettled else name for name in own]


def _parts_of_own(name: str, known: set[str]) -> list[str]:
    if name.startswith(("[", "{")):
        name = name[1:-1].replace("'", "").replace('"', "")
    parts = list(dict.fromkeys(_EITHER.split(name)))
    is_one_known = not known.isdisjoint(map(str.casefold, parts)) and all(map(_could_be_a_name, parts))
    are_numbers = all(map(str.isdigit, parts)) and "/" not in name
    is_a_list = len(parts) > 1 and (
        is_one_known or are_numbers or are_siblings(parts) or known.issuperset(map(str.casefold, parts))
    )
    return parts if is_a_list else [name]


def _parts_listed(item: str, known: set[str], is_free: bool) -> list[str]:
    """In a list a slash parts machines if it `is_free`, which it is unless some machine's name has one."""
    for mark in ("/", None) if item.casefold() not in known else ():
        parts = [part.strip() for part in item.split(mark)]
        is_evident = known.issuperset(map(str.casefold, parts)) or are_siblings(parts)
        is_likely = mark and is_free and (all(map(_could_be_a_name, parts)) or all(map(str.isdigit, parts)))
        if len(parts) > 1 and (is_evident or is_likely):
            return parts
    return [item]


def _could_be_a_name(part: str) -> bool:
    return len(part) > 1 and not part.isdigit()
