"""Columns that a table lacks, and cells that have nothing of their own to be spelt like."""

from reknit._files.tables.profile.model import Use
from reknit._files.tables.spelling.words import UNITS
from reknit._files.tables.writing_back.files.edits import Edits
from reknit._files.tables.writing_back.lines import Field, Stage
from reknit._files.tables.writing_back.times import Times

_SYMBOLS = {1: "s", 60: "min", 3600: "h", 86_400: "days"}
_RELATED = ("start", "end", "actual_start", "actual_end", "release", "due", "deadline")


def add_column(stage: Stage, field: str, edits: Edits, times: Times) -> None:
    if field in stage.fields:
        return
    is_counted = field == "duration" or (field != "machine" and not times.are_dated)
    unit = None if not is_counted else 60 if times.are_dated else times.unit_of("start")
    title = f"{stage.name} {field}" if stage.name else field.title()
    column = edits.add_column(f"{title} ({_SYMBOLS[unit]})" if unit else title)
    stage.fields[field] = Field(Use(column=[edits.new_columns[column]], unit=UNITS[unit] if unit else None), [column])
    relate(stage, edits)


def relate(stage: Stage, edits: Edits) -> None:
    """A date goes by other dates, and a time of day beside one by its like."""
    own = [stage.fields[field].columns for field in _RELATED if field in stage.fields]
    for columns in own:
        for k, column in enumerate(columns):
            edits.relatives[column] = [other[k] for other in own if len(other) == len(columns)]
    for field in ("machine", "date"):
        edits.relatives |= {column: [] for column in stage.fields[field].columns} if field in stage.fields else {}
