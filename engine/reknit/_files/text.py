"""From a file's bytes to text, where the code page may have to be guessed."""

import json
import re
from collections.abc import Callable

from reknit._support.errors import InputError
from reknit._support.json_text import decode

_FOREIGN = re.compile(rb"[\x80-\xff]+")
_NOT_IN_CP1252 = re.compile(rb"[\x81\x8d\x8f\x90\x9d]")


def decode_file(data: bytes, encoding: str | None, note: Callable[[str], object]) -> str:
    """Like `decode`, but what is not Unicode at all is taken for the commonest code page, and that is noted."""
    try:
        text = decode(data, encoding)
    except InputError as error:
        partly_utf8 = any(
            len(word) > 1 and word.decode(errors="ignore").encode() == word for word in _FOREIGN.findall(data)
        )
        if encoding or partly_utf8 or json.detect_encoding(data) != "utf-8" or _NOT_IN_CP1252.search(data):
            raise InputError(f"{error}; save the file as UTF-8, or name its code page with --encoding") from None
        text = data.decode("cp1252")
        sample = next(word for word in re.findall(r"[^\s,;\"]+", text) if not word.isascii())[:40]
        note(f"The file is not UTF-8, so it was read as Windows-1252. If {sample!r} is wrong, use --encoding.")
    return text.rstrip("\x00\x1a")  # the end-of-file marks of old exporters
