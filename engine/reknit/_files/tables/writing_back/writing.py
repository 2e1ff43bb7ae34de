"""Writing a schedule back into a planner's table."""

from pathlib import Path

from reknit._files.documents import ZIP_MARK, reading, replacing
from reknit._files.options import ImportOptions, Rows
from reknit._files.results import Ask
from reknit._files.tables.writing_back.files.delimited import edited_text
from reknit._files.tables.writing_back.files.edits import Edits
from reknit._files.tables.writing_back.operations import OperationsDraft
from reknit._files.tables.writing_back.orders import OrdersDraft, shares_routings
from reknit._files.tables.writing_back.proof import doubts
from reknit._files.tables.writing_back.source import Source, only_once
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError


def write_back(
    schedule: Schedule, path: Path, like: Path, options: ImportOptions, rows: Rows, ask: Ask | None
) -> list[str]:
    """Return the notes. `path` may be `like`, which then is replaced only once the new table is whole."""
    notes: list[str] = []
    with reading(like) as data:
        _require_one_kind(path, data)
        if rows == "planned" and data.startswith(ZIP_MARK):
            raise InputError(
                "a workbook keeps all its rows, since its formulas would move; for only some, use a CSV file"
            )
        source = Source(schedule, like, data, options, only_once(ask) if ask else None)
        draft = (
            OrdersDraft(schedule, source)
            if shares_routings(source)
            else OperationsDraft(schedule, source, rows == "all")
        )
        notes += draft.notes
        new = _edited(data, draft.edits, notes) if draft.edits.cells else data
        if draft.edits.cells and isinstance(draft, OperationsDraft):
            notes += doubts(draft, new)
        if rows == "planned":
            draft.edits.keep_only(draft.planned_rows)
            new = edited_text(data, draft.edits)
    with replacing(path) as partial:
        partial.write_bytes(new)
    return notes


def _require_one_kind(path: Path, data: bytes) -> None:
    suffix = path.suffix.lower()
    if data.lstrip().startswith(b"{"):
        raise InputError("this is JSON, and only a table can be written back; a schedule's own JSON has the new places")
    if data.startswith(ZIP_MARK) and suffix in (".csv", ".tsv", ".txt", ".json"):
        raise InputError(f"this is a workbook, and stays one, so the new file's name cannot end in {suffix}")
    if not data.startswith(ZIP_MARK) and suffix in (".xlsx", ".xlsm", ".json"):
        raise InputError(f"this is a table of text, and stays one, so the new file's name cannot end in {suffix}")


def _edited(data: bytes, edits: Edits, notes: list[str]) -> bytes:
    if not data.startswith(ZIP_MARK):
        return edited_text(data, edits)
    from reknit._files.tables.writing_back.files.workbook import edited_workbook  # slow to import

    return edited_workbook(data, edits, notes)
