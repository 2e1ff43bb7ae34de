"""The engine's messages, for people.

Messages are published in outcomes and violations, where they give times and lengths in ticks as the other fields do.
They reach a terminal from Redis too, as finished text, so they are reworded when they are shown.
"""

import re
from functools import partial

from reknit._model.schedule import Schedule
from reknit._model.wall_clock import plain_length, plain_time

_TIME = re.compile(r"(-?\d+) \(([^\W\d]\S* \d\d [^\W\d]\S*(?: \d{1,4})? \d\d:\d\d)\)")
# Every phrase of a message that holds a length, with # in its place.
_PHRASES = (
    r"(?:must|should) (?:start|end) (?:at least #|at most #|exactly #|# to #) after",
    r", but the lag is #",
    r", but # is more than #",
    r"within the setup of # after",
    r"for # without a break, and the longest is #",
    r"for at most # at a time, not #",
)
_UNITS = {"second": " s", "minute": " min", "hour": " h"}
_NUMBER = r"-?\d+"
_WITH_LENGTHS = re.compile("|".join(_PHRASES).replace("#", _NUMBER))


def plainly(message: str, schedule: Schedule | None, with_units: bool = False) -> str:
    """Give times as dates, and lengths in hours and minutes.

    Without an origin, a length stays a number of ticks. `with_units` says what they are.
    """
    if schedule is None or (schedule.origin is None and not with_units):
        return _TIME.sub(r"\2", message)
    unit = "" if schedule.origin else _UNITS[schedule.time_unit]
    in_words = partial(re.sub, _NUMBER, lambda number: plain_length(schedule, int(number[0])) + unit)
    message = _WITH_LENGTHS.sub(lambda phrase: in_words(phrase[0]), message)
    return _TIME.sub(lambda time: plain_time(schedule, int(time[1])), message)
