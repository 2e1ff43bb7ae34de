"""The fields of a plan, and the usual headers that name one outright."""

import re
from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from reknit._files.tables.spelling.words import Unit
from reknit._model.parts import MOST_NEEDS

# For each field, its usual headers, the likeliest first. The first is what an export writes.
# A table that these suffice for is read by them, so that it reads alike in every release: do not add to them.
USUAL = {
    "activity": "activity, activity id, operation id, task id, op id, id",
    "order": "order, order id, order no, job, job id, job no, work order, work order id, work order no,"
    " production order, manufacturing order, shop order, wo, mo, batch, lot",
    "step": "step, step no, operation no, op no, sequence, sequence no, seq, operation, op, task",
    "machine": "machine, machine id, machine no, machine name, resource, resource id, resource name, work centre,"
    " work center, workstation, station, equipment, line, wc",
    "start": "start, start time, start date, start date time, begin, starts, start at, from",
    "end": "end, end time, end date, end date time, finish, finish time, finish date, finish date time,"
    " ends, end at, stop, to",
    "date": "date, day, production date",
    "duration": "duration, processing time, process time, run time, length, dur, hours, minutes",
    "alternatives": "alternative machines, alternatives, alternative machine, alternate machines,"
    " alternative resources, alternate resources, alt machines, eligible machines, machines, resources",
    "predecessors": "predecessors, predecessor, depends on, after, previous operation, preds",
    "min_wait": "min wait, minimum wait, min lag, minimum lag, wait",
    "max_wait": "max wait, maximum wait, max lag, maximum lag",
    "family": "family, setup family, product family, setup group",
    "release": "release, release date, earliest start",
    "due": "due, due date, due time, due by, delivery date",
    "deadline": "deadline",
    "priority": "priority, prio",
    "pinned": "pinned, pin, locked, fixed, firm, frozen",
    "interruptible": "interruptible",
    # These describe the whole schedule. An export fills them in once, so that it can be read back exactly.
    "schedule": "schedule id",
    "origin": "schedule origin",
    "time_unit": "schedule time unit",
    "time_zone": "schedule time zone",
    "now": "schedule now",
}
_KNOWN_BY_WORDS = (
    *("name", "operator", "tool", "setup_time", "cycle_time", "rate", "quantity", "base_quantity"),
    *("actual_start", "actual_end", "status", "product", "option", "resource_type", "distinction"),
    *("route", "choice", "route_cost", "machine_cost", "blocking", "same_resource"),
)
FIELDS = (*USUAL, *_KNOWN_BY_WORDS)
TIMES = ("start", "end", "actual_start", "actual_end", "release", "due", "deadline")
CLOCK_TIMES = TIMES[:4]
"""These may be times of day, beside a `date`."""
LENGTHS = ("duration", "setup_time", "cycle_time")
WORK = (*LENGTHS, "rate", "quantity", "base_quantity")

SIDE_BY_SIDE = ("operator", "tool", "distinction")
"""These fields take any number of columns. Any other joins at most two."""
OF_A_STAGE = (
    *("machine", "alternatives", "start", "end", *LENGTHS, "rate", "operator", "tool"),
    *("min_wait", "max_wait", "actual_start", "actual_end", "status"),
)

_RANKS = {
    name.replace(" ", ""): (field, rank)
    for field, names in USUAL.items()
    for rank, name in enumerate(names.split(", "))
}
_LONGEST_TITLE = 200
_FILLER = {"planned", "scheduled", "plan", "in", "utc", "local"}
_NUMBER = {"number": "no", "num": "no", "nr": "no", "#": "no"}
_UNIT = re.compile(r"s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?")
_INITIALS: dict[str, Unit] = {"s": "second", "m": "minute", "h": "hour", "d": "day"}


class NeedFields(NamedTuple):
    resource: str
    alternatives: str
    units: str
    duration: str


# These fields are their own headers, and count only in an export. Elsewhere such words may mean anything.
MACHINE_UNITS = "machine units"
NEED_FIELDS = [
    NeedFields(f"need {n}", f"need {n} alternatives", f"need {n} units", f"need {n} duration")
    for n in range(1, MOST_NEEDS + 1)
]
_CREW_FIELDS = {MACHINE_UNITS, *(field for fields in NEED_FIELDS for field in fields)}
FIXED, OWN_RELEASE, MACHINE_SPEED = "fixed time", "activity release", "machine speed"
# The fields of `progress`, by the kind of their cells.
PROGRESS_COUNTS = ("good", "scrap", "missing")
PROGRESS_TIMES = ("overdue since", "restarted at", "reworked at", "counted at", "scrap counted at", "remaining at")
PROGRESS_FLAGS = ("start guessed", "remade")
PROGRESS_IDS = ("rest", "rest of")
PROGRESS_RECORDS = ("crews", "interrupted")
PROGRESS = (*PROGRESS_COUNTS, *PROGRESS_TIMES, *PROGRESS_FLAGS, "remaining", *PROGRESS_IDS, *PROGRESS_RECORDS)
# Of the plan and of the further tables.
ALL_POINTS = {*TIMES, "now", "aborted at", "restored at", "down since", "old start", OWN_RELEASE, *PROGRESS_TIMES}
ALL_LENGTHS = {"duration", "min_wait", "max_wait", "setup_time", "repair_time", "remaining", FIXED}
ALL_LENGTHS |= {fields.duration for fields in NEED_FIELDS}
COSTS = ("route_cost", "machine_cost", "cost")
"""These are spelt as lengths, but have no say in the time unit."""
MACHINE_COSTS = "machine costs"
"""The header of `machine_cost` in an export."""
LISTED_TABLES = "schedule tables"
"""The column in which an exported CSV file lists the files that belong with it."""
DUE_DAYS = "schedule due dates"
"""Only in an export with this column does a due date take in its day. In older ones, a midnight is just that."""
SETUP_BEFORE, SETUP_CHANGE, SPARE = "setup before", "setup change", "spare"
"""These are for people. They follow from the places and the further tables, so their cells are never read."""
OWN_FIELDS = {
    *_CREW_FIELDS,
    *PROGRESS,
    *("quantity", FIXED, OWN_RELEASE, MACHINE_SPEED),
    *("state", "name", "attributes", "other durations", "lag numbers"),
    *("schedule wall clock", LISTED_TABLES, DUE_DAYS, SETUP_BEFORE, SETUP_CHANGE, SPARE),
}


def has_a_machine(fields: set[str]) -> bool:
    return bool(fields & {"machine", "alternatives"})


def has_a_rate(fields: Container[str]) -> bool:
    """Only then does a quantity have a say in the durations."""
    return "cycle_time" in fields or "rate" in fields


def has_a_length(fields: set[str]) -> bool:
    return bool(fields & {"duration", "cycle_time", "rate"}) or {"start", "end"} <= fields


def are_of_an_export(fields: Container[str]) -> bool:
    return "schedule" in fields and "time_unit" in fields


@lru_cache(maxsize=4096)
def usual_field(title: str) -> tuple[str, int] | None:
    """Return the field that a usual header names, and its rank among that field's."""
    if len(title) > _LONGEST_TITLE:
        return None
    words = [_NUMBER.get(word, word) for word in _plain_words(title) if word not in _FILLER]
    forms = words, _without_unit(words), _plain_words(re.split(r"[(\[]", title, maxsplit=1)[0])
    return next(filter(None, (_RANKS.get("".join(form)) for form in forms)), None)


def plain_field(title: str) -> str:
    """Return a header as an export would write it, less any unit."""
    words = _plain_words(title[:_LONGEST_TITLE])
    return " ".join(_without_unit(words) or words)


def unit_after(title: str) -> Unit | None:
    """Return the unit that `plain_field` takes off."""
    words = _plain_words(title[:_LONGEST_TITLE])
    return _INITIALS[words[-1][0]] if words != _without_unit(words) else None


def _plain_words(title: str) -> list[str]:
    return re.findall(r"[^\W_]+|#", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title).casefold())


def _without_unit(words: list[str]) -> list[str]:
    return words[:-1] if words and _UNIT.fullmatch(words[-1]) else words
