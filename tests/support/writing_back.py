"""Writing a changed schedule back into the table that it came from."""

import warnings

import reknit


def with_places(schedule, places):
    """Each activity that is named gets a start, a start and a machine, other fields, or with None no place."""
    document = schedule.model_dump()
    for activity in (activity for activity in document["activities"] if activity["id"] in places):
        new = places[activity["id"]]
        new = dict(zip(("start", "resource"), new, strict=True)) if isinstance(new, tuple) else new
        new = {"start": None, "resource": None} if new is None else new if isinstance(new, dict) else {"start": new}
        activity |= {"end": None} | new
        if activity["resource"] and activity["resource"] not in activity["resources"]:
            activity["resources"] += [activity["resource"]]
        if activity["resource"] not in (None, *(resource["id"] for resource in document["resources"])):
            document["resources"] += [{"id": activity["resource"]}]
    return reknit.Schedule.model_validate(document)


def wall_places(schedule):
    unit = {"second": 1, "minute": 60, "hour": 3600}[schedule.time_unit]
    zero = schedule.origin.timestamp() if schedule.origin else 0
    return {
        a.id: None if a.start is None else (zero + unit * a.start, a.resource, *(need.resource for need in a.needs))
        for a in schedule.activities
    }


class Table:
    """A planner's file. Written back unchanged, it must keep every byte."""

    def __init__(self, folder, content, name="plan.csv", **options):
        self.path, self.options, self.notes = folder / name, options, []
        self.new = self.path.with_stem("new")
        self.path.write_bytes(content if isinstance(content, bytes) else content.encode())
        self.schedule = reknit.import_schedule(self.path, options).schedule
        assert self.write(self.schedule) == self.path.read_bytes()

    def write(self, schedule, **more):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            reknit.export(schedule, self.new, like=self.path, options=self.options, **more)
        self.notes = [str(warning.message) for warning in caught]
        return self.new.read_bytes()

    def round_trip(self, schedule):
        """The new table must import to the schedule's places."""
        data = self.write(schedule)
        assert wall_places(reknit.import_schedule(self.new, self.options).schedule) == wall_places(schedule)
        assert not self.says("import")
        return data

    def moved(self, places):
        """Return the lines below the header."""
        return self.round_trip(with_places(self.schedule, places)).decode().splitlines()[1:]

    def says(self, phrase):
        return any(phrase in note for note in self.notes)
