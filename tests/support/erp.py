"""Another system that exports tables night after night, and the schedule that follows it."""

import reknit
from reknit._internal import export_asking
from tests.support.builders import down, event, lag, need, plant, task

ORIGIN = "2026-05-04T00:00:00+02:00"
DAYS = [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "14:00"}]


class Erp:
    """Further tables are given by their kinds. `notes` are those of the latest reading."""

    def __init__(self, folder):
        self.folder, self.schedule, self.notes = folder, None, []

    def put(self, plan, options=None, **tables):
        schedule = reknit.import_schedule(self.written(plan, **tables), {"id": "plant"} | (options or {})).schedule
        is_unplanned = all(activity.start is None for activity in schedule.activities)
        self.schedule = reknit.plan(schedule, cutoff=0).schedule if is_unplanned else schedule

    def export(self, plan, options=None, **tables):
        read = export_asking(self.written(plan, **tables), self.schedule, reknit.ImportOptions(**options or {}), None)
        self.notes = read.notes
        return read.document

    def sync(self, plan, options=None, at=None, **tables):
        """Return the edits. Whatever is merged must give the same ids afterwards, and change nothing a second time."""
        export = self.export(plan, options, **tables)
        outcome = self.happen("plant.synced", export=export, force=True, at=self.schedule.now if at is None else at)
        again = self.export(plan, options, **tables)
        edits = self.happen("plant.synced", export=again, at=self.schedule.now).edits
        assert (ids(again), edits) == (ids(export), []), (ids(again), ids(export), edits)
        return sorted(" ".join([edit.action, edit.id, *edit.fields]) for edit in outcome.edits)

    def happen(self, kind, **data):
        outcome = reknit.recover(self.schedule, event(kind, **data), cutoff=0)
        self.schedule = outcome.schedule
        return outcome

    def activity(self, name):
        return next(activity for activity in self.schedule.activities if activity.id == name)

    def links(self):
        return sorted(f"{link.predecessor} > {link.successor}" for link in self.schedule.constraints)

    def says(self, phrase):
        return any(phrase in note for note in self.notes)

    def written(self, plan, **tables):
        for old in self.folder.glob("plan.*.csv"):
            old.unlink()
        for kind, text in tables.items():
            (self.folder / f"plan.{kind}.csv").write_text(text, encoding="utf-8")
        (self.folder / "plan.csv").write_text(plan, encoding="utf-8")
        return self.folder / "plan.csv"


def ids(export):
    return [activity["id"] for activity in export["activities"]]


def runs_in(erp):
    return {own.id: (own.start, own.end, own.state) for own in erp.schedule.activities}


def known_plant():
    """It knows much that a plain routing has no column for."""
    saw = task("A.10", 30, "Saw Saw2", 360, order="A", durations={"Saw2": 50}, pinned=True, family="red")
    mill = task("A.20", 45, "Mill", 400, order="A", interruptible=True, needs=[need("Ann Ben", resource="Ann")])
    resources = [
        {"id": "Saw", "calendar": "days", "unavailable": [down(5000, 5100)], "setups": [{"duration": 5}]},
        {"id": "Mill", "calendar": "days", "capacity": 2},
        *({"id": name} for name in ("Saw2", "Ann", "Ben")),
    ]
    return plant(
        [saw, mill],
        [lag("A.10", "A.20", min=10, max=9000)],
        resources=resources,
        orders=[{"id": "A", "due": 900, "priority": 3}],
        calendars=[{"id": "days", "time_zone": "Europe/Prague", "shifts": DAYS, "holidays": ["2026-05-08"]}],
        origin=ORIGIN,
    )
