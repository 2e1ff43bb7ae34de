"""Writing a plant's figures. The code for tables is imported on first use, since that is slow."""

from pathlib import Path
from typing import Literal

from reknit._explain.figures.results import Figures
from reknit._model.schedule import Schedule
from reknit._support.collector import CollectorPaused

FigureTable = Literal["totals", "orders", "resources", "days"]


def write_figures(figures: Figures, schedule: Schedule, path: Path, only: FigureTable | None = None) -> list[Path]:
    """Return the further files that were written beside a CSV file."""
    from reknit._files.tables.exporting import figure_sheets

    with CollectorPaused():
        return figure_sheets.write_figures(figures, schedule, path, only)
