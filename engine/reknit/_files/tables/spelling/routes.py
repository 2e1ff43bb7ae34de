"""How a cell names the routes that its row belongs to."""

import re
from collections.abc import Container

from reknit._files.tables.spelling.words import lettered, spellings

_EVERY = set(
    spellings(
        """* all any both common always shared alle beide gemeinsam immer tous toutes commun commune todos todas común
        tutti tutte comune comum wszystkie wspólna wspólne vše všechny společná tümü hepsi ortak все общий всі
        спільний 全部 所有 通用 共用 共通 공통 전체"""
    )
)


def routes_in(text: str, labels: Container[str]) -> tuple[str, ...]:
    """A semicolon parts routes. Another mark does only if each part is among the `labels`, which stand alone."""
    if lettered(text) in _EVERY:
        return ()
    parts = [part.strip() for part in re.split(r"[;,/+|]", text)]
    if not all(part in labels for part in parts):
        parts = [part.strip() for part in text.split(";")]
    return tuple(dict.fromkeys(filter(None, parts)))
