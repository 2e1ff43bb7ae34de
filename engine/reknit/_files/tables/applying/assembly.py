"""From a plan and its further tables to a schedule."""

import re
from functools import cached_property

from reknit._explain.check import check_but_for_overdue
from reknit._explain.violations import Violation
from reknit._explain.words import series
from reknit._files.options import ImportOptions
from reknit._files.plain import Document
from reknit._files.tables.applying.memory import add_memory
from reknit._files.tables.applying.plan.capacities import least_capacities
from reknit._files.tables.applying.plan.contents import Contents
from reknit._files.tables.applying.plan.pauses import work_within
from reknit._files.tables.applying.plan_table import NO_MACHINE
from reknit._files.tables.applying.plant import settings
from reknit._files.tables.applying.plant.calendars import calendars_of
from reknit._files.tables.applying.plant.choices import listed_choices, with_only
from reknit._files.tables.applying.plant.orders import with_listed
from reknit._files.tables.applying.plant.resources import Resources
from reknit._files.tables.applying.plant.setups import add_setups
from reknit._files.tables.applying.plant.stopgaps import stopgaps_of
from reknit._files.tables.applying.plant.windows import add_windows
from reknit._files.tables.applying.table import Table
from reknit._files.tables.applying.tables import Tables
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.profile.model import Profile
from reknit._files.tables.spelling.cells import loosely
from reknit._model.base import validated
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError


class Assembly:
    """With `forecasts`, running work that started late ends late. `shown` has the settings that the cells showed.

    An export keeps the `document` that its schedule was made from. Its choices are the `listed_choices` of a further
    table, and those of the `forks` of the plan's rows that have several options.
    """

    def __init__(self, tables: Tables, profile: Profile, name: str, flags: ImportOptions, forecasts: bool) -> None:
        plan, further, self.notes = tables.plan, tables.further, tables.plan.notes
        if "settings" in further:
            settings.require_readable(further["settings"])
        timing = Timing(plan, further, profile, flags.now)
        contents = Contents(plan, timing, profile, forecasts)
        self.rows, self.timing, self.operations, self.hosts = contents.rows, timing, contents.operations, contents.hosts
        self.timeless = contents.timeless
        self._idle = plan.idle | (profile.capacities.keys() - flags.capacities.keys())
        named = (text for table in (further.get("settings"), plan) if table for text in table.texts("schedule") if text)
        document: Document = {"id": profile.id or next(named, name), **timing.clock(contents.reported_until)}
        document |= settings.settings_of(further["settings"], timing) if "settings" in further else {}
        orders = with_listed(further["orders"], timing, contents.orders) if "orders" in further else contents.orders
        document |= self._plant(contents.activities, further, timing, profile)
        document |= {"orders": list(orders.values()), "activities": contents.activities}
        document["constraints"] = contents.constraints
        self.forks, self._choices = contents.forks, further.get("choices")
        self.listed_choices = self._listed_choices()
        document["choices"] = with_only(self.listed_choices, self.rows) + [f for f in self.forks if f["options"][1:]]
        document["stopgaps"] = stopgaps_of(further["stopgaps"], timing) if "stopgaps" in further else []
        if timing.memory is not None:
            add_memory(document, timing.memory, self.notes)
        self.schedule = self._validated(document)
        if contents.spans and (works := work_within(self.schedule, contents.spans, self.notes)):
            for activity in (activity for activity in contents.activities if activity["id"] in works):
                activity["duration"] = timing.speeds.duration_for(works[activity["id"]], activity["resource"])
            self.schedule = self._validated(document)
        self.document = document if plan.known else {}  # it can be large
        self.shown = timing.shown | {"sequence": contents.sequence}

    @cached_property
    def violations(self) -> list[Violation]:
        return [v for v in check_but_for_overdue(self.schedule) if self.timeless.keys().isdisjoint(v.activities)]

    def _listed_choices(self) -> list[Document]:
        if self._choices is None:
            return []
        return listed_choices(self._choices, self.timing, {o.activity["id"]: o.activity for o in self.operations})

    def _plant(
        self, activities: list[Document], further: dict[str, Table], timing: Timing, profile: Profile
    ) -> Document:
        resources = self.resources = Resources(activities, further, timing, self._idle)
        if profile.exact:
            self._note_lookalikes(resources)
        if profile.without_machine and NO_MACHINE in resources.by_id:
            resources.set_capacity(NO_MACHINE, "unlimited")
        for name, capacity in profile.capacities.items():
            try:
                resources.set_capacity(name, capacity)
            except ValueError as error:
                raise InputError(f"--capacity: {name!r} {error}") from None
        known = resources.listed | {name for name, resource in resources.by_id.items() if "capacity" in resource}
        known |= timing.known.resources.keys() if timing.known else set()
        for name, least in least_capacities(activities, timing.speeds, known, self.notes).items():
            resources.by_id[name]["capacity"] = least
        for kind, key in (("downtime", "unavailable"), ("overtime", "overtime")):
            if kind in further:
                add_windows(further[kind], resources, timing, key)
        if "setups" in further:
            families = {activity.get("family", "") for activity in activities} - {""}
            families |= timing.known.families if timing.known else set()
            add_setups(further["setups"], resources, timing, families)
        calendars = calendars_of(further, resources, timing, self.notes)
        return {"calendars": calendars, "resources": list(resources.by_id.values())}

    def _note_lookalikes(self, resources: Resources) -> None:
        """A slip in editing an export's name makes a second resource, unless a table of resources settles it."""
        alike: dict[str, list[str]] = {}
        for name in sorted(resources.by_id):
            alike.setdefault(loosely(" ".join(name.split())), []).append(name)
        slips = [names for names in alike.values() if len(names) > 1 and not resources.listed.issuperset(names)]
        if groups := [" / ".join(map(repr, names)) for names in slips]:
            self.notes.append(f"These names look alike, but were read as different resources: {series(groups)}.")

    def _validated(self, document: Document) -> Schedule:
        """A table has no `activities[3]`, so a complaint names the row, or else the id."""

        def place(match: re.Match[str]) -> str:
            name = document[match[1]][int(match[2])].get("id", "")
            if match[1] == "choices" and (table := self._choices) and name in table.texts("choice"):
                return f"{table.source}{table.some_rows([table.texts('choice').index(name)])}, activities: "
            return f"row {self.rows[name]}, " if match[1] == "activities" else f"{match[1][:-1]} {name[:60]!r}, "

        try:
            return validated(Schedule, document)
        except InputError as error:
            parts = r"(?:^|(?<=; ))(activities|resources|orders|calendars|choices)\[(\d+)\](?:\.|: )"
            try:
                message = re.sub(parts, place, str(error))
            except IndexError:  # a user's own text looked like a place
                message = str(error)
            raise InputError(message) from None
