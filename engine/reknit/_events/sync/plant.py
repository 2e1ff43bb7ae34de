"""The resources and calendars after an export."""

from collections.abc import Callable
from zoneinfo import ZoneInfo

from reknit._events.sync.hours import merged_downtime, merged_overtime, reported_breakdowns
from reknit._events.sync.ledger import Fields, Ledger, built, said_of
from reknit._model.downtime import clock_of
from reknit._model.event import Breakdown
from reknit._model.export import Export
from reknit._model.outcome import Edit
from reknit._model.parts import Era, Resource
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._model.shifts import Calendar

_HOURS: dict[str, Callable[..., object]] = {"unavailable": merged_downtime, "overtime": merged_overtime}


class MergedPlant:
    """`retimed` are the resources whose hours or speed have changed. `breakdowns` are still to be reported."""

    def __init__(self, schedule: Schedule, export: Export, ledger: Ledger, at: int) -> None:
        self._schedule, self._ledger, self._at = schedule, ledger, at
        self._old: dict[str | None, Calendar] = {calendar.id: calendar for calendar in schedule.calendars}
        self._new = self._old | {calendar.id: calendar for calendar in export.values.calendars}
        self._has_a_past = schedule.now > 0 or any(has_started(activity, schedule) for activity in schedule.activities)
        self.breakdowns: list[Breakdown] = []
        self.retimed: set[str | None] = set()
        said = {part.id: said_of("resources", part, row) for part, row in export.rows("resources")}
        self.resources = [self._merged(known, said.pop(known.id, {})) for known in schedule.resources]
        self.resources += [self._added(name, fields) for name, fields in said.items()]
        self.retimed |= {team.id for team in self.resources if not self.retimed.isdisjoint(team.members)}
        self.calendars = self._calendars(export)

    def _added(self, name: str, said: Fields) -> Resource:
        self._ledger.added("resources", name)
        self._ledger.remember("resources", resource := built(Resource, {"id": name, **said}), said)
        return resource

    def _merged(self, known: Resource, said: Fields) -> Resource:
        ledger, now, resource = self._ledger, self._schedule.now, known
        if news := ledger.news("resources", known, said):
            if "unavailable" in news:
                self.breakdowns += reported_breakdowns(self._schedule, known, news["unavailable"], ledger, self._at)
            for field in (field for field in _HOURS if field in news):
                news[field] = _HOURS[field](known, news[field], ledger.last_said("resources", known, field), now)
            uncounted = {"capacity": 1} if known.members and "members" in news and "capacity" not in said else {}
            resource = built(Resource, known.__dict__ | uncounted | news)
        resource = ledger.changed("resources", known, self._with_its_past(known, resource))
        ledger.remember("resources", resource, said)
        if resource is not known or self._old.get(known.calendar) != self._new.get(known.calendar):
            self.retimed.add(known.id)
        return resource

    def _with_its_past(self, known: Resource, resource: Resource) -> Resource:
        """Of two changes at one moment, only the first ends anything that has held."""
        now, calendar = self._schedule.now, self._old.get(known.calendar)
        is_alike = known.speed == resource.speed and self._is_alike_so_far(calendar, self._new.get(resource.calendar))
        is_alike = is_alike and set(known.members) == set(resource.members)
        if is_alike or not self._has_a_past or (known.former and known.former[-1].until == now):
            return resource
        return resource.model_copy(
            update={
                "former": [*known.former, Era(until=now, calendar=calendar, speed=known.speed, members=known.members)]
            }
        )

    def _is_alike_so_far(self, old: Calendar | None, new: Calendar | None) -> bool:
        if old is None or new is None or (clock := clock_of(self._schedule)) is None:
            return old is new
        today = clock.moment(self._schedule.now).astimezone(ZoneInfo(old.time_zone)).date()
        is_to_come = all(day > today for day in set(old.holidays) ^ set(new.holidays))
        return (old.time_zone, old.shifts) == (new.time_zone, new.shifts) and is_to_come

    def _calendars(self, export: Export) -> list[Calendar]:
        """One that a whole export lacks goes once no resource needs it, for its past either."""
        needed = {resource.calendar for resource in self.resources} | {own.id for own in export.values.calendars}
        needed |= {era.calendar.id for resource in self.resources for era in resource.former if era.calendar}
        kept, edits = [], self._ledger.edits
        for calendar in self._new.values():
            if calendar.id not in needed and export.gives("calendars") and not export.is_partial:
                edits.append(Edit("calendar", calendar.id, "removed"))
                continue
            kept.append(calendar)
            if (old := self._old.get(calendar.id)) is None:
                edits.append(Edit("calendar", calendar.id, "added"))
            elif fields := [field for field, value in calendar if value != getattr(old, field)]:
                edits.append(Edit("calendar", calendar.id, "changed", fields))
        return kept
