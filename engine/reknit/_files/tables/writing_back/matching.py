"""Which of the schedule's activities each operation of the table is."""

from collections import defaultdict
from dataclasses import dataclass

from reknit._files.tables.writing_back.lines import Entry
from reknit._model.parts import Activity
from reknit._model.quantities import step_of
from reknit._model.schedule import Schedule


@dataclass(frozen=True)
class Matching:
    """`found` has the activity of each entry, by the entry's id. The other activities have no row.

    `later_runs` go by the last run of their step that has one. The runs of a step that is `lacking` go by its id.
    """

    found: dict[str, Activity]
    later_runs: dict[str, list[Activity]]
    lacking: dict[str, list[Activity]]


def matched(entries: list[Entry], schedule: Schedule) -> Matching:
    activities = {activity.id: activity for activity in schedule.activities}
    found = {entry.id: activities[entry.id] for entry in entries if entry.id in activities}
    last_of = dict[str, str]()
    later_runs, lacking = defaultdict[str, list[Activity]](list), defaultdict[str, list[Activity]](list)
    for activity in schedule.activities:
        step = step_of(activity)
        if activity.id in found:
            last_of[step] = activity.id
        elif step in last_of:
            later_runs[last_of[step]].append(activity)
        else:
            lacking[step].append(activity)
    return Matching(found, dict(later_runs), dict(lacking))
