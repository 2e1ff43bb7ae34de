"""Printing a figure beside its target."""

from pathlib import Path

RESULTS = Path(__file__).parent / "results"


def at_most(what: str, figure: float, target: float, note: str = "") -> None:
    _line(what, figure, f"<= {target:g}", figure <= target, note)


def at_least(what: str, figure: float, target: float, note: str = "") -> None:
    _line(what, figure, f">= {target:g}", figure >= target, note)


def _line(what: str, figure: float, target: str, met: bool, note: str) -> None:
    print(f"{what:60} {figure:8.3f}  target {target:9} {'met' if met else 'MISSED':6}  {note}", flush=True)
