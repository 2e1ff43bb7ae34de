"""Repairs a production schedule after a disruption, as close to the old one as can be."""

from reknit._support.build import COMPILED  # first, since it decides how the rest is imported

# isort: split
from reknit._archive import archive
from reknit._audit import Risk, audit
from reknit._explain.check import check
from reknit._explain.compare import changes, distance
from reknit._explain.dispatch import DispatchLine, DispatchList, dispatch_lists
from reknit._explain.figures.report import figures
from reknit._explain.figures.results import Comparison, DayFigures, Figures, OrderFigures, ResourceFigures, Totals
from reknit._explain.violations import Violation
from reknit._files.options import ImportOptions
from reknit._files.reading import import_schedule, read_event, read_export, read_schedule
from reknit._files.results import Imported
from reknit._files.writing import export
from reknit._model.choices import Choice, Route
from reknit._model.event import Event
from reknit._model.options import Options, Policy
from reknit._model.outcome import (
    Breach,
    Cause,
    Change,
    Correction,
    Disagreement,
    Distance,
    Edit,
    OrderChange,
    Outcome,
    Parked,
)
from reknit._model.parts import (
    AbortedRun,
    Activity,
    Constraint,
    Downtime,
    Need,
    Order,
    Overtime,
    Resource,
    Setup,
)
from reknit._model.placement import Placement
from reknit._model.progress import Progress
from reknit._model.schedule import Schedule
from reknit._model.shifts import Calendar, Shift
from reknit._recover import make_feasible, plan, recover
from reknit._support.errors import InputError

__all__ = [
    "COMPILED",
    "AbortedRun",
    "Activity",
    "Breach",
    "Calendar",
    "Cause",
    "Change",
    "Choice",
    "Comparison",
    "Constraint",
    "Correction",
    "DayFigures",
    "Disagreement",
    "DispatchLine",
    "DispatchList",
    "Distance",
    "Downtime",
    "Edit",
    "Event",
    "Figures",
    "ImportOptions",
    "Imported",
    "InputError",
    "Need",
    "Options",
    "Order",
    "OrderChange",
    "OrderFigures",
    "Outcome",
    "Overtime",
    "Parked",
    "Placement",
    "Policy",
    "Progress",
    "Resource",
    "ResourceFigures",
    "Risk",
    "Route",
    "Schedule",
    "Setup",
    "Shift",
    "Totals",
    "Violation",
    "archive",
    "audit",
    "changes",
    "check",
    "dispatch_lists",
    "distance",
    "export",
    "figures",
    "import_schedule",
    "make_feasible",
    "plan",
    "read_event",
    "read_export",
    "read_schedule",
    "recover",
]
