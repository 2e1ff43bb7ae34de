"""What the service asks of an event before it repairs, and what an event may ask of the service."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, Any, get_args

import reknit
from reknit._internal import UNIT_SECONDS, Objective, data_of, when
from reknit_worker._config.settings import Settings
from reknit_worker._messages.attributes import IF_VERSION, OBJECTIVE
from reknit_worker._messages.errors import CodedError

if TYPE_CHECKING:
    from reknit_worker._store.versions import Version

_DAY_SECONDS = 86_400
_UNIX_TIME_FROM = 10**9


def admit(event: reknit.Event, current: Version, settings: Settings) -> None:
    expected = getattr(event, IF_VERSION, None)
    if expected is not None and str(expected) != str(current.number):
        raise CodedError(
            f"{IF_VERSION}: schedule {event.subject!r} is at version {current.number}, not {str(expected)[:30]}",
            "version_conflict",
        )
    if settings.date_guard and (fault := mistyped_date(data_of(event, current.schedule).at, current.schedule)):
        field = "time" if event.data.get("at") is None else "data.at"
        raise reknit.InputError(
            f"{field}: {fault}. For a simulation, start the workers with --no-date-guard or REKNIT_DATE_GUARD=false"
        )


def own_options(event: reknit.Event) -> dict[str, Any]:
    """Return the repair settings that the event chooses for itself."""
    objective = getattr(event, OBJECTIVE, None)
    if objective is not None and objective not in get_args(Objective):
        raise reknit.InputError(f"{OBJECTIVE}: should be one of {', '.join(get_args(Objective))}")
    return {} if objective is None else {"objective": objective}


def mistyped_date(at: int, schedule: reknit.Schedule) -> str | None:
    """Without an origin, no time is ahead of a clock; but a Unix time that lies a year past `now` is still evident."""
    unit, looks_like_unix_time = UNIT_SECONDS[schedule.time_unit], at >= _UNIX_TIME_FROM
    if schedule.origin is None:
        is_far_ahead = looks_like_unix_time and (at - schedule.now) * unit > 365 * _DAY_SECONDS
    else:
        is_far_ahead = schedule.origin.timestamp() + at * unit > time.time() + _DAY_SECONDS
    if not is_far_ahead or at <= (end := max([schedule.now, *(a.end or 0 for a in schedule.activities)])):
        return None
    mistake = "a mistyped date: it is over a day ahead of this machine's clock, and"
    if looks_like_unix_time:
        mistake = f"Unix time, where a number should count {schedule.time_unit}s as the schedule's own times do: it is"
    return f"{when(schedule, at)} looks like {mistake} past the end of the whole plan, {when(schedule, end)}"
