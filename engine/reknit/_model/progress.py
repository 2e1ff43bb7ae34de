"""What is remembered of an activity's way across the floor."""

from operator import not_
from typing import Any, Self

from pydantic import Field

from reknit._model.base import Document, Duration, Name, Pieces, is_none
from reknit._model.times import ExactTime

_UNSET: Any = Field(default=None, exclude_if=is_none)
_NO: Any = Field(default=False, exclude_if=not_)


class Crew(Document):
    """Who met each of a run's needs from `at` on."""

    at: ExactTime
    needs: list[Name]


class Interruption(Document):
    """A run that a breakdown ended `at` that time. If it is `resumable`, only the lack of an end kept it from that."""

    start: ExactTime
    resource: Name
    needs: list[Name] = Field(default_factory=list, exclude_if=not_)
    at: ExactTime
    resumable: bool = _NO


class Progress(Document):
    """What is remembered of an activity's way across the floor, so that late and repeated reports are read rightly."""

    overdue_since: ExactTime | None = _UNSET
    """The first planned start that passed without a report."""
    restarted_at: ExactTime | None = _UNSET
    """When a breakdown cut its reported run short."""
    reworked_at: ExactTime | None = _UNSET
    """When its reported run was given up for an expired lag."""
    start_guessed: bool = _NO
    """Its start was not reported."""
    good: Pieces | None = _UNSET
    scrap: Pieces | None = _UNSET
    counted_at: ExactTime | None = _UNSET
    """When `good` was counted."""
    scrap_counted_at: ExactTime | None = _UNSET
    remaining: Duration | None = _UNSET
    """The working time that was left at `remaining_at`."""
    remaining_at: ExactTime | None = _UNSET
    crews: list[Crew] = Field(default_factory=list, exclude_if=not_)
    """The crew that began the run, and those that were reported since, in order of time."""
    interrupted: Interruption | None = _UNSET
    rest: Name | None = _UNSET
    """The activity that goes on where this run was cut short."""
    rest_of: Name | None = _UNSET
    """The first run of the step that this activity goes on with, or does again."""
    remade: bool = _NO
    """It makes up for a shortfall."""
    missing: Pieces = Field(default=0, exclude_if=not_)
    """By how much shortfalls have lowered its quantity."""

    def changed(self, **fields: object) -> Self | None:
        """Return a copy with those fields, or None if there is then nothing to remember."""
        copy = self.model_copy(update=fields)
        return None if copy.__dict__ == NO_PROGRESS.__dict__ else copy


NO_PROGRESS = Progress()
NOTHING_MADE = dict.fromkeys(("good", "counted_at", "remaining", "remaining_at"))
"""The fields of work that has to begin again. Its scrap stays scrap."""
_OF_FORMAT_3 = {"overdue_since": None, "restarted_at": None, "reworked_at": None, "start_guessed": False}


def format_for_progress(progress: Progress) -> int:
    return 3 if progress.__dict__ | _OF_FORMAT_3 == NO_PROGRESS.__dict__ else 6
