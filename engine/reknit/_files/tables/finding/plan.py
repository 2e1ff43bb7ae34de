"""A first profile of the plan, in whichever shape it has."""

from collections.abc import Set
from typing import Any

from reknit._files.notes import Caution
from reknit._files.options import ImportOptions
from reknit._files.tables.applying.plan.machines import are_siblings
from reknit._files.tables.fields import OF_A_STAGE, has_a_rate
from reknit._files.tables.finding.conventions import clock_of, filled_down, uses_of
from reknit._files.tables.finding.further import table_profile
from reknit._files.tables.finding.joins import Join
from reknit._files.tables.finding.layout import FoundLayout
from reknit._files.tables.finding.matching import Columns, Context, given_columns
from reknit._files.tables.finding.questions import Answers, QuestionError
from reknit._files.tables.finding.recipes import require_orders
from reknit._files.tables.finding.routes import FoundRoutes
from reknit._files.tables.finding.second_look import SecondLook
from reknit._files.tables.finding.stages import stages_in
from reknit._files.tables.profile.amending import chosen_for
from reknit._files.tables.sheets.book import PLAN


class FoundPlan:
    """`table` is its part of the profile, and `settings` are those that its columns call for."""

    def __init__(
        self, layout: FoundLayout, join: Join | None, options: ImportOptions, routes: Set[str], notes: list[str]
    ) -> None:
        header, self._notes, self._per_piece = layout.header, notes, options.per_piece
        chosen = chosen_for(options, PLAN) | ({"product": join.product} if join else {})
        given = {column for columns in given_columns(header, chosen, PLAN).values() for column in columns}
        is_long = layout.is_ours or chosen.get("machine") or chosen.get("alternatives")
        self._stages = {} if is_long else stages_in(header, given)
        columns = self.columns = Columns(header, chosen, self._context(layout.is_ours, join))
        kinds = {} if columns.exact else SecondLook(columns, notes).kinds
        if not columns.exact and not self._stages:
            FoundRoutes(columns, routes, notes)
        self.settings: dict[str, Any] = {"exact": columns.exact}
        if self._stages:
            self._name_the_rows()
        else:
            require_orders(columns, layout.sheets.get("orders"))
        if join and join.chosen["quantity"]:
            self._require_a_measure()
        self._read_the_titles(adds_setup=bool("setup_time" in chosen or join or options.per_piece))
        found = columns.of
        if not columns.exact and options.clock is None:
            self.settings["clock"] = clock_of(header, [found, *self._stages.values()])
        distinctions = [] if columns.exact or self._stages or "distinction" in chosen else columns.distinctions()
        uses = uses_of(header, found | ({"distinction": distinctions} if distinctions else {}))
        uses = uses if columns.exact else filled_down(header, found, uses)
        uses |= {"resource_type": uses["resource_type"].but(values=kinds)} if kinds else {}
        by_stage = {name: uses_of(header, own) for name, own in self._stages.items()}
        self.table = table_profile(header, uses, by_stage).but(header_rows=layout.header_rows)

    def _context(self, is_ours: bool, join: Join | None) -> Context:
        stages, has_quantities = self._stages, bool(join and join.chosen["quantity"])
        taken = frozenset(column for own in stages.values() for columns in own.values() for column in columns)
        elsewhere = set(OF_A_STAGE) - {"operator", "tool", "status"} if stages else set()
        elsewhere |= {"order", *(["quantity"] if has_quantities else [])} if join else set()
        keeps_work = has_quantities or bool(self._per_piece) or any(map(has_a_rate, stages.values()))
        return Context(is_ours, taken, frozenset(elsewhere), keeps_work)

    def _read_the_titles(self, adds_setup: bool) -> None:
        columns, found = self.columns, self.columns.of
        is_plain = {"duration", "setup_time"} <= found.keys() and not columns.is_run_time()
        are_steps = "name" in found and bool({"step", "activity"} & columns.header.meanings(found["name"][0]))
        self.settings["duration_includes_setup"] = is_plain and not adds_setup
        self.settings["names_are_steps"] = are_steps and "step" not in found

    def _name_the_rows(self) -> None:
        """A wide table's row is an order, whatever names it; or one of an order's steps, with its alternatives."""
        header, found = self.columns.header, self.columns.of
        owner = self.columns.owner()
        if owner is None and "order" not in self.columns.chosen:
            named = [own[0] for field in ("activity", "step") if (own := found.get(field))] + self.columns.free()[:1]
            if ids := [column for column in named if header.is_unique(column) and not header.holds_dates(column)]:
                found = self.columns.of = {f: own for f, own in found.items() if own != ids[:1]} | {"order": ids[:1]}
        is_timed = any("start" in own for own in self._stages.values())
        recurs = owner is not None and len(owner) == 1 and not header.is_unique(owner[0])
        has_steps = "step" in found or ("activity" in found and recurs)
        if not is_timed and (has_steps or (recurs and are_siblings(list(self._stages)))):
            said = "Each row is one step, which any machine with a time in that row can do."
            self._notes.append(said if has_steps else Caution(f"{said} That is assumed because orders recur."))
            self.settings["stages_are"] = "alternatives"
            return
        advice = (
            ""
            if is_timed
            else ' If it needs only one of them, put `stages_are = "alternatives"` at the top of a profile.'
        )
        self._notes.append(f"Each row goes through every stage at which it has a time.{advice}")
        found.pop("activity", None)
        self.settings |= {"stages_are": "steps", "sequence": "start" if is_timed else "row"}

    def _require_a_measure(self) -> None:
        """A routing's plain time could be that of a piece, or of a whole order."""
        parts = (own for own in (self.columns.of, *self._stages.values()) if not has_a_rate(own))
        if (timed := [own["duration"][0] for own in parts if "duration" in own]) and self._per_piece is None:
            message = f"{self.columns.header.listed(timed)} could be the time for one piece or for the whole order"
            answers: Answers = {"for one piece": True, "for the whole order": False}
            raise QuestionError(f"{message}; say which with --per-piece or --no-per-piece", "per_piece", answers)
