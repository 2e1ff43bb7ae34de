"""From bytes to text and JSON: the one place that knows about encodings."""

import json
import re
from collections import Counter
from collections.abc import Callable
from typing import Any

from reknit._files.limits import DEEPEST_JSON, MOST_CELLS, MOST_JSON_CONTAINERS
from reknit._support.errors import InputError

_FOREIGN = re.compile(rb"[\x80-\xff]+")
_NOT_IN_CP1252 = re.compile(rb"[\x81\x8d\x8f\x90\x9d]")
_BRACES_AS_BRACKETS = bytes.maketrans(b"{}", b"[]")
_ALL_BUT_MARKS = bytes(set(range(256)) - set(b'"[]{}'))


def decode(data: bytes, encoding: str | None = None) -> str:
    """A byte-order mark, or the zero bytes of UTF-16 and UTF-32, overrule `encoding`, which is UTF-8 by default."""
    marked = json.detect_encoding(data)
    name = encoding if encoding and marked == "utf-8" else marked
    try:
        return data.decode(name).lstrip("\ufeff")
    except LookupError:
        raise InputError(f"unknown encoding {name!r} (--encoding)") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: the byte 0x{data[error.start]:02X} is not valid {name}") from None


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


def parse_json(text: str) -> Any:
    # An empty list takes three bytes in the file, and twenty times that in memory.
    if text.count("[") + text.count("{") > MOST_JSON_CONTAINERS or text.count(",") > MOST_CELLS:
        limits = f"{MOST_JSON_CONTAINERS:,} objects and lists, and {MOST_CELLS:,} values"
        raise InputError(f"the JSON holds too much: the limits are {limits}")
    if _nests_too_deeply(text):
        raise InputError(f"the JSON is nested too deeply: the limit is {DEEPEST_JSON} levels")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_constant=_refuse_constant)
    except json.JSONDecodeError as error:
        raise InputError(f"not JSON: line {error.lineno}, column {error.colno}: {error.msg}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("the JSON holds a number with thousands of digits") from None


def _nests_too_deeply(text: str) -> bool:
    """Look at the brackets alone, and take off the innermost pairs, level by level."""
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = unescaped.translate(_BRACES_AS_BRACKETS, _ALL_BUT_MARKS).replace(b'""', b"")
    brackets = b"".join(marks.split(b'"')[::2])
    for level in range(DEEPEST_JSON + 1):
        if b"[" * (DEEPEST_JSON + 1 - level) in brackets:
            return True
        if b"[]" not in brackets:
            break
        brackets = brackets.replace(b"[]", b"")
    return False


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        owner = f" with id {members['id']!r:.60}" if isinstance(members.get("id"), str) else ""
        raise InputError(f"the key {key!r:.60} is given twice in one object{owner}")
    return members


def _refuse_constant(name: str) -> None:
    raise InputError(f"not JSON: {name} is not a number")
