"""The three-way comparison of one part, and the record of what a merge has done."""

import json
from collections.abc import Container, Iterable
from typing import Any, Literal, TypeVar

from pydantic import ValidationError

from reknit._model.baseline import EXPORTED, NO_BASELINE, Baseline, Entries, Entry, Kind, as_exported, as_json
from reknit._model.export import PLACE
from reknit._model.outcome import Disagreement, Edit
from reknit._model.parts import Activity, Order, Resource
from reknit._model.schedule import Schedule
from reknit._model.wall_clock import plain_length, when
from reknit._support.errors import InputError

Part = TypeVar("Part", Activity, Order, Resource)
Fields = dict[str, Any]
Side = Literal["export", "floor"]

NOUNS = {"activities": "activity", "orders": "order", "resources": "resource"}
NOUNS |= {"constraints": "constraint", "choices": "choice"}
_TIMES, _LENGTHS = ("release", "due", "deadline", "start", "end", "until"), ("duration", "fixed", "repair_time")


class Ledger:
    """*Said* are the fields that an export gives for a part. Its *news* are those that it has changed."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule, self.before = schedule, schedule.baseline or NO_BASELINE
        self.edits: list[Edit] = []
        self.disagreements: list[Disagreement] = []
        self._entries: dict[Kind, Entries] = {"resources": {}, "orders": {}, "activities": {}, "constraints": {}}

    def last_said(self, kind: Kind, known: Part, field: str) -> Any:
        entry = getattr(self.before, kind).get(known.id, {})
        return entry[field] if field in entry else as_exported(field, getattr(known, field))

    def news(self, kind: Kind, known: Part, said: Fields) -> Fields:
        return {key: value for key, value in said.items() if as_json(key, value) != self.last_said(kind, known, key)}

    def remember(self, kind: Kind, merged: Part, said: Fields) -> None:
        """Keep what was said for the next merge, as far as the part itself does not."""
        entry = self._entry(kind, merged.id)
        for field, value in said.items():
            entry[field] = as_json(field, value)
            if entry[field] == as_exported(field, getattr(merged, field)):
                del entry[field]

    def mark(self, kind: Kind, name: str, mark: str, value: int | None) -> None:
        """None takes the mark away."""
        self._entry(kind, name)[mark] = value
        if value is None:
            del self._entry(kind, name)[mark]

    def forget(self, kind: Kind, name: str) -> None:
        self._entries[kind][name] = {}

    def added(self, kind: Kind, name: str) -> None:
        self.forget(kind, name)
        self.edits.append(Edit(NOUNS[kind], name, "added"))

    def removed(self, kind: Kind, name: str) -> None:
        self.forget(kind, name)
        self.edits.append(Edit(NOUNS[kind], name, "removed"))

    def changed(self, kind: Kind, old: Part, new: Part) -> Part:
        """Return the old model if the new one is the same, since versions are compared by identity."""
        fields = [
            field for field in old.__dict__ if field in EXPORTED[kind] and getattr(old, field) != getattr(new, field)
        ]
        if fields:
            self.edits.append(Edit(NOUNS[kind], old.id, "changed", fields))
        return old if old == new else new

    def compare(self, kind: Kind, known: Part, merged: Part, said: Fields, news: Container[str]) -> None:
        """List the fields in which the floor's value stands, and those in which news have overruled it."""
        for field, value in said.items():
            theirs, ours, result = (as_json(field, v) for v in (value, getattr(known, field), getattr(merged, field)))
            if result != theirs:
                self.disagree(NOUNS[kind], known.id, field, theirs, result)
            elif field in news and ours != theirs and field in getattr(self.before, kind).get(known.id, ()):
                self.disagree(NOUNS[kind], known.id, field, theirs, ours, "export")

    def disagree(self, noun: str, name: str, field: str, export: Any, floor: Any, kept: Side = "floor") -> None:
        theirs, ours = (self._spoken(field, value) for value in (export, floor))
        ruling = "The floor's stands" if kept == "floor" else "The export's is new, and counts"
        message = f"For {noun} {name}, `{field}` is {theirs} in the export and {ours} on the floor. {ruling}."
        self.tell(noun, name, field, export, floor, message, kept)

    def tell(
        self, noun: str, name: str, field: str, export: Any, floor: Any, message: str, kept: Side = "floor"
    ) -> None:
        """List a disagreement that has a reason of its own."""
        self.disagreements.append(Disagreement(noun, name, field, export, floor, kept, message))

    def baseline(self) -> Baseline:
        baseline = self.before
        for kind, entries in self._entries.items():
            baseline = baseline.revised(kind, entries)
        return baseline.without_the_long_gone(self._schedule.now, self._schedule.time_unit)

    def _entry(self, kind: Kind, name: str) -> Entry:
        return self._entries[kind].setdefault(name, dict(getattr(self.before, kind).get(name, {})))

    def _spoken(self, field: str, value: Any) -> str:
        if isinstance(value, int) and field in (*_TIMES, *_LENGTHS):
            return (when if field in _TIMES else plain_length)(self._schedule, value)
        text = "not set" if value is None else json.dumps(value, ensure_ascii=False).removesuffix(".0")
        return text if len(text) <= 80 else f"{text[:79]}\u2026"


def said_of(kind: Kind, part: Any, row: Iterable[str]) -> Fields:
    """A `null` gives the default, and says nothing of a field that has none."""
    fields, exported = part.__dict__, EXPORTED[kind]
    said = {field: fields[field] for field in row if field in exported}
    return {
        field: value for field, value in said.items() if value is not None or field not in ("duration", "resources")
    }


def built(model: type[Part], fields: Fields) -> Part:
    """Values that are valid alone may not go together, and a new part may lack some."""
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        raise InputError(
            f"{PLACE}: {model.__name__.lower()} {fields['id']!r}, {InputError.from_validation(error)}"
        ) from None
