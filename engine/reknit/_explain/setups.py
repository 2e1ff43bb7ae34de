"""The setup that comes before each activity."""

from collections import defaultdict
from collections.abc import Iterator

from reknit._explain.stays import stays_of
from reknit._model.parts import Activity, Resource, Setup
from reknit._model.schedule import Schedule
from reknit._problem.setups import Setups


def setups_of(schedule: Schedule) -> dict[str, dict[str, Setup]]:
    """Return the setups that take time, by activity and then by resource. Each names both of its families."""
    resources = [resource for resource in schedule.resources if resource.setups]
    table, lines, found = Setups(resources), _lines(schedule, resources), defaultdict[str, dict[str, Setup]](dict)
    for r, resource in enumerate(resources):
        for before, activity in _with_the_family_before(resource, lines[resource.id]):
            pair = table.number(before), table.number(activity.family)
            if duration := table.between(r, *pair):
                found[activity.id][resource.id] = Setup(
                    before=before, after=activity.family, duration=duration, working=table.is_working(r, *pair)
                )
    return dict(found)


def _lines(schedule: Schedule, resources: list[Resource]) -> dict[str, list[Activity]]:
    """Work that takes no time neither needs a setup nor changes one, unless its product stays in the vessel."""
    lines: dict[str, list[Activity]] = {resource.id: [] for resource in resources}
    stays = stays_of(schedule) if lines else {}
    for a in schedule.activities if lines else ():
        if a.start is not None and a.end != a.start:
            for name in lines.keys() & {a.resource or "", *(n.resource or "" for n in a.needs if n.duration != 0)}:
                lines[name].append(a)
        elif a.id in stays and a.resource in lines:
            lines[a.resource].append(a)
    return lines


def _with_the_family_before(resource: Resource, line: list[Activity]) -> Iterator[tuple[str | None, Activity]]:
    family, aborted = None, resource.aborted
    for activity in sorted(line, key=lambda activity: (activity.start or 0, activity.end or 0)):
        if aborted and (activity.start or 0) >= aborted.at:
            family, aborted = aborted.family, None
        yield family, activity
        family = activity.family
