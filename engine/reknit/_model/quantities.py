"""Durations that follow the number of pieces."""

from collections.abc import Mapping, Sequence
from typing import Any

from reknit._model.parts import Activity, Constraint, progress_of


def share_of(amount: int, part: int, whole: int) -> int:
    """Rounded up."""
    return -(-amount * part // whole)


def durations_for(activity: Activity, part: int, whole: int) -> dict[str, Any]:
    """Return `duration` and `durations` for a share of the work. The `fixed` part stays whole."""

    def scaled(duration: int) -> int:
        return activity.fixed + share_of(duration - activity.fixed, part, whole)

    durations = {resource: scaled(duration) for resource, duration in activity.durations.items()}
    return {"duration": scaled(activity.duration), "durations": durations}


def with_quantity(activity: Activity, quantity: int) -> Activity:
    """An activity that had no pieces has no rate either, so its durations stay."""
    durations = durations_for(activity, quantity, activity.quantity) if activity.quantity else {}
    return activity.model_copy(update={"quantity": quantity, **durations})


def step_of(activity: Activity) -> str:
    """A *step* is an activity together with its rests and remakes, which are its *runs*. It has the first one's id."""
    return progress_of(activity).rest_of or activity.id


def joins_remakes(link: Constraint, activities: Mapping[str, Activity]) -> bool:
    return all(progress_of(activities[name]).remade for name in (link.predecessor, link.successor))


def pieces_in(runs: Sequence[Activity]) -> int:
    return sum(run.quantity or 0 for run in runs)


def pieces_wanted(runs: Sequence[Activity]) -> int:
    """Return a step's quantity before any shortfall."""
    return sum((run.quantity or 0) + progress_of(run).missing for run in runs if not progress_of(run).remade)


def as_one(runs: Sequence[Activity], quantity: int | None = None) -> Activity:
    """Return a step's first run with the durations for so many pieces, by default all that were wanted."""
    first = runs[0]
    if first.quantity is None:
        return first
    largest = max(runs, key=lambda run: run.quantity or 0)  # rounding has blurred its rate the least
    whole = with_quantity(largest, pieces_wanted(runs) if quantity is None else quantity)
    return first.model_copy(update={field: getattr(whole, field) for field in ("quantity", "duration", "durations")})
