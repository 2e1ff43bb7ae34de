"""Finding and replacing the parts of a schedule by id."""

from collections.abc import Iterable
from typing import TypeVar
from unicodedata import normalize

from reknit._model.parts import Activity, Order, Resource
from reknit._support.errors import InputError

Part = TypeVar("Part", Activity, Order, Resource)


def with_id(parts: list[Part], wanted: str, field: str) -> Part:
    """Return the part that the event's `field` names."""
    for part in parts:
        if part.id == wanted:
            return part
    for part in parts:  # some systems write an accent as a character of its own
        if normalize("NFC", part.id) == normalize("NFC", wanted):
            return part
    raise InputError(f"data.{field}: unknown {field} {wanted!r}")


def replaced(parts: list[Part], successors: Iterable[Part]) -> list[Part]:
    """Return the list with some parts exchanged; the very same list if there are none, so its tables are reused."""
    by_id = {part.id: part for part in successors}
    return [by_id.get(part.id, part) for part in parts] if by_id else parts
