"""Which orders and activities there are after an export."""

from collections import defaultdict
from typing import Any

from reknit._events.sync.activities import merged_step, new_activity
from reknit._events.sync.ledger import Ledger, built, said_of
from reknit._model.baseline import ARCHIVED, EXPORTED, UNLISTED, Kind, as_json
from reknit._model.export import Export
from reknit._model.parts import Activity, Order, progress_of
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started, is_finished
from reknit._problem.plant_tables import work_of


class MergedWork:
    """Most exports know only steps, and not the runs into which the floor has split them.

    `steps` has the step of each later run, and `echoed` are the steps whose runs the export lists after all.
    `passed_over` are the rows that are archived, cancelled or rejoined. `gone` is what counts towards a file cut short.
    """

    def __init__(self, schedule: Schedule, export: Export, ledger: Ledger) -> None:
        self._schedule, self._export, self._ledger = schedule, export, ledger
        self._index, self.rows = work_of(schedule).activities.index, {row.id: row for row in export.values.activities}
        self.steps = {a.id: a.progress.rest_of for a in schedule.activities if a.progress and a.progress.rest_of}
        self.later_runs = defaultdict[str, list[Activity]](list)
        for name, step in self.steps.items():
            self.later_runs[step].append(schedule.activities[self._index[name]])
        self.echoed = {self.steps[name] for name in self.steps.keys() & self.rows.keys()}
        self.named = {order.id for order in export.values.orders}
        self.changed: dict[str, Activity] = {}
        self.added: list[Activity] = []
        self.removed: list[Activity] = []
        self.passed_over: set[str] = set()
        self.gone: list[str] = []
        self._orders = {order.id: order for order in schedule.orders}
        self._archived_orders: dict[str | None, Order] = {}
        self._merge_orders()
        self._merge_activities()
        if export.gives("activities"):
            self._take_out_work()
        out = {activity.id for activity in self.removed}
        self.activities = [self.changed.get(a.id, a) for a in schedule.activities if a.id not in out] + self.added
        if not export.is_partial:
            self._take_out_orders()
        self.orders = list(self._orders.values())

    def _merge_orders(self) -> None:
        ledger = self._ledger
        for part, row in self._export.rows("orders"):
            known, entry = self._orders.get(part.id), ledger.before.orders.get(part.id)
            if known is not None and entry is None and _says_the_same("orders", part, row, known):
                continue
            said = said_of("orders", part, row)
            if known is not None:
                news = ledger.news("orders", known, said)
                order = self._orders[part.id] = ledger.changed("orders", known, built(Order, known.__dict__ | news))
                ledger.remember("orders", order, said)
                ledger.compare("orders", known, order, {"cancelled": False} | said if order.cancelled else said, news)
            elif entry is not None and ARCHIVED in entry:
                is_cancelled = part.cancelled or "cancelled" in entry
                order = self._archived_orders[part.id] = part.model_copy(update={"cancelled": is_cancelled})
                if order.cancelled and not part.cancelled:
                    ledger.disagree("order", part.id, "cancelled", False, True)
            else:
                self._add_order(part)

    def _add_order(self, part: Order) -> None:
        self._orders[part.id] = built(Order, part.__dict__)
        self._ledger.added("orders", part.id)

    def _merge_activities(self) -> None:
        activities, entries = self._schedule.activities, self._ledger.before.activities
        for part, row in self._export.rows("activities"):
            if (a := self._index.get(part.id)) is None:
                self._add_activity(part, row)
            elif part.id in entries or not _says_the_same("activities", part, row, activities[a]):
                runs = [activities[a], *(() if part.id in self.echoed else self.later_runs.get(part.id, ()))]
                merged = merged_step(self._schedule, runs, part, said_of("activities", part, row), self._ledger)
                self.changed |= {run.id: run for run in merged}
                self._ledger.mark("activities", part.id, UNLISTED, False)

    def _add_activity(self, part: Activity, row: dict[str, Any]) -> None:
        step = progress_of(part).rest_of or part.id
        order = self._orders.get(part.order or "") or self._archived_orders.get(part.order)
        is_archived = ARCHIVED in self._ledger.before.activities.get(step, ())
        if is_archived or step in self._index or (order is not None and order.cancelled and part.state is None):
            self.passed_over.add(part.id)
            return
        if order is not None and order.id not in self._orders:
            self._add_order(order)
        self.added.append(new_activity(part, said_of("activities", part, row), self._ledger))

    def _take_out_work(self) -> None:
        """An order that came by event is the export's as soon as that gives it a routing."""
        ledger, routed = self._ledger, {row.order for row in self._export.values.activities}
        came_by_event, unlisted = (ledger.before.marked(kind, UNLISTED) for kind in ("orders", "activities"))
        for activity in (a for a in self._schedule.activities if a.id not in self.rows):
            step, order = self.steps.get(activity.id, activity.id), self._orders.get(activity.order or "")
            is_spoken_for = not self._export.is_partial or activity.order in self.named
            if (
                step in self.rows
                or not is_spoken_for
                or (activity.order in came_by_event and activity.order not in routed)
            ):
                continue
            if step not in unlisted and not has_started(activity, self._schedule):
                self.removed.append(activity)
                ledger.removed("activities", activity.id)
                self.gone += (
                    [] if order is not None and (order.cancelled or order.id in came_by_event) else [activity.id]
                )
            elif order is None or order.id in routed or order.id in self.named or not self._export.gives("orders"):
                ledger.mark("activities", step, UNLISTED, True)
                if not is_finished(activity, self._schedule) and not (order and order.cancelled):
                    self._stays("activity", activity.id)

    def _take_out_orders(self) -> None:
        """One that has started work stays with it. What is archived need not be kept out once no export has it."""
        ledger, routed = self._ledger, {row.order for row in self._export.values.activities}
        came_by_event = ledger.before.marked("orders", UNLISTED)
        for name in came_by_event & routed:
            ledger.mark("orders", name, UNLISTED, False)
        for name in ledger.before.marked("activities", ARCHIVED) - self.rows.keys():
            ledger.forget("activities", name)
        if not self._export.gives("orders"):
            return
        for name in ledger.before.marked("orders", ARCHIVED) - self.named:
            ledger.forget("orders", name)
        lacking = {name: list[Activity]() for name in self._orders if name not in self.named and name not in routed}
        for activity in (activity for activity in self.activities if activity.order in lacking) if lacking else ():
            lacking[str(activity.order)].append(activity)
        for name, left in lacking.items():
            if left or name in came_by_event:
                ledger.mark("orders", name, UNLISTED, True)
                if not self._orders[name].cancelled and not all(is_finished(own, self._schedule) for own in left):
                    self._stays("order", name)
            else:
                del self._orders[name]
                ledger.removed("orders", name)

    def _stays(self, noun: str, name: str) -> None:
        message = f"The export lacks {noun} {name}, which has started or has come by an event. It stays."
        self._ledger.overrule(noun, name, "listed", False, True, message)


def _says_the_same(kind: Kind, part: Any, row: dict[str, Any], known: Activity | Order) -> bool:
    """Nearly every row does, so this is kept quick."""
    theirs, ours, exported = part.__dict__, known.__dict__, EXPORTED[kind]
    for field in row:
        if (
            theirs[field] != ours[field]
            and field in exported
            and as_json(field, theirs[field]) != as_json(field, ours[field])
        ):
            return False
    return True
