"""Which part of a date's text is its day, its month and so on.

Nothing here knows how dates are read. A pattern is right if the reader gets a trial date back that is spelt by it.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from dateutil.parser import parserinfo

_NAMES = parserinfo()
_TRIAL = datetime(2031, 11, 23, 17, 48, 39)
_HALVES = {half: pair for pair in (("上午", "下午"), ("午前", "午後"), ("오전", "오후")) for half in pair}
_TOKEN = re.compile(rf"[0-9]+|(?<![a-z])[ap]\.?m(?![a-z])|{'|'.join(_HALVES)}|(?<=\()\w(?=\))|[^\W\d_]+|.", re.I | re.S)
_ORDINALS = {1: "st", 2: "nd", 3: "rd", 21: "st", 22: "nd", 23: "rd", 31: "st"}
_OF_THE_TIME = ("hour", "minute", "second", "fraction")
_DATES = (
    ("year", "month", "day"),
    ("day", "month", "year"),
    ("month", "day", "year"),
    ("week year", "week", "iso day"),
)


class Part(NamedTuple):
    """A part without a `role` stays as it is."""

    role: str
    text: str


Pattern = list[Part]
Habits = Mapping[str, str]
"""What other cells show where one does not: a telling sample of a role, or the word for a weekday."""


def pattern_of(text: str, read: Callable[[str], datetime]) -> Pattern | None:
    for tokens in _ways_to_split(text):
        words = [Part(_role_of_a_word(tokens, k), token) for k, token in enumerate(tokens)]
        numbers = [k for k, token in enumerate(tokens) if token.isdecimal()]
        for roles in _roles(len(numbers), any(part.role == "month name" for part in words)):
            pattern, absent = list(words), {role: 0 for role in _OF_THE_TIME[:3] if role not in roles}
            for k, role in zip(numbers, roles, strict=True):
                pattern[k] = Part(role, tokens[k])
            fits = all(len(part.text) <= 2 for part in pattern if part.role in ("month", "day", *_OF_THE_TIME[:3]))
            with suppress(ValueError):
                if fits and read(spelt(pattern, _TRIAL, {})) == _TRIAL.replace(tzinfo=None, **absent):
                    return pattern
    return None


def habits_in(pattern: Pattern, moment: datetime) -> Iterator[tuple[str, str]]:
    for role, text in pattern:
        if role == "other weekday":
            yield str(moment.weekday()), text
        elif role and _is_telling(text):
            yield role, text


def fine_enough(pattern: Pattern, moment: datetime, with_a_time: bool = False) -> Pattern:
    """Add the parts without which the moment would be another."""
    roles = [part.role for part in pattern]
    if "hour" not in roles and (with_a_time or moment.hour or moment.minute or moment.second):
        return fine_enough([*pattern, Part("", " "), Part("hour", "00"), Part("", ":"), Part("minute", "00")], moment)
    for coarse, fine in (("hour", "minute"), ("minute", "second")):
        if coarse in roles and fine not in roles and (getattr(moment, fine) or moment.second):
            at = roles.index(coarse) + 1
            mark = ":" if coarse == "hour" else pattern[at - 2].text if not roles[at - 2] else ""
            return fine_enough([*pattern[:at], Part("", mark), Part(fine, "00"), *pattern[at:]], moment)
    return pattern


def spelt(pattern: Pattern, moment: datetime, habits: Habits) -> str:
    has_halves, (week_year, week, day) = any(part.role == "half" for part in pattern), moment.isocalendar()
    numbers = {"year": moment.year, "month": moment.month, "day": moment.day, "week year": week_year, "week": week}
    numbers |= {"iso day": day, "minute": moment.minute, "second": moment.second}
    numbers["hour"] = (moment.hour - 1) % 12 + 1 if has_halves else moment.hour
    shown = {**habits, **dict(habits_in(pattern, moment) if habits else ())}
    texts = [
        _number(numbers[role], role, text, shown, pattern) if role in numbers else _word(role, text, moment, habits)
        for role, text in pattern
    ]
    return "".join(texts).replace("()", "").strip(" ,.") if "" in texts else "".join(texts)


def _number(value: int, role: str, text: str, shown: Habits, pattern: Pattern) -> str:
    if role.endswith("year"):
        return f"{value % 10 ** len(text):0{len(text)}}"
    kin = {"day": "month", "month": "day"}.get(role, role)
    is_packed = any(a.text.isdecimal() and b.text.isdecimal() for a, b in pairwise(pattern))
    is_ordinal = role == "day" and any(part.role == "ordinal" for part in pattern)
    is_short = is_ordinal or (not is_packed and len(shown.get(role) or shown.get(kin) or text) == 1)
    return f"{value:0{1 if is_short else 2}}"


def _word(role: str, text: str, moment: datetime, habits: Habits) -> str:
    if role in ("month name", "weekday"):
        names = _NAMES.MONTHS[moment.month - 1] if role == "month name" else _NAMES.WEEKDAYS[moment.weekday()]
        sample = text if _is_telling(text) else habits.get(role, text)
        name = names[0 if len(sample) == 3 or sample.casefold() == "sept" else -1]
        return name.upper() if text.isupper() else name.lower() if text.islower() else name
    if role == "half":
        pair = _HALVES.get(text) or [(half.upper() if text[0].isupper() else half) + text[1:] for half in "ap"]
        return pair[moment.hour >= 12]
    others = {"fraction": "0" * len(text), "ordinal": _ORDINALS.get(moment.day, "th")}
    return habits.get(str(moment.weekday()), "") if role == "other weekday" else others.get(role, text)


def _is_telling(text: str) -> bool:
    """Neither 12 nor May shows whether it is the short form or the long."""
    return text.casefold() != "may" and not (len(text) == 2 and text[0] in "123456789")


def _ways_to_split(text: str) -> Iterator[list[str]]:
    """Digits may be packed, as in 20260302 and 0630."""
    for packed in (r"20\d{6}(\d\d)*", r"20\d{6}(\d\d)*|0\d{3}|1\d{3}|2[1-4]\d\d|\d{6}", r"(\d\d){2,}"):
        tokens: list[str] = []
        for token in _TOKEN.findall(text):
            year = 4 * (len(token) >= len("20260302"))
            parts = [token[:year], *re.findall("..", token[year:])] if re.fullmatch(packed, token) else [token]
            tokens += filter(None, parts)
        yield tokens


def _role_of_a_word(tokens: list[str], k: int) -> str:
    token, before = tokens[k], tokens[k - 1] if k else ""
    if token in _HALVES or re.fullmatch(r"[ap]\.?m", token, re.IGNORECASE):
        return "half"
    if token.casefold() in ("st", "nd", "rd", "th") and before.isdecimal():
        return "ordinal"
    if _NAMES.month(token):
        return "month name"
    if _NAMES.weekday(token) is not None:
        return "weekday"
    return "other weekday" if token.isalpha() and before in ("", "(") else ""


def _roles(count: int, has_a_month_name: bool) -> Iterator[list[str]]:
    """The time follows the date, or precedes it, or stands before the year."""
    for order in _DATES:
        date = [role for role in order if role != "month" or not has_a_month_name]
        if 0 <= count - len(date) <= len(_OF_THE_TIME):
            time = list(_OF_THE_TIME[: count - len(date)])
            yield from (date + time, time + date, date[:-1] + time + date[-1:])
