"""Reading a file with its name in any complaint, and writing one that is whole or not there."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from os import PathLike, fstat
from pathlib import Path
from shutil import copymode
from typing import Any

from reknit._files.limits import MOST_FILE_BYTES, too_large
from reknit._support.errors import InputError
from reknit._support.json_text import parse_json

ZIP_MARK = b"PK\x03\x04"

_only_folder: ContextVar[Path | None] = ContextVar("only folder", default=None)


@contextmanager
def reading_only(folder: Path) -> Iterator[None]:
    """Keep an upload, with its profile and options, from having any other file opened."""
    token = _only_folder.set(folder)
    try:
        yield
    finally:
        _only_folder.reset(token)


@contextmanager
def reading(path: str | PathLike[str]) -> Iterator[bytes]:
    try:
        if _only_folder.get() not in (None, Path(path).parent):
            raise InputError("no file of that name was uploaded")
        yield _bytes_of(Path(path))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except InputError as error:
        error.args = (f"{path}: {str(error).removeprefix(f'{Path(path).name}, ')}",)
        raise


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a file to write that takes the place of `path`, or of what that links to, only once it is whole."""
    if path.exists() and not path.is_file():
        yield path
        return
    path = path.resolve()
    partial = path.with_name(f".partial-{path.name}")
    try:
        yield partial
        if path.exists():
            copymode(path, partial)
        partial.replace(path)
    finally:
        if partial.is_file():
            partial.unlink()


def _bytes_of(path: Path) -> bytes:
    """A pipe or a device does not tell its size, so the reading stops at the limit as well."""
    with path.open("rb") as file:
        size = fstat(file.fileno()).st_size
        data = b"" if size > MOST_FILE_BYTES else file.read(size or MOST_FILE_BYTES + 1)
    if max(size, len(data)) > MOST_FILE_BYTES:
        raise too_large("the file", size or None, MOST_FILE_BYTES)
    return data


def json_document(text: str) -> Any:
    if not text.strip():
        raise InputError("the file is empty")
    document = parse_json(text)
    if isinstance(document, dict) and {"instance", "family"} <= document.keys():
        raise InputError("ScheduleOpt's JSON format is not supported; use the instance's text file")
    return document
