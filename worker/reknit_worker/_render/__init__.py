"""Text for people, and schemas for programs."""

from reknit_worker._render.infeasibility import violations
from reknit_worker._render.listings import history, risks, size
from reknit_worker._render.outcomes import Limit, breaches, changes, outcome, plan, routes
from reknit_worker._render.plant_figures import figures
from reknit_worker._render.text import count, lasting, printable, table

__all__ = [
    "Limit",
    "breaches",
    "changes",
    "count",
    "figures",
    "history",
    "lasting",
    "outcome",
    "plan",
    "printable",
    "risks",
    "routes",
    "size",
    "table",
    "violations",
]
