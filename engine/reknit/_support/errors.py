"""The one error that bad input raises."""

from collections.abc import Iterable, Sequence
from typing import Self

from pydantic import ValidationError

_NAMED_AT_MOST = 5


class InputError(ValueError):
    """A schedule, event or option that cannot be used. The message names the place and the cause."""

    @classmethod
    def from_validation(cls, error: ValidationError, *prefix: str) -> Self:
        """Restate a pydantic error as `path.to[3].field: cause`."""
        problems = []
        for detail in error.errors(include_url=False):
            cause = detail["msg"].removeprefix("Value error, ")
            found = detail["input"]
            if detail["type"] != "value_error" and isinstance(found, str | int | float | None):
                cause += f" (found {ascii(found)[:60]})"
            place = _path([*prefix, *detail["loc"]])
            problems.append(f"{place}: {cause}" if place else cause)
        return cls(first_few(problems))


def first_few(problems: Sequence[str], separator: str = "; ") -> str:
    """Join the first few, and count the rest."""
    text = separator.join(problems[:_NAMED_AT_MOST])
    rest = len(problems) - _NAMED_AT_MOST
    return f"{text}{separator}and {rest} more" if rest > 0 else text


def _path(steps: Iterable[str | int]) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps).removeprefix(".")
