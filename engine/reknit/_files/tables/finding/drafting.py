"""A first profile, from the headers and a look at the cells."""

import re
from collections.abc import Set

from reknit._files.notes import Caution
from reknit._files.options import ImportOptions
from reknit._files.tables.finding.conventions import are_rounded_minutes, are_serial_dates
from reknit._files.tables.finding.further import further_profile, header_of
from reknit._files.tables.finding.joins import join_of
from reknit._files.tables.finding.layout import FoundLayout
from reknit._files.tables.finding.plan import FoundPlan
from reknit._files.tables.profile.amending import chosen_for, settings_in
from reknit._files.tables.profile.model import Profile, TableProfile
from reknit._files.tables.sheets.book import PLAN, Book
from reknit._support.errors import InputError

_ONE_IS_FIRST = re.compile(r"\b1 ?(=|:|is|-) ?(high|most|top|urgent|first|best|max|hoch|höch|haut|alt)", re.IGNORECASE)


class Draft:
    """The `optional` fields and kinds of table may be left out if they do not fit. `notes` say what was guessed."""

    def __init__(self, book: Book, options: ImportOptions, routes: Set[str]) -> None:
        self.notes: list[str] = []
        self._options, self._found = options, FoundLayout(book, options, self.notes)
        self.layout, self.headers = dict(self._found.sheets), {PLAN: self._found.header}
        sheets = [self.layout["orders"]] if "orders" in self.layout else self._found.spare
        self._join = join_of(self._found.header, sheets, chosen_for(options, PLAN), chosen_for(options, "orders"))
        if self._join:
            self.layout["orders"], self.headers["orders"] = self._join.sheet, self._join.header
        plan = FoundPlan(self._found, self._join, options, routes, self.notes)
        tables = {PLAN: plan.table} | {kind: table for kind in list(self.layout)[1:] if (table := self._further(kind))}
        self.layout = {kind: self.layout[kind] for kind in tables}
        self.headers = {k: header for k, header in self.headers.items() if k in tables and not tables[k].matrix}
        profile = self._in(book, tables).but(**plan.settings | settings_in(options))
        times = "dates" if not profile.exact and are_serial_dates(profile, self.headers) else None
        self.profile = profile.but(times=times, nearest_minute=are_rounded_minutes(profile, self.headers))
        if any(
            _ONE_IS_FIRST.search(t.columns["priority"].column[0]) for t in tables.values() if "priority" in t.columns
        ):
            self.profile = self.profile.but(most_urgent="least")
        self.columns, self.insists = plan.columns, options.insist
        fields = [field for field in (*plan.columns.optional, "distinction") if field in plan.table.columns]
        kinds = [kind for kind in tables if kind != PLAN and not self._is_meant(kind)]
        self.optional = [] if options.insist else [*fields, *kinds]

    def _in(self, book: Book, tables: dict[str, TableProfile]) -> Profile:
        """Return a profile that says where the tables are. The name of a workbook's only sheet does not matter."""
        unread = book.others(self.layout)
        if name := next((sheet.name for sheet in unread if sheet.is_a_file), None):
            raise InputError(f"it is not clear what {name} holds; say which table it is with --table KIND={name}")
        if sum(bool(sheet.rows) and not sheet.is_a_file for sheet in book.sheets) > 1:
            tables = {k: t if self.layout[k].is_a_file else t.but(sheet=self.layout[k].name) for k, t in tables.items()}
        return Profile(tables=tables, unread_sheets=[sheet.name for sheet in unread] + self._found.ignored).but(
            encoding=next((sheet.encoding for sheet in self.layout.values() if sheet.encoding), None)
        )

    def _further(self, kind: str) -> TableProfile | None:
        if kind == "settings":
            return TableProfile()
        sheet, join = self.layout[kind], self._join if kind == "orders" else None
        header = self.headers.setdefault(kind, join.header if join else header_of(kind, sheet))
        try:
            chosen = join.chosen if join else chosen_for(self._options, kind)
            return further_profile(kind, sheet, header, chosen, self._is_meant(kind))
        except InputError as error:
            if self._is_meant(kind) or self._options.insist:
                raise
            self.notes.append(Caution(f"Left out: {sheet}, since it cannot be read ({error})."))
            return None

    def _is_meant(self, kind: str) -> bool:
        is_joined = kind == "orders" and self._join is not None
        return kind in self._found.meant or is_joined or bool(chosen_for(self._options, kind))
