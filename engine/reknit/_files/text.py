"""From bytes to text and JSON: the one place that knows about encodings."""

import codecs
import json
from collections import Counter
from typing import Any

from reknit._errors import InputError


def decode(data: bytes, encoding: str | None = None, remedy: str = "save the file as UTF-8") -> str:
    """A byte-order mark, or the zero bytes of UTF-16 and UTF-32, overrule `encoding`. A code page is never guessed."""
    marked = json.detect_encoding(data)
    name = encoding if encoding and marked == "utf-8" else marked
    try:
        return data.decode(codecs.lookup(name).name).lstrip("\ufeff")
    except LookupError:
        raise InputError(f"unknown encoding {name!r}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: the byte 0x{data[error.start]:02X} is not valid {name}; {remedy}") from None


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_constant=_refuse_constant)
    except json.JSONDecodeError as error:
        raise InputError(f"not JSON: line {error.lineno}, column {error.colno}: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("the JSON holds a number with thousands of digits") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        owner = f" with id {members['id']!r:.60}" if isinstance(members.get("id"), str) else ""
        raise InputError(f"the key {key!r:.60} is given twice in one object{owner}")
    return members


def _refuse_constant(name: str) -> None:
    raise InputError(f"not JSON: {name} is not a number")
