"""Making objects without their constructors, which would take longer than the search for a first answer."""

from typing import Any


def blank_record(kind: type[Any]) -> Any:
    """For an object that is never part of a cycle. Compiled, the garbage collector does not walk it."""
    return object.__new__(kind)


def untrack(_: object) -> None:
    """The same for such an object's dict."""


def fill(made: object, name: str, value: object) -> None:
    """Set an attribute, even of a frozen object."""
    object.__setattr__(made, name, value)
