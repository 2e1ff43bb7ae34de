"""Answering with a table as a file."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import Response

_MEDIA_TYPES = {".csv": "text/csv", ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}


def download(name: str, write: Callable[[Path], object], headers: dict[str, str]) -> Response:
    with TemporaryDirectory() as folder:
        write(path := Path(folder, name))
        headers = headers | {"Content-Disposition": f'attachment; filename="{name}"'}
        return Response(path.read_bytes(), 200, headers, _MEDIA_TYPES[path.suffix])
