"""What is valid in a schedule, but is seldom what its author meant."""

from collections.abc import Iterator

from reknit._explain.words import series
from reknit._model.schedule import Schedule
from reknit._model.shifts import Calendar
from reknit._time.shifts import WEEK


def advice(schedule: Schedule) -> list[str]:
    return [*_about_stars(schedule), *(note for calendar in schedule.calendars for note in _about_midnight(calendar))]


def _about_stars(schedule: Schedule) -> Iterator[str]:
    starred = [r.id for r in schedule.resources if any("*" in (setup.before, setup.after) for setup in r.setups)]
    if starred and all(activity.family != "*" for activity in schedule.activities):
        yield (
            f"The setups of {series(starred)} name the family '*', which no activity has, so those rows do nothing."
            " For any family, leave `before` or `after` out."
        )


def _about_midnight(calendar: Calendar) -> Iterator[str]:
    early = {day for shift in calendar.shifts if shift.start in ("0:00", "00:00") for day in shift.days}
    late = {day for shift in calendar.shifts if shift.end == "23:59" for day in shift.days}
    if any(WEEK[(WEEK.index(day) + 1) % 7] in early for day in late):
        yield (
            f"In the calendar {calendar.id!r} a shift ends at 23:59 and the next starts at 00:00. No work that cannot"
            " pause can run through that missing minute; end the shift at 24:00 to close the gap."
        )
