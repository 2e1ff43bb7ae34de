"""Flat arrays that compiled code reads as C memory."""

from array import array
from collections.abc import Iterable
from typing import TypeAlias

Ints: TypeAlias = "array[int]"
Floats: TypeAlias = "array[float]"


def ints(size: int, value: int = 0) -> Ints:
    return array("q", [value]) * size


def floats(size: int, value: float = 0.0) -> Floats:
    return array("d", [value]) * size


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
