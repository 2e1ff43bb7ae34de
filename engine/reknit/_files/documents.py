"""Schedules and events from JSON."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from reknit._errors import InputError
from reknit._files.text import decode, parse_json
from reknit._model.event import Event
from reknit._model.schedule import Schedule

Model = TypeVar("Model", bound=BaseModel)
ENCODING_REMEDY = "save the file as UTF-8, or name its code page with --encoding (such as cp1252)"


def read_schedule(path: str | PathLike[str], *, encoding: str | None = None) -> Schedule:
    """Read a schedule's JSON file. Raises `InputError`, naming the file and the place."""
    with reading(path) as data:
        return validated(Schedule, parse_json(decode(data, encoding, ENCODING_REMEDY)))


def read_event(path: str | PathLike[str], *, encoding: str | None = None) -> Event:
    """Read an event's JSON file. Raises `InputError`, naming the file and the place."""
    with reading(path) as data:
        return validated(Event, parse_json(decode(data, encoding, ENCODING_REMEDY)))


def validated(model: type[Model], document: Any) -> Model:
    if not isinstance(document, dict):
        raise InputError(f"expected one {model.__name__.lower()} as a JSON object, found {document!r:.40}")
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise InputError.from_validation(error) from None


@contextmanager
def reading(path: str | PathLike[str]) -> Iterator[bytes]:
    """Give a file's bytes, and put its name before any complaint about them."""
    try:
        yield Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
