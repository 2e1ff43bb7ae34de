"""The table of choices: a row for each option."""

from collections import Counter
from collections.abc import Container, Mapping
from typing import Any

from reknit._explain.words import series
from reknit._files.notes import Caution
from reknit._files.plain import Document
from reknit._files.tables.applying.table import Table, attributes_in
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.spelling import cells


def listed_choices(table: Table, timing: Timing, activities: Mapping[str, Document]) -> list[Document]:
    """Further rows of an option add to its activities. An export may name steps that it has dropped."""
    names = table.required("choice", [name or None for name in table.evened("choice")])
    labels = table.required_texts("option")
    lists, flags = table.values("activities", cells.split), table.values("chosen", cells.flag)
    of_choices = _descriptions(table, "choice")
    of_choices["chosen"] = "chosen", [label if flag else None for label, flag in zip(labels, flags, strict=True)]
    of_options = _descriptions(table, "option")
    of_options["cost"] = "cost", table.values("cost", timing.cost_reader(table, "cost"))
    choices, options = dict[str, Document](), dict[tuple[str, str], Document]()
    for i, (name, label) in enumerate(zip(names, labels, strict=True)):
        choice = choices.setdefault(name, {"id": name, "options": []})
        if (name, label) not in options:
            options[name, label] = {"id": label, "activities": []}
            choice["options"].append(options[name, label])
        for activity, _ in lists[i] or ():
            if activity not in activities and not (table.known and table.known.has_had(activity)):
                table.refuse(i, "activities", f"{activity[:60]!r} is no activity of the plan")
            options[name, label]["activities"].append(activity)
        for part, columns in ((choice, of_choices), (options[name, label], of_options)):
            for key, (field, values) in columns.items():
                if field in table.columns and part.get(key) is None:
                    part[key] = values[i]  # in a sync, an empty cell clears
                elif values[i] not in (None, part.get(key)):
                    table.refuse(i, field, f"an earlier row of {part['id']!r} has {part[key]!r}; keep one of the two")
    for name, choice in choices.items():
        if not any(option["activities"] for option in choice["options"]):
            table.refuse(names.index(name), "activities", f"no option of {name!r} has any")
        if "chosen" not in table.columns and not table.known:
            choice["chosen"] = _planned(table, names.index(name), choice, activities)
    counts = Counter(map(_likeness, choices))
    if alike := [repr(name) for name in choices if counts[_likeness(name)] > 1]:
        table.notes.append(Caution(f"These names look alike, but were read as different choices: {series(alike)}."))
    return list(choices.values())


def _likeness(name: str) -> str:
    return cells.loosely(" ".join(name.split()))


def _planned(table: Table, i: int, choice: Document, activities: Mapping[str, Document]) -> str | None:
    """Return the smallest option that has all the choice's planned work."""
    placed = {name for own in choice["options"] for name in own["activities"] if "start" in activities[name]}
    if not (fitting := [own for own in choice["options"] if placed.issubset(own["activities"])]):
        table.refuse(
            i, "activities", f"no option of {choice['id']!r} has all its planned work: {series(sorted(placed))}"
        )
    return min(fitting, key=lambda own: len(own["activities"]))["id"] if placed else None


def with_only(choices: list[Document], activities: Container[str]) -> list[Document]:
    """A choice goes with its last activity."""
    kept = []
    for choice in choices:
        options = [own | {"activities": [a for a in own["activities"] if a in activities]} for own in choice["options"]]
        kept += [choice | {"options": options}] if any(own["activities"] for own in options) else []
    return kept


def _descriptions(table: Table, part: str) -> dict[str, tuple[str, list[Any]]]:
    """Return the field and the values of each key."""
    parsers = {"name": cells.from_free_text, "attributes": attributes_in}
    return {key: (f"{part} {key}", table.values(f"{part} {key}", parse)) for key, parse in parsers.items()}
