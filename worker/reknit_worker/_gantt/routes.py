"""The plant's choices, with the routes that are taken and those that are not."""

from typing import Any

import reknit
from reknit._internal import changed_routes, in_force, ruled_out, spare_in


def routes_of(before: reknit.Schedule, after: reknit.Schedule) -> dict[str, Any]:
    """A choice has `was` only if it has changed. It is null if the choice was still to be made, or is new."""
    spare, counting = spare_in(after.choices), {choice.id for choice in in_force(after.choices)}
    old = {choice.id: {"was": was} for choice, was in changed_routes(before, after)}
    return {
        "forks": [
            {"id": c.id, "name": c.name, "chosen": c.chosen, "isInForce": c.id in counting, "options": _options(c)}
            | old.get(c.id, {})
            for c in after.choices
        ],
        "spare": sorted(spare),
        "undecided": sorted(spare - ruled_out(after.choices)),
        "wasRuledOut": sorted(ruled_out(before.choices)),
    }


def _options(choice: reknit.Choice) -> list[dict[str, Any]]:
    return [{"id": r.id, "name": r.name, "cost": r.cost, "activities": r.activities} for r in choice.options]
