"""The spellings that export writes and import reads: text that is no formula, and lists within a cell."""

import json
import re
from collections.abc import Iterable

_FORMULA_LEADS = ("=", "+", "-", "@", "\t", "\r")
_ITEM = re.compile(r'\s*("(?:\\.|[^"\\])*"|[^;,|\[\]"\n]*?)\s*(?:\[([^\]]*)\]\s*)?(?:[;,|\n]|$)')


def defused(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would run, and before what would lose a leading space."""
    return f"'{text}" if _needs_apostrophe(text) else text


def restored(text: str) -> str:
    return text[1:] if text.startswith("'") and _needs_apostrophe(text) else text


def joined(items: Iterable[tuple[str, str]]) -> str:
    """Write names, each with any details in brackets: `M1; M2 [45]`."""
    return "; ".join(_quoted(name) + (f" [{details}]" if details else "") for name, details in items)


def split(text: str) -> list[tuple[str, str]]:
    items, at = [], 0
    while at < len(text):
        match = _ITEM.match(text, at)
        if match is None:
            raise ValueError("is not a list such as `A; B`")
        name = json.loads(match[1]) if match[1].startswith('"') else match[1]
        items += [(name, match[2] or "")] if name else []
        at = match.end()
    return items


def _needs_apostrophe(text: str) -> bool:
    return text.lstrip("'").startswith((*_FORMULA_LEADS, " "))


def _quoted(name: str) -> str:
    plain = name == name.strip() and not re.search(r'[;,|\[\]"\n]', name)
    return name if plain else json.dumps(name, ensure_ascii=False)
