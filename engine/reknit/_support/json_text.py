"""From bytes to text and JSON, within limits that are checked before the work is done."""

import json
from collections import Counter
from collections.abc import Callable
from typing import Any

from reknit._support.errors import InputError

_DEEPEST, _MOST_CONTAINERS, _MOST_VALUES = 100, 10_000_000, 50_000_000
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


def parse_json(text: str, as_object: Callable[[list[tuple[str, Any]]], Any] | None = None) -> Any:
    # An empty list takes three bytes in the file, and twenty times that in memory.
    if text.count("[") + text.count("{") > _MOST_CONTAINERS or text.count(",") > _MOST_VALUES:
        limits = f"{_MOST_CONTAINERS:,} objects and lists, and {_MOST_VALUES:,} values"
        raise InputError(f"the JSON holds too much: the limits are {limits}")
    if _nests_too_deeply(text):
        raise InputError(f"the JSON is nested too deeply: the limit is {_DEEPEST} levels")
    try:
        return json.loads(text, object_pairs_hook=as_object or _without_repeats, parse_constant=_refuse_constant)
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
    for level in range(_DEEPEST + 1):
        if b"[" * (_DEEPEST + 1 - level) in brackets:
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
