"""Flat arrays that compiled code reads as C memory."""

from array import array
from collections.abc import Iterable
from typing import TypeAlias

from reknit._support.constants import NEVER, NONE

Ints: TypeAlias = "array[int]"
Floats: TypeAlias = "array[float]"

# A repair makes hundreds of arrays, and making the first item costs as much as repeating it.
_USUAL, _ZERO = {value: array("q", [value]) for value in (0, 1, NONE, NEVER, -NEVER)}, array("d", [0.0])


def ints(size: int, value: int = 0) -> Ints:
    return (_USUAL.get(value) or array("q", [value])) * size


def floats(size: int, value: float = 0.0) -> Floats:
    return (array("d", [value]) if value else _ZERO) * size


def ints_from(values: Iterable[int]) -> Ints:
    return array("q", values)


def joined(parts: Iterable[Ints]) -> Ints:
    return array("q", b"".join(parts))


def copied(source: Ints, extra: int = 0) -> Ints:
    """Return a copy, with `extra` zeros appended."""
    copy = array("q")
    copy.frombytes(memoryview(source).cast("B") if len(source) else b"")
    if extra:
        copy.frombytes(bytes(8 * extra))
    return copy


def listed(source: Ints) -> list[int]:
    """Return the values for use outside the kernel, where indexing a compiled array is slow."""
    return memoryview(source).tolist()
