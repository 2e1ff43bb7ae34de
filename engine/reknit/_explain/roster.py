"""Which member of a team does what. A plan holds only the team, so the members are named afterwards."""

from collections.abc import Iterator
from typing import NamedTuple

from reknit._model.parts import Activity, Resource, held_for_needs, progress_of
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started, is_finished
from reknit._problem.plant_tables import tables_of
from reknit._support.constants import NEVER


class Stint(NamedTuple):
    member: str
    activity: str
    start: int
    end: int


class _Seat(NamedTuple):
    """One unit of the team. Up to `until`, it belongs to the `member` who is held by name, or was reported."""

    activity: str
    start: int
    end: int
    member: str | None = None
    until: int = -NEVER
    is_by_name: bool = False


class _Attendance:
    def __init__(self, schedule: Schedule, team: Resource) -> None:
        tables = tables_of(schedule)
        self._calendars, self._rows = tables.calendars, {name: tables.resource_index[name] for name in team.members}

    def present(self, time: int) -> list[str]:
        return [member for member, r in self._rows.items() if self._calendars.down_from(r, time) > time]

    def next_change(self, time: int) -> int:
        """Return when someone next comes or goes."""
        calendars = self._calendars
        return min(
            max(calendars.down_from(r, time), calendars.earliest_start(r, time, -NEVER, 1, 1))
            for r in self._rows.values()
        )

    def stays_until(self, member: str, time: int) -> int:
        """A report is a fact, so one who is reported off shift stays until the team next changes."""
        leaves = self._calendars.down_from(self._rows[member], time)
        return leaves if leaves > time else self.next_change(time)


def stints(schedule: Schedule) -> list[Stint]:
    """Return who is on the teams' work from `now` on."""
    now = schedule.now
    return [stint._replace(start=max(now, stint.start)) for stint in open_stints(schedule) if stint.end > now]


def open_stints(schedule: Schedule) -> list[Stint]:
    """Return the stints that are not over, whole. A member stays on a run until the shift or the run ends.

    The time for which an activity holds a member by name is no stint.
    """
    found = all_stints(schedule)
    unfinished = {a.id: a for a in schedule.activities if not is_finished(a, schedule)} if found else {}
    return [s for s in found if s.activity in unfinished and is_ahead(s.end, unfinished[s.activity], schedule)]


def all_stints(schedule: Schedule) -> list[Stint]:
    return [stint for team in schedule.resources if team.members for stint in _of_team(schedule, team)]


def is_ahead(end: int, unfinished: Activity, schedule: Schedule) -> bool:
    """Tell whether a part in an activity is still to be played. A setter's may be over while the machine runs on."""
    return end > schedule.now or end == unfinished.end or not has_started(unfinished, schedule)


def crews_of(activity: Activity) -> list[tuple[int, list[str]]]:
    """Return who meets the needs of placed work, from its start and from each handover."""
    crews, start = progress_of(activity).crews if activity.state else [], activity.start or 0
    planned = [(start, held_for_needs(activity))]
    return [(max(start, crew.at) if k else start, crew.needs) for k, crew in enumerate(crews)] or planned


def _of_team(schedule: Schedule, team: Resource) -> list[Stint]:
    """The past is played through too. Otherwise running work would change hands whenever the clock moves."""
    attendance, found = _Attendance(schedule, team), list[Stint]()
    seats = (seat for activity in schedule.activities for seat in _seats(activity, team, attendance))
    waiting = sorted(seats, key=lambda seat: seat.start)[::-1]
    time, open_seats, busy, latest = -NEVER, list[_Seat](), dict[str, _Seat](), dict[str, int]()
    while waiting or open_seats:
        if not open_seats and waiting[-1].start > time:
            time, busy = waiting[-1].start, {}
        while waiting and waiting[-1].start <= time:
            open_seats.append(waiting.pop())
        busy = _seating(open_seats, time, attendance.present(time), busy)
        ends = [end for seat in open_seats for end in (seat.end, seat.until) if end > time]
        until = min([attendance.next_change(time), *ends, *(seat.start for seat in waiting[-1:])])
        for member, seat in busy.items():
            if seat.is_by_name and seat.until > time:
                continue
            last = found[latest[member]] if member in latest else None
            if last is not None and (last.activity, last.end) == (seat.activity, time):
                found[latest[member]] = last._replace(end=until)
            else:
                latest[member] = len(found)
                found.append(Stint(member, seat.activity, time, until))
        time, open_seats = until, [seat for seat in open_seats if seat.end > until]
    return found


def _seating(seats: list[_Seat], time: int, present: list[str], before: dict[str, _Seat]) -> dict[str, _Seat]:
    """Those held by name come first, then the latest reports, then those who are on the work already."""
    taken, free = dict[str, _Seat](), list(seats)
    for seat in sorted(seats, key=lambda seat: (not seat.is_by_name, -seat.start)):
        if seat.member is not None and seat.until > time and (seat.is_by_name or seat.member not in taken):
            taken[seat.member] = seat
            free.remove(seat)
    for member in present:
        own = [seat for seat in free if member in before and seat.activity == before[member].activity]
        if own and member not in taken:
            taken[member] = before[member] if before[member] in own else own[0]
            free.remove(taken[member])
    return taken | dict(zip([member for member in present if member not in taken], free, strict=False))


def _seats(activity: Activity, team: Resource, attendance: _Attendance) -> Iterator[_Seat]:
    start, end = activity.start, activity.end
    if start is None or end is None or not (activity.needs or activity.resource == team.id):
        return
    crews = crews_of(activity)
    for (since, names), relieved in zip(crews, [*(at for at, _ in crews[1:]), end], strict=True):
        claims: list[tuple[str | None, bool, int, int | None]] = [(activity.resource, True, activity.units, None)]
        claims += [
            (who, who in n.resources, n.units, n.duration) for who, n in zip(names, activity.needs, strict=False)
        ]
        seats, by_name = list[_Seat](), list[tuple[str, int]]()
        for name, is_named, units, duration in claims:
            seat = _Seat(activity.id, since, min(end, relieved, end if duration is None else start + duration))
            if name == team.id:
                seats += [seat] * min(units, len(team.members))
            elif name in team.members and is_named:
                by_name.append((name, seat.end))
            elif name in team.members:
                seats.append(seat._replace(member=name, until=attendance.stays_until(name, since)))
                seats += [seat] * (min(units, len(team.members)) - 1)
        for name, until in by_name:  # each of them is one of the units that the activity holds to its end
            seats.sort(key=lambda seat: (seat.is_by_name, -seat.end, seat.member != name, seat.member is not None))
            seats[:1] = [seat._replace(member=name, until=until, is_by_name=True) for seat in seats[:1]]
        yield from (seat for seat in seats if seat.end > seat.start)
