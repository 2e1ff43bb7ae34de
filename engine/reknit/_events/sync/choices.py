"""The choices after an export. It says which routes there are, and the schedule says which are taken."""

from collections import defaultdict
from typing import Any

from reknit._events.sync.ledger import Ledger
from reknit._events.sync.work import MergedWork
from reknit._model.baseline import ARCHIVED, STILL_NAMED
from reknit._model.choice_edits import pruned, route_with, taking, with_later_runs
from reknit._model.choices import Choice, Route, left_out_by, named_by
from reknit._model.export import PLACE, Export
from reknit._model.modes import modes_of
from reknit._model.outcome import Edit
from reknit._model.parts import Activity
from reknit._model.quantities import step_of
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._problem.plant_tables import work_of
from reknit._support.errors import InputError, first_few


class MergedChoices:
    """A choice goes only if the export has all its unstarted work. `unpinned` has lost its pin with its route."""

    def __init__(
        self, schedule: Schedule, export: Export, work: MergedWork, activities: list[Activity], ledger: Ledger
    ) -> None:
        self.choices, self.unpinned = schedule.choices, list[Activity]()
        if not schedule.choices and not export.values.choices:
            return
        self._schedule, self._export, self._work, self._ledger = schedule, export, work, ledger
        self._present = {activity.id: activity for activity in activities}
        self._had, self._removed = work_of(schedule).activities.index, ledger.before.marked("activities", STILL_NAMED)
        for name in self._removed if export.has_own_choices and not export.is_partial else ():
            ledger.mark("activities", name, STILL_NAMED, None)
        known = {choice.id: choice for choice in schedule.choices}
        rows = enumerate(export.rows("choices"))
        said = {part.id: self._merged(k, part, row, known.get(part.id)) for k, (part, row) in rows}
        kept = {name: choice for name, choice in known.items() if name in said or not self._is_spoken_for(choice)}
        choices = [own if modes_of(own) else with_later_runs([own], work.heirs)[0] for own in (kept | said).values()]
        choices = pruned(choices, {name for own in choices for name in named_by(own) if name not in self._present})
        choices = [own for own in choices if own.id in known or not all(map(self._is_cancelled, named_by(own)))]
        later = defaultdict(list)
        for run in (name for name in work.steps if name in self._present):
            later[work.steps[run]].append(run)
        wishes = {part.id: part.chosen for part in export.values.choices}
        choices = [self._decided(own, known.get(own.id), wishes.get(own.id)) for own in with_later_runs(choices, later)]
        self.choices = [self._noted(known.get(choice.id), choice) for choice in choices]
        ledger.edits += [Edit("choice", name, "removed") for name in sorted(known.keys() - {c.id for c in choices})]

    def _merged(self, k: int, part: Choice, row: dict[str, Any], known: Choice | None) -> Choice:
        """An option keeps the work that stays although the export lacks it, such as a step that is done."""
        routes, options = {route.id: route for route in known.options} if known else {}, []
        for n, (route, written) in enumerate(zip(part.options, row["options"], strict=True)):
            self._refuse_unknown_work(f"{PLACE}.choices[{k}].options[{n}]", route)
            if (old := routes.get(route.id)) is not None:
                names = [name for name in old.activities if self._stays(name) and name not in named_by(part)]
                said = {key: getattr(route, key) for key in dict(written)}
                route = old.model_copy(update=said | {"activities": [*route.activities, *names]})
            options.append(route)
        if known is not None and modes_of(known):  # or the step would be done a second time
            dropped = routes.keys() - {route.id for route in options}
            options += [o for o in known.options if o.id in dropped and any(map(self._stays, o.activities))]
        said = {key: getattr(part, key) for key in row}
        return (known or part).model_copy(update=said | {"options": options, "chosen": None})

    def _is_cancelled(self, name: str) -> bool:
        order = self._work.orders.get(self._present[name].order or "")
        return order is not None and order.cancelled

    def _stays(self, name: str) -> bool:
        run = self._present.get(name)
        return run is not None and step_of(run) not in self._work.rows and has_started(run, self._schedule)

    def _refuse_unknown_work(self, place: str, route: Route) -> None:
        """A step that an export removes is remembered, so that the same export is good a second time."""
        for name in (name for name in route.activities if name not in self._work.rows):
            if name in self._had or name in self._removed:
                if name not in self._present:
                    self._ledger.mark("activities", name, STILL_NAMED, True)
            elif ARCHIVED not in self._ledger.before.activities.get(name, ()):
                raise InputError(f"{place}.activities: unknown activity {name!r}")

    def _is_spoken_for(self, choice: Choice) -> bool:
        """Modes are a part of their step's row, and so come and go with their activities."""
        work = [self._present[name] for name in named_by(choice) if name in self._present]
        if modes_of(choice) or not self._export.has_own_choices:
            return False
        if self._export.is_partial and not all(activity.order in self._work.named for activity in work):
            return False
        return all(step_of(a) in self._work.rows or has_started(a, self._schedule) for a in work)

    def _decided(self, choice: Choice, known: Choice | None, wish: str | None) -> Choice:
        """The export's `chosen` counts only where the schedule has none, and never against started or pinned work."""
        if choice is known:
            return choice
        routes, work = {route.id: route for route in choice.options}, list(map(self._present.get, named_by(choice)))
        placed = {a.id: a for a in work if a is not None and a.start is not None}
        is_open = known is not None and known.chosen is None
        first = next((name for name in (known and known.chosen, wish) if name in routes and not is_open), None)
        choice = choice.model_copy(update={"chosen": first})
        started = {name for name, activity in placed.items() if has_started(activity, self._schedule)}
        pinned = {name for name, activity in placed.items() if activity.pinned}
        if left_out_by(choice).isdisjoint(started | pinned if first else placed):
            return choice
        if (
            route := route_with(choice, started | pinned, placed.keys()) or route_with(choice, started, pinned)
        ) is None:
            names = first_few([repr(name) for name in sorted(started)], ", ")
            raise InputError(f"{PLACE}: choice {choice.id!r}, no option has all the work that has started: {names}")
        if first not in (None, route.id):
            self._ledger.disagree("choice", choice.id, "chosen", first, route.id)
        for name in sorted(pinned.difference(route.activities)):
            self.unpinned.append(placed[name].model_copy(update={"pinned": False}))
            message = f"The export leaves activity {name} off the route of {choice.id}, so it loses its pin."
            self._ledger.tell("activity", name, "pinned", False, placed[name].pinned, message, "export")
        return taking(choice, route)

    def _noted(self, old: Choice | None, new: Choice) -> Choice:
        """Return the old model if the new one says the same, since versions are compared by identity."""
        if old is None:
            self._ledger.edits.append(Edit("choice", new.id, "added"))
        elif fields := [field for field in Choice.model_fields if _meaning(old, field) != _meaning(new, field)]:
            self._ledger.edits.append(Edit("choice", new.id, "changed", fields))
        else:
            return old
        return new


def _meaning(choice: Choice, field: str) -> Any:
    """Neither the options nor their activities have an order."""
    if field != "options":
        return getattr(choice, field)
    return {route.id: route.__dict__ | {"activities": set(route.activities)} for route in choice.options}
