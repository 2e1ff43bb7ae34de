"""A step that runs on one of several sets of resources. Reading makes an activity of each, and a choice among them."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

from pydantic import BaseModel, ValidationError

from reknit._model.base import as_id, unknown_key
from reknit._model.choices import Choice
from reknit._model.parts import MODE_FIELDS, Activity
from reknit._support.errors import InputError

Row = dict[str, Any]

_KEYS = frozenset({"id", "cost", *MODE_FIELDS})
_OF_THE_PLACE = ("start", "resource", "end", "state", "progress")
_PLACE = re.compile(r"(?:^|(?<=\.))(activities|constraints|choices)\[(\d+)\](?:\.options\[(\d+)\])?(?:\.(\w+))?")


def mode_id(step: str, mode: str) -> str:
    return f"{step}@{mode}"


def modes_of(choice: Choice) -> list[str]:
    """Return the activity of each mode, or nothing if the choice is not a step's."""
    names = [mode_id(choice.id, route.id) for route in choice.options]
    return names if all(name in route.activities for name, route in zip(names, choice.options, strict=True)) else []


def steps_with_modes(choices: Sequence[Choice]) -> dict[str, Choice]:
    return {choice.id: choice for choice in choices if modes_of(choice)}


def has_modes(document: Any) -> bool:
    rows = document.get("activities") if isinstance(document, dict) else None
    return isinstance(rows, list | tuple) and any(isinstance(row, dict) and "modes" in row for row in rows)


class _Source(NamedTuple):
    """Where a part was written. A mode's activity also has the mode's place, and the keys that were given there."""

    place: str
    mode: str = ""
    keys: Container[str] = ()


@dataclass
class Expanded:
    """The `document` has no `modes`. The choices among them come after its own."""

    document: Row
    sources: dict[str, list[_Source]] = field(default_factory=dict)

    @contextmanager
    def errors_as_written(self, *prefix: str) -> Iterator[None]:
        """Raise an `InputError` that names places in the document as it was given, and each fault once."""
        try:
            yield
        except ValueError as error:
            own = InputError.from_validation(error, *prefix) if isinstance(error, ValidationError) else error
            if not self.sources:
                raise own from None
            faults = (self._as_written(fault, "".join(f"{step}." for step in prefix)) for fault in str(own).split("; "))
            raise InputError("; ".join(dict.fromkeys(faults))) from None

    def _as_written(self, fault: str, prefix: str) -> str:
        found = _PLACE.match(fault, len(prefix)) if fault.startswith(prefix) else None
        if found is None or int(found[2]) >= len(sources := self.sources.get(found[1], ())):
            return fault
        source, option, key = sources[int(found[2])], found[3], found[4]
        place = source.mode if key in source.keys else source.place
        if option is not None:
            place += f".{'options' if place.startswith('choices') else 'modes'}[{option}]"
        return f"{prefix}{place}{f'.{key}' if key else ''}{fault[found.end() :]}"


def expanded(
    document: Row, known: Mapping[str, Choice], prefix: str = "", synced: Mapping[str, Activity] | None = None
) -> Expanded:
    """`known` are the steps with modes that the schedule has already. The document may name them too.

    An export comes with the schedule's activities as `synced`, since it may leave out what those say.
    """
    if not known and not has_modes(document):
        return Expanded(document)
    lists = {kind: document.get(kind) or [] for kind in ("activities", "constraints", "choices")}
    if not all(isinstance(rows, list | tuple) for rows in lists.values()):
        return Expanded(document)  # validation says what is wrong
    names = {step: modes_of(choice) for step, choice in known.items()}
    plain = {_id(row) for row in lists["activities"] if not isinstance(row, dict) or row.get("modes") is None}
    parts: dict[str, list[tuple[Any, _Source]]] = {kind: [] for kind in lists}
    for i, row in enumerate(lists["activities"]):
        place, step = f"activities[{i}]", _id(row)
        if not isinstance(row, dict) or row.get("modes") is None:
            parts["activities"].append((_but(row, "modes") if isinstance(row, dict) else row, _Source(place)))
            names.pop(step or "", None)
            continue
        modes = _modes_in(row, prefix + place, plain)
        taken = _mode_taken(row, modes, known.get(str(step)), prefix + place, synced)
        pinned = known[str(step)].chosen if synced and step in known else taken
        for k, (name, mode) in enumerate(modes.items()):
            activity = _activity(row, mode, mode_id(str(step), name), name == taken, pinned in (None, name))
            keys = {*mode, *(key for key in ("resources", "duration") if key not in row)}
            parts["activities"].append((activity, _Source(place, f"{place}.modes[{k}]", keys)))
        names[str(step)] = [mode_id(str(step), name) for name in modes]
        parts["choices"].append((_choice(str(step), modes, taken), _Source(place)))
    for i, row in enumerate(lists["constraints"]):
        parts["constraints"] += [(link, _Source(f"constraints[{i}]")) for link in _links(row, names)]
    parts["choices"][:0] = [(_naming(row, names), _Source(f"choices[{i}]")) for i, row in enumerate(lists["choices"])]
    return Expanded(
        document | {kind: [row for row, _ in own] for kind, own in parts.items() if own},
        {kind: [source for _, source in own] for kind, own in parts.items()},
    )


def _modes_in(row: Row, place: str, plain: Container[str | None]) -> dict[str, Row]:
    """Only what the expansion depends on is checked here. The rest is checked as a part of each activity."""
    if (step := _id(row)) is None:
        raise InputError(f"{place}.id: should be text or an integer")
    if step in plain:
        raise InputError(f"{place}.id: duplicate id {step!r}")
    if not isinstance(row["modes"], list | tuple) or not row["modes"]:
        raise InputError(f"{place}.modes: should be a list of at least one mode")
    modes: dict[str, Row] = {}
    for k, mode in enumerate(row["modes"]):
        if not isinstance(mode, dict):
            raise InputError(f"{place}.modes[{k}]: should be a JSON object")
        if not _KEYS.issuperset(mode):
            raise InputError(f"{place}.modes[{k}]: {unknown_key(next(key for key in mode if key not in _KEYS), _KEYS)}")
        if (name := _id(mode)) is None or name in modes:
            fault = "should be text or an integer" if name is None else f"duplicate id {name!r}"
            raise InputError(f"{place}.modes[{k}].id: {fault}")
        modes[name] = {key: value for key, value in mode.items() if value is not None or key not in row}
    return modes


def _mode_taken(
    row: Row, modes: dict[str, Row], known: Choice | None, place: str, synced: Mapping[str, Activity] | None
) -> str | None:
    """Return the mode that fits the step's place best. What the floor has reported need not fit any."""
    if all(row.get(key) is None for key in _OF_THE_PLACE):
        return None
    resource, crew = as_id(row.get("resource")), _held_for(row)

    def fit(name: str) -> tuple[bool, ...]:
        had = (synced or {}).get(mode_id(str(_id(row)), name))
        own = ({"resources": had.resources} if had else {}) | row | modes[name]
        own |= {"needs": had.needs} if had and "needs" not in modes[name] else {}
        allowed = [_ids(need.get("resources")) for need in _needs(own)]
        has_the_crew = len(allowed) == len(crew) and all(r in (None, *a) for r, a in zip(crew, allowed, strict=True))
        times = [own.get(key) for key in ("start", "duration", "end")]
        return (
            resource in _ids(own.get("resources")),
            any(_held_for(modes[name])),
            has_the_crew and any(crew),
            known is not None and known.chosen == name,
            all(type(time) is int for time in times) and times[0] + times[1] == times[2],  # type: ignore[operator]
        )

    best = max(modes, key=fit)
    if resource is not None and not fit(best)[0] and row.get("state") is None and synced is None:
        raise InputError(f"{place}.resource: no mode of {_id(row)!r} runs on {str(resource)[:60]!r}")
    return best


def _activity(row: Row, mode: Row, name: str, is_taken: bool, may_be_pinned: bool) -> Row:
    activity = _but(row, "modes", *(() if is_taken else _OF_THE_PLACE)) | _but(mode, "cost") | {"id": name}
    needs, crew = _needs(activity), _held_for(row)
    if needs and not is_taken:
        activity["needs"] = [_but(need, "resource") for need in needs]
    elif needs and len(needs) == len(crew):
        activity["needs"] = [{"resource": held} | need for need, held in zip(needs, crew, strict=True)]
    return activity if may_be_pinned or not row.get("pinned") else _but(activity, "pinned")


def _choice(step: str, modes: dict[str, Row], chosen: str | None) -> Row:
    options = [
        {"id": name, "activities": [mode_id(step, name)]} | ({"cost": mode["cost"]} if "cost" in mode else {})
        for name, mode in modes.items()
    ]
    return {"id": step, "chosen": chosen, "options": options}


def _links(link: Any, names: Mapping[str, list[str]]) -> list[Any]:
    row = _plain(link)
    ends = [_id(row, "predecessor"), _id(row, "successor")]
    if None in ends or names.keys().isdisjoint(ends):
        return [link]
    pairs = [ends] if ends[0] == ends[1] else product(*(names.get(str(end), [end]) for end in ends))
    return [row | {"predecessor": first, "successor": second} for first, second in pairs]


def _naming(choice: Any, names: Mapping[str, list[str]]) -> Any:
    """Return the choice with the modes of each step in place of the step."""

    def option(route: Any) -> Any:
        if not isinstance(route := _plain(route), dict) or not isinstance(route.get("activities"), list | tuple):
            return route
        steps = _ids(route["activities"])
        return route | {"activities": [n for s in steps for n in (names.get(s, [s]) if isinstance(s, str) else [s])]}

    row = _plain(choice)
    has_options = isinstance(row, dict) and isinstance(row.get("options"), list | tuple)
    return row | {"options": list(map(option, row["options"]))} if has_options else choice


def _needs(row: Row) -> list[Row]:
    needs = list(map(_plain, row["needs"])) if isinstance(row.get("needs"), list | tuple) else []
    return needs if all(isinstance(need, dict) for need in needs) else []


def _held_for(row: Row) -> list[Any]:
    return [as_id(need.get("resource")) for need in _needs(row)]


def _id(row: Any, key: str = "id") -> str | None:
    name = as_id(row.get(key) if isinstance(row, dict) else getattr(row, key, None))
    return name if isinstance(name, str) and name else None


def _ids(names: Any) -> list[Any]:
    return list(map(as_id, names)) if isinstance(names, list | tuple) else []


def _plain(part: Any) -> Any:
    return part.model_dump() if isinstance(part, BaseModel) else part


def _but(row: Row, *keys: str) -> Row:
    return {key: value for key, value in row.items() if key not in keys}
