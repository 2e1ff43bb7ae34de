"""What all input models share: immutability, strict keys, and the limits on values."""

import sys
from difflib import get_close_matches
from functools import partial
from operator import is_
from typing import Annotated, Any, ClassVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    StringConstraints,
    model_validator,
)

from reknit._support.constants import LAST_TIME, MOST_UNITS

MAX_ACTIVITIES = 1_000_000

is_none = partial(is_, None)


def refuse_truth_value(value: Any) -> Any:
    """pydantic would read `true` as 1."""
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


# Ids recur by the thousand. One copy of each saves memory, and lets them be compared by address.
Name = Annotated[str, StringConstraints(min_length=1, max_length=256), AfterValidator(sys.intern)]
Duration = Annotated[int, Field(ge=0, le=LAST_TIME), BeforeValidator(refuse_truth_value)]
Offset = Annotated[int, Field(ge=-LAST_TIME, le=LAST_TIME), BeforeValidator(refuse_truth_value)]
Units = Annotated[int, Field(ge=1, le=MOST_UNITS), BeforeValidator(refuse_truth_value)]


def one_complaint(message: str) -> GetPydanticSchema:
    """Give a union one error, where pydantic would give one for each of its members."""
    return GetPydanticSchema(
        lambda source, handler: {**handler(source), "custom_error_type": "choice", "custom_error_message": message}
    )


class Document(BaseModel):
    """A JSON object in which a misspelt key is an error, and `null` stands for the default."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    _keys: ClassVar[frozenset[str]]
    _null_means_default: ClassVar[frozenset[str]]
    _null_has_meaning: ClassVar[frozenset[str]] = frozenset()

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        fields = cls.model_fields
        defaulted = {name for name, field in fields.items() if not field.is_required() and field.default is not None}
        cls._keys = frozenset(fields)
        cls._null_means_default = frozenset(defaulted - cls._null_has_meaning)

    @model_validator(mode="before")
    @classmethod
    def _read_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        if not cls._keys.issuperset(data):
            raise ValueError(unknown_key(next(key for key in data if key not in cls._keys), cls._keys))
        nulls = [key for key in cls._null_means_default if data.get(key, ...) is None]
        return {key: value for key, value in data.items() if key not in nulls} if nulls else data


def unknown_key(key: object, known: frozenset[str]) -> str:
    nearest = get_close_matches(str(key)[:60].lower(), sorted(known), n=1)
    hint = f"did you mean {nearest[0]!r}?" if nearest else f"the keys are {', '.join(sorted(known))}"
    return f"unknown key {str(key)[:60]!r} ({hint})"
