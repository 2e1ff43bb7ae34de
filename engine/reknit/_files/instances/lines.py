"""An instance's lines, each with its number in the file."""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from reknit._support.constants import MOST_UNITS
from reknit._support.errors import InputError

_WHOLE_NUMBER = re.compile(r"[+-]?\d{1,20}")


class Line(NamedTuple):
    number: int
    text: str

    def integers(self, negative_from: int | None = None) -> list[int]:
        """Only the words from the position `negative_from` on may be below 0."""
        words = self.text.split()
        for position, word in enumerate(words):
            if not _WHOLE_NUMBER.fullmatch(word):
                self.refuse(f"expected whole numbers, found {word[:40]!r}")
            if abs(int(word)) > MOST_UNITS:
                self.refuse(f"{word} is too large; the limit is {MOST_UNITS}")
            if int(word) < 0 and (negative_from is None or position < negative_from):
                self.refuse(f"expected a number of 0 or more, found {word}")
        return list(map(int, words))

    def exactly(self, count: int, wanted: str) -> list[int]:
        numbers = self.integers()
        if len(numbers) != count:
            self.refuse(f"expected {wanted}, found {len(numbers)} numbers")
        return numbers

    def refuse(self, cause: str) -> NoReturn:
        raise InputError(f"line {self.number}: {cause}")


def content_lines(text: str) -> Iterator[Line]:
    """Leave out empty lines and `#` comments."""
    stripped = enumerate(map(str.strip, io.StringIO(text, newline=None)), 1)
    return (Line(number, line) for number, line in stripped if line and not line.startswith("#"))


class Cursor:
    """Hands out lines one after another, and says what is missing if they run out."""

    def __init__(self, lines: list[Line]) -> None:
        self._lines, self._next = lines, 0

    def peek(self) -> Line | None:
        return self._lines[self._next] if self._next < len(self._lines) else None

    def take(self, wanted: str) -> Line:
        line = self.peek()
        if line is None:
            self._lines[-1].refuse(f"the file ends here, without {wanted}")
        self._next += 1
        return line
