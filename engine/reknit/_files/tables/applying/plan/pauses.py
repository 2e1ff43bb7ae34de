"""Interruptible rows in a plant whose downtime is known."""

from bisect import bisect_right
from collections.abc import Mapping

from reknit._explain.words import series
from reknit._model.downtime import calendars_of
from reknit._model.parts import held_throughout
from reknit._model.schedule import Schedule
from reknit._time.windows import Window, merged


def work_within(schedule: Schedule, spans: Mapping[str, tuple[int, bool]], notes: list[str]) -> dict[str, int]:
    """Return the work of the rows that give only a start and an end, where that is less than the time between."""
    calendars, index = calendars_of(schedule), {resource.id: r for r, resource in enumerate(schedule.resources)}
    windows: dict[frozenset[str], list[Window]] = {}
    works, astray = {}, []
    for activity in (activity for activity in schedule.activities if activity.id in spans):
        (end, is_unstated), start, held = spans[activity.id], activity.start or 0, frozenset(held_throughout(activity))
        if activity.end != end and not is_unstated:
            astray.append(activity.id)
        elif activity.end != end:
            if held not in windows:
                windows[held] = merged(window for name in held for window in calendars.windows(index[name]))
            works[activity.id] = end - start - paused(windows[held], start, end)
    if astray:
        notes.append(
            f"Interruptible work ends as its duration and pauses say, and not as in the table: {series(astray)}."
        )
    return works


def paused(windows: list[Window], start: int, end: int) -> int:
    first, last = (bisect_right(windows, time, key=lambda window: window[1]) for time in (start, end))
    return sum(max(0, min(end, until) - max(start, since)) for since, until in windows[first : last + 1])
