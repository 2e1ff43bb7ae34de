"""What a new row says beside its place. A sync would take an empty cell for the news that there is no such thing."""

import re
from collections import defaultdict
from datetime import datetime, time

from reknit._files.tables.exporting.rows import day_ending_at
from reknit._files.tables.spelling import cells
from reknit._files.tables.writing_back.files.edits import Edits
from reknit._files.tables.writing_back.lines import Entry, Line
from reknit._files.tables.writing_back.places import Places
from reknit._files.tables.writing_back.source import Source
from reknit._files.tables.writing_back.times import Times
from reknit._model.choices import Choice, Route, named_by
from reknit._model.parts import Activity, Constraint, Order
from reknit._model.quantities import share_of
from reknit._model.schedule_fields import is_finished
from reknit._time.clock import UNIT_SECONDS

_FLAGS = ("interruptible", "pinned")


class Terms:
    """A flag or a priority is spelt as in a row that has it, if there is one that has not begun."""

    def __init__(self, source: Source, entries: list[Entry], edits: Edits, times: Times, places: Places) -> None:
        self._source, self._edits, self._times, self._places = source, edits, times, places
        schedule, listed = places.schedule, {entry.id for entry in entries}
        self._orders = {order.id: order for order in schedule.orders}
        self._with_rows = {a.id: a for a in schedule.activities if a.id in listed or not is_finished(a, schedule)}
        self._into = defaultdict[str, list[Constraint]](list)
        for link in (link for link in schedule.constraints if link.predecessor in self._with_rows):
            self._into[link.successor].append(link)
        self._blocking = {link.predecessor for link in schedule.constraints if link.blocking}
        self._choices = defaultdict[str, list[Choice]](list)
        for choice in schedule.choices if "route" in source.plan.columns else ():
            for name in named_by(choice):
                self._choices[name].append(choice)
        priorities = {order.id: order.priority for order in source.reading.schedule.orders}
        self._spelt = {
            (field, getattr(entry.was, field) if field in _FLAGS else priorities.get(entry.order)): text
            for entry in reversed(entries)
            for field in (*_FLAGS, "priority")
            for cell in entry.lines[0].cells(field)[:1]
            if entry.was and not entry.was.state and (text := edits.written(cell).strip())
        }

    def routes_of(self, activity: Activity) -> list[Route]:
        """A row cannot say that one choice lies within another."""
        choices = self._choices.get(activity.id, [])
        return [route for route in choices[0].options if activity.id in route.activities] if len(choices) == 1 else []

    def step_of(self, activity: Activity) -> str:
        routes = "+".join(route.id for route in self.routes_of(activity))
        label = activity.id.removeprefix(f"{activity.order}.")
        return label.removeprefix(f"{routes}.") if routes else label

    def write_a_run(self, line: Line, run: Activity) -> None:
        """The row is a copy of its step's, and these are what a later run has of its own."""
        self._write_flags(line, run)
        if run.durations:
            self._write_alternatives(line, run)

    def write_a_step(self, line: Line, activity: Activity, by_id: bool) -> None:
        """With `by_id`, a predecessor in the same order goes by its id too, and not by its step."""
        self._write_waits(line, links := self._into[activity.id])
        if not line.stage.name:
            names = (self._name(self._with_rows[link.predecessor], activity, by_id) for link in links)
            for cell in line.cells("predecessors")[:1]:
                self._edits.set(cell, "; ".join(dict.fromkeys(names)))
            self._write_alternatives(line, activity)
            self._write_flags(line, activity)
            self._write_the_route(line, activity)
            self._write_the_costs(line, activity)
            self._write(line, "blocking", True, "yes" if activity.id in self._blocking else "")
            self._write(line, "same_resource", True, "yes" if any(link.same_resource for link in links) else "")
        if line.row in self._edits.new_rows and (order := self._orders.get(activity.order or "")):
            self._write_an_order(line, order, activity)

    def _write_flags(self, line: Line, activity: Activity) -> None:
        for field in _FLAGS:
            value = getattr(activity, field)
            self._write(line, field, value, "yes" if value is True else value or "")

    def _write_the_route(self, line: Line, activity: Activity) -> None:
        if routes := self.routes_of(activity):
            self._write(line, "route", None, "; ".join(route.id for route in routes))
            self._write(line, "choice", None, self._choices[activity.id][0].id.removeprefix(f"{activity.order}."))
        if len(routes) == 1 and routes[0].cost:
            self._write(line, "route_cost", None, self._cost(line, "route_cost", routes[0].cost))

    def _write_the_costs(self, line: Line, activity: Activity) -> None:
        machines = activity.resources if line.has("alternatives") else [activity.resource or activity.resources[0]]
        costs = ((name, self._cost(line, "machine_cost", cost)) for name, cost in activity.costs.items())
        self._write(line, "machine_cost", None, cells.joined(pair for pair in costs if pair[0] in machines))

    def _cost(self, line: Line, field: str, ticks: int) -> str:
        if not line.has(field):
            return ""
        unit = self._source.plan.unit(field) or self._source.plan.units.get(field)
        number = f"{ticks * self._places.unit / (unit or 60) / line.use(field).factor:.10g}"
        return number.replace(".", self._times.mark or ".") + ("" if unit else " min")

    def _write_an_order(self, line: Line, order: Order, activity: Activity) -> None:
        if order.priority != 1:
            is_a_rank = self._source.reading.profile.most_urgent == "least" and order.priority
            number = f"{1 / order.priority if is_a_rank else order.priority:.15g}".replace(".", self._times.mark or ".")
            self._write(line, "priority", order.priority, number)
        if release := max(order.release or 0, activity.release or 0):
            self._times.write(line, "release", self._places.seconds(release))
        for field in ("due", "deadline"):
            self._write_a_date(line, field, self._places.seconds(getattr(order, field)))

    def _write_a_date(self, line: Line, field: str, seconds: int | None) -> None:
        """A due date at midnight is the day that ends then."""
        if seconds is not None and line.has(field):
            moment = self._times.moment(line, field, seconds) if self._times.are_dated else None
            if moment and (day := day_ending_at(moment)):
                seconds = round(datetime.combine(day, time.min, moment.tzinfo).timestamp())
            self._times.write(line, field, seconds)

    def _write_waits(self, line: Line, links: list[Constraint]) -> None:
        link = next((link for link in links if link.type == "end_to_start"), None)
        for field, ticks in (("min_wait", link.min or None), ("max_wait", link.max)) if link else ():
            if ticks is not None and line.has(field):
                self._times.write_length(line, field, ticks * self._places.unit)

    def _write_alternatives(self, line: Line, activity: Activity) -> None:
        timing, names = self._source.timing, activity.resources
        if activity.durations:
            tick, unit = timing.scale * UNIT_SECONDS[timing.unit], self._places.unit
            names = [f"{n} [{share_of(activity.durations.get(n, activity.duration), unit, tick)}]" for n in names]
        for cell in line.cells("alternatives"):
            between = re.search(r"[;,|/] ?", self._edits.sample(cell))
            self._edits.set(cell, (between[0] if between else "; ").join(names))

    def _write(self, line: Line, field: str, value: object, plainly: str) -> None:
        """A profile may read a flag from a column that says more, such as the status. No plain word fits there."""
        for cell in line.cells(field)[:1]:
            is_shared = any(cell in line.cells(other) for other in line.stage.fields if other != field)
            self._edits.set(cell, self._spelt.get((field, value), self._edits.text(cell) if is_shared else plainly))

    def _name(self, earlier: Activity, activity: Activity, by_id: bool) -> str:
        return earlier.id if by_id or earlier.order != activity.order else self.step_of(earlier)
