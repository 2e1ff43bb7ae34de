"""Writing tables. Their code is imported on first use, since it takes a tenth of the time to import Reknit."""

import warnings
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any, get_args

from reknit._explain.dispatch import DispatchList
from reknit._files.options import ImportOptions, Rows
from reknit._files.results import Ask
from reknit._model.base import given
from reknit._model.outcome import Outcome
from reknit._model.schedule import Schedule
from reknit._support.collector import CollectorPaused
from reknit._support.errors import InputError


def export(
    source: Schedule | Outcome | dict[str, Any],
    path: str | PathLike[str],
    *,
    dispatch: Iterable[DispatchList] | None = None,
    like: str | PathLike[str] | None = None,
    options: ImportOptions | dict[str, Any] | None = None,
    rows: Rows = "all",
) -> None:
    """Write a `.csv` or `.xlsx` file of a schedule, of an outcome's changes, or of that schedule's `dispatch` lists.

    Times are timestamps if the schedule has an origin. A schedule imports again unchanged: what its plan does not
    say is in further sheets, or in files beside a CSV file, such as `plan.shifts.csv` beside `plan.csv`.

    With `like`, write that table again with the schedule's times and resources. `options` say how to read it, as for an
    import. The `rows` are `all` with new ones, only the `existing`, or only those `planned` and not yet started.
    What had to be decided is given as warnings.
    """
    from reknit._files.tables.exporting import export as tables

    source = source if isinstance(source, Outcome) else given(Schedule, source)
    schedule = source if isinstance(source, Schedule) else source.schedule
    if like is None and (options is not None or rows != "all"):
        raise InputError("`options` and `rows` go with `like`")
    if rows not in get_args(Rows):
        raise InputError(f"rows: should be one of {', '.join(get_args(Rows))} (found {rows!r})")
    if like is not None and dispatch is not None:
        raise InputError("give either `like` or `dispatch`")
    if like is not None:
        for note in write_back(schedule, Path(path), Path(like), given(ImportOptions, options or {}), rows, None):
            warnings.warn(note, stacklevel=2)
    elif dispatch is not None:
        tables.write_dispatch_lists(schedule, dispatch, Path(path))
    elif isinstance(source, Outcome):
        tables.write_changes(source, Path(path))
    else:
        tables.write_tables(source, Path(path))


def write_back(
    schedule: Schedule, path: Path, like: Path, options: ImportOptions, rows: Rows, ask: Ask | None
) -> list[str]:
    """Return the notes."""
    from reknit._files.tables.writing_back import writing

    with CollectorPaused():
        return writing.write_back(schedule, path, like, options, rows, ask)


def write_tables(schedule: Schedule, path: Path) -> list[Path]:
    """Return the further files."""
    from reknit._files.tables.exporting import export as tables

    return tables.write_tables(schedule, path)


def write_workbook_to_fill_in(schedule: Schedule, path: Path) -> None:
    from reknit._files.tables.exporting import export as tables

    tables.write_workbook_to_fill_in(schedule, path)
