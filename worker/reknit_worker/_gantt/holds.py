"""Who holds what, and when. Handovers and teams divide a need among several people."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import reknit
from reknit._internal import stints, teams_of


class _Turn(NamedTuple):
    resource: str
    start: int
    end: int


class Holds:
    def __init__(self, schedule: reknit.Schedule, row: dict[str, int]) -> None:
        self._schedule, self._row = schedule, row
        self._teams = teams_of(schedule.resources)

    def place(self, activity: reknit.Activity | None) -> list[Any] | None:
        """Return the row, start and end, followed by a row and an end for each need. A handover adds its time."""
        if activity is None or activity.resource is None or activity.start is None:
            return None
        place: list[Any] = [self._row[activity.resource], activity.start, activity.end]
        for k, need in enumerate(activity.needs):
            if len(turns := self._holders(activity, k)) > 1:
                place.append([self._row[turns[-1].resource], turns[-1].end, turns[-1].start])
            else:
                place.append([self._row[need.resource or ""], _end_of(activity, need)])
        return place

    def stints(self) -> list[list[Any]]:
        """Return the activity, row, start, end and units of what `place` leaves out: earlier turns, and members'."""
        found: dict[tuple[str, str, int], tuple[int, int]] = {}
        for name, turn, units in self._further_turns():
            # What a member was reported to do up to now, and is planned to do from now, is one stint.
            start, _ = found.pop((name, turn.resource, turn.start), (turn.start, units))
            found[name, turn.resource, turn.end] = start, units
        return [[name, self._row[who], start, end, units] for (name, who, end), (start, units) in found.items()]

    def _further_turns(self) -> Iterator[tuple[str, _Turn, int]]:
        now = self._schedule.now
        for activity in (activity for activity in self._schedule.activities if activity.progress):
            for k, need in enumerate(activity.needs):
                yield from ((activity.id, turn, need.units) for turn in self._holders(activity, k)[:-1])
                for turn in _reported(activity, k):
                    if turn.start < now and self._holder(turn.resource, need) != turn.resource:
                        yield activity.id, turn._replace(end=min(turn.end, now)), 1
        yield from ((own.activity, _Turn(own.member, own.start, own.end), 1) for own in stints(self._schedule))

    def _holders(self, activity: reknit.Activity, k: int) -> list[_Turn]:
        """A handover within a team leaves the need with that team."""
        turns = []
        for holder, same in groupby(_reported(activity, k), lambda t: self._holder(t.resource, activity.needs[k])):
            own = list(same)
            turns.append(_Turn(holder, own[0].start, own[-1].end))
        return turns

    def _holder(self, name: str, need: reknit.Need) -> str:
        return name if name in need.resources else self._teams.get(name, name)


def _reported(activity: reknit.Activity, k: int) -> list[_Turn]:
    """Return each reported crew's turn at a need."""
    crews = activity.progress.crews if activity.progress and activity.state else []
    if not crews or activity.start is None or (end := _end_of(activity, activity.needs[k])) is None:
        return []
    times = [activity.start, *(min(max(crew.at, activity.start), end) for crew in crews[1:]), end]
    turns = (_Turn(crew.needs[k], *times[i : i + 2]) for i, crew in enumerate(crews) if k < len(crew.needs))
    return [turn for turn in turns if turn.start < turn.end]


def _end_of(activity: reknit.Activity, need: reknit.Need) -> int | None:
    ends = [activity.end, None if need.duration is None else (activity.start or 0) + need.duration]
    return min((end for end in ends if end is not None), default=None)
