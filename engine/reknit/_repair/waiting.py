"""Between the events of a list, nothing is repaired. So work whose start has passed may not have been able to begin."""

from collections.abc import Iterable, Set

from reknit._events.edits import with_activities
from reknit._events.late_news import held_up_by
from reknit._explain.verify import Verifier
from reknit._model.parts import Activity
from reknit._model.schedule import Schedule
from reknit._problem import finding
from reknit._problem import time_points as points
from reknit._problem.pins import PLACE_PIN, TIME_PIN
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import ends_of, tables_of, work_of
from reknit._support.arrays import Ints, copied
from reknit._support.constants import LAST_TIME, NEVER, NONE

_CLASHES = ("overlap", "setup", "working_setup", "capacity")
_OF_A_LAG = ("lag", "tie", "parked_predecessor")


class Waiting:
    """The work that must be planned again. It is kept at `now`, so that later events take it for unstarted."""

    def __init__(self) -> None:
        self._as_it_was: dict[str, Activity] = {}
        self._kept_at = 0

    @property
    def names(self) -> Set[str]:
        return self._as_it_was.keys()

    def add(self, schedule: Schedule, names: Iterable[str]) -> Schedule:
        index = work_of(schedule).activities.index
        fresh = [schedule.activities[index[name]] for name in names if name not in self._as_it_was]
        self._as_it_was |= {activity.id: activity for activity in fresh}
        self._kept_at = schedule.now
        return with_activities(
            schedule, [_unstarted_at(schedule.now, a.model_copy(update={"pinned": False})) for a in fresh]
        )

    def pass_time(self, schedule: Schedule, until: int) -> Schedule:
        """Return the schedule for an event at that time. Its `now` is left for the event to advance."""
        if until <= schedule.now:
            return schedule
        if schedule.tracking == "assumed":
            schedule, hindered = _begun_as_planned(schedule, until, self.names)
            schedule = self.add(schedule, hindered)
        self._kept_at, index = until, work_of(schedule).activities.index
        return with_activities(schedule, [_unstarted_at(until, schedule.activities[index[n]]) for n in self.names])

    def drop_the_placed(self, schedule: Schedule, moved: Set[str]) -> set[str]:
        """Forget the work that an event has removed, or has given a place. Return what cannot have begun after all."""
        index, lost = work_of(schedule).activities.index, set[str]()
        for name in list(self.names):
            activity = schedule.activities[index[name]] if name in index else None
            if activity is None or name in moved or (activity.start, activity.state) != (self._kept_at, None):
                del self._as_it_was[name]
                if activity is not None and activity.state is not None:
                    until = (activity.end or 0) if activity.state == "done" else NEVER
                    lost |= held_up_by(schedule, activity, activity.start or 0, until)
        return lost

    def put_back(self, schedule: Schedule) -> Schedule:
        """The repair measures and explains from the old places."""
        index, back = work_of(schedule).activities.index, []
        for name, old in self._as_it_was.items():
            activity = schedule.activities[index[name]]
            update = {"start": old.start, "end": old.end, "state": old.state, "pinned": old.pinned}
            back.append(activity.model_copy(update=update))
        return with_activities(schedule, back)


def _unstarted_at(time: int, activity: Activity) -> Activity:
    end = min(LAST_TIME, time + activity.duration)
    return activity.model_copy(update={"start": time, "end": end, "state": None})


def _begun_as_planned(schedule: Schedule, until: int, waiting: Set[str]) -> tuple[Schedule, list[str]]:
    """Bring the ends of the work that is due before `until` up to date, and name what a rule keeps from beginning."""
    activities, ends = schedule.activities, ends_of(schedule)
    due = finding.starting_between(work_of(schedule).activities, schedule.now, until)
    new_ends = {a: ends.of(activities[a], activities[a].start or 0) for a in due if activities[a].id not in waiting}
    if not new_ends:
        return schedule, []
    stale = ((activities[a], end) for a, end in new_ends.items() if activities[a].end != end <= LAST_TIME)
    schedule = with_activities(schedule, [activity.model_copy(update={"end": end}) for activity, end in stale])
    plant = Plant(schedule, tables_of(schedule))
    resource, hindered = copied(plant.activities.resource), list[int]()
    for name in waiting:
        resource[plant.activities.index[name]] = NONE
    while found := _first_to_give_way(plant, resource, new_ends.keys()):
        hindered += sorted(found)
        for a in found:
            resource[a] = NONE
    return schedule, [activities[a].id for a in hindered]


def _first_to_give_way(plant: Plant, resource: Ints, due: Set[int]) -> set[int]:
    """A clash counts last, and only the earliest on its resource, since the other party may not begin either.

    Of its parties, the later gives way, unless that one is pinned.
    """
    table, barred, clashes = plant.activities, set(), []
    for rule, subject, other, amount in Verifier(plant, table.time, resource, plant.started()).run():
        if rule in _OF_A_LAG:
            barred.add(points.activity(plant.lags.target[subject]))
        elif rule in _CLASHES:
            rivals = _holders(plant, resource, resource[subject], amount, due) if rule == "capacity" else [other]
            parties = [a for a in (table.owner[subject], *rivals) if a in due]
            unpinned = [a for a in parties if table.pinned[a] not in (PLACE_PIN, TIME_PIN)]
            if table.owner[subject] in due or table.pinned[table.owner[subject]] in (PLACE_PIN, TIME_PIN):
                clashes += [(table.time[points.start(a)], resource[subject], a) for a in (unpinned or parties)[:1]]
        elif rule not in ("end", "parked_successor"):
            barred.add(table.owner[subject])
    clashes += _in_a_full_vessel(plant, resource, due)
    return barred.intersection(due) or set({r: a for _, r, a in sorted(clashes, reverse=True)}.values())


def _in_a_full_vessel(plant: Plant, resource: Ints, due: Set[int]) -> list[tuple[int, int, int]]:
    """To the verifier, work that waits is parked and frees the vessel before it. On the floor that stays full."""
    table, lags, spare, full_from = plant.activities, plant.lags, plant.tables.choices.spare, dict[int, int]()
    for c in finding.flagged(lags.vessel) if lags.vessel_count else ():
        a, b = points.activity(lags.source[c]), points.activity(lags.target[c])
        waits = resource[b] == NONE and table.resource[b] != NONE and not spare[a] and not spare[b]
        if lags.blocks(c) and waits and resource[a] != NONE and plant.capacity[resource[a]] == 1:
            full_from[resource[a]] = min(table.time[points.end(a)], full_from.get(resource[a], NEVER))
    starts = ((table.time[points.start(a)], resource[a], a) for a in (due if full_from else ()))
    return [(start, r, a) for start, r, a in starts if full_from.get(r, NEVER) <= start < table.time[points.end(a)]]


def _holders(plant: Plant, resource: Ints, r: int, time: int, among: Set[int]) -> list[int]:
    """Return those activities that hold the resource then, the latest to start first."""
    table, activities, name = plant.activities, plant.schedule.activities, plant.schedule.resources[r].id
    running = (
        a for a in among if resource[a] != NONE and table.time[points.start(a)] <= time < table.time[points.end(a)]
    )
    holders = (a for a in running if name in (activities[a].resource, *(need.resource for need in activities[a].needs)))
    return sorted(holders, key=lambda a: -table.time[points.start(a)])
