"""The sheets as tables, with the plan in one shape: a row for each operation."""

from reknit._files.notes import Caution
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.order_statuses import order_statuses
from reknit._files.tables.applying.plan_table import PlanTable
from reknit._files.tables.applying.plant.further import FurtherTable
from reknit._files.tables.applying.routings import joined
from reknit._files.tables.applying.stages import unpivoted
from reknit._files.tables.applying.table import THE_PLAN, CellError, Table, some_rows
from reknit._files.tables.fields import has_a_rate
from reknit._files.tables.profile.fitting import grid_of, require_fit
from reknit._files.tables.profile.model import Profile, Uses
from reknit._files.tables.sheets.book import PLAN, Layout
from reknit._support.errors import InputError


class Tables:
    """`grids` are as the sheets have them. `further` has only the tables with rows, and `by_kind` has all."""

    def __init__(self, profile: Profile, layout: Layout, known: Known | None) -> None:
        notes, self.layout = list[str](), {kind: layout[kind] for kind in profile.tables}
        self.grids = {kind: grid_of(profile, kind, sheet) for kind, sheet in self.layout.items()}
        require_fit(profile, self.layout, self.grids)
        notes += [] if profile.hidden_rows else self._about_hidden_rows()
        further = {
            kind: FurtherTable(kind, str(layout[kind]), grid, profile.tables[kind].columns, profile.exact, notes)
            for kind, grid in self.grids.items()
            if kind != PLAN
        }
        self.further: dict[str, Table] = {kind: table for kind, table in further.items() if table.rows}
        if known and not profile.exact:
            self._require_rows(further.keys() - self.further.keys())
        self.plan = self._plan(_per_piece(profile) if profile.per_piece else profile, notes)
        self.by_kind: dict[str, Table] = {PLAN: self.plan, **further}
        self.plan.order_statuses = order_statuses(self.further["orders"]) if "orders" in self.further else {}
        for table in self.by_kind.values():
            table.known = known

    def _plan(self, profile: Profile, notes: list[str]) -> PlanTable:
        grid, uses = self.grids[PLAN], profile.plan.columns
        source = str(self.layout[PLAN]) if "product" in uses or self.layout[PLAN].is_added else ""
        is_wide = bool(profile.plan.stages)
        plan = unpivoted(grid, profile, notes, source) if is_wide else PlanTable(grid, uses, profile, notes, source)
        if "product" in uses:
            if "orders" not in self.further or "product" not in self.further["orders"].uses:
                raise InputError("a `product` joins a routing to orders, but no table of orders has rows with one")
            plan = joined(plan, self.further["orders"])
        if has_a_rate(plan.uses) and "quantity" not in plan.uses:
            raise InputError("a time per piece needs a quantity; name it with --column quantity=HEADER")
        return plan

    def _require_rows(self, empty: set[str]) -> None:
        """A plant may have no downtime, overtime, setups or holidays tonight. It cannot have none of the rest."""
        for kind in sorted(empty & {"orders", "resources", "shifts"}):
            raise CellError(f"{self.layout[kind]} has only its header, so it may have been cut off", THE_PLAN)

    def _about_hidden_rows(self) -> list[Caution]:
        hidden = {
            kind: [n for n, _ in grid.rows if n in self.layout[kind].hidden_rows] for kind, grid in self.grids.items()
        }
        return [
            Caution(f"Hidden rows of {self.layout[kind]} were read: {some_rows(rows)}. See --hidden-rows skip.")
            for kind, rows in hidden.items()
            if rows
        ]


def _per_piece(profile: Profile) -> Profile:
    def renamed(uses: Uses) -> Uses:
        return {"cycle_time" if field == "duration" else field: use for field, use in uses.items()}

    plan = profile.plan
    if any({"duration", "cycle_time"} <= uses.keys() for uses in (plan.columns, *plan.stages.values())):
        raise InputError("--per-piece: the table has a time per piece beside its duration")
    stages = {name: renamed(uses) for name, uses in plan.stages.items()}
    return profile.with_table(PLAN, plan.but(columns=renamed(plan.columns), stages=stages))
