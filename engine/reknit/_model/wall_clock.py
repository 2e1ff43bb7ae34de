"""A schedule's times and lengths, as people say them."""

from reknit._model.downtime import clock_of, zone_of
from reknit._model.schedule_fields import ScheduleFields
from reknit._time.clock import UNIT_SECONDS, readings, spoken_length


def when(schedule: ScheduleFields, time: int) -> str:
    """Return `168 (Mon 02 Mar 08:48)`, for a message that both programs and people read."""
    clock = clock_of(schedule)
    return str(time) if clock is None else clock.described(time, zone_of(schedule))


def plain_time(schedule: ScheduleFields | None, time: int) -> str:
    """Return `Mon 02 Mar 08:48`, with the seconds and the zone where they matter; or without an origin, the number."""
    if schedule is None or (clock := clock_of(schedule)) is None:
        return str(time)
    zone = zone_of(schedule)
    try:
        moment = clock.moment(time).astimezone(zone)
    except OverflowError:
        return f"{'after' if time > 0 else 'before'} any date"
    text = clock.to_the_minute(moment) + (f":{moment:%S}" if moment.second else "")
    is_twice = zone is not None and len(readings(moment.replace(tzinfo=None), zone)) > 1
    return f"{text} {moment:%Z}" if is_twice else text


def plain_length(schedule: ScheduleFields | None, length: int) -> str:
    """Return `2 h 10 min`; or without an origin, the number."""
    if schedule is None or schedule.origin is None:
        return f"{length:,}"
    return spoken_length(length * UNIT_SECONDS[schedule.time_unit])
