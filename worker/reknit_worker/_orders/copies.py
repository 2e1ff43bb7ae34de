"""A new order with the routing of one that the schedule has, as the data of an event."""

from collections import defaultdict
from typing import Any

import reknit
from reknit._internal import as_one, named_by, pruned, reached_from, share_of, step_of

# What a copy of an order takes over from its activities: all but their places, pins, releases and reports.
_COPIED: dict[str, Any] = {
    **dict.fromkeys(("duration", "resources", "durations", "costs", "quantity", "fixed"), True),
    **dict.fromkeys(("units", "family", "interruptible", "name"), True),
    "needs": {"__all__": {"resources", "units", "duration"}},
}


def order_copy(
    schedule: reknit.Schedule, old: str, name: str | None, is_hot: bool, field: str, *, quantity: int | None = None
) -> dict[str, Any]:
    """Without a `name` it gets a free one. `field` is where the user named the old order.

    The last step that has a quantity makes `quantity` pieces, and the others follow in proportion.
    """
    runs: dict[str, list[reknit.Activity]] = defaultdict(list)
    for activity in schedule.activities:
        if activity.order == old:
            runs[step_of(activity)].append(activity)
    if not runs:
        raise reknit.InputError(f"{field}: the schedule has no activities of an order {old!r}")
    steps, links = {step: as_one(own) for step, own in runs.items()}, _links_between_steps(schedule, runs)
    for step, whole in steps.items():
        if whole.quantity and not any(run.quantity for run in runs[step]):
            raise reknit.InputError(
                f"{field}: a shortfall left {step!r} with no pieces, so its time per piece is lost; copy another order"
            )
    if quantity is not None:
        if (pieces := _final_quantity(steps, links)) is None:
            raise reknit.InputError(
                f"{field}: no step of order {old!r} has a `quantity`, so it cannot be scaled to {quantity:,};"
                " copy it without a quantity"
            )
        steps = {step: as_one(runs[step], share_of(a.quantity or 0, quantity, pieces)) for step, a in steps.items()}
    taken, stem = {order.id for order in schedule.orders}, f"{old}-{'hot' if is_hot else 'new'}"
    name = name or next(n for k in range(1, len(taken) + 2) if (n := f"{stem}{k}") not in taken)

    def renamed(part: str) -> str:
        return name + part.removeprefix(old) if part.startswith(old) else f"{name}.{part}"

    ids = {step: renamed(step) for step in steps}
    choices = [
        {
            **choice.model_dump(include={"name"}),
            "id": renamed(choice.id),
            "options": [o.model_dump() | {"activities": list(map(renamed, o.activities))} for o in choice.options],
        }
        for choice in _choices_among(schedule, set(steps))
    ]
    return ({"choices": choices} if choices else {}) | {
        "order": {"id": name},
        "activities": [{"id": ids[step], **a.model_dump(include=_COPIED)} for step, a in steps.items()],
        "constraints": [
            c.model_dump() | {"predecessor": ids[c.predecessor], "successor": ids[c.successor]} for c in links
        ],
    }


def _choices_among(schedule: reknit.Schedule, steps: set[str]) -> list[reknit.Choice]:
    own = [choice for choice in schedule.choices if not steps.isdisjoint(named_by(choice))]
    return pruned(own, {name for choice in own for name in named_by(choice)} - steps)


def _links_between_steps(schedule: reknit.Schedule, runs: dict[str, list[reknit.Activity]]) -> list[reknit.Constraint]:
    """A rest is tied to its own step, and a remake repeats its step's constraints."""
    steps = {run.id: step for step, own in runs.items() for run in own}
    links = (
        c.model_copy(update={"predecessor": steps[c.predecessor], "successor": steps[c.successor]})
        for c in schedule.constraints
        if c.predecessor in steps and c.successor in steps
    )
    return list(dict.fromkeys(link for link in links if link.predecessor != link.successor))


def _final_quantity(steps: dict[str, reknit.Activity], links: list[reknit.Constraint]) -> int | None:
    """The constraints say which step is last. Where they leave a choice, the schedule's order does."""
    predecessors: dict[str, list[str]] = {step: [] for step in steps}
    for link in links:
        predecessors[link.successor].append(link.predecessor)
    counted = [step for step, activity in steps.items() if activity.quantity]
    upstream = reached_from(counted, predecessors)
    last = [step for step in counted if step not in upstream] or counted
    return steps[last[-1]].quantity if last else None
