"""Giving each field of a plan its column, and saying what was passed over."""

from collections import defaultdict
from collections.abc import Callable, Container, Mapping, Sequence
from shlex import quote

from reknit._explain.words import series
from reknit._files.tables.columns.names import FIELDS, OWN_FIELDS, plain_field, usual_field
from reknit._files.tables.columns.roles import GUESS, HINT, STRONG, WEAK, Role, may_count_heads, role_of
from reknit._files.tables.columns.wording import SECONDS_IN, folded, unit_in, wording
from reknit._model.base import unknown_key
from reknit._support.errors import InputError

Found = dict[str, list[int]]
"""Each field's column; two for a date and its time, or a duration and its unit; any number of operators and tools."""

_TIMES = ("start", "end", "actual_start", "actual_end", "release", "due", "deadline")
_IDENTITIES = ("order", "step", "activity", "machine", "family")
_WORK = ("duration", "setup_time", "cycle_time", "rate", "quantity")
# Without the usual headers, a table would be misread if one of these were left out.
_BACKBONE = ("order", "step", "activity", "predecessors", "machine", "alternatives", "start", "end", "date")
_WORTH_A_WORD = (*_TIMES, "order", "step", "machine", "duration", "predecessors", "operator", "tool", "setup_time")


def likeness(header: Sequence[str], chosen: Mapping[str, str]) -> tuple[bool, int]:
    """Tell whether a row could head a plan, and how many fields it names."""
    given = {_plain(title): field for field, title in chosen.items() if title}
    roles = (Role(given[_plain(title)], STRONG) if _plain(title) in given else _role(title) for title in header)
    fields = {role.field.removeprefix("actual_") for role in roles if role and role.strength > HINT}
    return _has_a_machine(fields) and _has_a_length(fields), len(fields)


class Columns:
    """If the usual headers make a plan, they count, and the words of the others only add to it. The `optional` fields
    are such additions: one that cannot be read, or contradicts the plan, can be left out.

    One of our own exports is `exact`. A table `lacks_orders` if only a column that is not read could give them.
    `cells` gives a column's text.
    """

    def __init__(
        self, header: Sequence[str], chosen: Mapping[str, str], cells: Callable[[int], list[str]], is_ours: bool
    ) -> None:
        self._header, self._chosen, self._cells = header, chosen, cells
        self.questions: list[str] = []
        self.of = self._given()
        usual, has_twins = self._by_usual_headers()
        self.exact = {"schedule", "time_unit"} <= usual.keys()
        known = {*self.of, *usual}
        self._has_usual = self.exact or (not has_twins and _has_a_machine(known) and _has_a_length(known))
        self.of |= usual if self._has_usual else {}
        if self.exact or is_ours:
            self._add_own_columns()
        settled = set(self.of)
        if not self.exact:
            self._add_by_words()
        self._require_a_plan()
        self.of = dict(sorted(self.of.items(), key=lambda item: item[1]))
        self.optional = [
            field for field in self.of if field not in settled and not is_ours and self._can_do_without(field)
        ]
        self.adds_setup = self._is_run_time() or "setup_time" in chosen
        unread = (_role(header[column]) for column in self._free())
        self.lacks_orders = "order" not in {*self.of, *chosen} and any(r and r.field == "order" for r in unread)

    def notes(self, left_out: Container[str]) -> list[str]:
        read = {field: columns for field, columns in self.of.items() if field not in left_out}
        titles = {field: " + ".join(self._header[c] for c in columns) for field, columns in read.items()}
        notes = [] if self.exact else [f"Columns read: {', '.join(f'{titles[f]!r} as {f}' for f in read)}."]
        if ignored := [repr(self._header[column]) for column in self._free()]:
            notes.append(f"Columns ignored: {', '.join(ignored)}. --column FIELD=HEADER would use one.")
        return notes + self.questions + self._hints()

    def _free(self) -> list[int]:
        taken = {column for columns in self.of.values() for column in columns}
        return [column for column, title in enumerate(self._header) if title and column not in taken]

    def _given(self) -> Found:
        found = {}
        for field, title in self._chosen.items():
            if field not in FIELDS:
                raise InputError(f"--column: {unknown_key(field, frozenset(FIELDS))}")
            for wanted in ([title], title.split(" + ")) if title else ():
                columns = [c for part in wanted for c in self._columns_titled(part)[:1]]
                if len(columns) == len(wanted) <= (len(self._header) if field in ("operator", "tool") else 2):
                    found[field] = columns
                    break
            if title and field not in found:
                raise InputError(f"--column {field}: there is no column {title!r}; the headers are {self._titles()}")
        return found

    def _columns_titled(self, title: str) -> list[int]:
        alike = [column for column, own in enumerate(self._header) if _plain(own) == _plain(title)]
        return sorted(alike, key=lambda column: self._header[column] != title)

    def _by_usual_headers(self) -> tuple[Found, bool]:
        """Also tell whether two headers are equally usual for one field."""
        ranked: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
        fields = [role and role.field for role in map(role_of, self._header)]
        for column in self._free():
            known, is_per_piece = usual_field(self._header[column]), fields[column] == "cycle_time"
            if known and known[0] not in self._chosen and not (is_per_piece and "quantity" in fields):
                ranked[known[0]].append((known[1], column))
        best = {field: [c for rank, c in found if rank == min(found)[0]] for field, found in ranked.items()}
        found = {field: self._day_and_time(field, [c for _, c in ranked[field]]) or best[field] for field in best}
        twins = [field for field, columns in best.items() if len(columns) > 1]
        if twins and {"schedule", "time_unit"} <= found.keys():
            raise InputError(self._question(twins[0], best[twins[0]]))
        return found, bool(twins)

    def _day_and_time(self, field: str, columns: list[int]) -> list[int]:
        days = [c for c in columns if {"date", "time", "moment"} & self._meanings(c) == {"date"}]
        times = [c for c in columns if not {"date", "moment"} & self._meanings(c)]
        times = [c for c in times if "time" in self._meanings(c)] or (times if self._are_clock_times(times) else [])
        return [*days, *times] if field in _TIMES and len(days) == len(times) == 1 else []

    def _are_clock_times(self, columns: list[int]) -> bool:
        texts = (text for column in columns for text in self._cells(column) if text)
        return all(":" in text and len(text) <= len("00:00:00 AM") for text in texts)

    def _add_own_columns(self) -> None:
        for column in self._free():
            field = plain_field(self._header[column])
            if field not in OWN_FIELDS or field in self._chosen:
                continue
            if field in self.of:
                both = self._header[self.of[field][0]], self._header[column]
                raise InputError(f"both {both[0]!r} and {both[1]!r} could be the {field}; remove one")
            self.of[field] = [column]

    def _add_by_words(self) -> None:
        candidates = self._candidates()
        if "duration" not in self.of and not {"start", "end"} <= {*self.of, *candidates}:
            self._make_do(candidates)
        for field, found in candidates.items():
            strength = max(found.values())
            is_needed = field in ("machine", "start", "end") or (field == "duration" and "end" not in candidates)
            if strength >= WEAK or (strength == GUESS and is_needed and not self._has_usual):
                self._choose(field, [column for column in found if found[column] == strength])
        if not self.of.keys() & {"cycle_time", "rate"} or "quantity" not in self.of:
            self._forget("cycle_time", "rate", "quantity")
        if "quantity" not in self.of and not self._is_run_time():
            self._forget("setup_time")
        if len(self.of.get("duration", ())) == 1 and unit_in(self._header[self.of["duration"][0]]) is None:
            self.of["duration"] += [column for column in self._free() if self._holds_units(column)][:1]

    def _holds_units(self, column: int) -> bool:
        texts = set(self._cells(column)) - {""} if "piece" in self._meanings(column) else set()
        return bool(texts) and all(folded(text).rstrip(".") in SECONDS_IN for text in texts)

    def _candidates(self) -> dict[str, dict[int, int]]:
        candidates: defaultdict[str, dict[int, int]] = defaultdict(dict)
        for column in self._free():
            role = _role(self._header[column])
            if role and role.field not in self._chosen and role.field not in self.of and self._may_be(role, column):
                candidates[role.field][column] = role.strength
        steps = candidates.get("step", {})
        ordens = [column for column in steps if _plain(self._header[column]) == "op"]  # ordem de produção
        if len(steps) > len(ordens) == 1 and "order" not in {*self.of, *self._chosen, *candidates}:
            candidates["order"][ordens[0]] = steps.pop(ordens[0])
        return dict(candidates)

    def _may_be(self, role: Role, column: int) -> bool:
        is_a_count = may_count_heads(self._header[column]) and all(t.isdigit() for t in self._cells(column) if t)
        return not (role.field in ("operator", "tool") and is_a_count)

    def _make_do(self, candidates: dict[str, dict[int, int]]) -> None:
        """What was done is the plan if there is no other, and without a quantity a cycle is all the work."""
        stand_ins = [] if "quantity" in {*self.of, *candidates} else [("cycle_time", "duration")]
        if not candidates.keys() & {"duration", "cycle_time", "rate"}:
            stand_ins = [("actual_start", "start"), ("actual_end", "end")]
        for field, needed in stand_ins:
            if field in candidates and needed not in {*self.of, *self._chosen, *candidates}:
                candidates[needed] = candidates.pop(field)

    def _choose(self, field: str, columns: list[int]) -> None:
        if field in ("operator", "tool") or len(columns) == 1:
            self.of[field] = columns
        elif pair := self._day_and_time(field, columns):
            self.of[field] = pair
        elif all(self._say_the_same(field, columns[0], other) for other in columns[1:]):
            self.of[field] = columns[:1]
        elif not self._has_usual and field in (*_BACKBONE, *_WORK):
            raise InputError(self._question(field, columns))
        else:
            question = self._question(field, columns).replace("; choose", ", so neither was read; choose")
            self.questions.append(f"B{question[1:]}.")

    def _say_the_same(self, field: str, one: int, other: int) -> bool:
        """A code and a name that always go together are one candidate."""
        pairs = set(zip(self._cells(one), self._cells(other), strict=True))
        if field not in _IDENTITIES:
            return all(a == b for a, b in pairs)
        return len(pairs) == len(dict(pairs)) == len({b for _, b in pairs}) and (
            len(pairs) > 1 or field != "machine" or self._meanings(one) != self._meanings(other)
        )

    def _is_run_time(self) -> bool:
        """A plain duration may have the setup in it already."""
        meanings = self._meanings(self.of["duration"][0]) if "duration" in self.of else set()
        return bool(meanings & {"run", "step"}) and not meanings & {"broad", "duration"}

    def _forget(self, *fields: str) -> None:
        self.of = {field: columns for field, columns in self.of.items() if field not in fields or field in self._chosen}

    def _can_do_without(self, field: str) -> bool:
        if self.exact or self._has_usual:
            return not self.exact
        if field in _WORK:
            is_usual = usual_field(self._header[self.of[field][0]]) is not None
            return {"start", "end"} <= self.of.keys() and not is_usual
        return field not in _BACKBONE

    def _require_a_plan(self) -> None:
        if not _has_a_machine(set(self.of)):
            advice = f"name it with --column machine=HEADER, from {self._titles()}"
            raise InputError(f"no column is known to be the machine; {advice}")
        if self.of.keys() & {"cycle_time", "rate"} and "quantity" not in self.of:
            raise InputError(f"a time per piece needs --column quantity=HEADER, from {self._titles()}")
        if not _has_a_length(set(self.of)):
            advice = f"name them with --column FIELD=HEADER, from {self._titles()}"
            raise InputError(f"a duration, or a start and an end, is needed; {advice}")

    def _hints(self) -> list[str]:
        hints = []
        for column in self._free():
            title, role = self._header[column], _role(self._header[column])
            if role is None or any(repr(title) in question for question in self.questions):
                continue
            if role.field == "quantity" and self._is_run_time():
                flag = _flag("cycle_time", own := self._header[self.of["duration"][0]])
                hints.append(f"{own!r} was read as the time for the whole {title!r}. If it is per piece, use {flag}.")
            elif role.field in _WORTH_A_WORD and role.field not in self._chosen and self._adds_something(role, column):
                rival = f", in place of {self._header[self.of[role.field][0]]!r}" if role.field in self.of else ""
                hints.append(
                    f"{title!r} was ignored, but could be the {role.field}{rival}: {_flag(role.field, title)}."
                )
        return hints

    def _adds_something(self, role: Role, column: int) -> bool:
        if role.field in self.of:
            return role.strength >= WEAK and not self._say_the_same(role.field, self.of[role.field][0], column)
        is_spanned = role.field in _WORK and {"start", "end"} <= self.of.keys()
        return not is_spanned and any(self._cells(column)) and self._may_be(role, column)

    def _question(self, field: str, columns: list[int]) -> str:
        titles = series([repr(self._header[column]) for column in columns])
        return f"both {titles} could be the {field}; choose with --column {field}=HEADER"

    def _meanings(self, column: int) -> set[str]:
        return set(wording(self._header[column]).meanings)

    def _titles(self) -> str:
        return ", ".join(repr(title[:60]) for title in [title for title in self._header if title][:60])


def _role(title: str) -> Role | None:
    """A usual header keeps its field, unless its words say more."""
    role, usual = role_of(title), usual_field(title)
    if usual is None or (role and role.field in ("actual_start", "actual_end", "cycle_time", "setup_time")):
        return role
    is_the_same = role is not None and role.field == usual[0]
    return Role(usual[0], max(WEAK, role.strength) if role and is_the_same else WEAK)


def _has_a_machine(fields: set[str]) -> bool:
    return bool(fields & {"machine", "alternatives"})


def _has_a_length(fields: set[str]) -> bool:
    return bool(fields & {"duration", "cycle_time", "rate"}) or {"start", "end"} <= fields


def _flag(field: str, title: str) -> str:
    return f"--column {quote(f'{field}={title}')}"


def _plain(title: str) -> str:
    return " ".join(title.casefold().split())
