"""Reading stored schedules, which a later release may have written."""

import zlib

from pydantic import ValidationError
from pydantic_core import from_json

from reknit import InputError, Schedule
from reknit._internal import LATEST_FORMAT, CollectorPaused


class LaterFormatError(InputError):
    """Nothing is wrong with the schedule, but it takes a later release to read it."""


def require_readable(schedule: str, found: int) -> None:
    if found > LATEST_FORMAT:
        raise LaterFormatError(
            f"schedule {schedule!r} is stored in format {found}, and this release reads formats 1 to {LATEST_FORMAT};"
            " upgrade Reknit"
        )


def unpacked(schedule: str, compressed: bytes) -> Schedule:
    """Return the schedule in a snapshot or a put."""
    encoded = zlib.decompress(compressed)
    try:
        with CollectorPaused():
            return Schedule.model_validate_json(encoded)
    except ValidationError:
        # Validation may stop at an unknown key before it looks at the format.
        require_readable(schedule, from_json(encoded).get("format", 1))
        raise
