"""Keeping a row's duration true to its start and its end."""

from reknit._files.tables.writing_back.lines import Entry, Line
from reknit._files.tables.writing_back.places import Place
from reknit._files.tables.writing_back.source import Source
from reknit._model.parts import at_speed
from reknit._time.clock import UNIT_SECONDS


class Durations:
    """They are in seconds, and at speed 1."""

    def __init__(self, source: Source) -> None:
        timing, self._unit = source.timing, UNIT_SECONDS[source.timing.unit]
        self._stated, self._setups, self._runs = map(timing.ticks, ("duration", "setup_time", "run"))
        self._speeds, self._adds_setup = timing.speeds, not source.reading.profile.duration_includes_setup

    def is_stated(self, line: Line) -> bool:
        """Tell whether the row shows its length without a start and an end."""
        i = line.position
        return i is not None and (self._stated[i] is not None or self._runs[i] is not None)

    def new(self, entry: Entry, line: Line, place: Place, old: Place, length: int) -> int | None:
        """Return what the row's cell must say, or None if it can stay. `length` is that of work without a place."""
        i, was, machine = line.position, entry.was, place.machine
        if i is None or was is None or (stated := self._stated[i]) is None or machine in line.machines.details:
            return None
        is_added = self._adds_setup and not (line.machines.own == was.resource and was.duration == stated)
        setup = (self._setups[i] or 0) if is_added else 0
        known = {stated + setup, was.durations.get(machine, stated + setup) if machine else was.duration}
        wanted = _time_of(place) if machine else length if len(entry.lines) == 1 else None
        if wanted is None or (wanted == old.span and machine == old.machine):
            return None
        if wanted in {at_speed(own, self._speeds.of(machine)) * self._unit for own in known}:
            return None
        duration = self._speeds.duration_for(wanted, machine)
        return duration - setup * self._unit if duration >= setup * self._unit else duration

    def of_a_new_row(self, place: Place) -> int | None:
        return None if (time := _time_of(place)) is None else self._speeds.duration_for(time, place.machine)

    def differs(self, entry: Entry, place: Place) -> bool:
        if entry.was is None or place.work is None:
            return False
        duration = entry.was.durations.get(place.machine or "", entry.was.duration)
        return at_speed(duration, self._speeds.of(place.machine)) * self._unit != _time_of(place)

    def are_setups_within(self, entries: list[Entry]) -> bool:
        """Tell whether a column of setups is a part of the operations' own time."""
        own = [(entry.was, i) for entry in entries if (i := entry.lines[0].position) is not None and self._setups[i]]
        is_beside = self._adds_setup and all(was and was.duration == self._stated[i] for was, i in own)
        return bool(own) and not is_beside


def _time_of(place: Place) -> int | None:
    """Reported work takes as long as it did. Pauses are left out, or the next sync would take them for work."""
    return place.work if place.may_pause else place.span
