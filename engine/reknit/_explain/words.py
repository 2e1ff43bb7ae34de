"""Phrases shared by violations, causes and the reasons for parking. `plain_messages` knows those with a length."""

from collections.abc import Callable, Sequence
from functools import partial

from reknit._model.parts import Constraint, Downtime
from reknit._model.schedule import Schedule
from reknit._model.wall_clock import when

COULD_PAUSE = "it is longer than any shift, so if it can pause overnight, make it `interruptible`"
_NAMED_AT_MOST = 8


def series(names: Sequence[str], last_link: str = "and") -> str:
    """Return `A, B and C`, cut short if there are many."""
    if len(names) > _NAMED_AT_MOST:
        return f"{', '.join(names[: _NAMED_AT_MOST - 1])} {last_link} {len(names) - _NAMED_AT_MOST + 1} more"
    return f"{', '.join(names[:-1])} {last_link} {names[-1]}" if len(names) > 1 else "".join(names)


def lag(constraint: Constraint) -> str:
    source, target = constraint.type.split("_to_")
    if constraint.breach_cost is not None:
        rule = lag(constraint.model_copy(update={"max": None, "breach_cost": None}))
        return f"{rule}, and should {target} at most {constraint.max} after"
    if constraint.max is None and constraint.min == 0:
        return f"{constraint.successor} must not {target} before {constraint.predecessor} {source}s"
    if constraint.max is None:
        size = "any time" if constraint.min is None else f"at least {constraint.min}"
    elif constraint.min is None:
        size = f"at most {constraint.max}"
    else:
        size = (
            f"exactly {constraint.min}" if constraint.min == constraint.max else f"{constraint.min} to {constraint.max}"
        )
    return f"{constraint.successor} must {target} {size} after {constraint.predecessor} {source}s"


def stay(constraint: Constraint) -> str:
    return f"{constraint.predecessor} keeps its resource until {constraint.successor} starts"


def tie(constraint: Constraint) -> str:
    resources = "the same resource" if constraint.same_resource else "different resources"
    return f"{constraint.predecessor} and {constraint.successor} must have {resources}"


def outage(schedule: Schedule, resource: str, down: Downtime) -> str:
    why = ": ".join(filter(None, (down.reason, down.note)))
    reason = f" ({why})" if why else ""
    until = end_of(down, partial(when, schedule))
    return f"{what_is_down(resource, down)} from {when(schedule, down.start)} until {until}{reason}"


def end_of(down: Downtime, say: Callable[[int], str]) -> str:
    if down.end is None:
        return "further notice"
    return f"about {say(down.end)}, by the forecast" if down.forecast else say(down.end)


def what_is_down(resource: str, down: Downtime) -> str:
    if down.units:
        return f"{down.units} of {resource} {'is' if down.units == 1 else 'are'} down"
    return f"{resource} is down"
