"""The planner's table, as an import reads it."""

from datetime import timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from reknit._files.documents import ZIP_MARK
from reknit._files.options import ImportOptions
from reknit._files.results import Ask
from reknit._files.tables.importing import TableImport
from reknit._files.tables.sheets.book import worksheets
from reknit._model.downtime import zone_of
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError


class Source:
    """`sheets` are those of the file itself, and not of the files beside it."""

    def __init__(self, path: Path, data: bytes, options: ImportOptions, ask: Ask | None = None) -> None:
        if data.startswith(b"\xd0\xcf\x11\xe0") or (path.suffix.lower() == ".json" and not data.startswith(ZIP_MARK)):
            raise InputError("only a CSV file or an xlsx workbook can be written back")
        self.path, self.data, self.options, tables = path, data, options, TableImport(path, options, [])
        book, self.ask = tables.book, ask
        self.sheets = worksheets(data) if data.startswith(ZIP_MARK) else [book.sheet_of(path, *book.text_of(data))]
        book.sheets += self.sheets
        self.reading = tables.reading(ask)[0]
        self.plan, self.timing = self.reading.tables.plan, self.reading.assembly.timing


def source_for(
    schedule: Schedule, path: Path, data: bytes, options: ImportOptions, ask: Ask | None, notes: list[str]
) -> Source:
    """Times without an offset are on the plant's wall clock, unless the table, a flag or a profile says otherwise."""
    answers: dict[str, int | None] = {}

    def once(question: str, first_rows: list[str], choices: list[str]) -> int | None:
        if question not in answers and ask:
            answers[question] = ask(question, first_rows, choices)
        return answers.get(question)

    source = Source(path, data, options, once)
    zone = None if options.profile or source.timing.moments.zone else _zone_name(schedule)
    if zone:
        notes.append(f"Times without an offset are in the schedule's zone, {zone}; --time-zone names another.")
        return Source(path, data, options.model_copy(update={"time_zone": zone}), once)
    return source


def _zone_name(schedule: Schedule) -> str | None:
    """The zones for fixed offsets have the opposite sign in their names."""
    zone = zone_of(schedule)
    if zone is None or isinstance(zone, ZoneInfo):
        return zone.key if zone else None
    hours, rest = divmod(zone.utcoffset(None) or timedelta(), timedelta(hours=1))
    return f"Etc/GMT{-hours:+}" if hours and not rest and -12 <= hours <= 14 else None
