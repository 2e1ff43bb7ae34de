"""The plant's figures, as far as the page shows them."""

from dataclasses import asdict
from typing import Any

import reknit


def figures_for(after: reknit.Schedule, before: reknit.Schedule | None = None) -> dict[str, Any]:
    found = reknit.figures(after, before)
    return _shown(found) | ({"before": _shown(found.since.before)} if found.since else {})


def _shown(figures: reknit.Figures) -> dict[str, Any]:
    loads = [[own.resource, own.load] for own in figures.resources]
    blocked = [[own.resource, own.blocked] for own in figures.resources if own.blocked]
    period = {"start": figures.start, "end": figures.end}
    return period | {"totals": asdict(figures.totals), "loads": loads, "blocked": blocked}
