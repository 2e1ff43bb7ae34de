"""Which routes a schedule takes, and which of them differ from an earlier one's."""

from collections import defaultdict
from collections.abc import Sequence

from reknit._model.choices import Choice, left_out_by, lies_within, named_by, spare_in
from reknit._model.schedule import Schedule


def ruled_out(choices: Sequence[Choice]) -> set[str]:
    """Return the spare work, less that which only waits for a choice to be made. An order ends without it."""
    return spare_in(choice for choice in choices if choice.chosen is not None)


def in_force(choices: Sequence[Choice]) -> list[Choice]:
    """Return the choices that do not lie on a route that is not taken."""
    against = defaultdict(list)
    for choice in choices:
        for name in left_out_by(choice) if choice.chosen is not None else ():
            against[name].append(choice)
    return [
        choice
        for choice in choices
        if not any(outer is not choice and lies_within(choice, outer) for outer in against[min(named_by(choice))])
    ]


def changed_routes(before: Schedule, after: Schedule) -> list[tuple[Choice, str | None]]:
    """Return each choice that takes another option, with the one that it took. A new choice took none."""
    old = {choice.id: choice.chosen for choice in in_force(before.choices)}
    made = (choice for choice in in_force(after.choices) if choice.chosen is not None)
    return [(choice, old.get(choice.id)) for choice in made if choice.chosen != old.get(choice.id)]


def leaving_out(choices: Sequence[Choice]) -> dict[str, Choice]:
    """Return, for each activity that is ruled out, the outermost choice that does so."""
    return {name: choice for choice in in_force(choices) if choice.chosen is not None for name in left_out_by(choice)}
