"""The stages of a wide table, which has a column or several for each."""

import re
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

from reknit._files.tables.fields import OF_A_STAGE, has_a_length
from reknit._files.tables.finding.header import Header
from reknit._files.tables.finding.matching import Found
from reknit._files.tables.finding.roles import GUESS, PLAIN, Role, role_of
from reknit._files.tables.finding.wording import wording
from reknit._files.tables.sheets.grids import plain
from reknit._files.tables.spelling.quantities import number

Stages = dict[str, Found]

_BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")
_TOKEN = re.compile(r"[^\W_]+?(?:(?<=[a-z])(?=[A-Z])|(?<=\d)(?=[^\W\d_]{3})|(?<=[^\W\d_]{4})(?=\d)|(?![^\W_]))")
_OF_WORK = {"start", "end", "complete", "duration", "time", "date", "moment", "run", "setup", "cycle", "rate", "wait"}
_OF_WORK |= {"per", "piece", "planned", "actual", "least", "most", "from", "to", "filler", "status"}
_OF_A_RESOURCE = {"machine", "place", "operator", "tool", "step", "id", "number", "name", "alternative"}
_OF_NO_STAGE = {"other", "broad", "due", "needed", "release", "deadline", "priority", "importance", "quantity", "count"}
_OF_NO_STAGE |= {"order", "earliest", "latest", "shift", "id", "weight", "penalty", "rank", "distance", "capacity"}
# Elsewhere these say what kind of time a column holds. Beside other stages they are one.
_ALSO_STAGES = re.compile(r"machining|prep(aration)?|usinage|mecanizado|bearbeitung|加工", re.IGNORECASE)
_BESIDE_A_STAGE = {"min": Role("duration", GUESS), "in": Role("start", GUESS), "out": Role("end", GUESS)}


class _Title(NamedTuple):
    """`Oven start (planned)` is the `stage` `Oven` and the `rest`."""

    stage: str
    rest: str


def stages_in(header: Header, closed: Collection[int]) -> Stages:
    """Return none unless the table lacks a column of machines, and two stages or more have their own times."""
    free = [column for column in header.labels if column not in closed and header.titles[column]]
    stages, nameless = _by_their_times(header, free)
    if not stages and not nameless:
        stages = _of_bare_numbers(header, free)
    elif stages and all(own.keys() == {"duration"} for own in stages.values()):
        stages = _with_those_between(header, stages)
    if not all(any(f in own for f in ("start", "end")) for own in stages.values()) and has_a_length(nameless):
        return {}
    _add_bare_durations(header, stages, free)
    _add_resources(header, stages, free)
    taken = {column for own in stages.values() for columns in own.values() for column in columns}
    others = [column for column in free if column not in taken]
    has_machines = any(header.with_role(field, others, PLAIN) for field in ("machine", "alternatives"))
    is_a_line = has_a_length(nameless) and header.with_role("machine", others)
    return {} if len(stages) < 2 or has_machines or is_a_line else stages


def _by_their_times(header: Header, free: list[int]) -> tuple[Stages, set[str]]:
    """Also return the fields that have a column of no stage."""
    found, nameless, spelt = defaultdict[str, Found](dict), set[str](), dict[str, str]()
    for column in free:
        title = _split(header.titles[column], _OF_WORK)
        role = _BESIDE_A_STAGE.get(title.rest.casefold()) or role_of(title.rest)
        if role is None or role.field not in OF_A_STAGE or role.strength < GUESS or not _may_be_a_stage(title.stage):
            continue
        if not title.stage:
            nameless.add(role.field)
        elif role.field != "duration" or not header.holds_dates(column):
            found[spelt.setdefault(plain(title.stage), title.stage)].setdefault(role.field, []).append(column)
    stages = {}
    for name, own in found.items():
        pairs = {f: header.day_and_time(f, columns) if columns[1:] else columns for f, columns in own.items()}
        if has_a_length({field for field, columns in pairs.items() if columns}):
            stages[name] = {field: columns for field, columns in pairs.items() if columns}
    return stages, nameless


def _of_bare_numbers(header: Header, free: list[int]) -> Stages:
    """A text in any column but the first could be a machine under an unknown header."""
    roles = {column: header.role(column) for column in free}
    is_first_an_id = header.is_unique(free[0]) and not re.search(r"\d", header.titles[free[0]]) if free else False
    unknown = [c for c in free[is_first_an_id:] if (role := roles[c]) is None or role.field == "machine"]
    unknown = [c for c in unknown if _may_be_a_stage(header.titles[c]) and not header.has_a_word(c, "name note")]
    numbers = list(filter(header.holds_lengths, unknown))
    is_plain = all(column in numbers or column == free[0] or not header.first(column) for column in unknown)
    is_plain = is_plain and not _are_times_of_day(header, numbers)
    return {header.labels[column]: {"duration": [column]} for column in numbers if is_plain}


def _are_times_of_day(header: Header, columns: list[int]) -> bool:
    """Cells such as 04:00 that rise from left to right say when, and not how long."""
    rows = list(zip(*map(header.first, columns), strict=False))
    are_clocks = all(re.fullmatch(r"\d\d:\d\d(:\d\d)?", text) for row in rows for text in row)
    is_dated = any(header.with_role("date", header.labels))
    return are_clocks and (is_dated or all(list(row) == sorted(set(row)) and row[0] > "03" for row in rows))


def _with_those_between(header: Header, stages: Stages) -> Stages:
    """A column of numbers between two stages is one too, though it lacks its unit."""
    names = {own["duration"][0]: name for name, own in stages.items()}
    for column in (column for column in header.labels if min(names) < column < max(names) and column not in names):
        title = header.titles[column]
        if (
            title
            and header.role(column) is None
            and header.holds_lengths(column)
            and _may_be_a_stage(title)
            and not re.search(r"\d", title)
        ):
            names[column] = header.labels[column]
    return {names[column]: {"duration": [column]} for column in sorted(names)}


def _add_bare_durations(header: Header, stages: Stages, free: list[int]) -> None:
    """As `M1` beside `M1 start` and `M1 end`, if its numbers are the time between those."""
    for column in free:
        own = stages.get(header.titles[column], {})
        if own.keys() == {"start", "end"}:
            rows = zip(*map(header.cells, (own["start"][0], own["end"][0], column)), strict=True)
            with suppress(ValueError):
                numbers = [[number(text, None) for text in row] for row in rows if all(row)]
                if numbers and all(abs(end - start - length) < 0.01 for start, end, length in numbers):
                    own["duration"] = [column]


def _add_resources(header: Header, stages: Stages, free: list[int]) -> None:
    """As `Machine 2` beside `Time 2`, or `Welding operator` beside `Welding (min)`."""
    taken = {column for own in stages.values() for columns in own.values() for column in columns}
    by_name = {plain(_split(name, _OF_A_RESOURCE).stage or name): own for name, own in stages.items()}
    by_name |= {plain(name): own for name, own in stages.items()}
    fallbacks = []
    for column in (column for column in free if column not in taken):
        titles = [
            _split(header.titles[column], words) for words in (_OF_A_RESOURCE - {"place", "step"}, _OF_A_RESOURCE)
        ]
        title = next((title for title in titles if plain(title.stage) in by_name), None)
        if title and (role := role_of(title.rest)):
            if role.field in ("machine", "alternatives", "operator", "tool"):
                by_name[plain(title.stage)].setdefault(role.field, [column])
            elif title.stage.isdigit():
                fallbacks.append((by_name[title.stage], column))
    for own, column in fallbacks:
        own.setdefault("machine", [column])


def _split(title: str, meanings: set[str]) -> _Title:
    """The stage reaches from the first word to the last that has none of those meanings."""
    bare = _BRACKETED.sub(lambda remark: " " * len(remark[0]), title[:100])
    own = [token for token in _TOKEN.finditer(bare) if _is_of_a_name(token[0], meanings)]
    if not own:
        return _Title("", title)
    begin, end = own[0].start(), own[-1].end()
    return _Title(title[begin:end], f"{title[:begin]} {title[end:]}".strip(" _-.:,"))


def _is_of_a_name(token: str, meanings: set[str]) -> bool:
    text = wording(token)
    if (len(token) == 1 and token.isupper()) or _ALSO_STAGES.fullmatch(token):
        return True
    if token.casefold() in _BESIDE_A_STAGE:
        return False
    is_a_long_filler = text.meanings == ("filler",) and text.unit is None and len(token) > 3
    return is_a_long_filler or not set(text.meanings) <= meanings


def _may_be_a_stage(name: str) -> bool:
    return _OF_NO_STAGE.isdisjoint(wording(name).meanings)
