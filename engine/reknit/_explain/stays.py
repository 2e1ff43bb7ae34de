"""How long each product stays in its vessel after its step has ended."""

from operator import attrgetter
from typing import NamedTuple

from reknit._model.parts import Activity
from reknit._model.schedule import Schedule


class Stay(NamedTuple):
    """From the `start`, when its work ends, a step keeps its own resource until the `awaited` step starts."""

    start: int
    end: int
    awaited: Activity


def stays_of(schedule: Schedule) -> dict[str, Stay]:
    """Return the stays that take time, by activity."""
    links, stays = list(filter(attrgetter("blocking"), schedule.constraints)), dict[str, Stay]()
    activities = {activity.id: activity for activity in schedule.activities} if links else {}
    for link in links:
        end, awaited = activities[link.predecessor].end, activities[link.successor]
        if end is None or awaited.start is None:
            continue
        if awaited.start > (stays[link.predecessor].end if link.predecessor in stays else end):
            stays[link.predecessor] = Stay(end, awaited.start, awaited)
    return stays
