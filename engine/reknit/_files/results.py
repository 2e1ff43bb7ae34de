"""What an import gives: a schedule or an export, or a refusal with a profile to correct."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from reknit._files.notes import Caution
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError

Ask = Callable[[str, list[str], list[str]], int | None]
"""Takes a question, the lines of the table's first rows and the answers. Returns the position of one, or None."""


@dataclass(frozen=True)
class Imported:
    """`notes` say how the file was read, and what was assumed or left out.

    If the file is a table, `rows` gives each activity's row, `account` shows what became of each column, row and
    sheet, and `profile` is that reading as TOML.
    """

    schedule: Schedule
    notes: list[str]
    rows: dict[str, int]
    account: str = ""
    profile: str | None = None

    @property
    def warnings(self) -> list[str]:
        """Return the notes that say that something may have been lost or misread."""
        return [note for note in self.notes if isinstance(note, Caution)]


@dataclass(frozen=True)
class Exported:
    """The `document` is the `export` of a `plant.synced` event. The rest is as in `Imported`."""

    document: dict[str, Any]
    notes: list[str]
    account: str = ""

    @property
    def warnings(self) -> list[str]:
        return [note for note in self.notes if isinstance(note, Caution)]


class UnsettledError(InputError):
    """The `profile` is as far as the reading got. If it has open questions, the error's note shows it in `brief`."""

    def __init__(self, message: str, profile: str = "", brief: str | None = None) -> None:
        super().__init__(message)
        self.profile = profile
        if brief:
            self.add_note(brief.rstrip())
