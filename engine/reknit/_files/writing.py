"""Writing tables. Their code is imported on first use, since it takes a tenth of the time to import Reknit."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from reknit._explain.dispatch import DispatchList
from reknit._model.base import given
from reknit._model.outcome import Outcome
from reknit._model.schedule import Schedule


def export(
    source: Schedule | Outcome | dict[str, Any],
    path: str | PathLike[str],
    *,
    dispatch: Iterable[DispatchList] | None = None,
) -> None:
    """Write a `.csv` or `.xlsx` file of a schedule, of an outcome's changes, or of that schedule's `dispatch` lists.

    Times are timestamps if the schedule has an origin. A schedule imports again unchanged: what its plan does not
    say is in further sheets, or in files beside a CSV file, such as `plan.shifts.csv` beside `plan.csv`.
    """
    from reknit._files.tables.exporting import export as tables

    source = source if isinstance(source, Outcome) else given(Schedule, source)
    if dispatch is not None:
        tables.write_dispatch_lists(source if isinstance(source, Schedule) else source.schedule, dispatch, Path(path))
    elif isinstance(source, Outcome):
        tables.write_changes(source, Path(path))
    else:
        tables.write_tables(source, Path(path))


def write_tables(schedule: Schedule, path: Path) -> list[Path]:
    """Return the further files."""
    from reknit._files.tables.exporting import export as tables

    return tables.write_tables(schedule, path)


def write_workbook_to_fill_in(schedule: Schedule, path: Path) -> None:
    from reknit._files.tables.exporting import export as tables

    tables.write_workbook_to_fill_in(schedule, path)
