"""The work that an export lacks."""

from collections.abc import Container

from reknit._events.sync.ledger import Ledger
from reknit._events.sync.work import MergedWork
from reknit._model.baseline import ARCHIVED, LACKING, UNLISTED, Kind
from reknit._model.export import Export
from reknit._model.parts import Activity, Order, progress_of
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started, is_finished


class Departures:
    """`activities` and `orders` are what is left. Of the `removed`, the `unexplained` count towards a file cut short.

    An order that came by event is the export's as soon as that gives it a routing.
    """

    def __init__(self, schedule: Schedule, export: Export, work: MergedWork, ledger: Ledger, is_forced: bool) -> None:
        self._schedule, self._export, self._work, self._ledger = schedule, export, work, ledger
        self._routed = {row.order for row in export.values.activities}
        self._by_event = ledger.before.marked("orders", UNLISTED) & work.orders.keys()
        self._with_new_ids = self._by_event & {activity.order for activity in work.added}
        self._staying: dict[str, None] = {}
        # A partial export that gives an order no work more likely means to change only the order.
        self._is_cautious = export.is_partial and not is_forced
        lacking = [a for a in schedule.activities if a.id not in work.rows] if export.gives("activities") else []
        self.removed = [activity for activity in lacking if self._goes(activity)]
        explained = self._by_event | {order.id for order in work.orders.values() if order.cancelled}
        self.unexplained = [activity.id for activity in self.removed if activity.order not in explained]
        self.unexplained = [name for name in self.unexplained if name not in work.heirs]
        for activity in self.removed:
            ledger.removed("activities", activity.id)
            if activity.pinned:
                message = f"The export lacks activity {activity.id}, so that is removed although it was pinned."
                ledger.tell("activity", activity.id, "listed", False, True, message, "export")
        out = {activity.id for activity in self.removed}
        self.activities = [work.changed.get(a.id, a) for a in schedule.activities if a.id not in out] + work.added
        self.orders = list(work.orders.values()) if export.is_partial else self._orders_left()
        if not export.is_partial:
            self._note_who_has_what()
        for name in self._staying:
            ledger.tell("order", name, "listed", False, True, f"The export lacks the work of order {name}. It stays.")

    def _goes(self, activity: Activity) -> bool:
        step, order = self._work.steps.get(activity.id, activity.id), self._work.orders.get(activity.order or "")
        is_listed = step in self._work.rows or step in self._work.echoed
        if not is_listed and activity.id in self._work.heirs:
            return not has_started(activity, self._schedule)
        if is_listed or (self._export.is_partial and activity.order not in self._work.named):
            return False
        is_worth_telling = not is_finished(activity, self._schedule) and not (order and order.cancelled)
        if order is not None and order.id not in self._routed and (order.id in self._by_event or self._is_cautious):
            self._staying |= {order.id: None} if is_worth_telling else {}
            return False
        was_lacking = LACKING in self._ledger.before.activities.get(step, ())
        is_a_remake = progress_of(activity).remade and activity.order in self._routed  # of which no ERP knows
        if not (was_lacking or is_a_remake or has_started(activity, self._schedule)):
            return True
        if not was_lacking:
            self._ledger.mark("activities", step, LACKING, self._schedule.now)
        if is_worth_telling:
            message = f"The export lacks activity {activity.id}, which the floor has begun or added. It stays"
            message += " until its finish is reported." if activity.state else "."
            self._ledger.tell("activity", activity.id, "listed", False, True, message)
        elif activity.order in self._with_new_ids and not was_lacking:
            message = f"The export lacks activity {activity.id}, which the floor has finished. If it has that work"
            message += " under another id, report it as finished there too, or it is made twice."
            self._ledger.tell("activity", activity.id, "listed", False, True, message)
        return False

    def _orders_left(self) -> list[Order]:
        kept = self._work.named | self._by_event | {activity.order for activity in self.activities}
        gone = [name for name in self._work.orders if name not in kept] if self._export.gives("orders") else []
        for name in gone:
            self._ledger.removed("orders", name)
        return [order for order in self._work.orders.values() if order.id in kept or not gone]

    def _note_who_has_what(self) -> None:
        for name in self._by_event & self._routed:
            self._ledger.mark("orders", name, UNLISTED, None)
        self._date_the_archived("activities", self._work.rows)
        self._date_the_archived("orders", self._work.named | self._routed)

    def _date_the_archived(self, kind: Kind, listed: Container[str | None]) -> None:
        for name, entry in getattr(self._ledger.before, kind).items():
            if ARCHIVED in entry and (name in listed) == (LACKING in entry):
                self._ledger.mark(kind, name, LACKING, None if name in listed else self._schedule.now)
