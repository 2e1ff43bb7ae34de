"""What a change of routes comes to in an outcome."""

from reknit._model.choices import Choice, left_out_by
from reknit._model.outcome import PARKED, Cause, Change


def routes_left(before: list[Choice], after: list[Choice]) -> dict[str, str]:
    """Return the option that each choice had, where it has another now."""
    now = {choice.id: choice.chosen for choice in after}
    return {old.id: old.chosen for old in before if old.chosen and now.get(old.id, old.chosen) != old.chosen}


def blame_the_routes(changes: list[Change], before: list[Choice], after: list[Choice]) -> None:
    """Name the choice by which work has gone out of use, or has come into it.

    Where several have a part in that, a choice that has changed is the better reason, and then an outer one.
    """
    old, leaving, arriving = {choice.id: choice for choice in before}, dict[str, str](), dict[str, str]()

    def weight(choice: Choice) -> tuple[bool, int]:
        return old.get(choice.id, choice).chosen != choice.chosen, sum(len(own.activities) for own in choice.options)

    for choice in sorted(after, key=weight):
        leaving |= dict.fromkeys(left_out := left_out_by(choice), choice.id)
        arriving |= dict.fromkeys(left_out_by(old.get(choice.id, choice)) - left_out, choice.id)
    for change in changes:
        reasons = leaving if change.cause == PARKED else arriving if change.before is None else {}
        if change.activity in reasons:
            change.cause = Cause("route", choice=reasons[change.activity])
