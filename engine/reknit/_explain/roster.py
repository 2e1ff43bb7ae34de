"""Which member of a team does what. A plan holds only the team, so the members are named afterwards."""

from collections.abc import Iterator
from typing import NamedTuple

from reknit._model.parts import Activity, Resource, progress_of
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import tables_of
from reknit._support.constants import NEVER


class Stint(NamedTuple):
    member: str
    activity: str
    start: int
    end: int


class _Seat(NamedTuple):
    """One unit of the team. It is `for_member` if the activity holds that member by name, or is reported with them."""

    activity: str
    start: int
    end: int
    for_member: str | None
    is_by_name: bool


def stints(schedule: Schedule) -> list[Stint]:
    """Return who is on the teams' work from `now` on. A member stays on a run until the shift or the run ends."""
    return [stint for team in schedule.resources if team.members for stint in _of_team(schedule, team)]


def _of_team(schedule: Schedule, team: Resource) -> list[Stint]:
    waiting = sorted(
        (seat for a in schedule.activities for seat in _seats(a, team, schedule.now)), key=_turn, reverse=True
    )
    tables, found = tables_of(schedule), list[Stint]()
    rows = {member: tables.resource_index[member] for member in team.members}
    time, open_seats = schedule.now, list[_Seat]()
    seated: dict[str, tuple[_Seat, int]] = {}
    while waiting or open_seats:
        time = time if open_seats else max(time, waiting[-1].start)
        while waiting and waiting[-1].start <= time:
            open_seats.append(waiting.pop())
        ups = {member: tables.calendars.earliest_start(r, time, -NEVER, 1, 1) for member, r in rows.items()}
        taken = _seating(open_seats, [member for member, up in ups.items() if up == time], seated)
        changes = [up if up > time else tables.calendars.down_from(rows[member], time) for member, up in ups.items()]
        until = min([*changes, *(seat.end for seat in open_seats), *(seat.start for seat in waiting[-1:])])
        before, seated = seated, {}
        for member, seat in taken.items():
            if member in before and before[member][0] is seat:
                seated[member] = before[member]
                found[seated[member][1]] = found[seated[member][1]]._replace(end=until)
            elif not seat.is_by_name:
                seated[member] = seat, len(found)
                found.append(Stint(member, seat.activity, time, until))
        time, open_seats = until, [seat for seat in open_seats if seat.end > until]
    return found


def _seating(seats: list[_Seat], present: list[str], seated: dict[str, tuple[_Seat, int]]) -> dict[str, _Seat]:
    """Those who are asked for come first, then those who are there already."""
    taken: dict[str, _Seat] = {}
    wishes = [(seat.for_member, seat) for seat in sorted(seats, key=lambda seat: not seat.is_by_name)]
    wishes += [(member, seat) for member, (seat, _) in seated.items() if any(seat is other for other in seats)]
    wishes += [(member, seat) for seat in seats if not seat.is_by_name for member in present]
    for member, seat in wishes:
        if member in present and member not in taken and not any(seat is other for other in taken.values()):
            taken[member] = seat
    return taken


def _seats(activity: Activity, team: Resource, now: int) -> Iterator[_Seat]:
    if activity.start is None or activity.end is None or activity.end <= now:
        return
    claims = [(activity.resource, activity.units, None), *((n.resource, n.units, n.duration) for n in activity.needs)]
    by_name = [name for name, _, duration in claims if name in team.members and duration is None]
    crews = progress_of(activity).crews if activity.state else []
    reported = [name for crew in crews[-1:] for name in crew.needs if name in team.members and name not in by_name]
    for name, units, duration in claims:
        end = activity.end if duration is None else min(activity.end, activity.start + duration)
        for _ in range(min(units, len(team.members)) if name == team.id and end > max(now, activity.start) else 0):
            is_by_name = bool(by_name) and duration is None
            member = by_name.pop() if is_by_name else reported.pop() if reported else None
            yield _Seat(activity.id, max(now, activity.start), end, member, is_by_name)


def _turn(seat: _Seat) -> tuple[int, int]:
    return seat.start, seat.end
