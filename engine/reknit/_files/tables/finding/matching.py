"""Giving each field of a plan its column."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from reknit._explain.words import series
from reknit._files.tables.fields import (
    FIELDS,
    LENGTHS,
    MACHINE_COSTS,
    OWN_FIELDS,
    WORK,
    are_of_an_export,
    has_a_length,
    has_a_machine,
    has_a_rate,
    plain_field,
    usual_field,
)
from reknit._files.tables.finding.candidates import candidates_among
from reknit._files.tables.finding.header import Header
from reknit._files.tables.finding.questions import QuestionError, among, named
from reknit._files.tables.finding.roles import GUESS, STRONG, WEAK, Role
from reknit._files.tables.finding.vessels import vessel_field
from reknit._files.tables.finding.wording import DISTANCE, UNKNOWN, unit_in, wording
from reknit._files.tables.profile.parsing import fields_of, require_few_enough
from reknit._files.tables.sheets.book import PLAN
from reknit._model.base import unknown_key
from reknit._support.errors import InputError

Found = dict[str, list[int]]
"""Each field's column; two for a date and its time, or a length and its unit; any number of operators and tools."""

# Without the usual headers, a table would be misread if one of these were left out.
_BACKBONE = ("order", "step", "activity", "predecessors", "machine", "alternatives", "start", "end", "date")


class Context(NamedTuple):
    """A workbook that `is_ours` has an export's columns, and nothing optional.

    The stages of a wide table have `taken` some columns. They, or the orders of a routing, give some fields
    `elsewhere`. The table `keeps_work` if its quantities and setups count, whatever its other columns are.
    """

    is_ours: bool = False
    taken: frozenset[int] = frozenset()
    elsewhere: frozenset[str] = frozenset()
    keeps_work: bool = False


def given_columns(header: Header, chosen: Mapping[str, str], kind: str) -> Found:
    """Return the columns that flags name."""
    found = {}
    for field, text in chosen.items():
        if field not in fields_of(kind):
            raise InputError(f"--column: {unknown_key(field, frozenset(FIELDS if kind == PLAN else fields_of(kind)))}")
        if text:
            found[field] = header.named(text, f"--column {named(field, kind)}")
            require_few_enough(field, len(found[field]), f"--column {named(field, kind)}")
    return found


class Columns:
    """If the usual headers make a plan, they count, and the words of the others only add to it. The `optional` fields
    are such additions: one that cannot be read, or contradicts the plan, can be left out. `undecided` ones had several
    candidates, and were not read. A note says why some columns were `passed_over`.

    One of our own exports is `exact`.
    """

    def __init__(self, header: Header, chosen: Mapping[str, str], context: Context) -> None:
        self.header, self.chosen, self._context = header, chosen, context
        self.undecided: Found = {}
        self.passed_over: set[int] = set()
        self._closed = {*chosen, *context.elsewhere}
        self.of = given_columns(header, chosen, PLAN)
        usual, has_twins = self._by_usual_headers()
        self.exact = are_of_an_export(usual)
        known = {*self.of, *usual}
        self._has_usual = self.exact or (not has_twins and has_a_machine(known) and has_a_length(known))
        self.of |= usual if self._has_usual else {}
        if self.exact or context.is_ours:
            self._add_own_columns()
        settled = set(self.of) - (set() if "order" in self.of else {"release", "deadline"} - chosen.keys())
        if not self.exact:
            self._add_vessels()
            self._add_by_words()
            self._add_units()
            self._add_a_lone_quantity()
        if not context.taken:
            self._require_a_plan()
        self.of = dict(sorted(self.of.items(), key=lambda item: item[1]))
        self.optional = [] if context.is_ours else [f for f in self.of if f not in settled and self._can_do_without(f)]

    def free(self) -> list[int]:
        taken = {column for columns in self.of.values() for column in columns} | self._context.taken
        return [column for column in self.header.labels if column not in taken]

    def owner(self) -> list[int] | None:
        """Return the columns of what the steps belong to: an order, or in a routing a product."""
        return self.of.get("order") or self.of.get("product")

    def is_run_time(self) -> bool:
        """A plain duration may have the setup in it already."""
        meanings = self.header.meanings(self.of["duration"][0]) if "duration" in self.of else set()
        return bool(meanings & {"run", "step"}) and not meanings & {"broad", "duration"}

    def distinctions(self) -> list[int]:
        """Return the unread columns in which the rows of one operation agree, such as a lot or a job type."""

        def tells_apart(column: int) -> bool:
            role, meanings = self.header.role(column), self.header.meanings(column)
            is_a_type = "other" in meanings and not meanings.isdisjoint(("order", "step", "activity"))
            is_a_type = is_a_type and any("typ" in word for word in wording(self.header.titles[column]).words)
            return is_a_type or (role is not None and role.field in ("order", "step") and role.strength >= WEAK)

        return [column for column in self.free() if column not in self.passed_over and tells_apart(column)]

    def _by_usual_headers(self) -> tuple[Found, bool]:
        """Also tell whether two headers are equally usual for one field."""
        ranked: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
        fields = {column: role.field for column in self.free() if (role := self.header.role(column))}
        for column in self.free():
            known = self.header.usual(column)
            is_per_piece = fields.get(column) == "cycle_time" and "quantity" in {
                *fields.values(),
                *self.of,
                *self._context.elsewhere,
            }
            if known and known[0] not in self._closed and not is_per_piece:
                ranked[known[0]].append((known[1], column))
        best = {field: [c for rank, c in found if rank == min(found)[0]] for field, found in ranked.items()}
        found = {field: self.header.day_and_time(field, [c for _, c in ranked[field]]) or best[field] for field in best}
        twins = [field for field, columns in best.items() if len(columns) > 1]
        if twins and are_of_an_export(found):
            raise self._question(twins[0], best[twins[0]])
        return found, bool(twins)

    def _add_own_columns(self) -> None:
        for column in self.free():
            field = plain_field(self.header.titles[column])
            is_own = field in OWN_FIELDS or field == MACHINE_COSTS
            field = "machine_cost" if field == MACHINE_COSTS else field
            if not is_own or field in self.chosen:
                continue
            if field in self.of:
                both = series([repr(self.header.titles[c]) for c in (*self.of[field], column)])
                raise InputError(f"both {both} could be the {field}; remove one")
            self.of[field] = [column]

    def _add_vessels(self) -> None:
        """They come before the other words, or `Same machine` might pass for the machine."""
        fields = {column: vessel_field(self.header, column) for column in self.free()}
        for field in sorted({field for field in fields.values() if field} - self._closed):
            self._choose(field, [column for column in fields if fields[column] == field], is_spanned=False)

    def _add_by_words(self) -> None:
        given, keeps_work = self.of.keys() | self._context.elsewhere, self._context.keeps_work
        candidates = candidates_among(self.header, self.free(), given, self.chosen.keys(), self._has_usual, keeps_work)
        is_spanned = {"start", "end"} <= {*candidates, *self.of}
        for field, found in candidates.items():
            strength = max(found.values())
            is_needed = field in ("machine", "start", "end") or (field == "duration" and "end" not in candidates)
            if strength >= WEAK or (strength == GUESS and is_needed and not self._has_usual):
                self._choose(field, [column for column in found if found[column] == strength], is_spanned)
        if keeps_work:
            return
        if not has_a_rate(self.of) or "quantity" not in self.of:
            self._forget("cycle_time", "rate", "quantity", "base_quantity")
        if "quantity" not in self.of and not self.is_run_time():
            self._forget("setup_time")

    def _choose(self, field: str, columns: list[int], is_spanned: bool) -> None:
        if field in ("operator", "tool") or len(columns) == 1:
            self.of[field] = columns
        elif pair := self.header.day_and_time(field, columns):
            self.of[field] = pair
        elif all(self.header.say_the_same(field, columns[0], other) for other in columns[1:]):
            self.of[field] = columns[:1]
        elif field == "order" or (not self._has_usual and (field in _BACKBONE or (field in WORK and not is_spanned))):
            raise self._question(field, columns)
        else:
            self.undecided[field] = columns

    def _add_units(self) -> None:
        """A length's unit stands right after it, unless one column has the unit of all."""
        units = list(filter(self.header.holds_units, self.free()))
        for field in (field for field in LENGTHS if len(self.of.get(field, ())) == 1):
            (column,) = self.of[field]
            if unit_in(self.header.titles[column]) is None:
                is_common = len(units) == 1 and self.header.meanings(units[0]) <= {"piece", "time", "duration"}
                self.of[field] = [column, *(own for own in units if own == column + 1 or is_common)]

    def _add_a_lone_quantity(self) -> None:
        """The plan does not depend on it, so it comes last, and only a header that leaves no doubt will do."""
        if "quantity" not in {*self.of, *self._closed, *self.undecided}:
            columns = [column for column in self.free() if self.header.role(column) == Role("quantity", STRONG)]
            if columns and all(self.header.say_the_same("quantity", columns[0], other) for other in columns[1:]):
                self.of["quantity"] = columns[:1]
            elif columns:
                self.undecided["quantity"] = columns

    def _forget(self, *fields: str) -> None:
        self.of = {field: columns for field, columns in self.of.items() if field not in fields or field in self.chosen}

    def _can_do_without(self, field: str) -> bool:
        if self._has_usual:
            return not self.exact
        if field in WORK and (field != "quantity" or has_a_rate(self.of)):
            is_usual = usual_field(self.header.titles[self.of[field][0]]) is not None
            return {"start", "end"} <= self.of.keys() and not is_usual
        return field not in _BACKBONE

    def _require_a_plan(self) -> None:
        header, free = self.header, self.free()
        numbers = list(filter(header.holds_lengths, free))
        if not has_a_machine(set(self.of)):
            stages = [own[0] for field in ("step", "activity", "name") if (own := self.of.get(field))]
            named_ones = [
                c for c in (*free, *stages) if not header.holds_dates(c) and (c in free or not header.is_unique(c))
            ]
            likeliest = sorted(named_ones, key=lambda column: _unlike_machines(header, column))
            raise self._lack(
                "no column is known to be the machine; name it with --column machine=HEADER", "machine", likeliest
            )
        if (has_a_rate(self.of) or self._context.keeps_work) and "quantity" not in {*self.of, *self._context.elsewhere}:
            raise self._lack(
                "a time per piece needs a quantity; name it with --column quantity=HEADER", "quantity", numbers
            )
        if not has_a_length(set(self.of)):
            field = "end" if "start" in self.of else "start" if "end" in self.of else "FIELD"
            flags = f"--column duration=HEADER or --column {field}=HEADER"
            complaint = f"a duration, or a start and an end, is needed; name it with {flags}"
            if field != "FIELD" and (dated := list(filter(header.holds_dates, free))):
                raise self._lack(complaint, field, dated)
            if rates := [column for column in numbers if header.meanings(column) == {"rate"}]:
                raise self._lack(f"{complaint}, or pieces an hour with --column rate=HEADER", "rate", rates)
            distances = [column for column in numbers if header.meanings(column) == {DISTANCE}]
            metres = f"{header.listed(distances)} is a distance, such as metres, and no time; " if distances else ""
            raise self._lack(metres + complaint, "duration", numbers)

    def _lack(self, complaint: str, field: str, columns: list[int]) -> InputError:
        choice = f", from {self.header.listed(self.free())}" if self.free() else ""
        read = ", ".join(f"{self.header.listed(own)} as {known}" for known, own in self.of.items())
        message = f"{complaint}{choice}" + (f". Known already: {read}" if read else "")
        answers = {} if field in self.chosen else among(self.header.labels[column] for column in columns)
        return QuestionError(message, f"{PLAN}.{field}", answers)

    def _question(self, field: str, columns: list[int]) -> InputError:
        return between(self.header, PLAN, field, columns)


def _unlike_machines(header: Header, column: int) -> tuple[bool, bool, bool, int]:
    meanings = header.meanings(column)
    is_named_so, is_of_something_else = bool(meanings & {"machine", "place"}), bool(meanings - {UNKNOWN, "id", "name"})
    return not is_named_so, header.holds_lengths(column), is_of_something_else, len(set(header.first(column)))


def between(header: Header, kind: str, field: str, columns: list[int], place: str = "") -> QuestionError:
    """Two columns may also make an order together, as an order and its lot do."""
    labels = [header.labels[column] for column in columns]
    both = f"both {series(list(map(repr, labels)))} could be the {field}"
    together = [" + ".join(labels)] if field == "order" and len(labels) == 2 else []
    message = f"{place}{both}; choose with --column {named(field, kind)}=HEADER"
    return QuestionError(message, f"{kind}.{field}", among(labels + together))
