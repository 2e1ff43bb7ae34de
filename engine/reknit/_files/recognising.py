"""Telling a file's kind by its content."""

from pathlib import Path
from typing import Any

from reknit._files.documents import ZIP_MARK, json_document
from reknit._files.instances import job_shops, progen_max, psplib
from reknit._files.options import ImportOptions
from reknit._files.results import Ask
from reknit._files.tables.importing import TableImport
from reknit._files.tables.sheets.book import worksheets
from reknit._files.tables.sheets.delimited import refuse_too_many_lines
from reknit._model.schedule import Schedule


def contents_of(
    data: bytes, paths: list[Path], options: ImportOptions, notes: list[str], ask: Ask | None, known: Schedule | None
) -> Any:
    """Return a table's import, or its export of a `known` schedule, or else a document. `data` is the first path's."""
    path, tables = paths[0], TableImport(paths[0], options, notes, known)
    if data.startswith(ZIP_MARK):
        tables.book.sheets += worksheets(data)
    else:
        text, encoding = tables.book.text_of(data)
        is_csv = path.suffix.lower() == ".csv"
        if not text.strip() or (text.lstrip()[0] == "{" and not is_csv):
            return json_document(text)
        refuse_too_many_lines(text)
        # A ProGen/max header would pass for a job shop's, so job shops come last.
        for dialect in (psplib, progen_max, job_shops):
            if not is_csv and dialect.is_instance(text):
                return dialect.schedule_document(text, tables.name, notes)
        tables.book.sheets.append(tables.book.sheet_of(path, text, encoding))
        del text  # it can be large
    for other in paths[1:]:
        tables.book.add_file(other)
    return tables.imported(ask)
