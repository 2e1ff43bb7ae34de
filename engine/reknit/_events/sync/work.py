"""The orders and activities that an export adds or changes."""

from collections import defaultdict
from itertools import takewhile
from typing import Any

from reknit._events.sync.activities import merged_step, new_activity
from reknit._events.sync.ledger import Ledger, built, said_of
from reknit._model.baseline import ARCHIVED, EXPORTED, LACKING, RESIZED, UNLISTED, Entry, Kind, as_json
from reknit._model.export import PLACE, Export
from reknit._model.modes import modes_of
from reknit._model.parts import Activity, Order, progress_of
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import work_of
from reknit._support.errors import InputError


class MergedWork:
    """Most exports know only steps, and not the runs into which the floor has split them.

    `steps` has the step of each later run, and `echoed` are the steps whose runs the export lists after all.
    `named` are the orders that it lists. `passed_over` are the rows that are archived, cancelled or rejoined.
    Where it lists a step with other modes than before, `heirs` has the new activities for each of the old.
    """

    def __init__(self, schedule: Schedule, export: Export, ledger: Ledger) -> None:
        self._schedule, self._ledger = schedule, ledger
        self._index, self.rows = work_of(schedule).activities.index, {row.id: row for row in export.values.activities}
        self.steps = {a.id: a.progress.rest_of for a in schedule.activities if a.progress and a.progress.rest_of}
        self.later_runs = defaultdict[str, list[Activity]](list)
        for name, step in self.steps.items():
            self.later_runs[step].append(schedule.activities[self._index[name]])
        self.echoed = {self.steps[name] for name in self.steps.keys() & self.rows.keys()}
        self.named = {order.id for order in export.values.orders}
        self.orders = {order.id: order for order in schedule.orders}
        self.changed: dict[str, Activity] = {}
        self.added: list[Activity] = []
        self.passed_over: set[str] = set()
        self._archived_orders: dict[str | None, Order] = {}
        self._closed = {name for name, entry in ledger.before.orders.items() if _is_closed(entry)}
        for part, row in export.rows("orders"):
            self._merge_order(part, row)
        self._closed |= {order.id for order in schedule.orders if self.orders[order.id].cancelled}
        for part, row in export.rows("activities"):
            self._merge_activity(part, row)
        self.heirs = self._heirs(export)

    def runs_for(self, name: str, schedule: Schedule) -> list[Activity]:
        """A row speaks for its activity, and for the later runs of that step up to the next that has a row."""
        later = [run.id for run in self.later_runs.get(self.steps.get(name, name), ())]
        later = later[later.index(name) + 1 :] if name in self.steps else later
        index, names = work_of(schedule).activities.index, [name, *takewhile(lambda own: own not in self.rows, later)]
        return [schedule.activities[index[own]] for own in names if own in index]

    def _heirs(self, export: Export) -> dict[str, list[str]]:
        """A step without modes has one activity, under its own id."""
        ours, theirs = (
            {choice.id: modes for choice in own.choices if (modes := modes_of(choice))}
            for own in (self._schedule, export.values)
        )
        heirs: dict[str, list[str]] = {}
        for step in ours | theirs:
            old = [name for name in ours.get(step, [step]) if name in self._index]
            new = [name for name in theirs.get(step, [step]) if name in self.rows]
            if new and set(old) != set(new):
                heirs |= {own: [name for name in new if name not in self._index] for own in old}
        return heirs

    def _merge_order(self, part: Order, row: dict[str, Any]) -> None:
        ledger, known, entry = self._ledger, self.orders.get(part.id), self._ledger.before.orders.get(part.id, {})
        if known is None and ARCHIVED in entry:
            self._archived_orders[part.id] = part
            if "cancelled" in entry and not part.cancelled:
                ledger.disagree("order", part.id, "cancelled", False, True)
        elif known is None:
            self._add_order(part)
        elif entry or not _says_the_same("orders", part, row, known):
            news = ledger.news("orders", known, said := said_of("orders", part, row))
            order = self.orders[part.id] = ledger.changed("orders", known, built(Order, known.__dict__ | news))
            ledger.remember("orders", order, said)
            ledger.compare("orders", known, order, {"cancelled": False} | said if order.cancelled else said, news)

    def _add_order(self, part: Order) -> None:
        self.orders[part.id] = built(Order, part.__dict__)
        self._ledger.added("orders", part.id)

    def _merge_activity(self, part: Activity, row: dict[str, Any]) -> None:
        if (a := self._index.get(part.id)) is None:
            return self._add_activity(part, row)
        known = self._schedule.activities[a]
        if part.id in self._ledger.before.activities or not _says_the_same("activities", part, row, known):
            if part.id in self.steps and "order" in row and part.order != known.order and part.progress is None:
                rest = f"the floor has given that id to a rest of {self.steps[part.id]!r}"
                raise InputError(f"{PLACE}: activity {part.id!r} is of another order, but {rest}; give it another id")
            merged = merged_step(
                self._schedule,
                self.runs_for(part.id, self._schedule),
                part,
                said_of("activities", part, row),
                self._ledger,
            )
            self.changed |= {run.id: run for run in merged}
            for mark in (LACKING, RESIZED):
                self._ledger.mark("activities", part.id, mark, None)
        return None

    def _add_activity(self, part: Activity, row: dict[str, Any]) -> None:
        """A new order that arrives cancelled brings only the work that has started."""
        step = progress_of(part).rest_of or part.id
        order = self.orders.get(part.order or "") or self._archived_orders.get(part.order)
        is_over = ARCHIVED in self._ledger.before.activities.get(step, ()) or part.order in self._closed
        if is_over or step in self._index or (order is not None and order.cancelled and part.state is None):
            self.passed_over.add(part.id)
            return
        if order is not None and order.id not in self.orders:
            self._add_order(order)
        self.added.append(new_activity(part, said_of("activities", part, row), self._ledger))


def _is_closed(entry: Entry) -> bool:
    """Another archived order may be opened again by a new step. Of these, the steps are not known."""
    return ARCHIVED in entry and ("cancelled" in entry or UNLISTED in entry)


def _says_the_same(kind: Kind, part: Any, row: dict[str, Any], known: Activity | Order) -> bool:
    """Nearly every row does, so this is kept quick."""
    theirs, ours = part.__dict__, known.__dict__
    differing = [field for field in row if theirs[field] != ours[field] and field in EXPORTED[kind]]
    return not differing or all(as_json(field, theirs[field]) == as_json(field, ours[field]) for field in differing)
