"""What all input models share: immutability, strict keys, and the limits on values."""

import json
import sys
from difflib import get_close_matches
from functools import partial
from numbers import Integral
from operator import is_
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    StringConstraints,
    ValidationError,
    model_validator,
)
from pydantic_core import core_schema, from_json

from reknit._support.constants import LAST_TIME, MOST_UNITS
from reknit._support.errors import InputError

Model = TypeVar("Model", bound=BaseModel)

MAX_ACTIVITIES = 1_000_000
MOST_PIECES = 10**12
LONGEST_ID = 256
_DEEPEST_ATTRIBUTES = 32

is_none = partial(is_, None)


def refuse_truth_value(value: Any) -> Any:
    """pydantic would read `true` as 1."""
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


def text_or_integer(longest: int) -> GetPydanticSchema:
    """An id is text, and an integer stands for its digits. Text never leaves pydantic's core, for speed."""
    text = core_schema.str_schema(min_length=1, max_length=longest)
    digits = core_schema.no_info_before_validator_function(as_id, text)
    either = core_schema.union_schema(
        [text, digits],
        mode="left_to_right",
        custom_error_type="id",
        custom_error_message=f"should be text of 1 to {longest} characters, or an integer",
        serialization=core_schema.simple_ser_schema("str"),
    )
    described = core_schema.union_schema([text, core_schema.int_schema()])
    return GetPydanticSchema(
        lambda *_: either, lambda _, handler: handler(text if handler.mode == "serialization" else described)
    )


def as_id(value: Any) -> Any:
    """Return the digits of a whole number, which some systems write as 7.0; and anything else as it is."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    is_an_integer = isinstance(value, Integral) and not isinstance(value, bool)
    return str(int(value)) if is_an_integer and abs(int(value)) < 10**100 else value


def _storable(attributes: dict[str, Any]) -> dict[str, Any]:
    """Return a copy, if JSON can carry it."""
    if _nests_deeper_than(_DEEPEST_ATTRIBUTES, attributes):
        raise ValueError(f"are nested more than {_DEEPEST_ATTRIBUTES} deep")
    try:
        copy: dict[str, Any] = from_json(json.dumps(attributes, allow_nan=False, ensure_ascii=False).encode())
    except (TypeError, ValueError) as error:
        raise ValueError(f"should hold only what JSON can: {error}") from None
    return copy


def _nests_deeper_than(levels: int, value: Any) -> bool:
    layer = [value]
    for _ in range(levels):
        lists = (part.values() if isinstance(part, dict) else part for part in layer)
        layer = [item for items in lists for item in items if isinstance(item, dict | list | tuple)]
        if not layer:
            return False
    return True


# Ids recur by the thousand. One copy of each saves memory, and lets them be compared by address.
Name = Annotated[str, text_or_integer(LONGEST_ID), AfterValidator(sys.intern)]
Remark = Annotated[str, StringConstraints(max_length=4096), Field(coerce_numbers_to_str=True)]
Attributes = Annotated[dict[str, Any], AfterValidator(_storable)]
Duration = Annotated[int, Field(ge=0, le=LAST_TIME), BeforeValidator(refuse_truth_value)]
Offset = Annotated[int, Field(ge=-LAST_TIME, le=LAST_TIME), BeforeValidator(refuse_truth_value)]
Pieces = Annotated[int, Field(ge=0, le=MOST_PIECES), BeforeValidator(refuse_truth_value)]
RepairTime = Annotated[int, Field(ge=1, le=LAST_TIME), BeforeValidator(refuse_truth_value)]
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


def validated(model: type[Model], document: Any) -> Model:
    if not isinstance(document, dict):
        raise InputError(f"expected one {model.__name__.lower()} as a JSON object, found {document!r:.40}")
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise InputError.from_validation(error) from None


def given(model: type[Model], argument: Model | dict[str, Any]) -> Model:
    """Return a function's argument, which is a model or its plain document."""
    if isinstance(argument, model):
        return argument
    name = model.__name__.lower()
    if not isinstance(argument, dict):
        takes = f"a reknit.{model.__name__} or its dict, not {type(argument).__name__}"
        hint = f"; reknit.read_{name}() reads a file, and json.loads() text" if name in ("schedule", "event") else ""
        raise InputError(f"{name}: should be {takes}{hint}")
    try:
        return validated(model, argument)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def unknown_key(key: object, known: frozenset[str]) -> str:
    nearest = get_close_matches(str(key)[:60].lower(), sorted(known), n=1)
    hint = f"did you mean {nearest[0]!r}?" if nearest else f"the keys are {', '.join(sorted(known))}"
    return f"unknown key {str(key)[:60]!r} ({hint})"
