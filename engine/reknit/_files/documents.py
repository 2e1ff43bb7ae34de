"""Validating a document, and naming the file in any complaint."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from reknit._support.errors import InputError

Model = TypeVar("Model", bound=BaseModel)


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
