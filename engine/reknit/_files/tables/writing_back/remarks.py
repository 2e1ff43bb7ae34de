"""What a planner is told about the rows whose fate had to be decided."""

from collections import defaultdict

from reknit._explain.words import series
from reknit._files.notes import Caution

_NOTES = {
    "parked": "Parked work has no times",
    "spare": "The rows of routes that are not taken have no times",
    "untaken": "Work of routes that are not taken got no row",
    "cancelled": "The rows of cancelled orders have no times",
    "over": "These rows are over, and the schedule no longer has them",
    "added": "Work that the table lacked has new rows at its end",
    "runs": "Each later run of a step has a new row, with its own pieces",
    "omitted": "Finished work that the table lacks got no row",
    "resized": "The duration was changed to fit the start and the end",
    "narrowed": "These rows now name the resource that they have, and no longer all that could do the work",
}
_WARNINGS = {
    "unknown": "The schedule does not have these operations, so their rows stay as they were",
    "ahead": "The table says that these have begun or are off, unlike the schedule, so they stay as they were",
    "joined": "These steps have several runs, and show the first start and the last end",
    "lacking": "The table has no row for this work, so it is missing",
    "recounted": "The quantity was changed to the one that the new times are for",
    "paused": "These pause, so their duration is less than start to end, and `import` needs --column end=",
}


class Remarks:
    def __init__(self) -> None:
        self._names = defaultdict[str, dict[str, None]](dict)

    def add(self, kind: str, *names: str) -> None:
        self._names[kind] |= dict.fromkeys(names)

    def notes(self) -> list[str]:
        return [
            sort(f"{text}: {series(list(self._names[kind]))}.")
            for sort, texts in ((str, _NOTES), (Caution, _WARNINGS))
            for kind, text in texts.items()
            if self._names[kind]
        ]
