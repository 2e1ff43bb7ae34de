"""The latest time that an export tells of, found without validating all of it."""

from collections.abc import Iterator
from typing import Any

from reknit._model.schedule_fields import ScheduleFields
from reknit._support.errors import InputError

_OF_THE_CLOCK = ("id", "origin", "time_unit", "time_zone", "calendars")


def latest_time(document: dict[str, Any], schedule: ScheduleFields) -> int | None:
    """Return its `now` or its latest report, by the schedule's clock. A fault is left for the merge to name."""
    from reknit._model.export import export_of  # only now, since its models take long to build

    told = [time for time in (document.get("now"), *_reported(document.get("activities"))) if time is not None]
    numbers = [time for time in told if isinstance(time, int | float)]
    times = [*sorted(numbers)[-1:], *{time for time in told if isinstance(time, str)}]
    heading = {key: document[key] for key in _OF_THE_CLOCK if key in document}
    rows = [{"id": k, "start": time} for k, time in enumerate(times)]
    try:
        read = export_of(heading | {"activities": rows}, schedule, is_partial=True).values.activities
    except InputError:
        return None
    return max((row.start for row in read if row.start is not None), default=None)


def _reported(rows: Any) -> Iterator[Any]:
    """The end of running work is only a forecast."""
    for row in rows if isinstance(rows, list) else ():
        if isinstance(row, dict) and row.get("state"):
            yield row.get("start")
            yield row.get("end") if row["state"] == "done" else None
            yield row["progress"].get("counted_at") if isinstance(row.get("progress"), dict) else None
