"""Importing tables: by a saved profile, or by one that is found first."""

from functools import partial
from pathlib import Path

from reknit._files.notes import Caution, Summary
from reknit._files.options import ImportOptions
from reknit._files.results import Ask, Exported, Imported
from reknit._files.tables.account import Account
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.reading import Reading
from reknit._files.tables.finding.finder import found_reading
from reknit._files.tables.finding.layout import likeness_of
from reknit._files.tables.finding.marks import with_marks
from reknit._files.tables.profile.amending import amended, require_known_kinds
from reknit._files.tables.profile.fitting import layout_of, likeness_in
from reknit._files.tables.profile.parsing import read_profile, require_complete
from reknit._files.tables.profile.printing import toml_of
from reknit._files.tables.sheets.book import PLAN, ROUTINGS, Book
from reknit._files.tables.stating.document import stated_document
from reknit._model.schedule import Schedule


class TableImport:
    """The caller fills the `book`, which already knows how to tell a header.

    With a `schedule`, the tables are read as an export of it, and their rows get the ids of its activities.
    """

    def __init__(self, path: Path, options: ImportOptions, notes: list[str], schedule: Schedule | None = None) -> None:
        self._known = Known(schedule) if schedule else None
        self.name = schedule.id if schedule else path.stem
        self._routings = options.tables.get(ROUTINGS)
        options = options.model_copy(
            update={"tables": {k: name for k, name in options.tables.items() if k != ROUTINGS}}
        )
        require_known_kinds(options)
        self._options, self._read = options, partial(Reading, name=self.name, flags=options, known=self._known)
        self._saved = saved = with_marks(amended(read_profile(options.profile), options)) if options.profile else None
        if saved is None:
            self.book = Book(path, partial(likeness_of, options), notes, options.encoding)
        else:
            self.book = Book(path, partial(likeness_in, saved), notes, options.encoding, saved.encoding, False)
        self.book.must_be_whole = schedule is not None

    def reading(self, ask: Ask | None) -> tuple[Reading, list[str]]:
        """Also return the notes on how it was found."""
        book, options = self.book, self._options
        if self._routings and book.called(self._routings):
            options = options.model_copy(update={"sheet": self._routings})
        elif path := Path(self._routings) if self._routings else book.beside(ROUTINGS):
            book.add_file(path)
        if self._saved is None:
            return found_reading(book, options, self._read, ask, self._known.routes if self._known else set())
        require_complete(self._saved)
        named = options.tables | ({PLAN: options.sheet} if options.sheet else {})
        return self._read(self._saved, layout_of(self._saved, book, named)), []

    def imported(self, ask: Ask | None) -> Imported | Exported:
        book, (reading, notes) = self.book, self.reading(ask)
        document = stated_document(reading, self._known) if self._known else None
        profile = reading.settled_profile()
        account = Account(reading, profile, book)
        said = [*book.notes, *map(Summary, account.sentences()), *notes, *reading.notes]
        if document is not None:
            return Exported(document, said, "\n".join(account.lines()))
        toml = toml_of(profile, reading.tables.grids, [note for note in notes if isinstance(note, Caution)], {})
        return Imported(reading.schedule, said, reading.rows, "\n".join(account.lines()), toml)
