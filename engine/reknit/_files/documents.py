"""A file's bytes, with its name in any complaint about them."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike, fstat
from pathlib import Path

from reknit._files.limits import MOST_FILE_BYTES, too_large
from reknit._support.errors import InputError


@contextmanager
def reading(path: str | PathLike[str]) -> Iterator[bytes]:
    try:
        yield _bytes_of(Path(path))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _bytes_of(path: Path) -> bytes:
    """A pipe or a device does not tell its size, so the reading stops at the limit as well."""
    with path.open("rb") as file:
        size = fstat(file.fileno()).st_size
        data = b"" if size > MOST_FILE_BYTES else file.read(size or MOST_FILE_BYTES + 1)
    if max(size, len(data)) > MOST_FILE_BYTES:
        raise too_large("the file", size or None, MOST_FILE_BYTES)
    return data
