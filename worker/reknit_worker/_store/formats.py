"""Reading stored schedules, which a later release may have written."""

import zlib

from pydantic import ValidationError
from pydantic_core import from_json

from reknit import Schedule
from reknit._internal import LATEST_FORMAT, CollectorPaused
from reknit_worker._messages.errors import CodedError


class LaterFormatError(CodedError):
    """Nothing is wrong with the schedule, but it takes a later release to read it."""

    code = "later_format"


def require_readable(schedule: str, found: int) -> None:
    if found > LATEST_FORMAT:
        raise LaterFormatError(
            f"schedule {schedule!r} is stored in format {found}, and this release reads formats 1 to {LATEST_FORMAT};"
            " upgrade Reknit"
        )


def unpacked(schedule: str, compressed: bytes) -> Schedule:
    """Return the schedule in a snapshot or a put."""
    return schedule_in(schedule, zlib.decompress(compressed))


def schedule_in(schedule: str, encoded: bytes) -> Schedule:
    try:
        with CollectorPaused():
            return Schedule.model_validate_json(encoded)
    except ValidationError:
        # Validation may stop at an unknown key before it looks at the format.
        require_readable(schedule, from_json(encoded).get("format", 1))
        raise
