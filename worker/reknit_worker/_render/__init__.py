"""Text for people."""

from reknit_worker._render.infeasibility import violations
from reknit_worker._render.listings import history, risks, size
from reknit_worker._render.outcomes import changes, outcome, plan
from reknit_worker._render.text import count, printable, table

__all__ = ["changes", "count", "history", "outcome", "plan", "printable", "risks", "size", "table", "violations"]
