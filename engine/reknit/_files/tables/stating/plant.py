"""What the further tables state of the resources and the calendars."""

from reknit._files.plain import Document, holds_of
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.reading import Reading
from reknit._files.tables.fields import MACHINE_SPEED
from reknit._files.tables.spelling.cells import loosely
from reknit._model.parts import Resource

_BY_TABLE = {"downtime": "unavailable", "overtime": "overtime", "setups": "setups"}
_BY_COLUMN = ("capacity", "calendar", "speed", "repair_time", "members", "name", "attributes")


class StatedPlant:
    """A table of downtime, overtime or setups speaks for every resource, also for one that has no row in it."""

    def __init__(self, reading: Reading, known: Known) -> None:
        self._reading, self._known, self._tables = reading, known, reading.tables.further
        self._lists = [key for kind, key in _BY_TABLE.items() if kind in reading.tables.by_kind]
        self._capacities = set(map(loosely, reading.profile.capacities))
        self._with_speeds = set(reading.tables.plan.texts("machine")) if self._has_speeds() else set()

    def document(self, activities: list[Document]) -> Document:
        """An export with none of the schedule's resources must stay recognisable as another plant's."""
        plant, holds = self._reading.assembly.resources, (hold for a in activities for hold in holds_of(a))
        named = plant.listed | {name for hold in holds for name in (*hold["resources"], hold.get("resource"))}
        is_foreign = bool(named) and named.isdisjoint(self._known.resources)
        resources = [
            stated
            for resource in self._reading.schedule.resources
            for stated in [self._resource(resource)]
            if resource.id in named or (len(stated) > 1 and not (is_foreign and resource.id in self._known.resources))
        ]
        return self._calendars() | {"resources": resources}

    def _has_speeds(self) -> bool:
        return "resources" not in self._tables and MACHINE_SPEED in self._reading.tables.plan.columns

    def _calendars(self) -> Document:
        keys = {"id", *(kind for kind in ("shifts", "holidays") if kind in self._reading.tables.by_kind)}
        if keys == {"id"} or not self._reading.schedule.calendars:
            return {}
        calendars = self._reading.schedule.calendars
        return {"calendars": [own.model_dump(mode="json", include={*keys, "time_zone"}) for own in calendars]}

    def _resource(self, resource: Resource) -> Document:
        values, known = resource.model_dump(mode="json"), self._known.resources.get(resource.id)
        is_listed = resource.id in self._reading.assembly.resources.listed
        keys = [key for key in _BY_COLUMN if is_listed and key in self._tables["resources"].columns]
        if loosely(resource.id) in self._capacities or (known is None and "capacity" in values):
            keys.append("capacity")
        if resource.id in self._with_speeds:
            keys.append("speed")
        if resource.calendar is not None and self._gets_its_calendar(resource, known):
            keys.append("calendar")
        stated = {key: values.get(key, [] if key == "members" else None) for key in keys}
        return {"id": resource.id} | stated | {key: values.get(key, []) for key in self._lists}

    def _gets_its_calendar(self, resource: Resource, known: Resource | None) -> bool:
        """That a resource follows the plant's only calendar is a guess, unless one of the two is new."""
        if resource.id in self._reading.assembly.resources.with_shifts:
            return True
        if self._tables.keys().isdisjoint(("shifts", "holidays")):
            return False
        is_new = resource.calendar not in self._known.calendars
        return known is None or known.calendar == resource.calendar or (known.calendar is None and is_new)
