"""Numbers, lengths of time, and times of day that are written as numbers."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import time

from reknit._files.tables.spelling import quantities
from reknit._files.tables.spelling.clock_times import Clock, respelt
from reknit._files.tables.spelling.words import SECONDS_IN, folded

_MOST_DECIMALS = 12
_ON_A_CLOCK = re.compile(r"(?:(\d+)( ?(?:days?|d),? \+?|[. :](?=\d\d:\d\d:)))?(\d+):\d\d(:\d\d)?")
_AMOUNT = re.compile(r"([\d.,]+)(\s*([^\W\d_]+)\.?[\s,]*)")


def decimals(value: float, like: str, mark: str | None) -> Iterator[str]:
    """Yield ever longer spellings, from the decimals of `like` on. One such as 1.234 could pass for thousands."""
    found = re.search(r"([.,])(\d+)", like)
    is_a_fraction = found is not None and found[1] == (mark or quantities.decimal_mark([like]))
    least = len(found[2]) if found and is_a_fraction else 0
    least = 1 if least > _MOST_DECIMALS // 2 else least  # as a program prints a float
    for count in range(least, _MOST_DECIMALS + 1):
        text = f"{value:.{count}f}".replace(".", found[1] if found and is_a_fraction else mark or ".")
        if count != 3 or (is_a_fraction and least == 3) or quantities.decimal_mark([text]):
            yield text


def first_that(is_right: Callable[[str], bool], texts: Iterator[str]) -> str | None:
    for text in texts:
        with suppress(ValueError, OverflowError):
            if is_right(text):
                return text
    return None


def on_the_clock(moment: time, like: str, clock: Clock, mark: str | None) -> str:
    """What the clock cannot say is spelt with colons."""
    hours, minutes, seconds = moment.hour, moment.minute, moment.second
    is_padded = like.startswith("0") or len(like) == {"hhmm": 4, "hhmmss": 6}.get(clock)
    hour, point = f"{hours:0{1 + is_padded}}", "," if "," in like else "." if "." in like else mark or "."
    texts = {
        "hh.mm": iter([f"{hour}{point}{minutes:02}"]),
        "hhmm": iter([f"{hour}{minutes:02}"]),
        "hhmmss": iter([f"{hour}{minutes:02}{seconds:02}"]),
    }.get(clock, decimals(hours + minutes / 60, like, point))
    plain = moment.isoformat("seconds" if seconds else "minutes")

    def is_right(text: str) -> bool:
        is_exact = clock != "hours" or abs(60 * float(text.replace(",", ".")) - 60 * hours - minutes) < 0.25
        return is_exact and time.fromisoformat(respelt(text, clock)) == moment

    return first_that(is_right, texts) or plain


@dataclass(frozen=True)
class LengthSpelling:
    """A plain number counts in `unit` seconds, times the `factor`."""

    unit: int | None
    mark: str | None
    factor: float = 1
    clock: Clock | None = None

    def read(self, text: str) -> int:
        text = respelt(text, self.clock) if self.clock else text
        return round(self.factor * quantities.seconds(text, self.mark, self.unit))

    def says(self, text: str, seconds: int) -> bool:
        return first_that(lambda own: self.read(own) == seconds, iter([text])) is not None

    def spelt(self, seconds: int, like: str) -> str:
        texts = self._ways(seconds / self.factor, like)
        return first_that(lambda text: self.read(text) == seconds, texts) or f"{seconds / self.factor} s"

    def _ways(self, seconds: float, like: str) -> Iterator[str]:
        minutes, second = divmod(round(seconds), 60)
        hours, minute = divmod(minutes, 60)
        if self.clock == "mm:ss":
            yield f"{minutes:02}:{second:02}"
        elif self.clock == "hh.mm":
            yield f"{hours}{',' if ',' in like else '.'}{minute:02}"
        elif self.clock:
            yield on_the_clock(time(hours % 24, minute, second), like, self.clock, self.mark)
        elif clock := _ON_A_CLOCK.fullmatch(like):
            days, hours = (f"{hours // 24}{clock[2]}", hours % 24) if clock[1] else ("", hours)
            rest = f":{second:02}" if second or clock[4] else ""
            yield f"{days}{hours:0{min(2, len(clock[3]))}}:{minute:02}{rest}"
        elif like[:2].upper() == "PT":
            yield f"PT{minutes}M" + (f"{second}S" if second else "")
        elif self.unit and (not like or quantities.is_number(like)):
            yield from decimals(seconds / self.unit, like, self.mark)
        else:
            yield from self._with_units(seconds, like)
        yield f"{minutes} min" + (f" {second} s" if second else "")

    def _with_units(self, seconds: float, like: str) -> Iterator[str]:
        """Each part but the last is whole, as in `1 h 30 min`."""
        parts = [(amount, words, SECONDS_IN.get(folded(word), 0)) for amount, words, word in _AMOUNT.findall(like)]
        if not parts or not all(unit for *_, unit in parts):
            return
        whole = ""
        for _, words, unit in parts[:-1]:
            count, seconds = divmod(seconds, unit)
            whole += f"{count:.0f}{words}"
        amount, words, unit = parts[-1]
        yield from (f"{whole}{text}{words}" for text in decimals(seconds / unit, amount, self.mark))
