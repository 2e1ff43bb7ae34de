"""A plan's activities, orders, lags and routes."""

from typing import Any

from reknit._files.notes import Caution
from reknit._files.plain import Document
from reknit._files.tables.applying.plan import reports, routing
from reknit._files.tables.applying.plan.assignment import assign_resources
from reknit._files.tables.applying.plan.costs import add_costs
from reknit._files.tables.applying.plan.crews import add_crews
from reknit._files.tables.applying.plan.helpers import Hosts, add_helpers, hosts_of
from reknit._files.tables.applying.plan.identities import give_known_ids
from reknit._files.tables.applying.plan.machines import machines_of
from reknit._files.tables.applying.plan.operations import Operation, Operations
from reknit._files.tables.applying.plan.orders import orders_of
from reknit._files.tables.applying.plan.pieces import add_quantities
from reknit._files.tables.applying.plan.progress import progress_in
from reknit._files.tables.applying.plan.work import Rules, Work
from reknit._files.tables.applying.plan_table import PlanTable
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.fields import OWN_RELEASE, PROGRESS
from reknit._files.tables.profile.model import Profile
from reknit._files.tables.spelling import cells
from reknit._files.tables.spelling.routes import routes_in


class Contents:
    """`reported_until` is the latest actual time. `spans` are those of `Work`, by activity.

    The `operations` include those that are left out of the activities. `timeless` has the states that an export
    reports without a time. `forks` are the choices that the rows make, and include those with only one option.
    """

    def __init__(self, table: PlanTable, timing: Timing, profile: Profile, forecasts: bool) -> None:
        self._table, self._timing, self._profile = table, timing, profile
        self.hosts: Hosts = {}
        knows_downtime = not profile.tables.keys().isdisjoint(("downtime", "shifts", "holidays"))
        work, steps = Work(table, timing, Rules(not profile.duration_includes_setup, knows_downtime)), self._steps()
        routes = self._routes()
        operations = [] if table.is_bare else Operations(table, steps, routes).of(self._rows(work, steps, routes))
        self.operations = operations
        add_quantities(table, timing.decimal_mark, operations)
        if table.known:
            give_known_ids(table, timing, table.known, operations)
        gone, self.timeless = reports.to_leave_out(table, timing, operations)
        forks = routing.routes_of(table, operations, gone, profile.sequence)
        self.constraints, self.sequence = routing.lags(table, timing, operations, gone, profile.sequence, forks)
        operations = [operation for operation in operations if operation.rows[0] not in gone]
        timed = [operation for operation in operations if operation.activity["id"] not in self.timeless]
        self.reported_until = reports.add_reports(table, timing, timed, forecasts)
        self.forks = forks.choices(timing, set(self.timeless))
        reports.park_held_work(table, operations)
        assign_resources(table, timing.speeds, operations)
        self.orders = orders_of(table, timing, operations, self.constraints)
        self.activities = [operation.activity for operation in operations]
        self.rows = {o.activity["id"]: table.row_numbers[o.rows[0]] for o in operations}
        self.spans = {o.activity["id"]: work.spans[i] for o in operations for i in _unreported(o) if i in work.spans}

    def _rows(self, work: Work, steps: list[str], routes: list[tuple[str, ...]]) -> dict[int, Document]:
        table = self._table
        orders, machines = table.evened("order"), machines_of(table, self._profile.machine_lists)
        if any(orders) and not all(orders) and not table.exact:
            first = table.row_numbers[orders.index("")]
            table.notes.append(Caution(f"Rows without an order stand alone, with no lags; the first is row {first}."))
        if any(routes):
            steps = [step and f"{own}{step}" for own, step in zip(routes, steps, strict=True)]
        hosts = self.hosts = hosts_of(table, self._timing, orders, steps)
        rows: dict[int, Document] = {i: {"order": order or None} for i, order in enumerate(orders) if i not in hosts}
        for key, values in self._properties().items():
            for i, row in rows.items():
                if values[i] is not None:
                    row[key] = values[i]
        for i, row in rows.items():
            row |= work.of(i, machines[i], row.get("interruptible", False), "state" in row)
        add_crews(table, self._timing, rows)
        add_helpers(table, self._timing, hosts, machines, rows)
        add_costs(table, self._timing, rows)
        return rows

    def _routes(self) -> list[tuple[str, ...]]:
        table = self._table
        if "route" not in table.columns:
            return [()] * len(table.rows)
        texts = set(table.texts("route"))
        lists = {text: routes_in(text, texts) for text in texts}
        spelling = table.spelling("route", (route for text in table.texts("route") for route in lists[text]))
        lists = {text: tuple(dict.fromkeys(map(spelling.__getitem__, own))) for text, own in lists.items()}
        return list(map(lists.__getitem__, table.texts("route")))

    def _properties(self) -> dict[str, list[Any]]:
        table = self._table
        parsers = {"pinned": cells.pin, "interruptible": cells.flag, "state": _state}
        columns: dict[str, list[Any]] = {
            field: table.values(field, parse) for field, parse in parsers.items() if field in table.columns
        }
        columns |= table.descriptions()
        if "family" in table.columns:
            columns["family"] = [family or None for family in table.evened("family")]
        if OWN_RELEASE in table.columns:
            columns["release"] = self._timing.ticks(OWN_RELEASE)
        if not table.columns.keys().isdisjoint(PROGRESS):
            columns["progress"] = progress_in(table, self._timing)
        return columns

    def _steps(self) -> list[str]:
        """Ids that recur are steps, and the names of operations may be."""
        table, ids = self._table, self._table.texts("activity")
        if "step" in table.columns or table.exact:
            return table.texts("step")
        if len(set(ids)) < len(ids) and any(ids):
            return ids
        return table.texts("name" if self._profile.names_are_steps else "step")


def _unreported(operation: Operation) -> list[int]:
    return [] if "state" in operation.activity or "start" not in operation.activity else operation.rows


def _state(text: str) -> str:
    if text.casefold() not in ("running", "done"):
        raise ValueError("should be running, done or empty")
    return text.casefold()
