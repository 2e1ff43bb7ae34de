"""The planner's table, as a sync reads it."""

from pathlib import Path

from reknit._files.documents import ZIP_MARK
from reknit._files.options import ImportOptions
from reknit._files.results import Ask
from reknit._files.tables.importing import TableImport
from reknit._files.tables.sheets.book import worksheets
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError


class Source:
    """Its rows have the ids of the schedule's activities. `sheets` are the file's own, and not those beside it."""

    def __init__(self, schedule: Schedule, path: Path, data: bytes, options: ImportOptions, ask: Ask | None) -> None:
        if data.startswith(b"\xd0\xcf\x11\xe0") or (path.suffix.lower() == ".json" and not data.startswith(ZIP_MARK)):
            raise InputError("only a CSV file or an xlsx workbook can be written back")
        self.path, self.options, self.ask = path, options, ask
        tables = TableImport(path, options, [], schedule)
        book, book.must_be_whole = tables.book, False
        self.sheets = worksheets(data) if data.startswith(ZIP_MARK) else [book.sheet_of(path, *book.text_of(data))]
        book.sheets += self.sheets
        self.reading = tables.reading(ask)[0]
        self.plan, self.timing = self.reading.tables.plan, self.reading.assembly.timing


def only_once(ask: Ask) -> Ask:
    """The new table is read too, and raises the same questions."""
    answers: dict[str, int | None] = {}

    def asked(question: str, first_rows: list[str], choices: list[str]) -> int | None:
        if question not in answers:
            answers[question] = ask(question, first_rows, choices)
        return answers[question]

    return asked
